"""`colc generate`"""

import os
from argparse import ArgumentTypeError, Namespace
from itertools import islice

from colc.commands.descriptions import add_description, checked
from colc.commands.flags import add_seed
from colc.runtime.command.job import require_spelling
from colc.runtime.command.options import Parser
from colc.runtime.command.output import deliver, make_folder
from colc.runtime.command.reporting import Report
from colc.runtime.diagnostics import refuse
from colc.workbench.coverage import Coverage
from colc.workbench.generation import Generator


def declare(parser: Parser) -> None:
    add_description(parser)
    add_seed(parser)
    parser.add_argument("--count", type=_count, metavar="N", help="this many, in place of enough for every alternative")
    parser.add_argument("--spelling", metavar="NAME", help="the spelling of the sentences (default: plain)")
    parser.add_output("write a file for each sentence into this folder", "DIR")


def _count(text: str) -> int:
    if not (text.isdecimal() and 0 < int(text) <= 10**9):
        raise ArgumentTypeError(f"{text!r} is no count")
    return int(text)


def run(options: Namespace, report: Report) -> None:
    whole = checked(options, report)
    require_spelling(options.description, whole.grammar.lexicon, options.spelling)
    generator = Generator(Coverage(whole), options.seed, options.spelling)
    sentences = list(islice(generator.covering(), options.count))
    if len(sentences) != options.count:
        report.add(generator.missed())
        sentences += islice(generator.further(), max((options.count or 0) - len(sentences), 0))
    if not sentences:
        raise refuse(options.description, "D541", "no text was found that the analyzer accepts")
    if options.output in (None, "-"):
        lines = [sentence.removesuffix("\n") + "\n" for sentence in sentences]
        between = "\f\n" if any(line.count("\n") > 1 for line in lines) else ""
        deliver([between.join(lines)], None)
        return
    make_folder(options.output)
    width = max(3, len(str(len(sentences))))
    for number, sentence in enumerate(sentences, 1):
        deliver([sentence], os.path.join(options.output, f"sentence-{number:0{width}}.txt"))
