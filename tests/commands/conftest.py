import functools

import pytest
import support

STORE = """\
LEXICON
  I = /[^\\W\\d]\\w*/

SYNTAX
  program = (I [NAME] @ "=" N [NUMBER] @ ";" [STORE] /)*
SYNTAX END

SEMANTICS
  NAME @name:     give name
  NUMBER @digits: give digits
  STORE(name, number):
      code "store {number}, {name}"
SEMANTICS END
"""


@pytest.fixture
def work(tmp_path):
    """A user's folder, with a description, a good source and a faulty one."""
    (tmp_path / "store.col").write_text(STORE)
    (tmp_path / "good.txt").write_text("a = 1;\nb = 2;\n")
    (tmp_path / "bad.txt").write_text("a = 1;\nb = ;\n")
    return tmp_path


@pytest.fixture
def colc(work):
    return functools.partial(support.run_colc, cwd=work)
