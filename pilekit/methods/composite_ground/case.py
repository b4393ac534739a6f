"""What is asked of a composite ground: its inputs, and their ranges."""

from typing import Annotated, Any, Literal, Self

from pydantic import model_validator

from pilekit.checks import limits, time
from pilekit.checks.piles import check_piles
from pilekit.core.case import Case
from pilekit.core.errors import InputError
from pilekit.core.quantity import Quantity, Text
from pilekit.core.sheet import Sheet
from pilekit.methods.composite_ground import calculation, checks, doubts, parts
from pilekit.methods.composite_ground.bases import CircularBase, FootingBase, StripBase
from pilekit.methods.composite_ground.outputs import NOT_COVERED, OUTPUTS, OVERRIDES, RULES
from pilekit.methods.composite_ground.piles import LongPiles, Piles, ShortPiles, check_room
from pilekit.soil import profile
from pilekit.soil.profile import Number

SHAPE = Quantity("", "", "shape of the footing", "基础形状")
DIAMETER = Quantity("D", "m", "diameter of the footing", "基础直径", valid=(0.3, 2000), slider=(2, 80, 0.5), example=20)
DEPTH = Quantity("d_f", "m", "depth of the raft", "基础埋深", valid=(0, 100), slider=(0, 15, 0.01))
FORCE = Quantity(
    "F_k",
    "kN",
    "vertical force (a strip: on one metre)",
    "基础顶面竖向力（条形基础为每延米）",
    valid=(0, 1e9),
    slider=(0, 20000, 10),
    example=3000,
)
M_X = Quantity(
    "M_x",
    "kN·m",
    "moment that presses the +y side",
    "绕 x 轴的基底弯矩（+y 侧受压）",
    valid=(-1e10, 1e10),
    slider=(-3000, 3000, 10),
    example=200,
)
M_Y = M_X.but(symbol="M_y", en="moment that presses the +x side", zh="绕 y 轴的基底弯矩（+x 侧受压）")
F_SK = profile.F_AK.but(symbol="f_sk", en="capacity of the soil between piles", zh="桩间土承载力特征值", example=165)
CUSHION = Quantity("", "", "cushion", "褥垫层", example={"thickness": 0.3, "Es": 6e4})
LONG = Quantity("", "", "long piles", "长桩", example={"d": 0.4, "length": 18, "ratio": 0.087, "E": 3e7})
SHORT = Quantity("", "", "short piles", "短桩", example={"d": 0.4, "length": 7, "ratio": 0.087, "E": 2e4, "f_pk": 450})

REQUIRED = Quantity(
    "f_req", "kPa", "required capacity", "设计要求的承载力特征值", valid=(10, 2e4), slider=(100, 900, 5), example=480
)
CAPACITY_METHOD = Quantity("", "", "capacity that is checked", "承载力验算所用方法")
ALLOWED = limits.SETTLEMENT.but(symbol="[S]")
TILT = Quantity(
    "[i]", "", "allowed tilt", "倾斜允许值", valid=(1e-5, 0.02), slider=(0.0005, 0.008, 0.0001), example=0.0025
)
SETTLEMENT_METHOD = Quantity("", "", "settlement that is checked", "沉降验算所用方法")
MEASURED = ALLOWED.but(symbol="S_m", en="measured settlement", zh="实测沉降", valid=(1e-4, 0.9), example=0.031)

XI_2_RULE = Quantity("", "", "Yan's factor for zone 2", "加固区 2 模量提高系数取法")
PSI = Quantity("ψ_s", "", "empirical factor", "沉降计算经验系数", valid=(0.05, 3), slider=(0.2, 1.4, 0.01), example=0.2)
Z_N = Quantity("z_n", "m", "calculation depth", "沉降计算深度", valid=(0.1, 1000), slider=(20, 60, 0.01), example=38.64)
DZ = Quantity(
    "Δz", "m", "last slice of the depth rule", "计算深度处的分层厚度", valid=(0.1, 5), slider=(0.3, 2, 0.1), example=1
)

POINT = Quantity("", "", "point of interest", "沉降计算点", example={"x": 20, "y": 9})
CORRECTION = Quantity("", "", "depth correction", "深度修正", example={"gamma_m": 10})
SOFT_LAYER = Quantity("", "", "soft underlying layer", "软弱下卧层", example={"gamma_m": 10})

_SIZES = {"rectangle": ("length", "width"), "strip": ("width",), "circle": ("diameter",)}


class CompositeGround(Case):
    """Bearing capacity and settlement of a footing on long piles, short piles, both or neither (Zhai and Ge, 2012).

    The footing is a rectangle, a strip or a circle. Its load is one of `p0`, `p_k` and `F_k`, with or without moments.
    A strip's forces and moment are those on one metre of it. `depth` is below the ground surface, and every depth of
    the settlement is below the footing. Bare numbers are in kN, m and kPa.

    Example:
        >>> import pilekit as pk
        >>> result = pk.load("zhai2012").replace({"long.length": 20}).solve()
        >>> round(result.f_spk), result.verdict
        (646, 'incomplete')
    """

    kind = "composite_ground"
    method = Text("Long-short pile composite ground", "长短桩复合地基")
    headline = ("R_a_long", "R_a_short", "f_spk_gong", "f_spk_ma", "f_spk_jgj79", "S_gong", "S_yan")
    outputs = OUTPUTS
    rules = RULES
    overrides = OVERRIDES
    not_covered = NOT_COVERED
    alternatives = (("diameter", "length"), ("diameter", "width"), ("p0", "p_k"), ("p0", "F_k"), ("p_k", "F_k"))

    shape: Annotated[Literal["rectangle", "strip", "circle"], SHAPE] = "rectangle"
    length: Annotated[Number, parts.LENGTH] = None
    width: Annotated[Number, parts.WIDTH] = None
    diameter: Annotated[Number, DIAMETER] = None
    depth: Annotated[float, DEPTH]

    p0: Annotated[Number, parts.PRESSURE] = None
    p_k: Annotated[Number, parts.P_K] = None
    F_k: Annotated[Number, FORCE] = None
    G_k: Annotated[Number, parts.G_K] = None
    M_x: Annotated[Number, M_X] = None
    M_y: Annotated[Number, M_Y] = None

    f_ak: Annotated[float, profile.F_AK]
    f_sk: Annotated[Number, F_SK] = None
    cushion: Annotated[parts.Cushion | None, CUSHION] = None
    long: Annotated[LongPiles | None, LONG] = None
    short: Annotated[ShortPiles | None, SHORT] = None
    soil: profile.Soil

    required_capacity: Annotated[Number, REQUIRED] = None
    capacity_method: Annotated[Literal["jgj79", "gong", "ma"], CAPACITY_METHOD] = "jgj79"
    allowed_settlement: Annotated[Number, ALLOWED] = None
    allowed_tilt: Annotated[Number, TILT] = None
    settlement_method: Annotated[Literal["yan", "gong"], SETTLEMENT_METHOD] = "yan"
    measured_settlement: Annotated[Number, MEASURED] = None

    gong: Annotated[parts.Gong, Quantity("", "", "Gong's factors", "龚晓南法系数")] = parts.Gong()
    ma: Annotated[parts.Ma, Quantity("", "", "Ma's factors", "马骥法系数")] = parts.Ma()
    jgj79: Annotated[parts.Jgj79, Quantity("", "", "factors of JGJ 79", "JGJ 79 系数")] = parts.Jgj79()
    xi_2_rule: Annotated[Literal["table_4", "equation_11"], XI_2_RULE] = "table_4"
    psi_s: Annotated[Literal["gb50007", "jgj79"] | float, PSI] = "gb50007"
    z_n: Annotated[Number, Z_N] = None
    dz: Annotated[Number, DZ] = None
    alpha_bar: parts.Readings = None

    neighbours: parts.Neighbours = ()
    point: Annotated[parts.Point | None, POINT] = None
    depth_correction: Annotated[parts.DepthCorrection | None, CORRECTION] = None
    soft_layer: Annotated[parts.SoftLayer | None, SOFT_LAYER] = None
    water_depth: Annotated[Number, profile.WATER_DEPTH] = None
    history: time.History = None
    drainage: Annotated[time.Drainage | None, time.DRAINAGE] = None

    @model_validator(mode="before")
    @classmethod
    def _on_one_metre(cls, values: Any) -> Any:
        """A strip's loads may be written for each metre, as in "400 kN/m"."""
        if not isinstance(values, dict) or values.get("shape") != "strip":
            return values
        written = [name for name in ("F_k", "G_k", "M_x") if isinstance(values.get(name), str)]
        return values | {name: values[name].strip().removesuffix("/m") for name in written}

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        sizes = _SIZES[self.shape]
        if missing := [name for name in sizes if getattr(self, name) is None]:
            hint = '. diameter is for shape = "circle"' if self.diameter else ""
            raise InputError(
                f"{missing[0]}: this input is required, as a {self.shape} takes {' and '.join(sizes)}{hint}"
            )
        if self.p0 is None and self.p_k is None and self.F_k is None:
            raise InputError("p0: a load is required. Give the net pressure p0, the pressure p_k, or the force F_k")
        if self.shape == "strip" and self.M_y:
            raise InputError("M_y: a strip is endless along x. Give the moment across it as M_x")
        check_room(self.piles())
        return self

    @property
    def main(self) -> tuple[str, ...]:  # type: ignore[override]
        """The explorer's first sliders, for the layout and the load in the form in which the case gives them."""
        paths = []
        for name, pile in (("long", self.long), ("short", self.short)):
            paths += [f"{name}.spacing" if pile and pile.spacing else f"{name}.ratio", f"{name}.length"]
        load = "p0" if self.p0 else "p_k" if self.p_k else "F_k"
        return (*paths, load, "f_ak", "long.d", "capacity_method")

    @property
    def ground(self) -> profile.Profile:
        return profile.Profile(self.soil, self.water_depth)

    def base(self) -> FootingBase:
        """The footing's base, whose sizes the case is sure to have."""
        sizes = [getattr(self, name) for name in _SIZES[self.shape]]
        return {"rectangle": FootingBase, "strip": StripBase, "circle": CircularBase}[self.shape](*sizes)

    def piles(self) -> dict[str, Piles]:
        """The types of pile that are there, by name."""
        return {name: one for name, one in (("long", self.long), ("short", self.short)) if one and one.present}

    @property
    def head(self) -> float:
        """Depth of the pile heads below the raft."""
        return self.cushion.thickness if self.cushion else 0.0

    @property
    def treated_depth(self) -> float:
        """Depth of the deepest tips below the raft."""
        return self.head + max((one.length for one in self.piles().values()), default=0.0)

    @property
    def eccentric(self) -> bool:
        """Whether a moment acts."""
        return bool(self.M_x or self.M_y)

    @property
    def bearing_layer(self) -> int:
        """The layer that the footing, or its cushion, stands on."""
        return int(self.ground.index(self.depth + self.head + 1e-9))

    def unused(self) -> set[str]:
        names = self._unused_by_the_piles()
        if self.shape == "strip":
            names |= {"length", "M_y"}
        if self.F_k is None:
            names.add("G_k")
        of_layers = {"gamma", "Es", "f_ak", "c", "phi", "S_u", "S_u_bottom"}
        if self.history:
            of_layers.add("c_v")
        else:
            names.add("drainage")
        if any(not pile.granular for pile in self.piles().values()):
            of_layers |= {"q_sk", "q_sa", "q_pk", "q_pa"}
        names |= {
            f"soil.{i}.{key}" for i, layer in enumerate(self.soil) if layer.f_ak and layer.name for key in ("c", "phi")
        }
        return names | profile.unused_properties(*of_layers)

    def _unused_by_the_piles(self) -> set[str]:
        piles = self.piles()
        if not piles:
            return {"xi_2_rule", "gong", "ma", "jgj79", "f_sk"}
        names = {f"{name}.{key}" for name, pile in piles.items() for key in pile.unused()}
        bonded = [name for name, pile in piles.items() if not pile.granular]
        names |= {f"jgj79.lambda_{name}" for name in ("long", "short") if name not in bonded}
        if not bonded:
            names.add("jgj79")
        if "short" not in piles:
            names.add("gong.beta_1")
        if len(piles) == 1:
            names.add("xi_2_rule")
        return names

    def pile_volume(self) -> float:
        """Volume of the piles under the footing, or under one metre of a strip, in m³."""
        under_unit_area = sum(one.m * one.length * one.area / one.gross_area for one in self.piles().values())
        return float(under_unit_area * self.base().area())

    def calculate(self, sheet: "Sheet[CompositeGround]") -> None:
        solution = calculation.solve(sheet)
        checks.of_the_ground(sheet, solution)
        check_piles(sheet, solution.pile_forces)
        doubts.review(sheet, solution)
