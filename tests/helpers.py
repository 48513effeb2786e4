"""Beams, files and programs that several test modules use."""

import csv
import json
import os
import shutil
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import slsbeta
from benchmarks.beams import UNITS
from slsbeta.cli import main

ROOT = Path(__file__).parent.parent
DATA = Path(__file__).parent / "data"

# Fails both limit states; its indices are in reference-results.csv.
V204 = {
    "span": 4,
    "b": 140,
    "h": 300,
    "d_prime": 40,
    "As": 240,
    "bar": 10,
    "fck": 30,
    "Mg": 12.26,
    "Mq": 2.35,
    "Mw": 2.26,
}
# Passes both: B16 of the reference schedule.
SOUND = V204 | {"span": 4.85, "As": 157.1, "Mg": 3.95, "Mq": 2.31, "Mw": 0.0}


def check(*beams, **settings):
    """The results for beams given as dictionaries."""
    return slsbeta.check(pd.DataFrame([{"beam": f"B{k}"} | beam for k, beam in enumerate(beams, 1)]), **settings)


def table(*beams):
    """A header with units, and a row per beam. With V204's columns, span is C, d_prime F, As G and Mg J."""
    beams = [{"floor": "L1", "beam": f"B{k}"} | beam for k, beam in enumerate(beams, 1)]
    names = list(dict.fromkeys(name for beam in beams for name in beam))
    header = [f"{name} [{UNITS[name]}]" if name in UNITS else name for name in names]
    return [header, *([beam.get(name) for name in names] for beam in beams)]


def write_csv(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return path


def write_xlsx(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def run(*arguments):
    """The command line's exit status."""
    return main([str(argument) for argument in arguments])


def load_json(path):
    def refuse(constant):
        raise AssertionError(f"{constant} is not JSON")

    return json.loads(path.read_text(), parse_constant=refuse)


def numbers(results):
    """Everything computed, without the row's place in its file."""
    return [{k: v for k, v in result.to_dict().items() if k not in ("sheet", "row")} for result in results]


def program(*names):
    """The path of a system program. Without it the test is skipped, except in CI."""
    for name in names:
        if path := shutil.which(name):
            return path
    if os.environ.get("CI"):
        pytest.fail(f"{names[0]} is not installed")
    pytest.skip(f"{names[0]} is not installed")


def has_ended(pid):
    """As its parent sees it: a killed process counts as alive until the last of its threads has gone."""
    try:
        status = Path(f"/proc/{pid}/status").read_text()
    except (FileNotFoundError, ProcessLookupError):
        return True
    return "State:\tZ" in status and "Threads:\t1\n" in status
