"""The lexicon: how a text falls into symbols."""

from dataclasses import dataclass

from colc.model.span import Node

MAIN = "main"
SKIP = "skip"
WORDS = "words"
ANY = "ANY"
LAYOUT = ("NEWLINE", "INDENT", "DEDENT")


@dataclass(frozen=True)
class Text(Node):
    text: str


@dataclass(frozen=True)
class Pattern(Node):
    """A pattern of Python's `re`, in which `{name}` stands for another definition."""

    regex: str
    flags: str = ""


@dataclass(frozen=True)
class Nested(Node):
    opener: str
    closer: str


Form = Text | Pattern | Nested


@dataclass(frozen=True)
class Move:
    """What a symbol does to the stack of modes: it may leave the present mode, and then it may enter one."""

    leave: bool = False
    enter: str | None = None


@dataclass(frozen=True)
class Definition(Node):
    """A class of symbols (its name begins with a capital), a fragment for other patterns, `skip` or `words`.

    One with no forms, `name = none`, takes away a default or an included definition.
    """

    name: str
    forms: tuple[Form, ...]
    title: str | None = None
    move: Move = Move()
    adds: bool = False

    @property
    def is_class(self) -> bool:
        return self.name[0].isupper()


@dataclass(frozen=True)
class Spelt(Node):
    """A delimiter that the lexicon names, with its other spellings."""

    text: str
    forms: tuple[Form, ...] = ()
    move: Move = Move()


@dataclass(frozen=True)
class Ignore(Node):
    """Letter case or blanks do not count in these classes, or in `words`."""

    what: str
    within: tuple[str, ...]


@dataclass(frozen=True)
class Soft(Node):
    words: tuple[str, ...]


@dataclass(frozen=True)
class Indentation(Node):
    """Line breaks do not count within `brackets`. What follows one of the `openers` on its line opens a level."""

    brackets: tuple[tuple[str, str], ...]
    openers: tuple[str, ...] = ()


@dataclass(frozen=True)
class Mode(Node):
    name: str
    entries: tuple["Entry", ...]


@dataclass(frozen=True)
class Spelling(Node):
    """Entries that lie over the rest of the lexicon for texts that begin with `when`."""

    name: str
    when: Pattern | None
    entries: tuple["Entry", ...]


Entry = Definition | Spelt | Ignore | Soft | Indentation | Mode | Spelling

DEFAULTS = (
    Definition("I", (Pattern("[A-Za-z_][A-Za-z0-9_]*"),), "an identifier"),
    Definition("N", (Pattern(r"[0-9]+(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?"),), "a number"),
    Definition("G", (Pattern(r'"[^"\\\n]*(?:\\.[^"\\\n]*)*"'),), "a string"),
    Definition(SKIP, (Pattern(r"[ \t\n\r\f\v]+"),)),
)


def flatten(entries: tuple[Entry, ...]) -> list[Entry]:
    """The entries, with those of every mode and spelling."""
    found: list[Entry] = []
    for entry in entries:
        found.append(entry)
        if isinstance(entry, Mode | Spelling):
            found += flatten(entry.entries)
    return found


def class_names(entries: tuple[Entry, ...]) -> set[str]:
    """The classes that the syntax may test for."""
    names = {ANY}
    for entry in flatten(DEFAULTS + entries):
        if isinstance(entry, Definition) and entry.is_class:
            names.add(entry.name)
        elif isinstance(entry, Indentation):
            names.update(LAYOUT)
    return names
