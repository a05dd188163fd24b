"""`colc fmt`: its style, and that it keeps the model and the comments of any text."""

import os
import random
import re

import pytest
from support import ROOT, run_colc

from colc import Refusal, pipeline
from colc.notation.file import parse_file
from colc.runtime.source import Source
from colc.workbench import formatting
from colc.workbench.folders import descriptions_in
from colc.workbench.formatting import lay_out

UNTIDY = """\


   COMPILER   demo -- the name
INCLUDE"other.col"
-- The symbols
    LEXICON

N=/[0-9 ]+ -- no comment/ as"a number"
skip|=/#.*/
 |nested"(*""*)"
ignore   case in words ,I
mode  string :
          '"'->leave,enter main
          "{{"->enter main
SYNTAX
      -- Sums
 sum=sum"+"term[ADD]   -- left
   -- to right
 |term -- or not
 list < item,comma >={ item + % comma }! "--"& [ IS ]



 term=operators  atom :
 left "*"[MUL]
  | "/"[DIV]
 prefix "-"[NEG]
 atom=I@("("sum")"
 |"["sum"]"
 |())

A:*"x"?(X)@,#LONGER&FR
&(B)?({)TR&E1"no"ON,AT
LONGER:?/TR&

  SYNTAX   END
SEMANTICS
 constant SIGNS={"+":  1,
  "-->":2}
 record Pair( left,right=-1,
 more=[ ] )
 ADD(a,b):give a+- -b*a[1 : -1]
 NEGATE(a) @ sign :  code (a);give(lambda x:x)( *a )
 X@name:
  if not(name):
                 code \"\"\"
                   {name} -- text
                     more
                 \"\"\"
                 -- last of the block
    -- before the call
  f(
   name,{ 1:2 }
   )
SEMANTICS END


"""

TIDY = """\
COMPILER demo  -- the name
INCLUDE "other.col"

-- The symbols
LEXICON
  N     = /[0-9 ]+ -- no comment/ as "a number"
  skip |= /#.*/
        | nested "(*" "*)"
  ignore case in words, I
  mode string:
    '"'  -> leave, enter main
    "{{" -> enter main

SYNTAX
  -- Sums
  sum               = sum "+" term [ADD]  -- left
                    -- to right
                    | term  -- or not
  list<item, comma> = {item+ % comma} !"--" &[IS]

  term = operators atom:
    left   "*" [MUL]
         | "/" [DIV]
    prefix "-" [NEG]
  atom = I @ ( "(" sum ")"
             | "[" sum "]"
             | () )

  A:      *"x" ? (X) @, #LONGER & FR
          &(B) ? ({) TR         & E1 "no" ON, AT
  LONGER:      ? / TR           &
SYNTAX END

SEMANTICS
  constant SIGNS = {"+":  1,
                    "-->": 2}
  record Pair(left, right = -1,
              more = [])
  ADD(a, b):       give a + - -b * a[1:-1]
  NEGATE(a) @sign: code (a); give (lambda x: x)(*a)
  X @name:
      if not (name):
          code \"\"\"
            {name} -- text
              more
          \"\"\"
          -- last of the block
      -- before the call
      f(
          name, {1: 2}
      )
SEMANTICS END
"""

FILES = sorted([*ROOT.glob("languages/**/*.col"), *ROOT.glob("tests/**/*.col")])


def laid_out(text):
    return lay_out(Source(text))


def model(text):
    return parse_file(Source(text))


def test_the_style():
    assert laid_out(UNTIDY) == TIDY
    assert laid_out(TIDY) == TIDY


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.relative_to(ROOT).as_posix())
def test_a_file_keeps_its_model_and_changes_once(path):
    text = path.read_text("utf-8")
    once = laid_out(text)
    assert once == text or (model(once) == model(text) and laid_out(once) == once)


@pytest.mark.parametrize("seed", range(50))
def test_comments_and_blanks_may_stand_anywhere(seed):
    chance, lines, quoted = random.Random(seed), [], False
    for number, line in enumerate(chance.choice([TIDY, UNTIDY]).split("\n")):
        blanks = chance.choice(["", " ", "\t", "\f", " " * chance.randrange(40)])
        if not quoted:
            lines += chance.choice([[], [], [], [blanks], [f"{blanks}-- whole {number}"]])
        quoted ^= '"""' in line
        lines.append(line + ("" if quoted else chance.choice(["", "", blanks, f"{blanks} -- after {number} "])))
    text = "\n".join(lines)
    once = laid_out(text)
    assert model(once) == model(text)
    assert re.findall(r"-- \w+ \d+", once) == re.findall(r"-- \w+ \d+", text) != []
    assert laid_out(once) == once


@pytest.mark.parametrize(
    "text",
    [
        "",
        "-- only this\n",
        'a = "x"\nSYNTAX END\n',
        "LEXICON\nLEXICON END\n\nSYNTAX\nSYNTAX END\n\nSEMANTICS\nSEMANTICS END\n",
        'SYNTAX\n  a =\n      "x"\n    | "y"\n  b =\nSYNTAX END\n',
        'SEMANTICS\n  A:\n      code """\n\tSEMANTICS END\n\t  \n"""\nSEMANTICS END\n',
        'SYNTAX\n  名前 = "x"\n  name = "y"\nSYNTAX END\n',
        'SYNTAX\n  a = "x"\n  b = "y"\n  a_name_that_is_far_longer_than_those = "z"\nSYNTAX END\n',
        f'SYNTAX\n  a = "{"x" * 112}"\n  second = "y"\n  third  = "z"\nSYNTAX END\n',
    ],
)
def test_these_stay_as_they_are(text):
    assert laid_out(text) == text


def test_the_syntax_table_is_laid_out_already():
    table = pipeline.table(pipeline.check(pipeline.read(ROOT / "tests/cases/table2/table2.col")))
    assert laid_out(table) == table


@pytest.mark.parametrize("damage", [lambda text: text.replace('"x"', '"x "'), lambda text: text.replace("-- c", "")])
def test_a_layout_that_changes_anything_is_refused(monkeypatch, damage):
    compose = formatting.compose
    monkeypatch.setattr(formatting, "compose", lambda *arguments: damage(compose(*arguments)))
    with pytest.raises(Refusal, match="D560"):
        laid_out('a="x" -- c\nSYNTAX END\n')


def test_the_command(tmp_path):
    (tmp_path / "inner").mkdir()
    untidy, tidy, faulty = (tmp_path / name for name in ("inner/untidy.col", "tidy.col", "faulty.col"))
    untidy.write_text(UNTIDY)
    untidy.chmod(0o640)
    tidy.write_text(TIDY)
    os.utime(tidy, (0, 0))
    checked = run_colc("fmt", "--check", ".", cwd=tmp_path)
    assert (checked.returncode, untidy.read_text()) == (1, UNTIDY)
    assert "+COMPILER demo  -- the name\n" in checked.stdout
    assert re.findall(r"(\w+\.col): error (\w+)", checked.stderr) == [("untidy.col", "D561")]

    faulty.write_text("SYNTAX\na=(\nSYNTAX END\n")
    done = run_colc("fmt", ".", cwd=tmp_path)
    assert done.returncode == 1 and "faulty.col:2:4: error D001" in done.stderr
    assert (untidy.read_text(), faulty.read_text()) == (TIDY, "SYNTAX\na=(\nSYNTAX END\n")
    assert untidy.stat().st_mode & 0o777 == 0o640 and tidy.stat().st_mtime == 0
    assert run_colc("fmt", "--check", untidy, tidy).returncode == 0
    assert run_colc("fmt", "-", stdin=UNTIDY).stdout == TIDY
    assert run_colc("fmt", "missing.col", cwd=tmp_path).returncode == 2


def test_a_file_keeps_its_encoding_and_line_ends(tmp_path):
    ways = {"utf-8-sig": "\n", "utf-16": "\r\n", "cp1252": "\r\n", "utf-8": "\r", "utf-32-be": "\n"}
    for codec, end in ways.items():
        (tmp_path / f"{codec}.col").write_text('a="é"\nSYNTAX END\n', codec, newline=end)
    assert run_colc("fmt", tmp_path).returncode == 0
    for codec, end in ways.items():
        assert (tmp_path / f"{codec}.col").read_bytes() == f'a = "é"{end}SYNTAX END{end}'.encode(codec)


def test_a_missing_last_line_end_shows_in_the_diff():
    assert (
        "\\ No newline at end of file\n+SYNTAX END\n"
        in run_colc("fmt", "--check", "-", stdin='a = "x"\nSYNTAX END').stdout
    )


def test_only_the_users_descriptions_are_found(tmp_path):
    for name in ("a.col", "b/c.col", ".venv/d.col", "node_modules/e.col", "._a.col", "f.col/g.txt"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    (tmp_path / "dangling.col").symlink_to("nowhere")
    assert list(descriptions_in(str(tmp_path))) == [str(tmp_path / "a.col"), str(tmp_path / "b/c.col")]
