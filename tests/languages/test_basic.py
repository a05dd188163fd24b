"""Minimal BASIC and its Dartmouth dialect. test_basic_nbs.py has the NBS tests."""

import math
import random
import re
from decimal import Decimal

import pytest
from support import ROOT

LANGUAGES = ROOT / "languages"
INFINITY = " 1.7976931E+308 "


def numbered(statements):
    """A program from statements with | between them. Line n has the number 10 n."""
    return "".join(f"{10 * n} {statement}\n" for n, statement in enumerate([*statements.split("|"), "END"], 1))


@pytest.mark.parametrize(
    ("statements", "line", "code"),
    [
        ("GOTO 15", 1, "E104"),
        ("GOTO 00020", 1, "E101"),
        ("GOTO 0", 1, "E101"),
        ("GOTO 2 0", 1, "S001"),
        ("IF A$=1 THEN 20", 1, "E903"),
        ("IF 1=A$ THEN 20", 1, "E903"),
        ("LET A$=B$+C$", 1, "E903"),
        ("LET A$=+B$", 1, "E903"),
        ("LET A$=(B$)", 1, "E903"),
        ("LET A=(1", 1, "S001"),
        ("LET A=1)", 1, "S001"),
        ("LET A=1+-2", 1, "S001"),
        ("LET A=1 0", 1, "S001"),
        ('PRINT "A"B', 1, "S001"),
        ("LET A=TAB(1)", 1, "S001"),
        ("LET A=SIN", 1, "E116"),
        ("FOR I=1TO 2|NEXT I", 1, "E123"),
        ("FOR I=1 TO 2|NEXT J", 2, "E106"),
        ("FOR I=1 TO 2|FOR J=1 TO 2|NEXT K|NEXT I", 3, "E106"),
        ("FOR I=1 TO 2|NEXT K|NEXT I", 2, "E106"),
        ("FOR I=A$ TO 2|NEXT I", 1, "E903"),
        ("FOR I=1 TO 2|NEXT I|GOSUB 20", 3, "E128"),
        ("FOR I=1 TO 2|ON I GOTO 30,50|NEXT I|FOR I=1 TO 2|NEXT I", 2, "E128"),
        ("GOTO 30|FOR I=1 TO 2|PRINT", 2, "E107"),
        ("DIM A(1,1)|PRINT A(1)", 2, "E112"),
        ("DIM A(99999999999)", 1, "E114"),
        ("OPTION BASE 0|OPTION BASE 0", 2, "E115"),
        ("OPTION BASE 2", 1, "E115"),
        ("DEF FNA=1|DEF FNA=2|PRINT FNA", 2, "E117"),
        ("DEF FNA(X)=A$|PRINT FNA(1)", 1, "E903"),
        ("DEF FNA(X,Y)=X|PRINT FNA(1,2)", 1, "S001"),
        ("DATA 1,", 1, "S001"),
        ("REM [X]", 1, "E122"),
        ("REMARK", 1, "E123"),
    ],
)
def test_one_fault_gives_one_error(errors, statements, line, code):
    assert [re.sub(r":\d+: error (\w+).*", r" \1", error) for error in errors("basic", numbered(statements))] == [
        f"{line} {code}"
    ]


@pytest.mark.parametrize("text", ["", "\n", "10 PRINT\n"])
def test_the_end_is_needed(errors, text):
    assert errors("basic", text) == ["1:1: error E103: the last line must be END"]


@pytest.mark.parametrize("text", ["10 END", "10 END  \r\n\r\n", '10 DATA TO,"IF"\n20 REM GOTO"\n30 REM\n40 END'])
def test_accepted(errors, text):
    assert errors("basic", text) == []


def test_damaged_programs_are_refused_or_translated(errors):
    chance = random.Random(55)
    programs = [path.read_text() for path in sorted(LANGUAGES.glob("basic/examples/*.bas"))]
    codes = set()
    for _ in range(300):
        parts = re.findall(r"\w+|\W", chance.choice(programs))
        parts[chance.randrange(len(parts))] = chance.choice(["", *parts])
        codes |= {error.split()[2][0] for error in errors("basic", "".join(parts))}
    assert codes == {"E", "S"}


@pytest.mark.parametrize(
    ("expression", "printed", "warning"),
    [
        ("1E308+1E308", INFINITY, "overflow"),
        ("-1E308-1E308", "-" + INFINITY[1:], "overflow"),
        ("1E308*10*0", " 0 ", "overflow"),
        ("1E308/.1", INFINITY, "overflow"),
        ("1E999+1", INFINITY, "overflow"),
        ("(-10)^401", "-" + INFINITY[1:], "overflow"),
        ("EXP(710)", INFINITY, "overflow"),
        ("0/0", INFINITY, "division by zero"),
        ("(-1)/0", "-" + INFINITY[1:], "division by zero"),
        ("0^(-1)", INFINITY, "zero is raised"),
        ("1E-200*1E-200", " 0 ", "underflow"),
        ("1E-999", " 0 ", "underflow"),
        ('TAB(.4);"X"', "X", "the argument of TAB"),
    ],
)
def test_an_exception_that_is_not_fatal(execute, expression, printed, warning):
    status, output, messages = execute("basic", numbered(f"REM|PRINT {expression}"))
    assert (status, output) == (0, printed + "\n")
    assert re.fullmatch(f"p:2: warning R012: {warning}.*\n", messages)


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("PRINT A(10.5)", "subscript 11"),
        ("LET A(1E30)=1", "subscript"),
        ("PRINT (-8)^(1/3)", "negative number"),
        ("PRINT LOG(0)", "logarithm"),
        ("PRINT SQR(-1)", "square root"),
        ("ON 1.5 GOTO 30", "out of range"),
        ("RETURN", "RETURN without GOSUB"),
        ("GOSUB 20", "GOSUBs have not returned"),
        ("READ A", "no more data"),
        ('READ A|DATA "1"', "needs a number"),
        ("DIM A(99999,99999)", "too large"),
    ],
)
def test_a_fatal_exception(execute, statement, message):
    status, output, messages = execute("basic", numbered(f"REM|{statement}|PRINT 1"))
    assert (status, output) == (1, "")
    assert re.fullmatch(f"p:2: error R0.*{message}.*\n", messages)


def test_a_wrong_reply_assigns_nothing_and_is_asked_for_again(execute):
    wrong = ["", "1", "1,A,", "1,A,B", "1,", ",A", '1,"A', '1,"A"B', "1,A?", "1E999,A"]
    wrong += [f"{number},A" for number in ['"1"', "A", ".", "+", "1E", "1E+", "1.2.3", ".5.", "--1", "1 2", "E1"]]
    status, output, messages = execute("basic", numbered("INPUT A,B$|PRINT A;B$"), "\n".join([*wrong, '-1.E+1,""']))
    assert (status, output) == (0, "? " * (len(wrong) + 1) + "-10 \n")
    assert messages.count("p:1: warning") == len(wrong)


def standard_form(number):
    """Section 14.4 of the standard, for a significance-width of 8."""
    rounded = Decimal(f"{abs(number):.7e}").normalize()
    numeral = f"{rounded:f}".lstrip("0")
    if len(numeral.replace(".", "")) > 8:
        first, *others = rounded.as_tuple().digits
        numeral = f"{first}.{''.join(map(str, others))}E{rounded.adjusted():+}"
    return f"{'-' if number < 0 else ' '}{numeral} "


def test_the_forms_of_numbers(execute):
    chance = random.Random(14)
    exponents = [*range(-20, 12), -300, 290]
    numerals = [f"{chance.choice('+-')}{chance.randrange(1, 10**n)}E{e}" for n in (1, 3, 8, 9, 12) for e in exponents]
    _, output, _ = execute("basic", numbered("|".join(f"PRINT {numeral}" for numeral in numerals)))
    assert output.splitlines() == [standard_form(float(numeral)) for numeral in numerals]


def test_a_string_longer_than_the_margin_is_broken(execute):
    _, output, _ = execute("basic", numbered('INPUT A$|PRINT "B";A$;"C"'), "A" * 170)
    assert output.split("\n") == ["? B", "A" * 80, "A" * 80, "A" * 10 + "C", ""]


def test_rnd_repeats_unless_randomized(execute):
    # The first value of MRG32k3a from L'Ecuyer's default seed is 0.127011122.
    assert execute("basic", numbered("PRINT RND"))[1] == " .12701112 \n"
    assert len({execute("basic", numbered("RANDOMIZE|PRINT RND"))[1] for _ in range(3)}) == 3


SALES = [
    sum(price * count for price, count in zip((1.25, 4.3, 2.5), counts, strict=True))
    for counts in ((40, 10, 35), (20, 16, 47), (37, 3, 29), (29, 21, 16), (42, 8, 33))
]
ROOTS = [number for n in range(1, 101) for number in (n, math.sqrt(n))]

# The numbers that each program prints. The corpus has no results, so these are worked out from the programs.
DARTMOUTH = {
    "dim": [i + j for i in range(1, 51) for j in range(1, 16)],
    "func": list(range(0, 201, 2)),
    "gcd": [n for row in ((60, 90, 120), (38456, 64872, 98765), (32, 384, 72)) for n in (*row, math.gcd(*row))],
    "gosub": [9, 27, 120, 25 + 2 * 125 + 3 * 780],
    "hello": [],
    "linear": [4, -5.5, 2 / 3, 1 / 6, -11 / 3, 23 / 6],
    "maxsin": [n for x, step in ((1.6, 0.1), (1.57, 0.01), (1.571, 0.001)) for n in (x, math.sin(x), step)],
    "powers": [1, 7, *(number for n in range(1, 8) for number in (n, *(i**n for i in range(1, n + 1))))],
    "sales": [number for row in enumerate(SALES, 1) for number in row],
    "sears": [24, 0.0001 * 2**23],
    "sqrt1": ROOTS,
    "sqrt2": ROOTS,
}


@pytest.mark.parametrize("name", [*DARTMOUTH, "rand"])
def test_dartmouth_corpus(corpus, execute, name):
    status, output, messages = execute("dartmouth", (corpus / "basic/dartmouth" / f"{name}.bas").read_text())
    assert (status, messages) == (0, "")
    assert output
    numbers = [float(numeral) for numeral in re.findall(r"-?[\d.]+(?:E[-+]\d+)?", output)]
    if name == "rand":
        assert len(numbers) == 20
        assert set(numbers) <= set(range(10))
    else:
        assert numbers == pytest.approx(DARTMOUTH[name], rel=5e-6)
