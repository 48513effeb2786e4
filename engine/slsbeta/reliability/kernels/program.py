"""From a trace to instructions for the interpreter: only what the results need, in few registers."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slsbeta.reliability.kernels.tracing import Operation

# Sums and products, which are most of a program, all become a·b + c. It has a form for each choice of the operands
# that are shared, and these stay in the processor's registers. If only one factor is shared, it is b.
FUSED = ("fused_", "fused_c", "fused_b", "fused_bc", "fused_ab", "fused_abc")
OPCODES = (
    *FUSED, "maximum", "minimum", "less", "less_equal", "equal", "where",
    "divide", "sqrt", "floor", "exp", "log", "take", "between", "load", "splat", "store", "gather", "scatter",
)  # fmt: skip
NUMBERS, RESULTS, FIRST_INPUT = 0, 1, 2  # sources of data
DATA_POINTER = object.__basicsize__  # bytes into an array at which numpy's binary interface has its data's address
VECTOR = 64  # bytes that one instruction of the processor works on, and all that a shared register holds
BLOCK = 1024  # bytes in any other register
_PITCH = BLOCK + VECTOR  # from one to the next; at a power of two they would compete for the same lines of the cache
_ALWAYS, _PER_ROW, _PER_LANE = range(3)  # how often a value must be worked out
_CODE = {name: code for code, name in enumerate(OPCODES)}
_NUMBERS = (1.0, -1.0, -0.0)  # which leave a sum or a product exact. They have the first shared registers.
_ONE, _MINUS_ONE, _ZERO = -1, -2, -3


class Program(NamedTuple):
    """Each instruction is an opcode, a register for its result and three operands.

    A register is an offset in bytes. It is negative for a value that all lanes share. The instructions come in three
    sections, which run once, once for each row, and once for each block of lanes.
    """

    instructions: NDArray[np.int32]
    ends: tuple[int, int, int]  # of the sections
    numbers: list[float]
    below: int  # bytes of shared registers
    above: int  # and of the others


def assemble(
    operations: Sequence[Operation], results: Sequence[int], per_row: Collection[int], listed: bool = False
) -> Program:
    """`per_row` are the sources whose values all lanes of a row share. The others have a value for each lane.

    If `listed`, a list says which row of a source each lane has. A lane is stored only once all of it has been loaded,
    so the results may go over an input.
    """
    load, store = (_CODE["gather"], _CODE["scatter"]) if listed else (_CODE["load"], _CODE["store"])
    levels = _levels(operations, per_row)
    registers, given = _Registers(levels), _shared_data(operations, levels)
    numbers = [*_NUMBERS, *(operations[position][1] for position in given[NUMBERS])]
    registers.share(given.pop(NUMBERS))
    splats = {source: (registers.share(positions), len(positions)) for source, positions in given.items()}
    last_input = next((k for k, each in enumerate(operations) if each[0] != "input"), len(operations)) - 1
    stores: dict[int, list[int]] = {}  # the columns that follow each operation
    for column, position in enumerate(results):
        stores.setdefault(max(position, last_input), []).append(column)
    sections: list[list[int]] = [[], [], []]  # each is written backwards, since that shows what is needed and till when
    hold, free = registers.__getitem__, registers.free

    for position in range(len(operations) - 1, -1, -1):
        if position in stores:
            for column in stores[position]:
                sections[_PER_LANE] += (column, RESULTS, 0, hold(results[column]), store)
        if position not in registers:
            continue
        operation, level, result = operations[position], levels[position], registers.pop(position)
        if result >= 0:
            free.append(result)
        name = operation[0]
        if name == "fused":
            instruction = _fused(hold(operation[1]), hold(operation[2]), hold(operation[3]), result)
        elif name == "multiply":
            instruction = _fused(hold(operation[1]), hold(operation[2]), _ZERO, result)
        elif name == "subtract":
            instruction = _fused(hold(operation[2]), _MINUS_ONE, hold(operation[1]), result)
        elif name == "add":
            for product, other in (operation[2:0:-1], operation[1:]):
                if product not in registers and levels[product] == level and operations[product][0] == "multiply":
                    _, a, b = operations[product]
                    instruction = _fused(hold(a), hold(b), hold(other), result)
                    break
            else:
                a, c = hold(operation[1]), hold(operation[2])
                instruction = _fused(max(a, c), _ONE, min(a, c), result)
        elif name in ("number", "input"):
            instruction = (operation[2], operation[1], 0, result, load) if level == _PER_LANE else ()
        elif name == "take":
            instruction = (0, operation[2], hold(operation[1]), result, _CODE[name])
        elif name == "between":
            instruction = (hold(operation[2]), operation[3], hold(operation[1]), result, _CODE[name])
        else:
            a, b = hold(operation[1]), hold(operation[2]) if len(operation) > 2 else 0
            instruction = (hold(operation[3]) if len(operation) > 3 else 0, b, a, result, _CODE[name])
        sections[level] += instruction
    for source, (first, count) in splats.items():
        sections[_PER_ROW] += (count, source, 0, first, _CODE["splat"])
    sections[_ALWAYS] += (len(numbers), NUMBERS, 0, _ONE, _CODE["splat"])

    instructions = np.array(sections[2] + sections[1] + sections[0], np.int32)[::-1].reshape(-1, 5).copy()
    addressed = instructions[:, 1:]
    is_register = (instructions[:, :1] < _CODE["take"]) | (np.arange(4) < 2)
    is_register[:, 3] |= instructions[:, 0] == _CODE["between"]
    addressed *= np.where(is_register, np.where(addressed < 0, VECTOR, _PITCH), 1)
    once, each_row, each_block = np.cumsum([len(section) // 5 for section in sections]).tolist()
    below, above = registers.shared * VECTOR, max(registers.wide, 1) * _PITCH
    return Program(instructions, (once, each_row, each_block), numbers, below, above)


def _shared_data(operations: Sequence[Operation], levels: Sequence[int]) -> dict[int, list[int]]:
    """For the numbers and for each source that a row's lanes share, its positions in the order of its columns."""
    given: dict[int, list[int]] = {NUMBERS: []}
    for position, operation in enumerate(operations):
        if levels[position] != _PER_LANE and operation[0] in ("number", "input"):
            given.setdefault(NUMBERS if operation[0] == "number" else operation[1], []).append(position)
    return given


def _fused(a: int, b: int, c: int, result: int) -> tuple[int, ...]:
    """The instruction for a·b + c, backwards."""
    if a < b:
        a, b = b, a
    return c, b, a, result, 2 * (a < 0) + 2 * (b < 0) + (c < 0)


def _levels(operations: Sequence[Operation], per_row: Collection[int]) -> list[int]:
    levels: list[int] = []
    for operation in operations:
        name = operation[0]
        if name == "number":
            levels.append(_ALWAYS)
        elif name == "input":
            levels.append(_PER_ROW if operation[1] in per_row else _PER_LANE)
        elif name in ("take", "between"):
            levels.append(max(levels[operation[1]], levels[operation[-2]]))
        elif levels[operation[1]] == _PER_LANE:
            levels.append(_PER_LANE)
        else:
            levels.append(max(levels[operation[1]], levels[operation[-1]], levels[operation[len(operation) // 2]]))
    return levels


class _Registers(dict[int, int]):
    """By position. Going backwards, a value takes a register at its last use, and frees it where it is made."""

    def __init__(self, levels: list[int]) -> None:
        self.levels = levels
        self.free: list[int] = []
        self.shared, self.wide = len(_NUMBERS), 0

    def share(self, positions: Sequence[int]) -> int:
        """Give these the next shared registers, so that one instruction can fill them all. Returns the first."""
        first = -self.shared - 1
        self.update(zip(positions, range(first, first - len(positions), -1), strict=True))
        self.shared += len(positions)
        return first

    def __missing__(self, position: int) -> int:
        if self.levels[position] != _PER_LANE:
            self.shared += 1
            register = -self.shared
        elif self.free:
            register = self.free.pop()
        else:
            register = self.wide
            self.wide += 1
        self[position] = register
        return register
