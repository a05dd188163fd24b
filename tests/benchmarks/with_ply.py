"""Both jobs with PLY, its actions run during the parse. PLY reads a rule from its action's docstring."""

from types import SimpleNamespace

from ply import lex, yacc
from with_lark import number, unquote


def translator(name, symbols, rules):
    def refuse(symbol):
        raise SyntaxError(symbol)

    for action, rule in rules.items():
        action.__doc__ = rule
    actions = {f"p_{index}": action for index, action in enumerate(rules)}
    module = SimpleNamespace(
        __file__=__file__, start=name, t_ignore=" \t\r\n", t_error=refuse, p_error=refuse, **symbols, **actions
    )
    lexer = lex.lex(module=module, errorlog=lex.NullLogger())
    parser = yacc.yacc(module=module, write_tables=False, debug=False, errorlog=yacc.NullLogger())
    return lambda text: parser.parse(text, lexer)


def json_translator():
    symbols = {
        "tokens": ["STRING", "NUMBER", "TRUE", "FALSE", "NULL"],
        "literals": "[]{},:",
        "t_STRING": r'"[^"\\]*(?:\\.[^"\\]*)*"',
        "t_NUMBER": r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?",
        "t_TRUE": "true",
        "t_FALSE": "false",
        "t_NULL": "null",
    }
    constants = {"true": True, "false": False, "null": None}

    def string(p):
        p[0] = unquote(p[1])

    def numeral(p):
        p[0] = number(p[1])

    def constant(p):
        p[0] = constants[p[1]]

    def empty(p):
        p[0] = [] if p[1] == "[" else {}

    def enclosed(p):
        p[0] = p[2]

    def first_value(p):
        p[0] = [p[1]]

    def next_value(p):
        p[0] = p[1]
        p[0].append(p[3])

    def first_member(p):
        p[0] = {unquote(p[1]): p[3]}

    def next_member(p):
        p[0] = p[1]
        p[0][unquote(p[3])] = p[5]

    rules = {
        string: "value : STRING",
        numeral: "value : NUMBER",
        constant: "value : TRUE \n | FALSE \n | NULL",
        empty: "value : '[' ']' \n | '{' '}'",
        enclosed: "value : '[' values ']' \n | '{' members '}'",
        first_value: "values : value",
        next_value: "values : values ',' value",
        first_member: "members : STRING ':' value",
        next_member: "members : members ',' STRING ':' value",
    }
    return translator("value", symbols, rules)


def statements_translator():
    code = []
    words = {word: word.upper() for word in ("begin", "end", "if", "then", "else")}

    def name(symbol):
        r"[a-z][a-z0-9]*"
        symbol.type = words.get(symbol.value, "NAME")
        return symbol

    def emitting(operation, index=0, convert=None):
        if convert:
            return lambda p: code.append((operation, convert(p[index])))
        return lambda p: code.append((operation, p[index]))

    symbols = {
        "tokens": ["NAME", "NUM", "BECOMES", "REL", *words.values()],
        "literals": "+-*/^(),;",
        "precedence": [("nonassoc", "REL"), ("left", "+", "-"), ("left", "*", "/"), ("left", "^")],
        "t_NAME": name,
        "t_NUM": "[0-9]+",
        "t_BECOMES": ":=",
        "t_REL": "<=|>=|<>|[<>=]",
    }
    operators = ("REL", "'+'", "'-'", "'*'", "'/'", "'^'")
    rules = {
        emitting("end"): "block : begin statements END",
        emitting("begin"): "begin : BEGIN",
        emitting("then"): "then : THEN",
        emitting("else"): "else : ELSE",
        emitting("store", 1): "statement : NAME BECOMES e",
        emitting("fi"): "statement : IF e then statement \n | IF e then statement else statement",
        emitting("call", 1): "call : NAME '(' arguments ')'",
        emitting("arg"): "arguments : e \n | arguments ',' e",
        emitting("op", 2): "e : " + "\n | ".join(f"e {operator} e" for operator in operators),
        emitting("num", 1, int): "e : NUM",
        emitting("load", 1): "e : NAME",
        (lambda p: None): "statements : statement \n | statements ';' statement \n"
        "statement : block \n | call \n e : call \n | '(' e ')'",
    }
    parse = translator("block", symbols, rules)

    def translate(text):
        code.clear()
        parse(text)
        return code[:]

    return translate
