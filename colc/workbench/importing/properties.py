"""The characters of a Unicode property, `\\p{...}`, as far as Python's tables tell them."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache
from itertools import groupby

from colc.model.span import Span
from colc.runtime.diagnostics import Diagnostic, Refusal
from colc.workbench.importing.characters import LAST, complement, of_text, union
from colc.workbench.importing.written import Ranges

PROPERTY = r"\\[pP]\{[^}]*\}"
_CATEGORIES = {
    "letter": "L", "uppercaseletter": "Lu", "lowercaseletter": "Ll", "titlecaseletter": "Lt", "modifierletter": "Lm",
    "otherletter": "Lo", "casedletter": "Lu Ll Lt", "lc": "Lu Ll Lt", "mark": "M", "nonspacingmark": "Mn",
    "spacingmark": "Mc", "enclosingmark": "Me", "number": "N", "decimalnumber": "Nd", "digit": "Nd",
    "letternumber": "Nl", "othernumber": "No", "punctuation": "P", "punct": "P", "connectorpunctuation": "Pc",
    "dashpunctuation": "Pd", "openpunctuation": "Ps", "closepunctuation": "Pe", "initialpunctuation": "Pi",
    "finalpunctuation": "Pf", "otherpunctuation": "Po", "symbol": "S", "mathsymbol": "Sm", "currencysymbol": "Sc",
    "modifiersymbol": "Sk", "othersymbol": "So", "separator": "Z", "spaceseparator": "Zs", "lineseparator": "Zl",
    "paragraphseparator": "Zp", "other": "C", "control": "Cc", "cntrl": "Cc", "format": "Cf", "surrogate": "Cs",
    "privateuse": "Co", "unassigned": "Cn", "idstart": "L Nl", "idcontinue": "L Nl Mn Mc Nd Pc",
}  # fmt: skip
# Python does not know which marks count as alphabetic.
_NEAR = {"alphabetic": "L Nl Mc", "alpha": "L Nl Mc", "alnum": "L Nl Mc Nd"}
_ID_START = "\u1885\u1886\u2118\u212e\u309b\u309c"
_ID_CONTINUE = "\xb7\u0387\u19da" + "".join(map(chr, range(0x1369, 0x1372)))
_LISTED = {
    "otheridstart": _ID_START,
    "otheridcontinue": _ID_CONTINUE,
    "idstart": _ID_START,
    "idcontinue": _ID_START + _ID_CONTINUE,
    "patternwhitespace": "\t\n\v\f\r \x85\u200e\u200f\u2028\u2029",
    "asciihexdigit": "0123456789ABCDEFabcdef",
}
_TESTS: dict[str, Callable[[str], bool]] = {
    "whitespace": lambda character: character.isspace() and not "\x1c" <= character <= "\x1f",
    "uppercase": str.isupper,
    "lowercase": str.islower,
    "xidstart": lambda character: character.isidentifier() and character != "_",
    "xidcontinue": lambda character: f"a{character}".isidentifier(),
    "ascii": str.isascii,
    "any": bool,
}
_ALIASES = {
    "upper": "uppercase", "lower": "lowercase", "space": "whitespace", "wspace": "whitespace", "ids": "idstart",
    "idc": "idcontinue", "xids": "xidstart", "xidc": "xidcontinue", "han": "cjk",
}  # fmt: skip


def having(escape: str, span: Span, warnings: list[Diagnostic]) -> Ranges:
    """The characters of `\\p{...}` or `\\P{...}`."""
    name = re.sub(r"^(?:generalcategory|gc|script|sc)=", "", re.sub(r"[-_ ]", "", escape[3:-1].lower()))
    name = _ALIASES.get(name, name)
    if not (ranges := _exactly(name)):
        ranges, source = _in_categories(_NEAR.get(name, "")), "categories"
        if not ranges:
            ranges, source = union(pair for word, pair in _runs(_script) if word == name.upper() != ""), "names"
        if not ranges:
            raise Refusal(span.error("D504", f"Python does not know the characters of `{escape}`; write their ranges"))
        message = f"the characters of `{escape}` are told by their {source}, which may be wrong for rare ones"
        warnings.append(span.warning("D524", message))
    return ranges if escape[1] == "p" else complement(ranges)


def _exactly(name: str) -> Ranges:
    if name in _TESTS:
        return tuple(pair for holds, pair in _runs(_TESTS[name]) if holds)
    return union(of_text(_LISTED.get(name, "")) + _in_categories(_CATEGORIES.get(name, name.title())))


def _in_categories(names: str) -> Ranges:
    return union(pair for its, pair in _runs(unicodedata.category) if str(its).startswith(tuple(names.split())))


def _script(character: str) -> str:
    """The name of a letter begins with that of its script."""
    return unicodedata.name(character, "").partition(" ")[0]


@cache
def _runs(test: Callable[[str], object]) -> list[tuple[object, tuple[int, int]]]:
    runs, first = [], 0
    for value, run in groupby(map(test, map(chr, range(LAST + 1)))):
        last = first + len(list(run)) - 1
        runs.append((value, (first, last)))
        first = last + 1
    return runs
