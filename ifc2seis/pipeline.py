"""One run: files to parts, parts to structures, structures to findings, and all of it to one result."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from difflib import get_close_matches
from pathlib import Path

from ifc2seis_rules.brief import Brief, BriefError, MissingSiteError
from ifc2seis_rules.catalogue import RULES
from ifc2seis_rules.edition import Edition, Hazard
from ifc2seis_rules.editions import edition_named
from ifc2seis_rules.findings import Finding, Outcome, finding_id
from ifc2seis_rules.history.assess import RULES as HISTORY_RULES
from ifc2seis_rules.report import Report

from . import __version__, verdict
from .derive.convert import Conversion, convert
from .derive.elements import Element
from .errors import InputError
from .ifc.model_files import ModelFiles
from .ledger import Ledger
from .parts import Drawing
from .progress import Progress, silent
from .project.brief import brief_of
from .project.load import load_project
from .project.records import read_record
from .project.schedule import read_schedule
from .project.schema import Project
from .reinforcement import concrete_for, unused_bars
from .result import ElementResult, FailOn, Result, StructureResult
from .screening import Scope, Screening, screen
from .separation import check_separation

AVAILABLE = ("elf", "rsa", "members", "ddbd", "pushover", "history")
# In place of an analysis: find the bars, for a caller that goes on from the linear check itself.
BARS = "bars"
_LATER = {"ddbd": "DDBD", "pushover": "pushover", "history": "time history"}
# A detached structure this light (a porch, a shed) does not make the whole run incomplete.
_MINOR = 0.05
_ON_ANY_MODEL = (
    "geometry",
    "global-id",
    "units",
    "duplicate",
    "overlap",
    "material",
    "class",
    "size",
    "excluded",
    "detached",
)
_ON_A_STRUCTURE = ("unsupported", "missing-floor", "gap", "misaligned", "transfer", "assumed-floor", "storey")


@dataclass(frozen=True)
class Job:
    """What to run, validated as far as it can be before a model is opened."""

    models: tuple[Path, ...]
    project: Project
    project_path: Path | None
    edition: Edition

    @staticmethod
    def of(models: Sequence[Path], project: Path | Project | None, flags: Mapping[str, object]) -> "Job":
        if project is None and models and models[0].name and models[0].with_suffix(".toml").is_file():
            project = models[0].with_suffix(".toml")
        path = project if isinstance(project, Path) else None
        loaded = load_project(project, flags)
        for waiver in loaded.waiver:
            if (rule := waiver.rule or (waiver.finding or "").partition(":")[0]) not in RULES:
                hint = "".join(f" Did you mean {close}?" for close in get_close_matches(rule, RULES, 1))
                raise InputError(f"{path or 'The project'}: a [[waiver]] names {rule!r}, which is no rule.{hint}")
        with _blaming(path):
            edition = edition_named(loaded.code)
            for system in filter(None, (loaded.building.system.x, loaded.building.system.y)):
                edition.system(system)
        return Job(tuple(dict.fromkeys(models)), loaded, path, edition)

    @property
    def inputs(self) -> list[Path]:
        site, schedule = self.project.site, self.project.reinforcement.get("schedule")
        records = (path for pair in self.project.history.records for path in (pair.x, pair.y))
        tables = self.project_path, site.boring, site.spectrum, schedule, *records
        return [*self.models, *(path for path in tables if isinstance(path, Path))]

    def brief(self, purpose: str = "") -> Brief:
        with _blaming(self.project_path):
            return brief_of(self.project, purpose)

    def hazard(self, brief: Brief, report: Report) -> Hazard | None:
        """None, with a finding that says what to add, when the site is not given."""
        report.ends("site.hazard")
        report.ends("site.class", "passed" if brief.site.layers else "not applicable")
        try:
            with _blaming(self.project_path):
                return self.edition.hazard(brief, report)
        except MissingSiteError as error:
            report.flag("site.hazard", "error", "The hazard is not given, so no seismic check was made.", str(error))
            return None

    def convert(
        self, progress: Progress = silent, with_rebar: bool = False, model: Drawing | ModelFiles | None = None
    ) -> tuple[Conversion, Ledger]:
        model = model or ModelFiles(self.models)
        drawing = model if isinstance(model, Drawing) else model.drawing(progress, with_rebar)
        ledger = Ledger(
            self.project, {"loads.live_in_mass": self.edition.live_in_mass(self.brief(drawing.purpose).use)}
        )
        return convert(drawing, ledger, progress), ledger


@contextmanager
def _blaming(path: Path | None) -> Iterator[None]:
    try:
        yield
    except BriefError as error:
        raise InputError(f"{path}: {error}" if path else str(error)) from error


def parse_analyses(analyses: str | Iterable[str] | None, project: Project | None = None) -> tuple[str, ...]:
    """By default all of them; the time history only where the project lists records."""
    if analyses is None:
        return AVAILABLE if project and project.history.records else AVAILABLE[:-1]
    names = [name.strip().lower() for name in (analyses.split(",") if isinstance(analyses, str) else analyses)]
    unknown = [name for name in names if name and name not in AVAILABLE]
    if unknown or not any(names):
        raise InputError(f"--analyses has {', '.join(unknown) or 'no name'}; choose from {', '.join(AVAILABLE)}.")
    return tuple(name for name in AVAILABLE if name in names)


@dataclass(frozen=True, eq=False)
class Checked:
    """A result, with what it was made from."""

    result: Result
    conversion: Conversion
    screenings: list[Screening]
    ledger: Ledger


def run(
    job: Job,
    analyses: tuple[str, ...],
    fail_on: FailOn,
    progress: Progress = silent,
    model: Drawing | ModelFiles | None = None,
) -> Checked:
    """A `model` stands in for the job's files."""
    # A site that cannot be used is refused before the slow work.
    job.hazard(job.brief(), Report())
    with_members = "members" in analyses
    with_bars = with_members or "pushover" in analyses or BARS in analyses
    schedule = read_schedule(job.project, str(job.project_path or "The project")) if with_bars else {}
    listed = job.project.history.records if "history" in analyses else ()
    records = [(read_record(own.x, own.units, own.dt_s), read_record(own.y, own.units, own.dt_s)) for own in listed]
    conversion, ledger = job.convert(progress, with_bars, model)
    drawing, edition, report = conversion.drawing, job.edition, Report()
    ledger.setting("code")
    brief = job.brief(drawing.purpose)
    hazard = job.hazard(brief, report)
    if hazard and brief.use and job.project.building.use is None:
        ledger.assume("building.use", brief.use, "from the building's name or OccupancyType in the model")
    obstacles = [] if hazard else ["The hazard is not given."]
    obstacles += [
        f.message for f in conversion.findings if f.rule in ("model.units", "model.geometry") and _stops(f, conversion)
    ]
    scope, screenings = Scope(edition, None if obstacles else hazard, brief, analyses, ledger, progress, records), []
    for number, building in enumerate(conversion.buildings):
        progress("Analysing", number, len(conversion.buildings))
        reinforced = with_bars and not obstacles
        concrete = concrete_for(building, drawing, schedule, edition, ledger, with_members) if reinforced else None
        screenings.append(screen(building, scope, concrete))
    if len(screenings) > 1:
        _name_structures(screenings, report)
    total = sum(screening.building.weight for screening in screenings)
    obstacles += [
        s.obstacle for s in screenings if s.obstacle and (s is screenings[0] or s.building.weight > _MINOR * total)
    ]
    blocked_by = obstacles[0] if obstacles else ""
    if "history" in analyses and not records:
        obstacles.append("The time history was asked for, and no records are listed.")
        report.flag(
            "analysis.unavailable", "error", obstacles[-1], "List pairs under history.records in the project file."
        )
        for rule in HISTORY_RULES:
            report.ends(rule, "blocked", "no records are listed")

    apart, separation = check_separation(edition, screenings)
    raised = [*report.findings, *conversion.findings, *(f for s in screenings for f in s.findings), *apart]
    raised += unused_bars(drawing, schedule)
    findings = verdict.settle(raised, job.project.waiver)
    reached = [*report.outcomes, separation, *(outcome for s in screenings for outcome in s.report.outcomes)]
    passed = ["project.unmatched", "analysis.unavailable", *(f"model.{name}" for name in _ON_ANY_MODEL)]
    if screenings[0].building.structure:
        passed += ["irregularity.captive-column", *(f"model.{name}" for name in _ON_A_STRUCTURE)]
    reached += [Outcome(rule, "passed") for rule in passed]
    if screenings[0].result.elf:
        note = "no such member" if with_members else "members was not asked for"
        reached += [
            Outcome(rule, "not applicable", note)
            for rule in RULES
            if rule.startswith(("member.", "steel.", "roof.", "foundation."))
        ]
        unasked = [rule for rule in RULES if (name := rule.partition(".")[0]) in _LATER and name not in analyses]
        reached += [Outcome(rule, "not applicable", f"{rule.partition('.')[0]} was not asked for") for rule in unasked]
    for assumption in (*report.assumptions, *(a for s in screenings for a in s.report.assumptions)):
        ledger.assume(assumption.key, assumption.value, assumption.reason)
    lead = screenings[0].result
    if lead.rsa:
        (
            ledger.setting("analysis.modal_combination"),
            ledger.setting("analysis.damping"),
            ledger.setting("analysis.governing"),
        )
    if lead.elf and lead.elf.x.approximate_period_s:
        ledger.setting("analysis.drift_at_computed_period")

    described = replace(
        lead.model,
        elements=_account(conversion, screenings),
        ignored=drawing.ignored,
        repairs=conversion.repairs,
    )
    result = Result(
        **vars(replace(lead, model=described)),
        status=verdict.status_of(findings, bool(obstacles), fail_on),
        fail_on=fail_on,
        version=__version__,
        name=drawing.name,
        files=tuple(path.name for path in job.models),
        code=edition.name,
        analyses=tuple(name for name in AVAILABLE if getattr(lead, name)),
        incomplete_because=tuple(dict.fromkeys(obstacles)),
        not_checked=_not_checked([screening.result for screening in screenings]),
        site=hazard.site if hazard else None,
        assumptions=ledger.assumptions(),
        findings=findings,
        rules=verdict.outcomes(reached, findings, blocked_by),
        other_structures=tuple(screening.result for screening in screenings[1:]),
    )
    return Checked(result, conversion, screenings, ledger)


def _not_checked(results: list[StructureResult]) -> tuple[str, ...]:
    members = [member for result in results for member in result.members]
    unchecked = sum(member.utilisation is None for member in members)
    gaps = ["member strength"] if not members else [f"the strength of {unchecked} members"] * bool(unchecked)
    if any(not r.irregularities or any(i.state == "blocked" for i in r.irregularities) for r in results):
        gaps.append("weak storey")
    gaps += [words for name, words in _LATER.items() if not all(getattr(result, name) for result in results)]
    if "DDBD" not in gaps:
        gaps += [f"DDBD in {axis}" for axis in "xy" if not all(getattr(r.ddbd, axis) for r in results)]
    piled = all(own.foundations and all(support.piles for support in own.foundations.supports) for own in results)
    gaps.append("lateral pile capacity and settlement" if piled else "foundations")
    gaps += ["steel connections"] * any(member.section_class for member in members)
    return (*gaps, "diaphragm strength", "walls out of plane")


def _stops(finding: Finding, conversion: Conversion) -> bool:
    """One unreadable element costs only itself; with a tenth of them unreadable the model is unknown."""
    return finding.rule == "model.units" or len(finding.elements) > 0.1 * (
        len(conversion.elements) + len(finding.elements)
    )


def _name_structures(screenings: list[Screening], report: Report) -> None:
    for number, screening in enumerate(screenings, 1):
        name = f"Structure {number}"
        screening.result = replace(screening.result, structure=name)
        screening.findings = [
            replace(
                f,
                id=f.id if number == 1 else finding_id(f.rule, f.id, name),
                structure=name,
                message=f"{name}: {f.message}",
            )
            for f in screening.findings
        ]
    message = f"The model holds {len(screenings)} detached structures, which were analysed separately, heaviest first."
    report.flag("model.detached", "info", message, "If they are meant to be one, join their floors.")


def _account(conversion: Conversion, screenings: list[Screening]) -> tuple[ElementResult, ...]:
    entries = [
        replace(_entry(element, screening.result.structure), global_id=global_id, weight_kn=weight)
        for screening in screenings
        for element in screening.building.elements
        for global_id, weight in (
            (element.part.global_id, round(element.weight, 3)),
            *((p, 0.0) for p in element.part.pieces),
        )
    ]
    entries += [
        ElementResult(global_id, "excluded", part.problem, part.ifc_class, part.name, part.storey, part.source)
        for part in conversion.shapeless
        for global_id in (part.global_id, *part.pieces)
    ]
    return tuple(sorted(entries, key=lambda entry: (entry.file, entry.global_id)))


def _entry(element: Element, structure: str) -> ElementResult:
    part, plate = element.part, element.slab or next(iter(element.panels), None)
    section = element.bars[0].section.name if element.bars else f"{plate.core * 1000:.0f} mm" if plate else ""
    return ElementResult(
        part.global_id,
        element.role.value,
        element.reason,
        part.ifc_class,
        part.name,
        part.storey,
        part.source,
        structure,
        element.fabric.core.name,
        section,
    )
