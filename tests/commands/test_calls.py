"""What each command prints, and how it exits."""

import json
import os
import re
from itertools import product

import pytest
from support import run_python

from colc.commands import COMMANDS
from colc.runtime.mstructure import show

CODE = "store 1, a\nstore 2, b\n"


def outcome(done):
    return done.returncode, done.stdout, done.stderr


def test_help_fits_one_screen(colc):
    lines = colc("--help").stdout.splitlines()
    assert len(lines) <= 24
    assert max(map(len, lines)) <= 80
    assert [line.split()[0] for line in lines if line.startswith("  ")] == list(COMMANDS)


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(colc, command):
    assert colc(command, "--help").stdout.startswith(f"usage: colc {command} ")


@pytest.mark.parametrize(
    ("call", "says"),
    [
        ("", "usage"),
        ("biuld", "C001.*did you mean `build"),
        ("compile store.col", "C001.*SOURCE"),
        ("compile store.col good.txt --fast", "C001.*--fast"),
        ("compile store.col good.txt --encoding hex", "C001.*no encoding"),
        ("compile store.col good.txt --spelling fancy", "C001.*plain"),
        ("compile store.col good.txt bad.txt", "C001.*-o DIR"),
        ("compile store.col good.txt --emit object", "C001.*-o FILE"),
        ("check store.col --method sideways", "C001.*descent"),
        ("compile store.col gone.txt", "gone.txt: error C002"),
        ("compile store.col .", "C002"),
        ("check store", "C002.*did you mean `store.col"),
        ("check jsno", "C002.*did you mean `json"),
        ("check .", "C002.*folder"),
        ("compile store.col good.txt -o gone/out", "gone/out: error C003"),
        ("build store.col -o good.txt", "C003"),
        ("build store.col -o good.txt/p", "C003"),
        ("compile store.col good.txt -o ./good.txt", "C004"),
        ("compile store.col good.txt -o store.col", "C004"),
        ("table store.col -o store.col", "C004"),
        ("table store.col -o new/", "new/: error C003.*folder"),
        ("generate store.col -o good.txt", "C003.*a folder is needed"),
        ("run good.txt store.col", "C001.*name store.col first"),
        ("languages --format json", "C001.*--format"),
    ],
)
def test_a_wrong_call_says_why_and_changes_nothing(colc, work, call, says):
    before = {file: file.read_bytes() for file in work.iterdir()}
    done = colc(*call.split())
    assert (done.returncode, done.stdout) == (2, "")
    assert re.search(says, done.stderr)
    assert {file: file.read_bytes() for file in work.iterdir()} == before


def test_an_empty_path_is_a_wrong_call(colc):
    assert "DESCRIPTION: the path is empty" in colc("compile", "", "good.txt").stderr
    assert "SOURCE: the path is empty" in colc("compile", "store.col", "").stderr


def test_an_encoding_leaves_a_description_in_utf8_alone(colc, work):
    description = (work / "store.col").read_text().replace('"store ', '"Ёж ')
    (work / "legacy.txt").write_text("я = 1;", "cp1251")
    for codec in ("utf-8", "cp1251"):
        (work / "store.col").write_text(description, codec)
        assert outcome(colc("compile", "store.col", "legacy.txt", "--encoding", "cp1251")) == (0, "Ёж 1, я\n", "")


def test_what_cannot_be_run_is_said_once_of_the_description(colc):
    assert re.fullmatch("store.col: error C020: .*`colc compile`.*\n", colc("run", "store.col", "bad.txt").stderr)
    done = colc("compile", "store.col", "good.txt", "bad.txt", "--emit", "llvm", "-o", "out")
    assert re.fullmatch("store.col: error C021: .*\n", done.stderr)


def test_checking_a_part_names_the_whole(colc, work):
    (work / "parts").mkdir()
    (work / "parts/more.col").write_text('SYNTAX\n  block = "{" program "}"\nSYNTAX END\n')
    assert "note" not in colc("check", "parts/more.col").stderr
    (work / "whole.col").write_text('INCLUDE "parts/more.col"\nINCLUDE "store.col"\n')
    assert "\n../whole.col: note: this includes more.col" in colc("check", "more.col", cwd=work / "parts").stderr
    (work / "parts/more.col").write_text("SYNTAX\n  block = (\nSYNTAX END\n")
    assert "note" not in colc("check", "parts/more.col").stderr


def test_compile_reads_a_file_or_standard_input(colc):
    assert outcome(colc("compile", "store.col", "good.txt")) == (0, CODE, "")
    assert outcome(colc("compile", "store.col", "-", stdin="a=1;\r\nb=2;".encode("utf-16"))) == (0, CODE, "")


@pytest.mark.parametrize("text", ["a = 1\nb = 2", "a = 1\nb = 2\n# done", "a =\nb = 2"])
def test_a_last_line_needs_no_line_end(colc, work, text):
    (work / "lines.col").write_text(
        'LEXICON\n  skip = / +/ | /#.*\\n/\n  NL = /\\n/\nSYNTAX\n  s = (I [V] @ "=" N NL /)*\nSYNTAX END\n'
        'SEMANTICS\n  V @name: code "{name}"\nSEMANTICS END\n'
    )
    for command in ("compile", "parse"):
        clean = colc(command, "lines.col", "-", stdin=text + "\n")
        assert clean.stderr.count(": error ") == (0 if "1" in text else 1)
        assert outcome(colc(command, "lines.col", "-", stdin=text)) == outcome(clean)


def test_options_may_stand_anywhere(colc, work):
    (work / "good.txt").rename(work / "-a.txt")
    assert outcome(colc("compile", "store.col", "-o", "-", "./-a.txt")) == (0, CODE, "")
    assert outcome(colc("compile", "store.col", "--", "-a.txt")) == (0, CODE, "")


def test_a_value_is_printed_where_there_is_no_code(colc):
    assert colc("compile", "json", "-", stdin='[false, {"é": 0}]').stdout == "[False, {'é': 0}]\n"
    deep = "[" * 10_000 + "]" * 10_000
    assert outcome(colc("compile", "json", "-", stdin=deep)) == (0, deep + "\n", "")


@pytest.mark.parametrize("copies", [1, 30_000], ids=["in memory", "spooled"])
def test_a_faulty_source_writes_nothing(colc, work, copies):
    (work / "good.txt").write_text("a = 1;\nb = 2;\n" * copies)
    (work / "bad.txt").write_text("a = 1;\nb = 2;\n" * copies + "c = ;\n")
    assert outcome(colc("compile", "store.col", "good.txt", "-o", "out")) == (0, "", "")
    for destination in ((), ("-o", "out")):
        done = colc("compile", "store.col", "bad.txt", *destination)
        assert (done.returncode, done.stdout) == (1, "")
        assert done.stderr.startswith(f"bad.txt:{2 * copies + 1}:5: error S")
        assert done.stderr.endswith("\n    c = ;\n        ^\n")
    assert (work / "out").read_text() == CODE * copies


def test_an_output_keeps_its_links_and_permissions(colc, work):
    (work / "real").touch(0o600)
    (work / "link").symlink_to("real")
    colc("compile", "store.col", "good.txt", "-o", "link")
    assert (work / "real").read_text() == CODE
    assert (work / "real").stat().st_mode & 0o777 == 0o600


def test_diagnostics_as_json(colc, work):
    (work / "bad.txt").write_bytes(b"caf\xe9 = 1;\nb = ;\n")
    done = colc("compile", "store.col", "bad.txt", "--format", "json")
    records = [json.loads(line) for line in done.stderr.splitlines()]
    assert done.returncode == 1
    assert [(one["file"], one["line"], one["column"], one["severity"]) for one in records] == [
        ("bad.txt", 1, 4, "warning"),
        ("bad.txt", 2, 5, "error"),
    ]


def test_parse_prints_the_units_that_it_understood(colc):
    done = colc("parse", "store.col", "bad.txt")
    assert (done.returncode, done.stdout) == (1, "[NAME] a [NUMBER] 1 [STORE]\n")


@pytest.mark.parametrize(
    ("item", "shown"),
    [
        ("x[1]", "x[1]"),
        ('"a \\" [b]"', '"a \\" [b]"'),
        ("a\\nb", "a\\nb"),
        ("a\nb", '["a\\nb"]'),
        ("a b", '["a b"]'),
        ("", '[""]'),
        ("[P]", '["[P]"]'),
        ("'a", """["'a"]"""),
        ('"a" "b"', """['"a" "b"']"""),
        ("\u2028", '["\\u2028"]'),
    ],
)
def test_how_an_item_is_printed(item, shown):
    assert show(["P", item, 0]) == f"[P] {shown}"


def test_different_units_are_printed_differently():
    items = ["".join(letters) for length in range(4) for letters in product("a \"'[]\\\n", repeat=length)]
    short = [item for item in items if len(item) < 3]
    units = [["a", None, 0], *([None, item, 0] for item in items)]
    units += ([None, one, 0, None, other, 0] for one, other in product(short, short))
    assert len(set(map(show, units))) == len(units)


def test_the_table_is_a_description(colc):
    assert outcome(colc("table", "store.col", "-o", "table.col")) == (0, "", "")
    units = "[NAME] a [NUMBER] 1 [STORE]\n[NAME] b [NUMBER] 2 [STORE]\n"
    assert colc("parse", "table.col", "good.txt").stdout == units


def test_languages_lists_what_is_bundled(colc):
    assert re.search(r"^json +\S", colc("languages").stdout, re.MULTILINE)


def test_a_built_compiler_stands_alone(colc, work):
    assert outcome(colc("build", "store.col")) == (0, "", "")
    for arguments in (["good.txt"], ["bad.txt"], ["bad.txt", "--format", "json"], ["good.txt", "bad.txt", "-o", "out"]):
        alone = run_python("-S", "-E", "-m", "store_compiler", *arguments, cwd=work)
        assert outcome(alone) == outcome(colc("compile", "store.col", *arguments))
    assert run_python("-S", "-m", "store_compiler", "good.txt", cwd=work).stdout == CODE


def test_a_built_compiler_starts_without_heavy_modules(colc, work):
    colc("build", "store.col")
    imports = run_python("-S", "-X", "importtime", "-m", "store_compiler", "good.txt", cwd=work).stderr
    imported = {line.split("|")[-1].strip() for line in imports.splitlines()}
    assert "store_compiler.runtime.command.main" in imported
    assert imported.isdisjoint({"argparse", "dataclasses", "typing", "pathlib", "threading", "json", "tempfile"})


def test_build_check_shows_the_diff_and_writes_nothing(colc, work):
    assert colc("build", "store.col", "--check").returncode == 1
    assert not (work / "store_compiler").exists()
    colc("build", "store.col")
    assert outcome(colc("build", "store.col", "--check")) == (0, "", "")

    (work / "store.col").write_text((work / "store.col").read_text().replace('"store ', '"keep '))
    done = colc("build", "store.col", "--check")
    assert done.returncode == 1
    assert re.search(r"^-.*store \{.*^\+.*keep \{", done.stdout, re.MULTILINE | re.DOTALL)
    assert run_python("-m", "store_compiler", "good.txt", cwd=work).stdout == CODE


def test_a_faulty_description_leaves_the_package_whole(colc, work):
    colc("build", "store.col")
    (work / "store.col").write_text("SYNTAX\n  s = missing\nSYNTAX END\n")
    done = colc("build", "store.col")
    assert done.returncode == 1
    assert done.stderr.startswith("store.col:2:7: error D")
    assert run_python("-m", "store_compiler", "good.txt", cwd=work).stdout == CODE


def test_only_some_commands_run_the_python_beside_a_description(colc, work):
    (work / "language").mkdir()
    (work / "language/host.py").write_text("open('ran', 'w').close()\ndef double(text): return text * 2\n")
    (work / "language/twice.col").write_text(
        "SYNTAX\n  s = I [NAME] @\nSYNTAX END\n"
        "SEMANTICS\n  from host import double\n  NAME @name: give double(name)\nSEMANTICS END\n"
    )
    for command in ("build", "check", "table"):
        assert colc(command, "language/twice.col").returncode == 0
    assert not (work / "ran").exists()
    assert outcome(colc("compile", "language/twice.col", "-", stdin="ab")) == (0, "abab\n", "")
    assert (work / "ran").exists()


def test_run_executes_on_the_target_beside_the_description(colc, work):
    (work / "machine").mkdir()
    (work / "machine/count.py").write_text("def run(code):\n    print(code.count('store'), input())\n")
    (work / "machine/count.col").write_text('INCLUDE "../store.col"\nTARGET "count.py"\n')
    assert outcome(colc("run", "machine/count.col", "good.txt", stdin="stores\n")) == (0, "2 stores\n", "")
    assert outcome(colc("run", "machine/count.col", "bad.txt"))[:2] == (1, "")


def test_many_sources_are_reported_in_order_and_none_stops_another(colc, work):
    (work / "sub").mkdir()
    (work / "slow.txt").write_text("a = 1;\n" * 5_000 + "?")
    for name in ("sub/good.txt", "twin.a", "twin.b"):
        (work / name).write_text(f"{name[-1]} = 3;")
    sources = ["slow.txt", "bad.txt", "good.txt", "gone/gone.txt", "sub/good.txt", "twin.a", "twin.b", "./good.txt"]
    done = colc("compile", "store.col", *sources, "-o", "out")
    assert done.returncode == 2
    assert re.findall(r"^([\w./]+):.* error", done.stderr, re.MULTILINE) == ["slow.txt", "bad.txt", "gone/gone.txt"]
    assert sorted(os.listdir(work / "out")) == ["good.code", "sub", "twin.a.code", "twin.b.code"]
    assert (work / "out/good.code").read_text() == CODE
    assert (work / "out/sub/good.code").read_text() == "store 3, t\n"
    assert (work / "out/twin.b.code").read_text() == "store 3, b\n"
