"""The README and the docs are held to the product: their examples run, and their links lead somewhere.

```col              a whole description, which checks clean
```KIND name.ext    saved under that name, among the page's files
```console          `$ command` lines, each with what it prints on both streams; `...` stands for any text
```pycon            a doctest
"""

import os
import re
import subprocess
import sys
import textwrap
from pathlib import Path
from urllib.parse import unquote

import pytest
from support import ROOT, run_python

from colc import Refusal, pipeline

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^( *)(`{3,})(\S*) *(\S*)\n(.*?)^\1\2$", re.MULTILINE | re.DOTALL)
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())


def blocks(page):
    text = page.read_text("utf-8")
    for block in BLOCK.finditer(text):
        indent, _, kind, name, body = block.groups()
        line = text.count("\n", 0, block.start()) + 1
        yield f"{page.name}:{line}", kind, name, textwrap.dedent(body) if indent else body


def prose(page):
    return BLOCK.sub("", page.read_text("utf-8"))


def fits(shown, printed):
    def settled(text):
        return "".join(line.rstrip() + "\n" for line in text.rstrip().splitlines())

    pattern = "".join(
        r"(?:.*\n)*?" if line.strip() == "..." else ".*".join(map(re.escape, line.split("..."))) + r"\n"
        for line in settled(shown).splitlines()
    )
    return re.fullmatch(pattern, settled(printed)) is not None


def console_faults(body, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    before, *sessions = re.split(r"^\$ ((?:.*\\\n)*.*)\n", body, flags=re.MULTILINE)
    if before:
        yield "a console block must begin with a command"
    for command, shown in zip(sessions[::2], sessions[1::2], strict=True):
        printed = subprocess.run(
            ["bash", "-c", command],
            cwd=folder,
            env=os.environ | {"PATH": path},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=300,
        ).stdout
        if not fits(shown, printed):
            yield f"$ {command}\n--- the page shows\n{shown}--- it prints\n{printed}"


def description_faults(path):
    try:
        return pipeline.check(pipeline.read(path)).warnings
    except Refusal as refusal:
        return refusal.diagnostics


def example_faults(page, folder):
    def save(name, body):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(body, "utf-8")
        return folder / name

    examples = list(blocks(page))
    included = {name for _, _, _, body in examples for name in re.findall(r'INCLUDE "(.*?)"', body)}
    for _, _, name, body in reversed(examples):
        if name:
            save(name, body)
    if not (folder / "languages").exists():
        (folder / "languages").symlink_to(ROOT / "languages")

    for where, kind, name, body in examples:
        if name:
            save(name, body)
        faults = ()
        if kind == "col" and name not in included:
            faults = description_faults(save(name or "example.col", body))
        elif kind == "console":
            faults = console_faults(body, folder)
        elif kind == "pycon":
            done = run_python("-m", "doctest", "-o", "ELLIPSIS", save("session.pycon", body), cwd=folder)
            faults = [done.stdout + done.stderr] if done.returncode else []
        yield from (f"{where}: {fault}" for fault in faults)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading).strip().lower().replace(" ", "-") for heading in headings}


def links(page):
    for link in re.findall(r"\]\(([^)\s]+)\)", re.sub(r"(`+).+?\1", "", prose(page))):
        if not re.match(r"[a-z]+:", link):
            path, _, anchor = unquote(link).partition("#")
            yield link, (page.parent / path).resolve() if path else page, anchor


def broken_links(page):
    return [
        link
        for link, target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]


@every_page
def test_examples_run_as_shown(page, tmp_path):
    if faults := list(example_faults(page, tmp_path)):
        pytest.fail("\n".join(faults), pytrace=False)


@every_page
def test_links_lead_somewhere(page):
    assert broken_links(page) == []


def test_every_page_can_be_reached_from_the_readme():
    reached = [PAGES[0]]
    for page in reached:
        for _, target, _ in links(page):
            reached += [other for other in PAGES if target in (other, other.parent) and other not in reached]
    assert [page.name for page in PAGES if page not in reached] == []


def test_a_page_that_is_wrong_is_noticed(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "# Top\n[a](#top) [b](#gone) [c](gone.md)\n"
        "```col\ns = missing\n```\n"
        "```text a.txt\none\ntwo\n```\n"
        "```console\n$ cat a.txt\no...\n...\n$ cat a.txt\none\n```\n"
        "```pycon\n>>> 1 + 1\n3\n```\n"
    )
    assert broken_links(page) == ["#gone", "gone.md"]
    assert [fault.split(": ")[0] for fault in example_faults(page, tmp_path)] == [
        "page.md:3",
        "page.md:10",
        "page.md:17",
    ]
