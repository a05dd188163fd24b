"""How time and memory grow with the text: python tests/benchmarks/scaling.py

Each run is a process of its own, which reports the CPU time of the translation and its own peak memory. One run
on the large text is compared with ten on the small one, since the best of several short runs would profit more than
that of several long ones from a machine whose speed varies.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import algol
import jobs

import colc

STATEMENTS = str(Path(__file__).with_name("statements.col"))
RUN = """
import sys, time, colc
def peak():
    return next(int(line.split()[1]) for line in open("/proc/self/status") if line.startswith("VmHWM"))
translate, text = colc.load(sys.argv[1]).translate, open(sys.argv[2]).read()
translate("")
open("/proc/self/clear_refs", "w").write("5")  # Forgets the peak so far.
before, start = peak(), time.process_time()
result = translate(text)
print(time.process_time() - start, peak() - before, len(result.diagnostics))
"""
COMPILE = """
import sys
from colc.__main__ import main
status = main()
print(status, *(line.split()[1] for line in open("/proc/self/status") if line.startswith("VmHWM")))
"""


def faulty(text, times):
    """The statements job with a bracket too many in that many statements."""
    lines = text.split(";\n")
    for number in range(times):
        lines[-2 - number * len(lines) // times] += ")"
    return ";\n".join(lines)


# The name, the description, the smaller size, a text of a given size, and its number of errors.
CASES = [
    ("JSON, 1 MB", "json", 10**6, lambda size: jobs.json_job(size)[0], 0),
    ("statements, 1 MB", STATEMENTS, 10**6, lambda size: jobs.statements_job(size)[0], 0),
    ("ALGOL, flat, 200 kB", "algol", 200_000, lambda size: algol.program(size)[0], 0),
    ("JSON, 30,000 deep", "json", 30_000, lambda size: "[" * size + "]" * size, 0),
    ("ALGOL, 1,000 deep", "algol", 1000, lambda size: f"begin real x; x := {'(x + ' * size}1{')' * size} end", 0),
    ("JSON, 30,000 deep and faulty", "json", 30_000, lambda size: "[" * size, 1),
    ("JSON, 100 kB of quotes in an unclosed string", "json", 50_000, lambda size: '"' + '\\"' * size, 1),
    (
        "statements, 300 kB with 10 errors",
        STATEMENTS,
        300_000,
        lambda size: faulty(jobs.statements_job(size)[0], 10),
        10,
    ),
]


def python(*arguments):
    return subprocess.run([sys.executable, "-c", *arguments], capture_output=True, text=True, check=True).stdout.split()


def cost(description, path, errors, times):
    """The mean time and memory of that many runs."""
    seconds, memory, counts = zip(*(map(float, python(RUN, description, path)) for _ in range(times)), strict=True)
    if set(counts) != {errors}:
        raise SystemExit(f"{description}: not {errors} errors")
    return sum(seconds) / times, sum(memory) / times


def main(rounds=3):
    print("| text | time at ten times the size | memory |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name, description, size, make, errors in CASES:
            paths = [Path(folder, "small"), Path(folder, "large")]
            for path, times in zip(paths, (1, 10), strict=True):
                path.write_text(make(size * times))
            colc.load(description)  # A run that had to build would have memory to spare.
            runs = [
                (cost(description, paths[0], errors, 10), cost(description, paths[1], errors, 1)) for _ in range(rounds)
            ]
            time, memory = (min(run[1][n] for run in runs) / max(min(run[0][n] for run in runs), 1e-9) for n in (0, 1))
            print(f"| {name} | {time:.1f} | {memory:.1f} |", flush=True)

        source, code = Path(folder, "subset.txt"), Path(folder, "subset.tac")
        for count in (1, 10**7 // 32):  # The first run fills the build cache.
            source.write_text("BEGIN REAL x, y, z;\n" + "  x = y = -z + 2 * (x - 1) ! 3;\n" * count + "END &\n")
            status, peak = python(COMPILE, "compile", "subset", source, "-o", code)
        if status != "0":
            raise SystemExit("subset failed")
        sizes = (source.stat().st_size / 1e6, code.stat().st_size / 1e6, int(peak) * 1024 / 1e6)
        print("subset: {:.0f} MB of source to {:.0f} MB of code, in {:.0f} MB of memory".format(*sizes))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
