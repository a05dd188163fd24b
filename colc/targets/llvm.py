"""Turns LLVM IR into machine code, with llvmlite."""

from __future__ import annotations

import ctypes
import os
import signal
import threading
from typing import Any

from colc.runtime.diagnostics import refuse

# LLVM's optimiser takes more than linear time. These lengths of IR keep it to a few seconds.
_FULL_EFFORT_BELOW = 600_000
_LIGHT_EFFORT_BELOW = 2_000_000


def run(ir: str, name: str) -> int:
    llvm = _binding(name)
    host = {"cpu": llvm.get_host_cpu_name(), "features": llvm.get_host_cpu_features().flatten()}
    with llvm.create_mcjit_compiler(*_optimised(llvm, ir, jit=True, **host)) as engine:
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
    module, machine = _optimised(_binding(name), ir, reloc="pic", codemodel="small")
    return bytes(machine.emit_object(module))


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


def _optimised(llvm: Any, ir: str, **options: object) -> tuple[Any, Any]:
    """The module, and the target machine that is to finish it."""
    module = llvm.parse_assembly(ir)
    module.verify()
    forbidden = any(b"optnone" in each for function in module.functions for each in function.attributes)
    effort = 0 if forbidden or len(ir) > _LIGHT_EFFORT_BELOW else 1 if len(ir) > _FULL_EFFORT_BELOW else 2
    machine = llvm.Target.from_default_triple().create_target_machine(opt=effort, **options)
    module.triple = machine.triple
    module.data_layout = str(machine.target_data)
    builder = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(speed_level=2))
    if effort == 2:
        builder.getModulePassManager().run(module, builder)
    elif effort == 1:
        passes = llvm.create_new_module_pass_manager()
        passes.add_sroa_pass()
        passes.add_always_inliner_pass()
        passes.add_global_dead_code_eliminate_pass()
        passes.add_simplify_cfg_pass()
        passes.run(module, builder)
    return module, machine
