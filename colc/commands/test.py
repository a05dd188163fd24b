"""`colc test`"""

from argparse import Namespace
from pathlib import Path

from colc import pipeline
from colc.commands.descriptions import add_description, loaded, read
from colc.commands.flags import add_native, add_timeout
from colc.locate import require_file
from colc.runtime.command.options import Parser
from colc.runtime.command.output import deliver
from colc.runtime.command.reporting import Report
from colc.runtime.diagnostics import Refusal, refuse
from colc.workbench.coverage import Coverage, Reach
from colc.workbench.differences import difference
from colc.workbench.examples import CODE, MESSAGES, OUTPUT, UNITS, Example, Results, find_examples, folder_of
from colc.workbench.examples.subject import Subject


def declare(parser: Parser) -> None:
    add_description(parser)
    parser.add_argument("--update", action="store_true", help="write the results as the expected ones")
    add_native(parser)
    add_timeout(parser)


def run(options: Namespace, report: Report) -> None:
    path = Path(require_file(options.description))
    subject = Subject(loaded(options, report), options.timeout, options.encoding, options.method, options.native)
    if not (examples := find_examples(path)):
        raise refuse(str(folder_of(path)), "D530", "there are no examples; put sources here, and add --update")
    checked = pipeline.check(read(options.description, options.encoding), options.method)
    coverage, reach = Coverage(checked), Reach()
    usual = OUTPUT if subject.build.target else CODE if checked.description.semantics else UNITS
    verdicts = dict.fromkeys(("passed", "updated", "failed"), 0)
    for example in examples:
        try:
            reach |= coverage.measure(subject.read(example))[1]
            verdict = _update(subject, example, usual) if options.update else _judge(subject, example)
        except Refusal as refusal:
            report.add(refusal.diagnostics)
            verdict = "failed"
        verdicts[verdict] += 1
    owed = coverage.owed()
    report.add(coverage.missed(reach))
    summary = [
        "examples: " + ", ".join(f"{count} {verdict}" for verdict, count in verdicts.items() if count),
        f"alternatives: {len(owed.probes & reach.probes)} of {len(owed.probes)} reached",
        f"M-routines: {len(owed.routines & reach.routines)} of {len(owed.routines)} reached",
    ]
    deliver((line + "\n" for line in summary), None)


def _changes(expected: Results, found: Results) -> list[str]:
    """With no .err file, no message is expected."""
    return [suffix for suffix, text in found.items() if ({MESSAGES: ""} | expected).get(suffix) != text]


def _judge(subject: Subject, example: Example) -> str:
    if not (expected := example.expected()):
        raise refuse(str(example.path), "D532", "no result is expected of this source; --update writes one")
    found = subject.results(example, expected)
    if not (changes := _changes(expected, found)):
        return "passed"
    for suffix in changes:
        deliver([difference(expected.get(suffix, ""), found[suffix], str(example.beside(suffix)), "found")], None)
    names = " and ".join(example.beside(suffix).name for suffix in changes)
    raise refuse(str(example.path), "D533", f"the result is not as in {names}; if it is right, add --update")


def _update(subject: Subject, example: Example, usual: str) -> str:
    expected = example.expected()
    found = subject.results(example, expected or [usual])
    if not expected and usual != UNITS and found[MESSAGES] and not found[usual]:
        # A source that is refused needs no other file. A fault at run time shows only if there is an .out.
        found = messages if (messages := subject.results(example, ())) == {MESSAGES: found[MESSAGES]} else found
    changes = _changes(expected, found)
    for suffix in changes:
        needless = suffix == MESSAGES and not found[suffix] and len(found) > 1
        example.update(suffix, None if needless else found[suffix])
        deliver([f"{'removed' if needless else 'wrote'} {example.beside(suffix)}\n"], None)
    return "updated" if changes else "passed"
