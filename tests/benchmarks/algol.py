"""ALGOL to three-address code: its speed on 1 MB, and the share of parsing as in Table 3 of the COL paper."""

import jobs
import with_lark
from timing import best_times

import colc

# Each statement of Table 3, with the paper's compiling time and parsing time.
TABLE_3 = [
    ("x := z", 9.0, 5.0),
    ("x := (z)", 12.5, 8.5),
    ("x := ((z))", 16.0, 12.0),
    ("x := y ^ z", 11.0, 5.3),
    ("x := y * z", 12.0, 5.9),
    ("x := y / z", 12.3, 6.1),
    ("x := y + z", 12.5, 6.5),
    ("x := y - z", 12.8, 6.8),
    ("x := A[i]", 18.0, 11.8),
    ("go to L1", 6.0, 2.0),
    ("if x = y then P", 17.8, 8.2),
    ("if x = y then go to L1", 18.8, 9.5),
    ("if x = y then x := y else x := z", 32.2, 17.0),
    ("for i := 1 step 1 until n do x := y", 29.6, 14.5),
]
PROCEDURE = """
  integer procedure sort#(a, n, before); value n; integer n; real array a; Boolean procedure before;
  begin comment sorts by insertion, and gives the number of moves;
    integer i, j, moves; real held;
    moves := 0;
    for i := 2 step 1 until n do
    begin held := a[i]; j := i - 1;
    again: if j >= 1 then
      begin if before(held, a[j]) then
        begin a[j + 1] := a[j]; j := j - 1; moves := moves + 1; go to again end
      end;
      a[j + 1] := held
    end;
    total := total + (if moves > n * (n - 1) % 4 then sqrt(moves / 2.5) else abs(a[1] - a[n]) ^ 2);
    sort# := moves + #
  end;
"""


def program(size):
    """A program of about `size` characters, and its number of procedures."""
    count = size // len(PROCEDURE)
    procedures = "".join(PROCEDURE.replace("#", str(number)) for number in range(count))
    return f"begin real total;{procedures}  outreal(1, total)\nend\n", count


def throughput(rounds=3):
    algol, (text, count), (statements, polish) = colc.load("algol"), program(10**6), jobs.statements_job(10**6)
    entrants = {
        "colc": (lambda text: algol.translate(text).code.count("procedure sort"), text, count),
        "Lark": (with_lark.statements_translator(), statements, polish),
    }
    best = best_times(entrants, rounds)
    speed = len(text) / best["colc"]
    print(f"ALGOL: {speed / 1e6:.2f} MB/s, {speed * best['Lark'] / len(statements):.2f} times Lark's on statements")


def share_of_parsing(rounds=3):
    algol = colc.load("algol")
    print("| statement | share of parsing | in the paper |\n|---|---|---|")
    for statement, compiling, parsing in TABLE_3:
        text = f"begin real x, y, z; integer i, n; array A[1:9]; procedure P; ; L1: {f'{statement};' * 2000} end"
        entrants = {
            "parsing": (lambda text: algol.analyze(text).failed, text, False),
            "compiling": (lambda text: algol.translate(text).failed, text, False),
        }
        best = best_times(entrants, rounds)
        print(f"| `{statement}` | {best['parsing'] / best['compiling']:.0%} | {parsing / compiling:.0%} |")


def main():
    throughput()
    share_of_parsing()


if __name__ == "__main__":
    main()
