"""What the main file defines and nothing uses. An included file may be a library, so it may have more."""

import re
from collections.abc import Iterator

from colc.lowering.graphs import reached
from colc.lowering.paths import sides
from colc.model.description import Description
from colc.model.lexicon import ANY, SKIP, WORDS, Definition, Pattern, Spelling, Spelt, flatten
from colc.model.syntax import Basic, Call, Jump, Mark, Question, Return, Rule, Statement, contents, name_of
from colc.runtime.diagnostics import Diagnostic
from colc.suggestion import suggest


def check_use(description: Description) -> Iterator[Diagnostic]:
    if not _is_printed_table(description):
        found = (*_units(description), *_definitions(description), *_routines(description))
        yield from (one for one in found if one.source is description.sources[0])


def _is_printed_table(description: Description) -> bool:
    """`colc table` prints all that was included as one file, with no rules, and with a dot in each new label."""
    labels = [entry.label for entry in description.syntax if isinstance(entry, Statement)]
    return len(labels) == len(description.syntax) and any("." in (label or "") for label in labels[1:])


def _units(description: Description) -> Iterator[Diagnostic]:
    entries = description.syntax
    names = list(map(name_of, entries))
    numbers = {name: number for number, name in enumerate(names)}
    named: list[list[int]] = []
    for entry in entries:
        own = entry.parameters if isinstance(entry, Rule) else ()
        parts = [part for part in contents(entry) if isinstance(part, Call | Jump)]
        wanted = [part.name if isinstance(part, Call) else part.label for part in parts]
        named.append([numbers[name] for name in wanted if name not in own])

    def successors(number: int) -> list[int]:
        entry = entries[number]
        ends = [actions[-1:] for _, actions in sides(entry)] if isinstance(entry, Statement) else []
        return named[number] + [number + 1] * any(not (end and isinstance(end[0], Return | Jump)) for end in ends)

    start = numbers[description.start]
    live = set(reached([start], successors))
    mentioned = {start, *(other for number, others in enumerate(named) for other in others if other != number)}
    for number, (entry, name) in enumerate(zip(entries, names, strict=True)):
        if number in live:
            if name and number not in mentioned and number not in named[number] and not name.startswith("start."):
                yield entry.span.warning("D221", f"nothing calls or jumps to the label `{name}`")
        elif isinstance(entry, Rule) and number in mentioned:
            yield entry.span.warning("D220", f"the rule `{name}` is used only where `{description.start}` never leads")
        elif isinstance(entry, Rule):
            yield entry.span.warning("D220", f"the rule `{name}` is never used")
        elif number - 1 in live or not number or isinstance(entries[number - 1], Rule):
            what = f"the statement `{name}`" if name else "this statement"
            yield entry.span.warning("D222", f"{what} is never reached")


def _definitions(description: Description) -> Iterator[Diagnostic]:
    entries = flatten(description.lexicon)
    used = {part.name for entry in description.syntax for part in contents(entry) if isinstance(part, Basic)}
    used |= {SKIP, WORDS}
    forms = [form for entry in entries if isinstance(entry, Definition | Spelt) for form in entry.forms]
    forms += [entry.when for entry in entries if isinstance(entry, Spelling) and entry.when]
    used.update(name for form in forms if isinstance(form, Pattern) for name in re.findall(r"\{(\w+)\}", form.regex))
    for entry in entries:
        if not isinstance(entry, Definition) or not entry.forms or entry.name in used:
            continue
        if not entry.is_class:
            hint = suggest(entry.name, (SKIP, WORDS)) or "; the name of a class begins with a capital"
            yield entry.span.warning("D120", f"no pattern uses the fragment `{entry.name}`{hint}")
        elif ANY not in used and entry.name != "I":  # The default I is in force even where it is not used.
            yield entry.span.warning("D120", f"the syntax never uses the class `{entry.name}`")


def _routines(description: Description) -> Iterator[Diagnostic]:
    parts = (part for entry in description.syntax for part in contents(entry))
    used = {part.name for part in parts if isinstance(part, Mark | Question)}
    for routine in description.semantics.routines if description.semantics else ():
        if routine.name not in used:
            used.add(routine.name)
            yield routine.span.warning("D356", f"the syntax never marks the M-routine `{routine.name}`")
