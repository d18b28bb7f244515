"""Finding the models, running those that are not done, and ranking them all."""

import os
from collections.abc import Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from ifc2seis.errors import InputError
from ifc2seis.output.folder import earlier_outputs, replace_outputs
from ifc2seis.output.tables import flat, to_csv
from ifc2seis.progress import Progress
from ifc2seis.result import Result
from ifc2seis.screening.job import Job
from ifc2seis.textfiles import write_atomically

from .bundle import Bundle, Outcome, run_bundle

_STAMP = ".fingerprint"
_ORDER = ("fail", "incomplete", "refused", "crashed", "pass")


@dataclass(frozen=True)
class Row:
    """One building. `reused` says that an earlier run's result still stood."""

    model: str
    status: str
    errors: int | None = None
    warnings: int | None = None
    drift_over_limit: float | None = None
    utilisation: float | None = None
    level: str = ""
    floors: int | None = None
    period_s: float | None = None
    message: str = ""
    reused: bool = False


@dataclass(frozen=True)
class Batch:
    """`project` serves the models that have none of their own. `options` go to every check."""

    folder: Path
    out: Path
    project: Path | None
    flags: Mapping[str, object]
    options: tuple[str, ...]
    jobs: int | None = None
    scheduler: str | None = None
    timeout: float = 3600.0


def find_models(folder: Path, out: Path) -> list[Path]:
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder. Name the folder that holds the models.")

    def ours(path: Path) -> bool:
        """An output folder, though not the very one that is searched."""
        inside = [folder / parent for parent in path.relative_to(folder).parents[:-1]]
        return any(
            p.suffix in (".seismic", ".retrofit") or (p / _STAMP).exists() or p.resolve() == out.resolve()
            for p in inside
        )

    found = (path for path in folder.rglob("*") if path.suffix.lower() in (".ifc", ".ifczip") and path.is_file())
    if not (models := sorted(path for path in found if not ours(path) and not path.name.startswith("._"))):
        raise InputError(f"{folder} holds no .ifc or .ifczip file.")
    return models


def run_batch(batch: Batch, progress: Progress) -> list[Row]:
    """Gravest first. Each building's files are written as it finishes."""
    models, rows = find_models(batch.folder, batch.out), []
    running: dict[Future[Outcome], tuple[str, Bundle]] = {}

    def collect() -> None:
        done = wait(running, return_when=FIRST_COMPLETED).done
        # A dying worker takes its queued buildings with it, so each lost one is tried again alone.
        for future in wait(running).done if any(map(_lost, done)) else done:
            name, bundle = running.pop(future)
            last = executor.submit(run_bundle, bundle, batch.timeout) if _lost(future) else future
            rows.append(_store(batch, name, bundle.fingerprint, last))
            progress("Screening", len(rows), len(models))

    with _executor(batch) as (executor, width):
        for model in models:
            name, own = model.relative_to(batch.folder).as_posix(), model.with_suffix(".toml")
            try:
                job = Job.of([model], own if own.is_file() else batch.project, batch.flags)
                bundle = Bundle.of(model, job.project, batch.options)
            except InputError as error:
                replace_outputs({}, _earlier(batch, name), [])
                rows.append(Row(name, "refused", message=" ".join(str(error).splitlines())))
                continue
            if row := _finished(batch, name, bundle.fingerprint):
                rows.append(row)
                continue
            running[executor.submit(run_bundle, bundle, batch.timeout)] = name, bundle
            # Only a few models are held in memory at once.
            while len(running) > width:
                collect()
        while running:
            collect()
    rows.sort(key=lambda row: (_ORDER.index(row.status), -(row.drift_over_limit or 0.0), -(row.errors or 0), row.model))
    table = [{"rank": rank} | {k: v for k, v in flat(row).items() if k != "reused"} for rank, row in enumerate(rows, 1)]
    write_atomically(batch.out / "batch.csv", to_csv(table))
    return rows


@contextmanager
def _executor(batch: Batch) -> Iterator[tuple[Executor, int]]:
    if batch.scheduler is None:
        width = batch.jobs or os.cpu_count() or 1
        executor = ThreadPoolExecutor(width)
        try:
            yield executor, width
        finally:
            executor.shutdown(cancel_futures=True)
        return
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError('--scheduler needs Dask. In a clone of ifc2seis, run: pip install ".[cluster]"') from error
    try:
        client = Client(batch.scheduler, timeout=10)
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at {batch.scheduler}. Give its address as tcp://HOST:PORT."
        ) from error
    with client:
        try:
            client.wait_for_workers(1, timeout=60)
        except TimeoutError as error:
            raise InputError(
                f"The scheduler at {batch.scheduler} has no worker. Start one with `dask worker`."
            ) from error
        yield client.get_executor(pure=False), batch.jobs or 2 * sum(client.nthreads().values())


def _lost(future: Future[Outcome]) -> bool:
    return future.cancelled() or future.exception() is not None


def _place(batch: Batch, name: str) -> Path:
    return batch.out / f"{name}.seismic"


def _earlier(batch: Batch, name: str) -> list[Path]:
    return [_place(batch, name) / _STAMP, *earlier_outputs(_place(batch, name))]


def _finished(batch: Batch, name: str, fingerprint: str) -> Row | None:
    with suppress(OSError, InputError):
        if (_place(batch, name) / _STAMP).read_bytes() == fingerprint.encode():
            return _row(name, Result.load(_place(batch, name) / "result.json"), reused=True)
    return None


def _store(batch: Batch, name: str, fingerprint: str, future: Future[Outcome]) -> Row:
    try:
        outcome = future.result()
    # A cluster reports a dead worker or a missing package by any exception.
    except Exception as error:
        outcome = Outcome({}, problem=f"Its worker failed ({type(error).__name__}: {error}).")
    folder = _place(batch, name)
    # A worker's word is not trusted for where to write.
    safe = {
        key: data
        for key, data in outcome.files.items()
        if not set(key) & set(":\\") and not PurePosixPath(key).is_absolute() and ".." not in key
    }
    files: dict[Path, str | bytes] = {folder / key: data for key, data in safe.items()}
    replace_outputs(files | ({folder / _STAMP: fingerprint} if files else {}), _earlier(batch, name), [])
    if not files:
        return Row(name, "refused" if outcome.refused else "crashed", message=outcome.problem)
    return _row(name, Result.load(folder / "result.json"))


def _row(name: str, result: Result, reused: bool = False) -> Row:
    structures, severities = (result, *result.other_structures), [finding.severity for finding in result.findings]
    drifts = (row.drift_mm / row.drift_limit_mm for own in structures for pair in own.storey_pairs() for row in pair)
    gravest = [finding.message for finding in result.findings if finding.severity != "info"]
    return Row(
        name,
        result.status,
        severities.count("error"),
        severities.count("warning"),
        max(drifts, default=None),
        max((m.utilisation for own in structures for m in own.members if m.utilisation is not None), default=None),
        "/".join(own.level or "?" for own in (result.pushover.x, result.pushover.y)) if result.pushover else "",
        len(result.model.storeys),
        result.modal.modes[0].period_s if result.modal else None,
        next(iter((*result.incomplete_because, *gravest)), ""),
        reused,
    )
