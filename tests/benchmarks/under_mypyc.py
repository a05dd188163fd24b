"""The JSON package with its hot modules compiled by mypyc: python tests/benchmarks/under_mypyc.py"""

import importlib
import subprocess
import sys
import tempfile

import jobs
from timing import best_times

HOT = ["fused.py", "runtime/scanner.py", "runtime/symbols.py"]
DEEP = "import compiled_json; compiled_json.translate('[' * 400_000 + ']' * 400_000)"


def main(rounds=7):
    text, expected = jobs.json_job(10**6)
    with tempfile.TemporaryDirectory() as folder:

        def python(*arguments, check=True):
            return subprocess.run([sys.executable, *arguments], cwd=folder, capture_output=True, check=check)

        for name in ("plain_json", "compiled_json"):
            python("-m", "colc", "build", "json", "-o", name)
        python("-m", "mypyc", *(f"compiled_json/{module}" for module in HOT))
        sys.path.insert(0, folder)
        packages = {name: importlib.import_module(name) for name in ("plain_json", "compiled_json")}
        entrants = {name: (lambda text, p=package: p.translate(text).value) for name, package in packages.items()}
        best = best_times({name: (entrant, text, expected) for name, entrant in entrants.items()}, rounds)
        if sys.modules["compiled_json.fused"].__file__.endswith(".py"):
            raise SystemExit("the compiled modules were not used")
        deep = "survives" if python("-c", DEEP, check=False).returncode == 0 else "crashes on"
    print(f"mypyc: {best['plain_json'] / best['compiled_json']:.2f} times the speed; it {deep} 400,000 brackets")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
