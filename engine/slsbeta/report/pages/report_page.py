"""The compliance report: one self-contained HTML file that prints on A4."""

import statistics
from array import array
from pathlib import Path
from typing import NamedTuple

from slsbeta.checking.results import BETA_MEANINGFUL, ERROR, FAIL, PASS, Result, schedule_of
from slsbeta.reliability import normal
from slsbeta.report import counting, target_tables
from slsbeta.report.pages import calculation_sheet, comparison, plots, templating
from slsbeta.report.summary import Summary

_MOST_LISTED = 25_000  # checks in the full listing; the workbook and the JSON hold any number
_FAILURES_SHOWN = 10
_SHEETS = 3  # calculation sheets, for the worst beams
_MOST_OPEN = 600  # checks that are shown, and so printed, without opening a floor


class Listing(NamedTuple):
    """One floor's checks, with each distinct note given once."""

    floor: str
    results: list[Result]
    notes: dict[str, int]


def write(summary: Summary, path: Path) -> None:
    results, listings = summary.results, _listings(summary)
    listed = [result for listing in listings for result in listing.results]
    shown_failures = summary.failures[:_FAILURES_SHOWN]
    page = templating.environment().get_template("report.html").generate(
        summary=summary,
        results=results,
        schedule=schedule_of(results),
        block=schedule_of(results).settings.values,
        sorted_beams=_sorted_beams(summary),
        shown_failures=shown_failures,
        comparison=comparison.of(summary, [*shown_failures, *listed]),
        targets_caveat=target_tables.CAVEAT,
        strips=plots.against_targets(summary),
        scatter=plots.form_against_simulation(summary),
        shapes=plots.SHAPES,
        gaps=_gaps(summary),
        sheets=calculation_sheet.of_worst(summary, _SHEETS),
        listings=listings,
        unlisted=len(results) - len(listed),
        all_open=len(results) <= _MOST_OPEN,
    )  # fmt: skip
    with path.open("w", encoding="utf-8", errors="replace", newline="\n") as file:
        file.writelines(page)


def _sorted_beams(summary: Summary) -> dict[str, dict[str, list[str]]]:
    """For each outcome, the marks of its beams by floor. Those that pass are only counted."""
    outcomes = [each for each in counting.OUTCOMES if each in counting.SORTED_INTO or summary.outcomes[each]]
    marks: dict[str, dict[str, list[str]]] = {outcome: {} for outcome in outcomes}
    for beam in summary.each_beam:
        if beam.outcome != PASS:
            marks[beam.outcome].setdefault(beam.floor, []).append(beam.mark)
    return marks


def _listings(summary: Summary) -> list[Listing]:
    listings, room = [], _MOST_LISTED
    for floor, results in summary.floors.items():
        if len(summary.results) > _MOST_LISTED:
            results = [result for result in results if result.status in (ERROR, FAIL)][:room]
            room -= len(results)
        notes = dict.fromkeys(note for result in results for note in result.notes)
        listings.append(Listing(floor, results, {note: number for number, note in enumerate(notes, 1)}))
    return [listing for listing in listings if listing.results]


def _gaps(summary: Summary) -> dict[str, tuple[int, float, float]]:
    """Count, median and largest distance from the simulated index, for FORM alone and for the reported β."""
    gaps = {"FORM alone": array("d"), "Reported β": array("d")}
    for r in summary.answered:
        if r.beta is None or r.beta_form is None or abs(r.beta) >= BETA_MEANINGFUL or not 0 < (r.pf_mcs or 0) < 1:
            continue
        simulated = normal.beta(r.pf_mcs or 0)
        gaps["FORM alone"].append(abs(r.beta_form - simulated))
        gaps["Reported β"].append(abs(r.beta - simulated))
    return {name: (len(each), statistics.median(each), max(each)) for name, each in gaps.items() if each}
