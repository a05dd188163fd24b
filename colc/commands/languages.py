"""`colc languages`"""

from argparse import Namespace

from colc.locate import bundled_languages
from colc.runtime.command.options import Parser
from colc.runtime.command.reporting import Report
from colc.runtime.reading import read_source


def declare(parser: Parser) -> None:
    """It has no arguments of its own."""


def run(options: Namespace, report: Report) -> None:
    languages = bundled_languages()
    width = max(map(len, languages), default=0)
    for name, path in languages.items():
        print(f"{name:<{width}}  {_summary(read_source(path)[0].text)}".rstrip())


def _summary(description: str) -> str:
    """The first sentence of the comment with which a description opens."""
    words: list[str] = []
    for line in description.splitlines():
        if not line.startswith("-- "):
            break
        words += line.split()[1:]
    return " ".join(words).partition(". ")[0].removesuffix(".")
