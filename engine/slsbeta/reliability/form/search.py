"""The search for design points, on all rows at once.

The far side of a limit state is the side that the origin is not on: failure for a sound member, survival for an
overloaded one. It has two modes, one on each side of the switch, and each mode is bounded by two smooth margins.
Each step linearises both and projects onto the wedge between them. With a step length of 1 that is the
Hasofer-Lind-Rackwitz-Fiessler iteration; the Barzilai-Borwein length and a merit test make it converge where that
would zigzag or crawl. On a kink of a margin no length converges. A search that runs out of patience therefore
settles on the surface with ever shorter steps, and its point is marked as rough.
"""

from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from slsbeta.arrays import Array, Index, Mask, Real
from slsbeta.reliability import wedge
from slsbeta.reliability.batch import Batch
from slsbeta.reliability.problem import Margins, Problem
from slsbeta.reliability.wedge import dot, larger, norm

_STEP = 1e-6  # of the gradient
_FLAT = 1e-100  # the slope of a margin that does not vary
_LONGEST_STRIDE = 6.0  # in standard deviations; further, and a step may land where a tail has gone flat
_MAX_ITERATIONS = 120
_OUTRANKED = 24.0  # a mode whose squared distance exceeds the nearest one's by this holds under 1e-5 of its probability


@dataclass
class Modes(Batch):
    """Which piece of which row's far side."""

    row: Index
    side: Array  # +1 where the origin is safe, -1 where it fails
    switched: Mask


@dataclass
class Points(Modes):
    """Where each search ended, and the wedge found there."""

    u: Array
    alpha: Array
    b: Array
    slope: Array  # length of each margin's gradient
    converged: Mask
    rough: Mask  # on the surface, but perhaps not its nearest point
    remote: Mask  # the mode lies beyond the search radius, or far behind another mode of its row


class _Walk(NamedTuple):
    """The state of each search. Between steps it is one row of a matrix, in which truth values are 1 and 0."""

    finished: Any
    reached: Any  # the distance at which it will end, at least
    distance: Any
    converged: Any
    rough: Any
    remote: Any
    side: Any
    switched: Any
    iteration: Any
    merit: Any
    stride: Any  # the longest step allowed
    penalty: Any  # per margin, for leaving the mode
    b: Any
    slope: Any
    trial: Any
    base: Any  # the last accepted point
    residual: Any  # from its HL-RF successor to it
    u: Any  # the best point so far
    alpha: Any

    @classmethod
    def unpacked(cls, matrix: Array) -> "_Walk":
        """Views of the matrix."""
        n = (matrix.shape[1] - _VECTORS) // 6
        numbers = [matrix[:, k] for k in range(_PAIRS)]
        pairs = [matrix[:, k : k + 2] for k in range(_PAIRS, _VECTORS, 2)]
        vectors = [matrix[:, k : k + n] for k in range(_VECTORS, _VECTORS + 4 * n, n)]
        return cls._make([*numbers, *pairs, *vectors, matrix[:, -2 * n :].reshape(-1, 2, n)])

    def packed(self) -> Array:
        return np.concatenate([field.reshape(len(field), -1) for field in self], axis=1)


_PAIRS = _Walk._fields.index("penalty")
_VECTORS = _PAIRS + 6


class Limits(NamedTuple):
    radius: float  # no search goes further out
    tolerance: float  # on the design point, in standard deviations
    patience: int  # iterations


def both_modes(rows: Index, side: Array) -> Modes:
    return Modes(rows.repeat(2), side.repeat(2), np.arange(2 * len(rows)) % 2 == 0)


def bounds(margins: Margins, side: Array, switched: Array | Mask) -> Array:
    """From margins shaped (modes, points), the two that are negative inside each mode: (modes, 2, points)."""
    past, switch, before = margins
    chosen = switched[:, None] > 0
    return np.stack([np.where(chosen, switch, -switch), side[:, None] * np.where(chosen, past, before)], axis=1)


def evaluate(problem: Problem, rows: Index, u: Array) -> tuple[Margins, Array]:
    """The margins and the variables at one point per row."""
    *margins, values = problem.run(_evaluate, rows, u)
    return Margins(*margins), values


def _evaluate(problem: Problem, rows: Index, u: Array) -> list[Any]:
    z = problem.correlated(u[..., None], rows)
    return [*problem.at_correlated(z, rows), np.concatenate(problem.values(z, rows), axis=1)]


def search(problem: Problem, modes: Modes, start: Array, limits: Limits, rival: Array | None = None) -> Points:
    """Find the nearest point of each mode from `start`. `rival` is each row's nearest distance known so far."""
    count, n = start.shape
    state = _unstarted(n).repeat(count, axis=0)
    walk = _Walk.unpacked(state)
    walk.side[:], walk.switched[:] = modes.side, modes.switched
    walk.trial[:] = walk.base[:] = walk.u[:] = start
    slots, rows = np.arange(count), modes.row  # of the searches that go on
    known = np.full(problem.size, np.inf) if rival is None else rival.copy()  # nearest of the searches that are over
    for iteration in range(_MAX_ITERATIONS):
        problem.update(_advance, rows, state, slots, fixed=(limits,))
        finished, reached, distance = walk.finished[slots] > 0, walk.reached[slots], walk.distance[slots]
        nearest = known.copy()
        np.minimum.at(nearest, rows, reached)
        best = nearest[rows]
        limit = np.sqrt(best * best + _OUTRANKED) if iteration > 1 else best + best + 5
        over = finished | ((distance > limit) & np.isfinite(distance))
        if len(going := (~over).nonzero()[0]) < len(slots):
            walk.remote[slots[over ^ finished]] = 1
            np.minimum.at(known, rows[finished], reached[finished])
            slots, rows = slots[going], rows[going]
            if not len(rows):
                break
    found = Points(
        modes.row, modes.side, modes.switched, walk.u.copy(), walk.alpha.copy(), walk.b.copy(), walk.slope.copy(),
        walk.converged > 0, walk.rough > 0, walk.remote > 0,
    )  # fmt: skip
    if (lost := (~(found.converged | found.remote)).nonzero()[0]).size:
        found[lost] = _rescue(problem, found[lost])
    return found


@cache
def _unstarted(n: int) -> Array:
    state = np.zeros((1, _VECTORS + 6 * n))
    walk = _Walk.unpacked(state)
    walk.stride[:], walk.b[:], walk.slope[:] = _LONGEST_STRIDE, wedge.FAR, 1
    walk.merit[:] = walk.distance[:] = np.inf
    return state


def _rescue(problem: Problem, points: Points) -> Points:
    """Searches that ended inside their mode, as behind a cliff, go straight back to its edge as rough points."""

    def inside(share: Array) -> Mask:
        margins, _ = evaluate(problem, points.row, share[:, None] * points.u)
        return larger(bounds(margins, points.side, points.switched)[..., 0]) < 0

    low, high = np.zeros(len(points)), np.ones(len(points))
    rescued = inside(high) & ~inside(low)
    for _ in range(10 if rescued.any() else 0):
        middle = (low + high) / 2
        low, high = np.where(within := inside(middle), low, middle), np.where(within, middle, high)
    edge = (high[:, None] * points.u)[rescued]
    points.u[rescued], points.alpha[rescued, 0], points.alpha[rescued, 1] = edge, 0, wedge.unit(edge)
    points.b[rescued, 0], points.b[rescued, 1], points.slope[rescued] = -wedge.FAR, norm(edge), _FLAT
    points.converged, points.rough = rescued, rescued.copy()
    return points


class _Wedge(NamedTuple):
    """A mode linearised at a trial point."""

    defined: Mask
    g: Array
    alpha: Array
    slope: Array
    gap: Array  # g/slope: how far the point lies outside each face
    b: Array
    rho: Array
    mu: Array
    nearest: Array  # the wedge's nearest point: the HL-RF successor of the trial point


def _advance(problem: Problem, rows: Index, state: Array, limits: Limits) -> list[Array]:
    """Evaluate the trial points, record those that are better and choose the next."""
    walk, (radius, tolerance, patience) = _Walk.unpacked(state), limits
    u, settling = walk.trial, walk.iteration >= patience
    at = _linearise(problem, rows, walk)
    residual, moved, distance = u - at.nearest, u - walk.base, np.sqrt(np.maximum(dot(at.mu, at.b), 0))
    square, travel, violation = dot(u, u), dot(moved, moved), np.maximum(at.g, 0)

    better = at.defined & (settling | (square / 2 + dot(walk.penalty, violation) <= walk.merit + tolerance**2))
    smooth = at.defined & (dot(residual, residual) < tolerance**2) & (larger(at.gap) < tolerance)
    rough = settling & at.defined & ~smooth & (abs(larger(at.gap)) < tolerance / 2) & (travel < tolerance**2 / 4)
    facing = dot(u, at.nearest) > 0.97 * radius * distance  # at the edge of the search, and pointing at the mode
    stuck = (walk.iteration > patience + 2) & (square > (radius - 0.01) ** 2)
    remote = at.defined & (distance > radius) & (facing | stuck | (larger(violation * (at.slope <= _FLAT)) > 0))
    keep = better | smooth | remote

    successor, mu = _project(at, u, _length(walk, moved, residual, patience)[:, None])
    # While settling, the stride shrinks at each turn back, and grows while the search makes headway.
    stride = np.minimum(walk.stride * np.where(dot(successor - u, moved) < 0, 0.6, 1.2), 1)
    stride = np.where(settling, stride, walk.stride)
    successor = u + _capped(successor - u, stride)
    penalty = (2 * mu + 0.1) / at.slope * (at.slope > _FLAT)
    # A penalty that may fall again lets the search go round in a cycle.
    penalty = np.where(walk.iteration[:, None] > patience // 2, np.maximum(penalty, walk.penalty), penalty)

    accepted, kept = better[:, None], keep[:, None]
    base, distance = np.where(accepted, u, walk.base), np.where(keep, distance, walk.distance)
    following = walk._replace(
        finished=smooth | rough | remote | ((~at.defined | settling) & (travel < tolerance**2 / 400)),
        reached=np.maximum(distance, norm(base)),
        distance=distance,
        converged=smooth | rough,
        rough=rough,
        remote=remote,
        iteration=walk.iteration + 1,
        merit=np.where(better, square / 2 + dot(penalty, violation), walk.merit),
        stride=stride,
        penalty=np.where(accepted, penalty, walk.penalty),
        b=np.where(kept, np.clip(at.b, -wedge.FAR, wedge.FAR), walk.b),
        slope=np.where(kept, at.slope, walk.slope),
        trial=np.where(accepted, _capped(successor, radius), walk.base + 0.4 * moved),
        base=base,
        residual=np.where(accepted, residual, walk.residual),
        u=np.where(kept, np.where(smooth[:, None], at.nearest, u), walk.u),
        alpha=np.where(kept[..., None], at.alpha, walk.alpha),
    )
    return [following.packed()]


def _length(walk: _Walk, moved: Array, residual: Array, patience: int) -> Array:
    """Two whole steps, then those of Barzilai and Borwein, then ever shorter ones."""
    travel = dot(moved, moved)
    secant = travel / np.maximum(dot(moved, residual - walk.residual), travel / 4 + 1e-300)
    secant = np.maximum(np.where(travel < 1, secant, np.minimum(secant, 1)), 0.1)
    halved = 0.5 ** (walk.iteration + 1 - patience)
    return np.where(walk.iteration < 2, 1, np.where(walk.iteration < patience, secant, halved))


def _project(at: _Wedge, u: Array, length: Array) -> tuple[Array, Array]:
    """Move `length` of the way to the origin and then onto the wedge. Also gives the multipliers that this takes."""
    pulled = wedge.multipliers(at.b - (1 - length) * (at.b - at.gap), at.rho)
    return (1 - length) * u + wedge.combine(pulled, at.alpha), np.maximum(at.mu, pulled / length)


def _capped(vector: Array, longest: Real) -> Array:
    return vector * (longest / np.maximum(norm(vector), longest))[:, None]


def _linearise(problem: Problem, rows: Index, walk: _Walk) -> _Wedge:
    """By forward differences."""
    pair = bounds(problem.stepped(walk.trial, rows, _STEP), walk.side, walk.switched)
    defined = np.isfinite(pair.sum(axis=-1).sum(axis=-1))
    pair = np.where(defined[:, None, None], pair, 1)
    g, descent = pair[..., 0], (pair[..., :1] - pair[..., 1:]) * (1 / _STEP)
    if problem.cholesky is not None:
        descent = descent @ problem.cholesky[rows]
    slope = np.maximum(norm(descent), _FLAT)
    alpha, gap = descent * (1 / slope[..., None]), np.clip(g / slope, -2 * wedge.FAR, 2 * wedge.FAR)
    b, rho = gap + dot(alpha, walk.trial[:, None]), wedge.cosine(alpha)
    mu = wedge.multipliers(b, rho)
    return _Wedge(defined, g, alpha, slope, gap, b, rho, mu, wedge.combine(mu, alpha))
