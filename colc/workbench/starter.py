"""The files of a new project."""

import re
from pathlib import Path

NAME = re.compile(r"[A-Za-z][A-Za-z0-9_-]{0,63}")
_FILES = Path(__file__).with_name("starter_files")


def starter(name: str) -> dict[str, str]:
    """The text of each file, by its path in the project's folder."""
    targets = {"language.col": f"{name}.col", "test.py.txt": f"test_{name.replace('-', '_')}.py"}
    files = {path.relative_to(_FILES).as_posix(): path for path in sorted(_FILES.rglob("*")) if path.is_file()}
    return {
        targets.get(file, file): path.read_text("utf-8").replace("{{ name }}", name) for file, path in files.items()
    }
