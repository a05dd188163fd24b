"""Generates the package for a method other than `descent`. Its analyzer.py is data: the productions and the tables."""

from colc.generator.layout import render
from colc.generator.lexicon import generate_lexicon
from colc.generator.package import complete
from colc.generator.python_data import block, inline, mapping, rows
from colc.generator.reductions import generate_reductions
from colc.generator.translator import generate_translator
from colc.methods.construction import Construction
from colc.model.description import Description


def generate_recognizer(description: Description, method: str, construction: Construction) -> dict[str, str]:
    rules = construction.plain.rules
    productions = ((name, (one.left, *one.parts)) for name, one in rules.productions.items())
    arguments = {
        "terminals": mapping(rules.terminals.items()),
        "productions": mapping(productions),
        "errors": mapping(rules.errors.items()),
        "brackets": mapping(rules.brackets.items()),
        "operators": inline(rules.operators),
        "scan": inline(rules.scan),
        "prefer": inline(rules.prefer),
    }
    analyzer = render(
        "recognizer.py",
        method=method,
        rules=block("Rules(", (f"{name}={text}" for name, text in arguments.items()), ")"),
        tables={name: _data(table) for name, table in construction.tables.items()},
    )
    modules = generate_translator(description) | generate_lexicon(construction.plain.grammar.lexicon)
    if method == "lr" and not construction.tables["TWINS"]:
        modules |= generate_reductions(rules, description.semantics, modules["translator.py"])
    options = {"fused": "fused.py" in modules}
    return complete(description.name, modules | {"analyzer.py": analyzer}, construction.driver, "Driver", options)


def _data(value: object) -> str:
    """A dictionary or a list has an element to a line."""
    if isinstance(value, dict):
        return block("{", (f"{inline(key)}: {_data(inner)}" for key, inner in value.items()), "}")
    return rows(value) if isinstance(value, list) else inline(value)
