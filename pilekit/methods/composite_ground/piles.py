"""The two types of pile, and how they stand in plan."""

import math
import re
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import field_validator, model_validator

from pilekit.codes.jgj79 import PileType
from pilekit.core.errors import InputError
from pilekit.core.quantity import Quantity
from pilekit.core.term import PI, sqrt
from pilekit.piles.pile import DIAMETER, LENGTH, Section
from pilekit.soil.profile import Array, Number

RATIO = Quantity("m", "", "replacement ratio", "面积置换率", valid=(0, 0.75), slider=(0.01, 0.25, 0.001), example=0.087)
SPACING = Quantity("s", "m", "spacing", "桩间距", valid=(0.1, 50), slider=(0.8, 4, 0.05), example=1.2)
SPACING_Y = SPACING.but(symbol="s_y", en="spacing across the width", zh="宽度方向桩间距", example=1.5)
PATTERN = Quantity("", "", "layout", "布桩形式")
MODULUS = Quantity("E_p", "kPa", "pile modulus", "桩体压缩模量", valid=(1e3, 3e8), show="MPa")
CAPACITY = Quantity("R_a", "kN", "characteristic capacity of a pile", "单桩竖向承载力特征值", valid=(1, 1e5))
STRENGTH = Quantity("f_cu", "kPa", "cube strength", "桩体立方体抗压强度", valid=(200, 1.5e5), show="MPa")
TIP = Quantity(
    "q_p", "kPa", "characteristic tip resistance", "端阻力特征值", valid=(0, 2.5e4), slider=(0, 2500, 10), example=250
)
ZETA = Quantity("ζ", "", "tip resistance factor", "端阻力折减系数", valid=(0, 1), slider=(0, 1, 0.05), example=1)
ETA = Quantity(
    "η", "", "strength reduction factor", "桩身强度折减系数", valid=(0.05, 1), slider=(0.2, 0.5, 0.01), example=0.25
)
BODY = Quantity(
    "f_pk",
    "kPa",
    "bearing capacity of the pile body",
    "桩体承载力特征值",
    valid=(20, 1e5),
    slider=(200, 1000, 10),
    example=450,
)
STRESS_RATIO = Quantity(
    "n", "", "stress ratio of a granular pile", "散体材料桩桩土应力比", valid=(1, 20), slider=(1.5, 6, 0.1), example=3
)


class Piles(Section):
    """All the piles of one type. R_a is as given, or else the least that the soil and the pile's body allow."""

    alternatives = (("ratio", "spacing"), ("R_a", "n"))

    d: Annotated[float, DIAMETER.but(slider=(0.3, 0.8, 0.01))]
    type: Annotated[PileType | None, Quantity("", "", "type of pile", "桩型")] = None
    ratio: Annotated[Number, RATIO] = None
    pattern: Annotated[Literal["square", "triangular", "rectangular"], PATTERN] = "square"
    spacing: Annotated[Number, SPACING] = None
    spacing_y: Annotated[Number, SPACING_Y] = None
    E: Annotated[Number, MODULUS] = None
    R_a: Annotated[Number, CAPACITY] = None
    q_p: Annotated[Number, TIP] = None
    zeta: Annotated[Number, ZETA] = None
    f_pk: Annotated[Number, BODY] = None
    f_cu: Annotated[Number, STRENGTH] = None
    eta: Annotated[Number, ETA] = None
    n: Annotated[Number, STRESS_RATIO] = None

    @field_validator("type", mode="before")
    @classmethod
    def _as_one_word(cls, written: Any) -> Any:
        """A type may be written as in the code: "CFG", or "cement-soil mixing"."""
        return re.sub(r"[- ]", "_", written.lower()) if isinstance(written, str) else written

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if self.ratio is None and self.spacing is None:
            raise InputError("give ratio, or spacing with its pattern")
        if self.n and self.type not in (None, "gravel"):
            raise InputError(f"n is for gravel piles. Leave it out, as the type is {self.type!r}")
        if self.present and self.closest < self.across * (1 - 1e-9):
            given = f"ratio = {self.ratio:g}" if self.spacing is None else f"spacing = {self.spacing:g}"
            raise InputError(
                f"{given} puts piles {self.closest:.3g} m apart, so they overlap; they need {self.across:.3g} m"
            )
        return self

    @property
    def present(self) -> bool:
        """A ratio of nought leaves its type out."""
        return bool(self.spacing or self.ratio)

    @property
    def granular(self) -> bool:
        return self.n is not None or self.type == "gravel"

    @property
    def modulus(self) -> float | None:
        """E, spread over the whole outline of a pipe."""
        return self.E * self.area / self.gross_area if self.E and self.wall_thickness else self.E

    @property
    def m(self) -> float:
        """The replacement ratio; from a spacing, by the equivalent diameter d_e of JGJ 79."""
        if self.spacing is None:
            return self.ratio or 0.0
        if self.pattern == "rectangular" and self.spacing_y:
            d_e = 1.13 * sqrt(self.spacing * self.spacing_y)
        else:
            d_e = (1.05 if self.pattern == "triangular" else 1.13) * self.spacing
        return self.d**2 / d_e**2 if self.shape == "round" else self.gross_area / (PI * d_e**2 / 4)

    @property
    def pitch(self) -> tuple[float, float]:
        """The distance between piles along a row, and between rows."""
        cell = float(self.gross_area) / max(self.ratio or 0.0, 1e-12)
        if self.pattern == "rectangular" and self.spacing_y:
            return self.spacing or cell / self.spacing_y, self.spacing_y
        rows = math.sqrt(3) / 2 if self.pattern == "triangular" else 1.0
        along = self.spacing or math.sqrt(cell / rows)
        return along, along * rows

    @property
    def closest(self) -> float:
        return self.pitch[0] if self.pattern == "triangular" else min(self.pitch)

    @property
    def across(self) -> float:
        """The diameter of the circle that holds the section."""
        return self.d if self.shape == "round" else self.d * math.sqrt(2)

    @property
    def gap(self) -> tuple[float, float]:
        """From a pile to the middle of the space between it and its neighbours."""
        along, rows = self.pitch
        return along / 2, rows / (3 if self.pattern == "triangular" else 2)

    def unused(self) -> set[str]:
        names = set() if self.pattern == "rectangular" else {"spacing_y"}
        if self.granular or self.R_a:
            names |= {"q_p", "zeta"}
        if self.granular or (self.R_a and self.f_cu):
            names.add("f_pk")
        if self.granular:
            names |= {"f_cu", "eta"}
        return names | ({"eta"} if self.f_pk and not self.f_cu else set())


class LongPiles(Piles):
    length: Annotated[float, LENGTH.but(symbol="L_1", slider=(5, 23, 0.1))]
    ratio: Annotated[Number, RATIO.but(symbol="m_1")] = None
    E: Annotated[Number, MODULUS.but(symbol="E_p1", slider=(1e6, 4e7, 5e5), example=3e7)] = None
    R_a: Annotated[Number, CAPACITY.but(symbol="R_a1", slider=(100, 1500, 10), example=550)] = None
    f_cu: Annotated[Number, STRENGTH.but(slider=(5e3, 4e4, 500), example=25e3)] = None


class ShortPiles(Piles):
    length: Annotated[float, LENGTH.but(symbol="L_2", slider=(2, 20, 0.1))]
    ratio: Annotated[Number, RATIO.but(symbol="m_2")] = None
    E: Annotated[Number, MODULUS.but(symbol="E_p2", slider=(1e4, 5e5, 1e3), example=2e4)] = None
    R_a: Annotated[Number, CAPACITY.but(symbol="R_a2", slider=(20, 600, 5), example=60)] = None
    f_cu: Annotated[Number, STRENGTH.but(slider=(500, 2e4, 100), example=2e3)] = None


def by_density(piles: dict[str, Piles]) -> list[str]:
    """The types' names, the more numerous first. The piles of the second stand in the gaps of the first."""
    return sorted(piles, key=lambda name: round(math.prod(piles[name].pitch), 9))


def check_room(piles: dict[str, Piles]) -> None:
    """Refuse two types of pile that do not fit between each other."""
    if len(piles) < 2:
        return
    host, guest = (piles[name] for name in by_density(piles))
    if 2 * math.hypot(*host.gap) < host.across + guest.across or host.closest < guest.across:
        ratios = " and ".join(f"{name}.ratio = {float(one.m):.3g}" for name, one in piles.items())
        raise InputError(
            f"{ratios} make the piles overlap: a pile {guest.across:.3g} m across does not fit between piles "
            f"{host.closest:.3g} m apart. Lower a ratio, or widen a spacing."
        )


def positions(piles: dict[str, Piles], half_x: float, half_y: float) -> dict[str, Array]:
    """x and y of the piles of each type within a rectangle about the raft's centre, for drawing.

    The more numerous type keeps its own grid. Each pile of the other moves from its grid to the nearest gap.
    """
    host_name, *guests = by_density(piles)
    host = piles[host_name]
    placed = {host_name: _grid(host, host.pitch, half_x, half_y)}
    for name in guests:
        along, rows = piles[name].pitch
        if along < host.pitch[0] or rows < host.pitch[1]:  # two piles would share a gap, so take the host's proportions
            scale = math.sqrt(along * rows / math.prod(host.pitch))
            along, rows = scale * host.pitch[0], scale * host.pitch[1]
        placed[name] = _nearest_gaps(host, *_grid(piles[name], (along, rows), half_x, half_y))
    return {name: np.stack([x, y])[:, (abs(x) <= half_x) & (abs(y) <= half_y)] for name, (x, y) in placed.items()}


def _grid(piles: Piles, pitch: tuple[float, float], half_x: float, half_y: float) -> tuple[Array, Array]:
    """x and y of piles that cover a little more than the rectangle."""
    along, rows = pitch
    last_column, last_row = half_x // along + 2, half_y // rows + 2
    column, row = np.meshgrid(np.arange(-last_column, last_column + 1), np.arange(-last_row, last_row + 1))
    x = (column + _stagger(piles, row)) * along
    return x.ravel(), row.ravel() * rows


def _nearest_gaps(host: Piles, x: Array, y: Array) -> tuple[Array, Array]:
    along, rows = host.pitch
    row = np.floor(y / rows + 0.499)
    column = np.floor(x / along - _stagger(host, row) + 0.499)
    return (column + _stagger(host, row)) * along + host.gap[0], row * rows + host.gap[1]


def _stagger(piles: Piles, row: Array) -> Array:
    return row % 2 / 2 * (piles.pattern == "triangular")
