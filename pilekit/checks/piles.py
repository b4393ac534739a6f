"""The checks that every pile gets, whatever kind of case has found its forces. A new one is added here."""

from collections.abc import Sequence

import numpy as np

from pilekit.checks import section
from pilekit.checks.bearing import STANDARD_COVER, layer_capacity
from pilekit.checks.site import OF_THE_TABLE
from pilekit.codes import jgj94
from pilekit.core import supposition
from pilekit.core.case import Case
from pilekit.core.quantity import Quantity, Text, joined
from pilekit.core.sheet import Sheet
from pilekit.core.source import JGJ94
from pilekit.core.term import named
from pilekit.fem.beam import largest
from pilekit.piles.axial import axial_resistance
from pilekit.piles.forces import PileForces
from pilekit.piles.pile import Pile, Section
from pilekit.soil.profile import Profile

PILE_OUTPUTS = section.OUTPUTS
PILE_RULES = (
    section.RULES
    | supposition.RULES
    | {
        "pile_displacement": Quantity("y_max", "m", "greatest displacement of a pile", "桩身最大水平位移", show="mm"),
        "weak_layer": Quantity(
            "σ_z", "kPa", "added stress on a weak layer under the tips", "桩端软弱下卧层顶面附加应力"
        ),
    }
)

_LEAST_PULL = 1e-6  # kN: less is round-off
_WEAKEST = 30.0  # kPa, which any ground bears
_CONCRETE, _STEEL = 3e7, 2.1e8  # Young's moduli, in kPa


def check_piles(sheet: Sheet[Case], forces: Sequence[PileForces], ground: Profile | None = None) -> None:
    """Check each pile in each of its load cases. Give the `ground` if the piles carry their load down into it."""
    of_the_whole = [one._replace(path=sheet.path + one.path) for one in forces]
    sheet.attach(pile_forces=[*sheet.result.arrays.get("pile_forces", ()), *of_the_whole])
    for one in forces:
        _stiffness(sheet, one)
        _displacement(sheet, one)
        if ground:
            head, tip = max(float(one.z[0]), 0.0), float(one.z[-1])
            check_weak_layer(sheet, ground, one.pile, (head, tip), float(one.N.max()), when=one.when)
    section.check_sections(sheet, forces)


def _stiffness(sheet: Sheet[Case], forces: PileForces) -> None:
    """A stated EI may be that of a steel pipe or a filled one, but not twice that of solid concrete."""
    pile = forces.pile
    if not isinstance(pile, Pile) or pile.EI is None or f"{forces.path}.d" in sheet.case.unused():
        return
    solid = max(pile.inertia, getattr(pile, "spacing", 0.0) * pile.d**3 / 12)  # a row of piles may be a whole wall
    by_section = _STEEL * pile.inertia if pile.wall_thickness else _CONCRETE * solid
    if (1.01 if pile.wall_thickness else 2) * by_section < pile.EI:
        sheet.hold(f"{forces.path}.EI", float(by_section), Text("from the section", "按桩身截面"))


def _displacement(sheet: Sheet[Case], forces: PileForces) -> None:
    """A moment against the force can make the shaft move more than the head and the ground level do."""
    if forces.y is None:
        return
    y, ground = np.abs(forces.y), forces.z.searchsorted(0.0)
    for part, limit in ((y[ground:], "allowed_displacement"), (y[:ground], "allowed_head_displacement")):
        if part.size and (y_max := largest(part)) > 1.01 * part[0] and (allowed := getattr(sheet.given, limit, None)):
            sheet.check_worst("pile_displacement", named("y_max", y_max), allowed, when=forces.when)


def counted_tip_share(sheet: Sheet[Case], ground: Profile, d: float, head: float, tip: float) -> tuple[float, int]:
    """`jgj94.tip_share`, but a q_pk that is confirmed counts in full."""
    own = ground.under(tip)
    if sheet.result.case.is_confirmed(f"{sheet.path}soil.{own}.q_pk"):
        return 1.0, own
    return jgj94.tip_share(ground, d, head, tip)


def check_weak_layer(
    sheet: Sheet[Case],
    ground: Profile,
    pile: Section,
    ends: tuple[float, float],
    load: float,
    spread: tuple[float, float] = (0.0, 0.0),
    when: str = "",
) -> None:
    """The stress that one pile or a group adds to each weak layer under the tips.

    `ends` are the depths of the heads and the tips. For a group, `spread` is the plan of the piles' centres.
    """
    head, tip = ends
    bearing = ground.layers[ground.under(tip)]
    A_0, B_0 = named("A_0", max(spread) + pile.d), named("B_0", min(spread) + pile.d)
    for index in jgj94.weak_layers(ground, tip):
        layer = ground.layers[index]
        top = float(ground.edges[index])
        t = named("t", top - tip)
        contrast = bearing.Es / layer.Es if bearing.Es and layer.Es else 1.0
        theta = named("θ", jgj94.spread_under_tips(contrast, t / B_0))
        sum_q_l = named("Σq_sk·l", axial_resistance(ground, pile, head, tip - head).sum_q_l)
        sigma_z = jgj94.stress_on_weak_layer(load=named("N", load), A_0=A_0, B_0=B_0, sum_q_l=sum_q_l, t=t, theta=theta)
        f_ak, name = layer_capacity(ground, index, top, top + B_0), ground.describe(index)
        if f_ak is not None and sigma_z > 0:
            # With η_d = 1, the depth correction gives back all the overburden but that of half a metre.
            limit = named("f_ak", f_ak) - named("γ_m·0.5", STANDARD_COVER)
            where = joined(when if isinstance(when, Text) else Text(when), name)
            sheet.check_worst("weak_layer", sigma_z, limit, JGJ94.clause("5.4.1", confirmed=False), when=where)
        elif sigma_z > _WEAKEST:
            path = f"{sheet.path}soil.{index}.f_ak"
            sheet.leave_unchecked(
                "weak_layer",
                f"Give {path}: the piles add {sigma_z:.0f} kPa to the weak {name}, under their tips.",
                f"请输入 {path}：桩端以下{name.zh}较软弱，其顶面附加应力为 {sigma_z:.0f} kPa。",
            )


def check_pull(sheet: Sheet[Case], rule: str, forces: Sequence[PileForces], ground: Profile | None) -> None:
    """The greatest pull on a pile, against the case's `uplift_capacity`, which the soil table must bear out."""
    pulled = min(forces, key=lambda one: one.N.min())
    pull, path = -float(pulled.N.min()), f"{sheet.path}uplift_capacity"
    if pull <= _LEAST_PULL:
        return
    sheet.check_or_ask(rule, named("T_max", pull), "uplift_capacity", when=pulled.when)
    if rule in sheet.result.unchecked:
        sheet.warn(
            f"A pile is in tension ({pull:.1f} kN), and no {path} is given.",
            f"有桩受拉（{pull:.1f} kN），但未输入 {path}。",
        )
    elif ground and isinstance(pulled.pile, Pile) and any(layer.value("q_sk") for layer in ground.layers):
        head, tip = max(float(pulled.z[0]), 0.0), float(pulled.z[-1])
        by_soil = jgj94.uplift_resistance(ground, pulled.pile, head, tip - head)
        sheet.hold_within("uplift_capacity", 0.0, by_soil, OF_THE_TABLE)
