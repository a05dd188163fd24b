"""Kinds of fault that users report against other parser generators, through the command line."""

import re
import tomllib
from pathlib import Path

import pytest
import support

from colc.commands import dispatch
from colc.runtime.command.reporting import conduct

CASES = [
    case
    for name in ("pitfalls.toml", "more_pitfalls.toml")
    for case in tomllib.loads(Path(__file__).with_name(name).read_text("utf-8"))["case"]
]


@pytest.mark.parametrize("case", CASES, ids=[case["name"] for case in CASES])
def test_pitfall(case, tmp_path, capfd):
    description = support.save(f"SYNTAX\n{case['rules']}\nSYNTAX END\n")
    source = tmp_path / "source.txt"
    source.write_bytes(case.get("source", "").encode())
    arguments = ["parse", str(description), str(source)] if "source" in case else ["check", str(description)]
    status = conduct(lambda: dispatch(arguments))
    out, err = capfd.readouterr()
    if "units" in case:
        assert (status, out.splitlines()) == (0, case["units"])
    elif "errors" in case:
        places = re.findall(r"^.*source\.txt:(\d+):(\d+): error", err, re.MULTILINE)
        assert (status, len(places)) == (1, len(case["errors"]))
        assert all(
            wanted in (line, f"{line}:{column}") for wanted, (line, column) in zip(case["errors"], places, strict=True)
        )
    else:
        messages = "\n".join(line.partition(".col:")[2] for line in err.splitlines())
        assert status == case["status"]
        assert [word for word in case["says"] if word not in messages] == []
