"""One page that shows a description and steps through a source. It holds all that it needs."""

import base64
import json
import os
import zlib
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

from jinja2 import Environment, StrictUndefined

from colc.model import lexicon, syntax
from colc.model.description import Description
from colc.model.span import Span
from colc.workbench.excerpts import excerpt, remark
from colc.workbench.explorer.diagrams import Drawer


@dataclass(frozen=True)
class _Section:
    name: str
    anchor: str
    spans: list[Span]
    users: list[str]
    diagram: str = ""

    @property
    def text(self) -> str:
        return "\n".join(map(excerpt, self.spans))

    @property
    def remark(self) -> str:
        return remark(self.spans[0]) if self.spans else ""

    @property
    def where(self) -> str:
        source = self.spans[0].source
        return f"{os.path.basename(source.name)}:{source.line(self.spans[0].start)}"


def page(description: Description, run: dict[str, Any] | None) -> str:
    """`run` is what `recording.record` gave for a source."""
    folder = files(__package__)
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    return environment.from_string(folder.joinpath("page.html.jinja").read_text("utf-8")).render(
        name=description.name,
        start=description.start,
        chapters=_chapters(description),
        run=run,
        data=_packed(run),
        style=folder.joinpath("page.css").read_text("utf-8"),
        script="\n".join(folder.joinpath(name).read_text("utf-8") for name in ("page.js", "panes.js", "stepper.js")),
    )


def _packed(run: dict[str, Any] | None) -> str:
    """Steps repeat, so they compress well; and in Base64 no text can end the script element that holds it."""
    shown = run and {key: value for key, value in run.items() if key not in ("result", "diagnostics")}
    return base64.b64encode(zlib.compress(json.dumps(shown, separators=(",", ":")).encode())).decode()


def _chapters(description: Description) -> dict[str, list[_Section]]:
    units: dict[str, list[syntax.Rule | syntax.Statement]] = {}
    label = ""
    for entry in description.syntax:
        label = entry.name if isinstance(entry, syntax.Rule) else entry.label or label
        units.setdefault(label, []).append(entry)

    classes: dict[str, list[Span]] = {}
    for definition in lexicon.flatten(description.lexicon):
        if isinstance(definition, lexicon.Definition):
            classes.setdefault(definition.name, []).append(definition.span)
    routines: dict[str, list[Span]] = {}
    for routine in description.semantics.routines if description.semantics else ():
        routines.setdefault(routine.name, []).append(routine.span)

    drawer = Drawer(
        {f"unit-{name}" for name in units} | {f"class-{n}" for n in classes} | {f"mark-{n}" for n in routines}
    )
    following = dict(zip(units, [*list(units)[1:], ""], strict=True))
    diagrams = {name: drawer.draw(name, entries, following[name]) for name, entries in units.items()}

    def section(kind: str, name: str, spans: list[Span], diagram: str = "") -> _Section:
        return _Section(name, f"{kind}-{name}", spans, list(drawer.users.get(f"{kind}-{name}", ())), diagram)

    return {
        "Syntax": [section("unit", name, [each.span for each in units[name]], diagrams[name]) for name in units],
        "Lexicon": [section("class", name, spans) for name, spans in classes.items()],
        "M-routines": [section("mark", name, spans) for name, spans in routines.items()],
    }
