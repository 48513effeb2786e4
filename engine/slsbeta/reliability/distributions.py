"""Random variables, each defined by its map from a standard normal variate.

Parameters are numbers, or arrays with one entry per row of a batch. Every map works from the nearer tail, so it
keeps its accuracy at probabilities far below the 1e-16 that `1 - cdf` can resolve. Kernels and bulk simulation
read the costly maps from tables. scipy is imported only by the families that need it.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from slsbeta.arrays import Array, Index
from slsbeta.reliability import gamma, normal
from slsbeta.reliability.kernels.tracing import between, look_up

_TABLE_REACH = 12  # in standard deviations
_TABLE_DENSITY = 64
_TABLE_SIZE = 2 * _TABLE_REACH * _TABLE_DENSITY + 1


class Distribution(ABC):
    """A continuous random variable. A standard deviation of zero makes it a constant."""

    mean: Any
    std: Any
    traceable: ClassVar[bool] = False  # `from_normal` is plain arithmetic

    def __init__(self, mean: ArrayLike, std: ArrayLike) -> None:
        self.mean, self.std = _numbers(mean), _numbers(std)
        if not _all(np.isfinite(self.mean) & np.isfinite(self.std) & (self.std >= 0)):
            self._parameter("mean", mean)
            self._parameter("std", std)
            self._require(False, "std must not be negative; for a negative mean use abs(mean) * cov")

    @abstractmethod
    def from_normal(self, z: Array) -> Array:
        """The value whose cumulative probability is Φ(z)."""

    def parameters(self) -> dict[str, Any]:
        """Everything that may differ between rows."""
        parameters = vars(self).copy()
        parameters.pop("table", None)
        return parameters

    def changed(self, attributes: Mapping[str, Any]) -> Self:
        copy = object.__new__(type(self))
        vars(copy).update(vars(self), **attributes)
        return copy

    def take(self, rows: Index, dtype: DTypeLike) -> Self:
        """The same variable for some rows of the batch, with parameters in the shape of `rows`."""
        return self.changed({
            name: float(value) if isinstance(value, float) else value.take(rows).astype(dtype, copy=False)
            for name, value in self.parameters().items()
        })  # fmt: skip

    def interpolated(self) -> "Distribution":
        """The same variable, read from a table if that is quicker."""
        return self

    def __repr__(self) -> str:
        return f"{type(self).__name__}(mean={self.mean}, std={self.std})"

    def _parameter(self, name: str, value: ArrayLike) -> Any:
        self._require(np.isfinite(numbers := _numbers(value)), f"{name} must be a finite number")
        return numbers

    def _require(self, holds: Any, message: str) -> None:
        if not _all(holds):
            raise ValueError(f"{type(self).__name__}: {message}.")

    def _positive_cov(self) -> Any:
        """The coefficient of variation of a variable that cannot be negative."""
        self._require((self.mean > 0) | ((self.mean == 0) & (self.std == 0)), "mean must be positive")
        return self.std / (self.mean + (self.mean == 0))


class Normal(Distribution):
    """Normal(mean, std)."""

    traceable = True

    def from_normal(self, z: Array) -> Array:
        return self.mean + self.std * z


class _Tabulated(Distribution):
    """mean + std·variate(z, shape), where the variate is costly enough to tabulate for each shape."""

    _shape: Any = 0.0
    _lowest = -math.inf

    @staticmethod
    @abstractmethod
    def _variate(z: Array, shape: Any) -> Array:
        """The standardised value at z."""

    def from_normal(self, z: Array) -> Array:
        return self.mean + self.std * self._variate(z, self._shape)

    def interpolated(self) -> Distribution:
        shapes = np.asarray(self._shape, np.float32).ravel().tolist()  # in single precision, so that near ones are one
        offsets = {shape: float(k * _TABLE_SIZE) for k, shape in enumerate(dict.fromkeys(shapes))}
        tables = [_table(self._variate, shape) for shape in offsets]
        if len(tables) == 1:
            return Interpolated(self, tables[0], 0.0, self._lowest)
        return Interpolated(self, np.concatenate(tables), np.array([offsets[shape] for shape in shapes]), self._lowest)


class Interpolated(Distribution):
    """mean + std·variate, from the part of `table` that starts at `offset`. It is constant beyond the table's ends.

    The interpolation is linear in single precision and cubic in double, where it has to give gradients.
    """

    traceable = True

    def __init__(self, exact: Distribution, table: Array, offset: Any, lowest: float) -> None:
        self.mean, self.std, self.table, self.offset, self.lowest = exact.mean, exact.std, table, offset, lowest

    def from_normal(self, z: Array) -> Array:
        place = np.clip(z * _TABLE_DENSITY + _TABLE_SIZE // 2, 1, _TABLE_SIZE - 3)
        whole = np.floor(place)
        t, cell = place - whole, whole + self.offset
        if z.dtype == np.float32:
            variate = between(self.table, cell, t)
        else:
            left, right = look_up(self.table, cell), look_up(self.table, cell + 1)
            bend_left = look_up(self.table, cell - 1) - 2 * left + right
            bend_right = left - 2 * right + look_up(self.table, cell + 2)
            variate = left + t * (right - left) + t * (t - 1) / 6 * ((2 - t) * bend_left + (t + 1) * bend_right)
        return np.maximum(self.mean + self.std * variate, self.lowest)


class TruncatedNormal(_Tabulated):
    """Normal(mean, std) with the part below `low` removed. `mean` and `std` are those before the cut."""

    def __init__(self, mean: ArrayLike, std: ArrayLike, low: ArrayLike) -> None:
        super().__init__(mean, std)
        low = self._parameter("low", low)
        self._require(low < self.mean, "low must be below the mean")
        self._shape = normal.tail((self.mean - low) / np.maximum(self.std, 1e-100))  # the probability removed

    @staticmethod
    def _variate(z: Array, shape: Any) -> Array:
        tail, upper = (1 - shape) * normal.tail(np.abs(z)), z > 0
        return normal.index(tail + shape * ~upper) * (2 * upper - 1)


class Lognormal(Distribution):
    """Lognormal(mean, std), by the moments of the variable itself, not of its logarithm."""

    traceable = True

    def __init__(self, mean: ArrayLike, std: ArrayLike) -> None:
        super().__init__(mean, std)
        spread = 1 + self._positive_cov() ** 2
        self._median, self.sigma = self.mean / np.sqrt(spread), np.sqrt(np.log(spread))

    def from_normal(self, z: Array) -> Array:
        return self._median * np.exp(self.sigma * z)


class Gumbel(_Tabulated):
    """Gumbel(mean, std), for largest values."""

    @staticmethod
    def _variate(z: Array, shape: Any) -> Array:
        return (np.log(-normal.log_tail(-np.minimum(z, 37))) + np.euler_gamma) * (-math.sqrt(6) / math.pi)


class Gamma(_Tabulated):
    """Gamma(mean, std)."""

    _lowest = 0.0

    def __init__(self, mean: ArrayLike, std: ArrayLike) -> None:
        super().__init__(mean, std)
        cov = self._positive_cov()
        self._shape = 1 / (cov + (cov == 0)) ** 2

    def from_normal(self, z: Array) -> Array:
        return np.where(self.std > 0, self.mean * gamma.quantile(z, self._shape) / self._shape, self.mean)

    @staticmethod
    def _variate(z: Array, shape: Any) -> Array:
        return (gamma.quantiles_for_table(z, shape) - shape) / np.sqrt(shape)


class Weibull(_Tabulated):
    """Weibull(mean, std), with two parameters, for smallest values."""

    _lowest = 0.0

    def __init__(self, mean: ArrayLike, std: ArrayLike) -> None:
        from scipy import special

        super().__init__(mean, std)
        wanted = np.log1p(self._positive_cov() ** 2)
        low, high = np.zeros_like(wanted), np.full_like(wanted, 50.0)
        for _ in range(60):  # bisection for 1/shape
            middle = (low + high) / 2
            too_wide = special.gammaln(1 + 2 * middle) - 2 * special.gammaln(1 + middle) >= wanted
            low, high = np.where(too_wide, low, middle), np.where(too_wide, middle, high)
        self._shape = low[()]  # the power, which is one over the usual shape
        self._scale = self.mean / special.gamma(1 + self._shape)

    def from_normal(self, z: Array) -> Array:
        return self._scale * (-normal.log_tail(z)) ** self._shape

    @staticmethod
    def _variate(z: Array, shape: Any) -> Array:
        first, second = math.lgamma(1 + shape), math.lgamma(1 + 2 * shape)
        cov = math.sqrt(max(math.expm1(second - 2 * first), 0))
        return np.expm1(shape * np.log(-normal.log_tail(z)) - first) / (cov or 1)


class Uniform(_Tabulated):
    """Uniform(low, high)."""

    def __init__(self, low: ArrayLike, high: ArrayLike) -> None:
        self.low, self.high = self._parameter("low", low), self._parameter("high", high)
        self._require(self.low <= self.high, "low must not be above high")
        super().__init__((self.low + self.high) / 2, (self.high - self.low) / math.sqrt(12))

    def from_normal(self, z: Array) -> Array:
        inset = (self.high - self.low) * normal.tail(np.abs(z))
        return np.where(z > 0, self.high - inset, self.low + inset)

    @staticmethod
    def _variate(z: Array, shape: Any) -> Array:
        return (0.5 - normal.tail(z)) * math.sqrt(12)

    def __repr__(self) -> str:
        return f"Uniform(low={self.low}, high={self.high})"


class Exponential(_Tabulated):
    """Exponential(mean)."""

    _lowest = 0.0

    def __init__(self, mean: ArrayLike) -> None:
        self._require(np.asarray(mean, dtype=float) >= 0, "mean must be positive")
        super().__init__(mean, mean)

    def from_normal(self, z: Array) -> Array:
        return -self.mean * normal.log_tail(z)

    @staticmethod
    def _variate(z: Array, shape: Any) -> Array:
        return -normal.log_tail(z) - 1

    def __repr__(self) -> str:
        return f"Exponential(mean={self.mean})"


def _numbers(value: ArrayLike) -> Any:
    array = np.asarray(value, dtype=float)
    return array if array.ndim else float(array)


def _all(holds: Any) -> bool:
    """`np.all`, which takes five times as long on a few values."""
    return 0 not in np.asarray(holds).tobytes()


@lru_cache(maxsize=512)
def _table(variate: Callable[[Array, Any], Array], shape: float) -> Array:
    return variate(np.linspace(-_TABLE_REACH, _TABLE_REACH, _TABLE_SIZE), shape)
