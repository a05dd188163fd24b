"""Lays out generated modules."""

from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined


@cache
def _environment() -> Environment:
    loader = FileSystemLoader(Path(__file__).with_name("templates"))
    return Environment(loader=loader, trim_blocks=True, keep_trailing_newline=True, undefined=StrictUndefined)


def render(module: str, /, **parts: object) -> str:
    return _environment().get_template(f"{module}.jinja").render(parts)
