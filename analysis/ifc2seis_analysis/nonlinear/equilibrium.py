"""Equilibrium within one step, as the least energy with the load pattern's own displacement held.

Strengths are fixed during a step, so but for P-delta the energy is convex and a descent must reach it.
"""

import numpy as np
from scipy import sparse

from ifc2seis_analysis.units import Floats

from .model import HingedModel
from .plasticity import Plasticity
from .tangent import Factor, Layout

_MOST_ITERATIONS = 300
# A sway of this share of a storey's height that is still growing is a collapse.
_RUNAWAY = 0.25


class RunawayError(Exception):
    """P-delta drives a sway that nothing resists."""


class NotConvergedError(Exception):
    """The iterations ran out."""


class Equilibrium:
    """Vectors are in the layout's order."""

    def __init__(self, model: HingedModel, layout: Layout) -> None:
        order = layout.order
        self._model, self._layout = model, layout
        self.hinges = Plasticity(model.planes, model.basic)
        self._geometric = sparse.csr_array(model.geometric[order][:, order])
        self._respond = sparse.csr_array(sparse.vstack([model.deform, model.strain, model.geometric[order]])[:, order])
        self._resist = sparse.csr_array(model.deform[:, order].T)
        self._tilt = model.tilt[:, order]
        self._tangent, self._work = layout.pack(model.elastic + model.geometric), np.zeros(layout.entries)
        p_delta = layout.pack(model.geometric)
        self._p_delta = np.flatnonzero(p_delta), p_delta[p_delta != 0]
        self._softening = np.zeros(model.basic.shape)
        self._lean = model.lean[order]
        self.displacements, self._gradient = np.zeros(len(order)), self._lean
        self._pattern, self._exact = np.zeros(len(order)), True
        self._factor: Factor | None = None
        self.load = 0.0
        self.factorisations = self.updates = 0

    def load_with(self, pattern: Floats) -> None:
        self._pattern, self._factor = pattern, None

    def elastic_rates(self) -> tuple[Floats, Floats, float]:
        """The displacements, their elastic basic forces and the load, for a unit advance with every hinge unloading."""
        self.hinges.release()
        moved, load = self._factorised().solve(np.zeros(len(self._pattern)), 1.0)
        count = 6 * len(self._softening)
        return moved, (self._respond @ moved)[count : 2 * count], load

    def largest_sway(self, step: Floats | float = 0.0) -> float:
        return float(abs(self._tilt @ (self.displacements + step)).max(initial=0.0))

    def _factorised(self, patient: bool = True) -> Factor:
        """Where P-delta makes the tangent indefinite, the tangent without it still points downhill."""
        changed = np.flatnonzero(self.hinges.changed)
        if len(changed):
            softening, compatibility = self.hinges.softening(changed), self._model.compatibility[changed]
            change = compatibility.transpose(0, 2, 1) @ (self._softening[changed] - softening) @ compatibility
            np.add.at(self._tangent, self._layout.of_members[changed].ravel(), change.ravel())
            self._softening[changed], self.hinges.changed[:] = softening, False
        elif self._factor is not None:
            return self._factor
        for exact in (True, False) if patient or self._exact else (False,):
            np.copyto(self._work, self._tangent)
            if not exact:
                self._work[self._p_delta[0]] -= self._p_delta[1]
            self._factor, self._exact = Factor(self._layout, self._work, self._pattern), exact
            self.factorisations += 1
            if self._factor.stable:
                return self._factor
        raise NotConvergedError

    def _energy(self, step: Floats) -> float:
        """Also sets the gradient, which is the force that the structure resists with."""
        count, response = 6 * len(self._softening), self._respond @ step
        deformations, elastic, leaning = response[:count], response[count : 2 * count], response[2 * count :]
        energy = self.hinges.update(deformations.reshape(-1, 6), elastic.reshape(-1, 6))
        self._gradient = self._resist @ self.hinges.forces.ravel() + self._lean + leaning
        self.updates += 1
        return energy + float(step @ (self._lean + leaning / 2))

    def advance(self, distance: float, tolerance: float) -> Floats:
        """Moves the pattern's displacement on, until less than `tolerance` of energy is left to gain.

        Returns each hinge's plastic deformation in the step.
        """
        step = self._factorised().solve(self._gradient, distance)[0] if distance else np.zeros(len(self._pattern))
        energy = self._energy(step)
        for iteration in range(_MOST_ITERATIONS):
            change, self.load = self._factorised(iteration % 4 == 0).solve(self._gradient, 0.0)
            gain = -float(change @ self._gradient)
            if gain <= tolerance:
                self.displacements = self.displacements + step
                self._lean = self._lean + self._geometric @ step
                return self.hinges.commit()
            step, energy = self._descend(step, change, energy, gain)
            if iteration > 3 and self.largest_sway(step) > _RUNAWAY:
                raise RunawayError
        raise NotConvergedError

    def _descend(self, step: Floats, change: Floats, energy: float, gain: float) -> tuple[Floats, float]:
        """A line search. `gain` is the rate at which the energy starts to fall."""
        length = 1.0
        for _ in range(30):
            reached = self._energy(step + length * change)
            slope = float(change @ self._gradient)
            if slope <= 0 or reached <= energy - 0.05 * length * gain:
                break
            # The slope is taken as steady until a hinge unloads, and as rising evenly from there.
            kink = float(np.clip(1 - 2 * ((reached - energy) / length + gain) / (gain + slope), 0.0, 0.9))
            length *= min(kink + (1 - kink) * gain / (gain + slope), 0.9)
        # A tangent that lacks P-delta is too stiff, and its steps fall short.
        while length >= 1 and length < 16 and not self._exact and slope < -0.5 * gain:
            further = self._energy(step + 2 * length * change)
            if further > reached:
                self._energy(step + length * change)
                break
            length, reached, slope = 2 * length, further, float(change @ self._gradient)
        return step + length * change, reached
