"""Puts a package together: the generated modules, and a copy of each runtime module that they use."""

import re
from pathlib import Path, PurePosixPath

from colc import runtime
from colc.generator.analyzer import generate_analyzer, generate_table
from colc.generator.fused import generate_fused
from colc.generator.layout import render
from colc.generator.lexicon import generate_lexicon
from colc.generator.python_text import literal
from colc.generator.translator import generate_translator
from colc.lowering.decisions import decide
from colc.lowering.grammar import Descent
from colc.lowering.graphs import reached
from colc.model.description import Description
from colc.model.syntax import Compile, Question, contents


def generate_descent(description: Description, descent: Descent) -> dict[str, str]:
    plan = decide(descent)
    analyzer, shared = generate_analyzer(descent, plan)
    modules = generate_translator(description)
    modules |= generate_fused(shared, plan, description.semantics, modules["translator.py"])
    modules |= {"analyzer.py": analyzer} | generate_table(descent.table) | generate_lexicon(descent.grammar.lexicon)
    parts = [part for statement in descent.statements for part in contents(statement)]
    options = {
        "fused": "fused.py" in modules,
        "asks": any(isinstance(part, Question) for part in parts),
        "window": Compile() in parts and not shared.keeps_item,
        "registers": shared.keeps_item or shared.keeps_rf,
    }
    return complete(description.name, modules, "descent.driver", "Driver", options)


def complete(name: str, modules: dict[str, str], module: str, driver: str, options: dict[str, bool]) -> dict[str, str]:
    """The package of `modules`, which are run by the class `driver` of the runtime module `module`."""
    arguments = ", ".join([literal(name), "__name__", "LEXICON", *(f"{key}=True" for key, on in options.items() if on)])
    modules = modules | {
        "__init__.py": render("__init__.py", name=name, module=module, driver=driver, arguments=arguments),
        "__main__.py": render("__main__.py", name=name),
    }
    imported = (found for text in modules.values() for found in re.findall(r"(?m)^from \.runtime\.([\w.]+) ", text))
    wanted = reached((f"{name.replace('.', '/')}.py" for name in imported), _runtime_imports)
    return dict(sorted((modules | {f"runtime/{path}": _runtime_text(path) for path in wanted}).items()))


def _runtime_text(path: str) -> str:
    return Path(runtime.__file__).parent.joinpath(path).read_text(encoding="utf-8")


def _runtime_imports(path: str) -> list[str]:
    """The files that a runtime module needs, with those that make its folders packages."""
    folders = PurePosixPath(path).parents
    found = re.findall(r"(?m)^ *from (\.+)([\w.]*) import (\w+)", _runtime_text(path))
    modules = (folders[len(dots) - 1] / f"{(module or name).replace('.', '/')}.py" for dots, module, name in found)
    return [str(file) for file in (*modules, *(folder / "__init__.py" for folder in folders))]
