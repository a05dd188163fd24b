"""What the line printer shows: two forms of trace, and the source with its messages."""

from collections import defaultdict

from colc.runtime.command.rendering import visible

from .cards import Cards
from .syntax_machine import SyntaxMachine

LEVELS_SHOWN = 8
INPUT_SHOWN = 30


def trace_stacks(machine: SyntaxMachine) -> None:
    """Instructions by number and label, with the stack."""
    row = "{:>4} {:>4} {:4} {:15} {:15} {:>4} {}"
    if machine.step == 1:
        print(row.format("No.", "PAR", "Flag", "Returns", "Inputs", "ISP", "Instruction"))
    levels = machine.stack[-LEVELS_SHOWN:]
    more = ["..."] if len(machine.stack) > LEVELS_SHOWN else []
    returns = ",".join(more + [str(level.par or 0) for level in levels]) or "-"
    inputs = ",".join(more + [str(level.isp[2]) for level in levels]) or "-"
    instruction = machine.program[machine.par]
    symbolic = f"{instruction.function} {visible(instruction.data)}".rstrip()
    print(row.format(machine.step, machine.par, "FT"[machine.flag], returns, inputs, machine.isp[2], symbolic))


def trace_core(machine: SyntaxMachine) -> None:
    """Instructions by location, with the top of the stack, the level of nesting and the input that is left."""
    row = "{:8} {:8} {:8} {:4} {:6} {:>4} {:>5} {}"
    if machine.step == 1:
        print(row.format("Location", "Function", "Data", "Flag", "Return", "ISP", "Level", "Input"))
    program = machine.program
    location, function, data, target, _ = program[machine.par]
    data = visible(data) if target is None else str(program[target].location)
    par = machine.stack[-1].par if machine.stack else None
    back = 0 if par is None else program[par - 1].location + 7
    offset, _, number = machine.isp
    rest = visible(machine.text[offset : offset + INPUT_SHOWN])
    flag, level = "FT"[machine.flag], len(machine.stack) + 1
    print(row.format(str(location), function, data, flag, f"{back:05}", number, level, rest).rstrip())


def list_source(machine: SyntaxMachine, cards: Cards) -> None:
    """The cards that were read, each followed by the messages that came before the next was."""
    messages = defaultdict(list)
    for message, looked_at in machine.messages.items():
        title = "ERROR" if message.function == "ERROR" else "WARNING"
        messages[cards.line(looked_at)].append(f"{title} {message.code}")
    print("INPUT")
    for number, card in enumerate(cards.source.text.split("\n")[: cards.line(machine.looked_at)], 1):
        print(card, *messages[number], sep="\n")
