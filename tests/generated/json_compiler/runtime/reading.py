"""The one reader of text. Encoding and line ends are settled here, so that no later stage meets them."""

from __future__ import annotations

import codecs
import sys

from .diagnostics import Diagnostic, Refusal, refuse
from .source import Source

SIZE_LIMIT = 64 * 2**20
STANDARD_INPUT = "<stdin>"

# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)


def read_source(path: str, encoding: str | None = None) -> tuple[Source, list[Diagnostic]]:
    """The text of a file, or of standard input for "-", with the warnings that reading it gave."""
    return decode(read_bytes(path), STANDARD_INPUT if path == "-" else path, encoding)


def read_bytes(path: str) -> bytes:
    name = STANDARD_INPUT if path == "-" else path
    try:
        if path != "-":
            with open(path, "rb") as file:
                data = file.read(SIZE_LIMIT + 1)
        else:
            data = sys.stdin.buffer.read(SIZE_LIMIT + 1) if sys.stdin else b""
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise refuse(name, "C002", f"cannot be read: {reason}") from None
    if len(data) > SIZE_LIMIT:
        message = f"the file is larger than the limit of {SIZE_LIMIT // 2**20} MB"
        raise Refusal(Diagnostic(Source("", name), 0, "error", "C012", message))
    return data


def decode(data: bytes, name: str, encoding: str | None = None) -> tuple[Source, list[Diagnostic]]:
    """A byte-order mark decides the encoding; without one `encoding` does; without that, the bytes."""
    marked = next((codec for mark, codec in _MARKS if data.startswith(mark)), None)
    codec = marked or encoding or _wide_encoding(data) or "utf-8"
    if codec.startswith("utf-16") and len(data) % 2:
        data = data.removesuffix(b"\x1a")
    try:
        return Source(clean(data.decode(codec)), name), []
    except UnicodeDecodeError as error:
        start = error.start
    except (LookupError, ValueError):
        raise refuse(name, "C002", f"cannot be read as {codec}") from None

    if codec == "utf-8" and not encoding:
        return _as_windows_1252(data, name, start, marked is not None)
    source = Source(clean(data.decode(codec, "replace")), name)
    place = min(len(clean(data[:start].decode(codec, "replace"))), len(source.text))
    message = f"the byte 0x{data[start]:02X} is not {codec} here; name the file's encoding with --encoding"
    raise Refusal(Diagnostic(source, place, "error", "C011", message))


def decode_description(data: bytes, name: str, encoding: str | None) -> tuple[Source, list[Diagnostic]]:
    """One that is UTF-8 is read so. `encoding` was then named for the sources, or for another file of it."""
    try:
        data.decode()
    except UnicodeDecodeError:
        return decode(data, name, encoding)
    return decode(data, name)


def clean(text: str) -> str:
    """`text` with line feeds for line ends, and without a byte-order mark or a last Ctrl-Z."""
    text = text.lstrip("\ufeff")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if text.endswith(("\x1a", "\x1a\n")):
        text = text.removesuffix("\n").rstrip("\x1a")
    return text


def legible(name: str) -> str:
    """A file's name, with the bytes that the locale could not decode read as UTF-8."""
    try:
        return name.encode("utf-8", "surrogateescape").decode("utf-8", "backslashreplace")
    except UnicodeEncodeError:
        return name


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark, known by the zero bytes that its ASCII characters have on one side."""
    sample = data[:4096]
    if 0 not in sample:
        return None
    if len(sample) % 4 == 0 and any(sample):
        if not any(sample[3::4]) and max(sample[2::4]) <= 3 and sample[1::4].count(0) * 8 >= len(sample):
            return "utf-32-le"
        if not any(sample[0::4]) and max(sample[1::4]) <= 3 and sample[2::4].count(0) * 8 >= len(sample):
            return "utf-32-be"
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    most, fewest = max(even, odd), min(even, odd)
    if most * 8 < len(sample) or fewest * 4 > most:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _as_windows_1252(data: bytes, name: str, start: int, marked: bool) -> tuple[Source, list[Diagnostic]]:
    """Read bytes that are not all UTF-8; the first such is at `start`.

    A UTF-8 file into which a few such bytes were pasted keeps its other characters. In a Windows-1252 file two
    characters may happen to be UTF-8 (É before a closing quote), so the commoner kind decides for the file,
    and the characters that such accidents give count half.
    """
    upper = [bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)]
    valid = data.decode("utf-8", "ignore")
    strays = len(data) - len(valid.encode())
    evidence = sum(1 if "\u0100" <= character <= "\u07ff" else 2 for character in valid if character > "\x7f")
    if marked or evidence > strays:
        codec, table = "utf-8", dict(enumerate(upper, 0xDC80))
    else:
        codec, table = "latin-1", dict(enumerate(upper, 0x80))
    source = Source(clean(data.decode(codec, "surrogateescape").translate(table)), name)
    place = min(len(clean(data[:start].decode(codec))), len(source.text))
    message = (
        f"the byte 0x{data[start]:02X} is not UTF-8 and is read as Windows-1252; "
        "name the file's encoding with --encoding"
    )
    return source, [Diagnostic(source, place, "warning", "C010", message)]
