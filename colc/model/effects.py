"""The effect of a routine on a table or stack: by how much it changes the depth, if that is the same on every path.

Paths that end in a fault or in `fail` do not count. Where paths differ, or a loop changes the depth, the effect is
unknown and is left out, and the translator then leaves that depth as the fault left it. A procedure is first taken to
have no effect, and its callers are worked out again whenever that changes, which settles for balanced recursion.
"""

from collections import Counter

from colc.model import actions as a
from colc.model.scope import Scope, scope_of
from colc.model.semantics import Body, Procedure, Semantics, Stack, Table
from colc.model.span import Node

# None as a change is unknown. None as an Effect is a point that no path reaches.
Effect = dict[str, int | None]
_STEPS = {"open": 1, "close": -1, "push": 1, "append": 1, "insert": 1, "pop": -1, "remove": -1}
_ROUNDS = 8


class Effects:
    def __init__(self, semantics: Semantics) -> None:
        self._semantics = semantics
        self._procedures: dict[str, Effect] = {}
        self._callers: dict[str, dict[str, None]] = {}
        self._steps: dict[int, list[tuple[str, int | None] | str]] = {}
        self._scopes: dict[int, Scope] = {}
        self._needed = any(isinstance(each, Stack | Table) for each in semantics.definitions)
        waiting = dict.fromkeys(semantics.procedures) if self._needed else {}
        rounds: Counter[str] = Counter()
        while waiting:
            name, _ = waiting.popitem()
            effect = _join([self._whole(clause, clause.body) for clause in semantics.procedures[name]]) or {}
            rounds[name] += 1
            if rounds[name] > _ROUNDS:
                effect = _join([effect, self._procedures.get(name, {})]) or {}
            if effect != self._procedures.get(name, {}):
                self._procedures[name] = effect
                waiting |= self._callers.get(name, {})

    def of(self, body: Body, block: a.Block) -> dict[str, int]:
        """The known effects of a block of that body."""
        effect = self._whole(body, block) if self._needed else None
        return {name: change for name, change in sorted((effect or {}).items()) if change is not None}

    def _whole(self, body: Body, block: a.Block) -> Effect | None:
        exits: list[Effect | None] = []
        return _join([self._block(body, block, {}, exits), *exits])

    def _block(self, body: Body, block: a.Block, effect: Effect | None, exits: list[Effect | None]) -> Effect | None:
        for statement in block:
            match statement:
                case a.If(branches):
                    ends = []
                    for branch in branches:
                        effect = self._after(body, branch.test, effect)
                        ends.append(self._block(body, branch.body, effect, exits))
                    effect = _join([*ends, effect if branches[-1].test else None])
                case a.Match(subject, cases):
                    effect = self._after(body, subject, effect)
                    ends = [self._block(body, case.body, effect, exits) for case in cases]
                    effect = _join([*ends, None if isinstance(cases[-1].pattern, a.Name) else effect])
                case a.While(head, inner) | a.For(_, head, inner):
                    effect = self._after(body, head, effect)
                    effect = _join([effect, self._block(body, inner, effect, exits)])
                case a.Guarded(inner, handler):
                    effect = _join([self._block(body, each, effect, exits) for each in ((inner,), handler)])
                case a.Attempt(inner):
                    effect = self._block(body, inner, effect, exits) or effect
                case a.Report("fault") | a.Command("fail"):
                    effect = None
                case a.Give():
                    exits.append(self._after(body, statement, effect))
                    effect = None
                case _:
                    effect = self._after(body, statement, effect)
        return effect

    def _after(self, body: Body, node: Node | None, effect: Effect | None) -> Effect | None:
        if effect is None or node is None:
            return effect
        if id(node) not in self._steps:
            self._steps[id(node)] = self._find_steps(body, node)
        for step in self._steps[id(node)]:
            effect = dict(effect)
            for name, change in self._procedures.get(step, {}).items() if isinstance(step, str) else (step,):
                before = effect.get(name, 0)
                effect[name] = None if before is None or change is None else before + change
        return effect

    def _find_steps(self, body: Body, node: Node) -> list[tuple[str, int | None] | str]:
        """What a simple statement or an expression does: changes of depth, and the procedures that it calls."""
        if id(body) not in self._scopes:
            self._scopes[id(body)] = scope_of(body, self._semantics)
        scope = self._scopes[id(body)]
        steps: list[tuple[str, int | None] | str] = []
        nodes = list(a.walk(node))
        certain = not any(isinstance(each, a.Comprehension | a.Conditional | a.Lambda) for each in nodes)
        for each in nodes:
            match each:
                case a.Command("open" | "close" as word, a.Name(name)):
                    steps.append((name, _STEPS[word]))
                case a.Call(a.Field(owner, word)) if isinstance(stack := scope.meaning(owner), Stack):
                    if word in _STEPS or word in ("clear", "extend"):
                        steps.append((stack.name, _STEPS.get(word) if certain else None))
                case a.Call(function) if isinstance(procedure := scope.callee(function), Procedure):
                    steps.append(procedure.name)
                    if isinstance(body, Procedure):
                        self._callers.setdefault(procedure.name, {})[body.name] = None
        return steps


def _join(effects: list[Effect | None]) -> Effect | None:
    reached = [effect for effect in effects if effect is not None]
    if not reached:
        return None
    changes = {name: {effect.get(name, 0) for effect in reached} for each in reached for name in each}
    return {name: found.pop() if len(found) == 1 else None for name, found in changes.items()}
