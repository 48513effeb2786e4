"""The schedule that the tests open in Calc, and reading what the buttons write."""

import os
import signal

from benchmarks.libreoffice import screen
from benchmarks.libreoffice.office import Error
from force_tables import BARS, ETABS
from helpers import SOUND, V204, has_ended, table, write_csv, write_xlsx
from slsbeta_addin.buttons.pages import HEADER_ROW

VALUE, NUM, NA = Error("#VALUE!"), Error("#NUM!"), Error("#N/A")
BEAMS = table(V204, SOUND, V204 | {"As": 400, "floor": "L2"})


def inputs(first, last=None, **instead):
    """The nine inputs of these rows of BEAMS. An argument is replaced by the letter of its column."""
    cells = {column: f"$Beams.{column}{first}" + (f":{column}{last}" if last else "") for column in "CDEFGIJKL"}
    return ";".join((cells | instead).values())


def open_schedule(calc, folder, **sheets):
    path = write_xlsx(folder / "a.xlsx", **{"Beams": BEAMS, "Work": []} | sheets)
    calc.open(path)
    return path


def end_engines(calc):
    engines = calc.engines()
    for engine in engines:
        os.kill(engine, signal.SIGKILL)
    screen.wait_until(lambda: all(map(has_ended, engines)))


def write_job(folder):
    """A schedule of bars, whose settings name the export beside it."""
    write_csv(folder / "model.csv", ETABS)
    settings = {"forces_file": "model.csv", "dead_cases": "Dead, SDL", "live_cases": "Live", "wind_cases": "WX, WY"}
    return write_xlsx(folder / "job.xlsx", Beams=[*BARS, ["L2", *BARS[1][1:]]], Settings=settings.items())


def export_again(folder):
    write_csv(folder / "model.csv", [*ETABS[:3], *([*row[:9], 3 * row[9]] for row in ETABS[3:])])


def results(calc, sheet):
    """The table of a results sheet, without the hidden columns."""
    header, *rows = calc.read(sheet)[HEADER_ROW:]
    width = [*header, ""].index("")
    body = rows[: next(number for number, row in enumerate(rows) if not any(row[:width]))]
    return [row[:width] for row in (header, *body)]


def column(calc, sheet, title):
    header, *rows = results(calc, sheet)
    return [row[header.index(title)] for row in rows]
