import os

import pytest

import colc
from colc import targets


@pytest.fixture(params=["python", "native"])
def native(request):
    if request.param == "native":
        pytest.importorskip("llvmlite")
    return request.param == "native"


@pytest.fixture
def execute(native, capfd, tmp_path, monkeypatch):
    """Compiles a program named p, and runs it in this process on each back end. Gives status, output and messages."""

    def execute(language, text, given=""):
        result = colc.load(language).translate(text, "p")
        assert [diagnostic.message for diagnostic in result.diagnostics] == []
        (tmp_path / "input").write_text(given)
        kept = os.dup(0)
        try:
            with open(tmp_path / "input") as file, monkeypatch.context() as patch:
                os.dup2(file.fileno(), 0)
                patch.setattr("sys.stdin", file)
                status = targets.run("tac", result.code, "p", load=colc.load, native=native)
        finally:
            os.dup2(kept, 0)
            os.close(kept)
        return status, *capfd.readouterr()

    return execute


@pytest.fixture
def errors():
    """What a language reports of a text, as the lines of an .err file."""

    def errors(language, text):
        return [
            f"{d.source.line(d.place)}:{d.source.column(d.place)}: {d.severity} {d.code}: {d.message}"
            for d in sorted(colc.load(language).translate(text).diagnostics, key=lambda d: d.place)
        ]

    return errors
