"""The way from a source to a target, which `colc run` and `colc compile --emit` share."""

import os

from colc import targets
from colc.loading import Build
from colc.locate import BUNDLED
from colc.runtime.command.job import Job
from colc.runtime.command.reporting import Report
from colc.runtime.diagnostics import refuse


def require_target(build: Build, description: str, *, native: bool) -> str:
    if native and build.target != "tac":
        # The bundled `tac` is itself one of the back ends, so the other one takes its source and not its object code.
        if os.path.realpath(build.files[0]) == os.path.realpath(os.path.join(BUNDLED, "tac", "tac.col")):
            return targets.TAC_SOURCE
        raise refuse(description, "C021", "only a description with TARGET tac can be turned into machine code")
    if build.target is None:
        raise refuse(description, "C020", "there is no TARGET to run the object code on; `colc compile` prints it")
    return build.target


def program(target: str, job: Job, path: str, report: Report) -> tuple[str, str] | None:
    """What the target takes of a source, and the source's name; or None if it has errors."""
    source = job.read(path, report)
    if target == targets.TAC_SOURCE:
        return source.text, source.name
    result = job.translate(source)
    report.add(result.diagnostics)
    return None if result.failed else (result.code, source.name)
