"""Rerun a chapter with your own parameters."""

import argparse
import json
import logging
import tempfile
from pathlib import Path
from typing import Any

from nullkit.files.write import publish, refuse_overwrite
from nullkit.notebook import parameters

KEPT = {"parameters", "setup", "own-case"}


def arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the flags."""
    parser.add_argument("chapter", choices=parameters.CHAPTERS)
    parser.add_argument(
        "-p",
        nargs=2,
        action="append",
        default=[],
        metavar=("NAME", "VALUE"),
        help="set a parameter",
    )
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="DIR")
    parser.add_argument("--force", action="store_true", help="replace a result already in DIR")


def _own_case_only(notebook: Any, chapter: str) -> None:
    """Keep the parameters, the set-up and the reader's section, so no published number remains."""
    import nbformat

    kept = [cell for cell in notebook.cells if KEPT & set(cell.metadata.get("tags", []))]
    notebook.cells = [nbformat.v4.new_markdown_cell(f"# Your own case: `{chapter}`"), *kept]


def _execute(chapter: str, given: dict[str, Any], target: Path) -> None:
    import nbformat
    import papermill
    from jupyter_client.manager import AsyncKernelManager

    log = target.with_suffix(".log")

    class Quiet(AsyncKernelManager):
        """Keeps the kernel's chatter, and its workers' on Ctrl-C, off the terminal."""

        async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
            with log.open("wb") as stream:
                await super().start_kernel(stderr=stream, **options)

    notebook = nbformat.read(parameters.notebook_folder() / f"{chapter}.ipynb", as_version=4)
    if not given.get("reproduce") and chapter != "design":
        _own_case_only(notebook, chapter)
    for name in ("papermill", "asyncio"):  # they log what is raised below
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        papermill.execute_notebook(
            notebook,
            target,
            given,
            cwd=target.parent,
            progress_bar=False,
            kernel_manager_class=Quiet,
            extra_arguments=["--log-level=ERROR"],  # so the log ends with a cause, not a warning
            request_save_on_cell_execute=False,
        )
    except papermill.PapermillExecutionError as error:
        expected = error.ename in ("ValueError", "InfeasibleError")
        raise ValueError(error.evalue if expected else f"{error.ename}: {error.evalue}") from None
    except RuntimeError as error:
        last = log.read_text("utf-8", "replace").strip().splitlines()[-1:] if log.exists() else []
        raise OSError(": ".join([f"the notebook could not finish ({error})", *last])) from None


def run(args: argparse.Namespace) -> int:
    """Execute in a scratch folder, and move the results into place only when all are complete."""
    from nullkit.notebook.case import FILES

    given = dict(args.p)
    parameters.check_names(given, parameters.names_in(args.chapter))
    if str(given.get("reproduce")).lower() == "auto":
        del given["reproduce"]
    if {"output_dir", "force"} & set(given):
        raise ValueError("give output_dir as -o DIR, and force as --force")
    parsed = json.loads(json.dumps(parameters.parse(given)))  # tuples become lists
    parsed["force"] = False  # the scratch folder is empty, and any parameter marks a rerun
    names = [*FILES, f"{args.chapter}.ipynb"]
    if args.output.exists() and not args.output.is_dir():
        raise ValueError(f"{args.output} is a file; -o takes a folder")
    if not args.force:
        refuse_overwrite(args.output, names)
    with tempfile.TemporaryDirectory() as scratch:
        _execute(args.chapter, parsed, Path(scratch) / names[-1])
        if not (Path(scratch) / FILES[0]).exists():  # papermill swallows Ctrl-C and returns
            raise KeyboardInterrupt
        files = {name: (Path(scratch) / name).read_bytes() for name in names}
    publish(args.output, files, force=args.force)

    checks = json.loads(files["result.json"])["checks"]
    for check in checks:
        print(
            "pass" if check["passed"] else "FAIL",
            f"{check['name']}: {check['value_db']:z.2f} dB, wanted {check['limit_db']:g} dB",
        )
    if not all(check["passed"] for check in checks):
        print("The design missed the target.")
    print(f"Wrote {', '.join(names)} to {args.output}")
    return 0
