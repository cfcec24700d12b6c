"""Release an assignment to a class, or grade what comes back."""

import argparse
import unicodedata
from importlib.util import find_spec
from pathlib import Path

from nullkit import _checks
from nullkit.coursework.roster import marks_csv, read_roster
from nullkit.files.write import publish, refuse_overwrite
from nullkit.papers import PAPERS

_ROSTER = "a CSV file with an id column and, if wanted, a name column"


def arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the two steps and their flags."""
    steps = parser.add_subparsers(required=True, dest="step", metavar="STEP")
    release, grade = (
        steps.add_parser(name, help=summary, description=summary)
        for name, summary in [
            ("release", "Write each student's copy, as DIR/ID/PAPER.ipynb."),
            ("grade", "Mark DIR/ID/PAPER.ipynb for each ID. This executes the students' code."),
        ]
    )
    for step in (release, grade):
        step.add_argument("paper", choices=PAPERS, metavar="PAPER", help=", ".join(PAPERS))
    release.add_argument("--roster", type=Path, required=True, metavar="FILE", help=_ROSTER)
    release.add_argument("-o", "--output", type=Path, required=True, metavar="DIR")
    release.add_argument("--force", action="store_true", help="replace copies already in DIR")
    grade.add_argument("submissions", type=Path, metavar="DIR", help="one folder for each ID")
    grade.add_argument("--roster", type=Path, metavar="FILE", help="adds names and absent students")
    grade.add_argument("-o", "--output", type=Path, required=True, metavar="FILE", help="the CSV")
    grade.add_argument(
        "--timeout", type=int, default=120, metavar="SECONDS", help="for each cell (default 120)"
    )
    grade.add_argument("--force", action="store_true", help="replace the CSV if it exists")


def _release(args: argparse.Namespace) -> None:
    import nbformat

    from nullkit.coursework.release import student_copy

    students, name = read_roster(args.roster), f"{args.paper}.ipynb"
    if not args.force:
        refuse_overwrite(args.output, [f"{student}/{name}" for student in students])
    for student in students:
        copy = nbformat.writes(student_copy(args.paper, student))
        publish(args.output / student, {name: copy}, force=args.force)
    print(f"Wrote {name} for {len(students)} students to {args.output}")


def _submissions(args: argparse.Namespace) -> dict[str, Path]:
    """Each ID's folder, once it is certain that grading has something to read and a place to write."""
    folders = [path for path in args.submissions.iterdir() if path.is_dir()]
    folders = [path for path in folders if not path.name.startswith((".", "__MACOSX"))]
    if not any((folder / f"{args.paper}.ipynb").exists() for folder in folders):
        raise ValueError(f"{args.submissions} holds no ID/{args.paper}.ipynb to grade")
    if args.output.is_dir() or args.output.resolve().is_relative_to(args.submissions.resolve()):
        raise ValueError(f"-o takes the name of a CSV file outside {args.submissions}")
    if not args.force:
        refuse_overwrite(args.output.parent, [args.output.name])
    args.output.parent.mkdir(parents=True, exist_ok=True)
    return {unicodedata.normalize("NFC", folder.name): folder for folder in folders}


def _grade(args: argparse.Namespace) -> None:
    from nullkit.coursework.grade import grade

    timeout = _checks.count("--timeout", args.timeout, 1, 86_400)
    names = read_roster(args.roster) if args.roster else {}
    folders = {student: args.submissions / student for student in names} | _submissions(args)
    rows: list[dict[str, str | float]] = []
    for student, folder in sorted(folders.items()):
        result = grade(args.paper, folder, timeout=timeout)
        if names and student not in names:
            result.feedback.insert(0, "This ID is not on the roster; check the folder's name.")
        total, out_of = round(sum(result.marks.values()), 1), sum(result.out_of.values())
        rows.append(
            {
                "id": student,
                "name": names.get(student, ""),
                "total": total,
                "out_of": out_of,
                **result.marks,
                "feedback": "\n".join(result.feedback),
                "written_answer": result.written_answer,
            }
        )
        print(f"{student!r}: {total:g} of {out_of:g}", flush=True)
    publish(args.output.parent, {args.output.name: marks_csv(rows)}, force=args.force)
    print(f"Wrote {args.output}. The written answers in its last column are left for you to mark.")


def run(args: argparse.Namespace) -> int:
    """Release or grade."""
    if not (find_spec("nbgrader") and find_spec("jupytext")):
        raise ValueError(
            "coursework needs nbgrader and jupytext; install nullkit with its [instructor] extra"
        )
    (_release if args.step == "release" else _grade)(args)
    return 0
