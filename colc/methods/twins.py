"""Repetitions that differ only in their marks. Where two could stand at one place, `lr` takes them for one unit."""

from dataclasses import replace

from colc.methods.automaton import Automaton
from colc.methods.plain import Plain
from colc.runtime.methods.rules import Rules


def clashing_twins(automaton: Automaton) -> dict[str, str]:
    """The unit that stands for each twin, or nothing if no state would have to choose between twins."""
    plain = automaton.plain
    made = [unit for unit in list(plain.rules.units)[1:] if unit not in plain.grammar.bodies]
    twins: dict[str, str] = {}
    while True:
        shapes: dict[object, str] = {}
        found = {}
        for unit in made:
            rights = (one.right for one in plain.rules.units[unit])
            shape = tuple(tuple(None if s == unit else twins.get(s, s) for s in right) for right in rights)
            if (first := shapes.setdefault(shape, unit)) != unit:
                found[unit] = first
        if found == twins:
            break
        twins = found
    ending = ({automaton.productions[number].left for number in core.reductions} for core in automaton.cores)
    return twins if any(len({twins.get(unit, unit) for unit in units}) < len(units) for units in ending) else {}


def without_twins(plain: Plain, twins: dict[str, str]) -> Plain:
    """The productions keep their names."""
    old, kept = plain.rules, [one for one in plain.productions if one.left not in twins]
    rows = {one.name: (one.left, *(twins.get(symbol, symbol) for symbol in one.right)) for one in kept}
    rules = Rules(old.terminals, rows, old.errors, old.brackets, old.operators, old.scan, old.prefer)
    return replace(plain, rules=rules, spans={rules.productions[one.name]: plain.spans[one] for one in kept})
