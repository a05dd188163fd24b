"""The name that was probably meant."""

from collections.abc import Iterable
from difflib import get_close_matches


def suggest(name: str, known: Iterable[str]) -> str:
    """The end of a message about the unknown `name`, or nothing if no known name is like it."""
    folded = {other.lower(): other for other in sorted(known)}
    return "".join(f"; did you mean `{folded[close]}`?" for close in get_close_matches(name.lower(), folded, n=1))
