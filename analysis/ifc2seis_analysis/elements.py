"""All members' stiffness and load terms, as arrays.

Each member works in six basic forces (N, T, My at both ends, Mz at both ends). `compatibility` maps the twelve
displacements of its joints to the matching basic deformations, rigid links and end zones included.
"""

import numpy as np

from .structure import Loads, Structure
from .units import Floats, Ints

STATIONS = np.linspace(0.0, 1.0, 5)


class Elements:
    def __init__(self, structure: Structure) -> None:
        members = structure.members
        self.axes = structure.axes
        self.joint_positions = structure.positions[structure.ends]
        chord = self.axes[:, 1] - self.axes[:, 0]
        self.length = np.linalg.norm(chord, axis=1)
        self.rigid_ends = np.array([m.rigid_ends for m in members], float)
        self.clear = self.length - self.rigid_ends.sum(axis=1)
        if not np.all(self.clear > 0):
            raise ValueError(f"member {np.argmin(self.clear)} has no flexible length")
        self.frames = _frames(
            chord / self.length[:, None],
            np.array([m.depth_axis for m in members], float),
            np.array([m.section.angle for m in members]),
        )
        faces = self.axes + (self.rigid_ends * (1, -1))[:, :, None] * self.frames[:, None, 0]
        self.to_faces = _to_faces(self.frames, faces - self.joint_positions)
        self.local_compatibility = _compatibility(self.clear)
        self.compatibility = self.local_compatibility @ self.to_faces

        e, g = np.array([(m.material.modulus, m.material.shear_modulus) for m in members]).T
        area, twist, iy, iz, shear_z, shear_y = np.array(
            [
                (
                    s.area * m.axial_factor,
                    s.torsion * m.torsion_factor,
                    s.iy * m.bending_factor,
                    s.iz * m.bending_factor,
                    s.shear_z,
                    s.shear_y,
                )
                for m in members
                for s in (m.section,)
            ]
        ).T
        self.ei_y, self.ei_z = e * iy, e * iz
        pinned = np.array([m.pinned for m in members], bool)
        self.basic = np.zeros((len(members), 6, 6))
        # End zones stiffen bending alone: a joint still shortens and twists.
        self.basic[:, 0, 0] = e * area / self.length
        self.basic[:, 1, 1] = g * twist / self.length
        relief = np.array([m.flanged for m in members]) * self.clear**2 / (12 * self.ei_y)
        self.basic[:, 2:4, 2:4] = _bending(self.ei_y, 1 / (g * shear_z) - relief, self.clear, pinned)
        self.basic[:, 4:6, 4:6] = _bending(self.ei_z, 1 / (g * shear_y), self.clear, pinned)

    def stiffness(self) -> Floats:
        return np.asarray(self.compatibility.transpose(0, 2, 1) @ self.basic @ self.compatibility)

    def face_forces(self, displacements: Floats, chosen: slice = slice(None)) -> Floats:
        """Local forces on both faces of each member, from its twelve joint displacements."""
        basic = self.basic[chosen] @ self.compatibility[chosen] @ displacements.reshape(len(displacements), 12, -1)
        forces = self.local_compatibility[chosen].transpose(0, 2, 1) @ basic
        return np.asarray(forces.reshape(displacements.shape))

    def peak_forces(self, displacements: Floats, correlation: Floats, chosen: slice) -> Floats:
        """The section forces under modal displacements, combined. They are linear in six basic forces."""
        basic = self.basic[chosen] @ self.compatibility[chosen] @ displacements
        products = (basic.reshape(-1, len(correlation)) @ correlation).reshape(basic.shape) @ basic.transpose(0, 2, 1)
        unit = self.section_forces(self.local_compatibility[chosen].transpose(0, 2, 1), None, chosen)
        rows = unit.reshape(len(unit), -1, 6)
        squares = np.einsum("mqk,mqk->mq", rows @ products, rows)
        return np.asarray(np.sqrt(np.maximum(squares, 0.0))).reshape(unit.shape[:-1])

    def joint_forces(self, face_forces: Floats) -> Floats:
        return np.asarray(np.einsum("mji,mj->mi", self.to_faces, face_forces))

    def fixed_end_forces(self, loads: Loads) -> tuple[Floats, Floats]:
        """Local face forces with the joints held, and the global joint loads from the end zones."""
        member, station, force = self._point_loads(loads)
        count, clear = len(self.length), self.clear[member]
        a = station * self.length[member] - self.rigid_ends[member, 0]
        within = (a >= 0) & (a <= clear)

        zone, end = member[~within], (a > clear)[~within].astype(np.intp)
        where = self.axes[zone, 0] + station[~within, None] * np.diff(self.axes[zone], axis=1)[:, 0]
        wrench = np.hstack([force[~within], np.cross(where - self.joint_positions[zone, end], force[~within])])
        direct = _sums(2 * zone + end, wrench, 2 * count)

        local = np.einsum("pij,pj->pi", self.frames[member], force) * within[:, None]
        b = clear - a
        faces = np.zeros((count, 12))
        faces[:, 0:3], faces[:, 6:9] = (_sums(member, -local * (far / clear)[:, None], count) for far in (b, a))
        slopes = np.column_stack([clear + b, -(clear + a)]) * (a * b / (6 * clear))[:, None]
        simply_supported = np.zeros((count, 6))
        simply_supported[:, 2:4] = _sums(member, -slopes * (local[:, 2] / self.ei_y[member])[:, None], count)
        simply_supported[:, 4:6] = _sums(member, slopes * (local[:, 1] / self.ei_z[member])[:, None], count)
        faces -= np.einsum(
            "mji,mj->mi", self.local_compatibility, np.einsum("mjk,mk->mj", self.basic, simply_supported)
        )
        return faces, direct.reshape(count, 12)

    def section_forces(self, face_forces: Floats, loads: Loads | None = None, chosen: slice = slice(None)) -> Floats:
        """N (tension positive), Vy, Vz, T, My and Mz at each of `STATIONS` along the clear length.

        Without loads, `face_forces` may have a last axis of cases, and may be those of `chosen` members.
        """
        x = self.clear[chosen, None] * STATIONS
        forces = np.repeat(-face_forces[:, None, :6], len(STATIONS), axis=1)
        lever = x.reshape(*x.shape, *[1] * (face_forces.ndim - 2))
        forces[:, :, 4] += forces[:, :, 2] * lever
        forces[:, :, 5] -= forces[:, :, 1] * lever
        if loads is None:
            return forces
        member, count = loads.members, len(self.length)
        a = loads.stations * self.length[member] - self.rigid_ends[member, 0]
        load = np.einsum("pij,pj->ip", self.frames[member], loads.forces)
        # Each load is summed into the first station past it, and then along the member.
        first = np.maximum(np.sum(a[:, None] > x[member], axis=1), 1)
        bins = member * (len(STATIONS) + 1) + np.where(a >= 0, first, len(STATIONS))
        sums = [np.bincount(bins, own, count * (len(STATIONS) + 1)) for own in (*load, *(load * a))]
        passed = np.cumsum(np.reshape(np.transpose(sums), (count, -1, 6))[:, :-1], axis=1).astype(float)
        forces += _cut(passed[:, :, :3], x)
        forces[:, :, 3:] -= _cut(passed[:, :, 3:], np.ones_like(x))[:, :, 3:]
        if loads.uniform is not None:
            forces += _cut(np.einsum("mij,mj->mi", self.frames, loads.uniform)[:, None] * x[:, :, None], x / 2)
        return forces

    def _point_loads(self, loads: Loads) -> tuple[Ints, Floats, Floats]:
        if loads.uniform is None:
            return loads.members, loads.stations, loads.forces
        # Two Gauss points give a uniform load's fixed-end forces exactly.
        first, last = self.rigid_ends.T
        gauss = [first + self.clear * (0.5 + side / 12**0.5) for side in (-1, 1)]
        stations = np.array([first / 2, *gauss, self.length - last / 2]) / self.length
        shares = np.array([first, self.clear / 2, self.clear / 2, last])
        return (
            np.r_[loads.members, np.tile(np.arange(len(first)), 4)],
            np.r_[loads.stations, stations.ravel()],
            np.vstack([loads.forces, (shares[:, :, None] * loads.uniform).reshape(-1, 3)]),
        )


def _sums(rows: Ints, values: Floats, count: int) -> Floats:
    return np.column_stack([np.bincount(rows, column, count) for column in values.T]).astype(float)


def _cut(load: Floats, lever: Floats) -> Floats:
    """What a local load adds to the forces on a section that lies a lever's length past it."""
    moments = np.stack([0 * lever, -load[:, :, 2] * lever, load[:, :, 1] * lever], axis=2)
    return np.concatenate([-load, moments], axis=2)


def _frames(x: Floats, depth_axis: Floats, angle: Floats) -> Floats:
    y = np.cross(depth_axis, x)
    along = np.linalg.norm(y, axis=1) < 1e-6
    y[along] = np.cross(np.eye(3)[np.argmin(abs(x[along]), axis=1)], x[along])
    y /= np.linalg.norm(y, axis=1)[:, None]
    z = np.cross(x, y)
    cos, sin = np.cos(angle)[:, None], np.sin(angle)[:, None]
    return np.stack([x, cos * y + sin * z, cos * z - sin * y], axis=1)


def _to_faces(frames: Floats, arms: Floats) -> Floats:
    matrix = np.zeros((len(frames), 12, 12))
    for end in (0, 1):
        move, turn = slice(6 * end, 6 * end + 3), slice(6 * end + 3, 6 * end + 6)
        matrix[:, move, move] = matrix[:, turn, turn] = frames
        matrix[:, move, turn] = np.cross(arms[:, end, None], frames)
    return matrix


def _compatibility(length: Floats) -> Floats:
    matrix = np.zeros((len(length), 6, 12))
    matrix[:, (0, 1), (0, 3)] = -1
    matrix[:, (0, 1, 2, 3, 4, 5), (6, 9, 4, 10, 5, 11)] = 1
    matrix[:, 2:4, 8] = matrix[:, 4:6, 1] = 1 / length[:, None]
    matrix[:, 2:4, 2] = matrix[:, 4:6, 7] = -1 / length[:, None]
    return matrix


def _bending(ei: Floats, shear_flexibility: Floats, length: Floats, pinned: Floats) -> Floats:
    near = length / (3 * ei) + shear_flexibility / length
    far = -length / (6 * ei) + shear_flexibility / length
    held = 1.0 - pinned
    far = far * held[:, 0] * held[:, 1]
    matrix = np.array([[near * held[:, 0], -far], [-far, near * held[:, 1]]]) / (near**2 - far**2)
    return np.asarray(matrix.transpose(2, 0, 1))
