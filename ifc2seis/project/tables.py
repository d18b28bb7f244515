"""Boring logs and spectra from CSV or text, as spreadsheets save them."""

import csv
import math
import re
import unicodedata
from pathlib import Path

from pydantic import ValidationError

from ifc2seis.errors import InputError
from ifc2seis.textfiles import LARGEST_TEXT, decode, read_bytes
from ifc2seis.words import pattern, plain

from .schema import SoilLayer

_COLUMNS = {
    "thickness_m": pattern("thick, tebal"),
    "top": pattern("'from', 'top', 'dari'"),
    "depth": pattern("depth, kedalaman, 'to', bottom, sampai"),
    "vs_m_s": pattern("'vs', velocity, kecepatan"),
    "su_kpa": pattern("'su', 'cu', undrained"),
    "pi": pattern("'pi', 'ip', plastic, plastis"),
    "w_percent": pattern("'w', water, kadar air"),
    "n": pattern("'n', spt, blow"),
    "soil": pattern("soil, descri, tanah, deskripsi, keterangan"),
}
_MEASURES = ("vs_m_s", "n", "su_kpa")
_PERIOD, _SA = pattern("'t', period"), pattern("'sa', accel, percepatan")

Rows = list[tuple[int, list[str]]]


def read_lines(path: Path, most: int = LARGEST_TEXT) -> list[str]:
    """With full-width and no-break characters as their plain forms."""
    return unicodedata.normalize("NFKC", decode(read_bytes(path, most))).splitlines()


def read_rows(path: Path) -> Rows:
    return split_rows(path, read_lines(path))


def split_rows(path: Path, lines: list[str]) -> Rows:
    """Rows that hold anything, with their line numbers. A line that begins with `# ` is a comment."""
    lines = ["" if re.match(r"\s*#(\s|$)", line) else line for line in lines]
    data = [line for line in lines if re.search(r"\d", line)]
    marks = [mark for mark in ("\t", ";", "|", ",") if sum(mark in line for line in data) > len(data) / 2]
    # Numbers with decimal commas may be parted by spaces alone.
    spaced = sum(bool(re.fullmatch(r" *[\d,.]*\d( +[\d,.]+)+ *", line)) for line in data) > len(data) / 2
    rows = [(number, line.split()) for number, line in enumerate(lines, 1)]
    if marks and not spaced:
        reader = csv.reader(lines, delimiter=marks[0], skipinitialspace=True)
        try:
            rows = [(reader.line_num, row) for row in reader]
        except csv.Error as error:
            raise InputError(f"{path} is not a table: {error}. Save it as CSV.") from error
    return [(number, [cell.strip() for cell in row]) for number, row in rows if any(cell.strip() for cell in row)]


def titled_columns(rows: Rows, *titles: re.Pattern[str]) -> Rows:
    """Under a header that names each of the columns once: those alone, in that order. Otherwise every column."""
    for place, (_, row) in enumerate(rows[:50]):
        found = [[k for k, cell in enumerate(row) if title.search(plain(cell))] for title in titles]
        columns = [own[0] for own in found if len(own) == 1]
        if len(set(columns)) == len(titles) and all(len(cells) == len(row) for _, cells in rows[place:]):
            # Another column of measured values could be the one that was meant, so only text and counts go.
            others = (cell for _, cells in rows[place:] for k, cell in enumerate(cells) if k not in columns)
            if not any((read_number(cell) or 0) % 1 for cell in others):
                return rows[:place] + [(line, [cells[k] for k in columns]) for line, cells in rows[place:]]
    return rows


def read_number(cell: str) -> float | None:
    """A refusal count such as >50 is read as 50."""
    try:
        value = float(cell.lstrip(">≥ ").replace(",", ".").replace("−", "-"))
    except ValueError:
        return None
    return value if math.isfinite(value) else None


def read_spectrum(path: Path) -> tuple[tuple[float, float], ...]:
    points = []
    for line, row in titled_columns(read_rows(path), _PERIOD, _SA):
        period, sa = (read_number(cell) for cell in [*row, ""][:2])
        if period is not None and sa is not None and all(read_number(cell) is None for cell in row[2:]):
            points.append((period, sa))
        elif points or period is not None or (sa is not None and sa < 10):
            raise InputError(f"{path}, line {line}: expected two numbers, the period in s and Sa in g; found {row}.")
    return checked_spectrum(tuple(points), str(path))


def checked_spectrum(points: tuple[tuple[float, float], ...], source: str) -> tuple[tuple[float, float], ...]:
    periods, values = [p for p, _ in points], [sa for _, sa in points]
    if len(points) < 3:
        raise InputError(f"{source} has {len(points)} points. Give at least three rows of period in s and Sa in g.")
    if periods != sorted(periods) or not 0 <= periods[0] <= 0.2 or periods[-1] < 1:
        raise InputError(f"{source}: the first column must be periods that rise from 0.2 s or less to 1 s or more.")
    if min(values) <= 0 or max(values) > 3.5:
        raise InputError(f"{source}: Sa runs from {min(values):g} to {max(values):g}. Give it in g, above zero.")
    return points


def read_boring(path: Path) -> tuple[SoilLayer, ...]:
    header: dict[str, int] = {}
    layers: list[SoilLayer] = []
    reached = 0.0
    for line, row in read_rows(path):
        if not header:
            names = [next((key for key, words in _COLUMNS.items() if words.search(plain(cell))), "") for cell in row]
            if {"thickness_m", "depth"} & set(names) and set(_MEASURES) & set(names):
                header = {name: names.index(name) for name in names if name}
            continue
        cells = {key: row[index] for key, index in header.items() if index < len(row) and row[index].strip("-–")}
        if not layers and not any(read_number(cell) is not None for cell in cells.values()):
            continue
        values: dict[str, object] = {}
        for key, cell in cells.items():
            values[key] = cell if key == "soil" else read_number(cell)
            if values[key] is None:
                raise InputError(f"{path}, line {line}: {key} is {cell!r}. Give a number, or leave the cell empty.")
        depth = values.pop("depth", None)
        values.pop("top", None)
        if "thickness_m" not in values and isinstance(depth, float):
            if depth == 0 and not layers:
                continue
            values["thickness_m"] = depth - reached
        try:
            layers.append(SoilLayer.model_validate(values))
        except ValidationError as error:
            detail = error.errors()[0]
            raise InputError(
                f"{path}, line {line}: {detail['loc'][0]}: {detail['msg']}. Check the value and its unit."
            ) from error
        reached += layers[-1].thickness_m
    if not layers:
        raise InputError(
            f"{path} has no layers. It needs a header with thickness_m or depth_m, and vs_m_s, n or su_kpa."
        )
    return tuple(layers)
