"""Many sources in one call: compiled on all cores, and reported in the order given."""

from __future__ import annotations

import os
import signal
import sys
from collections import Counter, deque

from ..diagnostics import refuse
from .output import make_folder, protect
from .reporting import Report

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from multiprocessing.connection import Connection
    from multiprocessing.process import BaseProcess

    # The diagnostics of one source as they are written, and its exit status.
    Outcome = tuple[str, int]


def compile_many(
    sources: list[str],
    folder: str,
    suffix: str,
    compile_one: Callable[[str, str, Report], None],
    report: Report,
    other_inputs: tuple[str, ...],
) -> None:
    """Call `compile_one(source, output, report)` for each source, with an output in `folder`."""
    if "-" in sources:
        raise refuse("<stdin>", "C001", "standard input has no name to give to a file in a folder; compile it alone")
    sources = list({os.path.abspath(source): source for source in sources}.values())
    outputs = [os.path.join(folder, name) for name in output_names(sources, suffix)]
    protect([*sources, *other_inputs], outputs)
    make_folder(folder)

    def work(number: int) -> None:
        make_folder(os.path.dirname(outputs[number]) if os.path.exists(sources[number]) else folder)
        compile_one(sources[number], outputs[number], own)

    def outcome(number: int, lost: bool = False) -> Outcome:
        written.clear()
        own.status = 0
        if lost:
            own.add(refuse(sources[number], "C015", "the process that compiled this file was ended").diagnostics)
        else:
            own.attempt(sources[number], lambda: work(number))
        return "".join(written), own.status

    written: list[str] = []
    own = Report(report.style)
    own.write = written.append
    _report_in_order(_outcomes(len(sources), outcome), len(sources), report)


def output_names(sources: list[str], suffix: str) -> list[str]:
    """Each source's path below the folder that holds them all, with `suffix`.

    The suffix replaces the source's own, unless two sources would then have the same output.
    """
    paths = [os.path.abspath(source) for source in sources]
    present = [path for path in paths if os.path.exists(path)] or paths
    root = os.path.commonpath([os.path.dirname(path) for path in present])
    names = [os.path.relpath(path, root) for path in paths]
    stems = [os.path.splitext(name)[0] for name in names]
    taken = Counter(stem.casefold() for stem in stems)
    taken.update(name.casefold() for name, stem in zip(names, stems, strict=True) if name != stem)
    return [(stem if taken[stem.casefold()] == 1 else name) + suffix for name, stem in zip(names, stems, strict=True)]


def _report_in_order(outcomes: Iterator[tuple[int, Outcome]], count: int, report: Report) -> None:
    def progress(text: str) -> None:
        if report.terminal:
            report.write("\r\x1b[K" + text)
            sys.stderr.flush()

    early: dict[int, Outcome] = {}
    reported = faulty = 0
    try:
        progress(f"0 of {count} compiled")
        for done, (number, outcome) in enumerate(outcomes, 1):
            early[number] = outcome
            faulty += outcome[1] != 0
            progress("")
            while reported in early:
                text, status = early.pop(reported)
                report.write(text)
                report.status = max(report.status, status)
                reported += 1
            progress(f"{done} of {count} compiled" + (f", {faulty} with errors" if faulty else ""))
    finally:
        progress("")


def _outcomes(count: int, outcome: Callable[[int, bool], Outcome]) -> Iterator[tuple[int, Outcome]]:
    """Each number with its outcome, as they finish. A worker that dies costs only the source that it had."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if min(cores, count) == 1 or not hasattr(os, "fork"):
        yield from ((number, outcome(number, False)) for number in range(count))
        return

    from multiprocessing import get_context
    from multiprocessing.connection import wait

    def start() -> Connection:
        # Forked, a worker has the compiler already, wherever it was loaded from.
        context = get_context("fork")
        ours, theirs = context.Pipe()
        worker = context.Process(target=_serve, args=(theirs, [ours, *workers], outcome), daemon=True)
        worker.start()
        workers[ours] = worker
        theirs.close()
        return ours

    def assign(connection: Connection) -> None:
        busy[connection] = waiting.popleft()
        connection.send(busy[connection])

    waiting = deque(range(count))
    workers: dict[Connection, BaseProcess] = {}
    busy: dict[Connection, int] = {}
    try:
        while waiting or busy:
            while waiting and len(busy) < cores:
                assign(start())
            ready = wait(list(busy))
            for connection in [connection for connection in busy if connection in ready]:
                number = busy.pop(connection)
                try:
                    result = connection.recv()
                except (EOFError, OSError):
                    result = outcome(number, True)
                else:
                    if waiting:
                        assign(connection)
                yield number, result
    finally:
        for connection, worker in workers.items():
            connection.close()
            if connection in busy:
                worker.terminate()
            worker.join()


def _serve(connection: Connection, inherited: list[Connection], outcome: Callable[[int, bool], Outcome]) -> None:
    """A worker's life. With the other ends closed, it sees the end of its input if the command is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    for other in inherited:
        other.close()
    try:
        while True:
            connection.send(outcome(connection.recv(), False))
    except (EOFError, ConnectionError):
        return
