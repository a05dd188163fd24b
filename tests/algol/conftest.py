import os
import zlib
from typing import NamedTuple

import pytest

import colc
from colc import targets

THOROUGH = bool(os.environ.get("COLC_THOROUGH"))


class Run(NamedTuple):
    status: int
    output: str
    messages: str


@pytest.fixture(params=["python", "native"])
def run(request, capfdbinary, tmp_path, monkeypatch):
    """Compiles a program named p.alg, and runs it in this process on each back end."""
    native = request.param == "native"
    if native:
        pytest.importorskip("llvmlite")
        if not THOROUGH and zlib.crc32(request.node.name.encode()) % 16 and "man_or_boy" not in request.node.name:
            pytest.skip("LLVM takes its time, so most programs run natively only with COLC_THOROUGH")
    monkeypatch.chdir(tmp_path)

    def run(text, given=b""):
        result = colc.load("algol").translate(text, "p.alg")
        assert [diagnostic.message for diagnostic in result.diagnostics] == []
        (tmp_path / "input").write_bytes(given)
        kept = os.dup(0)
        try:
            with open(tmp_path / "input") as file, monkeypatch.context() as patch:
                os.dup2(file.fileno(), 0)
                patch.setattr("sys.stdin", file)
                status = targets.run("tac", result.code, "p.alg", load=colc.load, native=native)
        finally:
            os.dup2(kept, 0)
            os.close(kept)
        return Run(status, *(written.decode() for written in capfdbinary.readouterr()))

    return run
