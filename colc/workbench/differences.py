"""How two texts that should be the same are shown."""

import difflib

from colc.runtime.command.rendering import visible

DIFFERENCE_LIMIT = 200
# difflib can take time that is quadratic in the number of lines.
COMPARED_LIMIT = 5000


def difference(old: str, new: str, old_name: str, new_name: str) -> str:
    """A unified diff that is fit for a terminal. Of a long one, only the beginning."""
    before, after = _lines(old), _lines(new)
    same = next((n for n, pair in enumerate(zip(before, after, strict=False)) if pair[0] != pair[1]), None)
    end = (min(len(before), len(after)) if same is None else same) + COMPARED_LIMIT
    lines = "\n".join(difflib.unified_diff(before[:end], after[:end], old_name, new_name, lineterm="")).split("\n")
    if len(lines) > DIFFERENCE_LIMIT or max(len(before), len(after)) > end:
        lines[DIFFERENCE_LIMIT:] = ["\\ The rest is not shown"]
    return "".join(visible(line) + "\n" for line in lines)


def _lines(text: str) -> list[str]:
    *whole, rest = text.split("\n")
    return whole + [f"{rest}\n\\ No newline at end of file"] * bool(rest)
