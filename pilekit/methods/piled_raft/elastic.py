"""The raft on layered elastic ground: alone, or as one of several that load each other, beside loads on the surface."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from pilekit.core.errors import InputError
from pilekit.methods.piled_raft import contact
from pilekit.methods.piled_raft.continuum import Continuum
from pilekit.methods.piled_raft.slab import Slab
from pilekit.soil.profile import Array

if TYPE_CHECKING:
    from pilekit.methods.piled_raft.case import PiledRaft


@dataclass(frozen=True)
class Surroundings:
    """What else loads the ground. By default there is one raft, and nothing else."""

    centres: Array = field(default_factory=lambda: np.zeros((1, 2)))  # of rafts that are all alike
    surface_loads: Array = field(default_factory=lambda: np.empty((0, 5)))  # x from, x to, y from, y to, pressure
    modulus_factor: float = 1.0  # Young's modulus over E_s of the soil table


class RaftResponse(NamedTuple):
    """How one raft stands on its supports: the piles, and then the cells of contact."""

    loads: Array
    settlements: Array  # of the raft, at each support
    rigid_movement: Array
    iterations: int
    ground_movement: Array  # that other loads cause under each support, (supports, nodes)


class ElasticRafts:
    """`alone` is the response of one raft with nothing near it, and `each` that of every raft in its place."""

    def __init__(self, case: "PiledRaft", slab: Slab, bearing: float, surroundings: Surroundings) -> None:
        self.case, self.slab, self.surroundings = case, slab, surroundings
        self.continuum = Continuum(case, slab.cells, surroundings.modulus_factor)
        self.overloaded = False  # whether the soil alone must take more than its capacity
        self.limits = self._limits(bearing)

        still = np.zeros((len(self.continuum.xy), len(self.continuum.ground.z)))
        self.alone = self._respond(still)
        is_alone = len(surroundings.centres) == 1 and not len(surroundings.surface_loads)
        self.each = [self.alone] if is_alone else self._together()
        self.loads = np.array([response.loads for response in self.each])  # (rafts, supports)
        self.heads = np.array([self.at_heads(response) for response in self.each])

    def _limits(self, bearing: float) -> Array:
        """The most that each cell of contact may carry, in kN."""
        case, cells = self.case, self.slab.cells
        unlimited = np.full(len(cells.xy), 10 * case.total_load)
        almost_nothing = 1e-9 * case.total_load  # the solver needs some room between a cell's two limits
        limits = np.clip(bearing * cells.area * cells.free, almost_nothing, unlimited)
        if not case.contact or case.stands_on_piles():
            return limits
        if contact.can_balance(self.continuum.xy, limits, self.slab.resultant):
            return limits
        if not self.continuum.count and contact.can_balance(self.continuum.xy, unlimited, self.slab.resultant):
            self.overloaded = True
            return unlimited
        raise InputError(
            "e_x, e_y, positions: the raft overturns, since the soil cannot balance a load so far off centre. "
            "Move the load, or give piles in two rows or more"
        )

    def _respond(self, ground_movement: Array) -> RaftResponse:
        flexibility = self.continuum.flexibility
        carried_down = self.continuum.carried_down(ground_movement)
        matrix = self.slab.matrix(flexibility)
        right = -self.slab.misfit(np.zeros(len(matrix)), carried_down)  # the supports settle even without load
        if self.limits.size:
            cells = slice(self.continuum.count, len(flexibility))
            typical = self.case.total_load / len(flexibility)
            unknowns, iterations = contact.solve_within(matrix, right, cells, self.limits, typical)
        else:
            unknowns, iterations = np.asarray(np.linalg.solve(matrix, right), float), 1
        settlements = self.slab.at_supports(unknowns)
        return RaftResponse(unknowns[:-3], settlements, unknowns[-3:], iterations, ground_movement)

    def _together(self) -> list[RaftResponse]:
        """Each raft settles in the ground that the others move. Their forces are taken as those of a raft alone."""
        continuum, centres = self.continuum, self.surroundings.centres
        forces = continuum.forces(self.alone.loads, self.alone.ground_movement)
        count, shape = len(centres), self.alone.ground_movement.shape
        under_rafts = (centres[:, None] + continuum.xy).reshape(-1, 2)
        movements = continuum.movement_from_surface(under_rafts, self.surroundings.surface_loads).reshape(count, *shape)

        # In an even row, many pairs of rafts lie the same way to each other.
        settling, loading = np.nonzero(~np.eye(count, dtype=bool))
        offsets, which = np.unique((centres[settling] - centres[loading]).round(6), axis=0, return_inverse=True)
        if len(offsets):
            beside = (offsets[:, None] + continuum.xy).reshape(-1, 2)
            by_offset = continuum.movement_from_raft(beside, forces).reshape(len(offsets), *shape)
            for raft, offset in zip(settling, which.ravel(), strict=True):
                movements[raft] += by_offset[offset]
        return [self._respond(movement) for movement in movements]

    def at_heads(self, response: RaftResponse) -> Array:
        """Settlement of each pile's head. With no piles, that of each cell."""
        return response.settlements[: self.continuum.count or None]

    def tilt(self) -> float:
        """The steepest slope of any raft, from the plane that best fits the settlements of its supports."""
        xy = self.continuum.xy
        settlements = np.column_stack([response.settlements for response in self.each])
        slopes = np.linalg.lstsq(xy - xy.mean(axis=0), settlements, rcond=None)[0]
        return float(np.hypot(*slopes).max())

    def worst(self) -> int:
        """Which raft settles most on average. Of two that settle alike, it is the first."""
        means = self.heads.mean(axis=1)
        return int(np.argmax(means >= means.max() - 1e-6 * abs(means.max())))

    def ground_settlement(self, points: Array) -> Array:
        """Settlement of the ground at the level of the rafts' underside, at points of the plan."""
        continuum = self.continuum
        movement = continuum.movement_from_surface(points, self.surroundings.surface_loads)
        for centre, response in zip(self.surroundings.centres, self.each, strict=True):
            forces = continuum.forces(response.loads, response.ground_movement)
            movement += continuum.movement_from_raft(points - centre, forces)
        return movement[:, continuum.head]
