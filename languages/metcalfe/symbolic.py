"""Executes a symbolic syntax program, by way of the Grammar Assembly Program."""

import colc
from colc.languages.metcalfe import machine


def run(code: str) -> int:
    assembled = colc.load("metcalfe/gap").translate(code, "<syntax program>")
    if assembled.failed:
        raise colc.Refusal(*assembled.diagnostics)
    return machine.run(assembled.code)
