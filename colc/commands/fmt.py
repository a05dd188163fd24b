"""`colc fmt`"""

import os
import re
from argparse import Namespace
from functools import partial

from colc.runtime.command.options import Parser
from colc.runtime.command.output import deliver, deliver_bytes
from colc.runtime.command.reporting import Report
from colc.runtime.diagnostics import refuse
from colc.runtime.reading import STANDARD_INPUT, clean, decode_description, read_bytes
from colc.workbench.differences import difference
from colc.workbench.folders import descriptions_in
from colc.workbench.formatting import lay_out

_UNICODE = ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")


def declare(parser: Parser) -> None:
    parser.add_path("paths", "PATH", "a .col file, a folder, or - for standard input", "+")
    parser.add_argument("--check", action="store_true", help="write nothing; print a diff if a file would change")
    parser.add_common()


def run(options: Namespace, report: Report) -> None:
    files = (descriptions_in(path) if path != "-" and os.path.isdir(path) else [path] for path in options.paths)
    for path in dict.fromkeys(file for some in files for file in some):
        report.attempt(path, partial(_format, path, options, report))


def _format(path: str, options: Namespace, report: Report) -> None:
    data = read_bytes(path)
    source, warnings = decode_description(data, STANDARD_INPUT if path == "-" else path, options.encoding)
    report.add(warnings)
    text = lay_out(source)
    if not options.check:
        if text != source.text or path == "-":
            deliver_bytes([_encode(text, source.text, data, options.encoding)], path)
    elif text != source.text:
        deliver([difference(source.text, text, source.name, source.name)], None)
        raise refuse(source.name, "D561", "the file is not laid out; run colc fmt without --check")


def _encode(text: str, old: str, data: bytes, encoding: str | None) -> bytes:
    """`text` with the encoding, the byte-order mark and the line ends that `old` has in `data`."""
    for codec in (*_UNICODE, encoding or "cp1252"):
        try:
            raw = data.decode(codec)
        except UnicodeError:
            continue
        if clean(raw) == old:
            end = max(("\n", "\r\n", "\r"), key=re.findall(r"\r\n|\r|\n", raw).count)
            return ("\ufeff" * raw.startswith("\ufeff") + text.replace("\n", end)).encode(codec)
    return text.encode()
