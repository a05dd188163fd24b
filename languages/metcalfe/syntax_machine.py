"""The syntax machine. Each function is the method of its name."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from .deck import Instruction
from .editor import Piece

# A basic symbol is whatever one operation reads, so the input symbol pointer is: the offset of the symbol under scan,
# that of the symbol before it, and the number of the symbol under scan.
Pointer: TypeAlias = tuple[int, int, int]

# A call that took more steps than this is remembered, so that backing up cannot take exponential time.
WORTH_REMEMBERING = 100


@dataclass(slots=True)
class Level:
    """One level of the stack. After a CALL with no data, `par` is None and RETURN goes on in sequence."""

    par: int | None
    isp: Pointer
    osp: int
    marks: int  # the caller's mark register
    hold: int
    step: int
    marked: int = 0  # what MARK has added to it


class Outcome(NamedTuple):
    flag: bool
    isp: Pointer
    output: list[Piece]
    marks: int
    hold: int


class Message(NamedTuple):
    function: str
    code: str
    offset: int


class Stuck(Exception):
    """The syntax program cannot go on."""


class SyntaxMachine:
    def __init__(
        self, program: list[Instruction], text: str, trace: "Callable[[SyntaxMachine], None] | None" = None
    ) -> None:
        self.program = program
        self.text = text
        self.trace = trace
        self.par = 0
        self.flag = True
        self.isp: Pointer = (0, 0, 1)
        self.marks = 0
        self.hold = 0
        self.stack: list[Level] = []
        self.output: list[Piece] = []
        self.step = 0
        self.running = True
        self.messages: dict[Message, int] = {}  # with the farthest offset that had been looked at
        self.looked_at = 0
        self.missed_at = 0
        self.missed: set[Instruction] = set()
        self.outcomes: dict[tuple[int | None, Pointer, int], Outcome] = {}

    def run(self) -> None:
        """Endless loops are found as Brent does: a state is kept at each power of two, and must not come again."""
        program = self.program
        operations = [getattr(self, f"do_{instruction.function.lower()}") for instruction in program]
        kept_par, kept_isp, kept_state, keep_at = -1, self.isp, self.state(), 1
        while self.running:
            par = self.par
            if par == len(program):
                raise Stuck("runs past its last instruction")
            if par == kept_par and self.isp == kept_isp and self.state() == kept_state:
                raise Stuck("loops without reading")
            self.step += 1
            if self.step == keep_at:
                kept_par, kept_isp, kept_state, keep_at = par, self.isp, self.state(), 2 * keep_at
            if self.trace:
                self.trace(self)
            self.par = par + 1
            try:
                operations[par](program[par])
            except Stuck:
                self.par = par
                raise

    def state(self) -> object:
        levels = [(level.par, level.isp, level.marks | level.marked) for level in self.stack]
        return self.flag, self.marks, self.hold, levels

    def top(self) -> Level:
        if not self.stack:
            raise Stuck("needs a CALL before this")
        return self.stack[-1]

    def back_up(self, level: Level) -> None:
        self.isp = level.isp
        del self.output[level.osp :]

    def jump(self, instruction: Instruction) -> None:
        assert instruction.target is not None
        self.par = instruction.target

    def read(self, instruction: Instruction, found: bool, size: int = 1) -> None:
        offset, _, number = self.isp
        self.flag = found
        if offset > self.looked_at:
            self.looked_at = offset
        if found:
            self.isp = (offset + size, offset, number + 1)
        elif offset > self.missed_at:
            self.missed_at, self.missed = offset, {instruction}
        elif offset == self.missed_at:
            self.missed.add(instruction)

    def character(self) -> str:
        return self.text[self.isp[0] : self.isp[0] + 1]

    def do_match(self, instruction: Instruction) -> None:
        self.read(instruction, self.text.startswith(instruction.data, self.isp[0]), len(instruction.data))

    def do_digit(self, instruction: Instruction) -> None:
        self.read(instruction, "0" <= self.character() <= "9")

    def do_alpha(self, instruction: Instruction) -> None:
        self.read(instruction, self.character().isalpha())

    def do_next(self, instruction: Instruction) -> None:
        self.read(instruction, self.character() != "")

    def do_not(self, instruction: Instruction) -> None:
        level = self.top()
        self.stack.pop()
        self.back_up(level)
        self.marks = level.marks | level.marked
        self.read(instruction, not self.flag and self.character() != "")

    def do_call(self, instruction: Instruction) -> None:
        if outcome := self.outcomes.get((instruction.target, self.isp, self.hold)):
            self.flag, self.isp, output, marks, self.hold = outcome
            self.output.append(output)
            self.marks |= marks
            return
        # With more levels than instructions at one symbol, some CALL has led to itself.
        if len(self.stack) > len(self.program) and self.stack[-len(self.program)].isp == self.isp:
            raise Stuck("calls itself without reading")
        back = None if instruction.target is None else self.par
        self.stack.append(Level(back, self.isp, len(self.output), self.marks, self.hold, self.step))
        self.flag, self.marks = True, 0
        if back is not None:
            self.jump(instruction)

    def do_return(self, instruction: Instruction) -> None:
        level = self.top()
        self.stack.pop()
        if not self.flag:
            self.back_up(level)
        self.marks = level.marks | level.marked
        if level.par is not None:
            self.par = level.par
            if self.step - level.step > WORTH_REMEMBERING and not self.trace:
                output = self.output[level.osp :]
                self.output[level.osp :] = [output]
                call = (self.program[level.par - 1].target, level.isp, level.hold)
                self.outcomes[call] = Outcome(self.flag, self.isp, output, level.marked, self.hold)

    def do_true(self, instruction: Instruction) -> None:
        if self.flag:
            self.jump(instruction)
        else:
            self.back_up(self.top())
            self.flag, self.marks = True, 0

    def do_false(self, instruction: Instruction) -> None:
        if not self.flag:
            self.jump(instruction)

    def do_flag(self, instruction: Instruction) -> None:
        if self.flag:
            self.jump(instruction)
        self.flag = True

    def do_branch(self, instruction: Instruction) -> None:
        self.jump(instruction)

    def do_stop(self, instruction: Instruction) -> None:
        self.running = False

    def do_print(self, instruction: Instruction) -> None:
        self.output.append(instruction.data)

    def do_copy(self, instruction: Instruction) -> None:
        offset, before, _ = self.isp
        self.output.append(self.text[before:offset])

    def do_null(self, instruction: Instruction) -> None:
        self.output.append("")

    def do_edit(self, instruction: Instruction) -> None:
        self.output.append(instruction)

    def do_mark(self, instruction: Instruction) -> None:
        self.top().marked |= 1 << int(instruction.data)

    def do_select(self, instruction: Instruction) -> None:
        self.hold = 1 << int(instruction.data)

    def do_test(self, instruction: Instruction) -> None:
        if not self.marks & self.hold:
            self.jump(instruction)

    def do_error(self, instruction: Instruction) -> None:
        self.messages.setdefault(Message(instruction.function, instruction.data, self.isp[0]), self.looked_at)
        self.flag = False

    def do_warn(self, instruction: Instruction) -> None:
        self.messages.setdefault(Message(instruction.function, instruction.data, self.isp[0]), self.looked_at)
        self.flag = True
