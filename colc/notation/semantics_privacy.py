"""A declared name that begins with `_` belongs to its file alone.

Where another file has the same word, the declaration is given another name, so that later stages know one set of names.
"""

import re
from dataclasses import replace

from colc.model import semantics as s
from colc.model.scope import Scope
from colc.notation.semantics_rewriting import free_names, renamed
from colc.runtime.diagnostics import Diagnostic

_PRIVATE = re.compile(r"\b_\w+")


def with_private_names_apart(parts: list[s.Semantics]) -> list[s.Semantics]:
    """Each part is that of one file."""
    words = [{word for each in part.definitions for word in _PRIVATE.findall(each.span.text)} for part in parts]
    taken = set[str]().union(*words)
    apart = []
    for part, own in zip(parts, words, strict=True):
        spellings, remarks = {}, list(part.remarks)
        for name in sorted(own.intersection(part.declarations)):
            others = [other for other, its in zip(parts, words, strict=True) if other is not part and name in its]
            if intrusions := [found for other in others for found in _intrusions(other, part.declarations[name])]:
                remarks += intrusions
            elif others:
                spellings[name] = name
                while spellings[name] in taken:
                    spellings[name] += "_"
                taken.add(spellings[name])
                own.remove(name)
        definitions = tuple(renamed(each, Scope(part), spellings) for each in part.definitions)
        apart.append(replace(part, definitions=definitions, remarks=tuple(remarks)))
    return apart


def _intrusions(part: s.Semantics, private: s.Declaration) -> list[Diagnostic]:
    if private.name in part.declarations:
        return []
    message = f"`{private.name}` begins with `_`, so only its own file can use it"
    uses = (free_names(each, Scope(part)).get(private.name) for each in part.definitions)
    return [use.span.error("D304", message, private.span.note("it is declared here")) for use in uses if use]
