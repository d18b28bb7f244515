"""The files of one check."""

import re
from pathlib import Path

from ifc2seis.ifc.model_files import ModelFiles
from ifc2seis.language import ENGLISH, Translator
from ifc2seis.project.records import to_at2
from ifc2seis.screening.run import Checked
from ifc2seis.textfiles import protect_inputs, write_together

from .bcf import bcf_archive
from .gates import junit_xml, summary_markdown
from .marks import marks_of
from .pictures.scene import Scene
from .report.page import report_html
from .schedule import schedule_csv
from .tables import TABLES, tables, to_csv

_ALWAYS = ("issues.bcf", "report.html", "junit.xml", "summary.md", "result.json")
_SOMETIMES = ("model.png", "bars.csv", "pushover.png", *(f"tables/{name}.csv" for name in TABLES))


def planned_outputs(folder: Path, models: int) -> list[Path]:
    """The annotated copy of each model, then the files that every check has."""
    names = ["annotated.ifc", *(f"annotated-{number}.ifc" for number in range(2, models + 1)), *_ALWAYS]
    return [folder / name for name in names]


def earlier_outputs(folder: Path) -> list[Path]:
    """Whatever a check may have left there."""
    numbered = [path for path in folder.glob("annotated-*.ifc") if re.fullmatch(r"annotated-\d+", path.stem)]
    numbered += folder.glob("records/matched-[0-9]*[xy].AT2")
    return [*planned_outputs(folder, 1), *numbered, *(folder / name for name in _SOMETIMES)]


def write_outputs(
    folder: Path, checked: Checked, models: ModelFiles, picture: bool, inputs: list[Path], say: Translator = ENGLISH
) -> None:
    """Everything is made before anything is written, and result.json goes last. Data files stay in English."""
    result, conversion = checked.result, checked.conversion
    say, scene = say.about(result), Scene(conversion)
    worded = say.result(result)
    annotated = models.annotate(marks_of(worded, conversion.drawing.storeys, say))
    files: dict[Path, str | bytes] = {
        folder / f"tables/{name}.csv": to_csv(rows) for name, rows in tables(result).items()
    }
    if any(structure.bar_schedule for structure in (result, *result.other_structures)):
        files[folder / "bars.csv"] = schedule_csv(result)
    if result.pushover:
        from .pictures.capacity_plot import capacity_plot

        files[folder / "pushover.png"] = capacity_plot(result, result.pushover)
    traces = checked.screenings[0].traces
    for number, pair in enumerate(
        traces.pairs if traces and result.history and result.history.scaling == "matched" else (), 1
    ):
        for axis, record in zip("xy", pair, strict=True):
            files[folder / f"records/matched-{number}{axis}.AT2"] = to_at2(
                record, f"MATCHED TO THE SPECTRUM OF {result.code}"
            )
    if picture:
        from .pictures.structure import draw

        files[folder / "model.png"] = draw(list(conversion.buildings), result.name, "png")
    contents: list[str | bytes] = [
        bcf_archive(worded, scene, say),
        report_html(worded, scene, checked.screenings, say),
        junit_xml(worded),
        summary_markdown(worded, say),
        result.to_json(),
    ]
    files |= dict(zip(planned_outputs(folder, len(models.paths)), [*annotated(), *contents], strict=True))
    replace_outputs(files, earlier_outputs(folder), inputs)


def replace_outputs(files: dict[Path, str | bytes], earlier: list[Path], inputs: list[Path]) -> None:
    """Writes the files, and removes those of an earlier run that this one does not have."""
    protect_inputs(list(files), inputs)
    write_together(files)
    for path in earlier:
        if path not in files and path.is_file() and not any(own.exists() and path.samefile(own) for own in inputs):
            path.unlink()
