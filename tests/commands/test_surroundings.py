"""The commands among terminals, pipes, signals, locales and limits."""

import contextlib
import os
import signal
import subprocess
import sys

import pytest

pty = pytest.importorskip("pty")
resource = pytest.importorskip("resource")

COLC = [sys.executable, "-m", "colc"]
needs_two_cores = pytest.mark.skipif(
    not hasattr(os, "sched_getaffinity") or len(os.sched_getaffinity(0)) < 2, reason="needs two cores"
)


@pytest.fixture
def acting(work):
    """A description whose sources say what its process is to do."""
    (work / "host.py").write_text(
        "import os, time\n"
        "def act(word):\n"
        "    if word == 'wait': os.write(1, b'waiting\\n'), time.sleep(60)\n"
        "    if word == 'die': os._exit(9)\n"
        "    return word\n"
    )
    (work / "act.col").write_text(
        "SYNTAX\n  s = I [WORD] @\nSYNTAX END\n"
        "SEMANTICS\n  from host import act\n  WORD @word: give act(word)\nSEMANTICS END\n"
    )
    for name in ("wait.1", "wait.2", "die.1", "die.2", "rest.1"):
        (work / name).write_text(name[:-2])
    return [*COLC, "compile", "act.col"]


def on_a_terminal(work, *arguments, **variables):
    ours, theirs = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "NO_COLOR": ""} | variables
    with subprocess.Popen([*COLC, *arguments], cwd=work, env=environment, stderr=theirs):
        os.close(theirs)
        shown = b""
        with contextlib.suppress(OSError):
            while piece := os.read(ours, 4096):
                shown += piece
    os.close(ours)
    return shown.decode()


def limited(work, limit, amount, *arguments, stdout=subprocess.PIPE):
    def restrict():
        resource.setrlimit(limit, (amount, amount))

    # -B: Python would leave the bytecode files that it could write only in part.
    call = [sys.executable, "-B", *COLC[1:], *arguments]
    return subprocess.run(call, cwd=work, preexec_fn=restrict, stdout=stdout, stderr=subprocess.PIPE, text=True)


def test_colour_goes_to_a_terminal_only(colc, work):
    assert "\x1b[1;31merror" in on_a_terminal(work, "compile", "store.col", "bad.txt")
    plain = colc("compile", "store.col", "bad.txt").stderr
    assert "\x1b" not in plain
    assert on_a_terminal(work, "compile", "store.col", "bad.txt", NO_COLOR="1") == plain.replace("\n", "\r\n")


def test_a_terminal_shows_progress_and_is_left_clean(work):
    shown = on_a_terminal(work, "compile", "store.col", "bad.txt", "good.txt", "-o", "out")
    assert "\x1b[1;31merror" in shown
    assert shown.endswith("2 of 2 compiled, 1 with errors\r\x1b[K")


@pytest.mark.parametrize(
    "locale",
    [{"LC_ALL": "C", "PYTHONUTF8": 0, "PYTHONCOERCECLOCALE": 0}, {"PYTHONIOENCODING": "cp1252"}],
    ids=str,
)
def test_output_does_not_depend_on_the_locale(colc, work, locale):
    (work / "mes côtés").mkdir()
    (work / "mes côtés/store.col").write_text((work / "store.col").read_text(), "utf-16", newline="\r\n")
    (work / "mes côtés/é.txt").write_text("变 = ;", "utf-8")
    assert colc("compile", "mes côtés/store.col", "-", stdin="变 = 1;", env=locale).stdout == "store 1, 变\n"
    for style in ("text", "json"):
        call = ("compile", "mes côtés/store.col", "mes côtés/é.txt", "--format", style)
        assert colc(*call, env=locale).stderr == colc(*call).stderr
    assert colc(*call[:3]).stderr.startswith("mes côtés/é.txt:1:5: error")


@pytest.mark.parametrize("call", ["compile store.col good.txt", "parse store.col good.txt --trace", "--help"])
def test_a_closed_pipe_ends_quietly(work, call):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COLC, *call.split()], cwd=work, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.parametrize("sources", [["wait.1"], ["wait.1", "wait.2"]], ids=str)
def test_ctrl_c_ends_quietly(acting, work, sources):
    def as_from_a_terminal():
        os.setsid()
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*acting, *sources, "-o", "out/"], cwd=work, preexec_fn=as_from_a_terminal, **pipes) as run:
        assert run.stdout.readline() == b"waiting\n"
        os.killpg(run.pid, signal.SIGINT)
        assert run.communicate(timeout=30)[1] == b""
    assert run.returncode == 130
    assert os.listdir(work / "out") == []


@needs_two_cores
def test_sources_are_compiled_at_the_same_time(acting, work):
    call = [*acting, "wait.1", "wait.2", "-o", "out"]
    with subprocess.Popen(call, cwd=work, stdout=subprocess.PIPE, start_new_session=True) as run:
        lines = [run.stdout.readline(), run.stdout.readline()]
        os.killpg(run.pid, signal.SIGKILL)
    assert lines == [b"waiting\n"] * 2
    assert os.listdir(work / "out") == []


@needs_two_cores
def test_a_worker_that_dies_costs_one_source(acting, work):
    done = subprocess.run([*acting, "die.1", "die.2", "rest.1", "-o", "out"], cwd=work, capture_output=True, text=True)
    assert done.returncode == 1
    assert [line[:17] for line in done.stderr.splitlines()] == ["die.1: error C015", "die.2: error C015"]
    assert (work / "out/rest.code").read_text() == "rest\n"


def test_a_full_disk_leaves_earlier_output_whole(colc, work):
    (work / "long.txt").write_text("a = 1;" * 1000)
    (work / "out").write_text("earlier")
    colc("build", "json", "-o", "package")
    before = {file: file.read_bytes() for file in work.rglob("*") if file.is_file()}
    for call in ("compile store.col long.txt -o out", "build store.col -o package"):
        done = limited(work, resource.RLIMIT_FSIZE, 1000, *call.split())
        assert (done.returncode, done.stderr) == (
            2,
            f"{call.split()[-1]}: error C003: cannot be written: File too large\n",
        )
    assert {file: file.read_bytes() for file in work.rglob("*") if file.is_file()} == before


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_standard_output_is_never_cut_short_in_silence(work, monkeypatch, unbuffered):
    monkeypatch.setenv("PYTHONUNBUFFERED", unbuffered)
    (work / "long.txt").write_text("a = 1;" * 1000)
    with open(work / "out", "w") as out:
        done = limited(work, resource.RLIMIT_FSIZE, 1000, "compile", "store.col", "long.txt", stdout=out)
    assert (done.returncode, done.stderr) == (2, "<stdout>: error C003: cannot be written: File too large\n")


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on memory")
def test_running_out_of_memory_is_a_refusal(work):
    (work / "large.txt").write_text("[" + "[]," * 4_000_000 + "0]")
    done = limited(work, resource.RLIMIT_AS, 120 * 2**20, "compile", "json", "large.txt")
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr == "large.txt: error C013: there is not enough memory to finish\n"


def test_a_description_may_come_from_a_pipe(colc, work):
    done = colc("explore", "/dev/stdin", "good.txt", stdin=(work / "store.col").read_text())
    assert (done.returncode, done.stderr) == (0, "") and "store 2, b" in done.stdout


def test_a_current_folder_that_is_gone_is_named(work):
    (gone := work / "gone").mkdir()
    done = subprocess.run([*COLC, "new", "a"], cwd=gone, preexec_fn=gone.rmdir, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (2, ".: error C002: the current folder is not there any more\n")
