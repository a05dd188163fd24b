"""A build replaces its own files in one step, and leaves all others alone."""

import itertools
import os
import py_compile
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import run_python

from colc import Refusal, folder

OLD = {"__init__.py": "old\n", "runtime/kept.py": "same\n", "runtime/gone.py": "gone\n"}
NEW = {"__init__.py": "new\n", "runtime/kept.py": "same\n", "added.py": "added\n"}

# Ends its process at the given step of a build that changes the disk.
KILLED = f"""
import os, sys
from colc import folder
steps = iter(range(int(sys.argv[2])))
def step(event, arguments):
    if event in ("os.rename", "os.remove", "os.link") or event == "open" and arguments[2] & os.O_WRONLY:
        if next(steps, None) is None:
            os._exit(9)
sys.addaudithook(step)
folder.write(sys.argv[1], {NEW!r})
"""


def held(path):
    files = (file for file in path.rglob("*") if file.is_file() and file.name != folder.MANIFEST)
    return {file.relative_to(path).as_posix(): file.read_text() for file in files}


def put(path, files):
    for name, text in files.items():
        (path / name).parent.mkdir(parents=True, exist_ok=True)
        (path / name).write_text(text)


@pytest.fixture
def package(tmp_path):
    folder.write(str(tmp_path / "p"), OLD)
    return tmp_path / "p"


@pytest.mark.parametrize(
    "foreign",
    [{}, {"notes.txt": "a", "runtime/mine.py": "b"}, {".git/HEAD": "c"}, {"__pycache__/notes.txt": "d"}],
    ids=str,
)
def test_only_its_own_files_are_replaced_and_removed(package, foreign):
    put(package, foreign)
    folder.write(str(package), NEW)
    assert held(package) == NEW | foreign
    assert os.listdir(package.parent) == ["p"]
    assert folder.difference(str(package), NEW) == ""


def test_a_foreign_file_in_the_way_stops_the_build(package):
    put(package, {"added.py": "mine"})
    with pytest.raises(Refusal, match="added.py: error C004"):
        folder.write(str(package), NEW)
    assert held(package) == OLD | {"added.py": "mine"}


def test_a_damaged_list_removes_nothing_outside(package):
    put(package.parent, {"outside.txt": "mine"})
    with open(package / folder.MANIFEST, "a") as manifest:
        manifest.write(f"../outside.txt\n{package.parent}/outside.txt\nruntime\n..\n.\n\0\n")
    folder.write(str(package), NEW)
    assert held(package) == NEW
    assert (package.parent / "outside.txt").read_text() == "mine"


def test_a_current_package_is_not_touched(package):
    before = (package / "__init__.py").stat()
    folder.write(str(package), OLD)
    assert os.path.samestat((package / "__init__.py").stat(), before)


def test_the_current_folder_and_a_link_stay_what_they_are(package, monkeypatch):
    (package.parent / "link").symlink_to(package)
    folder.write(str(package.parent / "link"), NEW)
    assert (package.parent / "link").is_symlink()
    monkeypatch.chdir(package)
    folder.write(".", OLD)
    assert os.path.samefile(".", package)
    assert held(package) == OLD


@pytest.mark.parametrize("foreign", [{}, {"docs/a.txt": ""}], ids=str)
def test_no_stale_bytecode_is_left(package, foreign):
    put(package, foreign)
    compiled = py_compile.compile(package / "__init__.py")
    folder.write(str(package), NEW)
    assert not os.path.exists(compiled)


def can_exchange(path):
    (path / "a").mkdir(), (path / "b").mkdir()
    return folder._exchange(path / "a", path / "b")


@pytest.mark.parametrize("foreign", [{"notes.txt": "a"}, {"docs/notes.txt": "a"}], ids=str)
def test_a_build_that_is_killed_at_any_step(tmp_path, foreign):
    one_step = "notes.txt" in foreign and can_exchange(tmp_path)
    for step in itertools.count():
        package = tmp_path / str(step) / "p"
        folder.write(str(package), OLD)
        put(package, foreign)
        status = run_python("-c", KILLED, package, step).returncode
        if status == 0:
            break
        assert status == 9
        assert not one_step or held(package) in (OLD | foreign, NEW | foreign)
        folder.write(str(package), NEW)
        assert held(package) == NEW | foreign
        assert os.listdir(package.parent) == ["p"]
    assert step > 3


def test_builds_at_once_leave_one_of_them_whole(package):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda files: folder.write(str(package), files), [OLD, NEW] * 20))
    assert held(package) in (OLD, NEW)


def test_the_difference_is_a_unified_diff(package, monkeypatch):
    monkeypatch.chdir(package.parent)
    (package / "runtime/kept.py").write_bytes(b"same\r\n")
    assert folder.difference("p", NEW) == (
        "--- p/__init__.py\n+++ p/__init__.py\n@@ -1 +1 @@\n-old\n+new\n"
        "--- /dev/null\n+++ p/added.py\n@@ -0,0 +1 @@\n+added\n"
        "--- p/runtime/gone.py\n+++ /dev/null\n@@ -1 +0,0 @@\n-gone\n"
    )
