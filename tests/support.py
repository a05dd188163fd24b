"""What tests of every stage need: descriptions from text, the command line, and the corpus."""

import itertools
import os
import subprocess
import sys
from pathlib import Path

import colc

ROOT = Path(__file__).resolve().parent.parent
CORPUS = Path(os.environ["COLC_CORPUS"]).resolve() if os.path.isdir(os.environ.get("COLC_CORPUS", "")) else None

_numbers = itertools.count()


def save(text, name="test", files=None):
    """Save a description, and the files that go beside it, in a new folder. Gives the description's path."""
    folder = Path(os.environ["COLC_CACHE"]).parent / f"description-{os.getpid()}-{next(_numbers)}"
    for file, content in {f"{name}.col": text, **(files or {})}.items():
        (folder / file).parent.mkdir(parents=True, exist_ok=True)
        (folder / file).write_text(content, "utf-8", newline="")
    return folder / f"{name}.col"


def load(text, name="test", method=None, files=None):
    """The generated package of a description. Raises Refusal."""
    return colc.load(save(text, name, files), method=method)


def check(text, name="test", method=None, files=None):
    """What `colc check` reports of a description, as diagnostics."""
    from colc import pipeline

    try:
        return list(pipeline.check(pipeline.read(save(text, name, files)), method).warnings)
    except colc.Refusal as refusal:
        return refusal.diagnostics


def run_colc(*arguments, **options):
    """Run the command line in a process of its own. Takes the options of `run_python`."""
    return run_python("-m", "colc", *arguments, **options)


def run_python(*arguments, stdin="", cwd=None, env=None, timeout=120):
    """Gives the CompletedProcess, with its output as text. `env` is added to the environment."""
    done = subprocess.run(
        [sys.executable, *map(str, arguments)],
        input=stdin.encode() if isinstance(stdin, str) else stdin,
        capture_output=True,
        cwd=cwd,
        env=os.environ | {name: str(value) for name, value in (env or {}).items()},
        timeout=timeout,
    )
    done.stdout, done.stderr = (output.decode("utf-8", "surrogateescape") for output in (done.stdout, done.stderr))
    return done
