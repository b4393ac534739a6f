"""The raft under its loads, condensed to its supports: the pile heads, and any cells of contact."""

from typing import TYPE_CHECKING

import numpy as np

from pilekit.core.errors import InputError
from pilekit.methods.piled_raft import equations
from pilekit.methods.piled_raft.contact import cells_under
from pilekit.methods.piled_raft.free_plate import free_plate
from pilekit.soil.profile import Array

if TYPE_CHECKING:
    from pilekit.methods.piled_raft.case import PiledRaft


class Slab:
    """The unknowns are the loads on the supports, and then the raft's rigid movement: settlement and two slopes."""

    def __init__(self, case: "PiledRaft") -> None:
        self.xy, self.cells = case.piles()[:, :2], cells_under(case)
        self._plate = free_plate(case, self.cells)
        self._softness = 1 / (case.raft.E * case.raft.thickness**3)
        self.mesh = self._plate.mesh
        self.loads = case.nodal_loads(self.mesh)
        self.resultant = self.loads @ self._plate.rigid  # the force and its two moments

        self._flexibility = self._softness * self._plate.flexibility
        self._sag = self._softness * (self._plate.supports @ self._plate.solve(self.loads))
        self._levers = self._plate.supports @ self._plate.rigid
        self._held = np.zeros(3)  # 1 for each rigid movement that no support decides
        if len(self._levers) == 1:
            self._require_balance(case.pile.d)

    def _require_balance(self, d: float) -> None:
        """One pinned pile takes no moment, so the load must stand on it. The raft is then held level."""
        x, y = self.resultant[1:] / self.resultant[0]
        if np.hypot(*(self.xy[0] - [x, y])) > d / 1000:
            raise InputError(
                f"positions: a raft on one pile tips over, unless the pile is under the load at ({x:.3f}, {y:.3f}). "
                "Move it there, or give at least 3 piles"
            )
        self._levers[:, 1:] = self.resultant[1:] = 0
        self._held[1:] = 1

    def at_supports(self, unknowns: Array) -> Array:
        """The raft's deflection at each support."""
        loads, movement = unknowns[:-3], unknowns[-3:]
        return self._sag - self._flexibility @ loads + self._levers @ movement

    def misfit(self, unknowns: Array, s: Array) -> Array:
        """How far each support, settling by s, lies below the raft; then the force and moments out of balance."""
        out_of_balance = unknowns[:-3] @ self._levers - self.resultant
        return np.r_[equations.mismatch(s, self.at_supports(unknowns)), out_of_balance]

    def matrix(self, F: Array) -> Array:
        """How the misfit changes with the unknowns, on supports with the flexibility matrix F."""
        joint = equations.joint_flexibility(self._flexibility, F)
        return np.block([[joint, -self._levers], [self._levers.T, np.diag(self._held)]])

    def deflection(self, loads: Array, movement: Array) -> Array:
        """w at the nodes."""
        bending = self._softness * self._plate.solve(self.loads - loads @ self._plate.supports)
        return (bending + self._plate.rigid @ movement)[::3]

    def forces(self, loads: Array) -> tuple[Array, Array]:
        """Moments and shears at the nodes, for these loads on the supports."""
        return self._plate.forces(self.loads, loads)
