; Strings, and numbers as strings. New bytes are laid end to end in large blocks, and are never freed.

declare ptr @malloc(i64)
declare ptr @memmem(ptr, i64, ptr, i64)
declare i32 @snprintf(ptr, i64, ptr, ...)
declare double @strtod(ptr, ptr)
declare ptr @memchr(ptr, i32, i64)

@heap.top = internal global ptr null
@heap.room = internal global i64 0
@heap.taken = internal global i64 0
@every.byte = internal global [256 x i8] zeroinitializer
@digits = internal global [512 x i8] zeroinitializer

@form.int = private constant [3 x i8] c"%d\00"
@form.real = private constant [5 x i8] c"%.*g\00"
@form.fixed = private constant [5 x i8] c"%.*f\00"
@form.scientific = private constant [5 x i8] c"%.*e\00"
@word.true = private constant [4 x i8] c"true"
@word.false = private constant [5 x i8] c"false"

@say.long = private constant [35 x i8] c"error R005: the string is too long\00"
@say.byte = private constant [34 x i8] c"error R008: there is no byte %lld\00"
@say.digits = private constant [56 x i8] c"error R008: a number cannot be written with %lld digits\00"

define internal %string @string(ptr %bytes, i64 %length) alwaysinline {
  %half = insertvalue %string poison, ptr %bytes, 0
  %string = insertvalue %string %half, i64 %length, 1
  ret %string %string
}

; Makes sure that the present block has room for so many bytes.
define internal void @reserve(i32 %line, i64 %length) {
  %room = load i64, ptr @heap.room
  %fits = icmp ult i64 %length, %room
  br i1 %fits, label %done, label %grow
grow:
  %twice = shl i64 %length, 1
  %size = add i64 %twice, 65536
  %before = load i64, ptr @heap.taken
  %after = add i64 %before, %size
  %allowed = icmp ult i64 %after, 2000000000
  call void @require(i32 %line, i1 %allowed, ptr @say.memory, i64 0, i64 0, i64 0)
  %block = call ptr @malloc(i64 %size)
  %granted = icmp ne ptr %block, null
  call void @require(i32 %line, i1 %granted, ptr @say.memory, i64 0, i64 0, i64 0)
  store i64 %after, ptr @heap.taken
  store ptr %block, ptr @heap.top
  store i64 %size, ptr @heap.room
  br label %done
done:
  ret void
}

; A copy of s that will last.
define internal %string @kept(i32 %line, %string %s) noinline {
  %bytes = extractvalue %string %s, 0
  %length = extractvalue %string %s, 1
  call void @reserve(i32 %line, i64 %length)
  %top = load ptr, ptr @heap.top
  %room = load i64, ptr @heap.room
  call ptr @memcpy(ptr %top, ptr %bytes, i64 %length)
  %new.top = getelementptr i8, ptr %top, i64 %length
  %new.room = sub i64 %room, %length
  store ptr %new.top, ptr @heap.top
  store i64 %new.room, ptr @heap.room
  %copy = call %string @string(ptr %top, i64 %length)
  ret %string %copy
}

; The newest string grows in place, so that building one piece by piece takes linear time and space.
define internal %string @join(i32 %line, %string %s, %string %t) noinline {
entry:
  %s.bytes = extractvalue %string %s, 0
  %s.length = extractvalue %string %s, 1
  %t.length = extractvalue %string %t, 1
  %length = add i64 %s.length, %t.length
  %allowed = icmp ule i64 %length, 100000000
  call void @require(i32 %line, i1 %allowed, ptr @say.long, i64 0, i64 0, i64 0)
  call void @reserve(i32 %line, i64 %length)
  %s.end = getelementptr i8, ptr %s.bytes, i64 %s.length
  %top = load ptr, ptr @heap.top
  %newest = icmp eq ptr %s.end, %top
  br i1 %newest, label %append, label %copy
copy:
  %copied = call %string @kept(i32 %line, %string %s)
  br label %append
append:
  %head = phi %string [ %s, %entry ], [ %copied, %copy ]
  call %string @kept(i32 %line, %string %t)
  %joined = insertvalue %string %head, i64 %length, 1
  ret %string %joined
}

; Below, at or above zero, as s is to t.
define internal i64 @compare(%string %s, %string %t) {
  %s.bytes = extractvalue %string %s, 0
  %t.bytes = extractvalue %string %t, 0
  %s.length = extractvalue %string %s, 1
  %t.length = extractvalue %string %t, 1
  %common = call i64 @llvm.smin.i64(i64 %s.length, i64 %t.length)
  %order = call i32 @memcmp(ptr %s.bytes, ptr %t.bytes, i64 %common)
  %by.bytes = sext i32 %order to i64
  %by.length = sub i64 %s.length, %t.length
  %alike = icmp eq i32 %order, 0
  %result = select i1 %alike, i64 %by.length, i64 %by.bytes
  ret i64 %result
}

define internal i32 @length(i32 %line, %string %s) alwaysinline {
  %length = extractvalue %string %s, 1
  %narrow = trunc i64 %length to i32
  ret i32 %narrow
}

define internal i32 @byte(i32 %line, %string %s, i32 %i) alwaysinline {
  %bytes = extractvalue %string %s, 0
  %length = extractvalue %string %s, 1
  %wide = sext i32 %i to i64
  %offset = sub i64 %wide, 1
  %inside = icmp ult i64 %offset, %length
  call void @require(i32 %line, i1 %inside, ptr @say.outside, i64 %wide, i64 1, i64 %length)
  %place = getelementptr i8, ptr %bytes, i64 %offset
  %byte = load i8, ptr %place
  %value = zext i8 %byte to i32
  ret i32 %value
}

define internal %string @char(i32 %line, i32 %n) {
  %wide = sext i32 %n to i64
  %exists = icmp ult i64 %wide, 256
  call void @require(i32 %line, i1 %exists, ptr @say.byte, i64 %wide, i64 0, i64 0)
  %place = getelementptr i8, ptr @every.byte, i64 %wide
  %byte = trunc i32 %n to i8
  store i8 %byte, ptr %place
  %string = call %string @string(ptr %place, i64 1)
  ret %string %string
}

define internal %string @slice(i32 %line, %string %s, i32 %i, i32 %j) {
  %bytes = extractvalue %string %s, 0
  %length = extractvalue %string %s, 1
  %first = sext i32 %i to i64
  %last = sext i32 %j to i64
  %before = sub i64 %first, 1
  %start = call i64 @llvm.smax.i64(i64 %before, i64 0)
  %end = call i64 @llvm.smin.i64(i64 %last, i64 %length)
  %span = sub i64 %end, %start
  %count = call i64 @llvm.smax.i64(i64 %span, i64 0)
  %place = getelementptr i8, ptr %bytes, i64 %start
  %slice = call %string @string(ptr %place, i64 %count)
  ret %string %slice
}

define internal i32 @find(i32 %line, %string %s, %string %t) {
  %s.bytes = extractvalue %string %s, 0
  %t.bytes = extractvalue %string %t, 0
  %s.length = extractvalue %string %s, 1
  %t.length = extractvalue %string %t, 1
  %empty = icmp eq i64 %t.length, 0
  br i1 %empty, label %at.once, label %search
at.once:
  ret i32 1
search:
  %found = call ptr @memmem(ptr %s.bytes, i64 %s.length, ptr %t.bytes, i64 %t.length)
  %there = ptrtoint ptr %found to i32
  %start = ptrtoint ptr %s.bytes to i32
  %offset = sub i32 %there, %start
  %position = add i32 %offset, 1
  %absent = icmp eq ptr %found, null
  %result = select i1 %absent, i32 0, i32 %position
  ret i32 %result
}

; The strings of the `spell` functions last until the next one is called.
define internal %string @spell.int(i32 %line, i32 %n) {
  %count = call i32 (ptr, i64, ptr, ...) @snprintf(ptr @digits, i64 512, ptr @form.int, i32 %n)
  %length = sext i32 %count to i64
  %text = call %string @string(ptr @digits, i64 %length)
  ret %string %text
}

define internal %string @spell.real(i32 %line, double %x) {
  %text = call %string @spell.as(i32 %line, ptr @form.real, double %x, i32 12)
  ret %string %text
}

define internal %string @spell.bool(i32 %line, i1 %truth) {
  %text = select i1 %truth, %string { ptr @word.true, i64 4 }, %string { ptr @word.false, i64 5 }
  ret %string %text
}

define internal %string @spell.as(i32 %line, ptr %form, double %x, i32 %digits) noinline {
  %wide = sext i32 %digits to i64
  %allowed = icmp ule i64 %wide, 99
  call void @require(i32 %line, i1 %allowed, ptr @say.digits, i64 %wide, i64 0, i64 0)
  %undefined = fcmp uno double %x, 0.0
  %size = call double @llvm.fabs.f64(double %x)
  %shown = select i1 %undefined, double %size, double %x  ; "nan" has no sign
  %count = call i32 (ptr, i64, ptr, ...) @snprintf(ptr @digits, i64 512, ptr %form, i32 %digits, double %shown)
  %length = sext i32 %count to i64
  %text = call %string @string(ptr @digits, i64 %length)
  ret %string %text
}
