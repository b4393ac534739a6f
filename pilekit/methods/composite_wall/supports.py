"""The supports beside the struts: ground anchors, and the slabs that let the struts come out."""

import math
from typing import Annotated, ClassVar, Self

from pydantic import model_validator

from pilekit.core.errors import InputError
from pilekit.core.inputs import Inputs
from pilekit.core.quantity import Quantity
from pilekit.core.term import PI, named
from pilekit.methods.composite_wall.parts import STRUT_STIFFNESS
from pilekit.soil.profile import Number

STEEPEST = 45.0  # degrees below the horizontal
STRAND_AREA, STRAND_STRENGTH = 1.4e-4, 1.32e6  # of a strand of 15.2 mm: m², and f_py in kPa. Recalled
_E_STRAND, _E_GROUT = 1.95e8, 2e7

_DEPTH = Quantity("z_R", "m", "depth", "深度", valid=(0, 100), slider=(0, 10, 0.1))
_STIFFNESS = STRUT_STIFFNESS.but(en="horizontal stiffness", zh="每延米水平刚度")
_LENGTH = Quantity("l_f", "m", "free length", "自由段长度", valid=(0.5, 100), slider=(4, 20, 0.5))
_ANGLE = Quantity("α", "°", "dip", "倾角", valid=(0, 89), slider=(5, 45, 1))
_SPACING = Quantity("s_a", "m", "spacing", "水平间距", valid=(0.3, 20), slider=(1, 4, 0.1))
_GROUT = Quantity(
    "d_a", "m", "diameter of the grout", "锚固体直径", valid=(0.05, 1), slider=(0.1, 0.3, 0.01), show="mm"
)
_BOND = Quantity("q_sk", "kPa", "ultimate bond", "极限黏结强度", valid=(1, 3000), slider=(20, 250, 5))
_STRANDS = Quantity("n_t", "", "strands of 15.2 mm", "钢绞线根数", valid=(1, 40), slider=(1, 8, 1), example=3)
_PRELOAD = Quantity("P_h", "kN/m", "horizontal preload", "每延米水平预加力", valid=(0, 1e4), slider=(0, 300, 5))
_REPLACES = Quantity("", "", "strut that it replaces", "替换的支撑编号", valid=(0, 1000), slider=(1, 4, 1))


class Anchor(Inputs):
    """One row of anchors. `stiffness` and `preload` are horizontal and for a metre of wall, as a strut's are."""

    connection: ClassVar[str] = "bearing"  # like a strut that only bears, it goes slack if the wall moves back

    depth: Annotated[float, _DEPTH]
    angle: Annotated[float, _ANGLE]
    spacing: Annotated[float, _SPACING]
    free_length: Annotated[float, _LENGTH]
    bond_length: Annotated[float, _LENGTH.but(symbol="l_a", en="bond length", zh="锚固段长度", slider=(4, 30, 0.5))]
    d: Annotated[float, _GROUT]
    q_sk: Annotated[float, _BOND]
    strands: Annotated[int | None, _STRANDS] = None
    stiffness: Annotated[Number, _STIFFNESS.but(slider=(1e3, 5e4, 500), example=1e4)] = None
    preload: Annotated[float, _PRELOAD] = 0.0

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        if self.angle > STEEPEST:
            raise InputError(f"angle: {self.angle:g}° is too steep. An anchor dips by {STEEPEST:g}° at most")
        if self.strands is None and self.stiffness is None:
            raise InputError("give strands, or else stiffness")
        return self

    @property
    def cosine(self) -> float:
        return named("cos α", math.cos(math.radians(self.angle)))

    @property
    def tendon_spring(self) -> float:
        """The free length in series with a third of the bond (JGJ 120, 4.1.9), turned to the horizontal by cos² α."""
        steel = named("E_s", _E_STRAND) * (self.strands or 0) * named("A_t", STRAND_AREA)
        bonded = steel + named("E_m", _E_GROUT) * PI * self.d**2 / 4
        return self.cosine**2 / (self.spacing * (self.free_length / steel + self.bond_length / (3 * bonded)))

    @property
    def spring(self) -> float:
        return self.stiffness or self.tendon_spring

    @property
    def grip(self) -> float:
        """The ultimate pull on a metre of the bond, in kN."""
        return PI * self.d * self.q_sk


class FloorSlab(Inputs):
    """A floor that props the wall. Once it is built, the strut numbered `replaces`, from 1, is taken out."""

    connection: ClassVar[str] = "bearing"
    preload: ClassVar[float] = 0.0

    depth: Annotated[float, _DEPTH]
    stiffness: Annotated[float, _STIFFNESS.but(slider=(5e4, 1e6, 1e4))]
    replaces: Annotated[int, _REPLACES]

    @property
    def spring(self) -> float:
        return self.stiffness
