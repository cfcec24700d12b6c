"""From an assignment's source to one student's notebook."""

from copy import deepcopy
from functools import cache

import nbformat
from nbformat import NotebookNode

from nullkit.notebook.parameters import notebook_folder

_PLACEHOLDER = '"s000"'
_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


@cache
def _source(paper: str) -> NotebookNode:
    """The source, with the rules that all five assignments share after its opening cell."""
    import jupytext

    folder = notebook_folder() / "coursework"
    cells = jupytext.read(folder / f"{paper}.py").cells
    cells.insert(1, nbformat.v4.new_markdown_cell((folder / "rules.md").read_text("utf-8")))
    for number, cell in enumerate(cells):
        cell.id = f"cell-{number}"
        cell.metadata.pop("lines_to_next_cell", None)
    return nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": _KERNEL})


def grade_id(cell: NotebookNode) -> str:
    """nbgrader's name for a cell, or "" if it has none."""
    return str(cell.metadata.get("nbgrader", {}).get("grade_id", ""))


def _addressed(notebook: NotebookNode, student_id: str) -> NotebookNode:
    (setup,) = (cell for cell in notebook.cells if grade_id(cell) == "setup")
    setup.source = setup.source.replace(_PLACEHOLDER, repr(student_id))
    return notebook


def model_answer(paper: str, student_id: str) -> NotebookNode:
    """The assignment for one ID, with its solutions and hidden tests."""
    return _addressed(deepcopy(_source(paper)), student_id)


def student_copy(paper: str, student_id: str) -> NotebookNode:
    """The same without them, and with the checks locked."""
    from nbgrader import preprocessors as steps

    notebook = deepcopy(_source(paper))
    for step in (steps.CheckCellMetadata, steps.LockCells, steps.ClearSolutions):
        step().preprocess(notebook, {})
    steps.ClearHiddenTests().preprocess(notebook, {})
    for cell in notebook.cells:
        cell.source = cell.source.rstrip()
    _addressed(notebook, student_id)  # only now, so that an ID is never taken for a delimiter
    steps.ComputeChecksums().preprocess(notebook, {})
    return notebook
