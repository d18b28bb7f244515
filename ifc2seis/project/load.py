"""Reading and validating a project file."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from ifc2seis.errors import InputError
from ifc2seis.materials.names import substance_of
from ifc2seis.textfiles import LARGEST_TEXT, decode, read_bytes

from .schema import Project

# Command-line flag, and the key that it replaces.
FLAGS = {
    "code": ("code",),
    "ss": ("site", "ss"),
    "s1": ("site", "s1"),
    "site_class": ("site", "class"),
    "sds": ("site", "sds"),
    "sd1": ("site", "sd1"),
    "tl": ("site", "tl_s"),
    "zone": ("site", "zone"),
    "soil": ("site", "soil"),
    "risk_category": ("building", "risk_category"),
    "system": ("building", "system"),
}
_IN_G = ("ss", "s1", "sds", "sd1", "pga")


def project_text(path: Path) -> str:
    return re.sub(r"\r\n?", "\n", decode(read_bytes(path, LARGEST_TEXT))).replace("\xa0", " ")


def load_project(source: Path | Project | None, flags: Mapping[str, object]) -> Project:
    """Flags win over the file. Paths in the file are made relative to its folder."""
    text, data = "", dict[str, Any]()
    if isinstance(source, Project):
        data = source.model_dump(exclude_unset=True, by_alias=True)
    elif source is not None:
        text = project_text(source)
        try:
            data = tomllib.loads(text)
        except tomllib.TOMLDecodeError as error:
            raise InputError(
                f"{source} is not valid TOML: {error}. Text needs quotes, decimals a point, and paths forward slashes."
            ) from error
    given = {FLAGS[name]: name for name, value in flags.items() if value is not None}
    site = data.setdefault("site", {})
    for key, name in given.items():
        table = data.setdefault(key[0], {}) if len(key) > 1 else data
        if isinstance(table, dict):
            table[key[-1]] = flags[name]
    if isinstance(site, dict):
        # A mapped value on the command line must not lose to a design value in the file.
        for flag, rivals in (
            ("ss", ("sds", "spectrum")),
            ("s1", ("sd1", "spectrum")),
            ("site_class", ("soil",)),
        ):
            for rival in rivals if flags.get(flag) is not None else ():
                if flags.get(rival) is None:
                    site.pop(rival, None)
        for field in ("boring", "spectrum"):
            if isinstance(source, Path) and isinstance(site.get(field), str):
                site[field] = source.parent / site[field].replace("\\", "/")
    bars = data.get("reinforcement")
    if isinstance(source, Path) and isinstance(bars, dict) and isinstance(bars.get("schedule"), str):
        bars["schedule"] = source.parent / bars["schedule"].replace("\\", "/")
    records = data["history"].get("records") if isinstance(data.get("history"), dict) else None
    for pair in records if isinstance(source, Path) and isinstance(records, list) else ():
        for axis in "xy" if isinstance(pair, dict) and isinstance(source, Path) else "":
            if isinstance(pair.get(axis), str) and isinstance(source, Path):
                pair[axis] = source.parent / pair[axis].replace("\\", "/")
    name = str(source) if isinstance(source, Path) else "the project"
    try:
        project = Project.model_validate(data)
    except ValidationError as error:
        lines = dict.fromkeys(_explain(detail, name, text, given) for detail in _telling(error.errors()))
        raise InputError("\n".join(lines)) from error
    for number, override in enumerate(project.override, 1):
        if override.material is not None and substance_of(override.material) is None:
            raise InputError(
                f"{name}: [[override]] number {number} has the material {override.material!r}, which is not "
                "recognised. "
                "Use a name or grade such as concrete, K-300, C30/37, BJ 37, bata ringan or timber."
            )
    return project


def _telling(details: list[ErrorDetails]) -> list[ErrorDetails]:
    """A value that fits no branch of a union is reported for each; keep the branch that came closest."""
    located = [(_key(detail), detail) for detail in details]
    deepest = [
        d for key, d in located if not any(len(other) > len(key) and other[: len(key)] == key for other, _ in located)
    ]
    return list({_key(detail): detail for detail in reversed(deepest)}.values())[::-1]


def _key(detail: ErrorDetails) -> tuple[int | str, ...]:
    branches = ("float", "str", "int", "Reinforcement", "Zones")
    inner = detail["loc"][:-1] if detail["type"] == "extra_forbidden" else detail["loc"]
    parts = [p for p in inner if isinstance(p, int) or not (p in branches or "[" in p)]
    return (*parts, *detail["loc"][len(inner) :])


def _explain(detail: ErrorDetails, name: str, text: str, flags: Mapping[tuple[str, ...], str]) -> str:
    key = _key(detail)
    words = tuple(str(part) for part in key if isinstance(part, str))
    dotted = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in key).lstrip(".")
    place = f"{name}{_line(text, words)}: {dotted}"
    if flag := flags.get(words) or flags.get(words[:-1]):
        place = f"--{flag.replace('_', '-')}"
    if detail["type"] == "extra_forbidden":
        return f"{place} is not a key. {_suggestion(words)}"
    if detail["type"] == "missing":
        return f"{place} is missing. Add it."
    problem = detail["msg"].removeprefix("Value error, ").replace("Input should", "it should")
    if detail["type"] == "value_error":
        return f"{place}: {problem}."
    if detail["type"] == "model_type":
        problem = "it should be a table of keys"
    if words[-1] in _IN_G and detail["type"] == "less_than_equal":
        problem += ". Give it in g, not in m/s2, gal or per cent"
    if detail["type"] == "float_type" and isinstance(detail["input"], str):
        problem += ", with a decimal point and no quotes or unit"
    return f"{place} is {detail['input']!r}; {problem}."


def _line(text: str, words: tuple[str, ...]) -> str:
    table = re.search(rf"(?m)^\s*\[+\s*{re.escape(words[0])}\b", text) if len(words) > 1 else None
    for word in words[::-1][:2]:
        name = re.escape(word)
        found = re.compile(rf"(?m)^[^#\n]*?(?<!\w){name}[\"']?\s*[=\]]").search(text, table.start() if table else 0)
        if found:
            return f", line {text.count(chr(10), 0, found.end()) + 1}"
    return ""


def _suggestion(words: tuple[str, ...]) -> str:
    known = list(all_keys(Project))
    table = words[:-1] if words[0] != "reinforcement" else (words[0], *words[2:-1])
    siblings = [key[-1] for key in known if key[:-1] == table]
    word = words[-1].lower()
    close = get_close_matches(word, siblings, 1) or [s for s in siblings if s.startswith(word) or word.endswith(s)]
    elsewhere = [".".join(key) for key in known if key[-1] == word and key[:-1] != table]
    if elsewhere and word not in siblings:
        return f"Did you mean {elsewhere[0]}?"
    return f"Did you mean {close[0]}?" if close else f"The keys here are {', '.join(siblings)}."


def all_keys(table: type[BaseModel], path: tuple[str, ...] = ()) -> Iterator[tuple[str, ...]]:
    for name, field in table.model_fields.items():
        yield (key := (*path, field.alias or name))
        waiting = [field.annotation]
        while waiting:
            kind = waiting.pop()
            waiting += get_args(kind)
            if not get_args(kind) and isinstance(kind, type) and issubclass(kind, BaseModel):
                yield from all_keys(kind, key)
