"""The translator machine: the syntax machine and then the editor, for what gap.col writes and standard input."""

import sys

from colc.languages.metcalfe import deck, editor, printer
from colc.languages.metcalfe.cards import Cards
from colc.languages.metcalfe.syntax_machine import Stuck, SyntaxMachine
from colc.runtime.command.rendering import as_text
from colc.runtime.diagnostics import MESSAGE_LIMIT, Diagnostic, Refusal, refuse
from colc.runtime.reading import read_source
from colc.runtime.wording import either, quote

TRACES = {"TRACE": printer.trace_stacks, "CORE": printer.trace_core}
TITLES = {"DIGIT": "a digit", "ALPHA": "a letter", "NEXT": "a symbol", "NOT": "another symbol"}


def run(code: str) -> int:
    switches = deck.switches(code)
    program = deck.load(code)
    source, diagnostics = read_source("-")
    cards = Cards(source, program)
    machine = SyntaxMachine(program, cards.text, next((TRACES[name] for name in switches if name in TRACES), None))
    diagnostics += _parse(machine, cards)
    correct = all(each.severity != "error" for each in diagnostics)
    if "LIST" in switches:
        printer.list_source(machine, cards)
        print("SYNTAX CORRECT" if correct else "SYNTAX INCORRECT")
    if correct or "FORCE" in switches:
        translation = _edit(machine, diagnostics)
        if "LIST" in switches:
            print("OUTPUT FROM EDITOR")
        sys.stdout.flush()
        sys.stdout.buffer.write(translation.encode())
    sys.stdout.flush()
    if not correct:
        raise Refusal(*diagnostics)
    for warning in diagnostics[:MESSAGE_LIMIT]:
        print(as_text(warning), file=sys.stderr)
    return 0


def _parse(machine: SyntaxMachine, cards: Cards) -> list[Diagnostic]:
    try:
        machine.run()
        ending = _verdict(machine, cards)
    except Stuck as stuck:
        where = _locate(machine.program, machine.par)
        ending = [cards.diagnostic(machine.isp[0], "E212", f"the syntax program {stuck}{where}")]
    listed = [
        cards.diagnostic(offset, function[0] + code, f"the syntax program lists {function} {code}")
        for function, code, offset in machine.messages
    ]
    return listed + ending


def _verdict(machine: SyntaxMachine, cards: Cards) -> list[Diagnostic]:
    if any(message.function == "ERROR" for message in machine.messages):
        return []
    if not machine.flag:
        titles = sorted({TITLES.get(each.function) or quote(each.data) for each in machine.missed})
        message = f"expected {either(titles)}, found {cards.title(machine.missed_at)}"
        return [cards.diagnostic(machine.missed_at, "E210", message)]
    if machine.isp[0] < len(cards.text):
        return [cards.diagnostic(machine.isp[0], "W211", "the syntax program stopped here, before the end of the text")]
    return []


def _edit(machine: SyntaxMachine, earlier: list[Diagnostic]) -> str:
    try:
        return editor.edit(machine.output)
    except editor.TooFewSymbols as fault:
        where = _locate(machine.program, machine.program.index(fault.instruction))
        message = f"the editor has fewer than two symbols for EDIT {fault.instruction.data}{where}"
        raise Refusal(*earlier, *refuse("<stdin>", "E213", message).diagnostics) from None


def _locate(program: list[deck.Instruction], index: int) -> str:
    if index == len(program):
        return ""
    labels = [each.label for each in program[: index + 1] if each.label]
    return f", at location {program[index].location}" + (f" (after the label {labels[-1]})" if labels else "")
