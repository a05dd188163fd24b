"""Every bundled description passes `colc test`, and its examples reach all of it."""

import re
from pathlib import Path

import pytest
from support import ROOT, run_colc

LANGUAGES = ROOT / "languages"
# tac/llvm is the back end that --native runs, on the examples of tac.
DESCRIPTIONS = [
    path.relative_to(LANGUAGES).with_suffix("").as_posix()
    for path in sorted(LANGUAGES.glob("*/*.col"))
    if re.search(r"(?m)^COMPILER ", path.read_text("utf-8")) and path != LANGUAGES / "tac/llvm.col"
]
NATIVE = ["algol/algol", "basic/basic", "dartmouth/dartmouth", "pl0/pl0", "subset/subset", "tac/tac"]


def check(description, *options):
    """A recipe that extends a bundled language answers for its own files alone."""
    done = run_colc("test", description, *options, timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr
    messages = [line for line in done.stderr.splitlines() if not line.startswith(" ")]
    if description.startswith("recipes/"):
        assert [line for line in messages if "recipes" in Path(line.partition(".col:")[0]).parts[-2:]] == []
    else:
        assert messages == []
        summary = r"examples: \d+ passed\nalternatives: ([1-9]\d*) of \1 reached\nM-routines: (\d+) of \2 reached\n"
        assert re.fullmatch(summary, done.stdout)


def test_every_bundled_language_is_among_them():
    names = [line.split()[0] for line in run_colc("languages").stdout.splitlines()]
    assert names
    assert {f"{name}/{name}" for name in names} <= set(DESCRIPTIONS)


@pytest.mark.parametrize("description", DESCRIPTIONS)
def test_examples(description):
    check(description)


@pytest.mark.parametrize("description", NATIVE)
def test_examples_as_machine_code(description):
    pytest.importorskip("llvmlite")
    check(description, "--native")
