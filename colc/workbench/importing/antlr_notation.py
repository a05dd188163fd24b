"""Reads ANTLR 4's notation, with the lexer and the grammars that a file names."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from colc.model.span import Span
from colc.runtime.diagnostics import Diagnostic, Refusal
from colc.runtime.source import Source
from colc.suggestion import suggest
from colc.workbench.importing import characters, written
from colc.workbench.importing.cursor import Cursor
from colc.workbench.importing.properties import PROPERTY, having
from colc.workbench.importing.written import Branch, Characters, Definition, Except, Literal, Name, Part, Repeat

EOF = "EOF"
CASELESS = "caseless"
_GAP = r"\s+|(//.*|/\*[\s\S]*?\*/)"
_NAME = r"[^\W\d]\w*"
_STRING = r"'((?:\\.|[^'\\\n])*)'"
_CHARACTER = re.compile(PROPERTY + r"|\\u\{[0-9a-fA-F]{1,6}\}|\\u[0-9a-fA-F]{4}|\\.|.")
_CODE = re.compile(r"""\\.|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|//[^\n}]*|/\*[\s\S]*?\*/|[][{}]""")
_ESCAPES = {"n": "\n", "r": "\r", "t": "\t", "b": "\b", "f": "\f"}
_COMMANDS = ("skip", "more", "popMode", "pushMode", "mode", "type", "channel")
_OF_ANTLR_3 = r"\^|!|->|=>|scope\b|tree(?=\s+grammar)|=(?=\s*')"
_LANGUAGE_OPTIONS = ("superClass", "contextSuperClass", "TokenLabelType")


def is_token(name: str) -> bool:
    return name[0].isupper()


@dataclass
class Module:
    name: str = ""
    kind: str = ""
    definitions: dict[str, Definition] = field(default_factory=dict)
    preamble: list[str] = field(default_factory=list)
    warnings: list[Diagnostic] = field(default_factory=list)


def read_antlr(source: Source, load: Callable[[Path], Source]) -> Module:
    module = _Reader(source, load, ()).read()
    if module.kind == "lexer":
        naming = re.compile(rf"tokenVocab\s*=\s*'?{re.escape(module.name)}\b".encode())
        beside = sorted(file for file in Path(source.name).parent.glob("*.g4") if file.is_file())
        parsers = [file for file in beside if naming.search(file.read_bytes())]
        if len(parsers) != 1:
            raise Refusal(Span(source, 0, 0).error("D502", "this is a lexer; import the parser grammar that uses it"))
        module = _Reader(load(parsers[0]), load, ()).read()
    known = module.definitions
    for definition in list(known.values()):
        for name in written.names_in(definition.body):
            if name.text == EOF:
                continue
            if name.text not in known and is_token(name.text) and not is_token(definition.name):
                known[name.text] = Definition(name.text, name.span)
            elif name.text not in known:
                raise Refusal(name.span.error("D503", f"`{name.text}` is not defined{suggest(name.text, known)}"))
            elif is_token(definition.name) and not is_token(name.text):
                raise Refusal(name.span.error("D503", f"`{name.text}` is a parser rule, which a token cannot hold"))
    return module


class _Reader(Cursor):
    def __init__(self, source: Source, load: Callable[[Path], Source], open_files: tuple[Path, ...]) -> None:
        super().__init__(source, _GAP, f"(?!{_STRING})'")
        self.load, self.open_files = load, (*open_files, Path(source.name).resolve())
        self.module = Module()
        self.labels: list[Span] = []
        self.in_token = False

    def need(self, pattern: str, title: str) -> re.Match[str]:
        if not self.sees(pattern) and (old := self.sees(_OF_ANTLR_3)) and not (self.in_token and old[0] == "->"):
            raise self.fault(f"`{old[0]}` here is of ANTLR 3, and only ANTLR 4 is read; expected {title}")
        return super().need(pattern, title)

    def read(self, caseless: bool = False) -> Module:
        module = self.module
        module.kind = kind[0] if (kind := self.take(r"(?:lexer|parser)\b")) else ""
        self.need(r"grammar\b", "`grammar`")
        module.name = self.need(_NAME, "a name")[0]
        heading = self.need(";", "`;`").end()
        imports: list[tuple[str, Span]] = []
        lexers: list[tuple[str, Span]] = []
        declared: list[Definition] = []
        definitions: list[Definition] = []
        mode = None
        while self.place < len(self.text):
            start = self.place
            if self.sees(r"options\s*\{"):
                options = self.options()
                caseless = options.get("caseInsensitive", "true" * caseless) == "true"
                lexers += [(options["tokenVocab"], self.since(start))] if "tokenVocab" in options else []
            elif found := self.take(r"(tokens|channels)\s*\{"):
                while name := self.take(_NAME):
                    declared += [Definition(name[0], self.since(name.start()))] * (found[1] == "tokens")
                    self.take(",")
                self.need(r"\}", "a name or `}`")
            elif self.take(r"import\b"):
                self.imported(start, imports)
            elif self.take(r"mode\b"):
                mode = self.need(_NAME, "a name")[0]
                self.need(";", "`;`")
            elif not self.named_action():
                definitions.append(self.definition(mode, caseless))
        module.preamble = self.share_comments(definitions, heading)
        for definition in definitions:
            if module.definitions.setdefault(definition.name, definition) is not definition:
                raise Refusal(definition.span.error("D503", f"`{definition.name}` is defined twice"))
        for other, span in imports:
            self.bring(other, span, caseless)
        for other, span in lexers:
            self.bring(other, span, False)
        for definition in declared:
            module.definitions.setdefault(definition.name, definition)
        if self.labels:
            lines = ", ".join(map(str, dict.fromkeys(self.source.line(label.start) for label in self.labels)))
            message = f"the labels of elements are left out, as a tree's children go by position (lines: {lines})"
            module.warnings.append(self.labels[0].warning("D512", message))
        return module

    def imported(self, start: int, imports: list[tuple[str, Span]]) -> None:
        while True:
            name = self.need(_NAME, "a name")[0]
            imports.append((self.need(_NAME, "a name")[0] if self.take("=") else name, self.since(start)))
            if self.need("[,;]", "`,` or `;`")[0] == ";":
                return

    def bring(self, name: str, span: Span, caseless: bool) -> None:
        file = Path(self.source.name).parent / f"{name}.g4"
        if not file.is_file():
            raise Refusal(span.error("D502", f"there is no {file.name} beside this file"))
        if file.resolve() in self.open_files:
            raise Refusal(span.error("D502", f"{file.name} imports itself, directly or not"))
        other = _Reader(self.load(file), self.load, self.open_files).read(caseless)
        known = self.module.definitions
        known |= {name: one for name, one in other.definitions.items() if name not in known or not known[name].branches}
        self.module.warnings += other.warnings
        if other.preamble != self.module.preamble and other.preamble:
            self.module.preamble += ["", *other.preamble]

    def options(self) -> dict[str, str]:
        options: dict[str, str] = {}
        if self.take(r"options\s*\{"):
            while name := self.take(_NAME):
                self.need("=", "`=`")
                options[name[0]] = self.need(rf"[\w.]+|{_STRING}", "a value")[0].strip("'")
                if name[0] in _LANGUAGE_OPTIONS:
                    self.leave_out(name.start(), "the class", "; what it does to the parse is not done here")
                self.need(";", "`;`")
            self.need(r"\}", "an option or `}`")
        return options

    def leave_out(self, start: int, what: str, effect: str = "", code: str = "D510") -> None:
        text = " ".join(self.since(start).text.split())
        shown = text if len(text) <= 50 else f"{text[:46]} ..."
        self.module.warnings.append(self.since(start).warning(code, f"{what} `{shown}` is left out{effect}"))

    def code(self, brackets: str) -> None:
        """Passes over a piece of the target language."""
        if not self.sees(re.escape(brackets[0])):
            self.need(re.escape(brackets[0]), f"`{brackets[0]}`")
        depth = 0
        for found in _CODE.finditer(self.text, self.place):
            depth += (found[0] == brackets[0]) - (found[0] == brackets[1])
            if not depth:
                return self.move(found.end())
        raise self.fault(f"this `{brackets[0]}` is never closed")

    def named_action(self) -> bool:
        if found := self.take(r"@\s*\w+(?:\s*::\s*\w+)?"):
            self.code("{}")
            self.leave_out(found.start(), "the action")
        return bool(found)

    def definition(self, mode: str | None, caseless: bool) -> Definition:
        start = self.place
        modifiers = {found[0] for found in iter(lambda: self.take(r"(?:fragment|public|private|protected)\b"), None)}
        definition = Definition(self.need(_NAME, "a rule")[0], self.since(start), modifiers=modifiers)
        self.in_token = is_token(definition.name)
        while not self.take(":"):
            place = self.place
            if self.sees(r"options\s*\{"):
                caseless = self.options().get("caseInsensitive", "true" * caseless) == "true"
            elif self.take(r"throws\b[\w\s,.]*?(?=[:@]|locals\b|options\b)"):
                self.leave_out(place, "the declaration")
            elif self.take(r"(?:returns|locals)\b") or self.sees(r"\["):
                self.code("[]")
                self.leave_out(place, "the declaration")
            elif not self.named_action():
                self.need(":", "`:`")
        definition.mode = None if mode == "DEFAULT_MODE" else mode
        definition.modifiers |= {CASELESS} if caseless else set()
        while not definition.branches or self.take(r"\|"):
            definition.branches.append(self.branch())
        self.need(";", "`|` or `;`")
        definition.span = self.since(start)
        while found := self.take(r"catch\b|finally\b"):
            for brackets in ("[]", "{}")[found[0] == "finally" :]:
                self.code(brackets)
            self.leave_out(found.start(), "the handler")
        return definition

    def branch(self) -> Branch:
        start = self.place
        right = bool(re.search(r"assoc\s*=\s*right", self.settings()))
        parts: list[Part] = []
        while (part := self.element()) is not None:
            parts += [part] * (part != written.Row())
        commands: list[tuple[str, str]] = []
        while self.in_token and self.take("," if commands else "->"):
            command, argument = self.need(_NAME, "a command"), ""
            if self.take(r"\("):
                argument = self.need(r"\w+", "a name")[0]
                self.need(r"\)", "`)`")
            if command[0] not in _COMMANDS:
                raise self.fault(f"there is no command `{command[0]}`{suggest(command[0], _COMMANDS)}", command.start())
            if bool(argument) != (command[0] in _COMMANDS[3:]):
                raise self.fault(f"`{command[0]}` takes {'no' if argument else 'one'} argument", command.start())
            commands.append((command[0], argument))
        label = self.need(_NAME, "a label")[0] if self.take("#") else None
        return Branch(written.row(parts), self.since(start), label, right, tuple(commands))

    def settings(self) -> str:
        return found[0] if (found := self.take(rf"<(?:{_STRING}|[^>'])*>")) else ""

    def element(self) -> Part | None:
        start = self.place
        if self.sees(r"\{"):
            self.code("{}")
            if self.take(r"\?"):
                self.leave_out(start, "the predicate", ", and so always holds", "D511")
            else:
                self.leave_out(start, "the action")
            self.settings()
            return written.Row()
        if self.take(rf"{_NAME}\s*\+?="):
            self.labels.append(self.since(start))
        part = self.atom()
        if part and (suffix := self.take(r"[?*+]")):
            return Repeat(part, *written.SUFFIXES[suffix[0]], lazy=bool(self.take(r"\?")), span=self.since(start))
        return part

    def atom(self) -> Part | None:
        start = self.place
        part: Part | None = None
        if self.take(r"\("):
            self.options()
            while self.named_action():
                pass
            self.take(":")
            with self.nested():
                parts = [self.branch().body]
                while self.take(r"\|"):
                    parts.append(self.branch().body)
            self.need(r"\)", "`|` or `)`")
            return written.either(parts)
        if self.take("~"):
            with self.nested():
                if (inner := self.atom()) is None:
                    raise self.fault("expected what `~` excludes")
            return Except(inner.parts if isinstance(inner, written.Either) else (inner,), span=self.since(start))
        if self.take(r"\."):
            part = Except(span=self.since(start))
        elif found := self.take(_STRING):
            part = self.literal(found)
        elif self.in_token and (found := self.take(r"\[((?:\\.|[^]\\])*)\]")):
            return Characters(self.ranges(found), span=self.since(start))
        elif found := self.take(_NAME):
            part = Name(found[0], span=self.since(start))
            if not self.in_token and self.sees(r"\["):
                self.code("[]")
                self.leave_out(start, "the list of arguments in")
        self.settings()
        return part

    def literal(self, found: re.Match[str]) -> Part:
        if not (text := self.unescape(found[1], found.start())):
            raise self.fault("a string cannot be empty", found.start())
        if not self.take(r"\.\."):
            return Literal(text, span=self.since(found.start()))
        last = self.unescape(self.need(_STRING, "a string")[1], found.start())
        if len(text) != 1 or len(last) != 1 or last < text or not self.in_token:
            raise self.fault("a range goes from one character up to another, in a token", found.start())
        return Characters(((ord(text), ord(last)),), span=self.since(found.start()))

    def unescape(self, text: str, start: int) -> str:
        def meaning(escape: str) -> str:
            if len(escape) <= 2:
                return _ESCAPES.get(escape[1:], escape[-1])
            if escape[1] != "u" or (code := int(escape[2:].strip("{}"), 16)) > characters.LAST:
                raise self.fault(f"`{escape}` is no character", start)
            return chr(code)

        halves = "".join(map(meaning, _CHARACTER.findall(text)))
        return halves.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "surrogatepass")

    def ranges(self, found: re.Match[str]) -> written.Ranges:
        waiting = _CHARACTER.findall(found[1])[::-1]
        ranges: list[tuple[int, int]] = []
        while waiting:
            if re.match(PROPERTY, piece := waiting.pop()):
                ranges += having(piece, self.since(found.start()), self.module.warnings)
                continue
            first = last = self.unescape(piece, found.start())
            if len(waiting) > 1 and waiting[-1] == "-":
                last = self.unescape(waiting[-2], found.start())
                del waiting[-2:]
            if last < first:
                raise self.fault("a range in this set goes downward", found.start())
            ranges.append((ord(first), ord(last)))
        return characters.union(ranges)
