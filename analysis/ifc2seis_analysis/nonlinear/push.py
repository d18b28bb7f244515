"""One push: gravity, then a lateral pattern in steps of the roof's displacement."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray
from threadpoolctl import threadpool_limits

from ifc2seis_analysis.solver import Matrix
from ifc2seis_analysis.units import Flags, Floats
from ifc2seis_analysis.workers import on_all_cores

from .equilibrium import Equilibrium, NotConvergedError, RunawayError
from .model import HingedModel
from .tangent import Layout

STEPS = 100
_MOST_STEPS = 1500
_LARGE_MODEL = 700
# A part that has swayed by this share of its height is lost, though the roof may have hardly moved.
_LOCAL_SWAY = 0.2
# The energy that a step may leave unbalanced, as a share of the work that it does.
_TOLERANCE = 1e-5


class Stop(StrEnum):
    STRENGTH_LOSS = "strength loss"
    DRIFT_LIMIT = "roof drift limit"
    INSTABILITY = "P-delta instability"
    LOCAL_MECHANISM = "local mechanism"
    NOT_CONVERGED = "failure to converge"


@dataclass(frozen=True, eq=False)
class Plan:
    """`pattern` loads the unknowns with a unit base shear. `roof` and the rows of `watched` read displacements.

    The push ends when the roof has moved `reach`, or the base shear has fallen to `remaining` of its peak.
    """

    pattern: Floats
    roof: Floats
    watched: Matrix
    layout: Layout
    reach: float
    remaining: float = 0.8
    steps: int = STEPS


@dataclass(frozen=True, eq=False)
class Push:
    """Arrays run over the curve's points, the first being the state under gravity.

    `overloaded` hinges would lose their strength under gravity alone, and were kept elastic.
    """

    roof: Floats
    shear: Floats
    watched: Floats
    deformations: NDArray[np.float32]
    drops: NDArray[np.int8]
    overloaded: Flags
    stop: Stop


def push_all(model: HingedModel, plans: Sequence[Plan]) -> list[Push]:
    """On every core, where the model is large enough to repay starting the workers."""
    if len(model.basic) < _LARGE_MODEL:
        return [push(model, plan) for plan in plans]
    return on_all_cores(push, [(model, plan) for plan in plans])


def push(model: HingedModel, plan: Plan) -> Push:
    # The matrices are too small to gain from threads.
    with threadpool_limits(1, "blas"):
        pusher = _Pusher(model, plan)
        try:
            pusher.settle()
            stop = pusher.run()
        except RunawayError:
            stop = Stop.INSTABILITY
        except NotConvergedError:
            stop = Stop.NOT_CONVERGED
    if not pusher.points:
        pusher.record(0.0, 0.0)
    columns = (np.array(column) for column in zip(*pusher.points, strict=True))
    roof, shear, watched, deformations, drops = columns
    return Push(roof, shear, watched, deformations, drops, pusher.overloaded, stop)


class _Pusher:
    def __init__(self, model: HingedModel, plan: Plan) -> None:
        order = plan.layout.order
        self.model, self.plan, self.backbones = model, plan, model.planes.backbones
        self.pattern, self.roof, self.watched = plan.pattern[order], plan.roof[order], plan.watched[:, order]
        self.overloaded = np.zeros(len(model.planes.members), bool)
        self.points: list[tuple[float, float, Floats, NDArray[np.float32], NDArray[np.int8]]] = []
        self.state, self.origin = Equilibrium(model, plan.layout), np.zeros(len(order))

    def settle(self) -> None:
        """Redistributes the gravity forces that exceed a hinge's strength."""
        planes = self.model.planes
        tolerance = 1e-12 * float(planes.span.sum())
        for _ in range(12):
            hinges = self.state.hinges
            hinges.set_strengths(np.where(self.overloaded, 1e6, 1.0))
            try:
                self.state.advance(0.0, tolerance)
            except RunawayError:
                if not (failed := hinges.flowing()).any():
                    raise
            else:
                # Brittle hinges fail at once, and one that only bounds a force has no end of its own.
                if not (failed := hinges.deformation > np.clip(self.backbones.a, 1e-7, 0.05)).any():
                    self.origin = self.state.displacements
                    return
            self.overloaded |= failed
            self.state = Equilibrium(self.model, self.plan.layout)
        raise NotConvergedError

    def record(self, roof: float, shear: float) -> None:
        hinges, moved = self.state.hinges, self.state.displacements - self.origin
        self.points.append(
            (roof, shear, self.watched @ moved, hinges.deformation.astype(np.float32), hinges.drops.astype(np.int8))
        )

    def _roof(self) -> float:
        return float(self.roof @ (self.state.displacements - self.origin))

    def _advance(self, distance: float, tolerance: float) -> Floats:
        hinges = self.state.hinges
        hinges.set_strengths(np.where(self.overloaded, 1e6, self.backbones.strength(hinges.deformation, hinges.drops)))
        return self.state.advance(distance, tolerance)

    def run(self) -> Stop:
        state, hinges, plan = self.state, self.state.hinges, self.plan
        self.record(0.0, 0.0)
        hinges.set_strengths(np.where(self.overloaded, 1e6, self.backbones.strength(hinges.deformation, hinges.drops)))
        state.load_with(self.pattern)
        moved, forces, stiffness = state.elastic_rates()
        # The roof's movement for each unit of the pattern's own displacement.
        elastic = gearing = max(float(self.roof @ moved), 0.05)
        longest = plan.reach / plan.steps
        # The first step ends at first yield. A stiff building then needs short steps to trace its knee.
        stride = float(np.clip(hinges.elastic_reach(forces) * gearing, longest / 50, 10 * longest))
        peak, roof = stiffness * stride / gearing, 0.0
        for count in range(_MOST_STEPS):
            distance = min(stride, plan.reach - roof) / gearing
            tolerance = _TOLERANCE * peak * min(longest, max(roof / 5, stride)) / elastic
            flow = self._advance(distance, tolerance)
            peak = max(peak * bool(count), state.load)
            before, roof = roof, self._roof()
            gearing = float(np.clip((roof - before) / distance, elastic / 4, 4 * elastic))
            if self._ends(roof, peak):
                break
            if state.largest_sway() > _LOCAL_SWAY:
                return Stop.LOCAL_MECHANISM
            # Strength is lost at constant displacement, and one loss may bring on the next.
            lost = False
            while np.any((drops := self.backbones.drops(hinges.deformation)) != hinges.drops):
                hinges.set_drops(drops)
                self._advance(0.0, tolerance)
                lost = True
            if lost and self._ends(roof := self._roof(), peak):
                break
            stride = min(longest, max(roof / 5, longest / 50))
            stride = float(np.clip(1.001 * self._steps_to_loss(flow) * distance * gearing, stride / 2, stride))
        else:
            raise NotConvergedError
        return Stop.STRENGTH_LOSS if state.load <= plan.remaining * peak else Stop.DRIFT_LIMIT

    def _ends(self, roof: float, peak: float) -> bool:
        """Records a point. A roof that springs back as strength is lost shows as a vertical drop."""
        last, shear = self.points[-1][0], self.state.load
        weakened = shear <= self.plan.remaining * peak
        if roof > last or shear < self.points[-1][1]:
            self.record(min(max(roof, last), self.plan.reach), max(shear, 0.0))
        return weakened or roof >= self.plan.reach * (1 - 1e-4)

    def _steps_to_loss(self, flow: Floats) -> float:
        hinges, flowing = self.state.hinges, np.flatnonzero(flow > 1e-12)
        drops = hinges.drops[flowing]
        ends = np.choose(drops, [self.backbones.a[flowing], self.backbones.b[flowing], np.inf])
        return float(np.min((ends + 2e-7 - hinges.deformation[flowing]) / flow[flowing], initial=np.inf))
