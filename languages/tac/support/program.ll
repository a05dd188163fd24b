; Starts a program on a stack of its own, and reports its faults.
;
; The object code defines @program and @source. A support function that can fail takes the source's line first.

%string = type { ptr, i64 }     ; bytes, length
%label = type { ptr, i64 }      ; frame, number
%proc = type { ptr, ptr }       ; code, frame
%any = type { ptr, i64, i64 }   ; the type's text, room for the value

declare i32 @pthread_attr_init(ptr)
declare i32 @pthread_attr_setstacksize(ptr, i64)
declare i32 @pthread_create(ptr, ptr, ptr, ptr)
declare i32 @pthread_join(ptr, ptr)
declare i32 @_setjmp(ptr) returns_twice
declare void @_longjmp(ptr, i32) noreturn
declare ptr @signal(i32, ptr)
declare i32 @dprintf(i32, ptr, ...)
declare i32 @gettimeofday(ptr, ptr)
declare ptr @llvm.stacksave.p0()

@ending = internal global [128 x i64] zeroinitializer, align 16
@status = internal global i32 0
@stack.size = internal global i64 0
@stack.low = internal global i64 0
@stack.end = internal global i64 0
@recursion.rank = internal global i32 0
@recursion.line = internal global i32 0

; A jump out of a procedure sets these, and every call on the way returns until the frame is reached.
@jump.frame = internal global ptr null
@jump.label = internal global i64 0
@outermost = internal global i8 0

; The line of the last call to a procedure with `line 0`.
@line = internal global i32 0

@say.place = private constant [8 x i8] c"%s:%d: \00"
@say.file = private constant [5 x i8] c"%s: \00"
@say.end = private constant [2 x i8] c"\0A\00"
@say.warning = private constant [15 x i8] c"warning R012: \00"
@say.fault = private constant [13 x i8] c"error R012: \00"
@say.deep = private constant [38 x i8] c"error R004: the recursion is too deep\00"
@say.memory = private constant [36 x i8] c"error R005: there is no memory left\00"
@say.type = private constant [40 x i8] c"error R009: found %s where %s is needed\00"
@say.nothing = private constant [8 x i8] c"nothing\00"
@say.unset = private constant [78 x i8] c"error R010: an array, place, procedure or label is used before it has a value\00"
@say.label = private constant [70 x i8] c"error R011: there is no label number %lld among the %lld of this jump\00"

define i32 @main() {
entry:
  %attributes = alloca [32 x i64], align 16
  %thread = alloca ptr
  call ptr @signal(i32 13, ptr inttoptr (i64 1 to ptr))  ; ignore SIGPIPE
  call ptr @signal(i32 25, ptr inttoptr (i64 1 to ptr))  ; ignore SIGXFSZ
  call i32 @pthread_attr_init(ptr %attributes)
  br label %try
try:
  %size = phi i64 [ 536870912, %entry ], [ %half, %refused ]
  store i64 %size, ptr @stack.size
  call i32 @pthread_attr_setstacksize(ptr %attributes, i64 %size)
  %error = call i32 @pthread_create(ptr %thread, ptr %attributes, ptr @start, ptr null)
  %started = icmp eq i32 %error, 0
  br i1 %started, label %wait, label %refused
refused:
  %half = lshr i64 %size, 1
  %enough = icmp uge i64 %half, 2097152
  br i1 %enough, label %try, label %hopeless
hopeless:
  call void @report(i32 0, ptr @say.memory, i64 0, i64 0, i64 0, %string zeroinitializer)
  ret i32 1
wait:
  %running = load ptr, ptr %thread
  call i32 @pthread_join(ptr %running, ptr null)
  %status = load i32, ptr @status
  ret i32 %status
}

define internal ptr @start(ptr %unused) {
  %here = call ptr @llvm.stacksave.p0()
  %top = ptrtoint ptr %here to i64
  %size = load i64, ptr @stack.size
  %bottom = sub i64 %top, %size
  %margin = lshr i64 %size, 4
  %end = add i64 %bottom, %margin
  %low = add i64 %end, %margin
  store i64 %end, ptr @stack.end
  store i64 %low, ptr @stack.low
  %ended = call i32 @_setjmp(ptr @ending) returns_twice
  %first = icmp eq i32 %ended, 0
  br i1 %first, label %run, label %close
run:
  call void @program(ptr null) noinline
  br label %close
close:
  call void @close.all()
  ret ptr null
}

define internal void @stop(i32 %line) noreturn cold {
  call void @_longjmp(ptr @ending, i32 1)
  unreachable
}

define internal void @report(i32 %line, ptr %form, i64 %a, i64 %b, i64 %c, %string %rest) cold noinline {
  %known = icmp ne i32 %line, 0
  %place = select i1 %known, ptr @say.place, ptr @say.file
  call i32 (i32, ptr, ...) @dprintf(i32 2, ptr %place, ptr @source, i32 %line)
  call i32 (i32, ptr, ...) @dprintf(i32 2, ptr %form, i64 %a, i64 %b, i64 %c)
  %bytes = extractvalue %string %rest, 0
  %length = extractvalue %string %rest, 1
  call i64 @write(i32 2, ptr %bytes, i64 %length)
  call i64 @write(i32 2, ptr @say.end, i64 1)
  ret void
}

define internal void @fail.saying(i32 %line, ptr %form, i64 %a, i64 %b, i64 %c, %string %rest) noreturn cold noinline {
  call i32 @fflush(ptr null)
  call void @report(i32 %line, ptr %form, i64 %a, i64 %b, i64 %c, %string %rest)
  store i32 1, ptr @status
  call void @stop(i32 %line)
  unreachable
}

define internal void @fail(i32 %line, ptr %form, i64 %a, i64 %b, i64 %c) noreturn cold noinline {
  call void @fail.saying(i32 %line, ptr %form, i64 %a, i64 %b, i64 %c, %string zeroinitializer)
  unreachable
}

define internal void @require(i32 %line, i1 %holds, ptr %form, i64 %a, i64 %b, i64 %c) alwaysinline {
  br i1 %holds, label %good, label %bad
good:
  ret void
bad:
  call void @fail(i32 %line, ptr %form, i64 %a, i64 %b, i64 %c)
  unreachable
}

define internal void @fault(i32 %line, %string %message) {
  call void @fail.saying(i32 %line, ptr @say.fault, i64 0, i64 0, i64 0, %string %message)
  unreachable
}

define internal void @warn(i32 %line, %string %message) {
  call void @flush.output(i32 %line)
  call void @report(i32 %line, ptr @say.warning, i64 0, i64 0, i64 0, %string %message)
  ret void
}

define internal void @check.set(i32 %line, ptr %value) alwaysinline {
  %set = icmp ne ptr %value, null
  call void @require(i32 %line, i1 %set, ptr @say.unset, i64 0, i64 0, i64 0)
  ret void
}

define internal void @check.type(i32 %line, ptr %found, ptr %needed) alwaysinline {
  %same = icmp eq ptr %found, %needed
  %empty = icmp eq ptr %found, null
  %named = select i1 %empty, ptr @say.nothing, ptr %found
  %a = ptrtoint ptr %named to i64
  %b = ptrtoint ptr %needed to i64
  call void @require(i32 %line, i1 %same, ptr @say.type, i64 %a, i64 %b, i64 0)
  ret void
}

define internal void @no.such.label(i32 %line, i32 %index, i64 %count) alwaysinline {
  %wide = sext i32 %index to i64
  call void @fail(i32 %line, ptr @say.label, i64 %wide, i64 %count, i64 0)
  unreachable
}

; Every recursive procedure begins with this. A recursion has a higher rank than those that it calls.
define internal void @check.stack(i32 %line, i32 %rank) alwaysinline {
  %here = call ptr @llvm.stacksave.p0()
  %depth = ptrtoint ptr %here to i64
  %low = load i64, ptr @stack.low
  %room = icmp ugt i64 %depth, %low
  br i1 %room, label %good, label %short
short:
  call preserve_mostcc void @stack.short(i32 %line, i32 %rank, i64 %depth)
  br label %good
good:
  ret void
}

; The last call may be that of an innocent recursion which the endless one uses, so the blame goes to the highest rank
; that is seen near the end of the stack.
define internal preserve_mostcc void @stack.short(i32 %line, i32 %rank, i64 %depth) cold noinline {
  %highest = load i32, ptr @recursion.rank
  %higher = icmp sgt i32 %rank, %highest
  br i1 %higher, label %note, label %test
note:
  store i32 %rank, ptr @recursion.rank
  store i32 %line, ptr @recursion.line
  br label %test
test:
  %end = load i64, ptr @stack.end
  %room = icmp ugt i64 %depth, %end
  %blamed = load i32, ptr @recursion.line
  call void @require(i32 %blamed, i1 %room, ptr @say.deep, i64 0, i64 0, i64 0)
  ret void
}

define internal double @seconds(i32 %line) {
  %time = alloca { i64, i64 }
  store { i64, i64 } zeroinitializer, ptr %time
  call i32 @gettimeofday(ptr %time, ptr null)
  %both = load { i64, i64 }, ptr %time
  %seconds = extractvalue { i64, i64 } %both, 0
  %micros = extractvalue { i64, i64 } %both, 1
  %whole = sitofp i64 %seconds to double
  %millionths = sitofp i64 %micros to double
  %fraction = fdiv double %millionths, 1.0e6
  %sum = fadd double %whole, %fraction
  ret double %sum
}

; Elements of arrays, their descriptors, their numbers of holders, and all else that object code reaches without a `ref`,
; never overlap.
!0 = !{!"memory"}
!1 = !{!"element", !0}
!2 = !{!"variable", !0}
!3 = !{!1, !1, i64 0}
!4 = !{!2, !2, i64 0}
!5 = !{!"descriptor", !0}
!6 = !{!5, !5, i64 0}
!7 = !{!"holders", !0}
!8 = !{!7, !7, i64 0}
