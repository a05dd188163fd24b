; Input and output. Output goes through the C library's buffers. Input has buffers of its own, so that standard output
; is flushed only when the program may have to wait.

%input = type { ptr, ptr, ptr, ptr }  ; next byte, end, file, buffer; a string being read has no file

declare ptr @fopen(ptr, ptr)
declare ptr @fdopen(i32, ptr)
declare i32 @fclose(ptr)
declare i32 @fflush(ptr)
declare i32 @fileno(ptr)
declare i64 @fwrite(ptr, i64, i64, ptr)
declare i64 @read(i32, ptr, i64)
declare i64 @write(i32, ptr, i64)
declare i64 @lseek(i32, i64, i32)
declare i32 @dup(i32)
declare ptr @getenv(ptr)

@outputs = internal global [16 x ptr] zeroinitializer
@inputs = internal global [16 x %input] zeroinitializer
@buffers = internal global [16 x [4096 x i8]] zeroinitializer

@mode.read = private constant [2 x i8] c"r\00"
@mode.write = private constant [2 x i8] c"w\00"
@form.file = private constant [8 x i8] c"FILE_%d\00"

@say.ended = private constant [41 x i8] c"error R006: end of input on channel %lld\00"
@say.unread = private constant [40 x i8] c"error R007: channel %lld cannot be read\00"
@say.unwritten = private constant [43 x i8] c"error R007: channel %lld cannot be written\00"

define internal void @check.channel(i32 %line, i1 %holds, ptr %form, i32 %channel) alwaysinline {
  %wide = sext i32 %channel to i64
  call void @require(i32 %line, i1 %holds, ptr %form, i64 %wide, i64 0, i64 0)
  ret void
}

; If standard output cannot be positioned it is a pipe, whose reader has gone: the program then ends quietly.
define internal void @check.written(i32 %line, i1 %written, i32 %channel) {
  br i1 %written, label %good, label %bad
good:
  ret void
bad:
  %slot = getelementptr ptr, ptr @outputs, i32 %channel
  store ptr null, ptr %slot
  %position = call i64 @lseek(i32 1, i64 0, i32 1)
  %no.pipe = icmp sge i64 %position, 0
  %other = icmp ne i32 %channel, 1
  %worth.saying = or i1 %no.pipe, %other
  %quiet = xor i1 %worth.saying, true
  call void @check.channel(i32 %line, i1 %quiet, ptr @say.unwritten, i32 %channel)
  store i32 141, ptr @status
  call void @stop(i32 %line)
  unreachable
}

; `standard` is the channel that is open from the start in this mode.
define internal ptr @open.channel(i32 %line, i32 %channel, i32 %standard, ptr %mode, ptr %form) cold noinline {
entry:
  %name = alloca [16 x i8]
  %is.standard = icmp eq i32 %channel, %standard
  br i1 %is.standard, label %inherited, label %named
inherited:
  %descriptor = call i32 @dup(i32 %channel)
  %stream = call ptr @fdopen(i32 %descriptor, ptr %mode)
  br label %check
named:
  %is.file = icmp uge i32 %channel, 2
  call void @check.channel(i32 %line, i1 %is.file, ptr %form, i32 %channel)
  call void @close.channel(i32 %line, i32 %channel)
  call i32 (ptr, i64, ptr, ...) @snprintf(ptr %name, i64 16, ptr @form.file, i32 %channel)
  %given = call ptr @getenv(ptr %name)
  %unset = icmp eq ptr %given, null
  %path = select i1 %unset, ptr %name, ptr %given
  %opened = call ptr @fopen(ptr %path, ptr %mode)
  br label %check
check:
  %file = phi ptr [ %stream, %inherited ], [ %opened, %named ]
  %open = icmp ne ptr %file, null
  call void @check.channel(i32 %line, i1 %open, ptr %form, i32 %channel)
  ret ptr %file
}

define internal void @close.channel(i32 %line, i32 %channel) noinline {
  %input = getelementptr %input, ptr @inputs, i32 %channel
  %field = getelementptr %input, ptr %input, i32 0, i32 2
  %source = load ptr, ptr %field
  store %input zeroinitializer, ptr %input
  %slot = getelementptr ptr, ptr @outputs, i32 %channel
  %sink = load ptr, ptr %slot
  store ptr null, ptr %slot
  %was.read = icmp ne ptr %source, null
  %file = select i1 %was.read, ptr %source, ptr %sink
  %open = icmp ne ptr %file, null
  br i1 %open, label %close, label %done
close:
  %error = call i32 @fclose(ptr %file)
  %closed = icmp eq i32 %error, 0
  call void @check.written(i32 %line, i1 %closed, i32 %channel)
  br label %done
done:
  ret void
}

define internal void @close.all() cold noinline {
entry:
  br label %next
next:
  %channel = phi i32 [ 0, %entry ], [ %following, %next ]
  call void @close.channel(i32 0, i32 %channel)
  %following = add i32 %channel, 1
  %more = icmp ult i32 %following, 16
  br i1 %more, label %next, label %done
done:
  ret void
}

define internal void @flush.output(i32 %line) noinline {
  %slot = getelementptr ptr, ptr @outputs, i32 1
  %file = load ptr, ptr %slot
  %open = icmp ne ptr %file, null
  br i1 %open, label %flush, label %done
flush:
  %error = call i32 @fflush(ptr %file)
  %flushed = icmp eq i32 %error, 0
  call void @check.written(i32 %line, i1 %flushed, i32 1)
  br label %done
done:
  ret void
}

define internal void @write.string(i32 %line, i32 %channel, %string %s) noinline {
entry:
  %exists = icmp ult i32 %channel, 16
  call void @check.channel(i32 %line, i1 %exists, ptr @say.unwritten, i32 %channel)
  %slot = getelementptr ptr, ptr @outputs, i32 %channel
  %known = load ptr, ptr %slot
  %open = icmp ne ptr %known, null
  br i1 %open, label %write, label %first
first:
  %opened = call ptr @open.channel(i32 %line, i32 %channel, i32 1, ptr @mode.write, ptr @say.unwritten)
  store ptr %opened, ptr %slot
  br label %write
write:
  %file = phi ptr [ %known, %entry ], [ %opened, %first ]
  %bytes = extractvalue %string %s, 0
  %length = extractvalue %string %s, 1
  %count = call i64 @fwrite(ptr %bytes, i64 1, i64 %length, ptr %file)
  %written = icmp eq i64 %count, %length
  call void @check.written(i32 %line, i1 %written, i32 %channel)
  ret void
}

define internal ptr @input(i32 %line, i32 %channel) noinline {
  %exists = icmp ult i32 %channel, 16
  call void @check.channel(i32 %line, i1 %exists, ptr @say.unread, i32 %channel)
  %input = getelementptr %input, ptr @inputs, i32 %channel
  %file.field = getelementptr %input, ptr %input, i32 0, i32 2
  %known = load ptr, ptr %file.field
  %open = icmp ne ptr %known, null
  br i1 %open, label %done, label %first
first:
  %file = call ptr @open.channel(i32 %line, i32 %channel, i32 0, ptr @mode.read, ptr @say.unread)
  store ptr %file, ptr %file.field
  %buffer = getelementptr [4096 x i8], ptr @buffers, i32 %channel
  %buffer.field = getelementptr %input, ptr %input, i32 0, i32 3
  store ptr %buffer, ptr %buffer.field
  br label %done
done:
  ret ptr %input
}

; The next byte, or -1.
define internal i32 @ahead(i32 %line, i32 %channel, ptr %input) noinline {
  %state = load %input, ptr %input
  %next = extractvalue %input %state, 0
  %end = extractvalue %input %state, 1
  %file = extractvalue %input %state, 2
  %buffer = extractvalue %input %state, 3
  %waiting = icmp ne ptr %next, %end
  br i1 %waiting, label %look, label %empty
empty:
  %has.file = icmp ne ptr %file, null
  br i1 %has.file, label %fill, label %ended
fill:
  call void @flush.output(i32 %line)
  %descriptor = call i32 @fileno(ptr %file)
  %count = call i64 @read(i32 %descriptor, ptr %buffer, i64 4096)
  %readable = icmp sge i64 %count, 0
  call void @check.channel(i32 %line, i1 %readable, ptr @say.unread, i32 %channel)
  %new.end = getelementptr i8, ptr %buffer, i64 %count
  %end.field = getelementptr %input, ptr %input, i32 0, i32 1
  store ptr %buffer, ptr %input
  store ptr %new.end, ptr %end.field
  %some = icmp ne i64 %count, 0
  br i1 %some, label %look, label %ended
look:
  %place = load ptr, ptr %input
  %byte = load i8, ptr %place
  %value = zext i8 %byte to i32
  ret i32 %value
ended:
  ret i32 -1
}

define internal void @advance(ptr %input, i1 %if) alwaysinline {
  %place = load ptr, ptr %input
  %step = zext i1 %if to i64
  %next = getelementptr i8, ptr %place, i64 %step
  store ptr %next, ptr %input
  ret void
}

define internal i32 @peek(i32 %line, i32 %channel) {
  %input = call ptr @input(i32 %line, i32 %channel)
  %byte = call i32 @ahead(i32 %line, i32 %channel, ptr %input)
  ret i32 %byte
}

define internal i32 @read.byte(i32 %line, i32 %channel) {
  %input = call ptr @input(i32 %line, i32 %channel)
  %byte = call i32 @ahead(i32 %line, i32 %channel, ptr %input)
  %some = icmp sge i32 %byte, 0
  call void @advance(ptr %input, i1 %some)
  ret i32 %byte
}

define internal void @expect.more(i32 %line, i32 %channel) {
  %byte = call i32 @peek(i32 %line, i32 %channel)
  %some = icmp sge i32 %byte, 0
  call void @check.channel(i32 %line, i1 %some, ptr @say.ended, i32 %channel)
  ret void
}

define internal %string @append.byte(i32 %line, %string %s, i32 %byte) noinline {
  %one = call %string @char(i32 %line, i32 %byte)
  %longer = call %string @join(i32 %line, %string %s, %string %one)
  ret %string %longer
}

define internal %string @readline(i32 %line, i32 %channel) {
entry:
  call void @expect.more(i32 %line, i32 %channel)
  br label %next
next:
  %text = phi %string [ zeroinitializer, %entry ], [ %longer, %append ]
  %last = phi i32 [ 0, %entry ], [ %byte, %append ]
  %byte = call i32 @read.byte(i32 %line, i32 %channel)
  switch i32 %byte, label %append [ i32 -1, label %done i32 10, label %done ]
append:
  %longer = call %string @append.byte(i32 %line, %string %text, i32 %byte)
  br label %next
done:
  %return = icmp eq i32 %last, 13
  %cut = zext i1 %return to i64
  %length = extractvalue %string %text, 1
  %shorter = sub i64 %length, %cut
  %result = insertvalue %string %text, i64 %shorter, 1
  ret %string %result
}
