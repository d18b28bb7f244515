"""The report's section on the time history."""

import numpy as np

from ifc2seis.result import StructureResult
from ifc2seis_analysis.units import Floats
from ifc2seis_rules.history.assess import Traces
from ifc2seis_rules.history.results import History

from .blocks import Chart, Grid, Name, Section, by_storey, shown

_MOST_POINTS = 1200
_SCALINGS = {
    "none": "The records are used as they are.",
    "pga": "Each record is scaled to the peak ground acceleration.",
    "amplitude": "Each pair has one factor, so that the mean SRSS spectrum reaches the target.",
    "matched": "The records are matched to the design spectrum.",
}


def _thinned(step: float, values: Floats) -> tuple[Floats, Floats]:
    """With every peak kept."""
    size = max(2 * len(values) // _MOST_POINTS, 1)
    blocks = values[: len(values) // size * size].reshape(-1, size)
    kept = np.unique(size * np.arange(len(blocks)) + [blocks.argmin(axis=1), blocks.argmax(axis=1)])
    return step * kept, values[kept]


def history_section(result: StructureResult, history: History, traces: Traces) -> Section:
    elevations, charts, rows = [storey.elevation_m for storey in result.model.storeys], [], []
    for axis in "xy":
        spectra, own = (
            Chart(f"Spectra in {axis}", "Period, s", "Sa, g"),
            [getattr(pair, axis) for pair in history.records],
        )
        band = {
            "type": "rect",
            "yref": "paper",
            "y0": 0,
            "y1": 1,
            "fillcolor": "#eef2f8",
            "line": {"width": 0},
            "layer": "below",
        }
        spectra.layout["shapes"] = [band | dict(zip(("x0", "x1"), history.period_range_s, strict=True))]
        for number, component in enumerate(own):
            spectra.add("as recorded" * (not number), history.periods_s, component.spectrum_before_g, 6, "dot", width=1)
            spectra.add("as used" * (not number), history.periods_s, component.spectrum_g, 5, width=1)
        spectra.add("mean", history.periods_s, np.mean([component.spectrum_g for component in own], axis=0), 0)
        spectra.add("target", history.periods_s, history.target_g, 1, "dash")
        drifts, combined = Chart(f"Design drift in {axis}", "Drift, mm", "Height, m"), getattr(history.combined, axis)
        for number, component in enumerate(own):
            drifts.add(
                "each pair" * (not number), *by_storey((s.drift_mm for s in component.storeys), elevations), 5, width=1
            )
        profiles = {"time history": combined, "ELF": getattr(result.elf, axis), "RSA": getattr(result.rsa, axis, None)}
        for paint, (label, profile) in enumerate(profiles.items()):
            if profile:
                drifts.add(label, *by_storey((row.drift_mm for row in profile.storeys), elevations), 2 * paint)
        drifts.add(f"limit {axis}", *by_storey((row.drift_limit_mm for row in combined.storeys), elevations), 1, "dash")
        charts += [spectra, drifts]
    for pair, records, shaken in zip(history.records, traces.pairs, traces.shaken, strict=True):
        ground, roof = Chart(Name(pair.name), "Time, s", "Ground, g"), Chart(Name(pair.name), "Time, s", "Roof, mm")
        for way, axis in enumerate("xy"):
            ground.add(axis, *_thinned(records[way].step, records[way].accelerations), way, width=0.8)
            roof.add(axis, *_thinned(shaken.step, 1000 * shaken.roof[way]), way, width=1)
            one = getattr(pair, axis)
            factors = (shown(value, 3) for value in (one.pga_g, one.scale, one.design_scale, one.force_scale))
            peaks = shown(one.peak_roof_mm, 1), shown(one.storeys[-1].acceleration_g, 2), shown(one.storeys[0].shear_kn)
            rows.append((Name(one.file), axis, *factors, *peaks))
        charts += [ground, roof]
    headers = "Record", "Direction", "PGA g", "Scale", "With Ie/R", "Scale on forces", "Roof mm", "Roof g", "Shear kN"
    notes = [_SCALINGS[history.scaling], f"The {history.combination} of the pairs gives the verdict."]
    return Section("Time history", notes, charts, [Grid("Records and scale factors", headers, rows)])
