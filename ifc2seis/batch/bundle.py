"""One building's check as bytes in and bytes out, so that it can run where its files are not."""

import hashlib
import os
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import tomlkit

from ifc2seis import __version__
from ifc2seis.project.schema import Project
from ifc2seis.textfiles import read_bytes


@dataclass(frozen=True)
class Bundle:
    """`files` are by relative path, the model first. `options` go to `ifc2seis check`."""

    files: dict[str, bytes]
    options: tuple[str, ...]

    @staticmethod
    def of(model: Path, project: Project, options: tuple[str, ...]) -> "Bundle":
        files = {model.name: read_bytes(model)}

        def packed(value: Any) -> Any:
            if isinstance(value, Path):
                name = f"inputs/{len(files)}/{value.name}"
                files[name] = read_bytes(value)
                return name
            if isinstance(value, Mapping):
                return {key: packed(entry) for key, entry in value.items()}
            return [packed(entry) for entry in value] if isinstance(value, tuple | list) else value

        settings = packed(project.model_dump(exclude_unset=True, exclude_none=True, by_alias=True))
        return Bundle(files | {"project.toml": tomlkit.dumps(settings).encode()}, options)

    @property
    def fingerprint(self) -> str:
        digests = [(name, hashlib.sha256(data).hexdigest()) for name, data in self.files.items()]
        return hashlib.sha256(ascii((__version__, self.options, digests)).encode()).hexdigest()


@dataclass(frozen=True)
class Outcome:
    """`problem` says why there is no result among the `files`."""

    files: dict[str, bytes]
    refused: bool = False
    problem: str = ""


def run_bundle(bundle: Bundle, timeout: float) -> Outcome:
    """In a process of its own, so that a crash or a hang costs only this building."""
    with tempfile.TemporaryDirectory(prefix="ifc2seis-", ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch)
        for name, data in bundle.files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(data)
        command = [
            sys.executable,
            "-m",
            "ifc2seis",
            "check",
            "--project",
            "project.toml",
            "--out",
            "out",
            *bundle.options,
        ]
        # The buildings already share the cores between them.
        alone = dict.fromkeys(("LOKY_MAX_CPU_COUNT", "OPENBLAS_NUM_THREADS", "PYTHONUTF8"), "1")
        try:
            done = subprocess.run(
                [*command, "--", next(iter(bundle.files))],
                cwd=folder,
                env=os.environ | alone,
                capture_output=True,
                timeout=timeout,
                check=False,
            )
        except subprocess.TimeoutExpired:
            return Outcome({}, problem=f"It was stopped after {timeout:g} s. Raise --timeout.")
        out = folder / "out"
        if (out / "result.json").is_file():
            return Outcome(
                {p.relative_to(out).as_posix(): p.read_bytes() for p in sorted(out.rglob("*")) if p.is_file()}
            )
        said = " ".join(
            line.removeprefix("error: ") for line in done.stderr.decode("utf-8", "replace").splitlines()[-3:]
        )
        return Outcome({}, done.returncode == 2, said or f"Its process died with code {done.returncode}.")
