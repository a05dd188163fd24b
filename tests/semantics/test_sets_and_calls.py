"""Sets keep their order, and no call makes recursion use the C stack."""

import operator
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from colc.runtime.translation.sets import OrderedSet

MEMBERS = st.lists(st.integers(0, 9))


@settings(derandomize=True, max_examples=40, deadline=None)
@given(MEMBERS, MEMBERS)
def test_operators_give_pythons_members_in_the_order_of_their_coming(left, right):
    for name in ("or_", "and_", "sub", "xor", "ior", "iand", "isub", "ixor"):
        found, wanted = (getattr(operator, name)(kind(left), kind(right)) for kind in (OrderedSet, set))
        assert found == wanted
        assert list(found) == [each for each in dict.fromkeys(left + right) if each in wanted]


@pytest.mark.parametrize(
    "expression",
    [
        "set([5, 3, 9, 3, 1])",
        "{5, 3, *[9, 1]}",
        "{n for n in [5, 3, 9, 1]}",
        "{5, 3}.union([9], [1]).copy()",
        "{5: 0, 3: 0, 2: 0, 9: 0, 1: 0}.keys() - {2}",
        "{5, 3} | {9: 0, 1: 0}.keys()",
    ],
)
def test_every_way_to_make_a_set_keeps_the_order(bench, expression):
    semantics = f"A:\n s = {expression}\n give (list(s), str(s), isinstance(s, set), s == {{1, 3, 5, 9}}, s.pop())"
    assert bench.value(semantics) == ([5, 3, 9, 1], "{5, 3, 9, 1}", True, True, 1)


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("less(*[5], by = 2)", 3),
        ("less(5, *[1])", 4),
        ("sorted([1, 3, 2], key = less, reverse = True)", [3, 2, 1]),
        ("min(1, 3, 2, key = lambda n: less(0, n))", 3),
        ("max([], key = less, default = 7)", 7),
        ("[values.sort(key = lambda n: less(0, n)) or values for values in [[1, 3, 2]]]", [[3, 2, 1]]),
    ],
)
def test_calls_mean_what_they_do_in_python(bench, expression, value):
    assert bench.value(f"procedure less(n, by = 1): give n - by\nA: give {expression}") == value


ON_A_SMALL_STACK = """
import sys, threading

def run():
    for text in sys.argv[1:]:
        exec(text, module := {"__package__": "colc"})
        print(module["Translator"]("").diagnostics[0].message)

sys.setrecursionlimit(20_000)
threading.stack_size(512 * 1024)
threading.Thread(target=run).start()
"""


def test_endless_recursion_is_a_message(bench):
    calls = ["p(*[n])", "sorted([n], key = p)", "[n].sort(key = lambda m: p(m))", "sum(f(n) for f in [p])"]
    texts = [bench.python(f"procedure p(n): give {call}\nat start: p(1)") for call in calls]
    done = subprocess.run([sys.executable, "-c", ON_A_SMALL_STACK, *texts], capture_output=True, text=True, timeout=60)
    assert done.stdout.count("nested too deeply") == len(calls), done.stderr
