"""Any context-free grammar. The recognizer needs no table but the productions."""

from collections.abc import Iterator

from colc.methods.construction import Construction, columns
from colc.methods.plain import Plain


def construct_general(plain: Plain) -> Construction:
    return Construction(plain, "methods.general", {}, lambda: _show(plain))


def _show(plain: Plain) -> Iterator[str]:
    near = plain.neighbours
    yield from plain.rules.productions
    yield ""
    yield from columns(
        [
            ["unit", "empty", "begins with", "is followed by"],
            *(
                [unit, "yes" if unit in near.empty else "at the end" if unit in near.empty_at_end else "no"]
                + [" ".join(sorted(some[unit])) for some in (near.first, near.follow)]
                for unit in list(plain.rules.units)[1:]
            ),
        ]
    )
