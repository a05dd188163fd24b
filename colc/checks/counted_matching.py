"""Matches a pattern by backing up, in the same order as `re`, but can count its steps and stop."""

import re
from collections.abc import Callable
from typing import Any

from colc.lowering import patterns
from colc.runtime.depth import ROOM

Onward = Callable[[int], int | None]  # from a place, the end of the whole match
_ANCHORS = {"BEGINNING": "^", "BEGINNING_STRING": r"\A", "END": "$", "END_STRING": r"\Z", "BOUNDARY": r"\b"}


class _Spent(Exception):
    pass


def takes_longer(regex: str, text: str, steps: int) -> bool:
    """Whether matching at the beginning of `text` takes more than so many steps. A back reference fits nothing."""
    try:
        with ROOM:
            _Matcher(text, steps).sequence(list(patterns.parse(regex)), 0, 0, 0, int)
    except _Spent:
        return True
    return False


class _Matcher:
    def __init__(self, text: str, steps: int) -> None:
        self.text, self.steps = text, steps
        self.tests: dict[tuple[str, int, int], re.Pattern[str]] = {}

    def sequence(self, tree: patterns.Tree, index: int, flags: int, place: int, onward: Onward) -> int | None:
        self.steps -= 1
        if self.steps < 0:
            raise _Spent
        if index == len(tree):
            return onward(place)
        operation, argument = tree[index]

        def rest(place: int) -> int | None:
            return self.sequence(tree, index + 1, flags, place, onward)

        def alone(inner: patterns.Tree, place: int) -> int | None:
            return self.sequence(inner, 0, flags, place, int)

        match operation.name:
            case "LITERAL" | "NOT_LITERAL" | "ANY" | "IN" | "AT":
                found = self.test(operation, argument, flags).match(self.text, place)
                return rest(found.end()) if found else None
            case "MAX_REPEAT" | "MIN_REPEAT":
                return self.repeat(argument, operation.name == "MAX_REPEAT", flags, 0, place, rest)
            case "POSSESSIVE_REPEAT":
                end = self.repeat(argument, True, flags, 0, place, int)
                return None if end is None else rest(end)
            case "ATOMIC_GROUP":
                return None if (end := alone(argument, place)) is None else rest(end)
            case "ASSERT" | "ASSERT_NOT":
                start = place if argument[0] > 0 else place - argument[1].getwidth()[0]
                holds = start >= 0 and alone(argument[1], start) is not None
                return rest(place) if holds == (operation.name == "ASSERT") else None
        inner_flags = patterns.flags_within(operation, argument, flags)
        for branch in patterns.branches(operation, argument):
            if (end := self.sequence(branch, 0, inner_flags, place, rest)) is not None:
                return end
        return None

    def repeat(self, argument: Any, greedy: bool, flags: int, count: int, place: int, rest: Onward) -> int | None:
        least, most, body = argument

        def again(end: int) -> int | None:
            return rest(end) if end == place else self.repeat(argument, greedy, flags, count + 1, end, rest)

        if not greedy and count >= least and (end := rest(place)) is not None:
            return end
        if count < most and (end := self.sequence(body, 0, flags, place, again)) is not None:
            return end
        return rest(place) if greedy and count >= least else None

    def test(self, operation: Any, argument: Any, flags: int) -> re.Pattern[str]:
        if (key := (operation.name, id(argument), flags)) not in self.tests:
            if operation.name == "AT":
                anchor = _ANCHORS.get(argument.name.removeprefix("AT_"), r"\B")
                self.tests[key] = re.compile(anchor, flags & (re.MULTILINE | re.ASCII))
            else:
                self.tests[key] = re.compile(patterns.character_pattern(operation, argument, flags))
        return self.tests[key]
