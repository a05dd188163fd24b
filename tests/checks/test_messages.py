"""Each check on faulty descriptions, and on sound ones that look like them. `^` marks the place of each message."""

import pytest
import support

from colc import pipeline
from colc.locate import bundled_languages, find_description

ROUTINES = """
  V @text: give text
  TWO @a @b: give a
  ADD(a, b): give a
  USE(a): pass
  PAIR: give 1, 2
  NO @text: fault E1 "no"
"""


def check(rules, lexicon="", semantics=None):
    """The diagnostics, and the places that `^` stood at."""
    text = f"LEXICON\n{lexicon}\nSYNTAX\n{rules}\nSYNTAX END\n"
    text += "" if semantics is None else f"SEMANTICS\n{semantics}\nSEMANTICS END\n"
    pieces = text.replace("[^", "[\0").split("^")
    places = [len("".join(pieces[:count])) for count in range(1, len(pieces))]
    return support.check("".join(pieces).replace("[\0", "[^")), places


def expect(found, places, code, says=""):
    assert [(one.code, one.place) for one in found] == [(code, place) for place in places], found
    assert says in "\n".join(each.message for one in found for each in (one, *one.notes))


@pytest.mark.parametrize(
    ("rules", "code", "says"),
    [
        ('s = t\n^t = "(" t ")"', "D205", "`t` can never end"),
        ('s = "a" s t\n^t = "(" t', "D205", "`t`"),
        ('s = t "."\n^t = "a" u+\n^u = "b" t', "D205", "`u`"),
        ("s = ^list<N>\nlist<a, b> = a b", "D208", "takes 2 arguments in < >, but has 1"),
        ('s = &^t t\nt = "a" / "b" | "c"', "D227", "look-ahead"),
        ("s = N\n^t = u\n^u = I", "D220", "`u` is used only where `s` never leads"),
        ("s = N\n^list<a> = a list<a>?", "D220", "`list` is never used"),
        ("s: I ? & FR\n^t: N ? TR & FR", "D221", "`t`"),
        ("s: I ? TR & FR\n^N ? & FR\nN ? TR & FR", "D222", "never reached"),
        ('s = v ";"\nv = place | ^call\nplace = I ("[" v "]")?\ncall = I "(" ")" | N', "D230", "`a ( ) ;`"),
        ('s = (I | ^e "=" N) ";"\ne = e "." I | I | "(" e ")"', "D230", "`a = 1 ;`"),
        ('s = ("a" "b"? | ^("a" | "x") "b"? "c") "."', "D230", "`a c .`"),
        ('s = v ";"\nv = I !"(" | call\ncall = I "(" ")" | N', "", ""),
        ('s = v "(" ")"\nv = I | !I call\ncall = I "!" | N', "", ""),
        ('e = operators N:\n left "+" | ^"*"\n right "#"\n left ("*" | "/") @', "D223", "a tighter level"),
        ('e = operators N:\n prefix "-"\n left "-"\n right "#"\n prefix "-"', "", ""),
        ('s = "x" (I | ^I "(" ")") "."', "D223", "`x a ( ) .`"),
        ('s = t | ^t "+" s\nt = N | "(" s ")"', "D223", "`1 + 1`"),
        ('s = "if" I | ^"if" I "else" I', "D223", "`if a else a`"),
        ("s = I [A] @ | ^I [B] @", "D223", "`a`"),
        ('s = name | ^call\nname = I+ % "."\ncall = I "(" ")"', "D223", "`a ( )`"),
        ('s = I | N | ^(I | N) "!"', "D223", "`a !`"),
        ('s = ANY | ^"a"', "D223", "`a`"),
        ('s = "a"+ "b" | ^"a" "a"+ "b" "c"', "D223", "`a a b c`"),
        ('s = s "+" N | ^s "+" N "!" | N', "D223", "`1 + 1 !`"),
        ('s = either<I, ^I "!"> either<N, I>\neither<a, b> = a | b', "D223", "`a ! 1`"),
        ('s = operators N:\n  left "is" | "is" "not"', "", ""),
        ("s = I* ^I", "D224", "`a`"),
        ('s = names ^I "=" N\nnames = "let" I+', "D224", "`let a a = 1`"),
        ('s = I+ % "," ^"," I "."', "D224", "`a , a .`"),
        ('s = ANY* ^"end"', "D224", "`end`"),
        ('s = I* (^I "=" N)*', "D224", "`a = 1`"),
        ('s = ^I? I "."', "D224", "`a .`"),
        ('e = ^e "+" e | e "*" e | N', "D225", "operator table"),
        ('e = sum | N\nsum = ^e "+" e', "D225", "no precedence"),
        ('s = I ^/ "=" N | name "(" ")"\nname = I', "D226", "`a ( )`"),
        ('s = (I "=" N ^/ ";")* I "=" N "."', "D226", "`a = 1 .`"),
        ('s = "go" t I "!"\nt = (I ^/ ":")?', "D226", "`go a !`"),
        ('s = N ^/ "a" | (I | N) "b"', "D226", "`1 b`"),
        ('s: (t) ? TR &\nI ? TR & FR\nt: I ? ^/ & FR\n*"=" ? TR & FR', "D226", "`a`"),
        ('s = t | I "!"\nt: I ? ^/ & FR\n*"=" ? TR & FR', "D226", "`a !`"),
        ('s = I "(" ")" | I', "", ""),
        ('s = t | s "+" t\nt = N', "", ""),
        ('s = I !"(" | I "(" ")"', "", ""),
        ('s = "a"* "b" | "a" "c"', "", ""),
        ('s = ("a" "b")? "a" "c"', "", ""),
        ('s = I+ % "," ","?', "", ""),
        ('s = (!"end" ANY)* "end"', "", ""),
        ("s = N | [error E1]", "", ""),
        ('s = I / "=" N | I / "(" ")"', "", ""),
        ('s = &(I "=") I / "=" N | I "(" ")"', "", ""),
        ('s = "if" I / s ("else" / s)? | N /', "", ""),
        ('s = I ":" s | "{" (s / ";")* "}" | I "=" N', "", ""),
    ],
)
def test_syntax(rules, code, says):
    expect(*check(rules), code, says)


@pytest.mark.parametrize(
    ("lexicon", "rules", "code", "says"),
    [
        ("^HEX = /#[0-9]+/", "s = I", "D120", "`HEX`"),
        ("^skips = /#.*/", "s = I", "D120", "did you mean `skip`"),
        ("WORD = /[a-z]+/\n^ITEM = /[a-f]{2}/", "s = WORD ITEM", "D121", "scanned as the class `WORD`"),
        ("^TRUTH = /yes|no/", 's = TRUTH "yes" "no"', "D121", "scanned as the delimiter"),
        ('"*" = "times"', 's = "*" ^"times"', "D121", 'scanned as the delimiter "*"'),
        ("ignore case", 's = ^"If" "if"', "D121", '"If"'),
        ("mode inner:\n  ^TEXT = /[a-z]+/", "s = TEXT", "D121", "nothing enters the mode `inner`"),
        ("", 's = I ^"\\n"', "D122", "define a `skip`"),
        ("skip |= /--.*/", 's = I ^"--"', "D122", '"-- a"'),
        ("A = ^/(a+)+b/", "s = A", "D123", '"a" many times'),
        ('A = "x" | /y+/ | ^/"(\\\\.|[^"])*"/', "s = A", "D123", "many times"),
        ("word = /\\w+ ?/\nA = ^/<{word}*>/", "s = A", "D123", '"<a"'),
        ("skip |= ^/#(.|\\s)*;/", "s = I", "D123", '" a" many times'),
        ("spelling odd when ^/(\\s*\\w*)*!/:\n  ignore case", "s = I", "D123", "exponential"),
        ("ITEM = /[a-f]{2}/\nWORD = /[a-z]+/", "s = WORD ITEM", "", ""),
        ("WORD = /[a-y]+/\nITEM = /[a-z]{3}/", "s = WORD ITEM", "", ""),
        ("A = /[a-z]+(?=:)/\nB = /[a-z]+/", 's = A ":" B', "", ""),
        ('TRUTH = /yes|no/\nsoft "yes" "no"', 's = TRUTH "yes" "no"', "", ""),
        ("skip = /[ \\t]+/", 's = I "\\n"', "", ""),
        ("I = /[a-z]/", 's = "a" s "b" | ()', "", ""),
        ("SHORT = /[a-z]{1,8}/\nLONG = /[a-z]+/", "s = SHORT LONG", "", ""),
        ("SHORT = /[a-z]{1,500}/\nLONG = /[a-z]+/", "s = SHORT LONG", "", ""),
        ("WIDE = /[a-z]{1,8}/\n^NARROW = /[a-z]{2,6}/", "s = WIDE NARROW", "D121", "`WIDE`"),
        ("A = /(?:#{100}){100}/", "s = A", "", ""),
        ("indentation", "s = I NEWLINE INDENT I NEWLINE DEDENT", "", ""),
    ],
)
def test_lexicon(lexicon, rules, code, says):
    expect(*check(rules, lexicon), code, says)


@pytest.mark.parametrize(
    ("rules", "code", "says"),
    [
        ("s = I [ ^ADDS] [ADDS]", "D350", "did you mean `ADD`"),
        ("s = I &[ ^MISSING]", "D350", "`MISSING`"),
        ("s = I &[ ^ADD]", "D351", "no operand"),
        ("s = I &[ ^PAIR]", "D351", "give a value"),
        ("s = I @ [ ^ADD]", "D352", "takes 2 operands, but can find 1 (after `a`, the marks are `a [ADD]`)"),
        ('s = t "+" t [ ^ADD] | t "-" t [ADD]\nt = N @ | "nil"', "D352", "`t` leaves no operands"),
        ('s = I @ t [ ^ADD]\nt = N @ | "-" t [ADD]', "D352", "`t` leaves no operands"),
        ("s = I @ {N @ [ ^ADD]}", "D352", "before this brace"),
        ('s = {I @ I @ I @ ("," [ ^USE])*}', "D352", "`a a a , , , ,`"),
        ('s = I @ t\nt = "!" [ ^USE] t | ()', "D352", "`a ! !`"),
        ('s = N @ "+" (N @ | [error E]) [ ^ADD]', "D352", "`1 +`"),
        ("s = I [ ^V]", "D353", "takes 1 item, but can find none"),
        ("s = I [ ^TWO] @ / N @", "D353", "can find 1"),
        ("s = I [ ^V] [USE] @", "D353", "`V`"),
        ("s = (I ^@)*", "D354", "`a a`"),
        ("s = I [ ^PAIR]", "D354", "2 can be left"),
        ('s = (I [ ^V] @ "=" N @ [USE] /)*', "D354", "`a = 1 a = 1`"),
        ("s: I ? (^{) TR & FR", "D355", "stay open"),
        ("s: I ? (^}) TR & FR", "D355", "closes none"),
        ("s: I ? (^{) #s & TR", "D355", "stay open"),
        ('s: (t) ? & FR\n*"+" ? & ON TR\n(t) ? (^ADD) TR & AT\nt: N ? @ TR & FR', "D352", "`1 +`"),
        ('s = t ("+" t [ADD])*\nt = N @ | "(" s ")"', "", ""),
        ('s = N @ more\nmore = ("+" N @ [ADD] more)?', "", ""),
        ("s = {(I @)*} {(N [PAIR])+} [ADD]", "", ""),
        ('s = I @ / "=" N @ / [ADD]', "", ""),
        ('s = [TWO] name name\nname = I @ | "_" ["none"]', "", ""),
        ('s = N @ "+" (N @ | [error E1]) [ADD]', "", ""),
        ('s = N @ "+" (N @ | I [NO] @) [ADD]', "", ""),
        ("s = &(I [ADD]) I ![V]", "", ""),
        ('s = "(" N @ s ")" [ADD] | N @', "", ""),
        ("s: ? ({) &\n(t) ? (USE) TR & FR\nt: I ? @ #t & (}) TR", "", ""),
        ("s: I ? (ADD) FR &\nN ? @ TR & FR", "", ""),
        ('s: *"-" ? ("0") &\n"-" ? (USE) TR & TR', "", ""),
        ('s: (t) ? & \n? (USE) TR &\nt: N ? @ TR & ("0") TR', "", ""),
    ],
)
def test_marks(rules, code, says):
    found, places = check(rules, semantics=ROUTINES)
    expect([one for one in found if one.code != "D356"], places, code, says)


def test_independent_faults_of_operands_are_reported_together():
    found, places = check('s = "a" [ ^USE] | "b" [ ^V]', semantics="USE(a): pass\nV @a: pass")
    assert [(one.code, one.place) for one in found] == list(zip(["D352", "D353"], places, strict=True))


def test_many_labels_that_share_their_statements():
    rows = "".join(f'l{n}: *"k{n}" ? & ON #l{n + 1}\n(l{(n + 7) % 70}) ? TR & FR\n' for n in range(70))
    expect(*check(rows + "l70: N ? @ (^ADD) TR & FR", semantics="ADD(a, b): give a"), "D352", "`1`")


def test_marks_need_no_routines_without_semantics():
    assert check("s = (I [ANYTHING] @)*")[0] == []


def test_an_unused_routine():
    expect(*check("s = I [A]", semantics="A: pass\n^B: pass"), "D356", "`B`")


def test_an_included_file_may_have_more_than_is_used():
    library = "LEXICON\nX = /#/\nSYNTAX\nspare = I\nSYNTAX END\nSEMANTICS\nSPARE: pass\nSEMANTICS END\n"
    assert support.check('INCLUDE "library.col"\nSYNTAX\ns = N\nSYNTAX END\n', files={"library.col": library}) == []


@pytest.mark.parametrize("language", bundled_languages())
def test_a_bundled_language_and_its_table_check_clean(language):
    checked = pipeline.check(pipeline.read(find_description(language, support.ROOT)))
    assert checked.warnings == []
    assert support.check(pipeline.table(checked)) == []


def test_an_alternative_that_passes_a_delimiter_is_quoted_whole():
    [found] = support.check('SYNTAX\ns = I | I "=" @ I\nSYNTAX END\n')
    assert '`I "=" @ I` can never win' in found.message


def test_a_postfix_operator_that_a_tighter_level_takes_is_reported():
    table = 'e = operators I:\n postfix "!" [A]\n left "+" [B]\n postfix "!" [C]'
    assert [(one.code, one.line) for one in support.check(f"SYNTAX\n{table}\nSYNTAX END\n")] == [("D223", 3)]
