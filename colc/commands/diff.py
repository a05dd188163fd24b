"""`colc diff`"""

from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from colc.commands.descriptions import PURPOSE, as_file, read
from colc.commands.flags import add_seed, add_timeout
from colc.loading import load_build
from colc.lowering.grammar import lower_grammar
from colc.runtime.command.options import Parser
from colc.runtime.command.output import deliver
from colc.runtime.command.rendering import visible
from colc.runtime.command.reporting import FAULT, Report
from colc.runtime.diagnostics import Refusal
from colc.runtime.source import Source
from colc.workbench.comparison import ONLY_NEW, ONLY_OLD, OTHERWISE, Version, tell_apart
from colc.workbench.differences import difference
from colc.workbench.examples import CODE, MESSAGES, OUTPUT, RESULTS, UNITS, Example, Results, find_examples
from colc.workbench.examples.subject import Subject


def declare(parser: Parser) -> None:
    parser.add_path("old", "OLD", PURPOSE)
    parser.add_path("new", "NEW", "another version of it")
    parser.add_common()
    add_seed(parser)
    add_timeout(parser)


def run(options: Namespace, report: Report) -> int:
    with as_file(options.old) as old, as_file(options.new) as new:
        return _compare((old, new), (options.old, options.new), options, report)


def _compare(paths: tuple[str, str], names: tuple[str, str], options: Namespace, report: Report) -> int:
    subjects = [Subject(load_build(path, None, options.encoding), options.timeout, options.encoding) for path in paths]
    report.add(warning for subject in subjects for warning in subject.build.warnings)
    # An example that both versions have alike is taken once.
    examples = {(one.path.name, subjects[1].read(one).text): one for path in paths for one in find_examples(Path(path))}
    changed = 0
    for example in examples.values():
        differences = "".join(_differences(example, subjects, names))
        deliver([differences], None)
        changed += bool(differences)
    old, new = (
        Version(lower_grammar(read(path, options.encoding)), subject.build.compiler)
        for path, subject in zip(paths, subjects, strict=True)
    )
    found = tell_apart(old, new, (text for _, text in examples), options.seed)
    lines = list(_sentences(found, old, new, names)) or ["no text was found that the two analyze differently"]
    deliver((visible(line) + "\n" for line in [*lines, f"examples: {changed} of {len(examples)} differ"]), None)
    return FAULT if changed or found else 0


def _differences(example: Example, subjects: list[Subject], names: tuple[str, str]) -> Iterator[str]:
    """M-structures are shown where the example expects some, or where nothing else differs."""

    def ran(subject: Subject) -> Results:
        try:
            return subject.results(example, [OUTPUT]) if subject.build.target else {}
        except Refusal as refusal:
            return {OUTPUT: "".join(f"{one.message}\n" for one in refusal.diagnostics)}

    old, new = (subject.results(example, [UNITS, CODE]) for subject in subjects)
    targets = {subject.build.target for subject in subjects}
    # That a refused source has no code and no output is no news.
    if bool(old[CODE]) != bool(new[CODE]) and old[MESSAGES] != new[MESSAGES]:
        old, new = ({MESSAGES: one[MESSAGES]} for one in (old, new))
    # The same code on the same target does the same.
    elif example.beside(OUTPUT).is_file() and (old[CODE] != new[CODE] or len(targets) > 1):
        old, new = old | ran(subjects[0]), new | ran(subjects[1])
    suffixes = [suffix for suffix in RESULTS if old.get(suffix, "") != new.get(suffix, "")]
    for suffix in suffixes:
        if suffix != UNITS or suffixes == [UNITS] or example.beside(UNITS).is_file():
            titles = (f"{example.beside(suffix)} by {name}" for name in names)
            yield difference(old.get(suffix, ""), new.get(suffix, ""), *titles)


def _sentences(found: dict[str, str], old: Version, new: Version, names: tuple[str, str]) -> Iterator[str]:
    for way, refuser, (accepting, refusing) in ((ONLY_OLD, new, names), (ONLY_NEW, old, names[::-1])):
        if way in found:
            yield f"{accepting} accepts, and {refusing} refuses:"
            yield from _shown(found[way])
            fault = refuser.compiler.analyze(Source(found[way])).diagnostics[0]
            yield f"  {fault.line}:{fault.column}: {fault.message}"
    if OTHERWISE in found:
        yield "both accept, with different M-structures:"
        yield from _shown(found[OTHERWISE])
        for name, version in zip(names, (old, new), strict=True):
            yield f"  {name}: {' / '.join(version.units(found[OTHERWISE]) or ['none'])}"


def _shown(text: str) -> list[str]:
    return [f"    {line}" for line in text.removesuffix("\n").split("\n")] if text else ["    (the empty text)"]
