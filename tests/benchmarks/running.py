"""The speed of running ALGOL programs, with all checks on, beside the same programs in C and in plain Python.

COLC_CORPUS=... python tests/benchmarks/running.py [PROGRAM...]

Each figure is the best CPU time of a whole process, over interleaved runs. Translation is not timed.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

import colc
from colc import targets

PEERS = Path(__file__).parent / "peers"
PROGRAMS = sorted(path.stem for path in PEERS.glob("*.c"))


def cpu_time(command, expected):
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0 or output != expected:
        raise SystemExit(f"{command} gave the wrong output")
    return usage.ru_utime + usage.ru_stime


def compare(ours, peer, expected, rounds):
    times = [(cpu_time(ours, expected), cpu_time(peer, expected)) for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def measure(source, folder):
    """The times of native code, of C, of the Python back end and of plain Python."""
    code = colc.load("algol").translate(source.read_text(), source.name).code
    native, c, python = (folder / name for name in ("native", "c", "object.py"))
    native.write_bytes(targets.emit("tac", code, source.name, "executable", load=colc.load))
    native.chmod(0o755)
    subprocess.run(["gcc", "-O2", PEERS / f"{source.stem}.c", "-o", c, "-lm"], check=True)
    python.write_text(colc.load("tac").translate(code).code)
    expected = source.with_suffix(".out").read_bytes()
    plain = PEERS / f"{source.stem}.py"
    return compare([native], [c], expected, 9) + compare([sys.executable, python], [sys.executable, plain], expected, 3)


def main(programs=PROGRAMS):
    if not os.path.isdir(os.environ.get("COLC_CORPUS", "")):
        print("Running programs: skipped, as COLC_CORPUS names no folder.")
        return
    bench = Path(os.environ["COLC_CORPUS"], "algol", "bench")
    print("| program | native, ms | gcc -O2, ms | ratio | Python back end, ms | plain Python, ms | ratio |")
    print("|---|---|---|---|---|---|---|")
    ratios = []
    for program in programs:
        with tempfile.TemporaryDirectory() as folder:
            native, c, python, plain = (1000 * time for time in measure(bench / f"{program}.alg", Path(folder)))
        ratios.append((native / c, python / plain))
        print(f"| {program} | {native:.1f} | {c:.1f} | {native / c:.2f} |", end=" ")
        print(f"{python:.0f} | {plain:.0f} | {python / plain:.2f} |", flush=True)
    native, python = map(geometric_mean, zip(*ratios, strict=True))
    print(f"| geometric mean | | | {native:.2f} | | | {python:.2f} |")


if __name__ == "__main__":
    main(sys.argv[1:] or PROGRAMS)
