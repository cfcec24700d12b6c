"""The reader's own case: from a notebook's parameters to its report and files."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from html import escape
from pathlib import Path
from typing import Any

from nullkit import _checks, papers, plots
from nullkit.array import LinearArray
from nullkit.files import write
from nullkit.notebook import parameters, show
from nullkit.optimizers import Search
from nullkit.spec import Check, Spec, spec_around

FILES = ("weights.csv", "result.json", "report.html")
_PAGE = """<!doctype html><html lang="en"><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1"><title>{title}</title>
<style>body{{font:16px/1.5 sans-serif;max-width:52em;margin:2em auto;padding:0 1em}}
td,th{{padding:.15em .7em;text-align:left;border-bottom:1px solid #ccc}}figure{{margin:1em 0}}</style>
<h1>{title}</h1>
{body}
</html>
"""


def _papermill_cells(history: Sequence[str]) -> tuple[list[str], list[str]]:
    """The names that papermill injected, if it did, and those of the cell that they override."""
    for index in range(len(history) - 1, 0, -1):
        if history[index].startswith("# Parameters\n"):
            return parameters.assigned(history[index]), parameters.assigned(history[index - 1])
    return [], []


def _papermill_folder() -> Path | None:
    """The folder of the notebook that papermill's command line is writing, if it started us."""
    import psutil

    try:
        parent = psutil.Process().parent()
        command, directory = parent.cmdline(), Path(parent.cwd())
    except (psutil.Error, AttributeError):
        return None
    for index, word in enumerate(command[:3]):
        if Path(word).stem == "papermill":
            from papermill.cli import papermill

            context = papermill.make_context("", command[index + 1 :], resilient_parsing=True)
            return (directory / (context.params["output_path"] or "-")).parent
    return None


def _typed(value: Any) -> str:
    """A parameter as the reader would type it."""
    return f"[{', '.join(map(_typed, value))}]" if isinstance(value, tuple) else str(value)


class Case:
    """The checked parameters of the notebook whose `globals()` are given, as attributes.

    `reproduce` says whether to run the paper's own cases: by default, unless papermill passed in
    parameters. A run by papermill saves its files beside the notebook that it writes.
    """

    def __init__(self, chapter: str, namespace: Mapping[str, Any]) -> None:
        injected, known = _papermill_cells(namespace.get("In", []))
        parameters.check_names(injected, known)
        self.chapter = chapter
        self.values = parameters.parse(
            {n: namespace[n] for n in known or parameters.names_in(chapter)}
        )
        reproduce, self._force = self.values.pop("reproduce", None), self.values.pop("force")
        self.reproduce = not injected if reproduce is None else reproduce
        self._folder = self.values.pop("output_dir") or _papermill_folder()
        if injected and not self._folder:
            self._folder = Path(namespace.get("PAPERMILL_OUTPUT_PATH", "-")).parent
        if self._folder and not self._force:
            write.refuse_overwrite(self._folder, FILES, "-p force True")
        self._runs: list[Search] = []
        if not self.reproduce and chapter in papers.PAPERS:
            show.note(
                "This run skips the paper's cases. Only the tables and figures below are yours; "
                "any numbers in the chapter's text belong to the paper's arrays."
            )

    def __getattr__(self, name: str) -> Any:
        try:
            return vars(self)["values"][name]
        except KeyError:
            raise AttributeError(name) from None

    def require(self, *names: str) -> None:
        """Refuse parameters that are empty or None but that the chapter's method needs."""
        for name in names:
            if self.values[name] in (None, ()):
                raise ValueError(f"{self.chapter} needs a value for {name}; design can do without")

    def choice(self, name: str, *options: str) -> str:
        """The value of a parameter that must be one of `options`."""
        return _checks.choice(name, self.values[name], options)

    def spec_for(self, array: LinearArray) -> Spec:
        """The case's nulls and levels round the main lobe of `array`, for a method that sets none."""
        spec = spec_around(array, null_db=self.null_db, sidelobe_db=self.values.get("sidelobe_db"))
        room = min(abs(null - array.beam_deg) for null in self.nulls_deg)
        return replace(
            spec, mainlobe_deg=min(spec.mainlobe_deg, 2 * room), nulls_deg=self.nulls_deg
        )

    def spec_from(self, start: LinearArray, widen: float = 1.0) -> Spec:
        """The case's specification. With no `mainlobe_deg`, the main lobe is that of `start`."""
        sectors, width = self.values.get("sectors_deg", ()), self.values.get("mainlobe_deg")
        directions = [*self.nulls_deg, *(end for sector in sectors for end in sector)]
        if width is None:
            width = spec_around(start, nulls_deg=directions).mainlobe_deg
        room = min((2 * abs(angle - start.beam_deg) for angle in directions), default=width * widen)
        return Spec(
            beam_deg=start.beam_deg,
            mainlobe_deg=max(width, min(width * widen, room)),
            nulls_deg=self.nulls_deg,
            sectors_deg=sectors,
            null_db=self.null_db,
            sidelobe_db=self.sidelobe_db,
        )

    def search(self, problem: Any) -> LinearArray:
        """Run a paper's search `runs` times from `seed`, and return the array of least cost."""
        nulls = len(self.values.get("nulls_deg", ()))
        if nulls >= self.elements:
            raise ValueError(
                f"nulls_deg asks for {nulls} nulls, but {self.elements} elements can place at most "
                f"{self.elements - 1}; ask for fewer or add elements"
            )
        _checks.count(
            "runs × iterations", self.runs * self.iterations, 1, 10 * _checks.MAX_ITERATIONS
        )
        (self._runs,) = papers.rerun([problem], seed=self.seed, runs=self.runs)
        return problem.array(min(self._runs, key=lambda run: run.cost).x)

    def _blocks(
        self, arrays: Mapping[str, LinearArray], spec: Spec, checks: list[Check]
    ) -> list[show.Block]:
        missed = ", ".join(check.name for check in checks if not check.passed)
        who = "The search" if self._runs else "The design"
        blocks = [
            show.note_block(
                f"{who} missed the target: {missed}." if missed else "Every limit is met."
            )
        ]
        rows = [
            {"limit": c.name, "wanted (dB)": c.limit_db, "achieved (dB)": c.value_db}
            | {"result": "pass" if c.passed else "FAIL"}
            for c in checks
        ]
        lobe = f"The main lobe may be {spec.mainlobe_deg:.2f}° wide."
        blocks.append(show.table_block(rows, f"Each limit, on the continuous pattern. {lobe}"))
        rows = [{"design": label, **show.metrics(array)} for label, array in arrays.items()]
        blocks.append(show.table_block(rows, "What the pattern measures."))
        plots.pattern(arrays, spec, floor_db=min(-80, (spec.null_db or 0) - 20))
        blocks.append(
            show.figure_block("Your pattern. Dotted lines mark nulls; black lines, limits.")
        )
        plots.weights(arrays)
        blocks.append(show.figure_block("Your weights, with the steering phase taken out."))
        if self._runs:
            plots.convergence({"best run": self._runs}, best=True)
            blocks.append(
                show.figure_block("Convergence of your best run, and the range of any others.")
            )
        return blocks

    def report(
        self,
        array: LinearArray,
        spec: Spec,
        *,
        before: LinearArray | None = None,
        details: Mapping[str, Any] | None = None,
    ) -> None:
        """Show the design against `spec`, and save it if this run has an output folder."""
        checks, details = spec.check(array), dict(details or {})
        arrays = {"your design": array} | ({"before": before} if before else {})
        blocks = self._blocks(arrays, spec, checks)
        if details:
            rows = [{"figure": name, "value": value} for name, value in details.items()]
            blocks.insert(3, show.table_block(rows, "More about this design."))
        given = [{"parameter": name, "value": _typed(value)} for name, value in self.values.items()]
        blocks.append(show.table_block(given, "The parameters of this run."))
        show.display(*blocks)
        if self._folder:
            body = "\n".join(block.html for block in blocks)
            contents = (
                write.weights_csv(array),
                write.result_json(self.chapter, array, self.values, checks, details),
                _PAGE.format(title=escape(f"nullkit: {self.chapter}"), body=body),
            )
            write.publish(self._folder, dict(zip(FILES, contents, strict=True)), force=self._force)
