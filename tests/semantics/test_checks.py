"""Faults in Semantic Statements. In each case `§` marks the place of the only diagnostic."""

import pytest

PRELUDE = """
table names(place) by block
table flat
record Pair(left, right = 0)
enum Type(integer, real)
constant LIMIT = 1
cell depth
stack loops
buffer data
fresh label "L"
procedure twice(value): give 2 * value
procedure refuse(): fault E1 "no"
"""

CASES = [
    ("A: give §$", "D300", "no meaning"),
    ("A: give§\u00a01", "D300", "no-break space"),
    ("A: code §\u201cx\u201d", "D300", "typographic quote"),
    ("A: pass §# note", "D300", "--"),
    ('A: give §"abc', "D300", "never closed"),
    ('A: code "f() §{"', "D300", "{{"),
    ('A: code "§\\q"', "D300", "no escape"),
    ("A: give §(1, [2]", "D300", "never closed"),
    ("A: give §1e999", "D300", "too large"),
    ("A:\n    pass\n  §pass", "D300", "indented"),
    ("A: give 1 +§", "D301", "expected an expression"),
    ("A(x): return §x", "D301", "write `give`"),
    ('A: fault §"text"', "D301", "a code comes first"),
    ("A:§\nB: pass", "D301", None),
    ("A: pass\n  §pass", "D301", "no block begins"),
    ("A(x):\n if x: code 1 else: §code 2", "D301", "on the line of an `if`"),
    ("A(x):\n if x: pass\n elif x > 1: code 1; code 2 else §code 3", "D301", "on the line of an `if`"),
    ("A(x): code int(x) else code 0; §code 1", "D301", "write `else:`"),
    ("A(x): give §len(*x)", "D306", "no `*`"),
    ("procedure p(x, a, b): pass\nprocedure p(Pair(), §b, c): pass", "D306", "hold for all"),
    ("procedure p(x, a = 1): pass\nprocedure p(Pair(), §a = 2): pass", "D306", "hold for all"),
    ('A(n): code "§{n --1}"', "D300", "begins a comment"),
    ("A(line): code §line(line)", "D314", "hides the procedure"),
    ("stack s\nA:\n §s = []\n code s", "D314", "leaves the stack"),
    ("A(§1): pass", "D301", "expected a name"),
    ("at §middle: pass", "D301", "`start` or `end`"),
    ("A: give 1 + §not 2", "D301", "brackets"),
    ("procedure p(Pair(§1)): pass", "D301", "write a name"),
    ("A: give " + "(" * 50 + "§(" + ")" * 51, "D302", "50"),
    ("A: pass\n§A: pass", "D303", "twice"),
    ("cell x\n§stack x", "D303", "twice"),
    ("procedure p(Pair()): pass\n§procedure p(Pair()): pass", "D303", "for `Pair`"),
    ("A(x) @§x: pass", "D303", "twice"),
    ("table t(§key)", "D303", "already"),
    ("A(value): give §valeu", "D304", "`value`"),
    ("A: give §true", "D304", "`True`"),
    ("A: §code('x', 1)", "D304", "a blank"),
    ("A: §error('x')", "D304", "a code comes first"),
    ("A: §print(1)", "D304", "`warning "),
    ("A: give §map(str, [])", "D304", "for x in"),
    ("A: give §type(1)", "D304", "isinstance"),
    ("A(x):\n match x:\n  case §LIMT: pass", "D304", "`LIMIT`"),
    ("A(x):\n match x:\n  case [§X]: pass", "D304", "capital"),
    ("replace §procedure thrice(x): give x", "D304", "nothing to replace"),
    ("replace §passes a, b", "D304", "nothing to replace"),
    ("replace §A: pass", "D301", "without that word"),
    ('A: give "§{}"', "D300", "'...'"),
    ('A: give "a§{2,}"', "D300", "'...'"),
    ("A(n): code §'push {n}'", "D313", "plain text"),
    ("A(n): code §'push {n.left:>4}'", "D313", "plain text"),
    ("A: code §'{depth}'", "D313", "plain text"),
    ("A(x): code [§'{n}' for n in x]", "D313", "plain text"),
    ('A(x): give matches("[0-9]§{3}", x)', "D313", "inserts a number"),
    ('A(x): give matches("a§{1,3}", x)', "D313", "inserts a number"),
    ('A(x): give "§{0}".format(x)', "D313", "inserts a number"),
    ("A(x):\n for §depth in x: code depth", "D314", "hides the cell"),
    ("constant one = 1\nA(x):\n match x:\n  case §one: pass", "D314", "hides the constant"),
    ("§procedure twice(x): give twice(x)", "D314", "`replace`"),
    ("§constant LIMIT = 2", "D314", "`replace`"),
    ("A(n): give 5§--int(n)", "D315", "comment"),
    ("A(n): give (n)§--1", "D315", "comment"),
    ("A: open §nmaes", "D304", "`names`"),
    ("A: code 'x' to §dta", "D304", "`data`"),
    ("A: give fresh §lable", "D304", "`label`"),
    ("passes one, two\n§A in tow: pass", "D304", "`two`"),
    ("A(x): §Piar(a, b) = x; give a + b", "D304", "`Pair`"),
    ("A(x): give x.§plcae", "D305", "`place`"),
    ("A(x): give x.§uper()", "D305", "`upper`"),
    ("A(x): give x.§__class__", "D305", None),
    ("A @n:\n e = names[n] else fail\n give e.§left", "D305", "`names` has no field"),
    ("procedure p(Pair() as pair): give pair.§place", "D305", "`Pair` has no field"),
    ("A: give Type.§rael", "D305", "`real`"),
    ("A: loops.§psh(1)", "D305", "`push`"),
    ("A @n: enter names[n] (§plce = 1)", "D305", "`place`"),
    ("A: give changed(Pair(1), §lft = 2)", "D305", "`left`"),
    ("A @n: §enter names[n]", "D306", "not given `place`"),
    ("A: give §twice(1, 2)", "D306", "1 parameter"),
    ("A: give Pair(1, §left = 2)", "D306", "twice"),
    ("A: give §unescape()", "D306", "1 argument"),
    ("record R(a = 1, §b)", "D306", "default"),
    ("procedure p(Pair(), a): give a\n§procedure p(x): give x", "D306", "as many"),
    ("A @n: give §names[n].place", "D307", "`else`"),
    ("§A(x):\n if x: give 1", "D308", "without a `give`"),
    ("§A(x):\n match x:\n  case 1: give 1", "D308", "without a `give`"),
    ("A(x):\n if x: §give 1\n give 1, 2", "D308", "as many"),
    ("passes a, b\nA(x) in a: pass\n§A: pass", "D308", "every body"),
    ("at start: §give 1", "D308", "no value"),
    ("cell a = §b\ncell b", "D309", "no value yet"),
    ("A(x):\n if x: y = 1\n give §y", "D309", "may have no value"),
    ("A(x):\n y = int(x) else pass\n give §y", "D309", "may have no value"),
    ("A: §break", "D310", "no loop"),
    ("A(x):\n match x:\n  case §y: code y\n  case 1: pass", "D310", "last case"),
    ("A(x):\n match x:\n  case Pair(a) | §1: code a", "D310", "same names"),
    ("A(x):\n match x:\n  case §1 + 2: pass", "D310", "no pattern"),
    ("A(x): give §*x", "D310", None),
    ("record R(a = §depth)", "D310", "default"),
    ("A: §LIMIT = 2", "D311", "constant"),
    ("A: open §flat", "D311", "by block"),
    ("A: §names['x'] = 1", "D311", "`enter`"),
    ("A: give §label", "D311", "fresh label"),
    ("A: emit §'text'", "D311", "no buffer"),
    ("A(x): give §x is Type.real", "D311", "=="),
    ("A(x): §x == 1", "D312", "not used"),
    ("A: §detph = 1", "D312", "`depth`"),
    ("A:\n give\n §pass", "D312", "never reached"),
]


@pytest.mark.parametrize(("text", "code", "words"), CASES)
def test_a_fault_is_found_at_its_place(bench, text, code, words):
    [found] = bench.check([PRELUDE, text.replace("§", "")])
    assert found.code == code
    if words:
        assert found.place == text.index("§")
        assert words in found.message


@pytest.mark.parametrize(
    "text",
    [
        "A(x):\n if x: give 1\n refuse()",
        "A(x):\n y = int(x) else refuse()\n give y",
        "A(x):\n while True:\n  y = x\n  if y: break\n give y",
        "A:\n for n in range(3): y = n\n give y",
        "A(x):\n twice = twice(x)\n label = fresh label\n give twice + label",
        "A(table, fresh):\n code = table.get(fresh)\n match, at = code\n code match + at",
        "A(n): code '{} + {}' + r'{n}' + '{{n}}' + 'define void @f() { n }' + '{i64, ptr}' + \"{n}--\" -- a comment",
        "A(n): code '{n}'.format(n = n)",
        "replace(x): give x.replace('a', 'b')\nA:\n replace = 1\n give replace",
        "from shapes import circle\nA: give circle().radius",
    ],
)
def test_sound_statements_check_clean(bench, text):
    assert bench.check([PRELUDE, text]) == []
