"""Deep, long and hostile texts."""

import gc
import sys
import threading

import pytest
import support
from recognizers import agreed, by_machine

from colc.runtime import symbols
from colc.runtime.descent import machine, recovery
from colc.runtime.mstructure import show

NESTED = """SYNTAX
  e = "(" e ")" [DEEPER] | "x" [ZERO]
SYNTAX END
SEMANTICS
  ZERO: give {}
  DEEPER(depth): give depth + 1
SEMANTICS END
"""
SUMS = """SYNTAX
  s = ({(N @)+} ";" [SUM] /)*
SYNTAX END
SEMANTICS
  SUM(numbers): code "{sum(map_of(numbers))} HERE"
  procedure map_of(numbers): give [int(number) for number in numbers]
SEMANTICS END
"""


@pytest.mark.parametrize("zero", ["0", "line() - 1"], ids=["fused", "with marks"])
def test_deep_nesting_in_a_thread_leaves_the_interpreter_as_it_was(zero):
    package, before, values = support.load(NESTED.format(zero)), (sys.getrecursionlimit(), gc.isenabled()), []
    text = "(" * 10_000 + "x" + ")" * 10_000
    threads = [threading.Thread(target=lambda: values.append(package.translate(text).value)) for _ in range(3)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert values == [10_000] * 3
    assert (sys.getrecursionlimit(), gc.isenabled()) == before
    assert [error.code for error in package.translate(text[:-1]).diagnostics] == ["S001"]


def test_nesting_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(machine, "DEPTH_LIMIT", 100)
    monkeypatch.setattr(recovery, "DEPTH_LIMIT", 100)
    _, [error] = by_machine(support.load(NESTED.format(0)), "(" * 200)
    assert (error.code, error.column) == ("S004", 102)


@pytest.mark.parametrize(
    "syntax",
    [
        'e = "(" e ")" "!" | group "?" | group [G] | N\ngroup = "(" e ")"',
        'e = &group group [G] | N\ngroup = "(" e ")"',
        'E: (A) ? TR &\n (P) ? (G) TR &\n N ? TR & FR\nA: (P) ? & FR\n *"!" ? TR & FR\n'
        'P: *"(" ? & FR\n (E) ? & FR\n *")" ? TR & FR',
    ],
)
def test_backing_up_is_never_exponential(syntax):
    """Without a memory this would take 2 ** 3000 steps."""
    package, text = support.load(f"SYNTAX\n{syntax}\nSYNTAX END\n"), "(" * 3000 + "1" + ")" * 3000
    assert list(map(show, agreed(package, text))) == [" ".join(["[G]"] * 3000)]
    assert agreed(package, text[:-1]) is None


@pytest.mark.parametrize("here", ["1", "{line()}"], ids=["fused", "with marks"])
@pytest.mark.parametrize("lengths", [[3] * 30_000, [2] * 30_000 + [3 * symbols.AHEAD, 1]], ids=["short", "one long"])
def test_the_window_of_symbols_moves_on_and_gives_way_to_a_long_unit(here, lengths):
    text = "".join("1 " * length + ";" for length in lengths)
    assert support.load(SUMS.replace("HERE", here)).translate(text).code == "".join(f"{n} 1\n" for n in lengths)
