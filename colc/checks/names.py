"""Every name in the syntax is defined, and every run of Syntax Statements ends. Lowering relies on both."""

from collections import ChainMap
from collections.abc import Iterator
from itertools import zip_longest

from colc.lowering.paths import sides
from colc.model.description import Description
from colc.model.lexicon import LAYOUT, Definition, class_names, flatten
from colc.model.syntax import Basic, Call, Jump, Return, Rule, Statement, contents
from colc.runtime.diagnostics import Diagnostic
from colc.suggestion import suggest

_HINTS = {
    "EOF": "; the first rule must take the whole text in any case, and elsewhere `!ANY` tests for its end",
    **dict.fromkeys(LAYOUT, "; the entry `indentation` in the lexicon makes this class"),
    "_": "; `_` stands only among the parts of an operator",
    **dict.fromkeys(("TR", "FR"), "; a Syntax Statement that follows a rule needs a label"),
}


def check_names(description: Description) -> Iterator[Diagnostic]:
    rules = {entry.name: entry for entry in description.syntax if isinstance(entry, Rule)}
    labels = {entry.label for entry in description.syntax if isinstance(entry, Statement) and entry.label}
    classes = class_names(description.lexicon)
    arities = dict.fromkeys(labels, 0) | {name: len(rule.parameters) for name, rule in rules.items()}
    if arities[description.start]:
        yield rules[description.start].span.error("D208", "the rule that analysis starts at can have no parameters")
    for one in flatten(description.lexicon):
        if isinstance(one, Definition) and one.is_class and one.name in rules:
            note = one.span.note("the class is defined here")
            yield rules[one.name].span.error("D009", f"`{one.name}` is both a rule and a class", note)
    for entry, following in zip_longest(description.syntax, description.syntax[1:]):
        known = ChainMap(dict.fromkeys(entry.parameters if isinstance(entry, Rule) else (), 0), arities)
        for part in contents(entry):
            match part:
                case Call(name) if name not in known:
                    hint = _HINTS.get(name) or suggest(name, [*known, *classes] if isinstance(entry, Rule) else known)
                    if any(isinstance(one, Definition) and one.name == name for one in flatten(description.lexicon)):
                        hint = f"; in the lexicon it is a fragment, and as `{name.upper()}` it would be a class"
                    yield part.span.error("D207", f"there is no rule, label or class `{name}`{hint}")
                case Call(name, arguments) if len(arguments) != known[name]:
                    wanted = f"{known[name] or 'no'} argument{'s' * (known[name] != 1)}"
                    yield part.span.error("D208", f"`{name}` takes {wanted} in < >, but has {len(arguments) or 'none'}")
                case Basic(name) if name not in classes:
                    hint = f"; a unit is called as ({name})" if name in known else suggest(name, classes)
                    yield part.span.error("D207", f"there is no class `{name}`{hint}")
                case Jump(label) if label not in labels:
                    yield part.span.error("D207", f"there is no label `{label}`{suggest(label, labels)}")
        is_last = not isinstance(following, Statement) or following.span.source is not entry.span.source
        if isinstance(entry, Statement) and is_last and _goes_on(entry):
            message = "no statement follows this one, so both its sides must end in TR, FR or a jump"
            yield entry.span.error("D209", message)


def _goes_on(statement: Statement) -> bool:
    return not all(actions and isinstance(actions[-1], Return | Jump) for _, actions in sides(statement))
