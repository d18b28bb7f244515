"""The files of one retrofit study."""

from pathlib import Path

from pydantic_core import to_json

from ifc2seis.ifc.writing.proposed import with_walls
from ifc2seis.project.rewrite import rewritten
from ifc2seis.screening.job import Job
from ifc2seis.strengthening.study import Study

from .folder import replace_outputs
from .pictures.plans import layout_plans

RETROFIT_FILES = ("retrofit.ifc", "retrofit.toml", "retrofit.png", "retrofit.json")


def write_retrofit(folder: Path, study: Study, job: Job) -> None:
    model, project, plans, summary = (folder / name for name in RETROFIT_FILES)
    files: dict[Path, str | bytes] = {plans: layout_plans(study)} if study.bays else {}
    for best in study.trials[:1]:
        files[model] = with_walls(study.bare.conversion.drawing.sources[0], best.walls)
        files[project] = rewritten(
            job.project, job.project_path, folder, best.systems, best.replaced(study.bare.result)
        )
    files[summary] = to_json(study.result, indent=1, inf_nan_mode="null") + b"\n"
    replace_outputs(files, [model, project, plans], job.inputs)
