"""A pile that is tied by springs to ground that moves. Movements are given at its nodes z."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pilekit.fem import beam
from pilekit.piles.bar import drag
from pilekit.piles.bar import neutral_plane as neutral_plane
from pilekit.soil.profile import Array


def bend(z: Array, EI: float, k: Array, soil: Array, tip: str, on_head: ArrayLike = (0, 0)) -> tuple[Array, Array]:
    """The deflection y and the moment EI y″ that solve EI y⁗ = k (soil − y). k is in kN/m², one for each element.

    A "fixed" or "pinned" tip moves with the soil round it, and a "fixed" one does not turn.
    `on_head` holds a force and a moment.
    """
    u, moment = _bent(z, EI, k, soil, tip, on_head)
    return u[:, 0], moment


def _bent(z: Array, EI: float, k: Array, soil: Array, tip: str, on_head: ArrayLike) -> tuple[Array, Array]:
    h = np.diff(z)
    past_tip = soil - soil[-1]
    elements = beam.stiffness(h, EI, k, k)
    loads = beam.line_load(h, k * past_tip[:-1], k * past_tip[1:])
    held, forces = np.zeros((len(z), 2)), beam.assemble(loads)
    held[-1] = {"fixed": (np.inf, np.inf), "pinned": (np.inf, 0), "floating": (0, 0)}[tip]
    forces[0] += on_head
    u = beam.solve(elements, forces, held)
    moment, _ = beam.moment_and_shear(beam.end_forces(elements, u) - loads)
    return np.add(u, [soil[-1], 0]), moment


class SprungPile(NamedTuple):
    """The springs of a metre of each element are in kN/m², and the friction at which it slips in kN/m."""

    z: Array
    EI: float
    EA: float
    across: Array
    along: Array
    slip: Array
    tip: str
    k_tip: float
    soil: Array  # u_x, u_y and u_z of the free field

    def drag(self, held_up: Array | float, head_load: float) -> tuple[Array, Array, Array]:
        return drag(self.z, self.EA, self.along, self.slip, self.soil[2] - held_up, self.k_tip, head_load)

    def forces(self, w: Array, friction: Array, N: Array) -> Array:
        """What the soil puts on each node, downward."""
        return friction * np.convolve(np.diff(self.z), [0.5, 0.5]) - np.eye(1, len(w), len(w) - 1)[0] * N[-1]

    def changes(self, shapes: Array, friction: Array) -> tuple[Array, Array]:
        """How w and `forces` change, for ground that is held up in each of these shapes, and then for a head load."""
        h = np.diff(self.z)
        grips = np.abs(friction) * np.convolve(h, [0.5, 0.5]) < (1 - 1e-9) * np.convolve(h * self.slip, [0.5, 0.5])
        springs = np.convolve(h * self.along, [0.5, 0.5]) * grips
        springs[-1] += min(self.k_tip, 1e6 * self.EA / self.z[-1])
        bars, on_head = (self.EA / h)[:, None, None] * np.array([[1, -1], [-1, 1]]), np.eye(len(self.z), 1)
        w = beam.solve(bars, np.c_[-springs[:, None] * shapes, on_head][:, None], springs[:, None])[:, 0]
        return w, springs[:, None] * (np.c_[-shapes, 0 * on_head] - w)

    def free_head(self) -> tuple[Array, Array]:
        """The deflection and the slope of a free head, along x and along y, and the head's stiffness on those two."""

        def head(soil: Array, on_head: ArrayLike) -> Array:
            return _bent(self.z, self.EI, self.across, soil, self.tip, on_head)[0][0]

        flexibility = np.array([head(0 * self.z, unit) for unit in np.eye(2)])
        return np.array([head(soil, (0, 0)) for soil in self.soil[:2]]).T, np.linalg.inv(flexibility)
