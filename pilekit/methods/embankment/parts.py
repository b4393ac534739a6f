"""The parts beside the rafts. x runs along the bridge, y along the embankment, and depth z down from the ground."""

from typing import TYPE_CHECKING, Annotated, Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from pydantic import PlainValidator

from pilekit.checks import limits
from pilekit.core.errors import InputError
from pilekit.core.inputs import Inputs
from pilekit.core.quantity import Quantity
from pilekit.methods.embankment import equations
from pilekit.methods.embankment.outputs import OUTPUTS
from pilekit.methods.piled_raft.parts import UNIT_WEIGHT, X, Y
from pilekit.piles.pile import DIAMETER, LENGTH, MODULUS, Pile
from pilekit.soil import profile
from pilekit.soil.profile import Array, Layer

if TYPE_CHECKING:
    from pilekit.methods.embankment.case import Embankment

S_U = profile.S_U.but(example=38)
SLIP_FACTOR = limits.factor("K", "required factor on slip circles", "圆弧滑动安全系数限值", (1, 2))

_TIP = Quantity("", "", "fixity of the tip", "桩端约束")
_HEAD_LOAD = OUTPUTS["head_load"].but(valid=(0, 1e6), slider=(0, 30000, 100), example=10000)
_CAPACITY = Quantity(
    "R_b",
    "kN",
    "characteristic axial capacity",
    "单桩竖向承载力特征值",
    valid=(1, 1e6),
    slider=(5000, 50000, 100),
    example=25000,
)
_ALLOWED = limits.SETTLEMENT.but(symbol="[u_z]", valid=(1e-4, 0.5), slider=(0.002, 0.05, 0.001), example=0.02)
_ALLOWED_SIDEWAYS = _ALLOWED.but(symbol="[u]", en="allowed horizontal displacement", zh="水平位移允许值", example=0.012)

_CREST = Quantity("b", "m", "crest width", "堤顶宽度", valid=(0.1, 1000), slider=(2, 20, 0.5))
_HEIGHT = Quantity("H", "m", "height", "堤高", valid=(0, 50), slider=(0, 10, 0.1))
_SLOPE = Quantity("n", "", "side slope, run over rise", "边坡坡率", valid=(0, 20), slider=(0, 5, 0.1))
_COHESION = Quantity("c", "kPa", "cohesion of the fill", "填土黏聚力", valid=(0, 1000), slider=(0, 40, 0.5), example=5)
_FRICTION = Quantity(
    "φ", "°", "friction angle of the fill", "填土内摩擦角", valid=(0, 55), slider=(10, 40, 0.5), example=30
)


def young(case: "Embankment", Es: Any) -> Any:
    """Young's modulus from E_s of the soil table."""
    nu = case.piled_raft.nu_soil
    return Es if case.soil_modulus == "young" else Es * (1 + nu) * (1 - 2 * nu) / (1 - nu)


def drains_at_once(layer: Layer) -> bool:
    """Whether a layer needs no undrained strength."""
    return layer.S_u is None and (layer.is_granular or layer.soil_type == "rock")


def undrained_strength(case: "Embankment", layer: Layer) -> float | None:
    """A layer's own S_u, or else the case's. Sand has none."""
    return None if drains_at_once(layer) else layer.S_u or case.S_u


class BridgePile(Pile):
    """A pile of the bridge, with its head at ground level. The head is free, unless others have the same `pier`.

    A "fixed" `tip` can neither move through the ground nor turn, a "pinned" one can turn, and a "floating" one rests on
    the soil's spring. "auto" is "fixed" for a pile that reaches the end of the soil table, and "floating" otherwise.
    `capacity` is the axial force that the pile may carry at its neutral plane.
    """

    d: Annotated[float, DIAMETER.but(slider=(0.8, 3, 0.1))]
    length: Annotated[float, LENGTH.but(slider=(30, 90, 0.5))]
    E: Annotated[float | None, MODULUS.but(symbol="E_c")] = None
    x: Annotated[float, X.but(en="distance from the axis", zh="至堤轴线的距离", slider=(8, 60, 0.2))]
    y: Annotated[float, Y.but(slider=(-40, 40, 0.5))] = 0.0
    tip: Annotated[Literal["auto", "fixed", "pinned", "floating"], _TIP] = "auto"
    head_load: Annotated[float | None, _HEAD_LOAD] = None
    capacity: Annotated[float | None, _CAPACITY] = None
    allowed_settlement: Annotated[float | None, _ALLOWED] = None
    allowed_displacement: Annotated[float | None, _ALLOWED_SIDEWAYS] = None
    pier: Annotated[str | None, Quantity("", "", "name of its pier", "所属桥墩", example="A")] = None

    @property
    def cracking_moment(self) -> float:
        """The low estimate, in kN·m, against which the pile is checked."""
        f_c = equations.cylinder_strength(self.modulus)
        return equations.cracking_moment(equations.RUPTURE_LOW, f_c, self.inertia, z_t=self.d / 2)

    def reaches(self, rock: float) -> bool:
        """Whether it reaches rock at this depth, to within a millimetre."""
        return self.length >= rock - 1e-3

    def rests_on_rock(self, rock: float) -> bool:
        """Whether its tip is held, and lies within a quarter of a diameter of rock at this depth."""
        return self.fixity(rock) != "floating" and rock - self.length < self.d / 4

    def fixity(self, rock: float) -> str:
        """`tip`, with "auto" decided by the depth of the rock."""
        if self.tip != "auto":
            return self.tip
        return "fixed" if self.reaches(rock) else "floating"


def _ends(ends: Any) -> tuple[float, ...]:
    numbers = tuple(map(Y.number, ends)) if isinstance(ends, list | tuple) else ()
    if len(numbers) != 2 or numbers[0] >= numbers[1]:
        raise InputError(f"{ends!r:.60} is not [start, end] with the start first")
    return numbers


class Bank(Inputs):
    """A length of fill on the ground, from y[0] to y[1], with its axis at x and both sides sloping 1 in `slope`."""

    y: Annotated[tuple[float, ...], Quantity("", "m", "ends along y", "y 向起止坐标"), PlainValidator(_ends)]
    x: Annotated[float, X.but(slider=(-20, 20, 0.5))] = 0.0
    crest_width: Annotated[float, _CREST]
    height: Annotated[float, _HEIGHT]
    slope: Annotated[float, _SLOPE]
    gamma: Annotated[float, UNIT_WEIGHT.but(en="unit weight", zh="重度", slider=(10, 22, 0.5))]
    c: Annotated[float | None, _COHESION] = None
    phi: Annotated[float | None, _FRICTION] = None

    @property
    def base_width(self) -> float:
        return self.crest_width + 2 * self.slope * self.height

    @property
    def corners(self) -> Array:
        """x of a toe, the two edges of the crest, and the other toe."""
        return self.x + np.array([-self.base_width, -self.crest_width, self.crest_width, self.base_width]) / 2

    def thickness(self, x: ArrayLike) -> Array:
        """The height of fill at these places across it, in m."""
        from_toe = self.base_width / 2 - np.abs(np.asarray(x) - self.x)
        return np.clip(from_toe / max(self.slope, 1e-9), 0, self.height)

    def pressure(self, x: ArrayLike, y: ArrayLike) -> Array:
        """Its weight on the ground at these points, in kPa."""
        within = (self.y[0] <= np.asarray(y)) & (np.asarray(y) <= self.y[1])
        return self.gamma * self.thickness(x) * within
