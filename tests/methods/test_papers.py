"""The tables of Hagiwara and Watanabe (1969), and of Feldman and Gries (1968), from their grammars.

Feldman and Gries write their grammar with `<program> -> ⊥ E ⊥`. Here ⊥ is the edge of the text, and needs no rule.
"""

import re

import support

from colc import pipeline
from colc.runtime.source import Source

FIGURE_1 = """
E = E "+" T | T
T = T "*" P | P
P = "(" E ")" | I
"""
# Figure 1, changed as in section II.B.2. E1 and T1 are the paper's E' and T'.
SIMPLE = """
E1 = E
E = T1 | E "+" T1
T1 = T
T = P | T "*" P
P = "(" E1 ")" | I
"""
EXAMPLE_6 = """
as = left e
e = e ap t | t
t = t mp p | p
p = I | "(" e ")"
left = I ":="
ap = "+" | "-"
mp = "×" | "/"
"""


def table(rules, method):
    """The parts of what `colc table` prints, each as lines with no quotes."""
    text = pipeline.table(pipeline.check(pipeline.read(support.save(rules + "SYNTAX END\n")), method))
    return [part.replace('"', "").splitlines() for part in text.split("\n\n")]


def cells(lines):
    heads, *rows = (line.split() for line in lines)
    return {
        ("".join(row[: -len(heads)]), h): c
        for row in rows
        for h, c in zip(heads, row[-len(heads) :], strict=True)
        if c != "."
    }


def drawn(text):
    return cells(text.strip().splitlines())


def trace(rules, method, text):
    steps = []
    compiler = support.load(rules + "SYNTAX END\n", method=method)._COMPILER
    assert not compiler.analyze(Source(text), None, steps.append).failed
    return [" ".join(step.replace('"', "").split()) for step in steps]


def test_example_6_for_top_down_analysis():
    """Rule 5 is `<p> -> <e>` in the scan. It has lost its brackets, which Table 1 has."""
    assert table(EXAMPLE_6, "top-down") == [
        [
            *("1. as -> left e", "2. e -> t *{ ap t }", "3. t -> p *{ mp p }", "4. p -> I", "5. p -> ( e )"),
            *("6. left -> I :=", "7. ap -> +", "8. ap -> -", "9. mp -> ×", "10. mp -> /"),
        ]
    ]
    assert trace(EXAMPLE_6, "top-down", "x := a + b")[-1] == "rules applied: 6 4 3 7 4 3 * 2 1"


def test_example_6_for_bottom_up_analysis():
    """The scan has angle brackets for the round ones of rule 8."""
    assert table(EXAMPLE_6, "bottom-up")[0] == [
        *("1. left e -> as", "2. e ap t -> e", "3. t mp p -> t", "4. t -> e", "5. p -> t", "6. I := -> left"),
        *("7. I -> p", "8. ( e ) -> p", "9. + -> ap", "10. - -> ap", "11. × -> mp", "12. / -> mp"),
    ]
    assert trace(EXAMPLE_6, "bottom-up", "x := a + b")[-1] == "rules applied: 6 7 5 4 9 7 5 2 1"


def test_the_two_analyses_of_cd_in_section_4():
    rules = 's = A B | C D\nA = "a"\nB = "b"\nC = "c"\nD = "d"\n'

    def goals(method):
        return re.findall(r"goal (\w)", " ".join(trace(rules, method, "c d")))

    assert goals("top-down") == ["s", "A", "C", "D"]
    assert goals("bottom-up") == ["s", "D"]


def test_table_1_attainability():
    assert cells(table(EXAMPLE_6, "bottom-up")[1]) == drawn("""
              as left e t p ap mp
        left  1  .    . . . .  .
        e     1  .    1 . 1 .  .
        t     .  .    1 1 . .  .
        p     .  .    2 1 . .  .
        ap    .  .    1 . . .  .
        mp    .  .    . 1 . .  .
        I     2  1    2 2 1 .  .
        :=    .  1    . . . .  .
        (     .  .    2 2 1 .  .
        +     .  .    . . . 1  .
        -     .  .    . . . 1  .
        ×     .  .    . . . .  1
        /     .  .    . . . .  1
        )     .  .    . . 1 .  .
    """)


def test_a_first_kind_of_attainability_starts_no_goal():
    """Step C'2 takes T(a, X) = 1 to mean that X can begin with a. But Table 1 has T(")", p) = 1."""
    steps = []
    compiler = support.load(EXAMPLE_6 + "SYNTAX END\n", method="bottom-up")._COMPILER
    assert compiler.analyze(Source("x := a × )"), None, steps.append).diagnostics[0].column == 10
    assert not any("goal p" in step for step in steps)


def test_table_i_operator_precedence():
    """The scan keeps one sign for each row, so the matrix is worked out from the three definitions. It has f and g."""
    relations, functions = table(FIGURE_1, "operator")
    assert cells(relations) == drawn("""
           ( I * + ⊥ )
        )  . . > > > >
        I  . . > > > >
        *  < < > > > >
        +  < < < > > >
        (  < < < < . =
        ⊥  < < < < = .
    """)
    assert cells(functions) == drawn("f g\n) 5 1\nI 5 6\n* 5 4\n+ 3 2\n( 1 6\n⊥ 1 1")


def test_figure_5_prime_phrases():
    """The scan has lost the trees. Section II.B.1 gives their sentential forms and prime phrases."""
    steps = trace(FIGURE_1, "operator", "a + b * c * d")
    assert steps[-3:] == ["⊥ P + T * P ⊥ reduce T * P to T", "⊥ P + T ⊥ reduce P + T to E", "⊥ E ⊥ ⊥ = ⊥: success"]


def test_figure_1_is_no_precedence_grammar():
    """Section II.B.2 names these three pairs. The scan has primes on three of their symbols, which Figure 1 lacks."""
    found = support.check(FIGURE_1 + "SYNTAX END\n", method="precedence")
    pairs = {re.search("between (.*) and (.*)", one.message.replace('"', "")).groups() for one in found}
    assert pairs == {("+", "T"), ("⊥", "E"), ("(", "E")}


def test_table_ii_precedence():
    """The scan has one sign for all three relations, so the matrix is worked out from the definitions.

    Its head has also lost the column I. Its functions are whole.
    """
    relations, functions = table(SIMPLE, "precedence")
    assert cells(relations) == drawn("""
            E1 E T1 T P ( I * + ) ⊥
        E1  .  . .  . . . . . . = =
        E   .  . .  . . . . . = > >
        T1  .  . .  . . . . . > > >
        T   .  . .  . . . . = > > >
        P   .  . .  . . . . > > > >
        )   .  . .  . . . . > > > >
        I   .  . .  . . . . > > > >
        *   .  . .  . = < < . . . .
        +   .  . =  < < < < . . . .
        (   =  < <  < < < < . . . .
        ⊥   =  < <  < < < < . . . .
    """)
    assert cells(functions) == drawn(
        "f g\nE1 1 1\nE 2 2\nT1 3 2\nT 3 3\nP 4 3\n) 4 1\nI 4 4\n* 3 3\n+ 2 2\n( 1 4\n⊥ 1 1"
    )


def test_table_iii_extended_precedence():
    """The signs of the two matrices are unreadable in the scan, and are worked out from the definitions."""
    first, p1, second, p2 = table(FIGURE_1, "extended")
    assert cells(first[1:]) == drawn("""
           (  I  *  +  )  ⊥
        E  .  .  .  <= <= <=
        T  .  .  <= >  >  >
        P  .  .  >  >  >  >
        )  .  .  >  >  >  >
        I  .  .  >  >  >  >
        *  <= <= .  .  .  .
        +  <= <= .  .  .  .
        (  <= <= .  .  .  .
        ⊥  <= <= .  .  .  .
    """)
    assert p1 == ["P1 is not needed."]
    assert cells(second[1:]) == drawn("""
           E T P ( I * + )
        E  . . . . . . = =
        T  . . . . . = . .
        *  . . = < < . . .
        +  . ? < < < . . .
        (  ? < < < < . . .
        ⊥  ? < < < < . . .
    """)
    assert set(p2) == {
        *("P2[⊥, E, +] = TRUE", "P2[⊥, E, ⊥] = FALSE", "P2[(, E, +] = TRUE", "P2[(, E, )] = FALSE"),
        *("P2[+, T, *] = TRUE", "P2[+, T, +] = FALSE", "P2[+, T, )] = FALSE", "P2[+, T, ⊥] = FALSE"),
    }


def test_table_iv_transition_matrix():
    matrix, subroutines = table(FIGURE_1, "matrix")
    assert cells(matrix) == drawn("""
            ⊥ + * ( ) I
        ⊥   1 4 5 6 . 8
        E+  2 2 5 6 2 8
        T*  3 3 3 6 3 8
        (   . 4 5 6 7 8
    """)
    assert subroutines == [
        "1: if U is E, P or T: success",
        "2: if U is P or T: pop, reduce E = E + T",
        "3: if U is P: pop, reduce T = T * P",
        "4: if U is E, P or T: push [E +], scan",
        "5: if U is P or T: push [T *], scan",
        "6: if U is empty: push [(], scan",
        "7: if U is E, P or T: pop, reduce P = ( E ), scan",
        "8: if U is empty: reduce P = I, scan",
    ]


def test_figure_9_production_language():
    """The last line of the scan has an arrow with nothing to reduce to. PROGRAMO is `<text>0` here."""
    assert [" ".join(line.replace("<σ>", "σ").split()) for line in table(FIGURE_1, "productions")[0]] == [
        *("<text>0: ⊥ | | *E0", "σ | | ERROR EXIT"),
        *("E0:T0:P0: ( | | *E0", "I | -> P | *P1", "σ | | ERROR EXIT"),
        *("E1: ⊥ E ⊥ | | SUCCESS EXIT", "( E ) | -> P | *P1", "E + | | *T0", "σ | | ERROR EXIT"),
        *("T1: T * | | *P0", "E + T σ | -> E σ | E1", "T σ | -> E σ | E1", "σ | | ERROR EXIT"),
        *("P1: T * P σ | -> T σ | T1", "P σ | -> T σ | T1", "σ | | ERROR EXIT"),
    ]


def test_right_parts_are_cut_as_in_section_ii_c_1():
    rows = table('u = u1 | u2\nu1 = "a" "b" "c" "d"\nu2 = "a" "b" "d"\n', "bounded")[0]
    assert {row.split("reduce ")[1] for row in rows if "reduce" in row} == {
        *("[a b] = a b", "[a b c] = [a b] c", "u1 = [a b c] d", "u2 = [a b] d", "u = u1", "u = u2")
    }
