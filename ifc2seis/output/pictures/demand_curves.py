"""The demand spectra that plots draw beside a capacity spectrum."""

import numpy as np

from ifc2seis_analysis.units import GRAVITY, Floats
from ifc2seis_rules.pushover.assess import MCE_FACTOR
from ifc2seis_rules.pushover.demand import Earthquake, reduction_factors
from ifc2seis_rules.pushover.results import Pushover, Run


def governing_run(pushover: Pushover, axis: str) -> Run:
    own, worst = [run for run in pushover.runs if run.direction[1] == axis], getattr(pushover, axis).design
    return next((run for run in own if run.design == worst), own[0])


def demand_curves(pushover: Pushover, run: Run, corner: float) -> dict[tuple[str, bool], tuple[Floats, Floats]]:
    """Sd in mm and Sa in g, by earthquake and by whether the curve is reduced for the damping at its point."""
    from scipy.interpolate import make_interp_spline

    known, values = np.array(pushover.demand_spectrum).T
    periods, curves = np.union1d(known, np.geomspace(0.05, known[-1], 150)), {}
    kind = pushover.method[-1] if pushover.method.startswith("ATC") else "B"
    for name, factor in (("design", 1.0), ("mce", MCE_FACTOR)):
        elastic = factor * np.interp(periods, known, values)
        spectra = {False: elastic}
        for point in (p for p in run.points if (p.earthquake, p.method) == (name, f"ATC-40 {kind}")):
            quake = Earthquake(make_interp_spline(periods, elastic, 1), corner)
            spectra[True] = quake.reduced(periods, *reduction_factors(np.array([point.damping_percent]), kind))
        for reduced, sa in spectra.items():
            curves[name, reduced] = sa * GRAVITY * (periods / (2 * np.pi)) ** 2 * 1000, sa
    return curves
