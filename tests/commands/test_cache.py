import os
import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest
import support

from colc import Refusal, cache, load, pipeline

CODE = "store 1, a\nstore 2, b\n"


def only(word):
    return f'SYNTAX\n  s = "{word}"\nSYNTAX END\n'


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("COLC_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def builds(folder, monkeypatch):
    """The descriptions that were generated, and so did not come from the cache."""
    made, generate = [], pipeline.generate
    monkeypatch.setattr(pipeline, "generate", lambda checked: made.append(checked) or generate(checked))
    return made


def test_a_warm_compile_imports_no_stage_and_says_the_same(colc, work, folder):
    description = (work / "store.col").read_bytes().replace(b"SYNTAX END", b"-- \xe9\nSYNTAX END")
    (work / "store.col").write_bytes(description)
    cold = colc("compile", "store.col", "good.txt")
    warm = colc("compile", "store.col", "good.txt")
    assert (cold.returncode, cold.stdout, cold.stderr.count(": warning ")) == (0, CODE, 1)
    assert (warm.returncode, warm.stdout, warm.stderr) == (0, CODE, cold.stderr)

    imports = colc("compile", "store.col", "good.txt", env={"PYTHONPROFILEIMPORTTIME": 1}).stderr
    assert "colc.loading" in imports
    assert [name for name in ("lark", "jinja2", "colc.pipeline", "colc.model") if name in imports] == []


def test_the_key_is_the_content_with_its_includes(builds):
    main = support.save('INCLUDE "a/b.col"\n', files={"a/b.col": 'INCLUDE "c.col"\n', "a/c.col": only("x")})
    assert load(main) is load(main)
    assert not load(main).analyze("x").failed
    assert len(builds) == 1

    inner = main.parent / "a/c.col"
    before = inner.stat()
    inner.write_text(only("y"))
    os.utime(inner, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert load(main).analyze("x").failed
    inner.write_text(only("x"))
    assert not load(main).analyze("x").failed
    assert len(builds) == 2


def test_a_new_file_that_hides_a_bundled_include_is_noticed(folder):
    main = support.save('INCLUDE "json.col"\n')
    assert load(main).analyze("x").failed
    (main.parent / "json.col").write_text(only("x"))
    assert not load(main).analyze("x").failed


def test_an_include_that_only_the_parser_finds_is_not_stale(folder):
    main = support.save('INCLUDE "\\x61.col"\n', files={"a.col": only("x")})
    assert not load(main).analyze("x").failed
    (main.parent / "a.col").write_text(only("y"))
    assert load(main).analyze("x").failed


def test_another_colc_has_other_keys(monkeypatch):
    before = cache.key(b"text")
    monkeypatch.setattr(cache, "_identity", cache._identity.__wrapped__)
    monkeypatch.setattr(cache, "__version__", "another")
    assert cache.key(b"text") != before


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[: len(data) // 2], lambda data: data.replace(b"store", b"stare")]
)
def test_a_damaged_entry_is_built_again(work, folder, builds, damage):
    load(work / "store.col")
    [entry] = folder.iterdir()
    entry.write_bytes(damage(entry.read_bytes()))
    assert load(work / "store.col").translate("a = 1; b = 2;").code == CODE
    load(work / "store.col")
    assert len(builds) == 2


def test_a_folder_that_others_can_write_is_not_used(work, folder, builds):
    load(work / "store.col")
    assert folder.stat().st_mode & 0o777 == 0o700
    folder.chmod(0o777)
    load(work / "store.col")
    assert len(builds) == 2


def test_no_cache_is_needed(colc, work):
    done = colc("compile", "store.col", "good.txt", env={"COLC_CACHE": work / "good.txt" / "cache"})
    assert (done.returncode, done.stdout, done.stderr) == (0, CODE, "")


def test_builds_at_once(colc, folder):
    with ThreadPoolExecutor(3) as pool:
        runs = list(pool.map(lambda _: colc("compile", "store.col", "good.txt"), range(3)))
    assert [(run.stdout, run.stderr) for run in runs] == [(CODE, "")] * 3
    assert len(os.listdir(folder)) == 1


def test_the_entries_used_last_are_kept_and_no_other_file_goes(folder, monkeypatch):
    monkeypatch.setattr(cache, "ENTRY_LIMIT", 2)
    first, second, third = (cache.key(bytes([number])) for number in range(3))
    cache.store(first, b"1")
    cache.store(second, b"2")
    (folder / "mine.build").touch()
    for file in folder.iterdir():
        os.utime(file, (0, 0))
    cache.fetch(first)
    cache.store(third, b"3")
    assert [cache.fetch(key) for key in (first, second, third)] == [b"1", None, b"3"]
    assert (folder / "mine.build").exists()


def test_loads_and_translations_from_many_threads(work, folder):
    def translate(number):
        return load(work / "store.col").translate(f"a = {number};" * 200).code

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(translate, range(16))) == [f"store {number}, a\n" * 200 for number in range(16)]


def test_a_refusal_can_cross_to_another_process():
    with pytest.raises(Refusal) as caught:
        support.load("SYNTAX\n  s = missing\nSYNTAX END\n")
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)
