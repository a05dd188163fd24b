"""Reads a description with all that it includes, and merges the files into one model."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

from colc.locate import find_description
from colc.model.description import Description, File, Heading
from colc.model.lexicon import Definition, Entry, Mode, Spelling, class_names
from colc.model.span import Node, Span
from colc.model.syntax import (
    Basic,
    Call,
    Expression,
    Operators,
    Rule,
    Statement,
    alternatives_of,
    choice,
    name_of,
    rebuild,
)
from colc.notation.file import parse_file
from colc.notation.operator_tables import with_operators
from colc.runtime.diagnostics import Diagnostic, Refusal
from colc.runtime.source import Source

INCLUDE_LIMIT = 200


def read_description(main: Source, load: Callable[[Path], Source]) -> Description:
    """`load` reads an included file, which is looked for beside the path that its includer's name gives."""
    files = _Files(load)
    files.read(main)
    order = list(files.files)
    faults: list[Diagnostic] = []
    lexicon = files.merge_lexicon([entry for source in order for entry in files.files[source].lexicon], faults)
    syntax = files.merge_syntax(main, faults)
    if faults:
        raise Refusal(*faults)
    parts = [semantics for source in order if (semantics := files.files[source].semantics)]
    semantics = None
    if parts:
        from colc.notation.semantics_merging import merge_semantics

        semantics = merge_semantics(parts, files.includes)

    start = files.start(main)
    if start is None:
        raise Refusal(
            Span(main, 0, 0).error("D008", "a description needs a SYNTAX with a rule or a statement to start at")
        )
    units = {name_of(entry) for entry in syntax}
    if start.value not in units:
        raise Refusal(start.span.error("D008", f"there is no rule or label `{start.value}` to start at"))
    classes = class_names(lexicon) - units
    named = files.heading(main, "COMPILER", inherit=False)
    return Description(
        name=named.value if named else re.sub(r"[^A-Za-z0-9_]|^(?=[0-9])", "_", Path(main.name).stem),
        start=start.value,
        lexicon=lexicon,
        syntax=tuple(_with_classes(entry, classes) for entry in syntax),
        semantics=semantics,
        target=files.heading(main, "TARGET"),
        method=files.heading(main, "METHOD"),
        prefer=files.heading(main, "PREFER"),
        scan=files.heading(main, "SCAN"),
        sources=(main, *order[:-1]),
    )


@dataclass
class _Files:
    load: Callable[[Path], Source]
    files: dict[Source, File] = field(default_factory=dict)  # each after those that it includes
    direct: dict[Source, list[Source]] = field(default_factory=dict)
    below: dict[Source, set[Source]] = field(default_factory=dict)
    paths: dict[Path, Source] = field(default_factory=dict)

    def read(self, source: Source) -> None:
        self.paths[Path(source.name).resolve()] = source
        file = parse_file(source)
        self.direct[source] = [self.include(heading) for heading in file.headings if heading.word == "INCLUDE"]
        self.below[source] = set(self.direct[source]).union(*(self.below[inner] for inner in self.direct[source]))
        if file.syntax and isinstance(first := file.syntax[0], Statement) and not first.label:
            file = replace(file, syntax=(replace(first, label=f"start.{len(self.files)}"), *file.syntax[1:]))
        self.files[source] = file

    def include(self, heading: Heading) -> Source:
        path = find_description(heading.value, Path(heading.span.source.name).parent)
        if path is None:
            raise Refusal(heading.span.error("D006", f"there is no file {heading.value} beside this one or in colc"))
        if (source := self.paths.get(path.resolve())) is None:
            if len(self.paths) >= INCLUDE_LIMIT:
                raise Refusal(heading.span.error("D007", f"a description may have {INCLUDE_LIMIT} files at most"))
            self.read(source := self.load(path))
        elif source not in self.files:
            raise Refusal(
                heading.span.error("D007", f"{heading.value} includes this file, so cannot be included by it")
            )
        return source

    def includes(self, outer: Source, inner: Source) -> bool:
        return inner in self.below[outer]

    def heading(self, source: Source, word: str, inherit: bool = True) -> Heading | None:
        sources = [source, *(other for other in self.files if inherit and self.includes(source, other))]
        sources[1:] = sources[:0:-1]
        return next((h for other in sources for h in self.files[other].headings if h.word == word), None)

    def start(self, source: Source) -> Heading | None:
        if heading := self.heading(source, "START", inherit=False):
            return heading
        included = {name_of(entry) for inner in self.below[source] for entry in self.files[inner].syntax}
        for first in self.files[source].syntax[:1]:
            if name_of(first) not in included and not (isinstance(first, Rule) and (first.adds or first.parameters)):
                return Heading("START", name_of(first), span=first.span)
        return next(filter(None, map(self.start, self.direct[source])), None)

    def may_replace(self, name: str, new: Node, old: Node, faults: list[Diagnostic]) -> bool:
        if not (allowed := self.includes(new.span.source, old.span.source)):
            faults.append(
                new.span.error("D009", f"`{name}` is defined twice", old.span.note("it is also defined here"))
            )
        return allowed

    def merge_lexicon(self, entries: list[Entry], faults: list[Diagnostic]) -> tuple[Entry, ...]:
        """One definition, mode and spelling for each name. `adds` remains where there is nothing here to add to."""
        merged: dict[object, Entry] = {}
        for entry in entries:
            key = (type(entry), entry.name) if isinstance(entry, Definition | Mode | Spelling) else len(merged)
            old = merged.get(key)
            if isinstance(entry, Mode | Spelling) and isinstance(old, Mode | Spelling):
                entry = replace(old, entries=old.entries + entry.entries)
            elif isinstance(entry, Definition) and isinstance(old, Definition):
                if not entry.adds:
                    self.may_replace(entry.name, entry, old, faults)
                elif entry.move == old.move:
                    entry = replace(old, forms=entry.forms + old.forms, title=entry.title or old.title)
                else:
                    key = len(merged)
            merged[key] = entry
        return tuple(
            replace(entry, entries=self.merge_lexicon(list(entry.entries), faults))
            if isinstance(entry, Mode | Spelling)
            else entry
            for entry in merged.values()
        )

    def merge_syntax(self, main: Source, faults: list[Diagnostic]) -> list[Rule | Statement]:
        """The main file's entries, then those of the others. A changed rule stays where it was first defined."""
        merged: dict[object, Rule | Statement] = {}
        homes: dict[object, Source] = {}
        entries = [entry for file in self.files.values() for entry in file.syntax]
        for entry in entries:
            if isinstance(entry, Rule) and entry.adds:
                continue
            key = name_of(entry) or len(merged)
            if (
                (old := merged.get(key))
                and self.may_replace(name_of(entry), entry, old, faults)
                and not (isinstance(old, Rule) and isinstance(entry, Rule))
            ):
                faults.append(entry.span.error("D009", f"`{key}` is a label, and only a rule can replace a rule"))
            merged[key] = entry
            homes.setdefault(key, entry.span.source)
        for entry in entries:
            if isinstance(entry, Rule) and entry.adds:
                self.add(entry, merged, faults)
        return [merged[key] for key in sorted(merged, key=lambda key: homes[key] is not main)]

    def add(self, entry: Rule, merged: dict[object, Rule | Statement], faults: list[Diagnostic]) -> None:
        old = merged.get(entry.name)
        if not isinstance(old, Rule) or old.parameters != entry.parameters:
            faults.append(entry.span.error("D010", f"there is no rule `{entry.name}` like this one to add to"))
        elif not self.includes(old.span.source, entry.span.source) or not any(
            isinstance(other, Rule) and other.name == entry.name and not other.adds
            for inner in self.below[old.span.source]
            for other in self.files[inner].syntax
        ):  # Otherwise a later file has replaced the rule, additions and all.
            if not isinstance(entry.body, Operators):
                merged[entry.name] = replace(old, body=choice(entry.body, old.body))
            elif any(isinstance(one, Operators) for one in alternatives_of(old.body)):
                merged[entry.name] = replace(old, body=with_operators(old.body, entry.body, faults))
            else:
                faults.append(entry.span.error("D010", f"`{entry.name}` has no operator table to add to"))


def _with_classes(entry: Rule | Statement, classes: set[str]) -> Rule | Statement:
    """In a rule a class is written like a call. Which it is, is known only when every file has been read."""
    if isinstance(entry, Statement):
        return entry
    names = classes - set(entry.parameters)

    def resolve(expression: Expression) -> Expression:
        if isinstance(expression, Call) and expression.name in names and not expression.arguments:
            return Basic(expression.name, span=expression.span)
        return rebuild(expression, resolve)

    return replace(entry, body=resolve(entry.body))
