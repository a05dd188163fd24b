"""Generated code is for review: always the same bytes, small changes for small changes, and clean."""

import difflib
import random
import shutil

import pytest
import support
from hypothesis import given, settings
from hypothesis import strategies as st

from colc import pipeline
from colc.runtime.mstructure import entries
from colc.runtime.wording import quote

DESCRIPTIONS = ["languages/algol/algol.col", "languages/subset/subset.col", "tests/benchmarks/statements.col"]


def generated(text):
    return pipeline.generate(pipeline.check(pipeline.read(support.save(text))))


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_two_builds_in_other_folders_under_other_hash_seeds_are_the_same_bytes(tmp_path):
    for seed in (1, 2):
        folder = shutil.copytree(support.ROOT / "languages/algol", tmp_path / f"folder {seed}")
        assert support.run_colc("build", "algol.col", cwd=folder, env={"PYTHONHASHSEED": seed}).returncode == 0
    assert contents(tmp_path / "folder 1/algol_compiler") == contents(tmp_path / "folder 2/algol_compiler")


def large_grammar(shape, changed):
    """200 rules, and if `changed` one more, used in the hundredth."""
    draw, lines = random.Random(200), []
    for n in range(200):
        below, other = (f"r{n + 1}", f"r{draw.randrange(200)}") if n < 199 else ("N", "r0")
        extra = " | extra" * (changed and n == 100)
        lines.append(
            {
                "keywords": f'r{n} = "k{n}" {other} ("," {other})* ";" [M]{extra} | {below}',
                "calls first": f'r{n} = {below} | "k{n}" {other} [M]{extra}',
                "levels": f'r{n} = {below} ("k{n}" {below} [M]{extra})*',
            }[shape]
        )
        lines += ['extra = "new" I [M]'] * (changed and n == 100)
    return "\n".join(["SYNTAX", *lines, "SYNTAX END", "SEMANTICS", '  M: code "m"', "SEMANTICS END", ""])


@pytest.mark.parametrize("shape", ["keywords", "calls first", "levels"])
def test_one_new_rule_changes_at_most_60_lines(shape):
    old, new = (generated(large_grammar(shape, changed)) for changed in (False, True))
    assert old.keys() == new.keys()
    diff = [line for name in new for line in difflib.unified_diff(old[name].split("\n"), new[name].split("\n"), n=0)]
    assert 0 < sum(line[0] in "+-" and line[:3] not in ("+++", "---") for line in diff) <= 60


def test_the_output_passes_ruff_and_mypy(tmp_path):
    for number, description in enumerate(DESCRIPTIONS):
        assert support.run_colc("build", support.ROOT / description, "-o", tmp_path / f"p{number}").returncode == 0
    for tool in (["ruff", "check", "--isolated"], ["mypy"]):
        done = support.run_python("-m", *tool, *(f"p{n}" for n in range(len(DESCRIPTIONS))), cwd=tmp_path, timeout=300)
        assert done.returncode == 0, done.stdout


PIECES = [
    '"',
    "'",
    "\\",
    "\n",
    "\r",
    "\0",
    "#",
    "{",
    "}",
    '"""',
    "\u2028",
    "\ud800",
    "`",
    "<end>",
    "é",
    "%s",
    "{{",
    "a",
    "I",
]
NAMES = [
    "ip",
    "kinds",
    "len",
    "None",
    "class",
    "__init__",
    "ﬁ",
    "fi",
    "a.b",
    "a_b",
    "analyze",
    "stack",
    "type",
    "x²",
    "self",
]
hostile = st.lists(st.sampled_from(PIECES), min_size=1, max_size=4).map("".join)


@settings(max_examples=60)
@given(hostile, hostile, st.lists(st.sampled_from(NAMES), min_size=2, max_size=2, unique=True))
def test_any_text_in_a_delimiter_item_name_or_comment_stays_text(delimiter, item, names):
    remark = item.replace("\n", "").replace("\r", "").replace("\ud800", "").replace("\0", "")
    delimiter = "$" + delimiter.replace("\r", "") if delimiter.isspace() or "\r" in delimiter else delimiter
    package = support.load(
        f"SYNTAX\n{names[0]} = {quote(delimiter)} -- {remark} type: noqa\n"
        f"  {names[1]} | [error E1 {quote('.' + item)}]\n"
        f"{names[1]} = [KEEP {quote(item)}]\nSYNTAX END\nSEMANTICS\n  KEEP @item: give item\nSEMANTICS END\n"
    )
    assert package.translate(delimiter).value == item
    assert [entry[:2] for entry in entries(package.analyze(delimiter).units[0])] == [("KEEP", item)]
    assert package.translate("").diagnostics[0].message == "." + item
