"""The checks of each floor, zone and limit state, held against each target."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from slsbeta import targets
from slsbeta.checking.results import ERROR, FAIL, NOT_APPLICABLE, PASS, Result, row_of
from slsbeta.targets import Target

CAVEAT = "These speak of β alone. A check that meets its targets still fails if it is unsound or fails its code."
_WORDS = {PASS: "met", FAIL: "missed", ERROR: "not shown"}  # "pass" could be taken for the verdict


@dataclass
class Group:
    floor: str
    zone: str | None
    limit_state: str
    binds: bool  # whether the target has a part in these checks' verdicts
    checks: int = 0
    failed: int = 0
    errors: int = 0
    lowest: float | None = None
    highest: float | None = None

    @property
    def passed(self) -> int:
        return self.checks - self.failed - self.errors

    @property
    def status(self) -> str:
        """Of the indices alone."""
        return ERROR if self.errors else FAIL if self.failed else PASS

    @property
    def word(self) -> str:
        return _WORDS[self.status] if self.binds else "not binding"

    def add(self, beta: float | None, target: Target) -> None:
        self.checks += 1
        if beta is None:
            self.errors += 1
            return
        self.failed += beta < target.beta
        self.lowest = beta if self.lowest is None else min(self.lowest, beta)
        self.highest = beta if self.highest is None else max(self.highest, beta)


class Table(NamedTuple):
    target: Target
    groups: list[Group]  # by limit state, then floor, then zone

    @property
    def binds(self) -> bool:
        return any(group.binds for group in self.groups)

    @property
    def standing(self) -> str:
        """For its heading; empty if it binds throughout."""
        if all(group.binds for group in self.groups):
            return ""
        return "binds only some checks" if self.binds else "does not bind here"


def usual(jcss_cost: str) -> list[Target]:
    """Those of MC2010 and JCSS."""
    return [targets.target(name, jcss_cost) for name in targets.USUAL]


def shown_for(result: Result) -> tuple[Target, ...]:
    """The targets that bind, then those of JCSS and MC2010 if they do not."""
    return _with_usual(result.targets, row_of(result).values["jcss_cost"])


@cache
def _with_usual(binding: tuple[Target, ...], jcss_cost: str) -> tuple[Target, ...]:
    return tuple(dict.fromkeys([*binding, *usual(jcss_cost)]))


def tables(floors: Mapping[str, Iterable[Result]], limit_states: Sequence[str]) -> list[Table]:
    """One for each target; those that bind come first."""
    groups: dict[Target, dict[tuple[str, str | None, str, bool], Group]] = {}
    for floor, results in floors.items():
        for result in sorted(results, key=lambda result: result.zone or "?"):
            for target in shown_for(result) if result.status != NOT_APPLICABLE else ():
                key = (floor, result.zone, result.limit_state, target in result.targets)
                of_target = groups.setdefault(target, {})
                if key not in of_target:
                    of_target[key] = Group(*key)
                of_target[key].add(result.index(target.years), target)
    listed = [
        Table(target, sorted(each.values(), key=lambda group: limit_states.index(group.limit_state)))
        for target, each in groups.items()
    ]
    return sorted(listed, key=lambda table: not table.binds)
