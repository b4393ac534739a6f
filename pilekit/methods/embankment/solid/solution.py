"""Loading the three-dimensional model step by step, and what is kept of the answer."""

from contextlib import closing
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np
from scipy.integrate import cumulative_trapezoid

from pilekit.core.errors import ConvergenceError, InputError
from pilekit.core.progress import track
from pilekit.core.result import Columns
from pilekit.fem.grid import BoxMesh
from pilekit.fem.ground import GroundState
from pilekit.fem.solver import CollapseError, LoadStep, load_steps
from pilekit.methods.embankment.solid.mesh import element_size
from pilekit.methods.embankment.solid.model import Model
from pilekit.soil.profile import Array

if TYPE_CHECKING:
    from pilekit.methods.embankment.case import Embankment

_TOLERANCE = 1e-5  # of all the forces, most of them the banks': tight enough to balance each pile to about 1 kN


@dataclass(frozen=True, eq=False)
class Fields:
    """The state of the whole model under the full load, for figures and for export."""

    grid: BoxMesh
    displacement: Array  # (x, y, z, 3) at the nodes
    stress: Array  # (x, y, z, 6) added by the load, the mean of each element; compression is positive
    yielded: Array  # (x, y, z), the share of each element that has yielded
    pile_nodes: Array  # (nodes, 3), pile after pile, each from its head down
    pile_tips: Array  # which of those nodes are tips
    pile_displacement: Array  # (nodes, 3)
    pile_force: Array  # (nodes,), axial; compression is positive

    def surface_settlement(self, points: Array) -> Array:
        """The settlement of the ground at points (x, y) of the plan."""
        return self.grid.interpolation(np.pad(points, ((0, 0), (0, 1)))) @ self.displacement[..., 2].ravel()


@dataclass(frozen=True, eq=False)
class Solution:
    fields: Fields
    tables: dict[str, Columns]
    bridge_piles: list[Columns]  # along each bridge pile
    soil_stresses: list[Columns]  # in the soil round each
    unknowns: int
    applied_load: float
    base_reaction: float


@lru_cache(maxsize=4)
def solve(case: "Embankment") -> Solution:
    """The last few are remembered, so that a notebook and its comparison with the paper solve each case once."""
    try:
        model = Model(case)
        last, history = _load(model)
    except MemoryError:
        raise InputError(f"mesh: {case.mesh!r} needs more memory than there is. Choose a coarser one") from None
    fields = _fields(model, last)
    numbers = range(model.first_bridge_pile, len(model.piles.piles))
    along = [_bridge_pile(model, number, last, fields) for number in numbers]
    stresses = [_stresses(model, number, fields) for number in numbers]
    tables = {"stresses": stresses[0], "steps": history}
    if case.piled:
        tables["piles"] = _pile_heads(model, last)
    vertical = _vertical(model)
    reaction = (last.fraction * model.load - last.forces)[vertical[model.body.held[vertical]]].sum()
    unknowns = int((~model.body.held).sum())
    return Solution(fields, tables, along, stresses, unknowns, model.load[vertical].sum(), reaction)


def _vertical(model: Model) -> np.ndarray:
    """The unknowns that are settlements."""
    return np.r_[2 : model.body.solid.size : 3, model.piles.dofs[:, 2]]


def _load(model: Model) -> tuple[LoadStep[GroundState], Columns]:
    """The equilibrium under the whole load, and a table of those on the way."""
    case, solid = model.case, model.body.solid
    count, rows = case.load_steps if model.plastic else 1, [(0.0, 0, 0.0, 0.0)]
    try:
        with closing(
            load_steps(model.body, model.load, steps=count, backend=case.solver, tolerance=_TOLERANCE)
        ) as steps:
            for number in track(range(1, count + 1), "Load steps"):
                while rows[-1][0] < number / count - 1e-9:  # more than once where a step had to be halved
                    last = next(steps)
                    sunk = last.u[: solid.size].reshape(*model.grid.shape, 3)[:, :, 0, 2].max()
                    rows.append((last.fraction, last.iterations, sunk, solid.weights[last.state.yielded].sum()))
    except CollapseError as error:
        total = model.load[_vertical(model)].sum()
        raise CollapseError(
            f"{error} The load reached is {error.reached * total:,.0f} kN of {total:,.0f} kN, all loads "
            "together. The ground or the piles are too weak for it, or close to that.",
            error.reached,
        ) from None
    except RuntimeError as error:  # a pivot of zero
        raise ConvergenceError(f"The three-dimensional model cannot be solved: {error}.") from error
    names = "load_fraction", "iterations", "max_ground_settlement", "yielded_volume"
    return last, {name: np.array(column) for name, column in zip(names, zip(*rows, strict=True), strict=True)}


def _head_loads(model: Model, last: LoadStep[GroundState]) -> Array:
    """What the rafts or the bridge put on the head of each pile, downward."""
    return (model.load - model.rafts @ last.u)[model.piles.dofs[model.piles.heads, 2]]


def _fields(model: Model, last: LoadStep[GroundState]) -> Fields:
    grid, solid, piles = model.grid, model.body.solid, model.piles
    drag, axial = piles.shaft_forces(last.state.springs)[:, 2], []
    for number, (pile, load) in enumerate(zip(piles.piles, _head_loads(model, last), strict=True)):
        axial.append(load + cumulative_trapezoid(drag[piles.nodes_of(number)] / pile.lengths, pile.z, initial=0))
    return Fields(
        BoxMesh(*grid.planes),  # without the nodes and elements that the model's has built
        last.u[: solid.size].reshape(*grid.shape, 3),
        -solid.mean(last.state.added).reshape(*grid.cells, 6),
        last.state.yielded.mean(axis=1).reshape(grid.cells),
        piles.axis,
        piles.tips,
        last.u[piles.dofs[:, :3]],
        np.concatenate(axial),
    )


def _pile_heads(model: Model, last: LoadStep[GroundState]) -> Columns:
    piles, layout, count = model.piles, model.case.piles(), model.first_bridge_pile
    raft, pile = np.indices(layout.shape[:2]).reshape(2, -1) + 1
    x, y, _ = layout.reshape(-1, 3).T
    settlement, tips = last.u[piles.dofs[piles.heads, 2]], piles.tip_forces(last.state.springs)
    columns = {"load": _head_loads(model, last), "tip_load": tips, "settlement": settlement}
    return {"raft": raft, "pile": pile, "x": x, "y": y} | {name: column[:count] for name, column in columns.items()}


def _bridge_pile(model: Model, number: int, last: LoadStep[GroundState], fields: Fields) -> Columns:
    piles = model.piles
    pile, nodes = piles.piles[number], piles.nodes_of(number)
    u = last.u[piles.dofs[nodes]]
    bending = pile.moments(u)
    pushed = piles.shaft_forces(last.state.springs)[nodes] / pile.lengths[:, None]  # for each metre of pile
    return {
        "z": pile.z,
        **dict(zip(("u_x", "u_y", "u_z"), u.T, strict=False)),
        "moment": np.hypot(*bending.T),
        "bending_x": bending[:, 0],
        "bending_y": bending[:, 1],
        "net_pressure_x": pushed[:, 0] / pile.d,
        "net_pressure_y": pushed[:, 1] / pile.d,
        "friction": pushed[:, 2] / pile.perimeter,
        "axial_force": fields.pile_force[nodes],
    }


def _stresses(model: Model, number: int, fields: Fields) -> Columns:
    """Added stress in the soil round a bridge pile.

    It is the mean over a square three diameters wide, or one element if that is more. Next to the shaft, the pile's own
    disturbance would grow with every refinement of the mesh.
    """
    pile, grid = model.piles.piles[number], model.grid
    half = max(3 * pile.d, element_size(model.case)) / 2
    along_x, along_y = (np.diff(np.clip(p, at - half, at + half)) for p, at in ((grid.x, pile.x), (grid.y, pile.y)))
    beside = grid.z[:-1] < pile.z[-1]
    stress = np.average(fields.stress[:, :, beside], axis=(0, 1), weights=np.outer(along_x, along_y))
    z = grid.middles[2][beside]
    own = model.profile.effective_stress(z)
    return {
        "z": z,
        "added_stress": stress[:, 2],
        "self_weight_stress": own,
        "stress_ratio": stress[:, 2] / own,
        "pressure_x": stress[:, 0],
        "pressure_y": stress[:, 1],
    }
