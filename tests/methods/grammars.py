"""Random grammars, in COL and in Lark's notation, and what is known of them from the definitions alone."""

import itertools
import random
from functools import cache

LETTERS = "abc"
UNITS = ("s", "t", "u")


def random_grammar(seed, plain=False):
    """A dictionary from units to alternatives. An element is a symbol, or (operator, elements...)."""
    chance = random.Random(seed)
    units = UNITS[: chance.randint(1, 3)]
    tidy = chance.random() < 0.6  # such grammars are more often in the narrow classes

    def element(depth):
        if plain or depth or chance.random() < 0.8:
            return chance.choice(units if chance.random() < 0.35 else LETTERS)
        inner = [chance.choice(LETTERS), *(element(1) for _ in range(chance.randint(0, 1)))]
        return (chance.choice("?*+|%"), *inner)

    def alternative():
        elements = [element(0) for _ in range(chance.choice((1, 1, 2, 2, 3) if tidy else (0, 1, 2, 2, 3, 4)))]
        return tuple(e for n, e in enumerate(elements) if not (tidy and n and e in units and elements[n - 1] in units))

    def alternatives(number):
        """One of them comes to an end, and calls the next unit."""
        ending = [*chance.choices(LETTERS, k=chance.randint(0, 2)), *units[number + 1 : number + 2]] or ["a"]
        rows = [tuple(chance.sample(ending, len(ending))), *(alternative() for _ in range(chance.randint(1, 2)))]
        chance.shuffle(rows)
        return list(dict.fromkeys(row for row in rows if not tidy or row != (units[number],)))

    return {unit: alternatives(number) for number, unit in enumerate(units)}


def as_col(grammar, heading=""):
    """Marks stand before, between and after the symbols. They are numbered by their place in the rules."""
    chance, numbers = random.Random(str(grammar)), itertools.count()

    def marks():
        return chance.choice(("", "", f"[M{next(numbers)}]", f"[M{next(numbers)}] @", '["k"]'))

    def written(element):
        if isinstance(element, str):
            return element if element in UNITS else element.upper()
        operator, *inner = (element[0], *map(written, element[1:]))
        if operator == "|":
            return f"({' | '.join(inner)})"
        return (
            f"{inner[0]}+ % {inner[-1]}" if operator == "%" else f"({' '.join(inner)} [IN{next(numbers)}] @){operator}"
        )

    def row(elements):
        return " ".join([marks(), *(f"{written(element)} {marks()}" for element in elements)]).strip() or "()"

    rules = "".join(f"  {unit} = {' | '.join(map(row, rows))}\n" for unit, rows in grammar.items())
    classes = "".join(f"  {letter.upper()} = /{letter}/\n" for letter in LETTERS)
    return f"{heading}\nLEXICON\n{classes}SYNTAX\n{rules}SYNTAX END\n"


def as_lark(grammar):
    def written(element):
        if isinstance(element, str):
            return element if element in UNITS else f'"{element}"'
        operator, *inner = (element[0], *map(written, element[1:]))
        if operator == "%":
            return f"{inner[0]} ({inner[-1]} {inner[0]})*"
        return f"({' | '.join(inner)})" if operator == "|" else f"({' '.join(inner)}){operator}"

    rules = (f"{unit}: {' | '.join(' '.join(map(written, row)) for row in rows)}" for unit, rows in grammar.items())
    return "\n".join(rules)


def texts(grammar):
    """Every short text, some longer sentences, and each of those with a letter changed."""
    chance = random.Random(str(grammar))

    def derive(element, depth):
        if element in grammar:
            return "".join(derive(inner, depth + 1) for inner in chance.choice(grammar[element])) if depth < 6 else ""
        if isinstance(element, str):
            return element
        inner = [chance.choice(element[1:])] if element[0] == "|" else element[1:] * chance.randint(0, 2)
        return "".join(derive(one, depth + 1) for one in inner)

    short = ["".join(letters) for length in range(3) for letters in itertools.product(LETTERS, repeat=length)]
    longer = [text for text in (derive("s", 0) for _ in range(16)) if 2 < len(text) < 9]
    changed = [text[: (n := chance.randrange(len(text)))] + chance.choice(LETTERS) + text[n + 1 :] for text in longer]
    return list(dict.fromkeys(short + longer + changed))


def count_readings(grammar, text):
    """How many trees a plain grammar has for the text: 0, 1, or 2 for any more."""
    counts = {}

    def of_row(row, start, end):
        if not row:
            return int(start == end)
        if row[0] not in grammar:
            return text[start:end].startswith(row[0]) and of_row(row[1:], start + 1, end)
        splits = (n for n in range(start, end + 1) if (row[0], start, n) in counts)
        return sum(counts[row[0], start, n] * of_row(row[1:], n, end) for n in splits)

    for length in range(len(text) + 1):
        keys = [(unit, start, start + length) for unit in grammar for start in range(len(text) - length + 1)]
        before = None
        while before != counts:
            before = dict(counts)
            for unit, start, end in keys:
                if found := sum(of_row(row, start, end) for row in grammar[unit]):
                    counts[unit, start, end] = min(found, 2)
    return counts.get(("s", 0, len(text)), 0)


def is_lr1(grammar):
    """Knuth's canonical construction, for a plain grammar."""
    rules = {**grammar, "goal": [("s",)]}
    first = {unit: set() for unit in rules}

    def beginning(symbols):
        found = set()
        for symbol in symbols:
            found |= first.get(symbol, {symbol}) - {""}
            if "" not in first.get(symbol, ()):
                return found
        return found | {""}

    while any(not beginning(row) <= first[unit] for unit in rules for row in rules[unit]):
        for unit in rules:
            first[unit].update(*map(beginning, rules[unit]))

    @cache
    def close(kernel):
        items = list(kernel)
        for _, row, dot, ahead in items:
            for inner in rules.get(row[dot], ()) if dot < len(row) else ():
                new = ((row[dot], inner, 0, after) for after in beginning((*row[dot + 1 :], ahead)))
                items += [item for item in new if item not in items]
        return frozenset(items)

    states = [close(frozenset([("goal", ("s",), 0, "$")]))]
    for state in states:
        moves = {row[dot] for _, row, dot, _ in state if dot < len(row)}
        ending = [ahead for _, row, dot, ahead in state if dot == len(row)]
        if len(set(ending)) < len(ending) or moves & set(ending):
            return False
        for symbol in moves:
            moved = frozenset((u, row, dot + 1, a) for u, row, dot, a in state if row[dot : dot + 1] == (symbol,))
            states += [close(moved)] * (close(moved) not in states)
    return True
