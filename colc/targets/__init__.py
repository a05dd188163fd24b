"""Executes object code on the target that its description names, or turns it into machine code."""

from __future__ import annotations

import os
import sys

from colc.locate import BUNDLED
from colc.runtime.diagnostics import Refusal

from . import machine

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from types import ModuleType

    Load = Callable[[str], ModuleType]

# The target of three-address code that the user wrote, and that no compiler did.
TAC_SOURCE = "tac source"

_TAC = os.path.join(BUNDLED, "tac")


def run(target: str, code: str, name: str, *, load: Load, native: bool = False) -> int:
    """Gives the program's exit status. `name` is that of the source, and `load` gives the compiler of a description."""
    sys.stdout.flush()
    if native:
        from . import llvm

        return llvm.run(_llvm_ir(target, code, name, load), name)
    if target in ("tac", TAC_SOURCE):
        return machine.run(os.path.join(_TAC, "machine.py"), _back_end("tac.col", target, code, name, load))
    if target == "col":
        from . import description

        return description.run(code, name, load)
    return machine.run(target, code)


def emit(target: str, code: str, name: str, kind: str, *, load: Load) -> bytes:
    """The program as `llvm`, as an `object` file or as an `executable`."""
    from . import llvm

    ir = _llvm_ir(target, code, name, load)
    if kind == "llvm":
        return ir.encode()
    return llvm.object_file(ir, name) if kind == "object" else llvm.executable(ir, name)


def _llvm_ir(target: str, code: str, name: str, load: Load) -> str:
    program = _back_end("llvm.col", target, code, name, load)
    parts = []
    # LLVM needs a type before its first use.
    for part in ("program", "arithmetic", "arrays", "strings", "channels", "numerals"):
        with open(os.path.join(_TAC, "support", f"{part}.ll"), encoding="utf-8") as file:
            parts.append(file.read())
    return "\n".join([*parts, program])


def _back_end(description: str, target: str, code: str, name: str, load: Load) -> str:
    if target != TAC_SOURCE:
        literal = "".join(f"\\x{byte:02x}" for byte in os.fsencode(name))
        code, name = f'{code}\nsource "{literal}"\n', f"<three-address code of {name}>"
    result = load(os.path.join(_TAC, description)).translate(code, name)
    if result.failed:
        raise Refusal(*result.diagnostics)
    return str(result.code)
