"""Calling a numpy function as a kernel: traced at its first call, and from then on run as machine code.

numpy spends longer on starting an operation than on a few rows, and sends every intermediate array through memory.
A kernel does neither. Its arguments and results have one entry per row, along their first axis.
"""

import ctypes
import math
import struct
import threading
from collections.abc import Callable, Hashable, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from slsbeta.arrays import Array, Index
from slsbeta.reliability.kernels import program, tracing

_MOST_KERNELS = 512
_NO_START = np.zeros(1, np.int64)
# Places in a job, which `interpreter` describes: of its registers, of its extent and of its first source.
_REGISTERS, _EXTENT, _SOURCES, _WORDS = 4, slice(6, 9), 9, 5
_LIST = 4  # the word of a source that names its listed rows
_kernels: dict[Hashable, "_Kernel"] = {}


class Sweep(NamedTuple):
    """Points at which to evaluate each row: `count` columns of `points`, from the row's start or from the first."""

    points: Array
    count: int  # type: ignore[assignment]
    starts: Index | None = None

    def dense(self, rows: slice) -> Array:
        """Shaped (rows or 1, coordinates, count)."""
        if self.starts is None:
            return self.points[None, :, : self.count]
        return np.stack([self.points[:, start : start + self.count] for start in self.starts[rows]])


@cache
def available() -> bool:
    """Whether this platform has llvmlite, lets a program run code that it has made, and lays arrays out as usual."""
    try:
        from llvmlite import binding  # type: ignore[import-untyped]

        binding.check_jit_execution()
    except (ImportError, OSError):
        return False
    return ctypes.c_size_t.from_address(id(_NO_START) + program.DATA_POINTER).value == _NO_START.ctypes.data


def run(
    key: Hashable,
    function: Callable[..., Sequence[Any]],
    arguments: Sequence[Any],
    tables: Sequence[Array] = (),
    sweep: Sweep | None = None,
    dtype: DTypeLike = float,
) -> list[Array]:
    """`function(*tables, *arguments)`, with the points of a `sweep` as one more argument.

    In a sweep, the last axis of the points and of each result runs over the points. Calls with an equal `key` must do
    the same arithmetic. Truth values come back as 1 and 0.
    """
    arguments = [np.ascontiguousarray(argument, dtype) for argument in arguments]
    return _kernel(key, function, arguments, tables, sweep, dtype)(arguments, tables, sweep)


def update(
    key: Hashable,
    function: Callable[..., Sequence[Any]],
    arguments: Sequence[Array],
    listed: Sequence[Index],
    tables: Sequence[Array] = (),
) -> None:
    """As `run` on the `listed` rows of each argument. The one result goes over those of the last, which must differ.

    No row is copied. Every argument must be an array of doubles, in C's order.
    """
    _kernel(key, function, arguments, tables, None, float, listed=True).update(arguments, listed, tables)


def _kernel(
    key: Hashable,
    function: Callable[..., Sequence[Any]],
    arguments: Sequence[Array],
    tables: Sequence[Array],
    sweep: Sweep | None,
    dtype: DTypeLike,
    listed: bool = False,
) -> "_Kernel":
    shapes = tuple([argument.shape[1:] for argument in arguments])
    signature: Any = key, shapes, dtype, len(tables), sweep and len(sweep.points), listed
    kernel = _kernels.get(signature)
    if kernel is None:
        if len(_kernels) >= _MOST_KERNELS:
            _kernels.clear()
        kernel = _kernels[signature] = _Kernel(function, shapes, len(tables), sweep, dtype, listed)
    return kernel


class _Scratch(threading.local):
    """Memory for the registers. Each thread has its own, since kernels run without the interpreter's lock."""

    size = 0

    def origin(self, below: int, above: int) -> int:
        """An aligned address with that many bytes on either side."""
        if self.size < below + above:
            self.size = below + above
            self.memory = np.zeros(self.size + program.VECTOR, np.uint8)
            self.address = -(-self.memory.ctypes.data // program.VECTOR) * program.VECTOR
        return self.address + below


_scratch = _Scratch()


class _Kernel:
    def __init__(
        self,
        function: Callable[..., Sequence[Any]],
        shapes: Sequence[tuple[int, ...]],
        tables: int,
        sweep: Sweep | None,
        dtype: DTypeLike,
        listed: bool,
    ) -> None:
        from slsbeta.reliability.kernels import interpreter

        trace = tracing.Trace(dtype)
        first = program.FIRST_INPUT + tables
        symbols = [trace.input(source, (1, *shape)) for source, shape in enumerate(shapes, first)]
        per_row = range(first, first + len(shapes)) if sweep else ()
        if sweep:
            symbols.append(trace.input(first + len(shapes), (1, len(sweep.points), 1)))
        with np.errstate(all="ignore"):
            results = function(*map(tracing.Table, range(program.FIRST_INPUT, first)), *symbols)
        positions = tracing.positions(trace, results)
        self.program = program.assemble(list(trace.positions), positions, per_row, listed)
        self.dtype, self.columns = trace.dtype, len(positions)
        with np.errstate(over="ignore"):
            self.numbers = np.array([*self.program.numbers, 0], dtype)
        self.job = self._blank_job([math.prod(shape) for shape in shapes], tables, bool(sweep))
        self.packed = struct.Struct(f"{len(self.job)}q").pack
        self.interpreter = interpreter.of_size(self.dtype.itemsize)
        self.places: list[tuple[slice, int | slice]] = []  # of each result, among the columns
        self.shapes: dict[int, tuple[int, ...]] = {}  # of those that are matrices
        column = 0
        for number, result in enumerate(results):
            shape = np.shape(result)[1 : -1 if sweep else None]
            self.places.append((slice(None), slice(column, column + math.prod(shape)) if shape else column))
            if len(shape) > 1:
                self.shapes[number] = shape
            column += math.prod(shape)
        if column != self.columns:
            raise tracing.Untraceable("a result with rows of its own")

    def _blank_job(self, widths: Sequence[int], tables: int, sweeps: bool) -> list[int]:
        """In a sweep a lane is a point of one row. Otherwise a lane is a row, and the interpreter sees a single one."""
        size, code = self.dtype.itemsize, self.program
        job = [code.instructions.ctypes.data, *code.ends, 0, program.BLOCK // size, 0, 0, 0, 0, 0, 0, size, 0]
        job += [0, 0, size, 0, 0] if sweeps else [0, 0, self.columns * size, size, 0]
        job += [0] * _WORDS * tables
        for width in widths:
            job += [0, width * size, 0, size, 0] if sweeps else [0, 0, width * size, size, 0]
        return [*job, 0, 0, size, 0, size] if sweeps else job

    def __call__(self, arguments: Sequence[Array], tables: Sequence[Array], sweep: Sweep | None) -> list[Array]:
        rows = len(arguments[0])
        if set(map(len, arguments)) != {rows}:
            raise ValueError("every argument of a kernel needs one entry per row")
        points = (sweep.count,) if sweep else ()
        out = np.empty((rows, self.columns, *points), self.dtype)
        if out.size:
            self._execute(out, arguments, tables, sweep)
        results = list(map(out.__getitem__, self.places))
        for number, shape in self.shapes.items():
            results[number] = results[number].reshape(rows, *shape, *points)
        return results

    def update(self, arguments: Sequence[Array], listed: Sequence[Index], tables: Sequence[Array]) -> None:
        listed, state = [np.ascontiguousarray(rows, np.int64) for rows in listed], arguments[-1]
        lanes = len(listed[-1])
        if not lanes:
            return
        for argument, rows in zip(arguments, listed, strict=True):
            if len(rows) != lanes or rows.view(np.uint64).max() >= len(argument):
                raise ValueError("an update needs as many rows of each argument, all within it")
            if argument.dtype != self.dtype or not argument.flags.c_contiguous:
                raise ValueError("an update needs contiguous doubles")
        if state.shape[1:] != (self.columns,):
            raise ValueError("the result of an update must be as wide as its last argument")
        job, sources = self._job(state, arguments, tables)
        job[_EXTENT] = 1, lanes, id(_NO_START)
        job[_SOURCES + _WORDS * program.RESULTS + _LIST] = id(listed[-1])
        job[len(job) - _WORDS * len(listed) + _LIST :: _WORDS] = map(id, listed)
        self._start(job, sources)

    def _execute(self, out: Array, arguments: Sequence[Array], tables: Sequence[Array], sweep: Sweep | None) -> None:
        (job, sources), rows = self._job(out, arguments, tables), len(out)
        if sweep is None:
            job[_EXTENT] = 1, rows, id(_NO_START)
        else:
            points = np.ascontiguousarray(sweep.points, self.dtype)
            starts = np.zeros(rows, np.int64) if sweep.starts is None else np.ascontiguousarray(sweep.starts, np.int64)
            listed = starts.tolist()
            if len(listed) != rows or min(listed) < 0 or max(listed) + sweep.count > points.shape[1]:
                raise ValueError("a sweep must lie within its points")
            sources.append(points)
            job[_EXTENT], results = (rows, sweep.count, id(starts)), _SOURCES + _WORDS * program.RESULTS
            job[results + 1], job[results + 3] = out.nbytes // rows, sweep.count * out.itemsize
            job[-2] = points.shape[1] * out.itemsize
        self._start(job, sources)

    def _job(self, out: Array, arguments: Sequence[Array], tables: Sequence[Array]) -> tuple[list[int], list[Array]]:
        """A job that still lacks its extent, and its sources."""
        job, sources = self.job.copy(), [self.numbers, out]
        for table in tables:
            job[_SOURCES + _WORDS * len(sources) + 1] = len(table) - 1
            sources.append(np.ascontiguousarray(table, self.dtype))
        return job, [*sources, *arguments]

    def _start(self, job: list[int], sources: Sequence[Array]) -> None:
        job[_REGISTERS] = _scratch.origin(self.program.below, self.program.above)
        job[_SOURCES::_WORDS] = map(id, sources)
        self.interpreter(self.packed(*job))
