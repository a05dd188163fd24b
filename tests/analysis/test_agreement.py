"""On random grammars and tables, every recognizer gives the same M-structures as the syntax machine."""

import contextlib
import itertools
import os
import random

import support
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from recognizers import agreed, by_analyzer, by_machine

import colc
from colc import pipeline
from colc.lowering.grammar import lower_grammar
from colc.lowering.graphs import on_cycles
from colc.lowering.modification import left_corners
from colc.model import syntax as model
from colc.runtime.mstructure import show

quickly = settings(max_examples=int(os.environ.get("COLC_EXAMPLES", "25")), phases=[Phase.generate])
SYMBOLS = ["a", "b", "x", "1"]
SHORT = [" ".join(row) for length in range(4) for row in itertools.product(SYMBOLS, repeat=length)]
RULES, LABELS = ["s", "p", "q"], ["S", "P", "Q", "R"]


def expression(draw, depth, atoms):
    if not depth or draw.random() < 0.25:
        return draw.choice(atoms)
    inner = [expression(draw, depth - 1, atoms) for _ in range(draw.randint(2, 3))]
    symbol = draw.choice(['"a"', '"b"', "I", "N"])
    return draw.choice(
        [" ".join(inner)] * 3
        + [
            f"({' | '.join(inner)})",
            f"({symbol} {inner[0]} | {inner[1]})",
            f"({symbol} {inner[0]} | {symbol} {inner[1]})",
        ]
        + [f"({inner[0]})?", f"({symbol} {inner[0]})?", f"({symbol} {inner[0]})*", f"({symbol} {inner[0]})+ % 'b'"]
        + [f"{draw.choice('&!')}({symbol if inner[0][0] == '[' else inner[0].replace('/', '')}) {inner[1]}"]
    )


def rules(draw, more=(), names=RULES):
    atoms = ['"a"', '"a"', '"b"', '"b"', "I", "N", "I [V] @", "[A]", "[B]", '[V "k"]', *RULES, *more]
    return "".join(f"{name} = {expression(draw, 3, atoms)}\n" for name in names)


def statements(draw, more=()):
    def actions(ends):
        some = draw.choices(
            ["(A)", "(B)", "(V) @", "@", "ON", "ON", *["/", "E1"][: draw.randint(0, 2)]], k=draw.randint(0, 2)
        )
        return ", ".join([*some, *filter(None, [draw.choice(ends)])])

    lines = []
    for label in LABELS:
        for line in range(count := draw.randint(1, 3)):
            unit = f"({draw.choice([*LABELS, *more])})"
            test = draw.choice(
                ['*"a"', '*"a"', '*"b"', '*"b"', '"a"', '**"b"', "I", "N", "*I", unit, unit, f"!{unit}", ""]
            )
            ends = ["TR", "TR", "FR", f"#{draw.choice(LABELS)}", *[""] * (4 if line < count - 1 else 0)]
            lines.append(f"{f'{label}:' * (not line)} {test} ? {actions(ends)} & {actions([*ends, 'FR', 'AT'])}\n")
    return "".join(lines)


def grammars(make):
    """From a seed, a description that colc accepts and that has some sentences among the texts to try."""

    def case(seed):
        draw = random.Random(seed)
        texts = SHORT + [" ".join(draw.choices(SYMBOLS, k=draw.randint(4, 7))) for _ in range(60)]
        while True:
            description = f"SYNTAX\n{make(draw)}SYNTAX END\n"
            with contextlib.suppress(colc.Refusal):
                package = support.load(description)
                if sum(by_analyzer(package, text) is not None for text in texts) >= draw.randint(0, 4):
                    return description, package, texts

    return st.integers(0, 2**32).map(case)


@quickly
@given(grammars(lambda draw: rules(draw, ["/", "@", "ANY", "[error E1]"][: draw.randint(0, 4)])))
def test_rules(case):
    _, package, texts = case
    for text in texts:
        agreed(package, text)


@quickly
@given(grammars(statements))
def test_tables(case):
    _, package, texts = case
    for text in texts:
        agreed(package, text)


@quickly
@given(grammars(lambda draw: "".join(draw.sample([rules(draw, LABELS), statements(draw, RULES)], 2))))
def test_rules_and_tables_together_and_read_back(case):
    description, package, texts = case
    again = support.load(pipeline.table(pipeline.check(pipeline.read(support.save(description)))))
    for text in texts:
        assert agreed(package, text) == agreed(again, text)


def without_left_recursion(draw):
    """Ordered choice gives left recursion no meaning. The methods' tests compare that with Earley's."""
    while True:
        text = rules(draw) + 'reserved = "a" "b" I N\n'
        grammar = lower_grammar(pipeline.read(support.save(f"SYNTAX\n{text}SYNTAX END\n")))
        corners = {
            name: [call.name for call in left_corners(body, grammar.leftmost)] for name, body in grammar.bodies.items()
        }
        if not on_cycles(corners):
            return text


def ordered_choice(bodies, symbols):
    """What the rules mean as they were written, with none of colc's modifications: the marks, or None."""

    def match(part, state):
        at, item, marks = state
        symbol = symbols[at] if at < len(symbols) else None
        match part:
            case model.Delimiter(text):
                return (at + 1, item, marks) if symbol == text else None
            case model.Basic(name):
                return (at + 1, symbol, marks) if symbol == {"I": "x", "N": "1"}[name] else None
            case model.Mark(name, text):
                return at, item, (*marks, f"[{name}]", *filter(None, [text]))
            case model.Item():
                return at, item, (*marks, item)
            case model.Call(name):
                return match(bodies[name], state)
            case model.Sequence(parts):
                for inner in parts:
                    state = state and match(inner, state)
                return state
            case model.Choice(alternatives):
                return next(filter(None, (match(one, state) for one in alternatives)), None)
            case model.Option(body):
                return match(body, state) or state
            case model.Lookahead(body, wanted):
                return state if bool(match(body, state)) == wanted else None
            case model.Repetition(body, once, separator):
                after = match(body, state)
                if not after:
                    return None if once else state
                while more := match(model.sequence(separator or model.EMPTY, body), after):
                    after = more
                return after

    end = match(model.Call("s"), (0, "", ()))
    return " ".join(end[2]) if end and end[0] == len(symbols) else None


@quickly
@given(grammars(without_left_recursion))
def test_the_modifications_keep_the_meaning(case):
    description, package, texts = case
    bodies = {rule.name: rule.body for rule in pipeline.read(support.save(description)).syntax}
    for text in texts:
        expected = ordered_choice(bodies, text.split())
        units, errors = by_machine(package, text)
        assert (None if errors else "".join(map(show, units))) == expected, (description, text)


@quickly
@given(grammars(lambda draw: rules(draw, ["/"][: draw.randint(0, 1)])))
def test_the_fused_pass_runs_the_routines_of_the_m_structure(case):
    description, _, texts = case
    package = support.load(
        description
        + 'SEMANTICS\n  cell log = []\n  A: log.append("[A]")\n  B: log.append("[B]")\n'
        + '  V @item: log.extend(["[V]", item])\n  at end: give " ".join(log)\nSEMANTICS END\n'
    )
    for text in texts:
        units, errors = by_machine(package, text)
        assert package.translate(text).value == (None if errors else " ".join(map(show, units))), text
