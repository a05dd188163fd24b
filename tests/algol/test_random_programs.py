"""Random well-typed programs print what a direct interpretation of them does, on both back ends."""

import contextlib
import os

import pytest
from algol.random_algol import Program, Unfit


def programs():
    for seed in range(100 if os.environ.get("COLC_THOROUGH") else 30):
        with contextlib.suppress(Unfit):
            yield pytest.param(Program(seed), id=str(seed))


@pytest.mark.parametrize("program", list(programs()))
def test_random_program(program, run):
    done = run(program.text)
    assert (done.status, done.output) == (program.faults, program.output), program.text
