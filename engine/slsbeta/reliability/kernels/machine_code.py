"""Arithmetic on vectors in LLVM's text form, and its compilation. Users need no compiler: llvmlite brings LLVM."""

import ctypes
import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from llvmlite import binding  # type: ignore[import-untyped]

from slsbeta.reliability.kernels.program import VECTOR

_ARITHMETIC = {"add": "fadd", "subtract": "fsub", "multiply": "fmul", "divide": "fdiv"}
_COMPARISONS = {"less": "olt", "less_equal": "ole", "equal": "oeq"}
_INTRINSICS = {"fused": "fmuladd", "sqrt": "sqrt", "floor": "floor"}


def compiled(module: str) -> Callable[[bytes], None]:
    """The module's function `run`, which takes the address of the bytes."""
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    machine = binding.Target.from_default_triple().create_target_machine(
        cpu=binding.get_host_cpu_name(), features=binding.get_host_cpu_features().flatten(), opt=1, jit=True
    )
    engine = binding.create_mcjit_compiler(binding.parse_assembly(module), machine)
    engine.finalize_object()
    run: Any = ctypes.CFUNCTYPE(None, ctypes.c_char_p)(engine.get_function_address("run"))
    run.engine = engine  # which owns the code's memory
    return run


class Writer:
    """For numbers of `size` bytes. Each method emits instructions and returns the name of their result."""

    def __init__(self, size: int) -> None:
        self.size, self.lanes, self.dtype = size, VECTOR // size, np.dtype(f"f{size}")
        self.scalar, self.whole = "float" if size == 4 else "double", f"i{8 * size}"
        self.reals, self.wholes, self.truths = (f"<{self.lanes} x {kind}>" for kind in (self.scalar, self.whole, "i1"))
        self.lines: list[str] = []
        self.declarations: set[str] = set()

    def emit(self, instruction: str) -> str:
        self.lines.append(f"%v{len(self.lines)} = {instruction}")
        return f"%v{len(self.lines) - 1}"

    def offset(self, address: str, bytes_: str) -> str:
        return self.emit(f"getelementptr i8, ptr {address}, i64 {bytes_}")

    def load(self, address: str) -> str:
        return self.emit(f"load {self.reals}, ptr {address}")

    def store(self, value: str, address: str) -> None:
        self.lines.append(f"store {self.reals} {value}, ptr {address}")

    def repeated(self, number: str) -> str:
        first = self.emit(f"insertelement {self.reals} poison, {self.scalar} {number}, i32 0")
        everywhere = f"<{self.lanes} x i32> zeroinitializer"
        return self.emit(f"shufflevector {self.reals} {first}, {self.reals} poison, {everywhere}")

    def entries(self, table: str, last: str, cell: str, kind: str) -> str:
        """Of a table, as whole numbers of that kind. The index is held within the table, even if it is not a number."""
        cell = self._choose(self._test("ogt", cell, self._number(0)), cell, self._number(0))
        cell = self._choose(self._test("olt", cell, last), cell, last)
        short, addresses, found = (f"<{self.lanes} x {each}>" for each in ("i32", "ptr", kind))
        indices = self.emit(f"fptosi {self.reals} {cell} to {short}")
        places = self.emit(f"getelementptr {self.scalar}, ptr {table}, {short} {indices}")
        gather = f"{found} @llvm.masked.gather.v{self.lanes}{kind}.v{self.lanes}p0"
        self.declarations.add(f"declare {gather}({addresses}, i32, {self.truths}, {found})")
        return self.emit(
            f"call {gather}({addresses} {places}, i32 {self.size}, {self.truths} splat (i1 true), {found} poison)"
        )

    def _number(self, value: float) -> str:
        return f"splat ({self.scalar} 0x{np.float64(self.dtype.type(value)).view(np.uint64):016X})"

    def apply(self, name: str, a: str, b: str = "", c: str = "") -> str:
        if name in _ARITHMETIC:
            return self.emit(f"{_ARITHMETIC[name]} {self.reals} {a}, {b}")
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
        return self.emit(f"call {function}({', '.join(f'{self.reals} {operand}' for operand in operands)})")

    def _test(self, condition: str, a: str, b: str) -> str:
        return self.emit(f"fcmp {condition} {self.reals} {a}, {b}")

    def _choose(self, condition: str, a: str, b: str) -> str:
        return self.emit(f"select {self.truths} {condition}, {self.reals} {a}, {self.reals} {b}")

    def _on_bits(self, operation: str, bits: str, number: int) -> str:
        return self.emit(f"{operation} {self.wholes} {bits}, splat ({self.whole} {number})")

    def _polynomial(self, x: str, coefficients: Sequence[float]) -> str:
        """Lowest power first."""
        value = self._number(coefficients[-1])
        for coefficient in coefficients[-2::-1]:
            value = self.apply("fused", value, x, self._number(coefficient))
        return value

    def _exp(self, x: str) -> str:
        """2^k·e^r, with k the whole number nearest to x/ln 2. Adding `rounder` rounds, and leaves k in the low bits."""
        kind, number = np.finfo(self.dtype), self._number
        rounder, reach = 1.5 * 2**kind.nmant, math.floor(-kind.minexp * math.log(2))
        shifted = self.apply("fused", x, number(1 / math.log(2)), number(rounder))
        rest = self.apply("fused", self.apply("subtract", shifted, number(rounder)), number(-math.log(2)), x)
        series = self._polynomial(rest, [1 / math.factorial(power) for power in range(7 if self.size == 4 else 13)])
        biased = self._on_bits("add", self.emit(f"bitcast {self.reals} {shifted} to {self.wholes}"), kind.maxexp - 1)
        scale = self.emit(f"bitcast {self.wholes} {self._on_bits('shl', biased, kind.nmant)} to {self.reals}")
        value = self._choose(self._test("olt", x, number(-reach)), number(0), self.apply("multiply", series, scale))
        return self._choose(self._test("ogt", x, number(reach + 1)), number(math.inf), value)

    def _log(self, x: str) -> str:
        """k·ln 2 + 2·artanh((m - 1)/(m + 1)), where x = 2^k·m with m between √½ and √2."""
        digits, number = np.finfo(self.dtype).nmant, self._number
        bits = self.emit(f"bitcast {self.reals} {x} to {self.wholes}")
        root_half = int(self.dtype.type(math.sqrt(0.5)).view(f"i{self.size}"))
        k = self._on_bits("ashr", self._on_bits("sub", bits, root_half), digits)
        reduced = self.emit(f"sub {self.wholes} {bits}, {self._on_bits('shl', k, digits)}")
        m = self.emit(f"bitcast {self.wholes} {reduced} to {self.reals}")
        s = self.apply("divide", self.apply("subtract", m, number(1)), self.apply("add", m, number(1)))
        terms = [2 / (2 * power + 1) for power in range(4 if self.size == 4 else 10)]
        series = self.apply("multiply", s, self._polynomial(self.apply("multiply", s, s), terms))
        power = self.emit(f"sitofp {self.wholes} {k} to {self.reals}")
        value = self.apply("fused", power, number(math.log(2)), series)
        value = self._choose(self._test("olt", x, number(math.inf)), value, x)
        at_zero = self._choose(self._test("oeq", x, number(0)), number(-math.inf), number(math.nan))
        return self._choose(self._test("ole", x, number(0)), at_zero, value)
