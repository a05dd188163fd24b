"""The two jobs on 1 MB, as multiples of Lark's speed: python tests/benchmarks/speed.py [ROUNDS]"""

import sys
from pathlib import Path

import jobs
import with_lark
import with_pe
import with_ply
from timing import best_times

import colc
from colc.runtime.depth import ROOM
from colc.runtime.symbols import Symbols

SIZE = 10**6
JOBS = {
    "json": (jobs.json_job, "json"),
    "statements": (jobs.statements_job, Path(__file__).with_name("statements.col")),
}


def value_of(description, method=None):
    translate = colc.load(description, method=method).translate
    return lambda text: translate(text).value


def share_of_scanning(description, text, rounds):
    package = colc.load(description)

    def scan(text):
        with ROOM:
            return Symbols(package._COMPILER.lexicon.spelling(text), text, places=False).whole

    entrants = {"scan": (scan, text, True), "all": (lambda text: package.translate(text).failed, text, False)}
    best = best_times(entrants, rounds)
    return best["scan"] / best["all"]


def main(rounds=5):
    for job, (make, description) in JOBS.items():
        text, expected = make(SIZE)
        peers = {"Lark": with_lark, "PLY": with_ply, "pe": with_pe}
        entrants = {name: getattr(peer, f"{job}_translator")() for name, peer in peers.items()}
        entrants["colc"] = value_of(description)
        best = best_times({name: (function, text, expected) for name, function in entrants.items()}, rounds)
        ratios = ", ".join(f"{name} {best['Lark'] / seconds:.1f}" for name, seconds in best.items())
        print(f"{job}: {ratios} (colc {len(text) / best['colc'] / 1e6:.2f} MB/s)")
        print(f"  of colc's time, scanning takes {share_of_scanning(description, text, rounds):.0%}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
