"""Imports a generated package from memory.

Its `runtime` is colc's own, of which it would be a copy. So every loaded compiler raises the same `Refusal`, and
starts without loading the runtime a second time.
"""

from __future__ import annotations

import importlib
import marshal
import sys
import zlib
from importlib.machinery import ModuleSpec

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import ModuleType

    # For the path of each module in its package: the file name that its code bears, its text, and its code.
    Modules = dict[str, tuple[str, str, bytes]]


def compile_package(name: str, files: dict[str, str]) -> Modules:
    modules = {}
    for path, text in files.items():
        if path.endswith(".py") and not path.startswith("runtime/"):
            # Tracebacks keep lines by file name, so two versions of a module must not share one.
            file = f"{name}_compiler-{zlib.crc32(text.encode()):08x}/{path}"
            modules[path] = (file, text, marshal.dumps(compile(text, file, "exec", dont_inherit=True)))
    return modules


def import_package(name: str, modules: Modules) -> ModuleType:
    """Import `name`, which is a package of `modules` or a module in it."""
    _IMPORTER.packages.setdefault(name.partition(".")[0], modules)
    if _IMPORTER not in sys.meta_path:
        sys.meta_path.insert(0, _IMPORTER)
    return importlib.import_module(name)


class _Importer:
    def __init__(self) -> None:
        self.packages: dict[str, Modules] = {}

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        package, _, inner = name.partition(".")
        if package not in self.packages:
            return None
        found = self._find(name)
        if found is None and inner.partition(".")[0] != "runtime":
            return None
        file = found[0] if found else None
        spec = ModuleSpec(name, self, origin=file, is_package=not file or file.endswith("/__init__.py"))  # type: ignore[arg-type]
        spec.has_location = file is not None
        return spec

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        if found := self._find(module.__name__):
            exec(marshal.loads(found[2]), module.__dict__)
        else:
            shared = importlib.import_module(f"colc.{module.__name__.partition('.')[2]}")
            sys.modules[module.__name__] = shared
            # A thread that is waiting for this import holds the stand-in already.
            vars(module)["__getattr__"] = shared.__getattribute__

    def get_source(self, name: str) -> str | None:
        found = self._find(name)
        return found[1] if found else None

    def _find(self, name: str) -> tuple[str, str, bytes] | None:
        package, *parts = name.split(".")
        modules = self.packages[package]
        return modules.get("/".join([*parts, "__init__.py"])) or modules.get("/".join(parts) + ".py")


_IMPORTER = _Importer()
