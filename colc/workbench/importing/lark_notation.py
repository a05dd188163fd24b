"""Reads Lark's notation, with what it imports, into definitions under the names that Lark gives them."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

import lark
from lark.load_grammar import eval_escaping

from colc.model.span import Span
from colc.runtime.diagnostics import Refusal
from colc.runtime.source import Source
from colc.suggestion import suggest
from colc.workbench.importing import written
from colc.workbench.importing.cursor import Cursor
from colc.workbench.importing.written import Branch, Definition, Literal, Name, Part, Regex, Repeat

LIBRARY = Path(lark.__file__).with_name("grammars")
_GAP = r"[ \t]+|\\ *\n|((?://|#).*)|\n(?=(?:\s|//.*+|#.*+)*+\|)"
_NAME = r"_?(?:[a-z][_a-z0-9]*|[A-Z][_A-Z0-9]*)"
_RULE = r"_?[a-z][_a-z0-9]*"
_STRING = r'"((?:\\.|[^"\\\n])*)"(i?)'
_REGEX = r"/((?:\\[\s\S]|[^/\\])+)/([imslux]*)"


def is_terminal(name: str) -> bool:
    return name.rpartition("__")[2].isupper() or name.isupper()


@dataclass
class Module:
    """A terminal's body means the terminals of its own file, as they stood there: `scopes` has them."""

    definitions: dict[str, Definition] = field(default_factory=dict)
    scopes: dict[Definition, dict[str, Definition]] = field(default_factory=dict)
    common: dict[Definition, str] = field(default_factory=dict)  # those of common.lark, with their names there
    ignored: list[Definition] = field(default_factory=list)
    preamble: list[str] = field(default_factory=list)


def read_lark(source: Source, load: Callable[[Path], Source]) -> Module:
    module = _Reader(source, load, lambda name: name, ()).read()
    for definition in [*module.definitions.values(), *module.ignored]:
        _check_names(definition, module.scopes[definition] if is_terminal(definition.name) else module.definitions)
    return module


def _check_names(definition: Definition, known: dict[str, Definition]) -> None:
    for name in written.names_in(definition.body):
        if name.text in definition.parameters:
            if name.arguments:
                raise Refusal(name.span.error("D504", "a parameter cannot stand for a template; write the rule out"))
        elif name.text not in known:
            raise Refusal(name.span.error("D503", f"`{name.text}` is not defined{suggest(name.text, known)}"))
        elif is_terminal(definition.name) and not is_terminal(name.text):
            raise Refusal(name.span.error("D503", f"`{name.text}` is a rule, which a terminal cannot hold"))
        elif len(name.arguments) != (count := len(known[name.text].parameters)):
            raise Refusal(name.span.error("D503", f"`{name.text}` has {count} parameters"))


class _Reader(Cursor):
    def __init__(
        self, source: Source, load: Callable[[Path], Source], rename: Callable[[str], str], open_files: tuple[Path, ...]
    ) -> None:
        super().__init__(source, _GAP, f'(?!{_STRING})"')
        self.load, self.rename, self.open_files = load, rename, (*open_files, Path(source.name).resolve())
        self.module = Module()
        self.imports: dict[str, tuple[Span, dict[str, str]]] = {}

    def read(self) -> Module:
        statements: list[tuple[str, Definition]] = []
        while self.place < len(self.text):
            if not self.take("\n"):
                statements += self.statement()
                self.need(r"\n|\Z", "the end of the line")
        self.module.preamble = self.share_comments([definition for _, definition in statements])
        for path, (span, aliases) in self.imports.items():
            self.bring(path, span, aliases)
        for directive, definition in statements:
            self.enter(directive, definition)
        return self.module

    def statement(self) -> list[tuple[str, Definition]]:
        start = self.place
        directive = found[1] if (found := self.take(r"%(ignore|import|declare|override|extend)")) else ""
        if directive == "import":
            self.import_(start)
            return []
        if directive == "declare":
            names = iter(lambda: self.take(_NAME), None)
            return [("", Definition(self.rename(name[0]), self.since(name.start()))) for name in names]
        definition = Definition("IGNORED", self.since(start))
        if directive != "ignore":
            head = self.need(rf"([?!]*)({_NAME})", "a rule or a terminal")
            definition.name, definition.modifiers = self.rename(head[2]), set(head[1])
            if self.take(r"\{"):
                definition.parameters = tuple(map(self.rename, self.names(_RULE, r"\}", "`}`")))
            if self.take(r"\."):
                definition.priority = int(self.need(r"[+-]?\d{1,9}", "a priority")[0])
            self.need(":", "`:`")
        while not definition.branches or self.take(r"\|"):
            place, body = self.place, self.row()
            label = self.rename(self.need(_RULE, "a name in small letters")[0]) if self.take("->") else None
            definition.branches.append(Branch(body, self.since(place), label))
        definition.span = self.since(start)
        return [(directive, definition)]

    def names(self, pattern: str, closer: str, title: str) -> list[str]:
        names = [self.need(pattern, "a name")[0]]
        while self.take(","):
            names.append(self.need(pattern, "a name")[0])
        self.need(closer, f"`,` or {title}")
        return names

    def import_(self, start: int) -> None:
        path = self.need(rf"\.?{_NAME}(?:\.{_NAME})*", "what to import")[0]
        if self.take(r"\("):
            aliases = {name: name for name in self.names(_NAME, r"\)", "`)`")}
        else:
            path, _, name = path.rpartition(".")
            aliases = {name: self.need(_NAME, "a name")[0] if self.take("->") else name}
        if not path:
            raise self.fault("this imports nothing; name a rule or a terminal of the grammar", start)
        self.imports.setdefault(path, (self.since(start), {}))[1].update(aliases)

    def row(self) -> Part:
        parts: list[Part] = []
        while part := self.atom():
            start = self.place
            if suffix := self.take(r"[+*?]"):
                part = Repeat(part, *written.SUFFIXES[suffix[0]])
            elif self.take("~"):
                least = most = int(self.need(r"\d{1,9}", "a count")[0])
                if self.take(r"\.\.") and (most := int(self.need(r"\d{1,9}", "a count")[0])) < least:
                    raise self.fault("the second count is less than the first", start)
                part = Repeat(part, least, most, span=self.since(start))
            parts.append(part)
        return written.row(parts)

    def atom(self) -> Part | None:
        start = self.place
        if opener := self.take(r"[(\[]"):
            with self.nested():
                parts = [self.row()]
                while self.take(r"\|"):
                    parts.append(self.row())
            closer = {"(": ")", "[": "]"}[opener[0]]
            self.need(f"\\{closer}", f"`{closer}`")
            return written.either(parts) if closer == ")" else Repeat(written.either(parts), 0, 1)
        if found := self.take(_STRING):
            if self.take(r"\.\."):
                return Regex(f"[{found[1]}-{self.need(_STRING, 'a string')[1]}]", span=self.since(start))
            return Literal(self.unescape(found[1], start).replace("\\\\", "\\"), found[2], span=self.since(start))
        if found := self.take(_REGEX):
            return Regex(self.unescape(found[1], start), "".join(sorted(set(found[2]))), span=self.since(start))
        if found := self.take(_NAME):
            arguments: list[Part] = []
            if self.take(r"\{"):
                with self.nested():
                    while not arguments or self.take(","):
                        if (argument := self.atom()) is None:
                            raise self.fault("expected an argument")
                        arguments.append(argument)
                self.need(r"\}", "`,` or `}`")
            return Name(self.rename(found[0]), tuple(arguments), span=self.since(start))
        return None

    def unescape(self, text: str, start: int) -> str:
        if not text:
            raise self.fault("a string cannot be empty", start)
        try:
            with warnings.catch_warnings(action="ignore"):
                return str(eval_escaping(text))  # type: ignore[no-untyped-call]
        except (lark.GrammarError, ValueError):
            raise self.fault("this holds a faulty escape", start) from None

    def bring(self, path: str, span: Span, aliases: dict[str, str]) -> None:
        words = path.lstrip(".").split(".")
        folders = [Path(self.source.name).parent, LIBRARY][:: 1 if path.startswith(".") else -1]
        files = (folder.joinpath(*words).with_suffix(".lark") for folder in folders)
        if (file := next((file for file in files if file.is_file()), None)) is None:
            raise Refusal(span.error("D502", f"there is no {'/'.join(words)}.lark beside this file, nor in Lark"))
        if file.resolve() in self.open_files:
            raise Refusal(span.error("D502", f"{file.name} imports itself, directly or not"))

        def rename(name: str) -> str:
            hidden = "_" * name.startswith("_")
            return self.rename(aliases.get(name) or f"{hidden}{'__'.join(words)}__{name.removeprefix('_')}")

        other = _Reader(self.load(file), self.load, rename, self.open_files).read()
        for name in aliases:
            if rename(name) not in other.definitions:
                raise Refusal(span.error("D503", f"{file.name} does not define `{name}`"))
        self.module.scopes |= other.scopes
        self.module.common |= other.common
        waiting = [rename(name) for name in aliases]
        for name in waiting:
            if (definition := other.definitions.get(name)) and not is_terminal(name):
                waiting += {used.text for used in written.names_in(definition.body)}.difference(waiting)
        for name, definition in other.definitions.items():
            if file.parent == LIBRARY:
                if file.stem == "common":
                    self.module.common[definition] = definition.span.text.partition(":")[0].strip()
                definition.span, definition.above = span, []
            if name in waiting and self.module.definitions.setdefault(name, definition) is not definition:
                raise Refusal(span.error("D503", f"`{name}` is defined twice"))

    def enter(self, directive: str, definition: Definition) -> None:
        known, name = self.module.definitions, definition.name
        self.module.scopes[definition] = known
        if directive == "ignore":
            self.module.ignored.append(definition)
        elif bool(directive) != (name in known):
            state = f"is not there to {directive}" if directive else "is defined twice"
            raise Refusal(definition.span.error("D503", f"`{name}` {state}"))
        elif directive == "extend":
            old = known[name]
            if is_terminal(name):  # The new part means the terminals of this file.
                if old in self.module.common:
                    self.module.common.clear()
                self.module.scopes[old][f"{name}__MORE_{len(old.branches)}"] = definition
                body = Name(f"{name}__MORE_{len(old.branches)}")
                definition.name, branches = body.text, [Branch(body, definition.span)]
            else:
                branches = [replace(branch) for branch in definition.branches]
                old.above += definition.above
            old.branches[:0] = branches
        else:
            known[name] = definition
