"""`colc explore`: what it records, and the page in headless Chromium."""

import re
import shutil
from itertools import accumulate

import pytest
from support import ROOT, load, run_colc

import colc
from colc.runtime.mstructure import show
from colc.runtime.source import Source
from colc.workbench.explorer import recording

HOSTILE = '</script><img src=x onerror="document.title=1"><!--<script>😀'

DESCRIPTION = f"""\
LEXICON
  G = /'[^']*'/

SYNTAX
  -- {HOSTILE}
  program = (I @ "=" sum ";" [STORE] /)*
  sum     = operators primary:
    left "+" [ADD] | "</script>" [ADD]
  primary = I @ | G @ | "(" sum ")"
SYNTAX END

SEMANTICS
  fresh temporary "t"

  ADD(left, right):
      total = fresh temporary
      code "{{total}} := {{left}} + {{right}}"
      give total

  STORE(target, value): code "{{target}} := {{value}}"
SEMANTICS END
"""
SOURCE = f"a = b + c;\nd = '{HOSTILE}';\n"

QUIET = [
    "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
    "--disable-component-update", "--disable-sync",
]  # fmt: skip


def record(package, text):
    return recording.record(package._COMPILER, Source(text), None)


@pytest.mark.parametrize("name", ["assignments", "chains"])
def test_the_steps_are_those_of_the_trace(name):
    package = colc.load(ROOT / "tests/cases/table2/table2.col")
    text, lines = (ROOT / f"tests/cases/table2/{name}.txt").read_text(), []
    package._COMPILER.analyze(Source(text), trace=lines.append)
    run = record(package, text)
    frames = list(zip(*map(accumulate, run["frames"]), strict=True))
    steps = list(zip(*map(accumulate, run["steps"]), strict=True))
    assert len(steps) == len(lines) - 1 > 50
    for line, (_, statement, reading, mark, top, erased) in zip(lines[1:], steps, strict=True):
        tail = []
        while top >= 0:
            top, *saved = frames[top]
            tail.append(saved)
        kept = tail[: len(tail) - erased]
        storages = [
            [reading // 2 - 1, *(saved[0] for saved in kept)],
            [run["marks"][mark][4] if mark >= 0 else 0, *(saved[1] for saved in kept)],
            [run["table"][number][1] for number in (statement, *(saved[2] for saved in tail))],
        ]
        shown = [f"{head}|{' '.join(map(str, rest[:4]))}{' ..' * (len(rest) > 4)}" for head, *rest in storages]
        assert " ".join(line.split()).endswith(" ".join(shown))


@pytest.mark.parametrize("method", ["descent", "lr"])
def test_each_routine_has_what_it_took_gave_and_wrote(method):
    package = load(DESCRIPTION, method=method)
    run = record(package, "a = b + c; d = e;")
    assert [(call.name, call.took, call.gave, call.code) for call in run["calls"]] == [
        ("ADD", ["'b'", "'c'"], ["'t1'"], "t1 := b + c\n"),
        ("STORE", ["'a'", "'t1'"], [], "a := t1\n"),
        ("STORE", ["'d'", "'e'"], [], "d := e\n"),
    ]
    handed = [run["marks"][mark][1:4] for mark in run["handed"]]
    assert [handed[call.mark - 1][0] for call in run["calls"]] == ["ADD", "STORE", "STORE"]
    assert (show([part for mark in handed for part in mark]), run["units"]) == (
        "a b c [ADD] [STORE] d e [STORE]",
        [0, 5],
    )


def test_held_code_and_holes_belong_to_the_routine_that_wrote_them():
    package = load(
        'SYNTAX\n a = "x" [FIRST] [SECOND]\nSYNTAX END\nSEMANTICS\n buffer data\n'
        ' FIRST: exit = hole(); code "goto {exit}" to data; give exit\n'
        ' SECOND(exit): fill exit with "L1"; code "L1:"; emit data\nSEMANTICS END\n'
    )
    assert [call.code for call in record(package, "x")["calls"]] == ["goto L1\n", "L1:\n"]


def test_all_the_code_of_several_passes_is_recorded():
    text = "begin integer procedure f(n); f := n + 1; goto out; outinteger(1, f(2)); out: end"
    written = "".join(call.code for call in record(colc.load("algol"), text)["calls"])
    assert sorted(written.split()) == sorted(colc.load("algol").translate(text).code.split())


def test_a_long_run_is_cut(monkeypatch):
    monkeypatch.setattr(recording, "STEP_LIMIT", 25)
    run = record(load(DESCRIPTION), SOURCE * 5)
    assert run["cut"] and len(run["steps"][0]) == 25


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    if path is None:
        pytest.skip("there is no chromium on PATH")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def explore(browser, tmp_path):
    """Writes a page and opens it. No page may have an error, or ask for anything but itself."""
    page, trouble = browser.new_page(color_scheme="light"), []
    page.set_default_timeout(120_000)
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("console", lambda message: trouble.append(message.text))
    page.on("request", lambda request: request.url.endswith("/page.html") or trouble.append(request.url))

    def open_page(source, *arguments, status=0):
        (tmp_path / "sums.col").write_text(DESCRIPTION, "utf-8")
        call = ("explore", *(arguments or ["sums.col"]), *["-"] * (source is not None), "-o", "page.html")
        done = run_colc(*call, stdin=source or "", cwd=tmp_path)
        assert done.returncode == status, done.stderr
        page.goto((tmp_path / "page.html").as_uri())
        page.wait_for_selector("[aria-current]")
        return page

    yield open_page
    page.close()
    assert trouble == []


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)
    return page.text_content("#story") if page.query_selector("#story") else None


def texts(page, selector):
    return page.locator(selector).all_text_contents()


def test_stepping_by_keyboard(explore):
    page = explore(SOURCE)
    start = page.inner_html("#steps")
    assert press(page, "m") == "ADD takes 'b', 'c', gives 't1' and writes 1 line."
    assert texts(page, "#marks > *") == ["a", "b", "c", "[ADD]", "[STORE]"]
    assert (texts(page, "#marks .now"), texts(page, "#code .now")) == (["[ADD]"], ["t1 := b + c"])
    assert len(texts(page, "#code .later")) == 2

    assert re.search(r'";" is true; do \(STORE\), /', press(page, "ArrowLeft"))
    assert texts(page, "#source span.now") == [";"] and '";"' in texts(page, "#table .now")[0]
    assert texts(page, "#storages tr:first-child td")[:2] == ["6", "4"]
    press(page, "Shift+ArrowLeft")
    assert texts(page, "#source span.now") == ["c"]
    assert press(page, "u", "u").startswith("STORE takes 'd'")
    assert press(page, "Shift+C") == "STORE takes 'a', 't1' and writes 1 line."
    press(page, "End")
    assert texts(page, "#code .later") == []
    press(page, "Home")
    assert page.inner_html("#steps").replace(' class=""', "") == start.replace(' class=""', "")

    page.click("#code .block >> nth=1")
    assert press(page, "d").startswith("STORE") and page.is_visible("#mark-STORE:target")


def test_texts_stay_text(explore):
    page = explore(SOURCE)
    assert texts(page, "#source [data-line]") == SOURCE.splitlines()
    assert texts(page, "#code [data-routine]")[-1] == f"d := '{HOSTILE}'"
    assert HOSTILE in page.text_content("#result") and HOSTILE in page.text_content("#unit-program")
    assert "</script>" in texts(page, "#unit-sum svg text")
    assert (page.locator("img").count(), page.locator("script").count(), page.title()) == (0, 2, "sums · <stdin>")


def test_diagrams_are_linked_and_the_theme_can_be_changed(explore):
    page = explore(None)
    page.click("#unit-program svg a >> text=sum")
    page.click("#unit-sum:target svg a >> text=[ADD] >> nth=0")
    assert "total = fresh temporary" in page.text_content("article:target")
    press(page, "/", *"prim", "Enter")
    assert page.is_visible("#unit-primary:target") and texts(page, "#unit-primary .users a") == ["sum"]

    def brightness():
        return int(re.search(r"\d+", page.evaluate("getComputedStyle(document.body).backgroundColor"))[0])

    assert brightness() > 200
    page.emulate_media(color_scheme="dark")
    assert brightness() < 50
    press(page, "t")
    assert brightness() > 200


def test_a_faulty_source_has_a_page_that_ends_at_the_fault(explore):
    page = explore("a = b;\nc = (d;\n", status=1)
    assert "Line 2: error S001" in press(page, "End")
    press(page, "r")
    assert page.is_visible("#result .diagnostic") and not page.is_visible("#source")


def test_a_step_in_a_long_source_touches_little_of_the_page(explore):
    lines = (f"  x := f(x, a[{n}]);" for n in range(500))
    head = "begin real x; real array a[0:499];\n  real procedure f(u, v); value u, v; real u, v; f := u - v;\n"
    page = explore(head + "\n".join(lines) + "\nend\n", "algol")
    assert int(page.get_attribute("#slider", "max")) > 60_000
    page.fill("#slider", "60000")
    changes = page.evaluate("""() => {
        const observer = new MutationObserver(() => {});
        observer.observe(document.body, { subtree: true, childList: true, attributes: true });
        dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" }));
        return observer.takeRecords().length;
    }""")
    assert 0 < changes < 30 and page.text_content("#count").startswith("60,002 of")
    assert press(page, "End").startswith("Pass 2: PROGRAM")


def test_layout_symbols_and_faults_are_shown(explore, tmp_path):
    (tmp_path / "lines.col").write_text("LEXICON\n  indentation\nSYNTAX\n  s = (I NEWLINE /)*\nSYNTAX END\n")
    page = explore("a\nb c\n", "lines.col", status=1)
    assert page.locator("#source .fault").all_inner_texts() == ["c"]
    page.click("#source [data-symbol]")
    page.keyboard.press("Shift+ArrowRight")
    assert page.inner_text("#input").endswith("INPUT NEWLINE")
    assert page.inner_text("#source div.now") == "a"
