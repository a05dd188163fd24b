"""`lr` beside Lark's LALR, and `general` beside its Earley parser: python tests/benchmarks/methods.py [ROUNDS]

Lark's Earley parser has the basic lexer, its fastest, and only builds a tree. It is given a smaller text.
Growth compares one run on 1 MB with ten in a row on 100 kB: the best of a few short runs would profit more than that of
a few long ones from a machine whose speed varies.
"""

import sys

import with_lark
from lark import Lark
from speed import JOBS, value_of
from timing import best_times

SIZE, EARLEY_SIZE = 10**6, 30_000


def tenfold(function):
    return lambda text: [function(text) for _ in range(10)][-1]


def main(rounds=3):
    print("| job | `lr` over Lark's LALR | `general` over Lark's Earley | time per byte at 1 MB over that at 100 kB |")
    print("|---|---|---|---|")
    for job, (make, description) in JOBS.items():
        lr, general = (value_of(description, method) for method in ("lr", "general"))
        earley = Lark(getattr(with_lark, job.upper()), parser="earley", lexer="basic")
        large, tenth, small = map(make, (SIZE, SIZE // 10, EARLEY_SIZE))
        entrants = {
            "LALR": (getattr(with_lark, f"{job}_translator")(), *large),
            "lr": (lr, *large),
            "lr, a tenth": (tenfold(lr), *tenth),
            "Earley": (lambda text, earley=earley: bool(earley.parse(text).children), small[0], True),
            "general, small": (general, *small),
            "general": (general, *large),
            "general, a tenth": (tenfold(general), *tenth),
        }
        cost = {name: time / len(entrants[name][1]) for name, time in best_times(entrants, rounds).items()}
        growth = ", ".join(f"`{name}` {10 * cost[name] / cost[f'{name}, a tenth']:.2f}" for name in ("lr", "general"))
        print(f"| {job} | {cost['LALR'] / cost['lr']:.1f} | {cost['Earley'] / cost['general, small']:.1f} | {growth} |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
