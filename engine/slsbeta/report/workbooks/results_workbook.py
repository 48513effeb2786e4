"""The results workbook: a summary by floor, the results table, the problems and the settings."""

import io
from pathlib import Path

from slsbeta._version import __version__
from slsbeta.checking.results import FAIL, PASS, Results, outcome_of, schedule_of
from slsbeta.report import basis, counting, display, table
from slsbeta.report.summary import Summary, mark, worst_first
from slsbeta.report.target_tables import CAVEAT, Table
from slsbeta.report.workbooks import bulk_rows, styled_rows
from slsbeta.report.workbooks.styled_rows import Book, Cell, Page

_COUNTS = ("Pass", "Fail", "Error")
_RANGES = ("Lowest β", "Highest β", "Highest Pf", "Lowest Pf")
_MOST_FAILURES = 30
_MOST_MARKS = 40


def write(summary: Summary, path: Path) -> None:
    columns, laid_out = table.columns(summary), io.BytesIO()
    with styled_rows.workbook(laid_out) as book:
        _summary(book, summary)
        page = _results(book, columns, len(summary.results))
        _problems(book, summary.results)
        _settings(book, summary.results)
    bulk_rows.save(laid_out, path, page, columns, summary.results)


def _summary(book: Book, summary: Summary) -> None:
    page = Page(book, "Summary", (20, 14, 14, 9, 9, 9, 9, 11, 11, 11, 11, 12))
    schedule = schedule_of(summary.results)
    page.paragraph(f"Serviceability reliability: {schedule.settings.values['project'] or schedule.name}", "title", 2)
    page.paragraph(summary.headline, f"banner {display.VERDICT[summary.status]}", lines=2)
    page.paragraph(f"{summary.sentence} {basis.EXCLUSIONS}")
    for remark in summary.beside_verdict:
        page.paragraph(remark, "remark ERROR" if remark == summary.incomplete else "paragraph")
    _outcomes(page, summary)
    _failures(page, summary)
    page.add()
    for remark in summary.explanations:
        page.paragraph(remark)
    _floors(page, summary)
    if summary.target_tables:
        page.heading("Floors against the targets")
        page.paragraph(CAVEAT)
    for each in summary.target_tables:
        _against_target(page, each)
    page.add()
    page.paragraph("An index of 8 means 8 or more. Above 6, read any index as very safe and no more.")


def _outcomes(page: Page, summary: Summary) -> None:
    page.heading("The beams, sorted")
    for outcome in counting.SORTED_INTO:
        beams = [beam for beam in summary.each_beam if beam.outcome == outcome]
        marks = counting.names(beams, _MOST_MARKS) if outcome != PASS else None
        count = Cell(len(beams), display.VERDICT[counting.STATUS[outcome]] if beams else "n/a")
        title = summary.outcome_title(outcome)
        page.ending_in(Cell(title, "wrapped"), count, last=Cell(marks, "wrapped"), lines=1 + (len(title) > 20))


def _failures(page: Page, summary: Summary) -> None:
    if not summary.failures:
        return
    cut = len(summary.failures) > _MOST_FAILURES
    page.heading(f"The worst {_MOST_FAILURES} failed checks" if cut else "Failed checks, worst first")
    page.ending_in(*(Cell(title, "header") for title in ("Floor", "Beam", "Zone")), last=Cell("Why", "header"))
    for result in summary.failures[:_MOST_FAILURES]:
        outcome = display.OUTCOME[outcome_of(result)].lower()
        why = f"{display.title(result.limit_state)}: {outcome}. {display.reason(result)}"
        page.ending_in(
            *map(page.cell, (result.floor, mark(result), display.section(result))), last=Cell(why, "wrapped")
        )


def _floors(page: Page, summary: Summary) -> None:
    page.heading("Beams by floor")
    page.header(
        "Floor", "Worst beam", "Beams", *_COUNTS, "n/a", "Lowest β, 50 years", "Lowest β, 1 year", "Verdict", lines=2
    )
    for floor, checks in summary.floors.items():
        beams, answered = summary.tallies[floor], [result for result in checks if result.status in (PASS, FAIL)]
        counts = (beams.total, beams.passed, beams.failed, beams.errors, beams.not_applicable)
        lowest = (
            min((beta for r in answered if (beta := r.index(years)) is not None), default=None) for years in (50, 1)
        )
        page.add(
            page.cell(floor), page.cell(mark(min(answered, key=worst_first)) if answered else None),
            *(page.cell(number, "0") for number in counts), *(page.cell(beta, table.INDEX) for beta in lowest),
            page.verdict(display.VERDICT[beams.status]),
        )  # fmt: skip


def _against_target(page: Page, held: Table) -> None:
    target, standing = held.target, f" ({held.standing})" if held.standing else ""
    page.heading(f"Checks against {target.title}: β ≥ {target.beta:g} in {target.period}{standing}")
    page.header("Limit state", "Floor", "Zone", "Checks", "Meet", "Miss", "Error", *_RANGES, "Target")
    for group in held.groups:
        ends = (group.lowest, group.highest)
        page.add(
            *map(page.cell, (display.title(group.limit_state), group.floor, display.ZONE[group.zone])),
            *(page.cell(number, "0") for number in (group.checks, group.passed, group.failed, group.errors)),
            *(page.cell(beta, table.INDEX) for beta in ends),
            *(page.cell(display.pf_of(beta), table.PROBABILITY) for beta in ends),
            Cell(group.word, display.VERDICT[group.status] if group.binds else "n/a"),
        )


def _results(book: Book, columns: list[table.Column], count: int) -> Page:
    """The sheet with its header, ready for `count` rows."""
    page = Page(book, "Results", [column.width for column in columns], landscape=True)
    page.keep_in_view(header_row=1, columns=2)
    page.sheet.autofilter(0, 0, count, len(columns) - 1)
    for number, column in enumerate(columns):
        if column.folded:
            page.sheet.set_column(number, number, column.width, None, {"level": 1, "hidden": True})
    titles = [column.title for column in columns]
    page.sheet.print_area(0, 0, count, titles.index("Code clause"))
    page.sheet.fit_to_pages(2, 0)
    page.sheet.repeat_columns(0, titles.index("Status"))
    page.header(*(column.title for column in columns), lines=3)
    bulk_rows.reserve(page, columns)
    return page


def _problems(book: Book, results: Results) -> None:
    page = Page(book, "Problems", (20, 8, 110), landscape=True)
    page.keep_in_view(header_row=1)
    page.header("Sheet", "Cell", "Cause and cure")
    for problem in results.problems:
        page.wrapped(problem.sheet, problem.cell, problem.message)
    if not results.problems:
        page.paragraph("None: every row was read and computed.")
    if schedule_of(results).notes:
        page.heading("Notes on the input")
        for note in schedule_of(results).notes:
            page.paragraph(note)


def _settings(book: Book, results: Results) -> None:
    page, schedule = Page(book, "Settings", (19, 24, 22, 60)), schedule_of(results)
    page.header("Setting", "Value", "From", "Meaning")
    for setting in basis.settings_used(results):
        page.wrapped(setting.name, setting.text, setting.origin, setting.help)
    page.heading("Random variables")
    page.header("Variable", "Distribution", "From", "Meaning, bias (mean/nominal) and COV")
    for line in basis.variables(results):
        page.wrapped(line.name, line.distribution, line.origin, f"{line.meaning}: bias {line.bias}, COV {line.cov}")
    for first, second, rho in basis.correlations(results):
        page.wrapped(first, f"correlation {rho:g}", "Variables sheet", f"with {second}")
    page.heading("Basis")
    for title, description in basis.method(results):
        page.paragraph(f"{title}. {description}")
    page.paragraph(f"Input: {schedule.name}, SHA-256 {schedule.sha256}")
    page.paragraph(f"slsbeta {__version__}, {basis.now()}")
