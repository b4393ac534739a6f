"""The rafts of an embankment, on their piles or on the ground, and the loads that they hand to the free field."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from pilekit.core.quantity import Procedure
from pilekit.core.result import Columns
from pilekit.core.sheet import Sheet
from pilekit.fem import beam
from pilekit.methods.embankment.free_field import FreeField, bank_loads
from pilekit.methods.embankment.parts import young
from pilekit.methods.piled_raft import calculation as raft_calculation
from pilekit.methods.piled_raft.calculation import RaftSolution
from pilekit.methods.piled_raft.elastic import ElasticRafts, Surroundings
from pilekit.soil.profile import Array

if TYPE_CHECKING:
    from pilekit.methods.embankment.case import Embankment

_ELASTIC = Procedure("layered elastic ground", "层状弹性地基")
_BLOCKS = 4  # along each side of a raft, into which its contact pressure is gathered


def on_piles(sheet: "Sheet[Embankment]") -> tuple[FreeField, RaftSolution]:
    """Solve the rafts, each in the ground that the other rafts and the banks move."""
    case, raft = sheet.case, sheet.case.piled_raft
    surroundings = Surroundings(np.array(case.raft_centres), bank_loads(case), young(case, 1.0))
    solution = raft_calculation.solve(sheet.part("piled_raft", raft), surroundings)
    contact = _contact_loads(case, solution.elastic) if solution.elastic and raft.contact else None
    return FreeField(case, solution.loads, solution.capacities.alpha, raft.beta, contact), solution


def _contact_loads(case: "Embankment", elastic: ElasticRafts) -> Array:
    """The forces of the rafts on the soil, as rectangles of even pressure on the surface."""
    raft = case.piled_raft.raft
    points, forces = elastic.slab.cells.xy, elastic.loads[:, elastic.continuum.count :]
    counts = [min(len(np.unique(points[:, axis].round(6))), _BLOCKS) for axis in (0, 1)]
    x = np.linspace(-raft.size_x / 2, raft.size_x / 2, counts[0] + 1)
    y = np.linspace(-raft.size_y / 2, raft.size_y / 2, counts[1] + 1)
    area = (x[1] - x[0]) * (y[1] - y[0])
    rows = []
    for (x_0, y_0), on_soil in zip(case.raft_centres, forces, strict=True):
        gathered, *_ = np.histogram2d(points[:, 0], points[:, 1], bins=(x, y), weights=on_soil)
        i, j = np.nonzero(gathered)
        rows.append(np.column_stack([x_0 + x[i], x_0 + x[i + 1], y_0 + y[j], y_0 + y[j + 1], gathered[i, j] / area]))
    return np.vstack(rows)


def with_pile_loads(sheet: "Sheet[Embankment]", piles: Columns, source: Procedure) -> FreeField:
    """Write rafts whose table of `piles` another analysis has found."""
    case = sheet.case
    Q = piles["load"].reshape(len(case.raft_centres), -1)
    sheet.put("mean_pile_load", Q.mean(), source)
    sheet.put("min_pile_load", Q.min(), source)
    sheet.put("max_pile_load", Q.max(), source)
    sheet.put("min_settlement", piles["settlement"].min(), source)
    sheet.put("max_settlement", piles["settlement"].max(), source)

    tip_share = piles["tip_load"].sum() / max(Q.sum(), 1e-9)
    return FreeField(case, Q, np.clip(tip_share, 0, 1), beta=0.0)


def on_the_ground(
    sheet: "Sheet[Embankment]", settlement: Callable[[Array], Array] | None = None, source: Procedure = _ELASTIC
) -> FreeField:
    """Write rafts with no piles. Another analysis may give the `settlement` of points of the plan."""
    case, raft = sheet.case, sheet.given.piled_raft
    field = FreeField(case, np.empty(0), np.empty(0), beta=0.0)
    sheet.heading("Rafts on the ground", "无桩筏板")
    total = sheet.put("total_load", raft.total_load)
    sheet.put("raft_pressure", total / (raft.raft.size_x * raft.raft.size_y))
    if raft.allowed_settlement is not None:
        points = _watched_points(case)
        found = settlement(points) if settlement else _surface_settlement(field, points)
        sheet.put("ground_settlement", found.max(), source)
    return field


def _watched_points(case: "Embankment") -> Array:
    """The centre of each raft, and four points between it and the middles of its sides."""
    raft = case.piled_raft.raft
    offsets = 0.4 * np.array([[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1]]) * [raft.size_x, raft.size_y]
    return (np.array(case.raft_centres)[:, None] + offsets).reshape(-1, 2)


def _surface_settlement(field: FreeField, points: Array) -> Array:
    ground, width = field.case.piled_raft.ground, field.case.piled_raft.width
    # The ground is followed to ten times this depth, so it must be in proportion to the whole row of rafts.
    depth = min(np.ptp(points, axis=0).max() + 2 * width, ground.bottom)
    z = beam.mesh(0.0, min(width, depth), width / 20, ground.edges)
    if depth > 1.01 * width:
        z = np.r_[z, beam.mesh(width, depth, depth / 40, ground.edges)[1:]]
    return field.movements(points.tolist(), z, nearest=width / 40)[:, 2, 0]
