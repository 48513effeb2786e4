"""A mixture of normal densities about the design points: FORM proposes it, and sampling draws from it."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from slsbeta.arrays import Array, Index, Mask
from slsbeta.reliability.batch import Batch

_WIDE = 1.3


@dataclass
class Mixture(Batch):
    """Components, sorted by row. Each draws centre + spread·z, for standard normal z."""

    row: Index
    centre: Array
    spread: Array
    sharpest: Array  # the direction in which the chance of the far side changes most abruptly

    def replaced(self, rows: Mask, others: Self) -> Self:
        """With `others` in place of the components of `rows`. Those are few, so the rest is copied only once."""
        (kept,) = (~rows[self.row]).nonzero()
        before = np.searchsorted(self.row[kept], others.row)
        result = self[np.insert(kept, before, 0)]
        result[before + np.arange(len(others))] = others
        return result

    def defended(self, rows: Index) -> Self:
        """Of `rows` alone, each with two more components, which bound the weights where no design point is near.

        One is the variables' own density, and the other a wide one half way to the row's first component.
        """
        first = self[np.searchsorted(self.row, rows)]
        plain = np.zeros_like(first.spread) + np.eye(self.centre.shape[1])
        own = type(self)(rows, 0 * first.centre, plain, first.sharpest)
        wide = type(self)(rows, first.centre / 2, _WIDE * plain, first.sharpest)
        joined = self[np.isin(self.row, rows)].join(own, wide)
        return joined[np.argsort(joined.row, kind="stable")]
