"""What each form of rule means."""

import pytest
import support
from recognizers import agreed

from colc.runtime.mstructure import show

OPERATORS = """e = operators p:
    left "or" [SKIP] _ [JOIN]
    none "<" [LT]
    left "+" [ADD] | "-" [SUB]
    prefix "-" [NEG]
    right "^" [POW]
    postfix "!" [FACT]
          | "(" {e* % ","} ")" [CALL]
p = N @ | I @ | "(" e ")"
"""
QUESTIONS = """s = (("type" I [TYPE] @ | &(I &[IS_TYPE]) I "*" I [POINTER] @ | I ![IS_TYPE] "*" I [PRODUCT] @) ";" /)*
SYNTAX END
SEMANTICS
  cell types = set()
  TYPE @name: types.add(name)
  IS_TYPE @name: give name in types
  POINTER @name: pass
  PRODUCT @name: pass
SEMANTICS END
"""


def load(rules):
    return support.load(f"SYNTAX\n{rules}" + ("" if "SYNTAX END" in rules else "\nSYNTAX END\n"))


@pytest.mark.parametrize(
    ("rules", "text", "units"),
    [
        (OPERATORS, "1 - 2 - 3", "1 2 [SUB] 3 [SUB]"),
        (OPERATORS, "1 ^ 2 ^ 3 !", "1 2 3 [FACT] [POW] [POW]"),
        (OPERATORS, "- - 1 ^ 2 + 3", "1 2 [POW] [NEG] [NEG] 3 [ADD]"),
        (OPERATORS, "a < b or c", "a b [LT] [SKIP] c [JOIN]"),
        (OPERATORS, "a < b < c", None),
        (OPERATORS, "f(1, 2)()", "f [{] 1 2 [}] [CALL] [{] [}] [CALL]"),
        ('s = pair<I @, pair<N @, "-">>\npair<a, b> = "(" a b ")" [PAIR]', "(x (1 -))", "x 1 [PAIR] [PAIR]"),
        ('s = (N @)+ % ("," | ";") ","?', "1, 2; 3,", "1 2 3"),
        ('s = (!"end" ANY @)* "end"', "a $ 1 end", "a $ 1"),
        ('s = name "=" [SET] @\nname = I', "x =", "[SET] x"),
        ('s = I @ ("+" | "-" | I) @ "." @', "a - .", "a - ."),
        ('s = I @ ("+" | "-" | I) @', "a b", "a b"),
        ('e = operators N:\n left ("+" | "-") @ [SUM]\n left "*" @ [PRODUCT]', "1 - 2 * 3", "- * [PRODUCT] [SUM]"),
        ('s = I (N "!" | "?")? N? "." [LAST] @', "x 1 .", "[LAST] 1"),
        ('s = I (N "!")? &N [SEEN] @ N', "x 1", "[SEEN] x"),
        ('s =\n  | "a" [A]\n  | "b" [B]', "b", "[B]"),
        ('s = s "." I @ [DOT] | call | I @\ncall = s "(" ")" [CALL]', "a.b().c", "a b [DOT] [CALL] c [DOT]"),
        ('call = e "(" ")" [CALL]\ne = call | I @', "f()()", "f [CALL] [CALL]"),
        ('s = (s "+")? N @ [X]', "1 + 2", "1 [X] 2 [X]"),
        ('s = "if" s ("else" s [BOTH])? [IF] | I @', "if if a else b", "a b [BOTH] [IF] [IF]"),
        ('s = I @ / (";" I @ /)* ";"? "."', "a; b; .", "a\nb"),
        (QUESTIONS, "a * b; type a; a * b;", "[PRODUCT] b\n[TYPE] a\n[POINTER] b"),
        ('s = "(" T ")"\nT: I ? @ & FR\n (rest) ? & FR\n ")" ? (SEEN) TR & FR\nrest = N @', "(x 1)", "x 1 [SEEN]"),
    ],
)
def test_units(rules, text, units):
    found = agreed(load(rules), text)
    assert (found and "\n".join(map(show, found))) == units


def test_an_includer_adds_and_replaces():
    base = 'LEXICON\n N = /[0-9]/\nSYNTAX\ns = item*\nitem = N @ | word\nword = "a" [A]\nSYNTAX END\n'
    main = 'INCLUDE "base.col"\nLEXICON\n N |= /#[a-f]/\nSYNTAX\nitem |= N "!" [LOUD]\nword = "b" [B]\nSYNTAX END\n'
    package = support.load(main, files={"base.col": base})
    assert list(map(show, agreed(package, "12! #c b"))) == ["1 [LOUD] #c [B]"]
    assert agreed(package, "a") is None


@pytest.mark.parametrize(
    ("lines", "text", "units"),
    [
        ('left "-" | "|" [BAR]', "1 | 2 + 3 | 4", "1 2 [BAR] 3 [ADD] 4 [BAR]"),
        ('left "+" | "+" [PLUS]', "1 + 2 - 3", "1 2 [PLUS] 3 [SUB]"),
        ('postfix "!" | "(" ")" [NONE]', "f() (1)", "f [NONE] [{] 1 [}] [CALL]"),
        ('left "or" | "or" [OR]', "1 or 2", "1 2 [OR]"),
        ('prefix "-" | "~" [INV]', "~ - 1 + 2", "1 [NEG] [INV] 2 [ADD]"),
        ('left "+"\n left "*" [MUL]\n right "#" [HASH]', "1 + 2 * 3 # - 4", "1 2 3 4 [NEG] [HASH] [MUL] [ADD]"),
        ('right "=>" [IMP]', "1 => 2 or 3 => 4", "1 2 [SKIP] 3 [JOIN] 4 [IMP] [IMP]"),
    ],
)
def test_an_includer_adds_to_an_operator_table(lines, text, units):
    main = f'INCLUDE "base.col"\nSYNTAX\ne |= "nil" [NIL]\ne |= operators:\n {lines}\nSYNTAX END\n'
    package = support.load(main, files={"base.col": f"SYNTAX\n{OPERATORS}SYNTAX END\n"})
    assert list(map(show, agreed(package, text))) == [units]
    assert list(map(show, agreed(package, "nil"))) == ["[NIL]"]


@pytest.mark.parametrize(
    ("heading", "says"), [("p |= operators:", "no operator table"), ("e |= operators p:", "no operand")]
)
def test_a_faulty_addition_to_a_table(heading, says):
    [found] = support.check(f'SYNTAX\n{OPERATORS}{heading}\n left "*" [MUL]\nSYNTAX END\n')
    assert says in found.message


def test_a_mistyped_level_is_no_new_one():
    [found] = support.check(f'SYNTAX\n{OPERATORS}e |= operators:\n left "++" | "*" [MUL]\nSYNTAX END\n')
    assert (found.code, found.column) == ("D010", 7)


def test_rules_beyond_the_nesting_that_python_compiles():
    deep = "s = " + '("a" ' * 40 + "[X]" + ")*" * 40
    wide = 's = "(" (' + " | ".join(f'"k{n}" [K{n}]' for n in range(1500)) + ') ")"'
    assert list(map(show, agreed(load(deep), "a " * 40))) == ["[X]"]
    assert list(map(show, agreed(load(wide), "(k1499)"))) == ["[K1499]"]
