"""The NBS test programs for Minimal BASIC. The .out files are what the bas55 interpreter printed."""

import os
import re
import subprocess
import sys
import threading

import pytest
from support import CORPUS

import colc

NBS = CORPUS and CORPUS / "basic/nbs"
ROWS = [line.split("\t") for line in (NBS / "INDEX.tsv").read_text().splitlines()[1:]] if NBS else []
KINDS = {int(name[1:]): kind for name, kind, _ in ROWS}

# The program, and the number of its first faulty line. Program 201 has no numbers.
FAULTY_LINES = {
    3: 270, 21: 250, 37: 250, 38: 250, 50: 230, 51: 306, 53: 270, 54: 280, 55: 250, 73: 280, 74: 260, 75: 240,
    77: 240, 78: 270, 79: 240, 81: 280, 82: 250, 83: 490, 84: 770, 87: 230, 91: 250, 102: 290, 103: 315, 105: 290,
    106: 270, 113: 270, 143: 250, 145: 250, 146: 250, 147: 250, 149: 250, 150: 340, 153: 250, 154: 250, 155: 290,
    157: 260, 158: 340, 159: 250, 161: 250, 162: 290, 163: 210, 185: 240, 187: 220, 189: 240, 190: 250, 191: 250,
    193: 300, 194: 260, 195: 260, 197: 220, 198: 210, 199: 10000, 201: "", 202: 230, 205: 240, 206: 440, 207: 270,
}  # fmt: skip

# The exceptions of each program, in order: Overflow, Underflow, Division by zero, Zero to a negative power and TAB go
# on; the others, in small letters, are fatal. Strings have no limit that a program can reach, nor does TAN overflow.
WORDS = {
    "O": "overflow", "U": "underflow", "D": "division by zero", "Z": "zero is raised", "T": "TAB",
    "p": "negative number is raised", "s": "subscript", "r": "RETURN", "o": "after ON", "d": "no more data",
    "n": "needs a number", "q": "square root", "l": "logarithm",
}  # fmt: skip
EXCEPTIONS = {
    7: "", 8: "TTT", 28: "DDD", 29: "OOOO", 30: "OO", 31: "Z", 32: "p", 33: "UU", 34: "UU", 35: "OU",
    **dict.fromkeys(range(63, 73), "s"),
    86: "r", 89: "o", 90: "o", 96: "U", 97: "d", 98: "n", 99: "n", 100: "", 101: "OO", 118: "q", 122: "OO", 123: "U",
    125: "l", 126: "l", 129: "", 167: "DZ", 168: "Os", 169: "UU", 170: "p", 171: "l", 172: "q", 173: "p",
    174: "ODZOO", 175: "UUUUT", 176: "p", 177: "OZ", 178: "U", 179: "l", 180: "Do", 181: "Uo", 182: "p", 183: "D",
    184: "U",
}  # fmt: skip

INTERACTIVE = {107, 108, 109, 110, 111, 112, 203}
# Where the output shows what an implementation may choose: the length of strings, machine infinity, last digits, RND.
STRINGS, RANDOM = {7, 100}, set(range(130, 143))
OWN_CHOICES = STRINGS | RANDOM | {28, 29, 30, 31, 35, 43, 101, 117, 119, 121, 122, 127, 129, 167, 174}


def programs(*kinds):
    return [number for number, kind in KINDS.items() if kind in kinds and number not in INTERACTIVE]


def text(number, suffix="BAS"):
    return (NBS / f"P{number:03}.{suffix}").read_text()


def verdicts(output):
    return re.findall(r"\b(?:PASS|FAIL)\w*", output)


@pytest.mark.parametrize("number", programs("error"))
def test_an_error_program_is_refused_at_its_line(number):
    result = colc.load("basic").translate(text(number))
    first = min(diagnostic.source.line(diagnostic.place) for diagnostic in result.diagnostics)
    assert result.failed
    assert re.match(r" ?(\d*)", text(number).splitlines()[first - 1])[1] == str(FAULTY_LINES[number])


@pytest.mark.parametrize("number", programs("standard", "exception"))
def test_program(execute, number):
    status, output, messages = execute("basic", text(number))

    exceptions = EXCEPTIONS[number] if KINDS[number] == "exception" else ""
    pattern = "".join(rf"p:\d+: {'warning' if e.isupper() else 'error'} .*{WORDS[e]}.*\n" for e in exceptions)
    assert re.fullmatch(pattern, messages)
    assert status == exceptions[-1:].islower()

    if number not in OWN_CHOICES:
        assert output.rstrip("\n") == text(number, "out").rstrip("\n")
        return
    assert f"END PROGRAM {number}" in output
    if number == 100:
        assert re.search(r"^(ABC\d{59}XYZ\n)\1", output, re.MULTILINE)
    elif number in STRINGS | RANDOM | {28}:  # bas55 stops early, has other numbers, or fails.
        assert "TEST PASSED" in output
        assert not re.search(r"^ *\*+ .*TEST FAILED", output, re.MULTILINE)
    else:
        assert verdicts(output) == verdicts(text(number, "out"))


def converse(number, native, reply):
    """Runs a program as at a terminal. `reply` is given all the output so far, at each prompt."""
    command = [sys.executable, "-m", "colc", "run", "basic", NBS / f"P{number:03}.BAS", *["--native"] * native]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as process:
        watch = threading.Timer(120, process.kill)
        watch.start()
        output = ""
        try:
            while chunk := os.read(process.stdout.fileno(), 65536):
                output += chunk.decode()
                if output.endswith("? "):
                    answer = reply(output) + "\n"
                    os.write(process.stdin.fileno(), answer.encode())
                    output += answer
        finally:
            watch.cancel()
    assert process.returncode == 0
    assert f"END PROGRAM {number}" in output
    return output


def as_requested(output):
    """The programs write = for a space and # for a quote."""
    request = output.split("\n")[-2]
    if "type the reply again" in request:
        return ",".join("0" * int(re.findall(r"SHOULD BE +(\d)", output)[-1]))
    if "NOW IMPLICIT" in output:
        return f'"{request[3:]}"'
    if "RE-TRY" in request:
        return "N"
    return "" if "NULL REPLY" in request else request[2:].replace("=", " ").replace("#", '"')


def in_turn(*replies):
    remaining = iter(replies)
    return lambda output: next(remaining)


@pytest.mark.parametrize("number", [107, 109, 110])
def test_input_of_what_is_requested(corpus, native, number):
    output = converse(number, native, as_requested)
    assert "TEST PASSED" in output
    assert not re.search("RE-TRY|warning|TEST FAILED", output.partition("? ")[2])


def test_input_to_arrays(corpus, native):
    replies = [*map(str, range(11)), "500,6,600,2,200", "3.1,6,8,9,11", "3,1,6,8,9,11", "2,3,999"]
    output = converse(108, native, in_turn(*replies))
    assert (output.count("TEST PASSED"), output.count("TEST FAILED"), output.count("warning")) == (4, 0, 1)


def test_underflow_on_input(corpus, native):
    output = converse(111, native, in_turn("1E-99999"))
    assert "underflow" in output
    assert "TEST PASSED" in output


def test_wrong_replies(corpus, native):
    output = converse(112, native, as_requested)
    cases = output.split("STATEMENT FOR THIS INPUT-REPLY")[1:]
    accepted = [case for case in cases if "TEST OK" not in case or "type the reply again" not in case]
    assert len(cases) == 26
    assert [re.search("EXCEPTION: ([A-Z ]*)", case)[1] for case in accepted] == ["STRING OVERFLOW"]


def test_zones_and_margin(corpus, native):
    output = converse(203, native, in_turn("16", "80", "5"))
    # Under each ruler, what the program has laid out by itself is followed by the same through PRINT's own means.
    cases = re.findall(r"^1234567890\d*\n((?:[A-Z ]+\n)+)", output, re.MULTILINE)
    assert len(cases) == 12
    for case in cases:
        lines = [line.rstrip() for line in case.rstrip().split("\n")]
        assert lines[: len(lines) // 2] == lines[len(lines) // 2 :]
