"""Cells from CSV and other delimited text files."""

import codecs
import csv
import io
import re
from collections.abc import Callable
from contextlib import suppress
from itertools import islice

from slsbeta.errors import InputError
from slsbeta.schedule.files import size_limits
from slsbeta.schedule.files.cells import Sheet

_SEPARATORS = ",;\t|"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF32_BE: "utf-32", codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16", codecs.BOM_UTF8: "utf-8-sig",
}  # fmt: skip
_TEXT_FORMULA = re.compile(r'^="([^"]*)"$')  # exporters write ="007" to keep Excel from making a number of it
_LONGEST_LINE = 1_000_000
_STRAY_BYTES = "slsbeta-cp1252"
_UTF8_LETTER = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|\xe2[\x80-\xbf]{2}")


def _as_cp1252(error: UnicodeError) -> tuple[str, int]:
    """A UTF-8 file that was edited in another program may hold a few bytes of the Windows code page."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_STRAY_BYTES, _as_cp1252)


def read_sheet(content: bytes, name: str, encoding: str | None, is_header: Callable[[str], bool]) -> Sheet:
    """The separator is the one that reveals the most cells for which `is_header` holds."""
    encoding, notes = _encoding(content, name, encoding)
    errors = _STRAY_BYTES if encoding.startswith("utf-8") else "strict"
    lines = io.TextIOWrapper(io.BytesIO(content), encoding, errors, newline="")
    start = lines.read(50_000).lstrip("\ufeff")
    lines.seek(0)
    declared = _DECLARED.match(start)
    separator = declared[1] if declared else max(_SEPARATORS, key=lambda mark: _fit(start, mark, is_header))
    if separator in '"\r\n':
        raise InputError(f"{name}, line 1: {separator!r} cannot be a separator. Delete the line.")
    breaks = max(content.count(b"\n"), content.count(b"\r"))
    if breaks > 4 * size_limits.ROWS:  # too many even if some are blank or lie within cells
        size_limits.check_extent(name, "it", breaks, 1)
    if declared:
        lines.readline()  # Excel does not show this line, so it has no row number
    rows = _rows(lines, separator, name)
    if b'="' in content or b'=\0"' in content:
        rows = [[_TEXT_FORMULA.sub(r"\1", cell) if cell[:1] == "=" else cell for cell in row] for row in rows]
    return Sheet(name, rows, separator=separator, notes=notes)


def _rows(lines: io.TextIOWrapper, separator: str, name: str) -> list[list[str]]:
    padding = re.compile(
        rf'(?<=[^\0{re.escape(separator)}])\0++(?=["\r\n{re.escape(separator)}]|$)'
    )  # to a fixed width

    def line() -> str:
        text = lines.readline(_LONGEST_LINE)
        if len(text) == _LONGEST_LINE:
            raise size_limits.refusal(name, f"a line is longer than the limit of {_LONGEST_LINE:,} characters")
        text = text.lstrip("\ufeff").rstrip("\x1a")
        return padding.sub("", text).replace("\0", "\ufffd") if "\0" in text else text

    reader = csv.reader(iter(line, ""), delimiter=separator, skipinitialspace=separator != " ")
    rows: list[list[str]] = []
    alike: dict[str, str] = {}  # one copy of each text, since most cells repeat
    blank, widest, last_line = 0, 0, 0
    try:
        for row in reader:
            if reader.line_num > last_line + 1 and (cell := _swallowed_rows(row, separator)):
                raise csv.Error(f"the cell {cell[:20]!r} runs on into the rows below")
            last_line = reader.line_num
            if not any(row):
                blank += 1
                continue
            if len(row) > size_limits.COLUMNS and not any(
                row[size_limits.COLUMNS :]
            ):  # padded out to a formatted column
                del row[max(column for column, cell in enumerate(row) if cell) + 1 :]
            widest = max(widest, len(row))
            size_limits.check_extent(name, "it", len(rows) + blank + 1, widest)
            rows += [[]] * blank
            rows.append(list(map(alike.setdefault, row, row)))
            blank = 0
            if len(alike) > 100_000:
                alike.clear()
    except csv.Error as error:
        raise InputError(f"{name}, line {last_line + 1}: {error}. Look for a quotation mark with no pair.") from None
    return rows


def _swallowed_rows(row: list[str], separator: str) -> str | None:
    """A cell of several lines in which a later one looks like a row of numbers, as after a stray quotation mark."""
    numbers = re.compile(rf"{re.escape(separator)} *-?\d")
    return next((c for c in row if any(len(numbers.findall(line)) >= 3 for line in c.splitlines()[1:])), None)


def _fit(start: str, separator: str, is_header: Callable[[str], bool]) -> tuple[int, int]:
    """The most headers that this separator reveals in one row, and then the most cells."""
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows += islice(csv.reader(io.StringIO(start, newline=""), delimiter=separator), 60 * (separator in start))
    known = (sum(is_header(cell) for cell in row[:100] if cell[:1] not in "-0123456789") for row in rows)
    return max(known, default=0), max(map(len, rows), default=0)


def _mostly_utf8(content: bytes) -> bool:
    start = content[:1_000_000]
    return len(_UTF8_LETTER.findall(start)) >= max(start.decode("utf-8", "replace").count("\ufffd"), 2)


def _is_binary(text: str) -> bool:
    return 50 * len(re.findall("[\0-\x08]", text[:5000])) > len(text[:5000])


def _encoding(content: bytes, name: str, stated: str | None) -> tuple[str, tuple[str, ...]]:
    """A byte-order mark decides; then the zeros of UTF-16, UTF-8 and the code page, in that order."""
    marked = next((encoding for mark, encoding in _MARKS.items() if content.startswith(mark)), None)
    if not marked and 5 * content[:200].count(0) > len(content[:200]):
        marked = "utf-16-le" if content[1:200:2].count(0) > content[0:200:2].count(0) else "utf-16-be"
    for encoding in (marked,) if marked else ("utf-8", stated or "cp1252"):
        try:
            text = io.TextIOWrapper(io.BytesIO(content), encoding, newline="").read()  # as it will be read
        except UnicodeError:
            if encoding.startswith("utf-8") and (marked or (not stated and _mostly_utf8(content))):
                return encoding, (f"{name} is UTF-8 with some stray bytes, which are read as cp1252.",)
            continue
        except LookupError:
            raise InputError(f"{stated!r} is not an encoding. Name a code page such as cp1250 or cp950.") from None
        if _is_binary(text) or (marked and not marked.endswith("sig") and not re.search("[\r\n,;\t]", text[:5000])):
            break
        if encoding != "cp1252" or stated:
            return encoding, ()
        return encoding, (
            f"{name} is not Unicode, so it is read as Western European (cp1252). If names look wrong, save it as "
            "CSV UTF-8 or give its code page, as in --encoding cp1250.",
        )
    raise InputError(
        f"{name} is not a text file in a known encoding. Save it as CSV UTF-8, or give its code page, as in "
        "--encoding cp1250."
    )
