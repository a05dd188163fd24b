"""Generates lexicon.py."""

from colc.generator.layout import render
from colc.generator.python_data import block, inline, mapping, rows
from colc.generator.python_text import literal
from colc.runtime.scanner import Form, Mode, Spelling
from colc.runtime.symbols import Lexicon


def generate_lexicon(lexicon: Lexicon) -> dict[str, str]:
    spellings = block("{", (f"{literal(name)}: {_spelling(one)}" for name, one in lexicon.spellings.items()), "}")
    parts = [spellings, f"titles={mapping(lexicon.titles.items())}", f"soft={mapping(lexicon.soft.items())}"]
    plain = any(spelling.modes["main"].plain for spelling in lexicon.spellings.values())
    return {"lexicon.py": render("lexicon.py", plain=plain, lexicon=block("Lexicon(", parts, ")"))}


def _spelling(spelling: Spelling) -> str:
    modes = block("{", (f"{literal(name)}: {_mode(mode)}" for name, mode in spelling.modes.items()), "}")
    parts = [f"when={inline(spelling.when)}", f"modes={modes}"]
    for name, kinds in (("caseless", spelling.caseless), ("blankless", spelling.blankless)):
        parts += [f"{name}={inline(tuple(sorted(kinds)))}"] * bool(kinds)
    if spelling.brackets is not None:
        parts.append(f"brackets={mapping(spelling.brackets.items())}")
    parts += [f"openers={inline(spelling.openers)}"] * bool(spelling.openers)
    parts += [f"written={mapping(sorted(spelling.written.items()))}"] * bool(spelling.written)
    return block("Spelling(", parts, ")")


def _mode(mode: Mode) -> str:
    parts = [f"texts={mapping(sorted(mode.texts.items()))}", f"forms={block('(', map(_form, mode.forms), ')')}"]
    parts += [f"moves={mapping(mode.moves.items())}"] * bool(mode.moves)
    if plain := mode.plain:
        arguments = [f"skip={literal(plain.skip)}", f"symbols={rows(plain.symbols)}", f"by_lines={plain.by_lines}"]
        arguments += [f"openers={inline(plain.openers)}"] * bool(plain.openers)
        parts.append(f"plain={block('Plain(', arguments, ')')}")
    return block("Mode(", parts, ")")


def _form(form: Form) -> str:
    options = {"first": form.first, "opener": form.opener, "closer": form.closer, "move": form.move}
    given = (f"{name}={inline(value)}" for name, value in options.items() if value or name == "first")
    parts = [literal(form.kind), literal(form.pattern), *given]
    return (
        block("Form(", [*parts, f"runaway={rows(form.runaway)}"], ")") if form.runaway else f"Form({', '.join(parts)})"
    )
