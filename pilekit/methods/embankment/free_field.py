"""The stresses and movements that the embankment would cause where a bridge pile stands, were it not there."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.polynomial import chebyshev, legendre

from pilekit.core.result import Columns
from pilekit.fem import beam
from pilekit.methods.embankment import equations
from pilekit.methods.embankment.parts import BridgePile, young
from pilekit.methods.piled_raft.continuum import batches
from pilekit.methods.piled_raft.group import self_weight_stress
from pilekit.soil.ground_movement import LayeredGround
from pilekit.soil.half_space import graded_points, pile_stresses, rectangle_stresses
from pilekit.soil.profile import Array

if TYPE_CHECKING:
    from pilekit.methods.embankment.case import Embankment

# Under a surface load the stress ratio would be infinite at the surface, so the top metre takes the weight of a metre.
LEAST_COVER = 1.0

_POINTS, _WEIGHTS = legendre.leggauss(12)
_AT, _SHARE = (_POINTS + 1) / 2, _WEIGHTS / 2  # on 0 to 1


def bank_loads(case: "Embankment") -> Array:
    """The banks as level lifts of fill: rows of x from, x to, y from, y to and the pressure."""
    rows = []
    for bank in case.banks:
        half = bank.crest_width / 2 + bank.slope * bank.height * _AT
        rows.append((bank.x - half, bank.x + half, *bank.y, bank.gamma * bank.height * _SHARE))
    return _rectangles(rows)


def unpiled_loads(case: "Embankment") -> Array:
    """Rafts that rest on the ground, in the same form. A pressure that varies linearly is built up in steps."""
    raft = case.piled_raft
    rows: list[tuple] = []
    a, b = raft.raft.size_x / 2, raft.raft.size_y / 2
    corner, along_x, along_y = raft.pressure([-a, a, -a], [-b, -b, b])
    for x, y in () if case.piled else case.raft_centres:
        rows.append((x - a, x + a, y - b, y + b, corner))
        rows.append((x - a + 2 * a * _AT, x + a, y - b, y + b, (along_x - corner) * _SHARE))
        rows.append((x - a, x + a, y - b + 2 * b * _AT, y + b, (along_y - corner) * _SHARE))
        for load in raft.local_loads:
            u, v = max(load.size_x, 0.01) / 2, max(load.size_y, 0.01) / 2
            rows.append((x + load.x - u, x + load.x + u, y + load.y - v, y + load.y + v, load.force / (4 * u * v)))
    return _rectangles(rows)


def _rectangles(rows: Sequence[tuple]) -> Array:
    """Rows of numbers and arrays, as one row for each rectangle that carries some pressure."""
    blocks = [np.column_stack(np.broadcast_arrays(*row)) for row in rows]
    loads = np.vstack([np.empty((0, 5)), *blocks])
    return loads[loads[:, 4] != 0]


def pile_depths(case: "Embankment", pile: BridgePile) -> Array:
    """The depths at which a bridge pile is followed: 60 to 300 of them, and more where it stands close to a raft."""
    ground = case.piled_raft.ground
    length = min(pile.length, ground.bottom)
    wanted = min(pile.d, case.distance(pile) / 3)
    size = float(np.clip(wanted, length / 300, length / 60))
    return beam.mesh(0.0, length, size, ground.edges)


class FreeField:
    """The loads of a case on its ground.

    The loads Q and the tip shares α are those of one raft's piles, or have a row for each raft.
    β is the share of each load that is uniform friction. `contact` holds further rectangles, where piled rafts
    press on the soil.
    """

    def __init__(self, case: "Embankment", Q: Array, alpha: Array, beta: float, contact: Array | None = None) -> None:
        self.case, self.beta = case, beta
        piles = case.piles()
        self.x, self.y, self.L = piles.reshape(-1, 3).T
        self.Q = np.broadcast_to(Q, piles.shape[:2]).ravel()
        self.alpha = np.broadcast_to(alpha, piles.shape[:2]).ravel()
        self.surface = np.vstack(
            [bank_loads(case), unpiled_loads(case), np.empty((0, 5)) if contact is None else contact]
        )

    def stresses(self, x: float, y: float, z: Array) -> Array:
        """σ_x, σ_y and σ_z under (x, y), in a half-space: Geddes's from the piles, Boussinesq's from the surface."""
        raft, total = self.case.piled_raft, np.zeros((3, len(z)))
        kinds, kind = np.unique(np.column_stack([self.L, self.alpha]), axis=0, return_inverse=True)
        for index, (L, alpha) in enumerate(kinds):
            alike = kind.ravel() == index
            dx, dy, Q = self.x[alike] - x, self.y[alike] - y, self.Q[alike]
            r = np.hypot(dx, dy)
            radii, shares = _representatives(r)
            radial, hoop, vertical = pile_stresses(
                radii, 0.0, z[:, None], L, alpha, self.beta, raft.nu_soil, raft.depth
            )
            in_line = (Q * (dx / r) ** 2) @ shares  # the loads whose radial stress acts along x
            across = (Q * (dy / r) ** 2) @ shares
            total[0] += radial @ in_line + hoop @ across
            total[1] += radial @ across + hoop @ in_line
            total[2] += vertical @ (in_line + across)
        for part in batches(len(self.surface), 200):
            x0, x1, y0, y1, pressure = (self.surface[part] - [x, x, y, y, 0]).T
            total += rectangle_stresses((x0, x1), (y0, y1), z[:, None], raft.nu_soil) @ pressure
        return total

    def stress_table(self, pile: BridgePile) -> Columns:
        """The paper's stress ratio and lateral pressures, down the place of a bridge pile."""
        z = pile_depths(self.case, pile)
        sigma_x, sigma_y, sigma_z = self.stresses(pile.x, pile.y, z)
        sigma_s = self_weight_stress(self.case.piled_raft, np.maximum(z, LEAST_COVER))
        return {
            "z": z,
            "added_stress": sigma_z,
            "self_weight_stress": sigma_s,
            "stress_ratio": equations.stress_ratio(sigma_z, sigma_s),
            "pressure_x": equations.lateral_pressure(sigma_x),
            "pressure_y": equations.lateral_pressure(sigma_y),
        }

    def movements(self, places: Sequence[Sequence[float]], z: Array, nearest: float) -> Array:
        """u_x, u_y and u_z under each place (x, y), as (places, 3, z), in the layered ground on its rock.

        The depths z start at the surface. `nearest` is the least distance from a load that has to be resolved.
        """
        raft = self.case.piled_raft
        nodes = self._down_to_rock(z)
        middles = (nodes[:-1] + nodes[1:]) / 2
        E = young(self.case, raft.ground.at("Es", middles))
        ground = LayeredGround(nodes, E, raft.nu_soil, nearest)

        # The ground is solved for a unit force on its surface, and for a unit load on a pile of each length.
        lengths, first, kind = np.unique(self.L, return_index=True, return_inverse=True)
        forces = np.vstack([np.eye(1, len(nodes)), self._pile_forces(nodes, lengths, self.alpha[first])])
        fields = (field for part in batches(len(forces), 100) for field in ground.around(forces[part]))

        from_surface = next(fields)
        total = np.array([self._by_surface_loads(ground, from_surface, x, y, nearest) for x, y in places])
        for index, field in enumerate(fields):
            alike = kind == index
            for moved, (x, y) in zip(total, places, strict=True):
                moved += ground.superpose(field, self.x[alike] - x, self.y[alike] - y, self.Q[alike])

        largest = np.abs(total).max(axis=2)
        total[largest < 1e-5 * largest.max(axis=1, keepdims=True)] = 0  # what symmetry cancels, but for round-off
        return total[..., : len(z)]

    def _by_surface_loads(self, ground: LayeredGround, field: Array, x: float, y: float, nearest: float) -> Array:
        """The movement under (x, y), with each rectangle as point loads that crowd towards that place."""
        total, reach = np.zeros((3, len(ground.z))), ground.r[-1]  # loads beyond that reach move nothing
        for part in batches(len(self.surface), 200):
            x0, x1, y0, y1 = (self.surface[part, :4] - [x, x, y, y]).T.clip(-reach, reach)
            along_x, width = graded_points(x0, x1, 0, nearest, 40)
            along_y, length = graded_points(y0, y1, 0, nearest, 40)
            forces = self.surface[part, 4, None, None] * width[:, None] * length[..., None]
            points = np.broadcast_arrays(along_x[:, None], along_y[..., None], forces)
            total += ground.superpose(field, *(array.ravel() for array in points))
        return total

    def _down_to_rock(self, z: Array) -> Array:
        """z, and nodes on to the end of the soil table, or to ten times the depth of the deepest pile."""
        raft = self.case.piled_raft
        ground = raft.ground
        deepest = max(z[-1], raft.depth + self.L.max(initial=0))
        rock = min(ground.bottom, 10 * deepest)
        for end in (deepest, min(2 * deepest, rock), rock):
            if end > z[-1] + 1e-3:
                size = max((end - z[-1]) / 20, z[-1] / 60)
                z = np.r_[z, beam.mesh(z[-1], end, size, ground.edges)[1:]]
        return z

    def _pile_forces(self, nodes: Array, L: Array, alpha: Array) -> Array:
        """What a unit load on a pile of each length puts on the nodes, with its centre of gravity kept."""
        L, alpha = L[:, None], alpha[:, None]
        below_head = nodes - self.case.piled_raft.depth
        t = np.clip(below_head / L, 0, 1)
        below_tip = np.maximum(below_head - L, 0)
        # The load shed above each depth, integrated over depth. Its second difference gives the nodal forces.
        twice = below_tip + L * (self.beta * t**2 / 2 + (1 - alpha - self.beta) * t**3 / 3)
        return np.diff(np.diff(twice) / np.diff(nodes), prepend=0, append=1)


def _representatives(r: Array) -> tuple[Array, Array]:
    """A few distances that stand for all the distances r, and the share of each in every one of those, (r, few).

    A pile's stresses are smooth in ln r, so Chebyshev's interpolation gives them to about a part in a million.
    """
    low, high = np.log(r.min()), np.log(r.max()) + 1e-6
    degree = int(8 + 8 * (high - low))
    if len(r) <= degree + 1:
        return r, np.eye(len(r))
    nodes = chebyshev.chebpts1(degree + 1)
    scaled = 2 * (np.log(r) - low) / (high - low) - 1
    shares = chebyshev.chebvander(scaled, degree) @ np.linalg.inv(chebyshev.chebvander(nodes, degree))
    return np.exp(low + (high - low) * (nodes + 1) / 2), shares
