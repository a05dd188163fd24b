import pytest

SQUARES = [n * n for n in range(1, 11)]
FIBONACCI = [round(((1 + 5**0.5) / 2) ** n / 5**0.5) for n in range(1, 22)]

# The corpus has no results, so these are worked out from the programs.
PRINTED = {
    "02_precedence": [7],
    "04_signs": [-1, 3, 0, 0],
    "10_constant": [1],
    "20_var_assign": [0],
    "30_ifthen": [2],
    "31_while_loop": [1, 2, 3, 4, 5],
    "40_procedures": SQUARES,
    "41_recursion": [0, 0, 1, 0, 1],
    "constants": [10, 20],
    "example1": SQUARES,
    "example2": [n for n in range(2, 100) if all(n % divisor for divisor in range(2, n))],
    "example3": [7 * 85, 25 // 3, 25 % 3, 12, 120],
    "fibonacci": FIBONACCI,
    "multiply": [200],
    "r0_odd": [-5, -3, -1, 1, 3, 5],
    "scope": [2, 10],
    "square": SQUARES,
}


@pytest.mark.parametrize("name", PRINTED)
def test_corpus(corpus, execute, name):
    done = execute("pl0", (corpus / "pl0" / f"{name}.pl0").read_text(), "7 85 25 3 84 36 5")
    assert done == (0, "".join(f"{number}\n" for number in PRINTED[name]), "")


@pytest.mark.parametrize("right", ["b", "(b + 1) * 2", "-b", "b\n", "b then if a # 3"])
def test_the_number_sign_is_a_relation_in_a_condition(execute, right):
    assert execute("pl0", f"var a, b; begin b := 1; if a # {right} then ! 1 end.") == (0, "1\n", "")


@pytest.mark.parametrize(
    ("statement", "code"), [("! 1 / x", "R002"), ("! 2147483647 + 1 + x", "R001"), ("? x", "R006")]
)
def test_a_fault_names_its_line(execute, statement, code):
    status, output, messages = execute("pl0", f"var x;\nbegin\n  ! 1;\n  {statement}\nend.")
    assert (status, output) == (1, "1\n")
    assert messages.startswith(f"p:4: error {code}")


@pytest.mark.parametrize("native", [True])
def test_an_endless_recursion_names_the_line_of_its_heading(execute):
    pytest.importorskip("llvmlite")
    status, _, messages = execute("pl0", "var x;\n\n\n\nprocedure p;\ncall p;\ncall p.")
    assert (status, messages[:15]) == (1, "p:5: error R004")
