"""The two promises of docs/stability.md. Nothing in this folder may be changed or removed, only added to."""

import importlib
import inspect
import re
import tomllib
from pathlib import Path

import pytest
import support

import colc
from colc import pipeline
from colc.locate import find_description
from colc.methods.catalogue import METHODS
from colc.model.semantics import Cell, Declaration, Routine
from colc.model.syntax import name_of

HERE = Path(__file__).parent
SURFACE = tomllib.loads((HERE / "surface.toml").read_text("utf-8"))


def text_of(pattern):
    return "\n".join(path.read_text("utf-8") for path in support.ROOT.glob(pattern))


@pytest.mark.parametrize("sample", sorted(path.parent.name for path in HERE.glob("*/examples")))
def test_a_stored_description_still_works(sample):
    [description] = [path for path in (HERE / sample).glob("*.col") if path.name != "base.col"]
    done = support.run_colc("test", description)
    assert done.returncode == 0, done.stdout + done.stderr
    assert re.search(r"examples: [1-9]\d* passed", done.stdout)


@pytest.mark.parametrize("sample", sorted(HERE.glob("tac/*.tac")), ids=lambda path: path.name)
def test_stored_three_address_code_still_runs(sample):
    given = sample.with_suffix(".in")
    done = support.run_colc("run", "tac", sample, stdin=given.read_bytes() if given.exists() else "")
    assert (done.returncode, done.stdout) == (0, sample.with_suffix(".out").read_text("utf-8"))


@pytest.mark.parametrize("command", SURFACE["commands"])
def test_commands_keep_their_flags(command):
    done = support.run_colc(command, "--help")
    assert done.returncode == 0
    assert set(SURFACE["commands"][command].split()) <= set(re.findall(r"(?<![\w-])--?[a-z]+", done.stdout))


def test_python_names_keep_their_parameters():
    package = colc.load("json")
    translator = importlib.import_module(f"{package.__name__}.translator").Translator("")
    failed = package.translate("[")
    holders = {
        "colc": colc,
        "package": package,
        "result": failed,
        "analysis": package.analyze("1"),
        "diagnostic": failed.diagnostics[0],
        "refusal": colc.Refusal(),
        "translator": translator,
    }
    for name in SURFACE["python"]:
        holder, attribute, parameters = re.fullmatch(r"(\w+)\.(\w+)(?:\((.*)\))?", name).groups()
        found = getattr(holders[holder], attribute)
        if parameters:
            assert ", ".join(inspect.signature(found).parameters).startswith(parameters), name


def test_methods_and_languages_stay():
    assert set(SURFACE["methods"].split()) <= set(METHODS)
    assert [name for name in SURFACE["languages"].split() if not find_description(name)] == []


def test_diagnostic_codes_stay():
    """Another test holds the docs' rows to the source."""
    assert set(SURFACE["codes"].split()) <= set(re.findall(r"(?m)^\| *(\w\d{3}) ", text_of("docs/diagnostics/*.md")))


def test_the_words_of_the_notation_stay():
    """Each word stands in a stored description, which another test runs."""
    stored = re.sub("--.*", "", text_of("tests/released/*/*.col"))
    assert set(SURFACE["words"].split()) <= set(re.findall(r"\w+", stored))
    body = "".join(f"      {name}\n" for name in SURFACE["built_in"].split())
    found = support.check(f"SYNTAX\n  s = I\nSYNTAX END\nSEMANTICS\n  at end:\n{body}      absent\nSEMANTICS END\n")
    assert [one.message.split("`")[1] for one in found if "not defined" in one.message] == ["absent"]


def open_names(description, kinds):
    main = support.save(f'INCLUDE "{description}"\nSYNTAX\n  s = I\nSYNTAX END\n')
    names = {one.name for one in pipeline.read(main).semantics.definitions if isinstance(one, kinds)}
    return {name for name in names if not name.startswith("_")}


def test_the_library_keeps_its_names_and_takes_no_more():
    found, public = open_names("library/statements.col", Declaration | Routine), set(SURFACE["library"].split())
    assert public <= found <= public | set(SURFACE["taken"]["library"].split())


@pytest.mark.parametrize("language", SURFACE["dialects"])
def test_a_language_with_dialects_keeps_its_names_and_takes_no_more_cells(language):
    path = f"{language}/{language}.col"
    rules = set(map(name_of, pipeline.read(Path(find_description(path))).syntax))
    assert set(SURFACE["dialects"][language].split()) <= rules | open_names(path, Declaration | Routine)
    assert open_names(path, Cell) <= set(SURFACE["taken"][language].split())
