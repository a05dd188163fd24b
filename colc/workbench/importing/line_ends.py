"""Finds where a grammar insists on a carriage return, which no text has once it is read."""

import re

from colc.lowering import patterns
from colc.lowering.automata import START, Automaton, letters_of
from colc.lowering.graphs import reached
from colc.model import syntax as model
from colc.model.syntax import Choice, Expression, Option, Repetition
from colc.runtime.diagnostics import Diagnostic
from colc.workbench.importing.characters import escaped
from colc.workbench.importing.foreign import Foreign, Role, Token


def carriage_returns(foreign: Foreign) -> list[Diagnostic]:
    """Nothing is said of `CR? LF` or `CRLF | LF`, where a line feed will do."""
    named = {token.name: token for token in foreign.tokens if token.role is not Role.SKIP}
    regexes = {token: _regex(token, named) for token in foreign.tokens if token.role is not Role.FRAGMENT}
    needy = [token for token, regex in regexes.items() if _needs_return(regex)]
    feeding = [token for token, regex in regexes.items() if needy and patterns.can_hold(regex, "\n")]
    returns, feeds = ({token.test(False): token for token in tokens} for tokens in (needy, feeding))

    def demanded(expression: Expression) -> list[Token]:
        match expression:
            case Option(body) | Repetition(body, False):
                if len(tests := model.tests_of(body)) == 1 and tests[0] in returns.keys() - feeds.keys():
                    return []
            case Choice(ways):
                if any(feeds.keys() & model.walk(way) and not demanded(way) for way in ways):
                    return []
        inner = [token for part in model.children(expression) for token in demanded(part)]
        return [returns[expression]] if expression in returns else inner

    found = [token for rule in foreign.rules if needy for token in demanded(rule.body)]
    found += [token for token in needy if token.role is Role.SKIP and token in feeding]
    message = r"this never fits, since every line end is read as `\n`; make the `\r` optional"
    return [token.span.warning("D518", message) for token in dict.fromkeys(found)]


def _regex(token: Token, named: dict[str, Token]) -> str:
    """Its patterns, with the names in them written out."""

    def written_out(found: re.Match[str]) -> str:
        return f"(?:{_regex(named[found[1]], named)})" if found[1] in named else found[0]

    if token.text:
        return escaped(token.text)
    forms = (form[1:].rpartition("/")[0] for form in token.forms if form.startswith("/"))
    return "|".join(re.sub(r"\\.|\{(\w+)\}", written_out, form) for form in forms)


def _needs_return(regex: str) -> bool:
    """It errs toward no."""
    if not patterns.can_hold(regex, "\r"):
        return False
    automaton = Automaton(regex, letters := letters_of([regex, r"\r"]))
    others = ~(1 << letters.index("\r"))
    states = reached([START], lambda state: [one for one in automaton.follow[state] if automaton.masks[one] & others])
    return automaton.final.isdisjoint(states)
