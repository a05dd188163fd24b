"""Turns LLVM IR into machine code, with llvmlite."""

from __future__ import annotations

import ctypes
import os
import signal
import threading
from typing import Any

from colc.runtime.diagnostics import refuse

# LLVM's optimiser takes more than linear time on a very long function.
_OPTIMISE_BELOW = 3_000_000


def run(ir: str, name: str) -> int:
    llvm = _binding(name)
    machine = llvm.Target.from_default_triple().create_target_machine(
        cpu=llvm.get_host_cpu_name(), features=llvm.get_host_cpu_features().flatten(), opt=_effort(ir), jit=True
    )
    with llvm.create_mcjit_compiler(_optimised(llvm, ir, machine), machine) as engine:
        engine.finalize_object()
        main = ctypes.CFUNCTYPE(ctypes.c_int)(engine.get_function_address("main"))
        if threading.current_thread() is not threading.main_thread():
            return int(main())
        # Python would notice Ctrl-C only when the program has ended.
        handler = signal.signal(signal.SIGINT, signal.SIG_DFL)
        try:
            return int(main())
        finally:
            signal.signal(signal.SIGINT, handler)


def object_file(ir: str, name: str) -> bytes:
    llvm = _binding(name)
    machine = llvm.Target.from_default_triple().create_target_machine(opt=_effort(ir), reloc="pic", codemodel="small")
    return bytes(machine.emit_object(_optimised(llvm, ir, machine)))


def executable(ir: str, name: str) -> bytes:
    import shutil
    import subprocess
    import tempfile

    linker = shutil.which("cc")
    if linker is None:
        raise refuse(name, "C025", "an executable is linked by cc, which was not found; install gcc or clang")
    with tempfile.TemporaryDirectory() as folder:
        with open(os.path.join(folder, "program.o"), "wb") as file:
            file.write(object_file(ir, name))
        command = [os.path.abspath(linker), "program.o", "-o", "program", "-lm", "-pthread"]
        try:
            done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
            if done.returncode != 0:
                raise refuse(name, "C025", f"cc could not link the program: {done.stderr.strip()}")
            with open(os.path.join(folder, "program"), "rb") as linked:
                return linked.read()
        except OSError as error:
            raise refuse(name, "C025", f"cc could not link the program: {error.strerror}") from None


def _binding(name: str) -> Any:
    if os.name != "posix":
        raise refuse(name, "C024", "machine code needs a POSIX system, such as Linux")
    try:
        from llvmlite import binding  # type: ignore[import-untyped, import-not-found, unused-ignore]
    except (ImportError, OSError):
        binding = None
    if binding is None or binding.llvm_version_info < (20,):
        raise refuse(name, "C024", "machine code needs llvmlite 0.45 or later: pip install 'colc[native]'")
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    return binding


def _effort(ir: str) -> int:
    return 2 if len(ir) < _OPTIMISE_BELOW else 0


def _optimised(llvm: Any, ir: str, machine: Any) -> Any:
    module = llvm.parse_assembly(ir)
    module.triple = machine.triple
    module.data_layout = str(machine.target_data)
    module.verify()
    if _effort(ir):
        builder = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(speed_level=2))
        builder.getModulePassManager().run(module, builder)
    return module
