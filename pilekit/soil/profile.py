"""Layered ground. Depth is measured down from the top of the first layer."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import Annotated, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydantic import AfterValidator, BeforeValidator

from pilekit.core.errors import InputError
from pilekit.core.inputs import Inputs, fields
from pilekit.core.quantity import Quantity, Text
from pilekit.soil.missing import MissingProperty
from pilekit.soil.types import SoilType, type_by_name, type_by_strength

Array = NDArray[np.float64]

GAMMA_W = 10.0  # unit weight of water, kN/m³, as the Chinese codes take it
MAX_LAYERS = 1000

DEPTH = Quantity("z", "m", "depth", "深度")
M = Quantity(
    "m",
    "kN/m⁴",
    "subgrade modulus gradient",
    "水平抗力比例系数",
    valid=(100, 2e6),
    slider=(1000, 20000, 100),
    example=5000,
)
F_AK = Quantity(
    "f_ak", "kPa", "characteristic bearing capacity", "地基承载力特征值", valid=(10, 20000), slider=(40, 400, 5)
)
WATER = Quantity("", "", "soil and water taken", "水土分算或合算")
WATER_DEPTH = Quantity("z_w", "m", "water depth", "地下水位埋深", valid=(0, 1000), slider=(0, 20, 0.1), example=1.0)
SURCHARGE = Quantity("q", "kPa", "surcharge", "地面超载", valid=(0, 1000), slider=(0, 60, 1))

_THICKNESS = Quantity("h", "m", "thickness", "层厚", valid=(0, 500), slider=(0.1, 20, 0.05), endless=True)
_GAMMA = Quantity("γ", "kN/m³", "unit weight", "重度", valid=(5, 35), slider=(14, 23, 0.1))
_ES = Quantity("E_s", "kPa", "compression modulus", "压缩模量", valid=(300, 1e8), slider=(1e3, 6e4, 100), show="MPa")
_C = Quantity("c", "kPa", "cohesion", "黏聚力", valid=(0, 1e4), slider=(0, 60, 0.5))
_PHI = Quantity("φ", "°", "friction angle", "内摩擦角", valid=(0, 55), slider=(0, 40, 0.1))
S_U = Quantity("S_u", "kPa", "undrained strength", "不排水抗剪强度", valid=(1, 1e4), slider=(5, 200, 1))
_S_U_BOTTOM = S_U.but(symbol="S_ub", en="undrained strength at the bottom", zh="层底不排水抗剪强度", example=40)
_Q_SK = Quantity("q_sk", "kPa", "ultimate shaft resistance", "极限侧阻力", valid=(0, 2000), slider=(0, 150, 1))
_Q_PK = Quantity("q_pk", "kPa", "ultimate tip resistance", "极限端阻力", valid=(0, 5e4), slider=(0, 5000, 10))
_Q_SA = Quantity("q_sa", "kPa", "characteristic shaft resistance", "侧阻力特征值", valid=(0, 1000), slider=(0, 75, 0.5))
_Q_PA = Quantity("q_pa", "kPa", "characteristic tip resistance", "端阻力特征值", valid=(0, 2.5e4), slider=(0, 2500, 5))
Q_C = Quantity("q_c", "kPa", "cone resistance", "锥尖阻力", valid=(10, 2e5), slider=(200, 3e4, 100), show="MPa")
F_S = Quantity("f_s", "kPa", "sleeve friction", "侧壁摩阻力", valid=(0, 3000), slider=(0, 300, 1))
_F_RK = Quantity(
    "f_rk",
    "kPa",
    "uniaxial strength of rock",
    "岩石饱和单轴抗压强度",
    valid=(500, 3e5),
    slider=(1e3, 6e4, 500),
    show="MPa",
)
_C_V = Quantity(
    "c_v", "m²/d", "coefficient of consolidation", "竖向固结系数", valid=(1e-5, 1e5), slider=(0.001, 0.1, 0.001)
)
_C_H = _C_V.but(symbol="c_h", en="horizontal coefficient of consolidation", zh="径向固结系数")
_CURVE = Quantity("", "", "p-y curve", "p-y 曲线")
_EPS50 = Quantity(
    "ε_50",
    "",
    "strain at half the peak stress",
    "最大主应力差一半时的应变",
    valid=(0.001, 0.1),
    slider=(0.003, 0.03, 0.001),
    example=0.01,
)
_K_PY = Quantity(
    "k_py",
    "kN/m³",
    "initial modulus of subgrade reaction",
    "初始地基反力模量",
    valid=(500, 1e6),
    slider=(2000, 80000, 500),
    example=20000,
)
_PY_TABLE = Quantity("", "", "own p-y table", "自定义 p-y 曲线", example=[{"y": 0.01, "p": 50}])
_POINT_Y = Quantity("y", "m", "displacement", "水平位移", valid=(0, 10), slider=(0, 0.2, 0.001), show="mm")
_POINT_P = Quantity("p", "kN/m", "soil reaction", "土抗力", valid=(0, 1e6), slider=(0, 1000, 5))

# Each ultimate resistance, and the characteristic value that is half of it.
_HALVES = (("q_sk", "q_sa"), ("q_pk", "q_pa"))

Water = Literal["separate", "combined"]
Curve = Literal["matlock", "api_clay", "api_sand"]
Number = float | None


class CurvePoint(Inputs):
    """One point of a layer's own p-y curve. It may be written as the pair [y, p]."""

    y: Annotated[float, _POINT_Y]
    p: Annotated[float, _POINT_P]


def as_pairs(first: str, second: str, units: str) -> BeforeValidator:
    """Lets each item of a list be written as a pair of numbers."""

    def named(point: Any) -> Any:
        if not isinstance(point, list | tuple | np.ndarray):
            return point
        if len(point) != 2:
            raise InputError(f"each point is a pair [{first}, {second}], in {units}, but one has {len(point)} numbers")
        return {first: point[0], second: point[1]}

    def each(points: Any) -> Any:
        points = points.tolist() if isinstance(points, np.ndarray) else points
        return list(map(named, points)) if isinstance(points, list | tuple) else points

    return BeforeValidator(each)


class Layer(Inputs):
    """One soil layer. Only the thickness is required; a method that needs more names what is missing.

    Without a `type`, its name or else its strength says what soil it is. With `S_u_bottom`, the undrained strength
    changes linearly from `S_u` at the top of the layer. For p-y springs it has a `curve`, or its own `py_table`.
    """

    alternatives = _HALVES

    name: Annotated[str, Quantity("", "", "name", "土层名称")] = ""
    thickness: Annotated[float, _THICKNESS]
    type: Annotated[SoilType | None, Quantity("", "", "type of soil", "土类")] = None
    gamma: Annotated[Number, _GAMMA] = None
    Es: Annotated[Number, _ES] = None
    m: Annotated[Number, M] = None
    c: Annotated[Number, _C] = None
    phi: Annotated[Number, _PHI] = None
    S_u: Annotated[Number, S_U] = None
    f_ak: Annotated[Number, F_AK] = None
    q_sk: Annotated[Number, _Q_SK] = None
    q_pk: Annotated[Number, _Q_PK] = None
    q_sa: Annotated[Number, _Q_SA] = None
    q_pa: Annotated[Number, _Q_PA] = None
    water: Annotated[Water | None, WATER] = None
    curve: Annotated[Curve | None, _CURVE] = None
    S_u_bottom: Annotated[Number, _S_U_BOTTOM] = None
    eps50: Annotated[Number, _EPS50] = None
    k_py: Annotated[Number, _K_PY] = None
    py_table: Annotated[tuple[CurvePoint, ...] | None, _PY_TABLE, as_pairs("y", "p", "m and kN/m")] = None
    q_c: Annotated[Number, Q_C] = None
    f_s: Annotated[Number, F_S] = None
    f_rk: Annotated[Number, _F_RK] = None
    c_v: Annotated[Number, _C_V] = None
    c_h: Annotated[Number, _C_H] = None

    @property
    def soil_type(self) -> SoilType | None:
        return self.type or type_by_name(self.name) or type_by_strength(self.c, self.phi, self.S_u)

    @property
    def is_granular(self) -> bool:
        """Whether it is a sand or a gravel, or a fill as strong as one. Such soil drains at once."""
        if self.soil_type == "fill":
            return type_by_strength(self.c, self.phi, self.S_u) == "sand"
        return self.soil_type in ("sand", "gravel")

    @property
    def is_pervious(self) -> bool:
        """Whether water may flow through it freely: it is granular, or a silt or a fill with a sand's strength."""
        like_sand = self.c == 0 or (self.phi or 0) >= 28
        return self.is_granular or (self.soil_type in ("silt", "fill") and like_sand)

    def water_is_separate(self, default: Water) -> bool:
        """Whether its water presses by itself. In sand it does, unless the layer says otherwise."""
        return (self.water or ("separate" if self.is_granular else default)) == "separate"

    def value(self, name: str) -> float | None:
        """A property, where an ultimate resistance and its characteristic half stand in for each other."""
        value = getattr(self, name)
        if value is not None:
            return value
        for ultimate, half in _HALVES:
            if name == ultimate and getattr(self, half) is not None:
                return 2 * getattr(self, half)
            if name == half and getattr(self, ultimate) is not None:
                return getattr(self, ultimate) / 2
        return None


def _check_layers(layers: tuple[Layer, ...] | None) -> tuple[Layer, ...] | None:
    if layers is None:
        return None
    if len(layers) > MAX_LAYERS:
        raise InputError(f"{len(layers):,} layers are more than the limit of {MAX_LAYERS:,}")
    if not any(layer.thickness for layer in layers):
        raise InputError("at least one layer with some thickness is needed")
    if any(math.isinf(layer.thickness) for layer in layers[:-1]):
        raise InputError("only the last layer may have the thickness inf")
    return layers


SOIL = Quantity("", "", "soil layers", "土层", example=[{"thickness": math.inf, "m": 5000}])
Soil = Annotated[tuple[Layer, ...], SOIL, AfterValidator(_check_layers)]
OptionalSoil = Annotated[tuple[Layer, ...] | None, SOIL, AfterValidator(_check_layers)]


def unused_properties(*used: str, prefix: str = "soil") -> set[str]:
    """For `Case.unused`: every property of the layers but their name, thickness and type, and these."""
    return {f"{prefix}.*.{name}" for name in fields(Layer) if name not in ("name", "thickness", "type", *used)}


class Profile:
    """Looks up and sums the properties of layers by depth."""

    def __init__(self, layers: Sequence[Layer], water_depth: float | None = None) -> None:
        self.layers = layers
        self.water_depth = math.inf if water_depth is None else water_depth
        sums = accumulate((layer.thickness for layer in layers), initial=0.0)
        self._depths = [round(depth, 9) for depth in sums]
        self.edges = np.array(self._depths)
        self.bottom = self._depths[-1]
        self._boundaries = self.edges[1 : bisect_left(self._depths, self.bottom)]  # those with a layer below them

    def describe(self, index: int) -> Text:
        name = self.layers[index].name
        en, zh = (f" ({name})", f"（{name}）") if name else ("", "")
        return Text(f"layer {index + 1}{en}", f"第 {index + 1} 层{zh}")

    def reach(self, depth: float, what: str) -> None:
        """Refuse to go on if the table ends above `depth`, where `what` lies."""
        if depth > self.bottom + 1e-9:
            raise InputError(
                f"soil: the table ends at {self.bottom:g} m, above {what} at {depth:g} m. "
                "Add layers, or give the last one the thickness inf."
            )

    def index(self, z: ArrayLike) -> NDArray[np.intp]:
        """The layer at each depth; on a boundary, the one below; past the table's end, the last."""
        return self._boundaries.searchsorted(np.asarray(z), side="right")

    def under(self, tip: float) -> int:
        """The layer on which a tip at this depth stands. Round-off does not lift it off a boundary."""
        return int(self.index(round(tip, 9)))

    def of(self, name: str, index: ArrayLike, default: float | None = None) -> Array:
        """A property of the layers `index`. A layer that lacks it takes `default`, or is named in an error."""
        known = [default if (value := layer.value(name)) is None else value for layer in self.layers]
        values = np.array(known, dtype=float)[np.asarray(index)]
        if (missing := np.isnan(values)).any():
            raise self.lacking(name, np.extract(missing, index))
        return values

    def lacking(self, name: str, index: Iterable[int], remedy: str = "") -> InputError:
        """The error to raise for layers that have no `name`. A solve adds whatever else is missing."""
        return MissingProperty(self.layers, index, name, remedy)

    def at(self, name: str, z: ArrayLike, default: float | None = None) -> Array:
        """A property at each depth."""
        return self.of(name, self.index(z), default)

    def cut(self, top: float, bottom: float, at: Iterable[float] = ()) -> tuple[Array, NDArray[np.intp]]:
        """Slices from `top` to `bottom`, cut at each boundary and each depth of `at`: their edges, and their layers."""
        marks = {*self._depths, *(round(float(depth), 9) for depth in at)}
        inner = sorted(depth for depth in marks if top + 1e-9 < depth < bottom - 1e-9)
        edges = np.array([top, *inner, bottom], dtype=float)
        return edges, self.index((edges[:-1] + edges[1:]) / 2)

    def mean(self, name: str, top: float, bottom: float, default: float | None = None) -> float:
        """A property averaged by thickness."""
        edges, index = self.cut(top, bottom)
        return float(np.diff(edges) @ self.of(name, index, default)) / (bottom - top)

    def S_u_gradient(self, index: int) -> float:
        """How fast a layer's S_u grows with depth, in kPa/m."""
        layer = self.layers[index]
        if layer.S_u is None or layer.S_u_bottom is None or not layer.thickness:
            return 0.0
        if math.isinf(layer.thickness):
            raise InputError(f"soil.{index}.S_u_bottom: {self.describe(index)} is endless. Give it a thickness.")
        return (layer.S_u_bottom - layer.S_u) / layer.thickness

    def undrained_strength(self, z: ArrayLike, index: ArrayLike, default: float | None = None) -> Array:
        """S_u at the depths z, in the layers `index`."""
        S_u = self.of("S_u", index, default)
        if not any(layer.S_u_bottom for layer in self.layers):
            return S_u
        gradients = np.zeros(len(self.layers))
        for i in np.unique(np.asarray(index)).tolist():
            gradients[i] = self.S_u_gradient(i)
        return S_u + gradients[np.asarray(index)] * (np.asarray(z) - self.edges[np.asarray(index)])

    def least_S_u(self, index: int, top: float, bottom: float) -> float | None:
        """The least S_u of the part of a layer that lies between two depths, if the layer has one."""
        if self.layers[index].S_u_bottom is None or self.layers[index].S_u is None:
            return self.layers[index].S_u
        ends = np.clip([top, bottom], *self.edges[index : index + 2])
        return float(self.undrained_strength(ends, [index, index]).min())

    def overburden(self, z: ArrayLike, top: float = 0.0) -> Array:
        """Total vertical stress from the weight of the soil between `top` and each depth, in kPa."""
        z = np.asarray(z, dtype=float)
        deepest = float(z.max())
        if deepest <= top:
            return np.zeros(z.shape)
        edges, index = self.cut(top, deepest)
        weights = (edges[1:] - edges[:-1]) * self.of("gamma", index)
        return np.interp(z, edges, [0.0, *accumulate(weights.tolist())])

    def effective_stress(self, z: ArrayLike, water_depth: float | None = None) -> Array:
        """Vertical effective stress from self-weight. Free water above the ground adds nothing to it."""
        return self.overburden(z) - pore_pressure(z, max(self.water_depth if water_depth is None else water_depth, 0.0))


def pore_pressure(z: ArrayLike, water_depth: float, gamma_w: float = GAMMA_W) -> Array:
    return gamma_w * np.maximum(np.asarray(z, dtype=float) - water_depth, 0.0)
