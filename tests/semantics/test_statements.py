"""State, control, patterns, tables and passes."""

import sys

import pytest

from colc.generator.translator import needs_places, translator_text
from colc.model.semantics import signatures
from colc.runtime.depth import ROOM
from colc.runtime.source import Source


@pytest.mark.parametrize("operands", range(4))
@pytest.mark.parametrize("items", range(3))
@pytest.mark.parametrize("gives", range(3))
def test_every_signature(bench, operands, items, gives):
    taken, shown = [f"o{n}" for n in range(operands)], [f"i{n}" for n in range(items)]
    results = [f"r{n}" for n in range(gives)]
    semantics = f"""
        A({", ".join(taken)}) {" ".join("@" + each for each in shown)}:
            code [{", ".join(taken + shown)}]
            give {", ".join(map(repr, results))}
        """
    translator = bench.run(semantics, " ".join(["[{] below", *taken, "[A]", *shown, "above [}]"]))
    assert translator.code == f"{taken + shown}\n"
    assert translator.value == ["below", *results, "above"]
    signature = signatures(bench.read(semantics))["A"]
    assert (signature.operands, signature.items, signature.gives) == (operands, items, gives)


def test_lists_nest_and_span_units(bench):
    assert bench.value("", "[{] a / [{] [}] [{] b / c [}] [}]") == ["a", [], ["b", "c"]]


def test_without_semantics_marks_do_nothing(bench):
    translator = bench.drive(bench.load(translator_text(None)), "[A] x [B]")
    assert (translator.code, translator.value, translator.diagnostics) == ("", None, [])


def test_state_lasts_for_one_translation(bench):
    kind = bench.build("""
        constant SEEN = []
        cell total = 10
        stack pending
        fresh label 'L{'
        A @n:
            SEEN.append(fresh label)
            total += int(n)
            pending.push(n)
        B: give (SEEN, total, pending.pop(), pending.top)
        """)
    for _ in range(2):
        assert bench.drive(kind, "[A] 1 [A] 2 [B]").value == (["L{1", "L{2"], 13, "2", "1")


def test_control(bench):
    semantics = """
        procedure factorial(n, product = 1): give product if n < 2 else factorial(n - 1, product = product * n)
        A:
            found = []; a = b = 0
            for n, *rest in [(1,), (2, 0), (3, 0), (9,)]:
                if n == 1: continue
                elif n == 9: break
                else: found.append(factorial(n))
            while a < 3:
                a, b = a + 1, b + a
            del found[0]
            give (found, a, b)
        """
    assert bench.value(semantics) == ([6], 3, 3)


def test_records_and_enumerations(bench):
    semantics = """
        enum Type(integer, real, and)
        constant LOW = -1
        record Value(class, type = Type.integer, uses = [], low = LOW)
        A:
            a, b = Value(1), Value(class = 1)
            same = a == b and len({a, b}) == 1
            a.uses.append(Type.and)
            give (same, a == b, "{a}", b.class, Type)
        """
    assert bench.value(semantics) == (True, False, "Value(1, 'integer', ['and'], -1)", 1, ("integer", "real", "and"))


def test_deep_and_cyclic_records_need_no_recursion(bench):
    semantics = """
        procedure tower(leaf):
            for _ in range(10000): leaf = Tree("t", [(leaf,), {}])
            give leaf
        procedure ring():
            tree = Tree("r", [])
            tree.children.append(tree)
            give tree
        A: give (tower(1) == tower(1), tower(1) == tower(2), len(str(tower(1))), ring() == ring(), repr(ring()))
        """
    assert sys.getrecursionlimit() < 10000
    size = 10000 * len("Tree('t', [(,), {}])") + 1
    assert bench.drive(bench.build(semantics), "[A]").value == (True, False, size, True, "Tree('r', [...])")


def test_recursion_through_generators_uses_no_c_stack(bench):
    kind = bench.build("""
        procedure depth(tree): give 1 + sum(depth(child) for child in tree.children)
        procedure has(tree): give tree.name == "leaf" or any(has(child) for child in tree.children)
        procedure sound(tree): give tree.name != "leaf" and all(sound(child) for child in tree.children)
        A:
            tree = Tree("leaf", [])
            for _ in range(100000): tree = Tree("t", [tree])
            first = Tree("t", [tree, None])
            give (depth(tree), has(first), sound(first))
        """)
    with ROOM:
        assert bench.drive(kind, "[A]").value == (100001, True, False)


ALGEBRA = """
    record Add(left, right)
    record Sub(left, right)
    constant ONE = 1
    procedure simpler(tree):
        match tree:
            case Add(x, 0) | Add(0, x): give x
            case Sub(x, x): give 0
            case Add(int(a), right = int(b)) if a < 100: give a + b
            case Sub(Add(_, ONE) as inner, -1): give inner
            case [first, *rest]: give rest + [first]
        fail
    procedure swapped(tree):
        Add(a, b) = tree
        give Add(b, a)
    """


@pytest.mark.parametrize(
    ("call", "result"),
    [
        ("simpler(Add(0, 'x'))", "x"),
        ("simpler(Sub(Add('x', 2), Add('x', 2)))", "0"),
        ("simpler(Sub('x', 'y'))", "failed"),
        ("simpler(Add(2, 3))", "5"),
        ("simpler(Add(200, 3))", "failed"),
        ("simpler(Sub(Add('x', 1), -1))", "Add('x', 1)"),
        ("simpler(Sub(Add('x', 2), -1))", "failed"),
        ("simpler((1, 2, 3))", "[2, 3, 1]"),
        ("swapped(Add(1, 2))", "Add(2, 1)"),
        ("swapped(Sub(1, 2))", "failed"),
        ("int('x')", "failed"),
        ("[][0]", "failed"),
        ("1 // 0", "failed"),
    ],
)
def test_patterns_and_failure(bench, call, result):
    assert bench.value([ALGEBRA, f"A: give str({call}) else give 'failed'"]) == result


def test_clauses_are_added_and_replaced_by_an_including_file(bench):
    library = """
        record Pair(left, right)
        record Box(content)
        procedure size(Pair(a, right = b), weight = 1): give size(a, weight) + size(b, weight)
        procedure size(Box(), weight): give 1000
        procedure size(leaf, weight): give weight
        A: give size(Pair(Box(None), Pair("x", Tree("t", [1, 2]))))
        """
    dialect = """
        replace procedure size(Box() as box, w): give 100 + size(box.content, w)
        procedure size(Tree(_, children), w): give 10 * len(children)
        """
    assert (bench.value(library), bench.value([library, dialect])) == (1002, 122)


def test_a_call_with_no_clause_fails(bench):
    assert bench.value("procedure p(Tree()): give 1\nA: give p(0) else give 2") == 2


def test_an_including_file_replaces_routines_and_leaves_locals_alone(bench):
    library = """
        at start: code "library starts"
        at end: code "library ends"
        A:
            total = 5
            code total
        B: code "old"
        """
    main = """
        cell total = 1
        at start: code "main starts"
        at end: code "main ends"
        B: code total
        """
    assert bench.code([library, main], "[A] [B]") == "library starts\nmain starts\n5\n1\nmain ends\nlibrary ends\n"


@pytest.mark.parametrize(
    ("ending", "marks", "value"),
    [
        ("at end(tree): give tree + '!'", "x", "x!"),
        ("at end(tree): code tree", "x", "x"),
        ("at end(tree): give [tree]", "", [None]),
        ("at end: give 3", "x", 3),
    ],
)
def test_the_final_routine(bench, ending, marks, value):
    assert bench.value(ending, marks) == value


def test_tables_have_block_scopes(bench):
    semantics = """
        table names(value, used = False) by block
        cell kept
        OPEN: open names
        KEEP: kept = names.block
        AGAIN: open names with kept
        CLOSE: close names
        SET @name @value: enter names[name] (value)
        GET @name:
            write "{names[name].value}{names[name].depth} " else write "- "
        """
    marks = """[SET] x a [OPEN] [GET] x [SET] x b [SET] x c [SET] y d [GET] x [KEEP] [CLOSE] [GET] x [GET] y
        [AGAIN] [GET] x [GET] y [CLOSE] [GET] x"""
    assert bench.code(semantics, marks) == "a0 c1 a0 - c1 d1 a0 "


def test_a_later_pass_finds_the_blocks_and_marks_of_an_earlier(bench):
    semantics = """
        passes declare, generate
        table names(number) by block
        constant AT = {}
        OPEN in all: open names
        CLOSE in all: close names
        EXTRA:
            open names
            close names
        DECLARE @name in declare:
            AT[mark] = enter names[name] (len(AT))
        DECLARE @name: write "<{AT[mark].number}>"
        USE @name: give names[name].number else fail
        SHOW(list): write list
        at end in declare: write "|"
        """
    marks = "[EXTRA] [OPEN] [{] [USE] x / [OPEN] [USE] x [DECLARE] x / [CLOSE] [}] [DECLARE] x [CLOSE] [SHOW]"
    assert bench.code(semantics, marks) == "|<0><1>[1, 0]"


@pytest.mark.parametrize(
    ("first", "last", "codes"),
    [
        ("kept = a", 'code "{kept}"', ["T001"]),
        ("code a.upper() else pass", "pass", ["T001"]),
        ("code 'a'.startswith(b) else pass", "pass", ["T001"]),
        ("code 1 if b else 2", "pass", ["T001"]),
        ("code 1 if b is None else 2", "pass", ["T001"]),
        ("kept = [a, b]", "code a + b", []),
    ],
)
def test_what_a_routine_gives_without_a_body_cannot_be_used(bench, first, last, codes):
    semantics = f"passes one, two\ncell kept\nTWO: give 'x', 'y'\nUSE(a, b) in one: {first}\nUSE(a, b): {last}"
    said = bench.drive(bench.build(semantics), "[TWO] [USE]").diagnostics
    assert [each.code for each in said] == codes
    assert all("TWO gave" in each.message or "NoValue" in each.message for each in said)


def test_a_question_sees_the_state_so_far(bench):
    kind = bench.build("""
        passes declare, generate
        table types
        TYPE @name in declare: enter types[name]
        IS_TYPE @name: give name in types
        """)
    translator = kind(Source(""))
    assert not translator.ask("IS_TYPE", "t")
    translator.run(["TYPE", "t", 0])
    assert translator.ask("IS_TYPE", "t")


def test_lines_and_columns_are_values(bench):
    semantics = "A(a, list) @item: give (line(a), column(a), line(list[1]), line(), line(Tree('t', [])))"
    assert bench.value(semantics, "  a\n[{] b\nc [}]\n[A] d") == (1, 3, 3, 4, 4)
    assert bench.value("A(a) @b: give (line_text(a), line_text())", "x\n y  \n[A] z") == (" y  ", "[A] z")


def test_lines_are_right_in_any_order(bench):
    marks = "[{]" + "".join(f"{' ' * (n % 300)}\nx{n}" for n in range(400)) + " [}] [A]"
    assert bench.value("A(list): give [line(x) for x in reversed(list)]", marks) == list(range(401, 1, -1))


def test_the_first_place_is_true(bench):
    assert bench.value("A: give bool(here)") is True


@pytest.mark.parametrize(
    ("semantics", "needed"),
    [
        ("A(x): fault E1 'at {line(x)}' at origin(x)", False),
        ("A(line): give line", False),
        ("A(x): give line(x)", True),
        ("A: give here", True),
        ("cell f = lambda: column()", True),
        ("passes a, b", True),
    ],
)
def test_needs_places(bench, semantics, needed):
    assert needs_places(bench.read(semantics)) == needed
