"""Both jobs with pe's compiled machine. Its actions give values, so the statements job joins lists."""

import pe
from pe.actions import Call, Capture, Constant, Pack, Pair
from with_lark import number, unquote

JSON = r"""
Start   <- S Value !.
Value   <- (String / Number / Object / Array / True / False / Null) S
Object  <- "{" S (Member ("," S Member)*)? "}"
Member  <- String S ":" S Value
Array   <- "[" S (Value ("," S Value)*)? "]"
String  <- ["] (!["\\] .)* ("\\" . (!["\\] .)*)* ["]
Number  <- "-"? ("0" / [1-9] [0-9]*) ("." [0-9]+)? ([eE] [-+]? [0-9]+)?
True    <- "true"
False   <- "false"
Null    <- "null"
S       <- [ \t\r\n]*
"""
STATEMENTS = r"""
Start     <- S Block !.
Block     <- Begin Statement (";" S Statement)* End
Statement <- Block / If / Store / Call
If        <- "if" W Expr Then Statement (Else Statement)? Fi
Store     <- Name ":=" S Expr
Call      <- Name "(" S Expr Arg ("," S Expr Arg)* ")" S
Expr      <- Sum Compare?
Compare   <- ~("<=" / ">=" / "<>" / [<>=]) S Sum
Sum       <- Term Add*
Add       <- ~[-+] S Term
Term      <- Factor Multiply*
Multiply  <- ~[*/] S Factor
Factor    <- Primary Power*
Power     <- ~"^" S Primary
Primary   <- Number S / Load S / Call / "(" S Expr ")" S
Load      <- Word !(S "(")
Name      <- ~Word S
Word      <- !(("begin" / "end" / "if" / "then" / "else") ![a-z0-9]) [a-z] [a-z0-9]*
Number    <- [0-9]+
Begin     <- "begin" W
End       <- "end" W
Then      <- "then" W
Else      <- "else" W
Fi        <- ""
Arg       <- ""
W         <- ![a-z0-9] S
S         <- [ \t\r\n]*
"""


def translator(grammar, actions, flags=pe.OPTIMIZE):
    parser = pe.compile(grammar, actions=actions, parser="machine", ignore=None, flags=flags)
    return lambda text: parser.match(text).value()


def json_translator():
    actions = {"Object": Pair(dict), "Array": Pack(list), "String": Capture(unquote), "Number": Capture(number)}
    return translator(JSON, actions | {"True": Constant(True), "False": Constant(False), "Null": Constant(None)})


def statements_translator():
    class Postfix(pe.actions.Action):
        """Moves the first value, as a pair, behind the others."""

        def __init__(self, operation):
            self.arg = operation

        def __call__(self, text, start, end, values, names):
            return (*values[1:], (self.arg, values[0])), None

    actions = {name: Constant((name.lower(), None)) for name in ("Begin", "End", "Then", "Else", "Fi", "Arg")}
    actions |= dict.fromkeys(("Compare", "Add", "Multiply", "Power"), Postfix("op"))
    actions |= {"Store": Postfix("store"), "Call": Postfix("call"), "Start": Call(lambda *code: list(code))}
    actions |= {"Load": Capture(lambda name: ("load", name)), "Number": Capture(lambda digits: ("num", int(digits)))}
    # With INLINE too, pe 0.6 refuses every text that has a power.
    return translator(STATEMENTS, actions, pe.REGEX | pe.COMMON)
