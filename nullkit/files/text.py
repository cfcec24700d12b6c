"""From a file's bytes to lines, cells and numbers, however it was saved."""

import codecs
import csv
import re
from pathlib import Path
from typing import NamedTuple

MAX_BYTES = 20_000_000

_MARKS = [
    ("utf-32", (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)),
    ("utf-16", (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)),
]
_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("−–‒‐‑﹣－", "-")
    | dict.fromkeys("\xa0\u2009\u202f\u3000", " ")
    | dict.fromkeys("\ufeff\u200b\u200e\u200f\x1a", "")
    | dict.fromkeys("“”", '"')
)
_REAL = r"(?:(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?|nan|inf(?:inity)?)"
_NUMBER = re.compile(rf"[+-]?{_REAL}(?:[ij]|[+-]{_REAL}?[ij])?", re.IGNORECASE)
_SPACED_COMPLEX = re.compile(rf"(?<=[\d.]) *([+-]) +(?={_REAL}[ij])", re.IGNORECASE)
_COMMENT = re.compile(r' *"?(#(?![,;\t|]|N/A|[A-Z/0]+[!?])|```|%|//|sep=.$)')  # but not #DIV/0!
_MATLAB_ROW = re.compile(r"^(?:\w+ *= *)?\[([^\[\]]*)\];?$")


class Line(NamedTuple):
    """A line that is not blank, with its number in the file. A comment comes without its mark."""

    number: int
    text: str
    comment: bool = False


def _decode(data: bytes) -> str:
    for encoding, marks in _MARKS:
        if data.startswith(marks):
            return data.decode(encoding)
    if data.count(0) > len(data) / 4:  # UTF-16 with no mark
        return data.decode("utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:  # the Windows code pages agree on digits, dashes and the degree sign
        return data.decode("cp1252", errors="replace")


def read_lines(path: Path) -> list[Line]:
    """The lines of a text file, in any usual encoding."""
    with path.open("rb") as file:
        data = file.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise ValueError(f"the file is beyond the limit of {MAX_BYTES // 10**6} MB")
    try:
        text = _decode(data).translate(_TYPOGRAPHY)
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise ValueError("this is not a text file; save it as CSV")
    lines = []
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1):
        mark = _COMMENT.match(line)
        content = _MATLAB_ROW.sub(r"\1", line[mark.end() if mark else 0 :].strip(" "))
        if content.strip(' \t,;|"'):
            lines.append(Line(number, content, bool(mark)))
    return lines


def delimiter_of(text: str) -> str:
    """What separates the cells of a line; a space stands for any run of spaces."""
    bare = _SPACED_COMPLEX.sub(r"\1", re.sub(r'"[^"]*"', "q", text))
    for mark in "\t;|":
        if mark in bare:
            return mark
    words = bare.split()
    decimal_commas = len(words) > 1 and all(is_number(w) and w.strip(",") == w for w in words)
    return "," if "," in bare and not decimal_commas else " "


def split(text: str, delimiter: str) -> list[str]:
    """The trimmed cells of a line, without the empty ones at its end."""
    text = _SPACED_COMPLEX.sub(r"\1", text)
    if delimiter == " ":  # keep "phase (deg)" together
        text = re.sub(r"(?<=[a-hk-zA-Z]) +(?=[(\[])", "", text)
    try:
        cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        cells = [text]
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _bare(cell: str) -> str:
    """Round brackets go only from a complex number: to a spreadsheet, (0.5) is negative."""
    return cell.strip("()[]'° " if cell.endswith("j)") else "[]'° ")


def is_number(cell: str) -> bool:
    """Whether a cell holds one real or complex number."""
    return len(cell) < 200 and bool(_NUMBER.fullmatch(_bare(cell)))


def to_number(cell: str) -> complex:
    """The value of a cell for which `is_number` holds. A comma is a decimal mark."""
    return complex(re.sub("i$", "j", _bare(cell).lower().replace(",", ".")))
