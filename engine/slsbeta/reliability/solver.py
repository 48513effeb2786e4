"""The batch solver: second-order FORM on every row, checked by simulation, with more work only where it is needed.

1. Search both modes of each row from the origin, and correct for curvature.
2. Probe the axes for modes that the search missed, and restart the rows in doubt.
3. Simulate, until that confirms FORM's index or is precise enough to replace it.
4. Where it found more than FORM or did not settle, restart, and simulate afresh from a wider density.

The index is FORM's where the simulation is close to it and the simulation's where it is not. A row that neither
settles gets a status other than `Status.OK` and no index.
"""

from contextlib import nullcontext
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from threadpoolctl import ThreadpoolController

from slsbeta.arrays import Array, Index, Mask
from slsbeta.reliability import normal, wedge
from slsbeta.reliability.estimate import Estimate, Tally, of_failure
from slsbeta.reliability.form import restarts, search, second_order
from slsbeta.reliability.form.second_order import EXACTING
from slsbeta.reliability.normal import index
from slsbeta.reliability.problem import Problem
from slsbeta.reliability.sampling import importance
from slsbeta.reliability.solution import Solution, Status

# Hypercubes per design point that a row starts with, by the standing of its FORM answer. Later runs double them.
_FAR_CUBES, _USUAL_CUBES, _ROUGH_CUBES, _SHAKY_CUBES = 4, 8, 16, 32
_CUBES_BEFORE_RESTART = 128
_FEW = 8  # rows, which give linear algebra too little work to wake its threads
_SHAKY_STIFFNESS, _SHAKY_LEANING = 0.45, 0.35  # beyond these the curvature correction is not to be trusted
_ROUGH_REACH = 7.0  # the index up to which a rough problem takes the simulation's
_WRAPPED = 0.35  # a stiffness at which the surface wraps round the origin, so there may be other design points
# In β. FORM's index stands while the simulation's is within the first of it, and has given way wholly at the second.
_CLOSE, _APART = 0.018, 0.06
_CONFIRMED = 0.04  # the simulation may stop once its whole interval is within this of FORM's index
_GOAL_WIDTH = 0.02  # or once half its interval is this narrow
_USABLE_WIDTH = 0.1  # the widest that still gives an answer
_LEEWAY = np.array([5, EXACTING, 6, 8]), np.array([1.0, 2, 5, 20])  # at these indices, these factors
_FOUND_MORE = 0.076  # a simulation so far below FORM's index may have met another mode


@dataclass(frozen=True)
class Options:
    simulate: bool = True
    seed: int = 0
    ceiling: float = 8.0  # indices beyond ± this are reported as ± this
    tolerance: float = 0.05  # on the design point, in standard deviations
    rough: bool = False  # the margins are known to mislead the curvature correction, so simulation gives the index
    patience: int = 12  # iterations of a search

    @property
    def limits(self) -> search.Limits:
        return search.Limits(self.ceiling + 1, self.tolerance, self.patience)


def solve(problem: Problem, options: Options, stream: Index | None = None) -> Solution:
    """Solve every row. Rows with equal `stream` numbers see the same random draws."""
    with _prepare_process().limit(limits=1) if problem.size > _FEW else nullcontext():  # idle threads spin
        run = _Run(problem, options, np.zeros(problem.size, np.intp) if stream is None else stream)
        doubtful = run.first_search()
        run.restart(doubtful.nonzero()[0])
        if options.simulate:
            run.simulate(doubtful)
        solution = run.solution()
    solution.beta[solution.status != Status.OK] = np.nan
    return solution


@cache
def _prepare_process() -> Any:
    """Returns the control of the threads of linear algebra."""
    # Once it has freed a block this large, glibc keeps smaller ones rather than fetch fresh pages for each array.
    np.empty(30 << 20, np.uint8)
    return ThreadpoolController().select(user_api="blas")


def _leeway(beta: Array) -> Array:
    """A factor on every tolerance. It is 1 wherever a target could lie."""
    return np.interp(beta, *_LEEWAY)


class _Run:
    """The working state of one `solve`. Indices and probabilities in it are those of each row's far side."""

    def __init__(self, problem: Problem, options: Options, stream: Index) -> None:
        self.problem, self.options, self.stream = problem, options, stream
        self.rows = np.arange(problem.size)
        origin = search.evaluate(problem, self.rows, np.zeros((problem.size, problem.dimension)))[0]
        self.side = np.where(origin.fails()[:, 0], -1.0, 1.0)
        self.status = np.where(origin.undefined()[:, 0], Status.UNDEFINED, Status.OK)
        self.tally = Tally.empty(problem.size)
        self.estimate = Estimate.missing(problem.size)
        self.simulated = np.full(problem.size, np.nan)  # the simulation's index
        self.width = np.full(problem.size, np.inf)  # half of its interval, over the leeway

    def first_search(self) -> Mask:
        """Returns the rows whose FORM answer is in doubt."""
        problem, options = self.problem, self.options
        modes = search.both_modes(self.rows, self.side)
        start = np.zeros((len(modes), problem.dimension))
        self.points = search.search(problem, modes, start, options.limits)
        self.summary, self.mixture = second_order.summarise(problem, self.points)
        beta = self.summary.second
        self.probes = restarts.probe(problem, self.summary.first, self.side, self.points, options.limits.radius)
        missed = self.probes.missed
        self.scouted: Array = np.empty((problem.size, 0, problem.dimension))
        if options.rough:
            unseen, self.scouted = restarts.scout(problem, self.summary.first, self.side, self.points)
            missed = missed | unseen
        return missed | ~self.summary.converged | ((self.summary.softest < _WRAPPED) & (beta < EXACTING))

    def restart(self, rows: Index) -> None:
        """Search again from other points, and take in any new design point."""
        if not len(rows):
            return
        problem, options = self.problem, self.options
        starts = np.concatenate([self.probes.starts(rows), self.scouted[rows]], axis=1)
        more = restarts.restart(problem, rows, self.side, starts, options.limits, self.summary.first.clip(0))
        # Most restarts come back to a known design point, or to none. Those rows stay as they are.
        known = self.points[2 * more.row + ~more.switched]
        new = more.converged & ~(known.converged & (wedge.norm(more.u - known.u) < second_order.SAME_POINT))
        chosen = self._among(more.row[new])
        if not chosen.any():
            return
        both = self.points[chosen[self.points.row]].join(more[new])
        self.summary[chosen], mixture = second_order.summarise(problem, both)
        self.mixture = self.mixture.replaced(chosen, mixture)

    def simulate(self, restarted: Mask) -> None:
        unsettled = self._sample(self.rows, _FAR_CUBES, _CUBES_BEFORE_RESTART)
        beta = self.summary.second
        found_more = self.simulated < np.minimum(beta - _FOUND_MORE * _leeway(beta), self.options.ceiling)
        (again,) = (found_more | unsettled).nonzero()
        if len(again):
            self.restart((found_more & ~restarted).nonzero()[0])
            self.mixture, self.tally[again] = self.mixture.defended(again), Tally.empty(len(again))
            unsettled = self._sample(again, _SHAKY_CUBES, importance.MOST_CUBES)
            self.status[unsettled & ~(self.width < _USABLE_WIDTH)] = Status.UNRESOLVED
        self.status[np.isnan(self.simulated)] = Status.UNDEFINED

    def _sample(self, rows: Index, fewest: int, most: int) -> Mask:
        """Sample each row until it is settled, or has had `most` hypercubes. Returns which are not settled."""
        options, beta = self.options, self.summary.second
        sampler = importance.Sampler(self.problem, self.mixture, self.side, self.stream, options.seed)
        shaky, leeway = self._shaky(), _leeway(beta)
        least = np.where(shaky, _SHAKY_CUBES, np.where(beta > EXACTING, _FAR_CUBES, _USUAL_CUBES))
        if options.rough:
            least = np.maximum(least, _ROUGH_CUBES * (beta < _ROUGH_REACH))
        allowed = np.where(shaky | options.rough, 0, _CONFIRMED)

        wanted, unsettled = np.maximum(least[rows], fewest), np.zeros(self.problem.size, bool)
        while len(rows):
            self._extend(sampler, rows, wanted)
            needed = np.maximum(allowed - np.abs(self.simulated - beta) / leeway, _GOAL_WIDTH)
            going = ((self.width > needed) & (np.minimum(self.simulated, beta) < options.ceiling))[rows]
            rows, done = rows[going], wanted[going]
            if not len(rows):
                break
            unsettled[rows] = done >= most
            rows, done = rows[done < most], done[done < most]
            # Going straight to the size that the scatter asks for keeps a lucky run from ending early.
            doublings = np.minimum(np.ceil(2 * np.log2(self.width[rows] / needed[rows])), 3).astype(np.intp)
            wanted = np.minimum(done << doublings, most)
        return unsettled

    def _extend(self, sampler: importance.Sampler, rows: Index, wanted: Index) -> None:
        """Bring each row's hypercubes up to the number wanted."""
        tally = self.tally[rows]
        steps = tally.repeats * importance.MOST_CUBES + (wanted - tally.repeats - 1)
        for step in set(steps.tolist()):
            alike, (done, more) = (steps == step).nonzero()[0], divmod(step, importance.MOST_CUBES)
            tally.add(alike, sampler.tally(rows[alike], done, more + 1))
        self.tally[rows] = tally
        self.estimate[rows] = estimate = tally.estimate()
        self.simulated[rows] = simulated = index(estimate.value)
        width = (estimate.high - estimate.low) / (2 * normal.density(simulated) * _leeway(simulated))
        self.width[rows] = np.where(estimate.value > 0, width, np.inf)

    def _shaky(self) -> Mask:
        """The rows whose curvature correction is not to be trusted."""
        summary = self.summary
        bent = (summary.softest < _SHAKY_STIFFNESS) | (summary.leaning > _SHAKY_LEANING)
        return (bent | summary.rough | ~summary.converged) & (summary.second < EXACTING)

    def _among(self, rows: Index) -> Mask:
        return np.bincount(rows, minlength=self.problem.size) > 0

    def solution(self) -> Solution:
        problem, summary, estimate, options = self.problem, self.summary, self.estimate, self.options
        beta, first, second, pf, low, high, simulated, far_out = problem.calculate(
            _settle, summary.first, summary.second, self.simulated, self.width, _leeway(summary.second), self._shaky(),
            self.side, estimate.value, estimate.low, estimate.high, fixed=(options.ceiling, options.rough),
        )  # fmt: skip
        self.status[(self.status != Status.UNDEFINED) & ~summary.converged & (far_out == 0)] = Status.UNCONVERGED
        return Solution(
            self.status, beta, first, second, pf, low, high, estimate.samples, simulated > 0, summary.u,
            search.evaluate(problem, self.rows, summary.u)[1], problem.importance(summary.direction, self.rows),
        )  # fmt: skip


def _settle(
    first: Array, second: Array, simulated: Array, width: Array, leeway: Array, shaky: Array, side: Array,
    value: Array, low: Array, high: Array, ceiling: float, rough: bool,
) -> list[Any]:  # fmt: skip
    """From the far side's figures to those of failure: β, FORM's two indices, and the simulation with its interval.

    Then whether the simulation has a part in β, and whether it puts the row so far out that the design point is of
    no account.
    """
    # Move from FORM's index to the simulation's as the two part, so that β never jumps.
    gap = np.where(np.minimum(simulated, second) < ceiling, simulated - second, 0)
    kept = np.minimum(abs(gap), _CLOSE * np.clip((_APART * leeway - abs(gap)) / (_APART - _CLOSE), 0, leeway))
    kept = np.where(shaky, np.minimum(kept, width), kept)
    if rough:
        kept = kept * (second >= _ROUGH_REACH)
    beta = second + (gap - np.where(gap < 0, -kept, kept))
    far_out = (second >= ceiling) & (high <= normal.probability(ceiling - 1)) & (value > 0)
    capped = (beta >= ceiling) & ~np.isnan(value)
    low, high = np.where(capped, 0, low), np.where(capped, np.maximum(high, normal.probability(ceiling)), high)
    indices = [side * np.clip(each, -ceiling, ceiling) for each in (beta, first, second)]
    return [*indices, *of_failure(side, value, low, high), kept < abs(gap), far_out]
