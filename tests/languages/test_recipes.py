"""The recipes, with the examples of section III of Feldman and Gries, Translator Writing Systems."""

import math
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT, run_colc

import colc
from colc import pipeline

RECIPES = ROOT / "languages/recipes"


def translate(recipe, text):
    result = colc.load(f"recipes/{recipe}").translate(text)
    assert result.diagnostics == []
    return result.code


def words(code):
    return [" ".join(line.split()) for line in code.splitlines()]


@pytest.mark.parametrize("path", sorted(RECIPES.glob("*.col")), ids=lambda path: path.stem)
def test_a_recipe_checks_clean(path):
    assert list(pipeline.check(pipeline.read(path)).warnings) == []


def test_the_page_quotes_the_recipes():
    recipes = {" ".join(line.split()) for path in RECIPES.glob("*.col") for line in path.read_text("utf-8").split("\n")}
    page = (ROOT / "docs/recipes.md").read_text("utf-8")
    quoted = words("".join(re.findall(r"^```text\n(.*?)^```", page, re.MULTILINE | re.DOTALL)))
    assert quoted
    assert [line for line in quoted if line not in recipes] == []


def test_tmg_writes_a_label_field():
    assert translate("guided", "LOOP:") == "LOOP\tBSS\t0\n"


def test_tmg_installs_an_integer_without_its_leading_zeros():
    assert words(translate("guided", "x = 0012 + 12;")) == ["PUSH K.12", "PUSH K.12", "ADD", "POP x", "K.12 DEC 12"]


def test_tmg_asks_the_symbol_table():
    assert words(translate("guided", "f(x) = y;")) == ["f ENTRY x", "PUSH y", "EXIT"]
    assert words(translate("guided", "array f(1); f(x) = y;")) == ["f BSS 1", "PUSH y", "PUSH x", "POPX f"]


def test_cogent_builds_a_product_and_takes_it_apart():
    code = translate("derivative", "X = ABE; Y = BED; Z = X * Y; Z; d(Z, BED); d(Z, ABE);")
    assert words(code) == ["ABE * BED", "ABE", "BED"]


FORMULAS = st.recursive(
    st.sampled_from(["x", "x", "y", "0", "1", "2", "3"]),
    lambda parts: st.builds(
        str.format,
        st.sampled_from(
            ["({} + {})", "({} - {})", "({} * {})", "({} / exp({}))", "(-{})", "({}^2)", "sin({})", "cos({})"]
        ),
        parts,
        parts,
    ),
    max_leaves=6,
)


@given(FORMULAS)
def test_cogent_derivatives_agree_with_differences(formula):
    def at(text, x):
        return eval(text.replace("^", "**"), {**vars(math), "x": x, "y": 0.6})

    simplified, derivative = translate("derivative", f"{formula}; d({formula}, x);").splitlines()
    assert at(simplified, 0.7) == pytest.approx(at(formula, 0.7), abs=1e-9)
    slope = (at(formula, 0.7 + 1e-6) - at(formula, 0.7 - 1e-6)) / 2e-6
    assert at(derivative, 0.7) == pytest.approx(slope, rel=1e-4, abs=1e-5)


def test_fsl_allots_two_cells_and_compiles_an_addition():
    assert words(translate("storage", "begin real a; real b; a := b + 1 end")) == ["t1 := [2] + 1", "[0] := t1"]


@pytest.mark.parametrize("declaration", ["", "integer a;"])
def test_fsl_gives_fault_1_unless_a_variable_is_real(errors, declaration):
    assert [error.split()[2] for error in errors("recipes/storage", f"begin {declaration} a := 1 end")] == ["E1:"]


def test_gargoyle_stores_on_the_way_back():
    lines = translate("stores", "A := B := C").splitlines()
    assert [(line[9:12], line[19:]) for line in lines] == [("LDA", "C"), ("STO", "B"), ("STO", "A")]


def test_cc_defines_the_assignment_by_three_forms():
    code = translate("forms", "x ← -a + b - c;")
    assert code == translate("forms", "ACC ← -a; ACC ← ACC + b; ACC ← ACC - c; STORE ACC IN x;")
    assert words(code) == ["LDN a", "ADD b", "SUB c", "STO x"]


def test_tgs_selects_code_in_a_second_phase():
    triples = translate("triples", "Z ← X * Y;")
    assert words(triples) == ["(1) TIMES X Y", "(2) STORE Z (1)"]
    assert words(translate("selection", triples)) == ["LDQ X", "FMP Y", "STO Z"]
    assert words(translate("selection", translate("triples", "Z ← -X * Y;"))) == ["LDQ X", "FMP Y", "CHS", "STO Z"]


@given(
    st.recursive(
        st.sampled_from("ABCD"),
        lambda parts: st.builds(str.format, st.sampled_from(["({}+{})", "({}-{})", "({}*{})", "(-{})"]), parts, parts),
        max_leaves=12,
    )
)
def test_tgs_code_computes_the_expression(expression):
    memory, ac, mq = {"A": 3, "B": -7, "C": 31, "D": 101}, None, None
    for line in words(translate("selection", translate("triples", f"Z <- {expression};"))):
        match line.split():
            case ["CLA" | "CLS" as operation, address]:
                ac = memory[address] * (1 if operation == "CLA" else -1)
            case ["FAD" | "FSB" as operation, address]:
                ac += memory[address] * (1 if operation == "FAD" else -1)
            case ["LDQ", address]:
                mq = memory[address]
            case ["FMP", address]:
                ac, mq = mq * memory[address], None
            case ["XCA"]:
                ac, mq = mq, ac
            case ["CHS"]:
                ac = -ac
            case ["STO", address]:
                memory[address] = ac
    assert memory["Z"] == eval(expression, {}, memory)


def test_amos_adds_by_interpreter_and_by_translator(execute):
    program = "*ADD 2, 0, P1 *ADD 3, 0, P2 *ADD P1, P2, P3 *PRINT P3"
    assert translate("interpreter", program) == "5\n"
    assert execute("recipes/translator", program) == (0, "5\n", "")


def test_base_takes_its_language_through_the_intermediate_one():
    assert translate("interpreter", translate("letters", "AAABAAABCCC")) == "4\n"


ALTEXT = (RECIPES / "examples/macros/altext.txt").read_text("utf-8").rpartition("END\n")[0] + "END\n"


def test_metaplan_compiles_a_conditional_jump():
    code = translate("macros", ALTEXT + "IF F(A) PLUS 5 EQ G(B) GO TO L.")
    assert words(code) == ["CLA F(A)", "ADD 5", "SUB G(B)", "TZE L"]


def test_xpop_ignores_noise_words():
    for statement in ["IF U IS LESS THAN 3, GO TO PUT", "IF U LESS 3 GO TO PUT"]:
        assert words(translate("macros", ALTEXT + statement)) == ["CLA U", "SUB 3", "TMI PUT"]


def test_xpop_defers_the_ends_of_loops_that_share_a_label():
    text = "DO THRU LAB1 I=1 TO T-1 BY 1\nDO THRU LAB1 J=I TO T BY 2\nLAB1: TSX BODY"
    lines = words(translate("macros", ALTEXT + text))
    memory, ac, rounds, counter = {"T": 4, "1": 1, "2": 2}, 0, [], 0
    while counter < len(lines):
        match lines[counter].split():
            case ["CLA" | "ADD" | "SUB" as operation, address]:
                ac = {"CLA": memory[address], "ADD": ac + memory[address], "SUB": ac - memory[address]}[operation]
            case ["STO", address]:
                memory[address] = ac
            case ["TRA" | "TMI" as operation, label] if operation == "TRA" or ac < 0:
                counter = lines.index(label + ":")
            case ["TSX", "BODY"]:
                rounds.append((memory["I"], memory["J"]))
        counter += 1
    assert rounds == [(i, j) for i in range(1, 4) for j in range(i, 5, 2)]


def test_cheatham_s_square_matrix_means_an_array():
    program = "begin integer n; n := 3; begin {}; a[n, 1] := 1 end end"
    assert translate("lists", program.format("square n matrix a")) == translate(
        "lists", program.format("array a[1:n, 1:n]")
    )


def test_algol_c_has_the_predicates_of_lisp(execute):
    program = """begin
      Boolean procedure atom(x); list x; atom := cdr x = 0;
      Boolean procedure eq(x, y); list x, y; eq := car x = car y ∧ atom(x) ∧ atom(y);
      list a; integer i; Boolean b;
      a := 7 cons 0; i := a;
      b := atom(a) ∧ ¬ atom(a cons a) ∧ eq(a, car (a cons 0)) ∧ ¬ eq(a, 8 cons 0) ∧ i = (loc of a);
      if b then outstring(1, "all hold")
    end"""
    assert execute("recipes/lists", program) == (0, "all hold", "")


def test_the_dialect_s_examples_reach_all_that_it_adds_to_algol():
    done = run_colc("test", "recipes/lists")
    assert done.returncode == 0
    assert "examples: 3 passed" in done.stdout
    assert "lists.col:" not in done.stdout + done.stderr
