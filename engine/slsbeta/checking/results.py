"""What a check returns."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from slsbeta.errors import Problem
from slsbeta.limit_states.declaring.variables import Variable
from slsbeta.schedule.reader import Schedule
from slsbeta.schedule.rows import Row
from slsbeta.targets import Target
from slsbeta.verdict.code_check import CodeCheck as CodeCheck

if TYPE_CHECKING:
    import pandas as pd

PASS, FAIL, NOT_APPLICABLE, ERROR = "pass", "fail", "not_applicable", "error"
BETA_CEILING = 8.0  # an index beyond ± this is reported as ± this
BETA_MEANINGFUL = 6.0  # above this, the far tails of assumed distributions set the digits

FIELDS = (
    "floor", "beam", "zone", "position", "limit_state", "status", "beta", "pf", "beta_form", "pf_mcs", "pf_mcs_low",
    "pf_mcs_high", "samples", "beta_annual", "beta_annual_form", "pf_annual_mcs", "verdicts", "nominal", "limit",
    "importance", "design_point", "notes", "sheet", "row", "code_check", "unsound",
)  # fmt: skip
_BLANK: dict[str, Any] = dict.fromkeys(FIELDS)


# How the first screen sorts the beams, from the worst down.
NOT_CHECKED, UNSOUND, FAILS_CODE, MISSES_TARGET = "not_checked", "unsound", "fails_code", "misses_target"


@dataclass(slots=True, eq=False)
class Result:
    """One row and limit state. Every number is None unless `status` is pass or fail.

    It passes only if the beam is sound, meets its code and meets every target.
    """

    limit_state: str
    status: str
    notes: tuple[str, ...]
    _row: Row = field(repr=False)
    _targets: tuple[Target, ...] = field(repr=False)
    zone: str | None = None
    beta: float | None = None
    pf: float | None = None
    beta_form: float | None = None
    pf_mcs: float | None = None
    pf_mcs_low: float | None = None
    pf_mcs_high: float | None = None
    samples: int | None = None
    beta_annual: float | None = None
    beta_annual_form: float | None = None
    pf_annual_mcs: float | None = None
    nominal: float | None = None
    limit: float | None = None
    _code: CodeCheck | None = field(default=None, repr=False)
    _unsound: tuple[str, ...] = field(default=(), repr=False)
    _cautions: tuple[str, ...] = field(default=(), repr=False)
    _variables: Sequence[str] = field(default=(), repr=False)  # those that are not constant
    _drivers: bytes = field(default=b"", repr=False)  # doubles: their importances, then their design point

    @property
    def floor(self) -> str:
        return self._row.values["floor"] or ""

    @property
    def beam(self) -> str:
        return self._row.values["beam"] or ""

    @property
    def position(self) -> str | None:
        """left, span or right, for a section of a continuous beam."""
        return self._row.values.get("position")

    @property
    def sheet(self) -> str | None:
        return self._row.sheet

    @property
    def row(self) -> int | None:
        return self._row.number

    @property
    def inputs(self) -> Mapping[str, Any]:
        """The row's inputs and settings by name, in N, mm, MPa and days."""
        return MappingProxyType(self._row.values)

    @property
    def targets(self) -> tuple[Target, ...]:
        return self._targets

    def index(self, years: int) -> float | None:
        """`beta` or `beta_annual`, by reference period."""
        return self.beta_annual if years == 1 else self.beta

    @property
    def verdicts(self) -> dict[str, str]:
        """For each target that binds, whether the index meets it; or the status, where there is no index."""
        verdicts = {}
        for name, _, least, years in self._targets:
            beta = self.beta_annual if years == 1 else self.beta
            verdicts[name] = self.status if beta is None else PASS if beta >= least else FAIL
        return verdicts

    @property
    def code_check(self) -> dict[str, Any] | None:
        """The `value`, `limit`, `status` and `clause` of the code's own check; None where the code has none."""
        found = self._code
        return found and {"value": found.value, "limit": found.limit, "status": found.status, "clause": found.clause}

    @property
    def unsound(self) -> list[str]:
        """Each reason why the beam is not sound, whatever its index."""
        return list(self._unsound)

    @property
    def importance(self) -> dict[str, float]:
        """Each random variable's share of the uncertainty at the 50-year design point."""
        return dict(zip(self._variables, memoryview(self._drivers).cast("d"), strict=False))

    @property
    def design_point(self) -> dict[str, float]:
        """The likeliest values on the limit state in 50 years, in mm, mm², MPa and kN·m."""
        return self._by_variable()[1]

    def to_dict(self) -> dict[str, Any]:
        row, values, (importance, design_point) = self._row, self._row.values, self._by_variable()
        fields = _BLANK.copy()  # far quicker than building a dictionary of this size
        fields["floor"], fields["beam"] = values["floor"] or "", values["beam"] or ""
        fields["zone"], fields["position"] = self.zone, values.get("position")
        fields["limit_state"], fields["status"] = self.limit_state, self.status
        fields["beta"], fields["pf"], fields["beta_form"] = self.beta, self.pf, self.beta_form
        fields["pf_mcs"], fields["samples"] = self.pf_mcs, self.samples
        fields["pf_mcs_low"], fields["pf_mcs_high"] = self.pf_mcs_low, self.pf_mcs_high
        fields["beta_annual"], fields["beta_annual_form"] = self.beta_annual, self.beta_annual_form
        fields["pf_annual_mcs"], fields["verdicts"] = self.pf_annual_mcs, self.verdicts
        fields["nominal"], fields["limit"] = self.nominal, self.limit
        fields["importance"], fields["design_point"] = importance, design_point
        fields["notes"], fields["sheet"], fields["row"] = list(self.notes), row.sheet, row.number
        fields["code_check"], fields["unsound"] = self.code_check, list(self._unsound)
        return fields

    def _by_variable(self) -> tuple[dict[str, float], dict[str, float]]:
        """The importances and the design point."""
        names, values = self._variables, iter(memoryview(self._drivers).cast("d"))
        return dict(zip(names, values, strict=False)), dict(zip(names, values, strict=True))  # each takes half


def row_of(result: Result) -> Row:
    """The row that was checked. This and its like are functions so that the public classes stay small."""
    return result._row


def cautions_of(result: Result) -> tuple[str, ...]:
    """A few words on each reason why a pass needs a second look."""
    return result._cautions


def code_check_of(result: Result) -> CodeCheck | None:
    return result._code


def outcome_of(result: Result) -> str:
    """The first of the three questions that a result fails; or else PASS, NOT_CHECKED or NOT_APPLICABLE."""
    if result.status != FAIL:
        return NOT_CHECKED if result.status == ERROR else result.status
    if result._unsound:
        return UNSOUND
    return FAILS_CODE if result._code and result._code.status == FAIL else MISSES_TARGET


def surplus(result: Result) -> float:
    """How far the index is above the target that governs; negative for a failure, and infinite with no index."""
    gaps = [beta - target.beta for target in result._targets if (beta := result.index(target.years)) is not None]
    return min(gaps) if gaps else math.inf


class Statistic(NamedTuple):
    """Bias and COV may vary between rows, so each is a range."""

    bias: tuple[float, float]
    cov: tuple[float, float]


class Statistics(dict[tuple[str, str], Statistic]):
    """The random variables that a check used, by name and distribution."""

    def add(self, variable: Variable) -> None:
        if np.count_nonzero(variable.nominal):
            used = Statistic(_range(variable.bias), _range(variable.cov))
            self.merge({(variable.key, variable.kind): used})

    def merge(self, others: Mapping[tuple[str, str], Statistic]) -> None:
        for key, used in others.items():
            earlier = self.get(key, used)
            self[key] = Statistic(*((min(a[0], b[0]), max(a[1], b[1])) for a, b in zip(earlier, used, strict=True)))


def _range(values: Any) -> tuple[float, float]:
    array = np.asarray(values)
    return float(array.min()), float(array.max())


@dataclass(eq=False)
class Results:
    """A checked schedule: one `Result` per row and limit state, in the schedule's order."""

    results: list[Result] = field(repr=False)
    problems: list[Problem]
    _schedule: Schedule = field(repr=False)
    _statistics: Statistics = field(repr=False)
    _workers: int = field(default=1, repr=False)  # processes that the writers may use

    def __iter__(self) -> Iterator[Result]:
        return iter(self.results)

    def __len__(self) -> int:
        return len(self.results)

    @property
    def status(self) -> str:
        """error if anything could not be read or computed; else fail if any check fails; else pass."""
        found = {result.status for result in self.results}
        return ERROR if self.problems or ERROR in found else FAIL if FAIL in found else PASS if PASS in found else ERROR

    def to_frame(self) -> "pd.DataFrame":
        """One line per result, with the columns of the JSON."""
        import pandas as pd

        frame = pd.DataFrame([result.to_dict() for result in self.results], columns=list(FIELDS))
        numeric = [name for name in FIELDS if name.startswith(("beta", "pf")) or name in ("nominal", "limit")]
        return frame.astype(dict.fromkeys(numeric, float))


def schedule_of(results: Results) -> Schedule:
    return results._schedule


def statistics_of(results: Results) -> Statistics:
    return results._statistics


def workers_of(results: Results) -> int:
    """How many processes the writers may use."""
    return results._workers
