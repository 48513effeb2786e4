"""The interpreter of programs, in vector instructions. Users need no compiler: llvmlite brings LLVM.

It is compiled once for each precision, and not for each formula, which would cost a schedule of many kinds of beam more
than it saved. An instruction works through a whole block of lanes, so that the cost of decoding it is shared. No lane
ever meets another.
"""

import ctypes
import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np
from llvmlite import binding  # type: ignore[import-untyped]

from slsbeta.reliability.kernels.program import DATA_POINTER, FUSED, OPCODES, VECTOR

_ARITHMETIC = {"add": "fadd", "subtract": "fsub", "multiply": "fmul", "divide": "fdiv"}
_COMPARISONS = {"less": "olt", "less_equal": "ole", "equal": "oeq"}
_INTRINSICS = {"fused": "fmuladd", "sqrt": "sqrt", "floor": "floor"}
_OPERANDS = {"where": "abc"} | dict.fromkeys(("sqrt", "floor", "exp", "log"), "a")

# A job is nine words: the instructions, the ends of their three sections, the registers, the lanes in a block, the
# numbers of rows and of lanes, and the array of the rows' starts. Five words for each source follow: its array, and the
# bytes to the next row, lane, column and start. A table has its last index in place of the second.
# Where the lanes are listed rows, the fifth is the array that lists them.
# An array is given by its `id`, since asking numpy for the address of its data takes longer than a small kernel.
# `optnone` halves the time of compiling. The blocks then stay as they are written, so each must follow the one that
# usually leads to it.
_MODULE = """
define void @run(ptr %job) optnone noinline {{
entry:
  {job}
  %code = inttoptr i64 %job0 to ptr
  %each_row = getelementptr [5 x i32], ptr %code, i64 %job1
  %each_block = getelementptr [5 x i32], ptr %code, i64 %job2
  %end = getelementptr [5 x i32], ptr %code, i64 %job3
  %registers = inttoptr i64 %job4 to ptr
  %starts_array = inttoptr i64 %job8 to ptr
  %starts_field = getelementptr i8, ptr %starts_array, i64 {data_pointer}
  %starts = load ptr, ptr %starts_field
  %sources = getelementptr i64, ptr %job, i64 9
  call void @section(ptr %code, ptr %each_row, ptr %registers, ptr %sources, i64 0, i64 0, i64 0, i64 {lanes})
  br label %rows
rows:
  %row = phi i64 [0, %entry], [%next_row, %row_done]
  %start_at = getelementptr i64, ptr %starts, i64 %row
  %start = load i64, ptr %start_at
  call void @section(ptr %each_row, ptr %each_block, ptr %registers, ptr %sources, i64 %row, i64 0, i64 0, i64 {lanes})
  br label %blocks
blocks:
  %first = phi i64 [0, %rows], [%next_first, %blocks]
  %left = sub i64 %job7, %first
  %count = call i64 @llvm.smin.i64(i64 %left, i64 %job5)
  call void @section(ptr %each_block, ptr %end, ptr %registers, ptr %sources,
                     i64 %row, i64 %start, i64 %first, i64 %count)
  %next_first = add i64 %first, %job5
  %more_lanes = icmp slt i64 %next_first, %job7
  br i1 %more_lanes, label %blocks, label %row_done
row_done:
  %next_row = add i64 %row, 1
  %more_rows = icmp slt i64 %next_row, %job6
  br i1 %more_rows, label %rows, label %done
done:
  ret void
}}

define void @section(ptr %from, ptr %to, ptr %registers, ptr %sources,
                     i64 %row, i64 %start, i64 %first, i64 %count) optnone noinline {{
entry:
  %bytes = mul i64 %count, {size}
  %empty = icmp eq ptr %from, %to
  br i1 %empty, label %done, label %decode
done:
  ret void
next:
  %over = icmp eq ptr %following, %to
  br i1 %over, label %done, label %decode
decode:
  %at = phi ptr [%from, %entry], [%following, %next]
  %following = getelementptr [5 x i32], ptr %at, i64 1
  %opcode = load i32, ptr %at
  {decode}
  switch i32 %opcode, label %never [{cases}]
never:
  unreachable
  {instructions}
}}
declare i64 @llvm.smin.i64(i64, i64)
declare void @llvm.memcpy.p0.p0.i64(ptr, ptr, i64, i1)
"""


@cache
def interpreter(size: int) -> Callable[[Any], None]:
    """For numbers of `size` bytes. It takes the bytes of a job."""
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    machine = binding.Target.from_default_triple().create_target_machine(
        cpu=binding.get_host_cpu_name(), features=binding.get_host_cpu_features().flatten(), opt=1, jit=True
    )
    engine = binding.create_mcjit_compiler(binding.parse_assembly(_Writer(size).module()), machine)
    engine.finalize_object()
    run: Any = ctypes.CFUNCTYPE(None, ctypes.c_char_p)(engine.get_function_address("run"))
    run.engine = engine  # which owns the code's memory
    return run


class _Writer:
    """Writes LLVM's text form. Each method emits instructions and returns the name of their result."""

    def __init__(self, size: int) -> None:
        self.size, self.lanes, self.dtype = size, VECTOR // size, np.dtype(f"f{size}")
        self.scalar, self.whole = "float" if size == 4 else "double", f"i{8 * size}"
        self.reals, self.wholes, self.truths = (f"<{self.lanes} x {kind}>" for kind in (self.scalar, self.whole, "i1"))
        self.lines: list[str] = []
        self.declarations: set[str] = set()

    def module(self) -> str:
        special = {"take": self._take, "load": self._move, "store": self._move, "splat": self._splat}
        special |= {"gather": self._move_listed, "scatter": self._move_listed}
        for name in OPCODES:
            self.lines.append(f"{name}:")
            special.get(name, self._fused if name in FUSED else self._elementwise)(name)
        job = (f"%at{k} = getelementptr i64, ptr %job, i64 {k}\n%job{k} = load i64, ptr %at{k}" for k in range(9))
        decode = (
            f"%{name}_at = getelementptr i32, ptr %at, i64 {k}\n%{name}_short = load i32, ptr %{name}_at\n"
            f"%{name} = sext i32 %{name}_short to i64"
            for k, name in enumerate("dabc", 1)
        )
        return _MODULE.format(
            job="\n".join(job),
            lanes=self.lanes,
            data_pointer=DATA_POINTER,
            size=self.size,
            decode="\n".join(decode),
            cases=" ".join(f"i32 {code}, label %{name}" for code, name in enumerate(OPCODES)),
            instructions="\n".join(self.lines),
        ) + "\n".join(sorted(self.declarations))

    def _emit(self, instruction: str) -> str:
        self.lines.append(f"%v{len(self.lines)} = {instruction}")
        return f"%v{len(self.lines) - 1}"

    def _offset(self, address: str, bytes_: str) -> str:
        return self._emit(f"getelementptr i8, ptr {address}, i64 {bytes_}")

    def _register(self, operand: str) -> tuple[str, str]:
        """Its address, and a mask on offsets into it, which is 0 for a shared register."""
        shared = self._emit(f"ashr i64 %{operand}, 63")
        return self._offset("%registers", f"%{operand}"), self._emit(f"xor i64 {shared}, -1")

    def _within(self, register: tuple[str, str], offset: str) -> str:
        return self._offset(register[0], self._emit(f"and i64 {offset}, {register[1]}"))

    def _word(self, number: int) -> str:
        """Of the source that the instruction names."""
        return self._emit(f"load i64, ptr {self._emit(f'getelementptr [5 x i64], ptr %sources, i64 %b, i64 {number}')}")

    def _array(self, word: int) -> str:
        """The address of the data of the array in that word of the source."""
        array = self._emit(f"inttoptr i64 {self._word(word)} to ptr")
        return self._emit(f"load ptr, ptr {self._offset(array, str(DATA_POINTER))}")

    def _data(self) -> str:
        """The address of the block's first lane, in the instruction's source and column."""
        address = self._array(0)
        for number, count in enumerate(("%row", "%first", "%c", "%start"), 1):
            address = self._offset(address, self._emit(f"mul i64 {self._word(number)}, {count}"))
        return address

    def _open_loop(self, name: str, before: str) -> str:
        """From 0, and usually over the bytes of the block. Returns the offset."""
        self.lines += [f"br label %{name}_loop", f"{name}_loop:"]
        return self._emit(f"phi i64 [0, %{before}], [%{name}_further, %{name}_loop]")

    def _close_loop(self, name: str, offset: str, step: int, end: str = "%bytes") -> None:
        self.lines.append(f"%{name}_further = add i64 {offset}, {step}")
        more = self._emit(f"icmp slt i64 %{name}_further, {end}")
        self.lines += [f"br i1 {more}, label %{name}_loop, label %{name}_done", f"{name}_done:"]
        self._finish()

    def _finish(self) -> None:
        self.lines.append("br label %next")

    def _elementwise(self, name: str) -> None:
        result, operands = self._register("d"), [self._register(each) for each in _OPERANDS.get(name, "ab")]
        offset = self._open_loop(name, name)
        values = [self._load(self._within(each, offset)) for each in operands]
        self._store(self._apply(name, *values), self._within(result, offset))
        self._close_loop(name, offset, VECTOR)

    def _fused(self, name: str) -> None:
        places = {each: self._offset("%registers", f"%{each}") for each in "abcd"}
        shared = {each: self._load(places[each]) for each in name.removeprefix("fused_")}
        if len(shared) == 3:
            self._store(self._apply("fused", *shared.values()), places["d"])
            self._finish()
            return
        offset = self._open_loop(name, name)
        at = {each: self._offset(place, offset) for each, place in places.items() if each not in shared}
        self._store(self._apply("fused", *(shared.get(each) or self._load(at[each]) for each in "abc")), at["d"])
        self._close_loop(name, offset, VECTOR)

    def _load(self, address: str) -> str:
        return self._emit(f"load {self.reals}, ptr {address}")

    def _store(self, value: str, address: str) -> None:
        self.lines.append(f"store {self.reals} {value}, ptr {address}")

    def _splat(self, name: str) -> None:
        """The first c numbers of the source's row, each into a shared register, from d downwards."""
        row = self._offset(self._array(0), self._emit(f"mul i64 {self._word(1)}, %row"))
        first = self._offset("%registers", "%d")
        column = self._open_loop(name, name)
        place = self._emit(f"getelementptr {self.scalar}, ptr {row}, i64 {column}")
        number = self._emit(f"load {self.scalar}, ptr {place}")
        self._store(self._repeated(number), self._offset(first, self._emit(f"mul i64 {column}, {-VECTOR}")))
        self._close_loop(name, column, 1, "%c")

    def _repeated(self, number: str) -> str:
        first = self._emit(f"insertelement {self.reals} poison, {self.scalar} {number}, i32 0")
        everywhere = f"<{self.lanes} x i32> zeroinitializer"
        return self._emit(f"shufflevector {self.reals} {first}, {self.reals} poison, {everywhere}")

    def _move(self, name: str) -> None:
        """Between a register and a source, never past the last lane: at once if both are contiguous, else singly."""
        data, register, stride = self._data(), self._register("d"), self._word(2)
        contiguous = self._emit(f"icmp eq i64 {self._emit(f'and i64 {stride}, {register[1]}')}, {self.size}")
        self.lines += [f"br i1 {contiguous}, label %{name}_whole, label %{name}_singly", f"{name}_whole:"]
        target, origin = (register[0], data) if name == "load" else (data, register[0])
        self.lines.append(f"call void @llvm.memcpy.p0.p0.i64(ptr {target}, ptr {origin}, i64 %bytes, i1 false)")
        self._finish()
        self.lines.append(f"{name}_singly:")
        step = self._emit(f"sdiv exact i64 {stride}, {self.size}")
        offset = self._open_loop(name, f"{name}_singly")
        own, outside = self._within(register, offset), self._offset(data, self._emit(f"mul i64 {offset}, {step}"))
        self._copy(*((outside, own) if name == "load" else (own, outside)))
        self._close_loop(name, offset, self.size)

    def _move_listed(self, name: str) -> None:
        """Between a register and the listed rows of a source."""
        column = self._offset(self._array(0), self._emit(f"mul i64 {self._word(3)}, %c"))
        listed = self._emit(f"getelementptr i64, ptr {self._array(4)}, i64 %first")
        register, stride = self._register("d"), self._word(2)
        offset = self._open_loop(name, name)
        entry = self._emit(f"getelementptr [{8 // self.size} x i8], ptr {listed}, i64 {offset}")
        row = self._emit(f"load i64, ptr {entry}")
        own, outside = self._within(register, offset), self._offset(column, self._emit(f"mul i64 {row}, {stride}"))
        self._copy(*((outside, own) if name == "gather" else (own, outside)))
        self._close_loop(name, offset, self.size)

    def _copy(self, origin: str, target: str) -> None:
        self.lines.append(f"store {self.scalar} {self._emit(f'load {self.scalar}, ptr {origin}')}, ptr {target}")

    def _take(self, name: str) -> None:
        """The index is held within the table, even if it is not a number."""
        result, cells = self._register("d"), self._register("a")
        table = self._array(0)
        last = self._repeated(self._emit(f"sitofp i64 {self._word(1)} to {self.scalar}"))
        offset = self._open_loop(name, name)
        cell = self._load(self._within(cells, offset))
        cell = self._choose(self._test("ogt", cell, self._number(0)), cell, self._number(0))
        cell = self._choose(self._test("olt", cell, last), cell, last)
        short, addresses = f"<{self.lanes} x i32>", f"<{self.lanes} x ptr>"
        indices = self._emit(f"fptosi {self.reals} {cell} to {short}")
        places = self._emit(f"getelementptr {self.scalar}, ptr {table}, {short} {indices}")
        gather = f"{self.reals} @llvm.masked.gather.v{self.lanes}f{8 * self.size}.v{self.lanes}p0"
        self.declarations.add(f"declare {gather}({addresses}, i32, {self.truths}, {self.reals})")
        value = self._emit(
            f"call {gather}({addresses} {places}, i32 {self.size}, {self.truths} splat (i1 true), {self.reals} poison)"
        )
        self._store(value, self._within(result, offset))
        self._close_loop(name, offset, VECTOR)

    def _number(self, value: float) -> str:
        return f"splat ({self.scalar} 0x{np.float64(self.dtype.type(value)).view(np.uint64):016X})"

    def _apply(self, name: str, a: str, b: str = "", c: str = "") -> str:
        if name in _ARITHMETIC:
            return self._emit(f"{_ARITHMETIC[name]} {self.reals} {a}, {b}")
        if name in _INTRINSICS:
            return self._call(_INTRINSICS[name], *filter(None, (a, b, c)))
        if name in _COMPARISONS:
            return self._choose(self._test(_COMPARISONS[name], a, b), self._number(1), self._number(0))
        if name in ("maximum", "minimum"):  # NaN if either is
            beyond = self._choose(self._test("ogt" if name == "maximum" else "olt", a, b), a, b)
            return self._choose(self._test("uno", a, a), a, beyond)
        if name == "where":
            return self._choose(self._test("une", a, self._number(0)), b, c)
        return {"exp": self._exp, "log": self._log}[name](a)

    def _call(self, intrinsic: str, *operands: str) -> str:
        function = f"{self.reals} @llvm.{intrinsic}.v{self.lanes}f{8 * self.size}"
        self.declarations.add(f"declare {function}({', '.join([self.reals] * len(operands))})")
        return self._emit(f"call {function}({', '.join(f'{self.reals} {operand}' for operand in operands)})")

    def _test(self, condition: str, a: str, b: str) -> str:
        return self._emit(f"fcmp {condition} {self.reals} {a}, {b}")

    def _choose(self, condition: str, a: str, b: str) -> str:
        return self._emit(f"select {self.truths} {condition}, {self.reals} {a}, {self.reals} {b}")

    def _on_bits(self, operation: str, bits: str, number: int) -> str:
        return self._emit(f"{operation} {self.wholes} {bits}, splat ({self.whole} {number})")

    def _polynomial(self, x: str, coefficients: Sequence[float]) -> str:
        """Lowest power first."""
        value = self._number(coefficients[-1])
        for coefficient in coefficients[-2::-1]:
            value = self._apply("fused", value, x, self._number(coefficient))
        return value

    def _exp(self, x: str) -> str:
        """2^k·e^r, with k the whole number nearest to x/ln 2. Adding `rounder` rounds, and leaves k in the low bits."""
        kind, number = np.finfo(self.dtype), self._number
        rounder, reach = 1.5 * 2**kind.nmant, math.floor(-kind.minexp * math.log(2))
        shifted = self._apply("fused", x, number(1 / math.log(2)), number(rounder))
        rest = self._apply("fused", self._apply("subtract", shifted, number(rounder)), number(-math.log(2)), x)
        series = self._polynomial(rest, [1 / math.factorial(power) for power in range(7 if self.size == 4 else 13)])
        biased = self._on_bits("add", self._emit(f"bitcast {self.reals} {shifted} to {self.wholes}"), kind.maxexp - 1)
        scale = self._emit(f"bitcast {self.wholes} {self._on_bits('shl', biased, kind.nmant)} to {self.reals}")
        value = self._choose(self._test("olt", x, number(-reach)), number(0), self._apply("multiply", series, scale))
        return self._choose(self._test("ogt", x, number(reach + 1)), number(math.inf), value)

    def _log(self, x: str) -> str:
        """k·ln 2 + 2·artanh((m - 1)/(m + 1)), where x = 2^k·m with m between √½ and √2."""
        digits, number = np.finfo(self.dtype).nmant, self._number
        bits = self._emit(f"bitcast {self.reals} {x} to {self.wholes}")
        root_half = int(self.dtype.type(math.sqrt(0.5)).view(f"i{self.size}"))
        k = self._on_bits("ashr", self._on_bits("sub", bits, root_half), digits)
        reduced = self._emit(f"sub {self.wholes} {bits}, {self._on_bits('shl', k, digits)}")
        m = self._emit(f"bitcast {self.wholes} {reduced} to {self.reals}")
        s = self._apply("divide", self._apply("subtract", m, number(1)), self._apply("add", m, number(1)))
        terms = [2 / (2 * power + 1) for power in range(4 if self.size == 4 else 10)]
        series = self._apply("multiply", s, self._polynomial(self._apply("multiply", s, s), terms))
        power = self._emit(f"sitofp {self.wholes} {k} to {self.reals}")
        value = self._apply("fused", power, number(math.log(2)), series)
        value = self._choose(self._test("olt", x, number(math.inf)), value, x)
        at_zero = self._choose(self._test("oeq", x, number(0)), number(-math.inf), number(math.nan))
        return self._choose(self._test("ole", x, number(0)), at_zero, value)
