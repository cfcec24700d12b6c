"""The class list coming in, and the marks going out."""

import csv
import io
import re
import unicodedata
from collections.abc import Mapping, Sequence
from pathlib import Path

_FOLDER_NAME = re.compile(r'(?![.\s])[^\x00-\x1f<>:"/\\|?*]{1,100}(?<![.\s])')
_MONTHS = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
_NOT_TEXT = re.compile(rf"[\W\d]|(true|false)$|({_MONTHS})[a-z]*\W*\d", re.IGNORECASE)


def read_roster(path: Path) -> dict[str, str]:
    """Each ID's name, from a CSV file with an `id` column and, if wanted, a `name` column."""
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            header, *rows = list(csv.reader(file)) or [[]]
    except (UnicodeDecodeError, csv.Error):
        raise ValueError(f"{path} cannot be read; save it as CSV in UTF-8") from None
    columns = [name.strip().lower() for name in header]
    if "id" not in columns:
        raise ValueError(f"{path} has no id column; its first line must be id or id,name")
    names: dict[str, str] = {}
    for row in (row for row in rows if "".join(row).strip()):
        cells = dict(zip(columns, map(str.strip, row), strict=False))
        student = unicodedata.normalize("NFC", cells.get("id", ""))
        if not _FOLDER_NAME.fullmatch(student):
            raise ValueError(f"{path}: the ID {student!r:.60} cannot be the name of a folder")
        if student.casefold() in map(str.casefold, names):
            raise ValueError(f"{path} lists {student!r} twice, if capitals are ignored")
        names[student] = cells.get("name", "")
    if not names:
        raise ValueError(f"{path} lists no students")
    return names


def marks_csv(rows: Sequence[Mapping[str, str | float]]) -> bytes:
    """CSV in which an apostrophe guards any text that could pass for a formula, number or date."""
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(rows[0])
    for row in rows:
        writer.writerow(
            f"'{cell}" if isinstance(cell, str) and _NOT_TEXT.match(cell) else cell
            for cell in row.values()
        )
    return text.getvalue().encode("utf-8-sig", errors="replace")  # Excel needs the signature
