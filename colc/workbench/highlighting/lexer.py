"""A Pygments lexer for descriptions. Pygments finds it through an entry point, and nothing else imports it."""

# mypy: allow-untyped-calls

from typing import Any

from pygments.lexer import RegexLexer, bygroups, include, words
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Text, Whitespace

from colc.model.scope import FUNCTIONS, VALUES
from colc.workbench.highlighting import notation

_LINE_END = r"(?=[ \t]*(?:--.*)?$)"


def _any(*choices: str, before: str = r"(?<![\w.])", after: str = r"\b") -> words:
    return words(choices, prefix=before, suffix=after)


def _template(quote: str) -> list[Any]:
    return [
        (quote, String.Double, "#pop"),
        (r"\\.|\{\{|\}\}", String.Escape),
        (r"\{", String.Interpol, "insertion"),
        (r'[^"\\{}\n]+|.', String.Double),
        (r"\n", String.Double) if len(quote) == 3 else (r"\n", Whitespace, "#pop"),
    ]


class ColLexer(RegexLexer):
    """The syntax is the outermost state, since a file may begin with it."""

    name = "COL"
    aliases = ["col"]
    filenames = ["*.col"]
    mimetypes = ["text/x-col"]

    tokens = {
        "blanks": [(r"\n|[^\S\n]+", Whitespace), (r"--.*", Comment.Single)],
        "borders": [
            (
                rf"^([ \t]*)((?:LEXICON|SYNTAX)[ \t]+END|SYNTAX){_LINE_END}",
                bygroups(Whitespace, Keyword.Namespace),
                "root",
            ),
            (rf"^([ \t]*)(LEXICON){_LINE_END}", bygroups(Whitespace, Keyword.Namespace), "lexicon"),
            (rf"^([ \t]*)(SEMANTICS){_LINE_END}", bygroups(Whitespace, Keyword.Namespace), ("root", "semantics")),
        ],
        "root": [
            include("borders"),
            (rf"^([ \t]*)({'|'.join(notation.HEADINGS)})\b(?![ \t]*[:=|<])", bygroups(Whitespace, Keyword.Namespace)),
            (r"^([ \t]*)([\w.]+)(?=[ \t]*(?:<[\w ,]*>[ \t]*)?(?:\|?=|:))", bygroups(Whitespace, Name.Class)),
            (r"^([ \t]+)(left|right|none|prefix|postfix)\b", bygroups(Whitespace, Keyword)),
            include("blanks"),
            (notation.QUOTED, String),
            (r"(\[)(error)([ \t]+)(\w+)", bygroups(Punctuation, Keyword, Whitespace, Name.Exception)),
            (r"(\[)(\w+)", bygroups(Punctuation, Name.Function)),
            (_any(*notation.ACTIONS, "operators"), Keyword),
            (r"E\d+\b", Name.Exception),
            (r"#[\w.]+", Name.Label),
            (r"[A-Z][A-Z0-9_]*\b", Name.Constant),
            (r"[\w.-]*\w", Name),
            (r"[@/]", Name.Function),
            (r"[|=?*+%&!]", Operator),
            (r".", Punctuation),
        ],
        "lexicon": [
            include("borders"),
            (r"^([ \t]*)(\w+)(?=[ \t]*\|?=)", bygroups(Whitespace, Name.Constant)),
            include("blanks"),
            (notation.QUOTED, String),
            (notation.PATTERN, String.Regex),
            (_any(*notation.LEXICON_WORDS), Keyword),
            (r"\w+", Name),
            (r"->|[|=]", Operator),
            (r".", Punctuation),
        ],
        "semantics": [
            (rf"^([ \t]*)(SEMANTICS[ \t]+END){_LINE_END}", bygroups(Whitespace, Keyword.Namespace), "#pop"),
            (r"^([ \t]*)(procedure)([ \t]+)(\w+)", bygroups(Whitespace, Keyword, Whitespace, Name.Function)),
            (r"^([ \t]*)(record|enum)([ \t]+)(\w+)", bygroups(Whitespace, Keyword, Whitespace, Name.Class)),
            (
                r"^([ \t]*)([A-Z]\w*)(?=(?:\([\w ,]*\))?(?: *@\w+)*(?: in [\w ,]+)?:)",
                bygroups(Whitespace, Name.Function),
            ),
            include("expression"),
        ],
        "expression": [
            include("blanks"),
            (r"r?'''[\s\S]*?'''|r\"\"\"[\s\S]*?\"\"\"|r'[^'\n]*'|r\"[^\"\n]*\"|'(?:[^'\\\n]|\\.)*'", String.Single),
            (r'"""', String.Double, "long template"),
            (r'"', String.Double, "template"),
            (r"(fault|error|warning)([ \t]+)([A-Z]\w*)", bygroups(Keyword, Whitespace, Name.Exception)),
            (_any(*notation.RESERVED), Keyword),
            (_any(*notation.DECLARING, *notation.SOFT, after=notation.AS_KEYWORD), Keyword),
            (_any("None", "True", "False"), Keyword.Constant),
            (_any(*FUNCTIONS, after=r"(?=\()"), Name.Builtin),
            (_any(*VALUES, "replaced"), Name.Builtin),
            (r"0[xbo][\da-fA-F_]+|\d[\d_]*(?:\.\d+)?(?:[eE][+-]?\d+)?", Number),
            (r"@\w+", Name.Variable),
            (r"\w+", Name),
            (r"[-+*/%|&^<>=!~]", Operator),
            (r"[.,:;()\[\]{}]", Punctuation),
            (r".", Text),
        ],
        "template": _template('"'),
        "long template": _template('"""'),
        "insertion": [
            (r"(?:![rsa])?(?::[\w <>=^+\-#,.%*]*)?\}", String.Interpol, "#pop"),
            (r"\{", Punctuation, "braces"),
            (r"\n", Whitespace, "#pop"),
            include("expression"),
        ],
        "braces": [(r"\}", Punctuation, "#pop"), (r"\{", Punctuation, "#push"), include("expression")],
    }
