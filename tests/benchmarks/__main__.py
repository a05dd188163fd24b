"""Every benchmark, or those named: python tests/benchmarks [NAME ...]. docs/benchmarks.md has the method."""

import subprocess
import sys
from pathlib import Path

NAMES = ["speed", "other_grammar", "methods", "algol", "running", "startup", "scaling", "under_mypyc"]

if unknown := set(sys.argv[1:]) - set(NAMES):
    sys.exit(f"there is no benchmark {min(unknown)}; choose from {', '.join(NAMES)}")
for name in sys.argv[1:] or NAMES:
    print(f"\n## {name}\n", flush=True)
    if status := subprocess.run([sys.executable, Path(__file__).with_name(f"{name}.py")], check=False).returncode:
        sys.exit(status)
