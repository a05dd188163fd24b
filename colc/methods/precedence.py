"""The three methods of precedence: Floyd's between terminals, Wirth and Weber's between any symbols, and McKeeman's."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from colc.lowering.graphs import reached
from colc.methods.construction import Construction, columns, matrix
from colc.methods.contexts import Table, contexts, last_symbol, require_operator_grammar, require_proper
from colc.methods.plain import Plain
from colc.runtime.methods.rules import GOAL, Production

Pair = tuple[str, str]
Triple = tuple[str, ...]
Relations = dict[Pair, str]


def construct_operator(plain: Plain) -> Construction:
    require_operator_grammar(plain, "operator")
    relations = _relations(plain, "operator", set(plain.terminals))
    return Construction(
        plain, "methods.operator_precedence", {"RELATIONS": relations}, lambda: _show(relations, plain.terminals)
    )


def construct_precedence(plain: Plain) -> Construction:
    require_proper(plain, "precedence")
    relations = _relations(plain, "precedence", set(plain.symbols))
    _require_distinct(plain, "precedence")
    tables = {
        "TAILS": {pair: relation == ">" for pair, relation in relations.items() if plain.is_terminal(pair[1])},
        "HEADS": {pair: relation == "<" for pair, relation in relations.items() if relation != ">"},
    }
    # The definition also relates a tail to the units that can follow it, though the recognizer never asks.
    for one, other in (pair for production in plain.productions for pair in pairwise(production.right)):
        relations |= {(tail, unit): ">" for tail in _tails(plain, one) for unit in plain.corners(other)}
    return Construction(plain, "methods.precedence", tables, lambda: _show(relations, plain.symbols))


def construct_extended(plain: Plain) -> Construction:
    require_proper(plain, "extended")
    tails, heads = Table[Triple, bool](plain), Table[Triple, bool](plain)
    for context in contexts(plain, last_symbol):
        row = (*context.left, *context.production.right, context.after)
        for dot in range(1, len(row) - 1 - (context.production.left == GOAL)):
            last = dot == len(row) - 2
            for ahead in context.ahead(dot):
                words = "ends a handle" if last else "goes on"
                tails.put((row[dot - 1], row[dot], ahead), last, context.at(dot, ahead), words)
            if row[dot - 1]:
                words = f"has {row[dot]} {'as its head' if dot == 1 else 'inside'}"
                heads.put((row[dot - 1], row[dot], row[dot + 1]), dot == 1, context.at(dot), words)
    first = tails.decided(lambda key: f"`extended` cannot tell from {' '.join(key)} whether a handle ends")
    second = heads.decided(lambda key: f"`extended` cannot tell from {' '.join(key)} where a handle begins")
    _require_distinct(plain, "extended")
    tables = {"TAILS": _by_pairs(first, slice(1, 3)), "HEADS": _by_pairs(second, slice(0, 2))}
    return Construction(
        plain, "methods.precedence", tables, lambda: _show_extended(plain, tables["TAILS"], tables["HEADS"])
    )


def _relations(plain: Plain, method: str, related: set[str]) -> Relations:
    table = Table[Pair, str](plain)
    for context in contexts(plain, last_symbol):
        right = context.production.right
        dots = [dot for dot, symbol in enumerate(right) if symbol in related]
        if not dots:
            continue
        found = [(right[one], "=", other) for one, other in pairwise(dots)]
        if context.production.left != GOAL:
            found += [(context.left[0], "<", dots[0]), (right[dots[-1]], ">", len(right))]
        for one, relation, dot in found:
            other = (*right, context.after)[dot]
            situation = context.at(dot + (not plain.is_terminal(other)))
            table.put((one, other), relation, situation, f"needs {one} {relation} {other}")
    return table.decided(lambda pair: f"`{method}` finds two relations between {pair[0]} and {pair[1]}")


def _tails(plain: Plain, symbol: str) -> list[str]:
    def lasts(unit: str) -> list[str]:
        return [production.right[-1] for production in plain.rules.units.get(unit, ())]

    return reached(lasts(symbol), lasts)


def _require_distinct(plain: Plain, method: str) -> None:
    table = Table[tuple[str, ...], Production](plain)
    for context in contexts(plain, lambda right, dot: ()):
        one = context.production
        table.put(one.right, one, context.at(len(one.right)), f"makes it `{one.left}`")
    table.decided(lambda right: f"`{method}` finds two productions with the right part {' '.join(right)}")


def _by_pairs(triples: dict[Triple, bool], pair: slice) -> dict[tuple[str, ...], bool | None]:
    """A pair that decides alone has its verdict. Any other has None, and its triples are listed."""
    verdicts: dict[tuple[str, ...], set[bool]] = {}
    for triple, verdict in triples.items():
        verdicts.setdefault(triple[pair], set()).add(verdict)
    table: dict[tuple[str, ...], bool | None] = {key: min(v) if len(v) == 1 else None for key, v in verdicts.items()}
    table.update((triple, verdict) for triple, verdict in sorted(triples.items()) if table[triple[pair]] is None)
    return table


def functions(relations: Relations, symbols: list[str]) -> tuple[dict[str, int], dict[str, int]] | None:
    """The least precedence functions f and g, if there are any (Floyd's iteration)."""
    f, g = dict.fromkeys(symbols, 1), dict.fromkeys(symbols, 1)
    while max(*f.values(), *g.values()) <= 2 * len(symbols):
        before = (dict(f), dict(g))
        for (one, other), relation in relations.items():
            if relation != "<":
                f[one] = max(f[one], g[other] + (relation == ">"))
            if relation != ">":
                g[other] = max(g[other], f[one] + (relation == "<"))
        if (f, g) == before:
            return f, g
    return None


def _show(relations: Relations, symbols: list[str]) -> Iterator[str]:
    yield from (*matrix(relations, symbols, symbols), "")
    if found := functions(relations, symbols):
        yield from columns([["", "f", "g"], *([one, *(str(some[one]) for some in found)] for one in symbols)])
    else:
        yield "There are no precedence functions."


def _show_extended(plain: Plain, *tables: dict[tuple[str, ...], bool | None]) -> Iterable[str]:
    signs = ({True: ">", False: "<=", None: "?"}, {True: "<", False: "=", None: "?"})
    for number, (table, sign, heads) in enumerate(zip(tables, signs, (plain.terminals, plain.symbols), strict=True), 1):
        pairs = {(key[0], key[1]): sign[verdict] for key, verdict in table.items() if len(key) == 2}
        triples = [f"P{number}[{', '.join(key)}] = {str(v).upper()}" for key, v in table.items() if len(key) == 3]
        yield from (*[""] * (number - 1), f"MATRIX{number}", *matrix(pairs, plain.symbols, heads), "")
        yield from triples or [f"P{number} is not needed."]
