"""The inputs of a cap wall, and the layout of its piles."""

from itertools import pairwise
from typing import Annotated, Literal, NamedTuple, Self

import numpy as np
from pydantic import model_validator

from pilekit.checks import limits, springs
from pilekit.checks.piles import check_piles
from pilekit.codes import jgj94
from pilekit.core.errors import InputError
from pilekit.core.quantity import Quantity, Text
from pilekit.core.sheet import Sheet
from pilekit.methods.cap_wall import calculation, checks, concrete, doubts, equations, forces, stability
from pilekit.methods.cap_wall.outputs import NOT_COVERED, OUTPUTS, OVERRIDES, RULES
from pilekit.methods.cap_wall.parts import COUNT, WALL, Cap, CapPile, CapRow, DrawnWall
from pilekit.piles import m_method
from pilekit.piles.pile import PILE
from pilekit.soil import profile
from pilekit.soil.profile import Array

MAX_EXTRA_ROWS = 50
MAX_SPACE_PILES = 300
GROUP_SPACING = 6  # diameters: rows that are closer act as a group

OFFSET = Quantity("b", "m", "", "", valid=(0, 50), slider=(0.3, 2.5, 0.05))
_R_K = Quantity(
    "R_k", "kN", "ultimate capacity of a pile", "单桩竖向极限承载力标准值", valid=(1, 1e5), slider=(100, 1200, 5)
)
_UPLIFT = limits.UPLIFT.but(symbol="R_t", en="allowed pull on a pile", slider=(0, 600, 5), example=100)
_F_K = Quantity(
    "f_k",
    "kPa",
    "ultimate bearing capacity",
    "地基土极限承载力标准值",
    valid=(10, 4e4),
    slider=(80, 800, 5),
    example=170,
)
_OVERALL = limits.factor("[K_s]", "least factor on a slip circle", "整体稳定安全系数的限值", (1.1, 1.5))
_GAMMA_R = limits.factor("γ_R", "factor on the composite capacity", "复合桩基承载力分项系数", (2, 2.2), most=5)
_ULS = limits.factor("γ_uls", "load factor, ultimate state", "承载能力极限状态分项系数", (1, 1.6))


class _NamedRow(NamedTuple):
    """A row of piles, with the names of the inputs that place it."""

    x: float
    piles: int
    x_name: str
    count_name: str


class CapWall(springs.PileOnSprings):
    """One segment of a retaining wall on a low pile cap, after Yang, Ma and Huang (2012).

    Give the loads F_k and V_k in kN and M_k in kN·m, or a `wall` to work them out from.
    The solve shares them between the piles and the soil, and checks both. Each input declares its unit.

    Example:
        >>> import pilekit as pk
        >>> result = pk.load("yang2012").replace(n1=6, n2=4).solve()
        >>> round(result.pile_shear, 1), result.verdict
        (46.3, 'fails')
    """

    kind = "cap_wall"
    method = Text("Retaining wall on a low pile cap", "低桩承台挡土墙")
    main = ("R_k", "n1", "n2", "mu", "m", "pile.d", "pile.length", "head")
    headline = ("model", "F_sk", "V_pk", "pile_shear", "p_max", "head_displacement", "head_moment", "span_moment")
    outputs = OUTPUTS
    rules = RULES
    overrides = OVERRIDES
    not_covered = NOT_COVERED
    volume_unit = "m³/m"

    F_k: Annotated[float | None, OUTPUTS["F_k"].but(valid=(0, 1e6), slider=(500, 6000, 10), example=3000)] = None
    V_k: Annotated[float | None, OUTPUTS["V_k"].but(valid=(-1e6, 1e6), slider=(0, 1500, 5), example=750)] = None
    M_k: Annotated[float | None, OUTPUTS["M_k"].but(valid=(-1e7, 1e7), slider=(-1000, 4000, 10), example=1500)] = None
    wall: Annotated[DrawnWall | None, WALL] = None

    cap: Annotated[Cap, Quantity("", "", "cap", "承台")]
    pile: Annotated[CapPile, PILE]
    n1: Annotated[int, COUNT.but(symbol="n_1", en="piles in the front row", zh="前排桩数")]
    n2: Annotated[
        int, COUNT.but(symbol="n_2", en="piles in the back row", zh="后排桩数", valid=(0, 500), slider=(0, 12, 1))
    ]
    b1: Annotated[float, OFFSET.but(symbol="b_1", en="front row to the cap's centre", zh="前排桩至承台中心距离")]
    b2: Annotated[float, OFFSET.but(symbol="b_2", en="back row to the cap's centre", zh="后排桩至承台中心距离")]
    extra_rows: Annotated[
        tuple[CapRow, ...], Quantity("", "", "further rows of piles", "其他各排桩", example=[{"x": 0.0, "count": 2}])
    ] = ()
    free_length: Annotated[
        float,
        springs.FREE_LENGTH.but(
            en="free length under the cap, from scour", zh="冲刷后承台下桩的自由长度", slider=(0, 4, 0.05)
        ),
    ] = 0.0

    R_k: Annotated[float, _R_K]
    uplift_capacity: Annotated[float | None, _UPLIFT] = None
    mu: Annotated[
        float, Quantity("μ", "", "friction under the cap", "基底摩擦系数", valid=(0, 1), slider=(0.1, 0.6, 0.01))
    ]
    K_c: Annotated[
        float,
        Quantity("K_c", "", "safety factor on sliding", "抗滑稳定安全系数", valid=(1, 3), slider=(1.2, 1.35, 0.01)),
    ] = 1.3
    f_a: Annotated[float, profile.F_AK.but(symbol="f_a")]
    f_k: Annotated[float | None, _F_K] = None
    m: Annotated[float | None, profile.M] = None
    soil: profile.OptionalSoil = None
    b0: springs.Width = "2d"
    stiffness_factor: springs.StiffnessFactor = 1.0
    head: springs.Head = "fixed"
    frame: Annotated[Literal["plane", "space"], Quantity("", "", "frame", "平面或空间刚架")] = "plane"
    allowed_displacement: springs.AllowedDisplacement = 0.01
    allowed_head_displacement: springs.AllowedHeadDisplacement = None
    element_size: Annotated[float | None, springs.ELEMENT_SIZE] = None

    group_factor: Annotated[
        float | None, OUTPUTS["group_factor"].but(valid=(0.1, 1), slider=(0.3, 1, 0.01), example=0.6)
    ] = None
    restraint_factor: Annotated[float, OUTPUTS["restraint_factor"].but(valid=(1, 2.6), slider=(1, 2.6, 0.05))] = 2.05
    required_overall_factor: Annotated[float, _OVERALL] = 1.3
    quasi_permanent: Annotated[
        float,
        Quantity(
            "ψ_q", "", "quasi-permanent share of the load", "准永久组合系数", valid=(0.1, 1), slider=(0.5, 1, 0.01)
        ),
    ] = 0.8
    gamma_R: Annotated[float, _GAMMA_R] = 2.2
    eta: Annotated[float, limits.factor("η", "factor on the base area", "经验系数", (1.5, 1.7))] = 1.5
    uls_factor: Annotated[float, _ULS] = 1.4
    sls_factor: Annotated[
        float,
        Quantity(
            "γ_sls", "", "load factor, service state", "正常使用极限状态分项系数", valid=(0.1, 2), slider=(0.6, 1, 0.05)
        ),
    ] = 0.85

    @model_validator(mode="after")
    def _check_loads_and_springs(self) -> Self:
        if self.m is None and self.soil is None:
            raise InputError("m: give m, or a soil table with m in each layer")
        wall, cap = self.wall, self.cap
        if wall is None:
            if missing := [name for name in ("F_k", "V_k", "M_k") if getattr(self, name) is None]:
                raise InputError(f"{', '.join(missing)}: give F_k, V_k and M_k, or a wall to work them out from")
        elif wall.height < cap.thickness + 0.01:
            raise InputError(f"wall.height: {wall.height:g} m must be more than cap.thickness = {cap.thickness:g} m")
        elif wall.toe + wall.bottom_width > cap.width + 1e-9:
            raise InputError(
                f"wall.toe + wall.bottom_width = {wall.toe + wall.bottom_width:g} m "
                f"may be at most cap.width = {cap.width:g} m"
            )
        return self

    @model_validator(mode="after")
    def _check_layout(self) -> Self:
        if len(self.extra_rows) > MAX_EXTRA_ROWS:
            raise InputError(f"extra_rows: {len(self.extra_rows):,} rows are more than the limit of {MAX_EXTRA_ROWS}")
        d, cap = self.pile.d, self.cap
        rows = self._named_rows()
        for x, count, x_name, count_name in rows:
            if abs(x) + d / 2 > cap.width / 2 + 1e-9:
                raise InputError(
                    f"{x_name}: a row {abs(x):g} m from the centre, with pile.d = {d:g} m, is not under the cap; "
                    f"it needs cap.width of at least {2 * abs(x) + d:g} m, not {cap.width:g} m"
                )
            if count * d > 0.999 * cap.length:
                raise InputError(
                    f"{count_name}: {count} piles of pile.d = {d:g} m touch each other; "
                    f"together they must be shorter than cap.length = {cap.length:g} m"
                )
        for front, back in pairwise(rows):
            if front.x - back.x < d - 1e-9:
                raise InputError(
                    f"{front.x_name} and {back.x_name}: these rows are {front.x - back.x:g} m apart; "
                    f"they must be at least pile.d = {d:g} m apart"
                )
        if self.frame == "space" and self.pile_count > MAX_SPACE_PILES:
            raise InputError(
                f"frame: {self.pile_count:,} piles are more than the space frame's limit of {MAX_SPACE_PILES}; "
                'use "plane" or a shorter segment'
            )
        if len(rows) == 1 and (self.head == "balanced" or m_method.joint_stiffness(self.head) < 1):
            raise InputError(
                f"head: on one row of piles the cap needs the heads to hold it upright, so {self.head!r} will not do; "
                "give 'fixed', a joint stiffness of 1 kN·m/rad or more, or a second row"
            )
        return self

    def _named_rows(self) -> list[_NamedRow]:
        rows = [_NamedRow(self.b1, self.n1, "b1", "n1"), _NamedRow(-self.b2, self.n2, "b2", "n2")]
        for i, row in enumerate(self.extra_rows):
            rows.append(_NamedRow(row.x, row.count, f"extra_rows.{i}.x", f"extra_rows.{i}.count"))
        return sorted((row for row in rows if row.piles), reverse=True)

    def rows(self) -> tuple[Array, Array]:
        """x and the number of piles of each row, from front to back."""
        rows = self._named_rows()
        return np.array([row.x for row in rows]), np.array([float(row.piles) for row in rows])

    def positions(self) -> tuple[Array, Array]:
        """x and y of each pile. Each stands in the middle of an equal share of its row."""
        x, count = self.rows()
        y = [((np.arange(n) + 0.5) / n - 0.5) * self.cap.length for n in count]
        return np.repeat(x, count.astype(int)), np.concatenate(y)

    @property
    def ground(self) -> profile.Profile | None:
        """The soil under the cap, which is taken as under water."""
        return profile.Profile(self.soil, water_depth=0.0) if self.soil else None

    @property
    def pile_count(self) -> int:
        return self.n1 + self.n2 + sum(row.count for row in self.extra_rows)

    @property
    def row_spacing(self) -> float:
        """The least distance between two rows, in m. With one row it is inf."""
        return min((front.x - back.x for front, back in pairwise(self._named_rows())), default=np.inf)

    @property
    def spacing_in_row(self) -> float:
        """The distance between neighbours in the fullest row, in m."""
        return self.cap.length / max(self.n1, self.n2, *(row.count for row in self.extra_rows))

    @property
    def acts_as_group(self) -> bool:
        """Whether the rows are so close that each weakens the ground for the next."""
        return self.row_spacing < GROUP_SPACING * self.pile.d - 1e-9

    def is_composite(self, F_k: float) -> bool:
        """Whether the soil bears under the load F_k, in kN. It cannot where scour has left the cap in the air."""
        lasting = self.quasi_permanent * float(F_k)
        return not self.free_length and equations.is_composite(lasting, self.pile_count, self.R_k)

    def unused(self) -> set[str]:
        names = profile.unused_properties("gamma", "phi", "c", "S_u", "S_u_bottom", "water", prefix="wall.backfill")
        of_layers = ["m", "gamma", "c", "phi", "S_u", "S_u_bottom", "f_ak", "q_sk", "q_pk", "q_sa", "q_pa"]
        if self.ground and jgj94.weak_layers(self.ground, self.pile.length):
            of_layers.append("Es")
        if wall := self.wall:
            weights = forces.vertical_forces(wall, self.cap, wall, self.cap)
            _, lift = forces.mooring_forces(wall, self.cap, wall)
            heaviest = sum(force.size for force in weights) + max(lift.size, 0.0)  # a line that dips presses down
            names |= {"F_k", "V_k", "M_k"}
            of_layers.append("water")
            if not wall.mooring_force:
                names |= {"wall.mooring_height", "wall.mooring_angle"}
        else:
            heaviest = self.F_k or 0.0
            names |= {"cap.gamma", "required_overall_factor"}
        if not self.is_composite(heaviest):
            names |= {"mu", "K_c", "f_a", "f_k", "gamma_R", "eta"}
        if self.soil and all(layer.m for layer in self.soil):
            names.add("m")
        if self.frame == "plane":
            names |= {"cap.nu", "cap.mesh_size"}
        if not self.acts_as_group:
            names |= {"group_factor", "restraint_factor"}
        if not self.free_length:
            names.add("allowed_head_displacement")
        if self.cap.concrete is None:
            names |= {"cap.steel", "cap.cover"}
        if not self.n2:
            names.add("b2")
        return names | profile.unused_properties(*of_layers)

    def pile_volume(self) -> float:
        """In each metre of wall."""
        length = self.pile.length + self.free_length
        return float(self.pile_count * self.pile.area * length / self.cap.length)

    def calculate(self, sheet: "Sheet[CapWall]") -> None:
        solution = calculation.solve(sheet)
        checks.of_the_foundation(sheet, solution)
        check_piles(sheet, solution.pile_forces, self.ground)
        concrete.check_cap(sheet, solution)
        calculation.gather(sheet, solution.workings)
        stability.check_slip_circle(sheet)
        doubts.review(sheet, solution.workings)
