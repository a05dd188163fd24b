"""`colc test`, as a user calls it."""

import os

import pytest
import support

from colc import Refusal
from colc.workbench.examples import find_examples
from colc.workbench.folders import descriptions_in

STORE = """SYNTAX
  program = (I [NAME] @ "=" value ";" [STORE] /)*
  value   = N [NUMBER] @ | "nothing" [ZERO]
SYNTAX END
SEMANTICS
  NAME @name:     give name
  NUMBER @digits: give digits
  ZERO:           give "0"
  STORE(name, number):
      if name == "pi":
          fault E1 "pi is a constant"
      code "store {number}, {name}"
SEMANTICS END
"""
MACHINE = """import sys
def run(code):
    while "loop" in code:
        pass
    while "flood" in code:
        print("x" * 2**20)
    print(code.upper() + sys.stdin.read(), end="")
    if "stop" in code:
        raise SystemExit("stopped")
    return 3 if "three" in code else None
"""


class Project:
    def __init__(self, files, runs=False):
        text = 'TARGET "machine.py"\n' * runs + STORE
        self.path = support.save(
            text, "store", {"machine.py": MACHINE} | {f"examples/{n}": t for n, t in files.items()}
        )
        self.examples = self.path.parent / "examples"

    def test(self, *options, description="store.col"):
        return support.run_colc("test", description, *options, cwd=self.path.parent)

    def files(self):
        return {path.name: path.read_text() for path in self.examples.iterdir() if path.suffix != ".txt"}


def test_every_kind_of_result():
    files = {
        "a.txt": "a = 1;",
        "a.units": "[NAME] a [NUMBER] 1 [STORE]\n",
        "a.code": "store 1, a\r\n",
        "a.in": "given\n",
        "a.out": "STORE 1, A\ngiven\n",
        "more/pi.txt": "b = nothing;\npi = 3;",
        "more/pi.err": "2:1: error E1: pi is a constant\n",
        "only-syntax.txt": "pi = 3;",
        "only-syntax.units": "[NAME] pi [NUMBER] 3 [STORE]\n",
        "README.md": "No source.",
    }
    done = Project(files, runs=True).test()
    summary = "examples: 3 passed\nalternatives: 4 of 4 reached\nM-routines: 4 of 4 reached\n"
    assert (done.returncode, done.stdout, done.stderr) == (0, summary, "")


@pytest.mark.parametrize(
    ("suffix", "found"), [(".units", "[NAME] a [NUMBER] 1 [STORE]"), (".code", "store 1, a"), (".out", "STORE 1, A")]
)
def test_a_wrong_result_is_shown_and_left_alone(suffix, found):
    project = Project({"a.txt": "a = 1;", "a" + suffix: "other\n"}, runs=True)
    done = project.test()
    assert done.returncode == 1
    assert done.stdout.startswith(
        f"--- examples/a{suffix}\n+++ found\n@@ -1 +1 @@\n-other\n+{found}\nexamples: 1 failed\n"
    )
    assert done.stderr.startswith("examples/a.txt: error D533")
    assert project.files() == {"a" + suffix: "other\n"}


def test_examples_as_windows_saves_them():
    project = Project({"a.txt": "a = 1;", "Thumbs.db": "", "desktop.ini": ""})
    (project.examples / "a.code").write_text("store 1, a\n", "utf-16", newline="\r\n")
    assert project.test().stdout.startswith("examples: 1 passed\n")


def test_bundled_files_need_not_be_reached_by_a_dialect():
    dialect = 'INCLUDE "json.col"\nSYNTAX\n  value |= "NaN" [NULL] | "yes" [TRUE]\nSYNTAX END\n'
    path = support.save(dialect, files={"examples/a.txt": "NaN", "examples/a.err": ""})
    done = support.run_colc("test", path.name, cwd=path.parent)
    assert "alternatives: 1 of 2 reached" in done.stdout
    assert [line[:27] for line in done.stderr.splitlines() if line[0] != " "] == ["test.col:3:27: warning D535"]


def test_a_message_that_is_not_expected_fails():
    done = Project({"a.txt": "pi = 1;", "a.code": ""}).test()
    assert done.returncode == 1
    assert "+1:1: error E1: pi is a constant\n" in done.stdout


def test_what_is_not_reached_is_named_and_is_no_failure():
    done = Project({"a.txt": "a = 1;", "a.code": "store 1, a\n"}).test()
    assert done.returncode == 0
    assert [line for line in done.stderr.splitlines() if not line.startswith(" ")] == [
        "store.col:3:28: warning D535: no example reaches this alternative of `value`",
        "store.col:8:3: warning D536: no example reaches the M-routine `ZERO`",
    ]


def test_update_writes_changes_and_removes():
    project = Project(
        {"new.txt": "a = 1;", "bad.txt": "pi = 1;", "old.txt": "b = 2;", "old.code": "x\n", "old.err": "1:1: gone\n"}
    )
    assert "D532" in project.test().stderr
    done = project.test("--update")
    assert done.returncode == 0
    assert "removed examples/old.err\n" in done.stdout
    written = {"new.code": "store 1, a\n", "bad.err": "1:1: error E1: pi is a constant\n", "old.code": "store 2, b\n"}
    assert project.files() == written
    assert project.test("--update").stdout.startswith("examples: 3 passed\n")


def test_faults_and_statuses_of_a_run_are_messages():
    project = Project({"stop.txt": "stop = 1;", "three.txt": "three = 1;", "bad.txt": "pi = 1;"}, runs=True)
    project.test("--update")
    assert project.files() == {
        "bad.err": "1:1: error E1: pi is a constant\n",
        "stop.out": "STORE 1, STOP\n",
        "stop.err": "machine.py:9:9: error C023: the machine stopped: stopped\n",
        "three.out": "STORE 1, THREE\n",
        "three.err": "exit status 3\n",
    }
    assert project.test(description=project.path).returncode == 0


@pytest.mark.parametrize(("name", "seconds", "words"), [("loop", "1", "more than 1 s"), ("flood", "60", "64 MB")])
def test_a_program_that_never_ends_is_stopped(name, seconds, words):
    project = Project({"a.txt": f"{name} = 1;", "a.out": "old\n"}, runs=True)
    done = project.test("--update", "--timeout", seconds)
    assert done.returncode == 1
    assert "D534" in done.stderr and words in done.stderr
    assert project.files() == {"a.out": "old\n"}


def test_a_subfolder_belongs_to_the_description_of_its_name():
    project = Project({"a.txt": "a = 1;", "a.code": "store 1, a\n", "words/b.txt": "b", "words/b.units": "b\n"})
    project.path.with_name("words.col").write_text("word = I @\nSYNTAX END\n")
    for description in ("store.col", "words.col"):
        assert project.test(description=description).stdout.startswith("examples: 1 passed\n")


@pytest.mark.parametrize(
    ("files", "code"),
    [
        ({}, "D530"),
        ({"a.out": ""}, "D531"),
        ({"a.txt": "", "a.src": ""}, "D531"),
        ({"a.txt": "", "a.out": ""}, "C020"),
    ],
)
def test_a_folder_that_is_not_in_order(files, code):
    done = Project(files).test()
    assert done.returncode == 1
    assert f"error {code}" in done.stderr


def test_a_source_may_have_any_name():
    project = Project({"-x.txt": "a = 1;", "-x.out": "STORE 1, A\n", "re.py": "b = 1;", "re.out": "STORE 1, B\n"}, True)
    assert project.test().stdout.startswith("examples: 2 passed\n")


def test_a_folder_that_cannot_be_read_is_not_passed_over(monkeypatch):
    project, scandir = Project({"a.txt": "", "locked/b.txt": ""}), os.scandir

    def denying(path):
        if str(path).endswith("locked"):
            raise PermissionError(13, "Permission denied", path)
        return scandir(path)

    monkeypatch.setattr(os, "scandir", denying)
    for search in (lambda: find_examples(project.path), lambda: list(descriptions_in(str(project.path.parent)))):
        with pytest.raises(Refusal, match="locked: error C002"):
            search()
