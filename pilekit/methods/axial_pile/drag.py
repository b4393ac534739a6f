"""Drag on the pile from ground that settles under a wide load or a lowered water table."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from pilekit.codes import jgj94
from pilekit.codes.capacity import Capacity
from pilekit.core.quantity import Procedure
from pilekit.core.sheet import Sheet
from pilekit.core.source import JGJ94
from pilekit.core.term import named
from pilekit.fem import beam
from pilekit.piles.bar import Bar, neutral_plane
from pilekit.soil.profile import Array, pore_pressure

if TYPE_CHECKING:
    from pilekit.methods.axial_pile.case import AxialPile

_SPRINGS = Procedure("the bar on its springs, in ground that settles", "沉降土体中的荷载传递法")
_SLIPPING = Procedure("every spring at its limit", "侧阻与端阻均充分发挥")
_SUMMED = Procedure("the added stress over E_s, summed over the depth", "分层总和法")
_LEAST_SHARE = 0.1  # of the ground's own stress: under an endless table, a smaller added stress is left out


def added_stress(case: "AxialPile", z: Array) -> Array:
    level = case.ground.water_depth
    return case.surcharge + pore_pressure(z, level) - pore_pressure(z, level + case.drawdown)


def solve(sheet: "Sheet[AxialPile]", capacity: Capacity, bar: Bar, still: tuple[Array, Array]) -> tuple[Array, Array]:
    """w and N along the pile. `still` holds them for ground that does not move."""
    case, (w, N), z = sheet.case, still, bar.z
    sheet.heading("Drag", "负摩阻力")
    _by_the_code(sheet, capacity)
    if case.load > sheet.result.values["peak_load"]:
        return still
    if (soil := _ground_settlement(case, z)) is not None:
        sheet.put("ground_settlement", soil[0], _SUMMED)
        w, friction, N = bar.dragged(case.load, soil)
        plane, most, source = neutral_plane(z, N, friction), N.max(), _SPRINGS
    else:
        shaft = np.r_[0, np.cumsum(bar.t_max * np.diff(z))]
        N = np.minimum(case.load + shaft, bar.Q_p + shaft[-1] - shaft)
        most = min((case.load + shaft[-1] + bar.Q_p) / 2, case.load + shaft[-1])
        plane, source = float(np.interp(most - case.load, shaft, z)), _SLIPPING
    sheet.put("neutral_plane", plane, source)
    sheet.put("drag_load", most - case.load, source)
    return w, N


def _by_the_code(sheet: "Sheet[AxialPile]", capacity: Capacity) -> None:
    case, ground = sheet.case, sheet.case.ground
    l_n = case.neutral_depth or jgj94.neutral_depth(ground, case.pile.length)
    source = "" if case.neutral_depth else JGJ94.table("5.4.4-2", jgj94.neutral_depth_is_seen(ground, case.pile.length))
    l_n = sheet.put("code_neutral_plane", named("l_n", l_n), source)
    total = jgj94.drag_load(ground, l_n, partial(added_stress, case), capacity.q_s.__getitem__, case.drag_factor)
    sheet.put("code_drag_load", named("u", case.pile.perimeter) * total, JGJ94.clause("5.4.4", bool(case.drag_factor)))


def _ground_settlement(case: "AxialPile", z: Array) -> Array | None:
    """At the depths z, with what lies under the tip. None if a layer has no E_s, unless it is rock."""
    ground = case.ground
    bottom = min(ground.bottom, z[-1] + 200)
    depths = np.r_[z, beam.mesh(z[-1], bottom, 1.0, ground.edges)[1:]] if bottom > z[-1] + 1e-6 else z
    middles = (depths[:-1] + depths[1:]) / 2
    moduli = [layer.Es or (np.inf if layer.soil_type == "rock" or layer.f_rk else np.nan) for layer in case.soil]
    strain = added_stress(case, middles) / np.array(moduli)[ground.index(middles)]
    if np.isnan(strain).any():
        return None
    if np.isinf(ground.bottom) and strain[-1]:
        is_slight = added_stress(case, middles) < _LEAST_SHARE * ground.effective_stress(middles)
        strain[is_slight & (middles > max(z[-1], ground.edges[-2]))] = 0
    return np.r_[np.cumsum((strain * np.diff(depths))[::-1])[::-1], 0][: len(z)]
