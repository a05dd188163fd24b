"""The methods by name."""

from collections.abc import Callable

from colc.lowering.grammar import Grammar
from colc.methods.bottom_up import construct_bottom_up
from colc.methods.bounded import construct_bounded
from colc.methods.construction import Construction
from colc.methods.general import construct_general
from colc.methods.lr import construct_lr
from colc.methods.matrix import construct_matrix
from colc.methods.plain import Plain, flatten
from colc.methods.precedence import construct_extended, construct_operator, construct_precedence
from colc.methods.productions import construct_productions
from colc.methods.top_down import construct_top_down
from colc.model.description import Description
from colc.runtime.diagnostics import Refusal, refuse
from colc.suggestion import suggest

DESCENT = "descent"
_CLASSIC: dict[str, Callable[[Plain], Construction]] = {
    "top-down": construct_top_down,
    "bottom-up": construct_bottom_up,
    "operator": construct_operator,
    "precedence": construct_precedence,
    "extended": construct_extended,
    "matrix": construct_matrix,
    "productions": construct_productions,
    "bounded": construct_bounded,
}
_DAILY: dict[str, Callable[[Plain], Construction]] = {"lr": construct_lr, "general": construct_general}
METHODS = (DESCENT, *_CLASSIC, *_DAILY)


def choose(description: Description, method: str | None) -> str:
    """The method that was asked for, or else the description's own."""
    own, choices = description.method, f"choose from {', '.join(METHODS)}"
    if method is not None and method not in METHODS:
        raise refuse(description.sources[0].name, "C001", f"there is no method {method!r}; {choices}")
    if own and own.value not in METHODS:
        hint = suggest(own.value, METHODS) or f"; {choices}"
        raise Refusal(own.span.error("D400", f"there is no method `{own.value}`{hint}"))
    return method or (own.value if own else DESCENT)


def construct(method: str, description: Description, grammar: Grammar) -> Construction:
    """Refuses a grammar that is outside the method's class."""
    return (_CLASSIC | _DAILY)[method](flatten(description, grammar, method, classic=method in _CLASSIC))
