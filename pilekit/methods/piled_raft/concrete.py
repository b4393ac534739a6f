"""The raft's own strength, where its concrete is given."""

from typing import TYPE_CHECKING

import numpy as np

from pilekit.checks import slab
from pilekit.core.quantity import Procedure, Text
from pilekit.core.sheet import Sheet
from pilekit.piles.forces import USUAL_FACTOR
from pilekit.soil.profile import Array

if TYPE_CHECKING:
    from pilekit.methods.piled_raft.case import PiledRaft

_MOMENTS = Procedure("plate elements, with the twisting moment added", "薄板有限元，计入扭矩")


def check_raft(sheet: "Sheet[PiledRaft]", Q: Array, moments: Array | None = None) -> None:
    """Q holds the piles' loads, (rafts, piles). `moments` has M_x, M_y and M_xy along its last axis."""
    case, raft = sheet.case, sheet.case.raft
    if raft.concrete is None:
        return
    factor = max(case.pile.load_factor or 0.0, USUAL_FACTOR)
    size, xy = (raft.size_x, raft.size_y), case.piles()[:, :2]
    punched = slab.Punched(raft, f"{sheet.path}raft", raft.thickness, size, case.pile, xy)
    for loads in Q:
        if loads.size:
            slab.check_piles_punch(sheet, punched, factor * loads)
        net = factor * (loads - raft.weight / max(loads.size, 1))
        for number, column in enumerate(case.local_loads, 1):
            centre, sides = np.array([column.x, column.y]), np.array([column.size_x, column.size_y])
            when = Text(f"local load {number}", f"局部荷载 {number}")
            slab.check_column_punches(sheet, punched, centre, sides, factor * column.force, net, when)
    if moments is not None:
        bending, twist = moments[..., :2], np.abs(moments[..., 2:])
        sagging, hogging = ((sign * bending + twist).max(initial=0.0) for sign in (1, -1))
        slab.write_steel(sheet, punched, factor * sagging, factor * hogging, _MOMENTS)
        sheet.cover(slab.NOT_CHECKED)
