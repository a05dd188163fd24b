"""The words that may be typed at a place in a description."""

import re

from colc.locate import bundled_languages
from colc.methods.catalogue import METHODS
from colc.model import lexicon, syntax
from colc.model import semantics as s
from colc.model.scope import ENTRY_FIELDS, FUNCTIONS, VALUES
from colc.model.span import Node
from colc.notation.semantics_merging import REPLACED
from colc.notation.syntax import FIXITIES
from colc.workbench.highlighting import notation
from colc.workbench.project import entry_at
from colc.workbench.server.index import Index

# A word, with its definition or else with the sort of word that it is.
Offers = dict[str, Node | str]
KEYWORD, BUILT_IN, VARIABLE, FIELD, CLASS, FILE = "keyword", "built in", "variable", "field", "class", "file"

_VALUES = {"TARGET": ("tac", "col"), "METHOD": METHODS, "PREFER": ("first",), "SCAN": ("fixed", "state", "free")}
_BORDER = re.compile(rf"^[ \t]*({'|'.join(notation.PARTS)})([ \t]+END)?[ \t]*(?:--.*)?\n", re.MULTILINE)


def complete(index: Index, path: str, place: int) -> Offers:
    text = index.project.text(path)
    line = re.sub(r"\w*$", "", text[text.rfind("\n", 0, place) + 1 : place])
    if "--" in re.sub(notation.QUOTED, "", line):
        return {}
    borders = _BORDER.findall(text, 0, place)
    if borders:
        part = "" if borders[-1][1] else borders[-1][0]
    else:  # The line SYNTAX may be left out.
        part = "SYNTAX" if _BORDER.findall(text + "\n")[:1] == [("SYNTAX", " END")] else ""
    heading = line.strip()
    if heading in _VALUES:
        return dict.fromkeys(_VALUES[heading], KEYWORD)
    if re.fullmatch("INCLUDE *[\"']", heading):
        return dict.fromkeys([*index.project.beside(path), *(f"{name}.col" for name in bundled_languages())], FILE)
    if part == "SEMANTICS":
        return _in_semantics(index, index.scope(path).semantics, line, text[slice(*entry_at(text, place))])
    if part == "SYNTAX" or heading == "START":
        return _in_syntax(index, index.scope(path).semantics, line)
    if part == "LEXICON":
        wanted = lexicon.Mode if line.rstrip().endswith("enter") else lexicon.Definition
        names: Offers = {each.name: each for each in _lexicon(index) if isinstance(each, wanted)}
        return names if wanted is lexicon.Mode else dict.fromkeys(notation.LEXICON_WORDS, KEYWORD) | names
    return dict.fromkeys((*notation.HEADINGS, *notation.PARTS), KEYWORD)


def _lexicon(index: Index) -> list[lexicon.Definition | lexicon.Mode]:
    entries = lexicon.flatten(tuple(each for path in index.paths for each in index.project.file(path)[0].lexicon))
    return [each for each in entries if isinstance(each, lexicon.Definition | lexicon.Mode)]


def _in_syntax(index: Index, semantics: s.Semantics, line: str) -> Offers:
    bare = re.sub(notation.QUOTED, "", line).rstrip()
    among_actions = "?" in bare and not re.search(r"=|^\s*\|", bare)
    if bare.endswith("[") or (among_actions and bare.endswith("(")):
        return {routine.name: routine for routine in semantics.routines}
    offers: Offers = dict.fromkeys(notation.ACTIONS if among_actions else ("operators", *FIXITIES), KEYWORD)
    for path in reversed(index.paths):
        file = index.project.file(path)[0]
        offers |= dict.fromkeys(lexicon.class_names(file.lexicon) - offers.keys(), CLASS)
        offers |= {each.name if isinstance(each, syntax.Rule) else each.label or "": each for each in file.syntax}
    offers.pop("", None)
    return offers | {
        each.name: each for each in _lexicon(index) if isinstance(each, lexicon.Definition) and each.is_class
    }


def _in_semantics(index: Index, semantics: s.Semantics, line: str, entry: str) -> Offers:
    declared = semantics.declarations
    if owner := re.search(r"(\w*)\.$", line):
        match declared.get(owner[1]):
            case s.Enumeration(_, members):
                return {member.name: FIELD for member in members}
            case s.Stack():
                return dict.fromkeys(("push", "pop", "top", "depth"), FIELD)
            case s.Table():
                return dict.fromkeys(("get", "keys", "values", "items", "block", "depth"), FIELD)
        fields = (
            field.name for each in declared.values() if isinstance(each, s.Record | s.Table) for field in each.fields
        )
        return dict.fromkeys((*fields, *ENTRY_FIELDS), FIELD)
    offers: Offers = {}
    if not line.strip():  # An M-routine may be about to be defined.
        units = (unit for path in index.paths for unit in index.project.file(path)[0].syntax)
        marks = {part.name for unit in units for part in syntax.contents(unit) if isinstance(part, syntax.Mark)}
        missing = marks - {routine.name for routine in semantics.routines}
        offers |= {name: "marked, but not defined" for name in missing if name and name.isidentifier()}
    # The entry is seldom whole at this moment, so its locals are taken to be the words in it.
    words = re.findall(r"(?<![\w.])[^\W\d]\w*", re.sub(rf"{notation.QUOTED}|--.*", "", entry))
    offers |= dict.fromkeys(words[1:], VARIABLE)
    offers |= dict.fromkeys((*notation.DECLARING, *notation.RESERVED, *notation.SOFT), KEYWORD)
    offers |= dict.fromkeys(sorted({*FUNCTIONS, *VALUES, REPLACED}), BUILT_IN)
    return offers | declared
