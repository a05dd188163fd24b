; Numbers read from a channel or from a string.

; The bytes of the numeral that is being read.
@numeral = internal global %string zeroinitializer

@set.blanks = private constant [6 x i8] c" \09\0A\0B\0C\0D"
@set.signs = private constant [2 x i8] c"+-"
@set.digits = private constant [10 x i8] c"0123456789"
@set.point = private constant [1 x i8] c"."
@set.marks = private constant [3 x i8] c"#eE"

@say.number = private constant [33 x i8] c"error R007: a number is expected\00"

define internal void @note.byte(i32 %line, i32 %byte) {
  %so.far = load %string, ptr @numeral
  %longer = call %string @append.byte(i32 %line, %string %so.far, i32 %byte)
  store %string %longer, ptr @numeral
  ret void
}

; Reads at most so many bytes of a set, adds them to the numeral if `noted`, and says whether there were any.
define internal i1 @take(i32 %line, i32 %channel, ptr %input, ptr %set, i64 %size, i64 %most, i1 %noted) noinline {
entry:
  br label %test
test:
  %count = phi i64 [ 0, %entry ], [ %more, %taken ]
  %enough = icmp eq i64 %count, %most
  br i1 %enough, label %done, label %look
look:
  %byte = call i32 @ahead(i32 %line, i32 %channel, ptr %input)
  %found = call ptr @memchr(ptr %set, i32 %byte, i64 %size)
  %wanted = icmp ne ptr %found, null
  br i1 %wanted, label %take, label %done
take:
  call void @advance(ptr %input, i1 true)
  br i1 %noted, label %note, label %taken
note:
  call void @note.byte(i32 %line, i32 %byte)
  br label %taken
taken:
  %more = add i64 %count, 1
  br label %test
done:
  %some = icmp ne i64 %count, 0
  ret i1 %some
}

define internal void @skip.blanks(i32 %line, i32 %channel, ptr %input) {
  call i1 @take(i32 %line, i32 %channel, ptr %input, ptr @set.blanks, i64 6, i64 -1, i1 false)
  ret void
}

define internal i1 @take.digits(i32 %line, i32 %channel, ptr %input) {
  %some = call i1 @take(i32 %line, i32 %channel, ptr %input, ptr @set.digits, i64 10, i64 -1, i1 true)
  ret i1 %some
}

define internal i1 @take.signed.digits(i32 %line, i32 %channel, ptr %input) {
  call i1 @take(i32 %line, i32 %channel, ptr %input, ptr @set.signs, i64 2, i64 1, i1 true)
  %some = call i1 @take.digits(i32 %line, i32 %channel, ptr %input)
  ret i1 %some
}

; Reads a real numeral, and says whether it is well formed.
define internal i1 @take.real(i32 %line, i32 %channel, ptr %input) {
  %whole = call i1 @take.signed.digits(i32 %line, i32 %channel, ptr %input)
  %point = call i1 @take(i32 %line, i32 %channel, ptr %input, ptr @set.point, i64 1, i64 1, i1 true)
  %fraction = call i1 @take.digits(i32 %line, i32 %channel, ptr %input)
  %begun = or i1 %whole, %fraction
  %mantissa = or i1 %whole, %point
  br i1 %mantissa, label %mark, label %bare
bare:
  %ten = call i1 @take(i32 %line, i32 %channel, ptr %input, ptr @set.marks, i64 1, i64 1, i1 false)
  br i1 %ten, label %one, label %plain
one:
  call void @note.byte(i32 %line, i32 49)
  br label %exponent
mark:
  %scaled = call i1 @take(i32 %line, i32 %channel, ptr %input, ptr @set.marks, i64 3, i64 1, i1 false)
  br i1 %scaled, label %exponent, label %plain
plain:
  ret i1 %begun
exponent:
  %sound = phi i1 [ true, %one ], [ %begun, %mark ]
  call void @note.byte(i32 %line, i32 101)
  %power = call i1 @take.signed.digits(i32 %line, i32 %channel, ptr %input)
  %good = and i1 %sound, %power
  ret i1 %good
}

define internal double @numeral.value(i32 %line, i1 %good) {
  call void @require(i32 %line, i1 %good, ptr @say.number, i64 0, i64 0, i64 0)
  call void @note.byte(i32 %line, i32 0)
  %bytes = load ptr, ptr @numeral
  store %string zeroinitializer, ptr @numeral
  %value = call double @strtod(ptr %bytes, ptr null)
  ret double %value
}

define internal ptr @at.number(i32 %line, i32 %channel) {
  %input = call ptr @input(i32 %line, i32 %channel)
  call void @skip.blanks(i32 %line, i32 %channel, ptr %input)
  call void @expect.more(i32 %line, i32 %channel)
  ret ptr %input
}

define internal i32 @readint(i32 %line, i32 %channel) noinline {
  %input = call ptr @at.number(i32 %line, i32 %channel)
  %good = call i1 @take.signed.digits(i32 %line, i32 %channel, ptr %input)
  %value = call double @numeral.value(i32 %line, i1 %good)
  %int = call i32 @real.floor(i32 %line, double %value)
  ret i32 %int
}

define internal double @readreal(i32 %line, i32 %channel) noinline {
  %input = call ptr @at.number(i32 %line, i32 %channel)
  %good = call i1 @take.real(i32 %line, i32 %channel, ptr %input)
  %value = call double @numeral.value(i32 %line, i1 %good)
  ret double %value
}

define internal double @number(i32 %line, %string %s) noinline {
  %input = alloca %input
  %bytes = extractvalue %string %s, 0
  %length = extractvalue %string %s, 1
  %end = getelementptr i8, ptr %bytes, i64 %length
  %begun = insertvalue %input zeroinitializer, ptr %bytes, 0
  %state = insertvalue %input %begun, ptr %end, 1
  store %input %state, ptr %input
  call void @skip.blanks(i32 %line, i32 0, ptr %input)
  %formed = call i1 @take.real(i32 %line, i32 0, ptr %input)
  call void @skip.blanks(i32 %line, i32 0, ptr %input)
  %reached = load ptr, ptr %input
  %all = icmp eq ptr %reached, %end
  %good = and i1 %formed, %all
  %value = call double @numeral.value(i32 %line, i1 %good)
  ret double %value
}
