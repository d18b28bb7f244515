"""Responses to floor forces and to a spectrum, in one form."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from .lateral import LateralModel, from_above
from .units import GRAVITY, Floats

Combination = Literal["cqc", "srss"]
_MEMBERS_AT_ONCE = 2000


@dataclass(frozen=True, eq=False)
class Response:
    """Per floor: `shears` and `displacements` (at the centre of mass). Per gauge: `drifts` and `travels` (the
    upper plate's displacements). `section_forces` gives the members' forces when called.
    """

    shears: Floats
    displacements: Floats
    drifts: list[Floats]
    travels: list[Floats]
    section_forces: Callable[[], Floats]

    @property
    def forces(self) -> Floats:
        return -np.diff(self.shears, append=0.0)


def static_response(model: LateralModel, direction: int, loads: Floats) -> Response:
    """Signed. `loads` has one entry per mass."""
    unknowns = model.deflect(loads)
    motion, gauges = model.motion(unknowns), model.gauges[direction]
    return Response(
        from_above((model.masses.floor_shares(direction) > 0) @ loads),
        model.floor_displacements(direction, unknowns),
        [gauge.drifts(motion) for gauge in gauges],
        [gauge.top @ motion for gauge in gauges],
        lambda: model.solver.elements.section_forces(model.solver.end_forces(unknowns)),
    )


def correlation(periods: Floats, damping: float, method: Combination) -> Floats:
    """Der Kiureghian's coefficients for equal damping; SRSS takes the modes as independent."""
    if method == "srss":
        return np.eye(len(periods))
    r = periods[:, None] / periods
    return np.asarray(8 * damping**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * damping**2 * r * (1 + r) ** 2))


def combine(per_mode: Floats, coefficients: Floats) -> Floats:
    """Peak values, over a last axis of modes."""
    flat = per_mode.reshape(-1, len(coefficients))
    squares = np.einsum("qm,qm->q", flat @ coefficients, flat)
    return np.asarray(np.sqrt(np.maximum(squares, 0.0))).reshape(per_mode.shape[:-1])


def spectrum_response(
    model: LateralModel, direction: int, accelerations: Floats, damping: float, method: Combination
) -> Response:
    """Peaks under spectral accelerations (g) of the leading modes. Every quantity is combined mode by mode."""
    modes, count = model.modes, len(accelerations)
    squared = (2 * np.pi / modes.periods[:count]) ** 2
    unknowns = modes.shapes[:, :count] * (modes.participation[:count, direction] * accelerations * GRAVITY / squared)
    motion, gauges = model.motion(unknowns), model.gauges[direction]
    inertia = model.masses.mass[:, None] * motion * squared
    coefficients = correlation(modes.periods[:count], damping, method)

    def section_forces() -> Floats:
        solver, peaks = model.solver, []
        displacements = solver.expand @ unknowns
        for first in range(0, len(solver.freedoms), _MEMBERS_AT_ONCE):
            chosen = slice(first, first + _MEMBERS_AT_ONCE)
            peaks.append(solver.elements.peak_forces(displacements[solver.freedoms[chosen]], coefficients, chosen))
        return np.concatenate(peaks)

    return Response(
        combine(from_above((model.masses.floor_shares(direction) > 0) @ inertia), coefficients),
        combine(model.floor_displacements(direction, unknowns), coefficients),
        [combine(gauge.drifts(motion), coefficients) for gauge in gauges],
        [combine(gauge.top @ motion, coefficients) for gauge in gauges],
        section_forces,
    )
