"""Capacity curves, and capacity against demand, as one picture."""

import io

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ifc2seis.result import Result
from ifc2seis_rules.pushover.results import Pushover, Run

from .demand_curves import demand_curves, governing_run

_MARKERS = {"ATC-40 A": "^", "ATC-40 B": "o", "ATC-40 C": "v", "FEMA 440": "s", "coefficient": "D"}
_QUAKES = {"design": ("design earthquake", "tab:blue"), "mce": ("MCE", "tab:red")}


def capacity_plot(result: Result, pushover: Pushover) -> bytes:
    figure = Figure((12, 8.4), dpi=100)
    figure.subplots_adjust(0.07, 0.07, 0.98, 0.95, 0.18, 0.28)
    for axis, (left, right) in zip("xy", figure.subplots(2, 2), strict=True):
        _curves(left, pushover, axis)
        _spectra(right, pushover, governing_run(pushover, axis), result.site.ts_s if result.site else 0.0)
        for axes in (left, right):
            axes.grid(alpha=0.3)
            axes.legend(fontsize=8, loc="lower right" if axes is left else "upper right", ncols=2)
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", pil_kwargs={"compress_level": 3})
    return buffer.getvalue()


def _curves(axes: Axes, pushover: Pushover, axis: str) -> None:
    runs = [run for run in pushover.runs if run.direction[1] == axis]
    for number, run in enumerate(runs):
        roof, shear = np.array([(point.roof_mm, point.base_shear_kn) for point in run.curve]).T
        style = "-" if run.direction[0] == "+" else "--"
        axes.plot(
            roof,
            shear,
            style,
            color=("0.15", "tab:green", "tab:orange", "tab:purple")[number // 2],
            label=f"{run.direction} {run.pattern}",
        )
    for name, (label, colour) in _QUAKES.items():
        points = [own.point for run in runs if (own := getattr(run, name)) and own.point.found]
        axes.plot([p.roof_mm for p in points], [p.base_shear_kn for p in points], "o", color=colour, label=label)
    axes.set(title=f"Capacity in {axis}", xlabel="Roof displacement, mm", ylabel="Base shear, kN", xlim=0, ylim=0)


def _spectra(axes: Axes, pushover: Pushover, run: Run, corner: float) -> None:
    sd, sa = np.array([(point.sd_mm, point.sa_g) for point in run.curve]).T
    axes.plot(sd, sa, color="0.15", label="capacity")
    for (name, reduced), curve in demand_curves(pushover, run, corner).items():
        label, colour = _QUAKES[name]
        axes.plot(*curve, ":" if reduced else "-", color=colour, lw=1, label=f"{label}{', reduced' * reduced}")
    for method, marker in _MARKERS.items():
        axes.plot([], [], marker, color="0.4", mfc="none", label=method)
        for point in (point for point in run.points if point.method == method and point.found):
            axes.plot(point.sd_mm or 0.0, point.sa_g or 0.0, marker, color=_QUAKES[point.earthquake][1], mfc="none")
    title = f"Capacity and demand: {run.direction} {run.pattern}"
    axes.set(title=title, xlabel="Sd, mm", ylabel="Sa, g", xlim=(0, 1.5 * max(sd[-1], 1.0)), ylim=0)
