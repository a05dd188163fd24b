"""Start-up, as multiples of `python -c pass`: python tests/benchmarks/startup.py [ROUNDS]

The commands run interleaved, and the best CPU time of each counts. They run in a bare virtual environment with a
compiled copy of colc, as after installing a wheel: the hooks of an editable install would slow `python -c pass`
and flatter every ratio.
"""

import compileall
import importlib.util
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

# What the `colc` script of an install does.
SCRIPT = "import re, sys\nfrom colc.__main__ import main\nsys.exit(main())\n"

# The name, the arguments of Python, the target, and a text that must be in the output.
JOBS = [
    ("python -c pass", "-c pass", None, ""),
    ("python -m json_compiler", "-m json_compiler tiny.json", 3, "{'a': [1, True]}"),
    ("colc compile algol, warm", "script.py compile algol tiny.alg", 8, "12345"),
    ("colc build algol.col", "script.py build algol.col", 200, ""),
]


def install(folder):
    venv.create(folder / "env", symlinks=True)
    [site] = folder.glob("env/lib/*/site-packages")
    for source, place in (("colc", "colc"), ("runtime", "colc/runtime"), ("languages", "colc/languages")):
        shutil.copytree(ROOT / source, site / place, ignore=shutil.ignore_patterns("__pycache__"))
    for library in ("lark", "jinja2", "markupsafe"):
        (site / library).symlink_to(Path(importlib.util.find_spec(library).origin).parent)
    compileall.compile_dir(site / "colc", quiet=1)
    return folder / "env/bin/python"


def seconds(python, arguments, expected, folder):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    environment["COLC_CACHE"] = str(folder / "cache")
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run([python, *arguments.split()], cwd=folder, env=environment, capture_output=True, text=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode or expected not in done.stdout:
        sys.exit(f"{arguments} failed:\n{done.stdout}{done.stderr}")
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main(rounds=20):
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        python = install(folder)
        (folder / "script.py").write_text(SCRIPT)
        (folder / "tiny.json").write_text('{"a": [1, true]}\n')
        (folder / "tiny.alg").write_text("begin outinteger(1, 12345) end\n")
        seconds(python, "script.py build json", "", folder)

        times = {name: [] for name, *_ in JOBS}
        for _ in range(rounds + 1):
            shutil.rmtree(folder / "algol_compiler", ignore_errors=True)
            for name, arguments, _, expected in JOBS:
                times[name].append(seconds(python, arguments, expected, folder))

    # The first round fills the caches.
    best = {name: min(measured[1:]) for name, measured in times.items()}
    print(f"{'':26}{'ms':>8}{'ratio':>8}{'target':>8}")
    for name, _, target, _ in JOBS:
        print(f"{name:26}{best[name] * 1000:8.1f}{best[name] / best[JOBS[0][0]]:8.1f}{target or '':>8}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
