from pathlib import Path

import pytest

from colc.locate import BUNDLED, find_description

JSON = Path(BUNDLED, "json", "json.col")


@pytest.mark.parametrize("name", ["json", "json.col", "json/json.col"])
def test_a_name_that_is_no_file_is_bundled(name, tmp_path):
    assert find_description(name, tmp_path) == JSON


def test_a_file_comes_first(tmp_path):
    (tmp_path / "json.col").touch()
    (tmp_path / "main.col").touch()
    assert find_description("json.col", tmp_path) == tmp_path / "json.col"
    assert find_description("json.col", tmp_path / "main.col") == tmp_path / "json.col"


@pytest.mark.parametrize("make", [Path.mkdir, lambda path: path.touch(0o755)])
def test_a_folder_or_a_program_hides_no_language(make, tmp_path):
    make(tmp_path / "json")
    assert find_description("json", tmp_path) == JSON


@pytest.mark.parametrize("name", ["", "./json", "./json.col", "../languages/json/json.col", "/json", "a\0b"])
def test_a_path_is_never_bundled(name, tmp_path):
    assert find_description(name, tmp_path) is None
