"""The ground on both sides of the wall: pressures and springs, after JGJ 120."""

from functools import partial
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from pilekit.codes import jgj120
from pilekit.core.errors import InputError
from pilekit.core.quantity import Quantity, digits
from pilekit.core.sheet import Sheet
from pilekit.core.source import JGJ120
from pilekit.core.term import greatest, named
from pilekit.soil.earth_pressure import rankine
from pilekit.soil.profile import Array, M, Profile

if TYPE_CHECKING:
    from pilekit.methods.composite_wall.case import CompositeWall

_STRIP = Quantity("Δσ", "kPa", "vertical stress from strip load", "条形荷载附加应力")


class Pit(NamedTuple):
    """The pit's side of the wall. The soil's pressure there is `initial` + `k` y, and `water` acts as well."""

    initial: Array
    passive: Array
    k: Array
    water: Array


class EarthPressures:
    """Pressures at depths `z`. `within` gives the depths at which to look up the soil, where `z` lies on a jump."""

    def __init__(self, sheet: "Sheet[CompositeWall]", first_dig: float) -> None:
        case = self.case = sheet.case
        for number, strip in enumerate(sheet.given.strips, 1):
            sheet.step(_STRIP.numbered(number), strip.stress, JGJ120.whole())
        self.profile = Profile(case.soil, case.water_depth)
        self.profile.reach(case.toe, "the toe of the wall")
        self.water_depth = self.profile.water_depth
        self.estimates_m = False
        self.m = np.zeros(len(case.soil))  # of the layers that ever lie below the dig
        for index in self.profile.cut(first_dig, case.toe)[1]:
            self.m[index] = self._gradient(sheet, int(index))

    def _gradient(self, sheet: "Sheet[CompositeWall]", index: int) -> float:
        m, rule = self.case.soil[index].m, self.case.estimate_m
        if m is not None and rule != "always":
            return m
        if rule == "never" and self.profile.edges[index + 1] <= self.case.dig_depth:
            path, where = f"soil.{index}.m", self.profile.describe(index)
            sheet.warn(
                f"{path} is not given, so {where} gives the wall no springs in the stages before it is dug out.",
                f"未输入 {path}，{where.zh}在挖除之前的各工况中不计土弹簧。",
            )
            return 0.0
        if rule == "never":
            remedy = 'Give it one, or set estimate_m = "missing" to estimate it from c and phi.'
            raise self.profile.lacking("m", [index], remedy)
        c, phi = (float(self.profile.of(name, index)) for name in ("c", "phi"))
        v_b = sheet.given.v_b if self.case.v_b >= jgj120.LEAST_V_B else greatest(sheet.given.v_b, jgj120.LEAST_V_B)
        m = jgj120.estimated_m(named("c", c), named("φ", phi), v_b)
        if m < M.valid[0]:
            where = self.profile.describe(index)
            raise InputError(
                f"soil.{index}.m: c = {c:g} kPa and phi = {phi:g}° in {where} give m = {digits(m)} kN/m⁴, "
                f"below the least valid value of {M.valid[0]:g}. Give this layer its own m."
            )
        self.estimates_m = True
        return sheet.step(M.numbered(index + 1), m, JGJ120.whole())

    def pit_water_depth(self, dig: float) -> float:
        """Pumping lowers the water in the pit, and never raises it."""
        return max(dig + self.case.water_below_dig, self.water_depth)

    def behind(
        self, side: Literal["active", "passive"], z: Array, within: Array, load: Array | float | None = None
    ) -> tuple[Array, Array]:
        """Pressures of the soil and of the water on the back of the wall. `load` stands in for the case's loads."""
        case = self.case
        if load is None:
            load = case.surcharge + sum(strip.stress_at(within) for strip in case.strips)
        return rankine(
            self.profile, z, side, within=within, surcharge=load, water_depth=self.water_depth, water=case.water
        )

    def pit(self, dig: float, z: Array, within: Array, share: Array) -> Pit:
        """The soil bears on this `share` of each metre of wall, and the water on all of it."""
        water_depth = self.pit_water_depth(dig)
        pressures = partial(rankine, self.profile, z, within=within, surface=dig, water_depth=water_depth)
        initial, water = pressures("active", water=self.case.water, cohesion=False)
        passive, _ = pressures("passive", water=self.case.water)
        k = self.m[self.profile.index(within)] * np.maximum(z - dig, 0.0)
        share = share * (within > dig)
        return Pit(initial=share * initial, passive=share * passive, k=share * k, water=water)
