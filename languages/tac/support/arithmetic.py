"""The slow paths of arithmetic. Object code tests for the usual case itself, and comes here for the rest."""

from __future__ import annotations

import math

from .faults import Fault

OVERFLOW = "R001", "integer overflow"
ZERO_DIVISOR = "R002", "division by zero"
INFINITE_ANGLE = "R008", "the angle is infinite"


def fit(number: int) -> int:
    if -2147483648 <= number <= 2147483647:
        return number
    raise Fault(*OVERFLOW)


def quotient(a: int, b: int) -> int:
    return fit(a // b if (a < 0) == (b < 0) else -(-a // b))


def remainder(a: int, b: int) -> int:
    return a % abs(b) if a >= 0 else -(-a % abs(b))


def whole(x: float) -> float:
    return x // 1.0 if x - x == 0.0 else x


def integer_power(a: int, b: int) -> int:
    if b <= 0:
        _check_base(a, b)
        if b < 0:
            raise Fault("R008", "an integer is raised to a negative power")
    elif b > 31 and abs(a) > 1:
        raise Fault(*OVERFLOW)
    return fit(a**b)


def repeated_power(x: float, n: int) -> float:
    _check_base(x, n)
    try:
        return x**n
    except OverflowError:
        return -math.inf if x < 0 and n % 2 else math.inf


def real_power(x: float, y: float) -> float:
    _check_base(x, y)
    if x < 0:
        raise Fault("R008", "a negative number is raised to a real power")
    try:
        return math.pow(x, y)
    except OverflowError:
        return math.inf


def _check_base(base: float, exponent: float) -> None:
    if base == 0 and exponent <= 0:
        raise Fault("R008", "zero is raised to a power that is not positive")


def root(x: float) -> float:
    if x < 0:
        raise Fault("R008", "the square root of a negative number")
    return math.sqrt(x)


def logarithm(x: float) -> float:
    if x <= 0:
        raise Fault("R008", "the logarithm of a number that is not positive")
    return math.log(x)


def exponential(x: float) -> float:
    try:
        return math.exp(x)
    except OverflowError:
        return math.inf
