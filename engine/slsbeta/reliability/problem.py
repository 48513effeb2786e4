"""A batch of reliability problems that share their formulas and differ in their numbers."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from slsbeta.arrays import Array, Index
from slsbeta.reliability import wedge
from slsbeta.reliability.distributions import Distribution, Interpolated, Lognormal
from slsbeta.reliability.formula import Formula, Structure
from slsbeta.reliability.formula import Margins as Margins
from slsbeta.reliability.kernels import running
from slsbeta.reliability.kernels.running import Sweep
from slsbeta.reliability.kernels.tracing import contiguous

# With its usual buffer numpy copies a value per row out to every sample, which triples the cost of an operation.
_UNBUFFERED = 256
_BLOCK = 1 << 15  # points that numpy evaluates at once, to stay in the processor's cache
_ONLY_ROW = np.zeros(1, np.intp)


@dataclass(frozen=True)
class Problem:
    """`margins(x, rows)` gets one array per variable, and the row of each value as an array that broadcasts to it.

    Where it is a `Formula` of plain arithmetic, `run`, `update`, `sweep` and `calculate` run their functions as machine
    code. Otherwise they call them with numpy's arrays.
    """

    variables: Sequence[Distribution]
    margins: Callable[[Sequence[Array], Index], Margins]
    size: int = 1
    cholesky: Array | None = None  # (size, n, n), from `nataf_cholesky`
    sample_type: DTypeLike = np.float64  # float32 halves the cost of simulation
    independent: Sequence[int] = ()  # variables that are known to be correlated with no other

    @property
    def dimension(self) -> int:
        return len(self.variables)

    def correlated(self, u: Array, rows: Index) -> Array:
        """The variables' own normals at independent standard normal points `u`, shaped (rows or 1, n, points)."""
        return u if self.cholesky is None else self.cholesky[rows].astype(u.dtype) @ u

    def values(self, z: Array, rows: Index) -> list[Array]:
        """The variables at their own normals."""
        variables = self._interpolated if z.dtype == np.float32 else self.variables
        return [v.take(rows[:, None], z.dtype).from_normal(z[:, i]) for i, v in enumerate(variables)]

    def at(self, u: Array, rows: Index) -> Margins:
        """The margins at independent standard normal points, each shaped (rows, points)."""
        return self.at_correlated(self.correlated(u, rows), rows)

    def at_correlated(self, z: Array, rows: Index) -> Margins:
        with np.errstate(all="ignore"):
            np.setbufsize(_UNBUFFERED)
            margins = self.margins(self.values(z, rows), rows[:, None])
        return _shaped(margins, (len(rows), z.shape[-1]), z.dtype)

    def stepped(self, u: Array, rows: Index, step: float) -> Margins:
        """The margins at one point per row, and then a step along each variable's own normal: (rows, 1 + n).

        Each variable is transformed twice, and not once per point.
        """
        n = self.dimension
        moved = self.correlated(u[..., None], rows).transpose(1, 2, 0) + np.array([[0], [step]])
        stencil = np.eye(n, n + 1, 1, dtype=np.intp)
        x = [v.take(rows, float).from_normal(moved[i]).take(stencil[i], axis=0) for i, v in enumerate(self.variables)]
        return Margins(*(contiguous(np.broadcast_to(each, (n + 1, len(rows))).T) for each in self.margins(x, rows)))

    def importance(self, direction: Array, rows: Index) -> Array:
        """Each variable's share of a direction in standard normal space, taken back to the variables' own axes."""
        if self.cholesky is not None:
            direction = np.linalg.solve(self.cholesky[rows].transpose(0, 2, 1), direction[..., None])[..., 0]
        return wedge.unit(direction) ** 2

    @cached_property
    def structure(self) -> Structure | None:
        return self.margins.structure() if isinstance(self.margins, Formula) else None

    @cached_property
    def error_terms(self) -> dict[int, Array]:
        """The lognormal variables that only add a normal term to the margins, each with that term's scatter."""
        slopes = self.structure.slopes if self.structure else {}
        return {
            k: slopes[k] * variable.sigma
            for k in self.independent[: self.dimension - 1]  # one variable is always left to draw
            if k in slopes and isinstance(variable := self.variables[k], Lognormal)
        }

    @property
    def fails_before(self) -> bool:
        return self.structure is None or self.structure.fails_before

    def run(self, function: Callable[..., Sequence[Any]], rows: Index, *arrays: Any, fixed: Any = ()) -> list[Array]:
        """`function(problem, rows, *arrays, *fixed)`, where the arrays and the results have one entry per row."""
        if self._kernel_key:
            return self._as_kernel(function, rows, arrays, fixed, None, float)
        with np.errstate(all="ignore"):
            return list(map(contiguous, function(self, rows, *arrays, *fixed)))

    def update(self, function: Callable[..., Any], rows: Index, state: Array, slots: Index, fixed: Any = ()) -> None:
        """As `run` on `state[slots]`, whose place the one result takes."""
        if not self._kernel_key:
            (state[slots],) = self.run(function, rows, state[slots], fixed=fixed)
            return
        own, tables = self._kernel_data
        key, traced = (self._kernel_key, function, fixed), partial(self._trace, function, fixed)
        running.update(key, traced, [*own, state], [*[rows] * len(own), slots], tables)

    def sweep(
        self, function: Callable[..., Sequence[Any]], rows: Index, *arrays: Any, over: Sweep, fixed: Any = ()
    ) -> list[Array]:
        """`function(problem, rows, *arrays, points, *fixed)`, in the precision of samples.

        The last axis of the points, and of each result, runs over the points.
        """
        if self._kernel_key:
            return self._as_kernel(function, rows, arrays, fixed, over, self.sample_type)
        return self._in_blocks(lambda own, *others: function(self, own, *others, *fixed), [rows], arrays, over)

    def calculate(
        self, function: Callable[..., Sequence[Any]], *arrays: Any, over: Sweep | None = None, fixed: Any = ()
    ) -> list[Array]:
        """As `run` or `sweep`, for a function that takes neither the problem nor the rows."""

        def call(*arguments: Any) -> Sequence[Any]:
            return function(*arguments, *fixed)

        if self._kernel_key:
            return running.run((function, fixed), call, arrays, (), over, self.sample_type if over else float)
        if over:
            return self._in_blocks(call, [], arrays, over)
        with np.errstate(all="ignore"):
            return list(map(contiguous, call(*arrays)))

    def _in_blocks(self, function: Callable[..., Any], rows: list[Index], arrays: Any, over: Sweep) -> list[Array]:
        arrays, at_once = [*rows, *(each.astype(self.sample_type) for each in arrays)], max(_BLOCK // over.count, 1)
        blocks = []
        with np.errstate(all="ignore"):
            for start in range(0, len(arrays[0]), at_once):
                block = slice(start, start + at_once)
                points = over.dense(block).astype(self.sample_type, copy=False)
                blocks.append(function(*(each[block] for each in arrays), points))
        return [np.concatenate(parts) for parts in zip(*blocks, strict=True)]

    @cached_property
    def _interpolated(self) -> list[Distribution]:
        return [variable.interpolated() for variable in self.variables]

    @cached_property
    def _kernel_key(self) -> Hashable:
        """What a kernel's arithmetic depends on; or None, if there are to be no kernels."""
        if not (self.structure and all(each.traceable for each in self._interpolated) and running.available()):
            return None
        return self.structure, self.cholesky is None, *map(type, self._interpolated)

    @cached_property
    def _kernel_data(self) -> tuple[list[Array], list[Array]]:
        """Each row's parameters and constants side by side, and any `cholesky`; and the tables of the variables."""
        assert isinstance(self.margins, Formula)
        parameters = [value for variable in self._interpolated for value in variable.parameters().values()]
        columns = np.empty((len(parameters), self.size))
        for k, value in enumerate(parameters):
            columns[k] = value
        own = [np.concatenate([columns, self.margins.constants]).T, *([] if self.cholesky is None else [self.cholesky])]
        tables = [each.table for each in self._interpolated if isinstance(each, Interpolated)]
        return [np.ascontiguousarray(each, float) for each in own], tables

    def _as_kernel(
        self, function: Callable[..., Any], rows: Index, arrays: Any, fixed: Any, over: Sweep | None, dtype: DTypeLike
    ) -> list[Array]:
        own, tables = self._kernel_data
        key, traced = (self._kernel_key, function, fixed), partial(self._trace, function, fixed)
        return running.run(key, traced, [*[each.take(rows, axis=0) for each in own], *arrays], tables, over, dtype)

    def _trace(self, function: Callable[..., Any], fixed: Any, *symbols: Any) -> Any:
        """The symbols stand for the tables, for the rest of `_kernel_data` and then for the function's arrays."""
        own, tables = map(len, self._kernel_data)
        row = self._one_row(symbols[:tables], *symbols[tables : tables + own])
        return function(row, _ONLY_ROW, *symbols[tables + own :], *fixed)

    def _one_row(self, tables: Sequence[Any], numbers: Any, cholesky: Any = None) -> "Problem":
        """This problem with symbols in place of `_kernel_data`."""
        assert isinstance(self.margins, Formula)
        variables, unused_tables, column = [], iter(tables), 0
        for variable in self._interpolated:
            given = {name: numbers[:, k] for k, name in enumerate(variable.parameters(), column)}
            column += len(given)
            if isinstance(variable, Interpolated):
                given["table"] = next(unused_tables)
            variables.append(variable.changed(given))
        formula = replace(self.margins, constants=numbers[:, column:].T)
        return Problem(variables, formula, 1, cholesky, self.sample_type)


def _shaped(margins: Margins, shape: tuple[int, int], dtype: DTypeLike) -> Margins:
    """A margin may be a number, or depend on no variable."""
    return Margins(*(each if np.shape(each) == shape else each + np.zeros(shape, dtype) for each in margins))
