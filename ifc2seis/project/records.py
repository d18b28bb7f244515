"""Ground motions from PEER AT2 files, and from one or two columns of text or CSV."""

import re
from pathlib import Path

import numpy as np

from ifc2seis.errors import InputError
from ifc2seis.words import pattern
from ifc2seis_analysis.records import Record
from ifc2seis_analysis.units import GRAVITY, Floats

from .tables import read_lines, read_number, split_rows, titled_columns

MOST_POINTS = 500_000
_IN_G = {"g": 1.0, "m/s2": 1 / GRAVITY, "gal": 0.01 / GRAVITY}
_PER_SECOND_SQUARED = r"\s*/\s*(?:s|sec|det|detik)\s*(?:\^?2|\*\*2|/\s*(?:s|sec))"
_UNITS = {
    "gal": rf"\bgals?\b|cm{_PER_SECOND_SQUARED}",
    "m/s2": rf"(?<![a-z])m{_PER_SECOND_SQUARED}",
    "g": r"(?:units?(?: of)?:?\s+|[(\[_]\s*|\bin\s+)g\b",
}
_TIME, _ACCELERATION = pattern("'t', time, waktu"), pattern("'a', acc, percepatan")
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?"
_COUNTS = (
    rf"NPTS\s*=\s*(?P<count>\d{{1,12}})[\s,;]*DT\s*=\s*(?P<step>{_NUMBER})",
    rf"DT\s*=\s*(?P<step>{_NUMBER})[^\n]{{0,12}}?NPTS\s*=\s*(?P<count>\d{{1,12}})",
    rf"^\s*(?P<count>\d{{1,12}})[\s,]+(?P<step>{_NUMBER})[\s,]+NPTS",
)


def read_record(path: Path, units: str | None = None, step: float | None = None) -> Record:
    """`units` and `step` are the project file's, for a file that does not state them."""
    lines = read_lines(path, 64 * MOST_POINTS)
    counted = (
        (k, m) for k, line in enumerate(lines[:12]) for own in _COUNTS if (m := re.search(own, line[:400], re.I))
    )
    header, values, own_step = _peer(path, lines, *found) if (found := next(counted, None)) else _columns(path, lines)
    if not 10 <= len(values) <= MOST_POINTS:
        raise InputError(f"{path} has {len(values):,} values. A record needs 10 to {MOST_POINTS:,}.")
    own_units = next((name for name, words in _UNITS.items() if re.search(words, header, re.I)), None)
    if own_units and units and own_units != units:
        raise InputError(
            f"{path} says that it is in {own_units}, and the project file says {units}. Remove units there."
        )
    if own_step and step and abs(own_step / step - 1) > 0.01:
        raise InputError(
            f"{path} has a time step of {own_step:g} s, and the project file says {step:g}. Remove dt_s there."
        )
    if (units := own_units or units) is None:
        raise InputError(
            f'{path} does not state its units. Add units = "g", "m/s2" or "gal" to its entry in history.records.'
        )
    if not (step := own_step or step):
        raise InputError(f"{path} does not state its time step. Add dt_s to its entry in history.records.")
    if not 1e-4 <= step <= 0.1:
        raise InputError(f"{path} has a time step of {step:g} s. It must be 0.0001 to 0.1 s: is its time in seconds?")
    record = Record(path.name, step, values * _IN_G[units])
    if not 1e-4 <= record.peak <= 5:
        raise InputError(
            f"{path} peaks at {record.peak:.3g} g when read in {units}, which is no ground motion. Check its units."
        )
    return record


def _peer(path: Path, lines: list[str], row: int, found: re.Match[str]) -> tuple[str, Floats, float | None]:
    header, values = "\n".join(lines[: row + 1]), list[float]()
    if kind := re.search(r"(?im)^\s*(velocity|displacement) time", header):
        raise InputError(f"{path} holds {kind[1].lower()}. Give the acceleration file, which ends in .AT2.")
    for number, line in enumerate(lines[row + 1 :], row + 2):
        # Fixed-width values run together where one is negative.
        cells = re.sub(r"(?<=[\d.])-", " -", line.strip("\x1a\0")).upper().replace("D", "E").split()
        own = [read_number(cell) for cell in cells]
        if None in own:
            raise InputError(
                f"{path}, line {number}: {line.strip()[:40]!r} is not a row of numbers. Download the record again."
            )
        values += [value for value in own if value is not None]
    count = int(found["count"])
    # A last line may be filled up with zeros.
    if len(values) < count or len(values) > count + 7 or any(values[count:]):
        raise InputError(f"{path} has {len(values):,} values, and its header says NPTS = {count:,}. Download it again.")
    return header, np.array(values[:count]), float(found["step"].upper().replace("D", "E"))


def _columns(path: Path, lines: list[str]) -> tuple[str, Floats, float | None]:
    rows, numbers = list[list[float]](), list[int]()
    # One column with decimal commas would read as two, the first of them never a time.
    numeric = [line.strip() for line in lines if re.fullmatch(r"[-+\d.,eE\s]*\d\s*", line)]
    alone = all(re.fullmatch(r"[-+]?\d+(,\d+)?([eE][-+]?\d+)?", line) for line in numeric)
    if alone and numeric:
        found = [(k, [line.strip()]) for k, line in enumerate(lines, 1) if line.strip()]
    else:
        found = titled_columns(split_rows(path, lines), _TIME, _ACCELERATION)
    for number, cells in found:
        own = [read_number(cell) for cell in cells if cell]
        if None not in own and len(own) <= 2 and (not rows or len(own) == len(rows[0])):
            rows.append([value for value in own if value is not None])
            numbers.append(number)
        elif rows or (None not in own):
            raise _no_point(path, number, cells)
    if not rows:
        raise InputError(f"{path} holds no record. Give a PEER AT2 file, or one or two columns of numbers.")
    header, table = "\n".join(line[:400] for line in lines[: numbers[0] - 1]), np.array(rows)
    if table.shape[1] == 1 or len(table) < 3:
        stated = re.search(r"(?i)\b(?:dt|time step)\s*(?:\(s\))?\s*[=:;,]\s*(\d*[.,]?\d+(?:e[-+]?\d+)?)", header)
        return header, table[:, -1], read_number(stated[1]) if stated else None
    above = found[-len(rows) - 1] if len(found) > len(rows) else (0, [])
    # With the row for time zero missing, a half-numeric row above is that row spoilt, and no title.
    if table[0, 0] and any(read_number(cell) is not None for cell in above[1]):
        raise _no_point(path, *above)
    steps = np.diff(table[:, 0])
    usual = float(np.median(steps))
    if len(uneven := np.flatnonzero(abs(steps - usual) > 0.02 * abs(usual))) or usual <= 0:
        place = uneven[0] if len(uneven) else 0
        raise InputError(
            f"{path}, line {numbers[place + 1]}: the time step is {steps[place]:g} s here and {usual:g} s elsewhere. "
            "The first column must be the time, in even steps."
        )
    return header, table[:, 1], float(f"{steps.mean():.9g}")


def _no_point(path: Path, line: int, cells: list[str]) -> InputError:
    return InputError(
        f"{path}, line {line}: expected an acceleration, or a time and an acceleration; found {cells[:6]}."
    )


def to_at2(record: Record, note: str) -> str:
    name = re.sub(r"[^\x20-\x7e]", "?", record.name)
    lines = [f"IFC2SEIS: {note}", name, "ACCELERATION TIME SERIES IN UNITS OF G"]
    lines.append(f"NPTS={len(record.accelerations):7d}, DT={record.step:.9g} SEC")
    cells = [f"{value:15.7E}" for value in record.accelerations.tolist()]
    return "\n".join([*lines, *("".join(cells[k : k + 5]) for k in range(0, len(cells), 5)), ""])
