; Arithmetic with its checks. Most of it is inlined, and LLVM drops the checks that it can prove.

declare { i32, i1 } @llvm.sadd.with.overflow.i32(i32, i32)
declare { i32, i1 } @llvm.ssub.with.overflow.i32(i32, i32)
declare { i32, i1 } @llvm.smul.with.overflow.i32(i32, i32)
declare double @llvm.fabs.f64(double)
declare double @llvm.floor.f64(double)
declare double @llvm.sqrt.f64(double)
declare double @sin(double) nounwind willreturn memory(none)
declare double @cos(double) nounwind willreturn memory(none)
declare double @tan(double) nounwind willreturn memory(none)
declare double @atan(double) nounwind willreturn memory(none)
declare double @exp(double) nounwind willreturn memory(none)
declare double @log(double) nounwind willreturn memory(none)
; LLVM would turn some powers into other operations, whose last digit may differ from that of the Python back end.
declare double @pow(double, double) nobuiltin nounwind willreturn memory(none)

@say.overflow = private constant [29 x i8] c"error R001: integer overflow\00"
@say.divisor = private constant [29 x i8] c"error R002: division by zero\00"
@say.angle = private constant [34 x i8] c"error R008: the angle is infinite\00"
@say.root = private constant [49 x i8] c"error R008: the square root of a negative number\00"
@say.logarithm = private constant [59 x i8] c"error R008: the logarithm of a number that is not positive\00"
@say.zero.base = private constant [59 x i8] c"error R008: zero is raised to a power that is not positive\00"
@say.negative.base = private constant [56 x i8] c"error R008: a negative number is raised to a real power\00"
@say.negative.power = private constant [53 x i8] c"error R008: an integer is raised to a negative power\00"

define internal i32 @checked(i32 %line, { i32, i1 } %pair) alwaysinline {
  %overflow = extractvalue { i32, i1 } %pair, 1
  %fits = xor i1 %overflow, true
  call void @require(i32 %line, i1 %fits, ptr @say.overflow, i64 0, i64 0, i64 0)
  %result = extractvalue { i32, i1 } %pair, 0
  ret i32 %result
}

define internal i32 @int.add(i32 %line, i32 %a, i32 %b) alwaysinline {
  %pair = call { i32, i1 } @llvm.sadd.with.overflow.i32(i32 %a, i32 %b)
  %result = call i32 @checked(i32 %line, { i32, i1 } %pair)
  ret i32 %result
}

define internal i32 @int.subtract(i32 %line, i32 %a, i32 %b) alwaysinline {
  %pair = call { i32, i1 } @llvm.ssub.with.overflow.i32(i32 %a, i32 %b)
  %result = call i32 @checked(i32 %line, { i32, i1 } %pair)
  ret i32 %result
}

define internal i32 @int.multiply(i32 %line, i32 %a, i32 %b) alwaysinline {
  %pair = call { i32, i1 } @llvm.smul.with.overflow.i32(i32 %a, i32 %b)
  %result = call i32 @checked(i32 %line, { i32, i1 } %pair)
  ret i32 %result
}

define internal i32 @int.negate(i32 %line, i32 %a) alwaysinline {
  %result = call i32 @int.subtract(i32 %line, i32 0, i32 %a)
  ret i32 %result
}

define internal i32 @int.abs(i32 %line, i32 %a) alwaysinline {
  %opposite = call i32 @int.negate(i32 %line, i32 %a)
  %negative = icmp slt i32 %a, 0
  %result = select i1 %negative, i32 %opposite, i32 %a
  ret i32 %result
}

define internal i32 @int.quotient(i32 %line, i32 %a, i32 %b) alwaysinline {
  %divides = icmp ne i32 %b, 0
  call void @require(i32 %line, i1 %divides, ptr @say.divisor, i64 0, i64 0, i64 0)
  %other.a = icmp ne i32 %a, -2147483648
  %other.b = icmp ne i32 %b, -1
  %fits = or i1 %other.a, %other.b
  call void @require(i32 %line, i1 %fits, ptr @say.overflow, i64 0, i64 0, i64 0)
  %result = sdiv i32 %a, %b
  ret i32 %result
}

define internal i32 @int.remainder(i32 %line, i32 %a, i32 %b) alwaysinline {
  %divides = icmp ne i32 %b, 0
  call void @require(i32 %line, i1 %divides, ptr @say.divisor, i64 0, i64 0, i64 0)
  %may.trap = icmp eq i32 %b, -1
  %divisor = select i1 %may.trap, i32 1, i32 %b
  %result = srem i32 %a, %divisor
  ret i32 %result
}

define internal double @real.divide(i32 %line, double %a, double %b) alwaysinline {
  %divides = fcmp une double %b, 0.0
  call void @require(i32 %line, i1 %divides, ptr @say.divisor, i64 0, i64 0, i64 0)
  %result = fdiv double %a, %b
  ret double %result
}

define internal i32 @real.floor(i32 %line, double %x) alwaysinline {
  %above = fcmp oge double %x, -2147483648.0
  %below = fcmp olt double %x, 2147483648.0
  %fits = and i1 %above, %below
  call void @require(i32 %line, i1 %fits, ptr @say.overflow, i64 0, i64 0, i64 0)
  %cut = fptosi double %x to i32
  %back = sitofp i32 %cut to double
  %too.great = fcmp ogt double %back, %x
  %correction = sext i1 %too.great to i32
  %result = add i32 %cut, %correction
  ret i32 %result
}

define internal i32 @real.round(i32 %line, double %x) alwaysinline {
  %raised = fadd double %x, 0.5
  %result = call i32 @real.floor(i32 %line, double %raised)
  ret i32 %result
}

define internal void @check.base(i32 %line, double %base, double %exponent) alwaysinline {
  %other = fcmp une double %base, 0.0
  %positive = fcmp ugt double %exponent, 0.0
  %defined = or i1 %other, %positive
  call void @require(i32 %line, i1 %defined, ptr @say.zero.base, i64 0, i64 0, i64 0)
  ret void
}

define internal i32 @integer.power(i32 %line, i32 %a, i32 %b) {
entry:
  %real.a = sitofp i32 %a to double
  %real.b = sitofp i32 %b to double
  call void @check.base(i32 %line, double %real.a, double %real.b)
  %whole = icmp sge i32 %b, 0
  call void @require(i32 %line, i1 %whole, ptr @say.negative.power, i64 0, i64 0, i64 0)
  br label %bit
bit:
  %product = phi i32 [ 1, %entry ], [ %next.product, %square ]
  %base = phi i32 [ %a, %entry ], [ %next.base, %square ]
  %bits = phi i32 [ %b, %entry ], [ %next.bits, %square ]
  %odd = trunc i32 %bits to i1
  %factor = select i1 %odd, i32 %base, i32 1
  %next.product = call i32 @int.multiply(i32 %line, i32 %product, i32 %factor)
  %next.bits = lshr i32 %bits, 1
  %more = icmp ne i32 %next.bits, 0
  br i1 %more, label %square, label %done
square:
  %next.base = call i32 @int.multiply(i32 %line, i32 %base, i32 %base)
  br label %bit
done:
  ret i32 %next.product
}

define internal double @repeated.power(i32 %line, double %x, i32 %n) alwaysinline {
  %y = sitofp i32 %n to double
  call void @check.base(i32 %line, double %x, double %y)
  %result = call double @pow(double %x, double %y)
  ret double %result
}

define internal double @real.power(i32 %line, double %x, double %y) alwaysinline {
  call void @check.base(i32 %line, double %x, double %y)
  %defined = fcmp uge double %x, 0.0
  call void @require(i32 %line, i1 %defined, ptr @say.negative.base, i64 0, i64 0, i64 0)
  %result = call double @pow(double %x, double %y)
  ret double %result
}

define internal double @real.sqrt(i32 %line, double %x) alwaysinline {
  %defined = fcmp uge double %x, 0.0
  call void @require(i32 %line, i1 %defined, ptr @say.root, i64 0, i64 0, i64 0)
  %y = call double @llvm.sqrt.f64(double %x)
  ret double %y
}

define internal double @real.ln(i32 %line, double %x) alwaysinline {
  %defined = fcmp ugt double %x, 0.0
  call void @require(i32 %line, i1 %defined, ptr @say.logarithm, i64 0, i64 0, i64 0)
  %y = call double @log(double %x)
  ret double %y
}

define internal double @real.sin(i32 %line, double %x) alwaysinline {
  call void @check.angle(i32 %line, double %x)
  %y = call double @sin(double %x)
  ret double %y
}

define internal double @real.cos(i32 %line, double %x) alwaysinline {
  call void @check.angle(i32 %line, double %x)
  %y = call double @cos(double %x)
  ret double %y
}

define internal double @real.tan(i32 %line, double %x) alwaysinline {
  call void @check.angle(i32 %line, double %x)
  %y = call double @tan(double %x)
  ret double %y
}

define internal void @check.angle(i32 %line, double %x) alwaysinline {
  %size = call double @llvm.fabs.f64(double %x)
  %finite = fcmp une double %size, 0x7FF0000000000000
  call void @require(i32 %line, i1 %finite, ptr @say.angle, i64 0, i64 0, i64 0)
  ret void
}
