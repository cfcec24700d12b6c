"""From one submitted notebook to its marks."""

import json
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbgrader.utils import determine_grade, is_grade, is_solution

from nullkit.coursework.execute import execute
from nullkit.coursework.release import grade_id, model_answer

_LONGEST_NOTE, _LONGEST_ANSWER = 300, 30_000  # a spreadsheet cell holds 32,767 characters


@dataclass
class Result:
    """The marks and the maximum of each automatic test, and what is left for a person to read."""

    marks: dict[str, float]
    out_of: dict[str, float]
    feedback: list[str] = field(default_factory=list)
    written_answer: str = ""


def _read(path: Path) -> list[tuple[str, str, str]]:
    """Each cell's nbgrader name, type and source. Stored outputs count for nothing."""
    cells = nbformat.from_dict(json.loads(path.read_bytes())["cells"])
    return [(grade_id(cell), cell.cell_type, "".join(cell.source)) for cell in cells]


def _merged(
    model: dict[str, NotebookNode], submitted: list[tuple[str, str, str]]
) -> list[NotebookNode]:
    """The source's set-up and tests, with the student's answers and any cells that they added.

    Each test starts with the set-up again, so a notebook that replaces its task gains nothing.
    """
    answers: dict[str, str] = {}
    added_before: dict[str, list[NotebookNode]] = defaultdict(list)
    added: list[NotebookNode] = []
    for name, kind, source in submitted:
        if name in model and name not in answers:
            answers[name], added_before[name], added = source if kind == "code" else "", added, []
        elif kind == "code":
            added.append(nbformat.v4.new_code_cell(source))
    cells = []
    for name, cell in model.items():
        cells += added_before[name]
        if cell.cell_type != "code":
            continue
        source = answers.get(name, "") if is_solution(cell) else cell.source
        if is_grade(cell):
            source = f"{model['setup'].source}\n{source}"
        cells.append(nbformat.v4.new_code_cell(source, metadata=cell.metadata))
    return [cell for cell in cells if cell.source.strip()]


def _notes(cell: NotebookNode) -> list[str]:
    """A cell's errors, and the comment on a partial mark."""
    notes = []
    for output in cell.outputs:
        if output.output_type == "error":
            plain = output.ename == "AssertionError" and output.evalue
            notes.append(plain or f"{output.ename}: {output.evalue}".rstrip(": "))
        elif is_grade(cell) and "text/markdown" in output.data:
            notes.append(output.data["text/markdown"])
    return [f"{grade_id(cell) or 'added cell'}: {note[:_LONGEST_NOTE]}" for note in notes]


def grade(paper: str, folder: Path, *, timeout: int = 120) -> Result:
    """Run `folder`/`paper`.ipynb and mark it against the task of the ID that names `folder`."""
    model = {grade_id(c): c for c in model_answer(paper, folder.name).cells if grade_id(c)}
    tests = {name: c for name, c in model.items() if is_grade(c) and not is_solution(c)}
    out_of = {name: float(cell.metadata.nbgrader.points) for name, cell in tests.items()}
    result = Result(dict.fromkeys(tests, 0.0), out_of)
    try:
        submitted = _read(folder / f"{paper}.ipynb")
    except FileNotFoundError:
        result.feedback.append(f"Not submitted: there is no {paper}.ipynb.")
        return result
    except (OSError, ValueError, KeyError, TypeError, AttributeError, RecursionError):
        result.feedback.append(f"Not graded: {paper}.ipynb cannot be read as a notebook.")
        return result

    sources = {name: source for name, _, source in reversed(submitted)}
    result.written_answer = sources.get("written", "")[:_LONGEST_ANSWER]
    if sources.get("setup") != model["setup"].source:
        result.feedback.append("The set-up cell is not the one issued to this ID; it was restored.")
    cells = _merged(model, submitted)
    execute(cells, timeout)
    for cell in cells:
        result.feedback += _notes(cell)
        if grade_id(cell) in tests:
            try:
                result.marks[grade_id(cell)] = float(determine_grade(cell)[0] or 0)
            except (ValueError, KeyError):
                result.feedback.append(f"{grade_id(cell)}: the test's output is not a mark")
    return result
