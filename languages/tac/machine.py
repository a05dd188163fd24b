"""Executes what tac.col writes, which is a Python program."""


def run(code: str) -> int:
    try:
        exec(compile(code, "<object code>", "exec"), {"__name__": "__main__"})
    except SystemExit as ending:
        return int(ending.code or 0)
    return 0
