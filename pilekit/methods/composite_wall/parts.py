"""The parts of a composite wall: soil-cement, piles, struts, base springs and strip loads."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import model_validator

from pilekit.core.errors import InputError
from pilekit.core.inputs import Inputs
from pilekit.core.quantity import Quantity
from pilekit.piles.pile import BENDING, DIAMETER, LENGTH, MODULUS, WALL_THICKNESS, Pile
from pilekit.soil.profile import Array, Number

STRUT_STIFFNESS = Quantity(
    "k_R",
    "kN/m²",
    "strut stiffness",
    "每延米支撑刚度",
    valid=(100, 1e9),
    slider=(5e3, 3e5, 1e3),
    show="MN/m²",
    example=5e4,
)
_LENGTH = LENGTH.but(valid=(1, 100), slider=(8, 17, 0.1))

_PILE_EI = BENDING.but(
    symbol="E_pI", en="bending stiffness of one pile", zh="单桩抗弯刚度", slider=(1e4, 2e6, 1e4), example=2e5
)
_PILE_EA = Quantity(
    "E_pA", "kN", "axial stiffness of one pile", "单桩轴向刚度", valid=(100, 1e10), slider=(1e6, 3e7, 1e5), example=8e6
)


class SoilCement(Inputs):
    """The soil-cement. Its stresses are checked when it has a `strength`."""

    width: Annotated[float, Quantity("B", "m", "width", "墙宽", valid=(0.3, 20), slider=(2.2, 6, 0.1))]
    length: Annotated[float, _LENGTH.but(symbol="L_w", zh="墙高")]
    E: Annotated[float, MODULUS.but(symbol="E_w", valid=(1e4, 5e7), slider=(5e4, 5e5, 5e3), show="MPa")]
    nu: Annotated[float, Quantity("ν", "", "Poisson's ratio", "泊松比", valid=(0, 0.5), slider=(0.1, 0.45, 0.01))] = 0.3
    extensible: Annotated[bool, Quantity("", "", "stretches as well as the pile", "计入墙体轴向变形")] = False
    gamma: Annotated[float, Quantity("γ_cs", "kN/m³", "unit weight", "重度", valid=(5, 35), slider=(16, 22, 0.1))] = (
        18.0
    )
    strength: Annotated[
        Number,
        Quantity(
            "f_cs", "kPa", "compressive strength", "抗压强度", valid=(50, 5e4), slider=(200, 2000, 10), example=750
        ),
    ] = None
    tension_ratio: Annotated[
        float,
        Quantity(
            "η_t", "", "tensile over compressive strength", "抗拉与抗压强度比", valid=(0, 1), slider=(0.05, 0.3, 0.01)
        ),
    ] = 0.15
    shear_ratio: Annotated[
        float,
        Quantity(
            "η_v", "", "shear over compressive strength", "抗剪与抗压强度比", valid=(0, 1), slider=(0.05, 0.5, 0.01)
        ),
    ] = 0.167


class PileRow(Pile):
    """A row of piles. For a sheet pile or a diaphragm wall, give the EI of one `spacing` of it in place of E."""

    alternatives = (("E", "EI"), ("E", "EA"))
    saved_last = ("EI", "EA")

    d: Annotated[float, DIAMETER.but(slider=(0.4, 1.2, 0.01))]
    length: Annotated[float, _LENGTH.but(symbol="L_p")]
    E: Annotated[Number, MODULUS.but(symbol="E_p", example=3e7)] = None
    spacing: Annotated[float, Quantity("s", "m", "spacing", "桩间距", valid=(0.05, 20), slider=(0.8, 4, 0.05))]
    eccentricity: Annotated[
        float,
        Quantity(
            "a", "m", "eccentricity toward the pit", "偏心距（向坑内为正）", valid=(-10, 10), slider=(-1.5, 1.5, 0.05)
        ),
    ] = 0.0
    EI: Annotated[Number, _PILE_EI] = None
    EA: Annotated[Number, _PILE_EA] = None

    @model_validator(mode="after")
    def _piles_fit(self) -> Self:
        if self.E and self.spacing < self.d:
            raise InputError(
                f"spacing: {self.spacing:g} m makes the piles overlap; it must be at least d = {self.d:g} m"
            )
        return self

    @property
    def axial_stiffness(self) -> float:
        """With EI but no EA, that of the section as it is drawn."""
        return self.EA or self.modulus * self.area


_SECTION = Quantity("", "", "section", "支撑截面", example={"d": 0.609, "wall_thickness": 0.016, "strength": 2.15e5})
_STRENGTH = Quantity(
    "f", "kPa", "design strength", "抗压强度设计值", valid=(5e3, 8e5), slider=(1e4, 4e5, 5e3), show="MPa"
)
_BUCKLING = Quantity("l_b", "m", "length between posts", "计算长度", valid=(1, 500), slider=(5, 50, 0.5), example=12)


class StrutSection(Inputs):
    """The outline of one member: a round tube with a `wall_thickness`, or else a solid square of side d."""

    d: Annotated[float, DIAMETER.but(zh="直径或边长")]
    wall_thickness: Annotated[Number, WALL_THICKNESS] = None
    strength: Annotated[float, _STRENGTH]
    buckling_length: Annotated[Number, _BUCKLING] = None

    @model_validator(mode="after")
    def _wall_fits(self) -> Self:
        if (self.wall_thickness or 0) > self.d / 2:
            raise InputError("wall_thickness: it is more than half of d")
        return self

    @property
    def area(self) -> float:
        t = self.wall_thickness
        return np.pi * t * (self.d - t) if t else self.d**2

    @property
    def gyration(self) -> float:
        t = self.wall_thickness
        return np.sqrt(self.d**2 + (self.d - 2 * t) ** 2) / 4 if t else self.d / np.sqrt(12)


class Strut(Inputs):
    """One level of struts: its `stiffness` for a metre of wall, or the members that it is worked out from.

    A strut whose `connection` is "bearing" cannot pull, and goes slack. The others pull as well as they push.
    """

    alternatives = (("stiffness", "E"), ("stiffness", "area"), ("stiffness", "length"))

    depth: Annotated[float, Quantity("z_R", "m", "strut depth", "支撑深度", valid=(0, 100), slider=(0, 6, 0.1))]
    stiffness: Annotated[Number, STRUT_STIFFNESS] = None
    E: Annotated[Number, MODULUS.but(symbol="E_R", slider=(2e7, 2.1e8, 1e6), example=2.06e8)] = None
    area: Annotated[
        Number,
        Quantity("A_R", "m²", "section area", "截面面积", valid=(1e-4, 10), slider=(0.01, 1, 0.001), example=0.06),
    ] = None
    length: Annotated[
        Number, Quantity("l_0", "m", "length", "支撑长度", valid=(1, 500), slider=(10, 100, 1), example=50)
    ] = None
    spacing: Annotated[
        Number, Quantity("s_R", "m", "spacing", "水平间距", valid=(0.3, 50), slider=(2, 15, 0.1), example=8)
    ] = None
    fixed_point: Annotated[
        float,
        Quantity(
            "λ", "", "share of the length to the fixed point", "不动点调整系数", valid=(0.05, 1), slider=(0.3, 1, 0.05)
        ),
    ] = 0.5
    slackness: Annotated[
        float, Quantity("α_R", "", "slackness factor", "松弛系数", valid=(0.1, 1), slider=(0.5, 1, 0.05))
    ] = 1.0
    preload: Annotated[
        float, Quantity("P_h", "kN/m", "preload", "每延米预加力", valid=(0, 1e4), slider=(0, 300, 5))
    ] = 0.0
    connection: Annotated[
        Literal["unknown", "tied", "bearing"], Quantity("", "", "connection to the wall", "与墙体的连接")
    ] = "unknown"
    section: Annotated[StrutSection | None, _SECTION] = None

    @model_validator(mode="after")
    def _has_stiffness(self) -> Self:
        if self.section and self.stiffness is not None:
            raise InputError("section: to check a strut, give its E, area, length and spacing in place of stiffness")
        missing = [name for name in ("E", "area", "length", "spacing") if getattr(self, name) is None]
        if self.stiffness is None and missing:
            raise InputError(f"give stiffness, or else E, area, length and spacing (missing: {', '.join(missing)})")
        return self

    @property
    def spring(self) -> float:
        if self.E and self.area and self.length and self.spacing:
            return self.slackness * self.E * self.area / (self.fixed_point * self.length * self.spacing)
        return self.stiffness or 0.0


class Base(Inputs):
    """Springs under the soil-cement, which resist its rotation and its sliding."""

    k_v: Annotated[
        float, Quantity("k_v", "kN/m³", "vertical modulus", "竖向基床系数", valid=(0, 1e8), slider=(0, 6e4, 100))
    ] = 0.0
    k_h: Annotated[
        float, Quantity("k_h", "kN/m³", "sliding modulus", "水平剪切系数", valid=(0, 1e8), slider=(0, 3e4, 100))
    ] = 0.0


class Strip(Inputs):
    """A load along the wall, which spreads at 45° (JGJ 120)."""

    pressure: Annotated[float, Quantity("p_0", "kPa", "pressure", "附加压力", valid=(0, 2000), slider=(0, 150, 1))]
    width: Annotated[float, Quantity("b", "m", "width", "荷载宽度", valid=(0.1, 500), slider=(0.5, 15, 0.1))]
    distance: Annotated[
        float, Quantity("a_0", "m", "distance from the wall", "距墙距离", valid=(0, 500), slider=(0, 10, 0.1))
    ]
    depth: Annotated[
        float, Quantity("d_0", "m", "depth of its base", "基础埋深", valid=(0, 100), slider=(0, 5, 0.1))
    ] = 0.0

    @property
    def stress(self) -> float:
        return self.pressure * self.width / (self.width + 2 * self.distance)

    @property
    def reach(self) -> tuple[float, float]:
        """The depths between which the wall feels it."""
        return self.depth + self.distance, self.depth + 3 * self.distance + self.width

    def stress_at(self, z: Array) -> Array:
        top, bottom = self.reach
        return np.where((top <= z) & (z <= bottom), self.stress, 0.0)

    def stress_on_level(self, z: float) -> float:
        """What it adds to the load on the soil at one depth. Below its reach, it spreads on away from the wall."""
        top, bottom = self.reach
        if z <= bottom:
            return self.stress if z >= top else 0.0
        return self.pressure * self.width / (self.distance + self.width + z - self.depth)


class Aquifer(Inputs):
    """Confined water under the pit."""

    depth: Annotated[
        float, Quantity("z_a", "m", "depth of its top", "含水层顶面埋深", valid=(0.1, 500), slider=(8, 40, 0.1))
    ]
    head: Annotated[
        float, Quantity("h_w", "m", "head above its top", "顶面以上的承压水头", valid=(0, 500), slider=(0, 35, 0.1))
    ]


def _factor(symbol: str, en: str, zh: str, example: float) -> Quantity:
    return Quantity(f"{symbol},min", "", en, zh, valid=(1, 10), slider=(1, 3, 0.05), example=example)


class RequiredFactors(Inputs):
    """Least factors of safety, in place of those that JGJ 120 asks for the grade."""

    embedment: Annotated[Number, _factor("K_e", "for embedment", "嵌固稳定", 1.2)] = None
    overall_stability: Annotated[Number, _factor("K_s", "for overall stability", "整体稳定", 1.3)] = None
    heave: Annotated[Number, _factor("K_b", "for heave", "抗隆起", 1.6)] = None
    support_circle: Annotated[Number, _factor("K_r", "for the circle about the support", "绕支点圆弧滑动", 1.9)] = None
    uplift: Annotated[Number, _factor("K_h", "for uplift", "抗突涌", 1.1)] = None
    piping: Annotated[Number, _factor("K_f", "for piping", "抗流土", 1.5)] = None
