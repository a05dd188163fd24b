; Arrays. A value is the address of a descriptor, which shares one block of the heap with the dimensions and the elements.
; The block is freed when the last variable lets go of it. An instruction that gives an array holds it until it is done.

%dimension = type { i64, i64 }  ; lower bound, extent
; The elements; a copy of the only dimension, or zeros; the rank; the size that counts toward the limit; the number of
; holders; the dimensions.
%array = type { ptr, %dimension, i64, i64, i64, [0 x %dimension] }

declare ptr @calloc(i64, i64)
declare void @free(ptr)
declare ptr @memcpy(ptr, ptr, i64)
declare i32 @memcmp(ptr, ptr, i64)
declare i64 @llvm.smax.i64(i64, i64)
declare i64 @llvm.smin.i64(i64, i64)

; Variables start with this one, and never hold it first. So it begins with more holders than can let go.
@no.array = internal global %array {
  ptr null, %dimension zeroinitializer, i64 0, i64 0, i64 4611686018427387904, [0 x %dimension] zeroinitializer
}
@elements.in.use = internal global i64 0

@say.outside = private constant [63 x i8] c"error R003: the subscript %lld is outside the bounds %lld:%lld\00"
@say.rank = private constant [71 x i8] c"error R003: the number of subscripts is %lld, but the array takes %lld\00"
@say.dimension = private constant [44 x i8] c"error R003: the array has no dimension %lld\00"
@say.large = private constant [35 x i8] c"error R005: the array is too large\00"

define internal ptr @elements(ptr %array) alwaysinline {
  %elements = load ptr, ptr %array, !tbaa !6
  ret ptr %elements
}

define internal i64 @rank(ptr %array) alwaysinline {
  %field = getelementptr %array, ptr %array, i32 0, i32 2
  %rank = load i64, ptr %field, !tbaa !6
  ret i64 %rank
}

define internal ptr @dimension(ptr %array, i64 %k) alwaysinline {
  %dimension = getelementptr %array, ptr %array, i32 0, i32 5, i64 %k
  ret ptr %dimension
}

define internal i64 @low(ptr %dimension) alwaysinline {
  %low = load i64, ptr %dimension, !tbaa !6
  ret i64 %low
}

define internal i64 @extent(ptr %dimension) alwaysinline {
  %field = getelementptr %dimension, ptr %dimension, i32 0, i32 1
  %extent = load i64, ptr %field, !tbaa !6
  ret i64 %extent
}

define internal i64 @high(ptr %dimension) alwaysinline {
  %low = call i64 @low(ptr %dimension)
  %extent = call i64 @extent(ptr %dimension)
  %end = add i64 %low, %extent
  %high = sub i64 %end, 1
  ret i64 %high
}

; The position of v[i] among the elements. One comparison checks the rank and both bounds.
define internal i64 @only.subscript(i32 %line, ptr %array, i32 %i) alwaysinline {
  %dimension = getelementptr %array, ptr %array, i32 0, i32 1
  %position = call i64 @offset(i32 %line, ptr %array, i64 1, ptr %dimension, i32 %i)
  ret i64 %position
}

; The position after the subscript of dimension k, from that before it. The rank has been checked.
define internal i64 @next.subscript(i32 %line, ptr %array, i64 %rank, i64 %k, i64 %before, i32 %i) alwaysinline {
  %dimension = call ptr @dimension(ptr %array, i64 %k)
  %offset = call i64 @offset(i32 %line, ptr %array, i64 %rank, ptr %dimension, i32 %i)
  %extent = call i64 @extent(ptr %dimension)
  %row = mul i64 %before, %extent
  %position = add i64 %row, %offset
  ret i64 %position
}

define internal i64 @offset(i32 %line, ptr %array, i64 %rank, ptr %dimension, i32 %i) alwaysinline {
  %low = call i64 @low(ptr %dimension)
  %extent = call i64 @extent(ptr %dimension)
  %subscript = sext i32 %i to i64
  %offset = sub i64 %subscript, %low
  %inside = icmp ult i64 %offset, %extent
  br i1 %inside, label %good, label %bad
good:
  ret i64 %offset
bad:
  call void @bad.subscript(i32 %line, ptr %array, i64 %rank, ptr %dimension, i64 %subscript)
  unreachable
}

define internal void @bad.subscript(i32 %line, ptr %array, i64 %rank, ptr %dimension, i64 %i) noreturn cold noinline {
  call void @check.rank(i32 %line, ptr %array, i64 %rank)
  %low = call i64 @low(ptr %dimension)
  %high = call i64 @high(ptr %dimension)
  call void @fail(i32 %line, ptr @say.outside, i64 %i, i64 %low, i64 %high)
  unreachable
}

define internal void @check.rank(i32 %line, ptr %array, i64 %subscripts) alwaysinline {
  %rank = call i64 @rank(ptr %array)
  %fits = icmp eq i64 %rank, %subscripts
  %unset = icmp eq i64 %rank, 0
  %form = select i1 %unset, ptr @say.unset, ptr @say.rank
  call void @require(i32 %line, i1 %fits, ptr %form, i64 %subscripts, i64 %rank, i64 0)
  ret void
}

define internal i32 @bound(i32 %line, ptr %array, i32 %number, i1 %upper) {
  %elements = call ptr @elements(ptr %array)
  call void @check.set(i32 %line, ptr %elements)
  %rank = call i64 @rank(ptr %array)
  %wide = sext i32 %number to i64
  %k = sub i64 %wide, 1
  %exists = icmp ult i64 %k, %rank
  call void @require(i32 %line, i1 %exists, ptr @say.dimension, i64 %wide, i64 0, i64 0)
  %dimension = call ptr @dimension(ptr %array, i64 %k)
  %low = call i64 @low(ptr %dimension)
  %high = call i64 @high(ptr %dimension)
  %bound = select i1 %upper, i64 %high, i64 %low
  %narrow = trunc i64 %bound to i32
  ret i32 %narrow
}

define internal void @set.dimension(ptr %dimensions, i64 %k, i32 %low, i32 %high) alwaysinline {
  %first = sext i32 %low to i64
  %last = sext i32 %high to i64
  %span = sub i64 %last, %first
  %count = add i64 %span, 1
  %extent = call i64 @llvm.smax.i64(i64 %count, i64 0)
  %low.field = getelementptr %dimension, ptr %dimensions, i64 %k, i32 0
  %extent.field = getelementptr %dimension, ptr %dimensions, i64 %k, i32 1
  store i64 %first, ptr %low.field
  store i64 %extent, ptr %extent.field
  ret void
}

define internal void @hold.array(ptr %array) alwaysinline {
  %field = getelementptr %array, ptr %array, i32 0, i32 4
  %before = load i64, ptr %field, !tbaa !8
  %after = add i64 %before, 1
  store i64 %after, ptr %field, !tbaa !8
  ret void
}

define internal void @drop.array(ptr %array) alwaysinline {
  %field = getelementptr %array, ptr %array, i32 0, i32 4
  %before = load i64, ptr %field, !tbaa !8
  %after = sub i64 %before, 1
  store i64 %after, ptr %field, !tbaa !8
  %last = icmp eq i64 %after, 0
  br i1 %last, label %free, label %done
free:
  call void @free.array(ptr %array)
  br label %done
done:
  ret void
}

define internal void @free.array(ptr %array) noinline {
  %field = getelementptr %array, ptr %array, i32 0, i32 3
  %size = load i64, ptr %field
  call void @free(ptr %array)
  %before = load i64, ptr @elements.in.use
  %after = sub i64 %before, %size
  store i64 %after, ptr @elements.in.use
  ret void
}

; The array that an `any` holds, if it does. Of the types that it can hold, only those of arrays begin with an a.
define internal ptr @array.in(%any %value) {
  %type = extractvalue %any %value, 0
  %nothing = icmp eq ptr %type, null
  br i1 %nothing, label %none, label %some
none:
  ret ptr @no.array
some:
  %letter = load i8, ptr %type
  %is.array = icmp eq i8 %letter, 97
  %bits = extractvalue %any %value, 1
  %held = inttoptr i64 %bits to ptr
  %array = select i1 %is.array, ptr %held, ptr @no.array
  ret ptr %array
}

define internal void @hold.any(%any %value) noinline {
  %array = call ptr @array.in(%any %value)
  call void @hold.array(ptr %array)
  ret void
}

define internal void @drop.any(%any %value) noinline {
  %array = call ptr @array.in(%any %value)
  call void @drop.array(ptr %array)
  ret void
}

; The product of the extents, each taken as at least `least`. It stops growing once it is far too large.
define internal i64 @product(i64 %rank, ptr %dimensions, i64 %least) {
entry:
  br label %next
next:
  %k = phi i64 [ 0, %entry ], [ %k.next, %next ]
  %product = phi i64 [ 1, %entry ], [ %capped, %next ]
  %dimension = getelementptr %dimension, ptr %dimensions, i64 %k
  %extent = call i64 @extent(ptr %dimension)
  %factor = call i64 @llvm.smax.i64(i64 %extent, i64 %least)
  %exact = mul i64 %product, %factor
  %capped = call i64 @llvm.smin.i64(i64 %exact, i64 1000000000)
  %k.next = add i64 %k, 1
  %more = icmp ult i64 %k.next, %rank
  br i1 %more, label %next, label %done
done:
  ret i64 %capped
}

define internal noalias ptr @new.array(i32 %line, i64 %width, i64 %rank, ptr %dimensions) noinline {
  %size = call i64 @product(i64 %rank, ptr %dimensions, i64 1)
  %before = load i64, ptr @elements.in.use
  %after = add i64 %before, %size
  %allowed = icmp ule i64 %after, 200000000
  call void @require(i32 %line, i1 %allowed, ptr @say.large, i64 0, i64 0, i64 0)
  store i64 %after, ptr @elements.in.use
  %dimensions.end = getelementptr %array, ptr null, i32 0, i32 5, i64 %rank
  %head = ptrtoint ptr %dimensions.end to i64
  %body = mul i64 %size, %width
  %bytes = add i64 %head, %body
  %array = call ptr @calloc(i64 %bytes, i64 1)
  %granted = icmp ne ptr %array, null
  call void @require(i32 %line, i1 %granted, ptr @say.large, i64 0, i64 0, i64 0)
  %elements = getelementptr i8, ptr %array, i64 %head
  %first = load %dimension, ptr %dimensions
  %single = icmp eq i64 %rank, 1
  %only = select i1 %single, %dimension %first, %dimension zeroinitializer
  %a0 = insertvalue %array zeroinitializer, ptr %elements, 0
  %a1 = insertvalue %array %a0, %dimension %only, 1
  %a2 = insertvalue %array %a1, i64 %rank, 2
  %a3 = insertvalue %array %a2, i64 %size, 3
  %a4 = insertvalue %array %a3, i64 1, 4
  store %array %a4, ptr %array
  %own.dimensions = call ptr @dimension(ptr %array, i64 0)
  %length = mul i64 %rank, 16
  call ptr @memcpy(ptr %own.dimensions, ptr %dimensions, i64 %length)
  ret ptr %array
}

; Gives the old array, if the bounds are the same.
define internal ptr @resize.array(i32 %line, i64 %width, i64 %rank, ptr %dimensions, ptr %old) noinline {
entry:
  %old.rank = call i64 @rank(ptr %old)
  %alike = icmp eq i64 %old.rank, %rank
  br i1 %alike, label %compare, label %afresh
compare:
  %old.dimensions = call ptr @dimension(ptr %old, i64 0)
  %length = mul i64 %rank, 16
  %order = call i32 @memcmp(ptr %old.dimensions, ptr %dimensions, i64 %length)
  %same = icmp eq i32 %order, 0
  br i1 %same, label %unchanged, label %afresh
unchanged:
  call void @hold.array(ptr %old)
  ret ptr %old
afresh:
  %new = call ptr @new.array(i32 %line, i64 %width, i64 %rank, ptr %dimensions)
  br i1 %alike, label %move, label %done
move:
  call void @move.common(ptr %old, i64 0, ptr %new, i64 0, i64 0, i64 %width)
  br label %done
done:
  ret ptr %new
}

; Copies the elements whose subscripts both arrays have, from dimension k on, below the two positions.
define internal void @move.common(ptr %old, i64 %from, ptr %new, i64 %to, i64 %k, i64 %width) {
entry:
  %rank = call i64 @rank(ptr %new)
  %reached = icmp eq i64 %k, %rank
  br i1 %reached, label %element, label %row
element:
  %old.elements = call ptr @elements(ptr %old)
  %new.elements = call ptr @elements(ptr %new)
  %from.byte = mul i64 %from, %width
  %to.byte = mul i64 %to, %width
  %source = getelementptr i8, ptr %old.elements, i64 %from.byte
  %target = getelementptr i8, ptr %new.elements, i64 %to.byte
  call ptr @memcpy(ptr %target, ptr %source, i64 %width)
  ret void
row:
  %old.dimension = call ptr @dimension(ptr %old, i64 %k)
  %new.dimension = call ptr @dimension(ptr %new, i64 %k)
  %old.low = call i64 @low(ptr %old.dimension)
  %new.low = call i64 @low(ptr %new.dimension)
  %old.high = call i64 @high(ptr %old.dimension)
  %new.high = call i64 @high(ptr %new.dimension)
  %low = call i64 @llvm.smax.i64(i64 %old.low, i64 %new.low)
  %high = call i64 @llvm.smin.i64(i64 %old.high, i64 %new.high)
  %k.next = add i64 %k, 1
  br label %test
test:
  %i = phi i64 [ %low, %row ], [ %i.next, %step ]
  %more = icmp sle i64 %i, %high
  br i1 %more, label %step, label %done
step:
  %subscript = trunc i64 %i to i32
  %from.next = call i64 @next.subscript(i32 0, ptr %old, i64 %rank, i64 %k, i64 %from, i32 %subscript)
  %to.next = call i64 @next.subscript(i32 0, ptr %new, i64 %rank, i64 %k, i64 %to, i32 %subscript)
  call void @move.common(ptr %old, i64 %from.next, ptr %new, i64 %to.next, i64 %k.next, i64 %width)
  %i.next = add i64 %i, 1
  br label %test
done:
  ret void
}

; The widths differ only between int, which has 4 bytes, and real.
define internal ptr @copy.array(i32 %line, i64 %width, ptr %old, i64 %old.width) noinline {
entry:
  %from = call ptr @elements(ptr %old)
  call void @check.set(i32 %line, ptr %from)
  %rank = call i64 @rank(ptr %old)
  %dimensions = call ptr @dimension(ptr %old, i64 0)
  %new = call ptr @new.array(i32 %line, i64 %width, i64 %rank, ptr %dimensions)
  %to = call ptr @elements(ptr %new)
  %count = call i64 @product(i64 %rank, ptr %dimensions, i64 0)
  %same = icmp eq i64 %width, %old.width
  br i1 %same, label %plain, label %test
plain:
  %bytes = mul i64 %count, %width
  call ptr @memcpy(ptr %to, ptr %from, i64 %bytes)
  br label %done
test:
  %i = phi i64 [ 0, %entry ], [ %i.next, %widen ], [ %i.next, %round ]
  %more = icmp ult i64 %i, %count
  br i1 %more, label %convert, label %done
convert:
  %i.next = add i64 %i, 1
  %to.real = icmp eq i64 %width, 8
  br i1 %to.real, label %widen, label %round
widen:
  %int.source = getelementptr i32, ptr %from, i64 %i
  %real.target = getelementptr double, ptr %to, i64 %i
  %int = load i32, ptr %int.source
  %widened = sitofp i32 %int to double
  store double %widened, ptr %real.target
  br label %test
round:
  %real.source = getelementptr double, ptr %from, i64 %i
  %int.target = getelementptr i32, ptr %to, i64 %i
  %real = load double, ptr %real.source
  %rounded = call i32 @real.round(i32 %line, double %real)
  store i32 %rounded, ptr %int.target
  br label %test
done:
  ret ptr %new
}
