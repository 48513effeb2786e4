"""The check itself, behind every door: valid rows are batched and answered, and bad rows become errors."""

import math
from array import array
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import repeat
from operator import itemgetter
from typing import Any, NamedTuple

from slsbeta import parallel, settings
from slsbeta.checking import questions
from slsbeta.checking.answers import Answer
from slsbeta.checking.questions import Batch
from slsbeta.checking.results import ERROR, NOT_APPLICABLE, Result, Results, Statistics, row_of, schedule_of, workers_of
from slsbeta.errors import Problem
from slsbeta.fields import Values
from slsbeta.limit_states import LIMIT_STATES
from slsbeta.limit_states.declaring.columns import Columns, Watched
from slsbeta.limit_states.declaring.variables import Overrides
from slsbeta.schedule.reader import Schedule
from slsbeta.schedule.rows import Row

Progress = Callable[[float], object]  # is told how many more of `count_checks` are done

_BATCH, _SMALL_BATCH = 2500, 1250  # checks
_MANY = 100_000  # checks, from which memory counts for more than the cost of starting each batch
_SHARED = itemgetter(*settings.SHARED)


class _Group(NamedTuple):
    """Checks that are still to be answered, and that can be batched."""

    limit_state: str
    rows: list[Row]
    places: "array[int]"  # among the results


def count_checks(schedule: Schedule) -> int:
    return sum(len(row.values["limit_states"]) for row in schedule.rows)


def check_schedule(schedule: Schedule, progress: Progress | None = None, workers: int | None = 1) -> Results:
    """`workers` is a number of processes, or None for as many as help. The schedule is left as it is."""
    statistics = Statistics()
    results = check_rows(schedule.rows, schedule.overrides, progress, statistics, workers=workers)
    if unused := set(schedule.overrides.variables) - {name for name, _ in statistics}:
        note = f"The Variables sheet changes {', '.join(sorted(unused))}, which no check here uses."
        schedule = replace(schedule, notes=[*schedule.notes, note])
    return Results(results, _problems(schedule, results), schedule, statistics, parallel.count(workers, len(results)))


def check_rows(
    rows: Sequence[Row],
    overrides: Overrides,
    progress: Progress | None = None,
    statistics: Statistics | None = None,
    common_draws: bool = False,
    workers: int | None = 1,
) -> list[Result]:
    """One result for each row and each of its limit states. The variables used are added to `statistics`.

    With `common_draws` all rows share their random draws, so that the differences between them are smooth.
    """
    return _check(rows, Batch("", (), overrides, common_draws, statistics is not None), progress, statistics, workers)


def _check(
    rows: Sequence[Row], manner: Batch, progress: Progress | None, statistics: Statistics | None, workers: int | None
) -> list[Result]:
    """Every batch is like `manner`, but for its limit state and its rows."""
    results, groups = _sort(rows)
    progress = progress or (lambda done: None)
    checks = sum(len(group.rows) for group in groups)
    progress(len(results) - checks)
    workers = parallel.count(workers, checks)
    most = _BATCH if checks < _MANY else _SMALL_BATCH
    if workers > 1:  # so that they finish together
        most = min(max(checks // (10 * workers), _BATCH // 4), most)
    parts = [part for group in groups for part in _split(group, most)]
    batches = [replace(manner, limit_state=name, rows=[row.values for row in own]) for name, own, _ in parts]
    for (name, own, places), (answers, used) in zip(parts, _answers(batches, workers, progress), strict=True):
        for place, result in zip(places, map(Answer.result, answers, repeat(name), own), strict=True):
            results[place] = result
        if statistics is not None:
            statistics.merge(used)
    return results


def under_practice(results: Results, subset: Sequence[Result]) -> list[Result]:
    """Some checks of `results` again, with basis=practice and its own models."""
    overrides = questions.for_practice(schedule_of(results).overrides)
    return check_rows(_alone(subset, **questions.AS_PRACTICE), overrides, workers=workers_of(results))


def under_sustained_load(results: Results, subset: Sequence[Result]) -> list[float | None]:
    """β of some checks of `results`, with loads=sustained."""
    rows = _alone(subset, loads="sustained", simulation="importance")
    manner = Batch("", (), schedule_of(results).overrides, index_only=True)
    return [result.beta for result in _check(rows, manner, None, None, workers_of(results))]


def _alone(checks: Sequence[Result], **changes: object) -> list[Row]:
    return [row_of(check).changed(limit_states=(check.limit_state,), **changes) for check in checks]


def _sort(rows: Sequence[Row]) -> tuple[list[Any], list[_Group]]:
    """The results, with None for each that needs an analysis; and those checks, by what they can be batched with."""
    results: list[Result | None] = []
    groups: dict[Hashable, _Group] = {}
    if not rows:
        return results, []
    everyone, key_of = Columns([row.values for row in rows]), {}
    shared_of = _once_if_alike(_SHARED, everyone, rows[0].values)
    for row in rows:
        values = row.values
        for name in values["limit_states"]:
            state, result = LIMIT_STATES[name], None
            if row.problems:
                result = Answer(ERROR, notes=tuple(map(str, row.problems))).result(name, row)
            elif reason := state.not_applicable(values):
                result = Answer(NOT_APPLICABLE, notes=(reason,)).result(name, row)
            else:
                if name not in key_of:
                    key_of[name] = _once_if_alike(state.batch_key, everyone, values)
                kind = name, key_of[name](values), shared_of(values)
                group = groups.get(kind) or groups.setdefault(kind, _Group(name, [], array("q")))
                group.rows.append(row)
                group.places.append(len(results))
            results.append(result)
    return results, list(groups.values())


def _once_if_alike(function: Callable[[Values], Any], rows: Columns, one: Values) -> Callable[[Values], Any]:
    """The same function, which is called just once if, for `one` of the rows, it reads only what they all share."""
    read: list[str] = []
    found = function(Watched(one, read))
    return function if any(len(rows.listed(name)) > 1 for name in read) else lambda values: found


def _split(group: _Group, most: int) -> Iterator[_Group]:
    """Into parts of about equal size. Rows of one concrete class go together, since they share tables and formulas."""
    classes = [row.values["fck"] or 0 for row in group.rows]
    order = sorted(range(len(classes)), key=classes.__getitem__)
    size = math.ceil(len(order) / math.ceil(len(order) / most))
    for start in range(0, len(order), size):
        part = sorted(order[start : start + size])  # rows are read fastest in the order in which they were made
        yield _Group(group.limit_state, [group.rows[k] for k in part], array("q", [group.places[k] for k in part]))


def _answers(batches: Sequence[Batch], workers: int, progress: Progress) -> Iterator[tuple[list[Answer], Statistics]]:
    workers = min(workers, len(batches))
    # Crude sampling stays in this process, where it can show its progress within a batch.
    if workers <= 1 or any(batch.rows[0]["simulation"] == "crude" for batch in batches):
        yield from (questions.answer(batch, progress) for batch in batches)
        return
    for answers, used in parallel.run(questions.answer, batches, workers):
        progress(len(answers))
        yield answers, used


def _problems(schedule: Schedule, results: Sequence[Result]) -> list[Problem]:
    """Everything that keeps the run from being complete, each once."""
    problems = [*schedule.problems, *(problem for row in schedule.rows for problem in row.problems)]
    for result in results:
        if result.status == ERROR:
            row = row_of(result)
            problems += row.problems or [Problem(result.notes[0], row.sheet, row.cell)]
    if all(result.status == NOT_APPLICABLE for result in results):
        problems.append(Problem("No limit state applies to any row, so nothing was checked. Change limit_states."))
    return list(dict.fromkeys(problems))
