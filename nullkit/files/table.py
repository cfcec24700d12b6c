"""From lines to named columns of numbers. What could be read in two ways is refused."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from nullkit import _checks
from nullkit._checks import Complexes, Floats
from nullkit.files.text import Line, delimiter_of, is_number, read_lines, split, to_number

_ROLES = {  # in order of priority, so that "weight_real" is a real part
    "real": "real re",
    "imag": "imag imaginary im",
    "phase": "phase phases phi arg φ",
    "angle": "angle theta θ",
    "position": "position positions pos x",
    "offset": "y z",
    "amplitude": "amplitude amplitudes amp ampl mag magnitude abs weight weights w current excitation",
    "element": "element elements index idx n no number #",
    "skip": "skip note notes comment comments label name",
}
_UNITS = {
    "deg": "deg degs degree degrees °",
    "rad": "rad rads radian radians",
    "db": "db",
    "wl": "wl lambda λ wavelength wavelengths",
    "m": "m metre metres meter meters",
    "cm": "cm",
    "mm": "mm",
}
_PLAIN_WORDS = "in of the linear lin part complex normalised normalized relative value"
_KNOWN_WORDS = {*" ".join([*_ROLES.values(), *_UNITS.values(), _PLAIN_WORDS]).split()}
_DAMAGED = re.compile(
    r"""["(\[]*[+-]?\.?\d\S*$ | ["(\[]*[+-]?[\d.]+[,;\t]  # begins like a number
    | (?!tab|fig|sec|ex)\S+\ [+-]?\d*[.,]\d+$             # "about 0.5", but not "Table 2.1"
    | [a-z]\d*[.,]\d+$                                    # a mistyped digit
    | (\#\S+|n/?a|null|none|-+|\?+)$                      # a missing value""",
    re.IGNORECASE | re.VERBOSE,
)
_HEADING = re.compile(  # not a title: it would change what the numbers mean
    r"\bdb\b|phase|^\W*(\w+ )?(power|gain|level|atten)\w*\W*$", re.IGNORECASE
)
_NAME_THEM = "name the columns with --columns, such as --columns amplitude,phase_deg"


class Column(NamedTuple):
    """One column, with what its heading says of it."""

    name: str
    role: str | None
    unit: str | None
    values: Complexes

    def real(self) -> Floats:
        """The values of a column that cannot be complex."""
        if self.values.imag.any():
            raise ValueError(f"column {self.name!r} holds complex numbers")
        return self.values.real

    def unit_or(self, given: str | None, options: Sequence[str], flag: str) -> str:
        """The unit from the heading, or else from the flag. They must not disagree."""
        if given is not None:
            _checks.choice(flag, given, options)
        if self.unit and given and self.unit != given:
            raise ValueError(f"column {self.name!r} is in {self.unit}, but {flag} says {given}")
        if (unit := self.unit or given) not in options:
            raise ValueError(
                f"column {self.name!r} has no unit; give {flag} {' or '.join(options)}"
            )
        return str(unit)


def _meaning(name: str) -> tuple[str | None, str | None]:
    """The role and unit that a heading names. One with a word that we do not know names none."""
    words = set(re.findall(r"[^\W\d_]+|[°#]", re.sub("(?<=[a-z]{2})(?=[A-Z])", " ", name).lower()))
    role, unit = (
        next((key for key, names in table.items() if words & set(names.split())), None)
        for table in (_ROLES, _UNITS)
    )
    return (role, unit) if words <= _KNOWN_WORDS and not name[:1].isdigit() else (None, None)


def _cells(line: Line) -> list[str]:
    return split(line.text, delimiter_of(line.text))


def _is_data(line: Line) -> bool:
    return all(is_number(cell) for cell in _cells(line) if cell)


def _is_header(line: Line) -> bool:
    cells = _cells(line)
    return not any(map(is_number, cells)) and any(_meaning(cell)[0] for cell in cells)


def _rows(
    body: list[Line], header: Line | None, width: int, decimal: str | None
) -> list[list[str]]:
    """Split the data, settling whether a comma parts two cells or the digits of one number."""
    found = {delimiter_of(line.text) for line in ([header] if header and width > 1 else body)}
    delimiter = next(mark for mark in "\t;|, " if mark in found)
    single = all(is_number(line.text) for line in body)
    if delimiter == "," and single and width < 2 and decimal != "point":
        if decimal is None and not (width == 1 and len(body) > 1):
            line = next(line for line in body if "," in line.text)
            raise ValueError(
                f"line {line.number}: {line.text!r} is one number or two; give --decimal comma or point"
            )
        delimiter = ";"
    rows = [split(line.text, delimiter) for line in body]
    commas = [
        (n, c) for n, row in zip(body, rows, strict=True) for c in row if "," in c and is_number(c)
    ]
    thousands = all(re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", cell) for _, cell in commas)
    if commas and thousands and decimal is None and ";" not in found:
        raise ValueError(
            f"line {commas[0][0].number}: the comma in {commas[0][1]!r} may mark thousands; "
            "remove it, or give --decimal comma"
        )
    marks = {"point": ".", "comma": ","}
    for line, row in zip(body, rows, strict=True):
        for cell in filter(is_number, row):
            decimal = decimal or next((name for name, mark in marks.items() if mark in cell), None)
            if any(mark in cell for name, mark in marks.items() if name != decimal):
                raise ValueError(
                    f"line {line.number}: {cell!r} does not use the decimal {decimal}; "
                    "use one mark throughout, with no thousands separators"
                )
    return rows


def _locate(lines: list[Line]) -> tuple[Line | None, list[Line]]:
    """The header, if there is one, and the data. Other text above the data is a title."""
    comments = {line.number + 1: line for line in lines if line.comment}
    lines = [line for line in lines if not line.comment]
    first = next((i for i, line in enumerate(lines) if _is_data(line)), len(lines))
    for i in reversed(range(min(first, len(lines) - 1))):
        if _is_header(lines[i]) and any(map(is_number, _cells(lines[i + 1]))):
            return lines[i], lines[i + 1 :]
    while first and _is_labelled_row(lines[first - 1]):
        first -= 1
    if first == len(lines):
        raise ValueError("no numbers were found")
    above = lines[first - 1]
    if first and _DAMAGED.match(above.text):
        first -= 1  # a damaged row, not a title
    elif first and _HEADING.search(above.text.replace("_", " ")):
        return above, lines[first:]
    comment = comments.get(lines[first].number)
    if comment and all(_meaning(cell)[0] for cell in _cells(comment)):  # as NumPy writes a header
        return comment, lines[first:]
    return None, lines[first:]


def _is_labelled_row(line: Line) -> bool:
    label, *rest = _cells(line)
    return bool(_meaning(label)[0]) and len(rest) > 1 and all(map(is_number, rest))


def _column(name: str, cells: Sequence[tuple[int, str]]) -> Column:
    role, unit = _meaning(name)
    if role is None and not any(is_number(cell) for _, cell in cells):
        role = "skip"  # a column of remarks
    if role is None:
        raise ValueError(f"column {name!r:.60} is not one that nullkit knows; {_NAME_THEM}")
    values = np.zeros(len(cells), complex)
    for i, (number, cell) in enumerate(cells if role != "skip" else ()):
        if not is_number(cell):
            raise ValueError(f"line {number}, column {name!r}: {cell!r:.40} is not a number")
        if "°" in cell and unit == "rad":
            raise ValueError(f"line {number}, column {name!r}: {cell!r} is not in radians")
        values[i] = to_number(cell)
        if not np.isfinite(values[i]):
            raise ValueError(f"line {number}, column {name!r}: {cell!r} is NaN or infinite")
    return Column(name, role, unit, values)


def read_columns(
    path: Path, names: Sequence[str] | str | None = None, decimal: str | None = None
) -> list[Column]:
    """The columns of a table, under its own headings or under `names`."""
    if decimal is not None:
        _checks.choice("--decimal", decimal, ["point", "comma"])
    header, body = _locate(read_lines(path))
    if isinstance(names, str):
        names = names.split(",")
    headings = list(names or (_cells(header) if header else []))
    rows = _rows(body, header, len(_cells(header)) if header else len(headings), decimal)
    table = [[(line.number, cell) for cell in row] for line, row in zip(body, rows, strict=True)]
    while all(row[:1] == [""] for row in rows) and headings[:1] in ([], [""]):  # an empty margin
        rows, table, headings = [r[1:] for r in rows], [r[1:] for r in table], headings[1:]

    if not headings and all(map(_is_labelled_row, body)):  # one quantity to a row
        headings, columns = [row[0] for row in rows], [row[1:] for row in table]
        if len({len(column) for column in columns}) > 1:
            raise ValueError(f"line {body[-1].number}: the rows are of different lengths")
    elif len(rows) == 1 and len(headings) < 2:
        headings, columns = headings or ["amplitude"], table
    else:
        if not headings and max(map(len, rows)) > 1:
            line = next(line for line, row in zip(body, rows, strict=True) if len(row) > 1)
            raise ValueError(
                f"line {line.number} has several columns and no headings; {_NAME_THEM}"
            )
        headings = [name or "skip" * (i == 0) for i, name in enumerate(headings)] or ["amplitude"]
        for line, row in zip(body, table, strict=True):
            if len(row) > len(headings):
                raise ValueError(
                    f"line {line.number} has {len(row)} cells for {len(headings)} columns"
                )
            row += [(line.number, "")] * (len(headings) - len(row))
        columns = [list(column) for column in zip(*table, strict=True)]
    found = [_column(name, cells) for name, cells in zip(headings, columns, strict=True)]
    values = found[0].values
    if not (header or names or values.imag.any()) and values.real.max() <= 0 > values.real.min():
        raise ValueError(
            "no value is positive; give --columns amplitude_db, or --columns amplitude"
        )
    return found
