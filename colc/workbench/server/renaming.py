"""Changes a name in every file, unless that would change what a description means."""

import re

from colc.model import lexicon
from colc.model import semantics as s
from colc.workbench.server.index import Index, linked, references
from colc.workbench.server.names import FIELD, MODE, UNIT, Key, Occurrence, lexical

_FIXED = {
    *(lexical(each.name) for each in lexicon.DEFAULTS),
    *map(lexical, (lexicon.WORDS, lexicon.ANY, *lexicon.LAYOUT)),
    (MODE, lexicon.MAIN, None),
}


class Unfit(Exception):
    """A name cannot be changed, for the reason given."""


def check_renaming(index: Index, key: Key) -> None:
    """Raises Unfit unless the name is the writer's to change."""
    definitions = index.definitions(key)
    if key[0] == FIELD:
        raise Unfit("Values have no types, so the uses of a field or a member cannot be told from others of its name.")
    if not definitions or key in _FIXED or any(isinstance(each.defines, s.Import) for each in definitions):
        raise Unfit(f"`{key[1]}` is not defined by this description.")
    for each in index.find(key):
        if index.project.is_foreign(path := each.span.source.name):
            raise Unfit(f"`{key[1]}` stands in {path}, which comes with colc.")


def rename(index: Index, key: Key, name: str) -> list[Occurrence]:
    """The places to change. The change is tried first: every name must then mean what it meant."""
    check_renaming(index, key)
    if not re.fullmatch(r"[^\W\d]\w*(?:\.\w+)*" if key[0] == UNIT else r"[^\W\d]\w*", name):
        raise Unfit(f"`{name}` is no name.")
    in_lexicon = any(isinstance(each.defines, lexicon.Definition) for each in index.definitions(key))
    if in_lexicon and name[0].isupper() != key[1][0].isupper():
        raise Unfit("The name of a class begins with a capital, and that of a fragment does not.")
    if (key[0], name, None) in _FIXED:
        raise Unfit(f"`{name}` has a meaning already.")
    project, places = index.project, references(index, key)
    texts: dict[str, str] = {}
    for each in reversed(places):
        text = texts.setdefault(path := each.span.source.name, project.text(path))
        texts[path] = text[: each.span.start] + name + text[each.span.end :]
    changed = project.changed(texts)
    for before, _ in linked(index, key):
        if broken := [path for path in before.paths if not project.file(path)[1]]:
            raise Unfit(f"{broken[0]} has a fault of syntax, which may hide a use of the name.")
        after = Index(changed, before.paths[0])
        if not all(changed.file(path)[1] for path in texts) or _shape(before) != _shape(after):
            raise Unfit(f"`{name}` has a meaning already{', or would be private' * name.startswith('_')}.")
    return places


def _shape(index: Index) -> list[int]:
    """Which occurrences go together, whatever they are called."""
    numbers: dict[Key, int] = {}
    return [numbers.setdefault(each.key, len(numbers)) for path in index.paths for each in index.of(path)]
