"""The META II machine. It executes what meta2.col writes, and translates standard input."""

import re
import sys
from typing import NamedTuple

from colc.runtime.diagnostics import Diagnostic, Refusal
from colc.runtime.reading import read_source
from colc.runtime.source import Source
from colc.runtime.wording import either, quote

MARGIN = " " * 7
BLANKS = re.compile(r"\s*")
CLASSES = {
    "ID": (re.compile(r"[A-Za-z][A-Za-z0-9]*"), "an identifier"),
    "NUM": (re.compile(r"[0-9]+(?:\.[0-9]+)*"), "a number"),
    "SR": (re.compile(r"'[^']*'"), "a string"),
}
SYMBOL = re.compile(r"\.?\w{1,30}|\S")


class Order(NamedTuple):
    name: str
    text: str = ""
    address: int = 0


def load(code: str) -> list[Order]:
    """Rules and branch labels are kept apart, since a rule may have a name such as A01."""
    rules: dict[str, int] = {}
    labels: dict[str, int] = {}
    orders: list[Order] = []
    for line in code.split("\n")[:-1]:
        if line.startswith(MARGIN):
            name, _, operand = line.lstrip(" ").partition(" ")
            orders.append(Order(name, operand.lstrip(" ")))
        elif orders[-1].name in ("ADR", "R"):
            rules[line] = len(orders)
            orders.append(Order("RULE"))
        else:
            labels[line] = len(orders)
    places = {"ADR": rules, "CLL": rules, "BT": labels, "BF": labels}
    return [
        Order(name, address=places[name][text]) if name in places else Order(name, text[1:-1])
        for name, text, _ in orders
    ]


class Reader:
    """The source, the symbol that was read last, and what has been looked for since."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.symbol = ""
        self.missed: set[Order] = set()
        self.move_to(0)

    def move_to(self, place: int) -> None:
        blanks = BLANKS.match(self.source.text, place)
        self.place = blanks.end() if blanks else place
        self.missed.clear()

    def test(self, order: Order) -> bool:
        if order.name == "TST":
            if self.source.text.startswith(order.text, self.place):
                self.move_to(self.place + len(order.text))
                return True
        elif found := CLASSES[order.name][0].match(self.source.text, self.place):
            self.symbol = found[0]
            self.move_to(found.end())
            return True
        self.missed.add(order)
        return False

    def refusal(self, *others: str) -> Refusal:
        titles = sorted(quote(order.text) if order.name == "TST" else CLASSES[order.name][1] for order in self.missed)
        found = SYMBOL.match(self.source.text, self.place)
        place = self.place if found else len(self.source.text.rstrip())
        title = quote(found[0]) if found else "the end of the text"
        message = f"expected {either([*titles, *others])}, found {title}"
        return Refusal(Diagnostic(self.source, place, "error", "E110", message))


def translate(orders: list[Order], reader: Reader) -> str:
    lines: list[str] = []
    line, margin = "", MARGIN
    stack: list[tuple[int, dict[str, str]]] = [(len(orders) - 1, {})]
    switch, label_count = True, 0
    counter = orders[0].address
    while True:
        order = orders[counter]
        counter += 1
        match order.name:
            case "TST" | "ID" | "NUM" | "SR":
                switch = reader.test(order)
            case "BF":
                counter = counter if switch else order.address
            case "BT":
                counter = order.address if switch else counter
            case "CLL":
                stack.append((counter, {}))
                counter = order.address
            case "R":
                counter, _ = stack.pop()
            case "SET":
                switch = True
            case "BE" | "END" if not switch:
                raise reader.refusal()
            case "CL":
                line += order.text + " "
            case "CI":
                line += reader.symbol
            case "GN1" | "GN2":
                _, labels = stack[-1]
                if order.name not in labels:
                    label_count += 1
                    labels[order.name] = f"A{label_count:02}"
                line += labels[order.name] + " "
            case "LB":
                margin = ""
            case "OUT":
                lines.append((margin + line).rstrip(" ") + "\n")
                line, margin = "", MARGIN
            case "END":
                if reader.place < len(reader.source.text):
                    raise reader.refusal("the end of the text")
                return "".join(lines)


def run(code: str) -> None:
    source, warnings = read_source("-")
    for warning in warnings:
        print(warning, file=sys.stderr)
    sys.stdout.buffer.write(translate(load(code), Reader(source)).encode())
