"""From the lexicon as it was written to what the scanner runs: for each spelling and mode, its texts and forms."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from colc.lowering import patterns
from colc.lowering.plain import plain_order
from colc.lowering.unclosed import runaway_automaton
from colc.model import lexicon as model
from colc.model.lexicon import MAIN, WORDS, Definition, Entry
from colc.model.span import Node
from colc.runtime import indentation, scanner
from colc.runtime.diagnostics import Refusal
from colc.runtime.symbols import Lexicon, kind_of
from colc.suggestion import suggest

PATTERN_LIMIT = 100_000
_WORD = re.compile(r"[^\W\d][\w ]*")
_FIXED_TITLES = {
    scanner.END: "the end of the text",
    model.ANY: "any symbol",
    indentation.NEWLINE: "the end of the line",
    indentation.INDENT: "an indented line",
    indentation.DEDENT: "the end of the indented lines",
}


def lower_lexicon(entries: tuple[Entry, ...], delimiters: Iterable[str], used: set[str]) -> Lexicon:
    """`delimiters` and `used` are the delimiters and classes that the syntax tests for."""
    everything = model.flatten(entries)
    soft_words = [word for entry in everything if isinstance(entry, model.Soft) for word in entry.words]
    written = list(dict.fromkeys([*delimiters, *soft_words]))
    classes = model.class_names(entries)
    base = [entry for entry in entries if not isinstance(entry, model.Spelling)]
    spellings = {
        spelling.name: _Spelling(_overlay(base, spelling.entries), written, classes, used).lower(spelling.when)
        for spelling in (*entries, model.Spelling("plain", None, ()))
        if isinstance(spelling, model.Spelling)
    }
    titles = {name: _FIXED_TITLES.get(name, name) for name in (scanner.END, *sorted(classes))}
    for entry in (*model.DEFAULTS, *everything):
        if isinstance(entry, Definition) and entry.is_class and entry.title:
            titles[entry.name] = entry.title
    soft: dict[str, tuple[str, ...]] = {}
    for word in dict.fromkeys(soft_words):
        forms = (form for mode in spellings["plain"].modes.values() for form in mode.forms)
        likes = [form.kind for form in forms if form.kind in classes and form.end(word, 0) == len(word)] or ["I"]
        spelt = (entry for entry in everything if isinstance(entry, model.Spelt) and model.Text(word) in entry.forms)
        for kind in dict.fromkeys([*likes, *(kind_of(entry.text, classes) for entry in spelt)]):
            soft[kind] = (*soft.get(kind, ()), kind_of(word, classes))
    for spelling in spellings.values():  # A soft word is edited as the item that it may be.
        spelling.caseless |= {kind for name in spelling.caseless for kind in soft.get(name, ())}
        spelling.blankless |= {kind for name in spelling.blankless for kind in soft.get(name, ())}
    return Lexicon(spellings, titles, soft)


def _overlay(base: Iterable[Entry], over: Iterable[Entry]) -> list[Entry]:
    """The entries of `base`, changed and added to by those of `over`."""
    entries = list(base)
    for entry in over:
        old = next((other for other in entries if _key(other) and _key(other) == _key(entry)), None)
        if isinstance(entry, model.Mode) and isinstance(old, model.Mode):
            entries[entries.index(old)] = replace(old, entries=tuple(_overlay(old.entries, entry.entries)))
        elif isinstance(entry, Definition) and old and not entry.adds:
            at = entries.index(old)
            entries = [other for other in entries if _key(other) != _key(entry)]
            entries.insert(at, entry)
        else:
            entries.append(entry)
    return entries


def _key(entry: Entry) -> tuple[type, str] | None:
    return (type(entry), entry.name) if isinstance(entry, Definition | model.Mode) else None


@dataclass
class _Spelling:
    entries: list[Entry]
    delimiters: list[str]
    classes: set[str]
    used: set[str]
    expanded: dict[model.Form, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.everything = model.flatten(tuple(self.entries))
        replacing = [entry for entry in self.everything if isinstance(entry, Definition) and not entry.adds]
        own = {entry.name for entry in replacing if entry.is_class or any(entry is other for other in self.entries)}
        self.soft = {word for entry in self.everything if isinstance(entry, model.Soft) for word in entry.words}
        self.defaults = [default for default in model.DEFAULTS if default.name not in own]
        self.definitions = [entry for entry in (*self.everything, *self.defaults) if isinstance(entry, Definition)]
        self.caseless, self.blankless = self.ignored("case"), self.ignored("blanks")
        self.modes: dict[str, list[Entry]] = {
            MAIN: [entry for entry in self.entries if not isinstance(entry, model.Mode)]
        }
        for entry in self.entries:
            if isinstance(entry, model.Mode):
                self.modes.setdefault(entry.name, []).extend(entry.entries)
        self.spelt = [entry for entry in self.everything if isinstance(entry, model.Spelt)]

    def ignored(self, what: str) -> list[str]:
        entries = [entry for entry in self.everything if isinstance(entry, model.Ignore) and entry.what == what]
        for entry in entries:
            for name in set(entry.within) - self.classes - {WORDS}:
                raise _fault(entry, "D103", f"there is no class `{name}`{suggest(name, [*self.classes, WORDS])}")
        return sorted({name for entry in entries for name in entry.within})

    def lower(self, when: model.Pattern | None) -> scanner.Spelling:
        for definition in self.definitions:
            if definition.name == model.ANY:
                raise _fault(definition, "D104", "ANY is any symbol, and cannot be defined")
            for form in definition.forms:
                self.regex(form, (definition.name,))
        modes = {name: self.mode(name, entries) for name, entries in self.modes.items()}
        layouts = [entry for entry in self.everything if isinstance(entry, model.Indentation)]
        if len(modes) == 1 and not layouts and not self.blankless:
            modes[MAIN].plain = plain_order(modes[MAIN], WORDS in self.caseless)
        return scanner.Spelling(
            self.regex(when) if when else None,
            modes,
            tuple("" if name == WORDS else name for name in self.caseless),
            tuple("" if name == WORDS else name for name in self.blankless),
            {self.kind(a): self.kind(b) for entry in layouts for a, b in entry.brackets} if layouts else None,
            {self.kind(text): self.writings(text)[0] for text in self.delimiters if self.writings(text)[0] != text},
            tuple(self.kind(text) for entry in layouts for text in entry.openers),
        )

    def kind(self, delimiter: str) -> str:
        return kind_of(delimiter, self.classes)

    def mode(self, name: str, entries: list[Entry]) -> scanner.Mode:
        spelt = [entry for entry in entries if isinstance(entry, model.Spelt)]
        definitions = [e for e in entries if isinstance(e, Definition) and (e.is_class or e.name == model.SKIP)]
        if name == MAIN:
            listed = {entry.text for entry in self.spelt}
            spelt += [model.Spelt(text) for text in self.delimiters if text not in listed]
            # An identifier of the description's own, such as /\w+/, must not take the default numbers.
            at = next((n for n, one in enumerate(definitions) if one.name == "I"), len(definitions))
            definitions[at:at] = [default for default in self.defaults if self.in_force(default, definitions)]
        texts: dict[str, str] = {}
        forms: list[scanner.Form] = []
        moves = {self.kind(e.text): move for e in spelt if (move := self.move(e.move, e))}
        for entry in spelt:
            texts |= {self.key(text): self.kind(entry.text) for text in self.writings(entry.text)}
        for entry in spelt:
            kind = self.kind(entry.text)
            for form in entry.forms:
                if isinstance(form, model.Text):
                    own = self.kind(form.text) if form.text in self.soft else kind
                    texts |= {self.key(text): own for text in self.writings(form.text)}
                else:
                    forms.append(self.form(kind, form, moves.get(kind)))
        # Words with blanks between them end where a word does, which no longer identifier can see to.
        for phrase in [text for text in texts if " " in text.strip() and _WORD.fullmatch(text)]:
            regex = "[ \t]+".join(map(re.escape, phrase.split())) + r"\b"
            kind = texts.pop(phrase)
            forms.append(self.form(kind, model.Pattern(regex, "i" * (WORDS in self.caseless)), moves.get(kind)))
        for definition in sorted(definitions, key=lambda definition: not definition.is_class):
            kind = definition.name if definition.is_class else scanner.SKIP
            move = self.move(definition.move, definition)
            like_texts = all((kind in names) == (WORDS in names) for names in (self.caseless, self.blankless))
            for form in definition.forms:
                if isinstance(form, model.Text) and definition.is_class and like_texts and not move:
                    texts.setdefault(self.key(form.text), kind)
                else:
                    forms.append(self.form(kind, form, move, may_be_empty=name != MAIN))
        return scanner.Mode(texts, tuple(forms), moves)

    def in_force(self, default: Definition, definitions: list[Definition]) -> bool:
        if default.name == model.SKIP or default.name in self.used:
            return True
        firsts = [patterns.first(self.regex(form)) for d in definitions if d.is_class for form in d.forms]
        return default.name == "I" and not any(re.match(first, letter) for first in firsts for letter in _LETTERS)

    def move(self, move: model.Move, entry: Node) -> "scanner.Move | None":
        if move.enter and move.enter not in self.modes:
            raise _fault(entry, "D103", f"there is no mode `{move.enter}`{suggest(move.enter, self.modes)}")
        return None if move == model.Move() else (move.leave, move.enter)

    def key(self, text: str) -> str:
        if WORDS in self.blankless:
            text = re.sub("[ \t]", "", text) or text
        return text.lower() if WORDS in self.caseless else text

    def writings(self, text: str) -> list[str]:
        """The ways in which a delimiter is written."""
        frames = [form for entry in self.definitions if entry.name == WORDS for form in entry.forms]
        if not frames or not _WORD.fullmatch(text):
            return [text]
        writings = []
        for frame in frames:
            if not isinstance(frame, model.Text) or ("{word}" in frame.text) == ("{letter}" in frame.text):
                raise _fault(frame, "D104", "a form of `words` is a text that holds {word} or {letter}")
            letters = (c if c == " " else frame.text.replace("{letter}", c) for c in text)
            writings.append(frame.text.replace("{word}", text) if "{word}" in frame.text else "".join(letters))
        return writings

    def form(
        self, kind: str, form: model.Form, move: "scanner.Move | None", may_be_empty: bool = False
    ) -> scanner.Form:
        if isinstance(form, model.Nested):
            return scanner.Form(kind, re.escape(form.opener), re.escape(form.opener[0]), form.opener, form.closer, move)
        regex = self.regex(form)
        if kind in self.caseless:
            regex = f"(?i:{regex})"
        if patterns.can_be_empty(regex) and not (may_be_empty and kind == scanner.SKIP and move == (True, None)):
            raise _fault(form, "D105", "this pattern fits the empty text; a symbol has at least one character")
        first, opener = patterns.first(regex), patterns.opener(regex)
        if kind in self.blankless and not patterns.can_hold(regex, " "):
            regex = patterns.with_blanks(regex, scanner.BLANKS)
        return scanner.Form(kind, regex, first, opener, move=move, runaway=runaway_automaton(regex))

    def regex(self, form: model.Form, within: tuple[str, ...] = ()) -> str:
        """The form as a pattern that can stand inside another, with each {name} written out."""
        if not isinstance(form, model.Pattern):
            return re.escape(form.text if isinstance(form, model.Text) else form.opener)
        if form not in self.expanded:
            flags, regex = form.flags, form.regex
            if inline := re.match(r"\(\?([aims]+)\)", regex):
                flags, regex = flags + inline[1], regex[inline.end() :]
            pieces = patterns.PIECE.findall(patterns.without_captures(regex))
            regex = "".join(
                self.named(p[1:-1], form, within) if re.fullmatch(r"\{[^\W\d]\w*\}", p) else p for p in pieces
            )
            if len(regex) > PATTERN_LIMIT:
                raise _fault(form, "D102", f"written out, this pattern has more than {PATTERN_LIMIT:,} characters")
            try:
                patterns.parse(regex)
                self.expanded[form] = f"(?{flags}:{regex})" if flags else regex
                patterns.parse(f"(?:{self.expanded[form]})")
            except re.error as error:
                raise _fault(form, "D102", f"this pattern is faulty: {error.msg}") from None
        return self.expanded[form]

    def named(self, name: str, form: model.Pattern, within: tuple[str, ...]) -> str:
        if name == WORDS:
            texts = [*self.delimiters, *(entry.text for entry in self.spelt)]
            texts += [other.text for entry in self.spelt for other in entry.forms if isinstance(other, model.Text)]
            words = {writing for text in texts if _WORD.fullmatch(text) for writing in self.writings(text)}
            listed = "|".join(map(re.escape, sorted(words, key=lambda word: (-len(word), word)))) or "(?!)"
            return f"(?{'i' * (WORDS in self.caseless)}:{listed})"
        forms = [inner for entry in self.definitions if entry.name == name for inner in entry.forms]
        if not forms:
            names = [entry.name for entry in self.definitions]
            raise _fault(form, "D103", f"there is no fragment or class `{name}`{suggest(name, names)}")
        if name in within or any(isinstance(inner, model.Nested) for inner in forms):
            raise _fault(form, "D102", f"`{name}` holds itself, which a pattern cannot")
        return f"(?:{'|'.join(self.regex(inner, (*within, name)) for inner in forms)})"


_LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"


def _fault(node: Node, code: str, message: str) -> Refusal:
    return Refusal(node.span.error(code, message))
