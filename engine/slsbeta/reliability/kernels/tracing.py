"""Recording the arithmetic that a numpy function does to one row, by calling it with symbols in place of arrays.

The formulas are thus written once, as plain numpy, and run either way. Truth values are recorded as 1 and 0.
"""

import math
from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache, partial, reduce
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from slsbeta.arrays import Array

# A name and the positions of its operands among the earlier operations. Four kinds hold something else:
# ("number", value), ("input", source, column), ("take", position, source) and ("between", position, position, source).
Operation = tuple[Any, ...]


class Untraceable(TypeError):
    """The function does something other than arithmetic on each row by itself."""


FAILURES = (TypeError, AttributeError, ValueError, IndexError)  # what a function may raise that cannot take symbols


class Trace:
    """The operations in order. One that is repeated is recorded once."""

    def __init__(self, dtype: DTypeLike) -> None:
        self.dtype = np.dtype(dtype)
        self.positions: dict[Operation, int] = {}

    def input(self, source: int, shape: tuple[int, ...]) -> "Symbol":
        known = self.positions
        columns = range(math.prod(shape))
        return Symbol(self, [known.setdefault(("input", source, column), len(known)) for column in columns], shape)

    def symbol(self, value: Any) -> "Symbol":
        """`value`, which may be a number or an array of numbers."""
        if type(value) is Symbol:
            return value
        known = self.positions
        if isinstance(value, float | int):
            return Symbol(self, [known.setdefault(("number", float(value)), len(known))], ())
        array = np.asarray(value, float)
        numbers = array.ravel().tolist()
        return Symbol(self, [known.setdefault(("number", number), len(known)) for number in numbers], array.shape)

    def record(self, name: str, *operands: Any) -> "Symbol":
        """An elementwise operation, broadcast as numpy would."""
        symbols, known = [each if type(each) is Symbol else self.symbol(each) for each in operands], self.positions
        shape: tuple[int, ...] = ()
        for symbol in symbols:
            if symbol.shape != shape:
                shape = _broadcast(shape, symbol.shape)
        columns = [symbol.positions if symbol.shape == shape else symbol.spread(shape) for symbol in symbols]
        operations = zip(repeat(name), *columns)
        return Symbol(self, [known.setdefault(operation, len(known)) for operation in operations], shape)


_broadcast = lru_cache(maxsize=1024)(np.broadcast_shapes)


class Table(NamedTuple):
    """Stands for an array that `look_up` or `between` reads."""

    source: int


def look_up(table: Array | Table, cell: Any) -> Any:
    """`table[int(cell)]`, held within the table. It takes arrays and symbols alike, which `np.take` does not."""
    if not isinstance(table, Table):
        return table.take(cell.astype(np.intp), mode="clip").astype(cell.dtype, copy=False)
    known = cell.trace.positions
    taken = [known.setdefault(("take", position, table.source), len(known)) for position in cell.positions]
    return Symbol(cell.trace, taken, cell.shape)


def between(table: Array | Table, cell: Any, share: Any) -> Any:
    """That share of the way from `table[int(cell)]` to the next entry. Both fit one fetch, in single precision."""
    if cell.dtype != np.float32:
        raise TypeError("`between` needs single precision")
    if not isinstance(table, Table):
        left = look_up(table[:-1], cell)
        return left + share * (look_up(table[1:], cell) - left)
    known, pairs = cell.trace.positions, zip(cell.positions, share.spread(cell.shape), strict=True)
    found = [known.setdefault(("between", *pair, table.source), len(known)) for pair in pairs]
    return Symbol(cell.trace, found, cell.shape)


def contiguous(values: Any) -> Any:
    """`np.ascontiguousarray`, for symbols too."""
    return values if type(values) is Symbol else np.ascontiguousarray(values)


def _operator(name: str, swapped: bool = False) -> Callable[["Symbol", Any], "Symbol"]:
    if swapped:
        return lambda self, other: self.trace.record(name, other, self)
    return lambda self, other: self.trace.record(name, self, other)


def _rearranging(name: str) -> Callable[..., "Symbol"]:
    return lambda self, *arguments, **options: self.like(getattr(self.grid(), name)(*arguments, **options))


class Symbol:
    """Stands for an array, with the position in the trace of each of its elements."""

    __slots__ = ("positions", "shape", "trace")

    def __init__(self, trace: Trace, positions: list[int], shape: tuple[int, ...]) -> None:
        self.trace, self.positions, self.shape = trace, positions, shape

    def grid(self) -> Any:
        return np.array(self.positions, np.intp).reshape(self.shape)

    def like(self, grid: Any) -> "Symbol":
        return Symbol(self.trace, grid.ravel().tolist(), grid.shape)

    def spread(self, shape: tuple[int, ...]) -> list[int]:
        """The positions, once broadcast to `shape`."""
        if len(self.positions) == 1:
            return self.positions * math.prod(shape)
        return list(map(self.positions.__getitem__, _spreading(self.shape, shape)))

    dtype = property(lambda self: self.trace.dtype)
    ndim = property(lambda self: len(self.shape))
    T = property(lambda self: self.transpose())

    __getitem__, take, reshape = _rearranging("__getitem__"), _rearranging("take"), _rearranging("reshape")
    transpose, swapaxes, diagonal = _rearranging("transpose"), _rearranging("swapaxes"), _rearranging("diagonal")

    __add__, __radd__ = _operator("add"), _operator("add", swapped=True)
    __sub__, __rsub__ = _operator("subtract"), _operator("subtract", swapped=True)
    __mul__, __rmul__ = _operator("multiply"), _operator("multiply", swapped=True)
    __truediv__, __rtruediv__ = _operator("divide"), _operator("divide", swapped=True)
    __lt__, __gt__ = _operator("less"), _operator("less", swapped=True)
    __le__, __ge__ = _operator("less_equal"), _operator("less_equal", swapped=True)
    __and__ = __rand__ = _operator("multiply")
    __or__ = __ror__ = _operator("maximum")

    def __eq__(self, other: object) -> Any:
        return self.trace.record("equal", self, other)

    def __ne__(self, other: object) -> Any:
        return ~(self == other)

    def __invert__(self) -> "Symbol":
        return 1 - self

    def __neg__(self) -> "Symbol":
        return self * -1

    def __abs__(self) -> "Symbol":
        return self.trace.record("maximum", -self, self)

    def __pow__(self, exponent: Any) -> Any:
        if not isinstance(exponent, float | int):
            return np.where(exponent == 0, 1, np.exp(exponent * np.log(self)))
        if exponent == int(exponent) and abs(exponent) <= 8:
            product = math.prod([self] * (abs(int(exponent)) - 1), start=self if exponent else 1)
            return 1 / product if exponent < 0 else product
        return np.exp(exponent * np.log(self))

    def __rpow__(self, base: Any) -> Any:
        return np.exp(self * np.log(base))

    def __matmul__(self, other: Any) -> Any:
        return np.matmul(self, other)

    def __len__(self) -> int:
        return self.shape[0]

    def astype(self, dtype: DTypeLike, copy: bool = True) -> "Symbol":
        """A trace has one precision throughout."""
        if np.dtype(dtype).kind != "f":
            raise Untraceable(f"a conversion to {dtype}")
        return self

    def clip(self, low: Any, high: Any = None) -> Any:
        return _clip(self, low, high)

    def sum(self, axis: int) -> "Symbol":
        return self._reduce("add", axis)

    def max(self, axis: int) -> "Symbol":
        return self._reduce("maximum", axis)

    def min(self, axis: int) -> "Symbol":
        return self._reduce("minimum", axis)

    def any(self, axis: int | None = None) -> "Symbol | bool":
        """Without an axis it asks about a whole batch, to skip work that no row needs. A trace serves any batch."""
        return True if axis is None else self._reduce("maximum", axis)

    def all(self, axis: int | None = None) -> "Symbol | bool":
        return False if axis is None else self._reduce("minimum", axis)

    def _reduce(self, name: str, axis: int) -> "Symbol":
        return reduce(partial(self.trace.record, name), map(self.like, np.moveaxis(self.grid(), axis, 0)))

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *operands: Any, **options: Any) -> Any:
        name = ufunc.__name__
        if name == "power" and method == "__call__" and not options:
            return self.trace.symbol(operands[0]) ** operands[1]
        if method != "__call__" or options or (name not in _RECORDED and name not in _DERIVED):
            raise Untraceable(f"{name}.{method}")
        if name in _RECORDED:
            return self.trace.record(name, *operands)
        return _DERIVED[name](*map(self.trace.symbol, operands))

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        if function is np.where and len(arguments) == 3:
            return self.trace.record("where", *arguments)
        if function is np.clip and not options:
            return _clip(*arguments)
        if function in (np.stack, np.concatenate):
            return self.like(function([self.trace.symbol(each).grid() for each in arguments[0]], **options))
        if function is np.broadcast_to:
            return self.like(function(self.grid(), *arguments[1:]))
        if function in (np.shape, np.ndim, np.zeros_like, np.ones_like):
            return function(np.zeros(self.shape))
        if function is np.full_like and len(arguments) == 2:
            return arguments[1] + np.zeros(self.shape)
        raise Untraceable(function.__name__)

    def __bool__(self) -> bool:
        raise Untraceable("a branch on a sample")

    def __array__(self, *arguments: Any, **options: Any) -> Array:
        raise Untraceable("a conversion to an array")


@lru_cache(maxsize=1024)
def _spreading(own: tuple[int, ...], shape: tuple[int, ...]) -> list[int]:
    """For each element of `shape`, the element of `own` that is broadcast to it."""
    return (np.arange(math.prod(own)).reshape(own) + np.zeros(shape, np.intp)).ravel().tolist()


def _clip(x: Any, low: Any, high: Any) -> Any:
    raised = x if low is None else np.maximum(x, low)
    return raised if high is None else np.minimum(raised, high)


def _cube_root(x: Any) -> Any:
    root = abs(x) ** (1 / 3)
    return np.where(x < 0, -root, root)


def _log1p(x: Any) -> Any:
    """Goldberg's form, in which the rounding of 1 + x cancels."""
    rounded = 1 + x
    return np.where((rounded == 1) | (x == math.inf), x, np.log(rounded) * (x / (rounded - 1)))


def _sine(x: Any) -> Any:
    """Taylor's series, after taking off whole half turns."""
    turns = np.floor(x * (1 / math.pi) + 0.5)
    rest = x - turns * math.pi
    series: Any = 0.0
    for power in range(21, 0, -2):
        series = series * (rest * rest) + (-1) ** (power // 2) / math.factorial(power)
    return series * rest * (1 - 2 * turns + 4 * np.floor(turns * 0.5))


def _arcsine(x: Any) -> Any:
    """Halving the angle three times leaves a tangent below 0.2, whose series is short."""
    tangent = x / (1 + np.sqrt((1 - x) * (1 + x)))
    for _ in range(2):
        tangent = tangent / (1 + np.sqrt(1 + tangent * tangent))
    series: Any = 0.0
    for power in range(21, 0, -2):
        series = series * (tangent * tangent) + (-1) ** (power // 2) / power
    return 8 * tangent * series


def _dot(a: Symbol, b: Symbol) -> Symbol:
    """Along the last axis. Most of a long trace comes from here, so each a·b + c is recorded as one operation."""
    known, grids = a.trace.positions, np.broadcast_arrays(a.grid(), b.grid())
    *shape, length = grids[0].shape
    first, *others = zip(*(grid.reshape(-1, length).T.tolist() for grid in grids), strict=True)
    sums = [known.setdefault(operation, len(known)) for operation in zip(repeat("multiply"), *first)]
    for factors in others:
        sums = [known.setdefault(operation, len(known)) for operation in zip(repeat("fused"), *factors, sums)]
    return Symbol(a.trace, sums, tuple(shape))


def _matrix_product(a: Symbol, b: Symbol) -> Symbol:
    return _dot(a[..., None, :], b.swapaxes(-1, -2)[..., None, :, :])


_RECORDED = frozenset((
    "add", "subtract", "multiply", "divide", "sqrt", "exp", "log", "maximum", "minimum", "less", "less_equal", "equal",
    "floor",
))  # fmt: skip
_DERIVED: dict[str, Callable[..., Any]] = {
    "greater": lambda a, b: a > b,
    "greater_equal": lambda a, b: a >= b,
    "not_equal": lambda a, b: a != b,
    "bitwise_and": lambda a, b: a & b,
    "bitwise_or": lambda a, b: a | b,
    "logical_and": lambda a, b: (a != 0) & (b != 0),
    "logical_or": lambda a, b: (a != 0) | (b != 0),
    "logical_not": lambda x: x == 0,
    "isnan": lambda x: x != x,
    "isfinite": lambda x: abs(x) < math.inf,
    "negative": lambda x: -x,
    "absolute": abs,
    "square": lambda x: x * x,
    "cbrt": _cube_root,
    "log1p": _log1p,
    "log10": lambda x: np.log(x) * (1 / math.log(10)),
    "logaddexp": lambda a, b: np.maximum(a, b) + _log1p(np.exp(-abs(a - b))),
    "hypot": lambda a, b: np.sqrt(a * a + b * b),
    "sin": _sine,
    "arcsin": _arcsine,
    "fmin": lambda a, b: np.where((a < b) | (b != b), a, b),
    "fmax": lambda a, b: np.where((a > b) | (b != b), a, b),
    "vecdot": _dot,
    "matmul": _matrix_product,
}


def identity(function: Any) -> Hashable:
    """Of a function that is kept alive. Each batch makes a partial function of its own, but from the same parts."""
    if not isinstance(function, partial):
        return id(function)
    return id(function.func), *map(id, function.args), *function.keywords, *map(id, function.keywords.values())


def positions(trace: Trace, results: Sequence[Any]) -> list[int]:
    """Of every element of `results`, in order."""
    return [position for result in results for position in trace.symbol(result).positions]
