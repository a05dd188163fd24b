"""The flags that several commands share, and a generated compiler does not have."""

from argparse import ArgumentTypeError

from colc.runtime.command.options import Parser


def add_native(parser: Parser) -> None:
    parser.add_argument("--native", action="store_true", help="run three-address code as machine code")


def add_seed(parser: Parser) -> None:
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="the same seed gives the same sentences")


def add_timeout(parser: Parser) -> None:
    parser.add_argument(
        "--timeout", type=_seconds, default=60.0, metavar="SECONDS", help="how long a program may run (default: 60)"
    )


def _seconds(text: str) -> float:
    try:
        if float(text) > 0:
            return float(text)
    except ValueError:
        pass
    raise ArgumentTypeError(f"{text!r} is no positive number")
