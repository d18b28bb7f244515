"""The members' forces for a step of deformation: one small convex problem for each, solved together."""

import numpy as np

from ifc2seis_analysis.units import Flags, Floats, Ints

from .planes import Planes

_SLOTS = 8
_PAST = 1e-6
# Within a step every hinge hardens by at least this share of its strength per radian, and gives it back after.
# That keeps each step's problem strictly convex, at an error of a step's rotation: 0.1 % or so.
_LEAST_SLOPE = 1.0


class Plasticity:
    """Each member keeps its yielding planes in a few slots, with the inverse of their coupling."""

    def __init__(self, planes: Planes, basic: Floats) -> None:
        count = len(basic)
        self.planes, self._basic = planes, basic
        self.committed, self.forces = np.zeros((count, 6)), np.zeros((count, 6))
        self.deformation = np.zeros(len(planes.members))
        self.drops: Ints = np.zeros(len(planes.members), np.intp)
        self.changed = np.zeros(count, bool)
        self._active = np.full((count, _SLOTS), planes.none)
        self._flow = np.zeros((count, _SLOTS))
        self._normals, self._relief = np.zeros((2, count, _SLOTS, 6))
        self._inverse = np.zeros((count, _SLOTS, _SLOTS))
        self._hardening = np.zeros(planes.none + 1)
        self._slopes = np.maximum(planes.backbones.slope(), _LEAST_SLOPE)
        self.set_strengths(np.ones(len(planes.members)))
        self.set_drops(self.drops)

    def set_strengths(self, shares: Floats) -> None:
        planes = self.planes
        self._limits = planes.base + planes.span * shares[planes.hinge]
        self._bounds = self._limits / planes.size + _PAST

    def set_drops(self, drops: Ints) -> None:
        planes, members = self.planes, np.unique(self.planes.members[drops != self.drops])
        self.drops = drops
        slopes = np.where(drops > 0, 0.2 * _LEAST_SLOPE, self._slopes)[planes.hinge]
        self._hardening = np.maximum(planes.span * slopes, 1e-6 * planes.stiffness + 1e-9)
        self._couple(members, self._active[members])

    def release(self) -> None:
        """Starts the next step from the guess that no plane yields."""
        members = np.flatnonzero((self._active != self.planes.none).any(axis=1))
        self._flow = np.zeros(self._flow.shape)
        self._couple(members, np.full((len(members), _SLOTS), self.planes.none))

    def flowing(self) -> Flags:
        """The hinges that yield in the step so far."""
        return np.isin(np.arange(len(self.deformation)), self.planes.hinge[self._active[self._flow > 0]])

    def elastic_reach(self, rates: Floats) -> float:
        """How far the basic forces can go at these rates before another assessed hinge yields."""
        planes = self.planes
        room, rate = self._bounds - planes.matrix @ self.committed.ravel(), planes.matrix @ rates.ravel()
        closing = (rate > 1e-12) & (room > 1e-4) & planes.assessed[planes.hinge]
        return float(np.min(room[closing] / rate[closing], initial=np.inf))

    def update(self, deformations: Floats, elastic: Floats) -> float:
        """Sets `forces` for a step's basic deformations and their elastic forces. Returns the step's energy."""
        planes, trial = self.planes, self.committed + elastic
        excess = np.einsum("msk,mk->ms", self._normals, trial) - self._limits[self._active]
        flow = np.einsum("mst,mt->ms", self._inverse, excess)
        self.forces = trial - np.einsum("ms,msk->mk", flow, self._relief)
        past = planes.matrix @ self.forces.ravel() > self._bounds
        past[self._active] = False
        unsettled = np.zeros(len(trial), bool)
        unsettled[planes.member[past]] = True
        unsettled[np.flatnonzero(flow < 0) // _SLOTS] = True
        if len(members := np.flatnonzero(unsettled)):
            self._settle(members, trial, flow, excess)
        self._flow = flow
        return float(np.vdot(self.committed + trial, deformations) - np.vdot(flow, excess)) / 2

    def _settle(self, members: Ints, trial: Floats, flows: Floats, excesses: Floats) -> None:
        """Lawson and Hanson's active-set method, on all unsettled members at once."""
        planes = self.planes
        active, flow, forces = self._active[members], flows[members], self.forces[members]
        feasible = self._flow[members]
        for _ in range(80):
            rows = np.arange(len(members))
            # Where a multiplier has turned negative, go only as far as the first one's zero and drop that plane.
            reach = np.divide(feasible, feasible - flow, out=np.ones(flow.shape), where=flow < 0)
            leaving = reach.argmin(axis=1)
            share = reach[rows, leaving]
            dropping = share < 1
            feasible = np.maximum(feasible + share[:, None] * (flow - feasible), 0.0)
            # Elsewhere the plane that is most exceeded takes a free slot.
            own = planes.of_member[members]
            past = (planes.normals[own] @ forces[:, :, None])[:, :, 0] / planes.size[own] - self._bounds[own]
            # The filler's place lies past the end of every row.
            past = np.column_stack([past, past[:, 0]])
            past[rows[:, None], np.minimum(active - own[:, :1], own.shape[1])] = -1.0
            worst, free = past[:, :-1].argmax(axis=1), active.argmax(axis=1)
            adding = (past[rows, worst] > 0) & (active[rows, free] == planes.none)
            slot = np.where(dropping, leaving, free)
            going = np.flatnonzero(dropping | adding)
            if not len(going):
                return
            active[rows, slot] = np.where(dropping, planes.none, own[rows, worst])
            feasible[rows, slot] = 0.0
            members, active, feasible = members[going], active[going], feasible[going]
            normals, inverse, relief = self._couple(members, active)
            excess = (normals @ trial[members, :, None])[:, :, 0] - self._limits[active]
            flow = (inverse @ excess[:, :, None])[:, :, 0]
            forces = trial[members] - (flow[:, None] @ relief)[:, 0]
            flows[members], excesses[members], self.forces[members] = flow, excess, forces

    def _couple(self, members: Ints, active: Ints) -> tuple[Floats, Floats, Floats]:
        normals, used = self.planes.normals[active], active != self.planes.none
        relief = normals @ self._basic[members]
        inverse = np.zeros((len(members), _SLOTS, _SLOTS))
        if size := int(np.flatnonzero(used.any(axis=0)).max(initial=-1)) + 1:
            coupling = relief[:, :size] @ normals[:, :size].transpose(0, 2, 1)
            coupling.reshape(len(members), -1)[:, :: size + 1] += self._hardening[active[:, :size]]
            inverse[:, :size, :size] = np.linalg.inv(coupling) * used[:, :size, None]
        self._active[members], self._normals[members] = active, normals
        self._relief[members], self._inverse[members] = relief, inverse
        self.changed[members] = True
        return normals, inverse, relief

    def softening(self, members: Ints) -> Floats:
        """What yielding takes from these members' basic stiffness."""
        relief = self._relief[members]
        return np.asarray(relief.transpose(0, 2, 1) @ self._inverse[members] @ relief)

    def commit(self) -> Floats:
        """Ends the step. Returns each hinge's plastic deformation in it."""
        hinges = self.planes.hinge[self._active].ravel()
        step = np.asarray(np.bincount(hinges, np.maximum(self._flow, 0.0).ravel(), len(self.deformation)), float)
        self.deformation = self.deformation + step
        self.committed = self.forces
        return step
