"""`colc fmt`"""

from __future__ import annotations

import difflib
import os
from functools import partial

from colc.locate import SUFFIX
from colc.runtime.command.output import deliver, deliver_bytes
from colc.runtime.diagnostics import refuse
from colc.runtime.reading import STANDARD_INPUT, clean, decode, read_bytes
from colc.workbench.formatting import lay_out

TYPE_CHECKING = False
if TYPE_CHECKING:
    from argparse import Namespace
    from collections.abc import Iterator

    from colc.runtime.command.options import Parser
    from colc.runtime.command.reporting import Report

_CODECS = ("utf-8", "cp1252", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")


def declare(parser: Parser) -> None:
    parser.add_argument("paths", nargs="+", metavar="PATH", help="a .col file, a folder, or - for standard input")
    parser.add_argument("--check", action="store_true", help="write nothing; print a diff if a file would change")
    parser.add_encoding()


def run(options: Namespace, report: Report) -> None:
    for path in dict.fromkeys(file for given in options.paths for file in _files(given)):
        report.attempt(path, partial(_format, path, options, report))


def _files(path: str) -> Iterator[str]:
    if path == "-" or not os.path.isdir(path):
        yield path
        return
    for folder, inner, names in os.walk(path):
        inner[:] = sorted(name for name in inner if not name.startswith(".") and name != "site-packages")
        yield from (os.path.join(folder, name) for name in sorted(names) if name.endswith(SUFFIX))


def _format(path: str, options: Namespace, report: Report) -> None:
    data = read_bytes(path)
    source, warnings = decode(data, STANDARD_INPUT if path == "-" else path, options.encoding)
    report.add(warnings)
    text = lay_out(source)
    if not options.check:
        if text != source.text or path == "-":
            deliver_bytes([_encode(text, source.text, data, options.encoding)], path)
    elif text != source.text:
        old, new = ([line + "\n" for line in one.removesuffix("\n").split("\n")] for one in (source.text, text))
        deliver(difflib.unified_diff(old, new, source.name, source.name), None)
        raise refuse(source.name, "D561", "the file is not laid out; run colc fmt without --check")


def _encode(text: str, old: str, data: bytes, encoding: str | None) -> bytes:
    """`text` with the encoding, the byte-order mark and the line ends that `old` has in `data`."""
    for codec in filter(None, (encoding, *_CODECS)):
        try:
            raw = data.decode(codec)
        except UnicodeError:
            continue
        if clean(raw) == old:
            mark = "\ufeff" * raw.startswith("\ufeff")
            return (mark + text.replace("\n", "\r\n" if "\r\n" in raw else "\n")).encode(codec)
    return text.encode()
