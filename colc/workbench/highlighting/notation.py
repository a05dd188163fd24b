"""The words and tokens of the notation, for tools that must work on a text which does not parse."""

QUOTED = r""""(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'"""
PATTERN = r"/(?:[^/\\\n\[]|\\.|\[\^?+\]?+(?:[^\]\\\n]|\\.)*+\]|\[)++/[a-z]*"

HEADINGS = ("COMPILER", "INCLUDE", "START", "TARGET", "METHOD", "PREFER", "SCAN")
PARTS = ("LEXICON", "SYNTAX", "SEMANTICS")
LEXICON_WORDS = (
    "after", "as", "blanks", "case", "enter", "ignore", "in", "indentation", "leave", "mode", "nested", "none",
    "outside", "soft", "spelling", "when",
)  # fmt: skip
ACTIONS = ("AT", "FR", "ON", "TR")
DECLARING = (
    "at", "buffer", "cell", "constant", "enum", "fresh", "from", "passes", "procedure", "record", "replace",
    "stack", "table",
)  # fmt: skip
RESERVED = (
    "and", "as", "break", "continue", "del", "elif", "else", "for", "give", "if", "in", "is", "lambda", "not", "or",
    "pass", "resume", "while",
)  # fmt: skip
# These are keywords only where a name could not stand.
SOFT = (
    "attempt", "block", "by", "case", "close", "code", "dedent", "emit", "enter", "error", "fail", "fault", "fill",
    "hold", "import", "indent", "match", "note", "open", "to", "warning", "with", "write",
)  # fmt: skip
# What follows one of those, or a declaring word, if it is a keyword.
AS_KEYWORD = r"(?=[ \t]*(?:[:;]|--|$)|[ \t]+(?![ \t]|[-+*/%|&^<>!=]*=|(?:in|if|else|and|or)\b)[\w\"'(\[{-])"
