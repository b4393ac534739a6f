"""Will the pit stand? The factors of safety of JGJ 120, each worked out for one stage of the dig.

The wall is a line at x = 0, with the pit on its right. None of these factors depends on the wall's stiffness.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby

import numpy as np

from pilekit.codes import jgj120
from pilekit.core.quantity import Procedure, Text, joined
from pilekit.core.result import Step
from pilekit.core.source import JGJ120
from pilekit.core.term import greatest, named
from pilekit.methods.composite_wall import anchored
from pilekit.methods.composite_wall.excavation import Dig, Excavation
from pilekit.methods.composite_wall.outputs import WORKING
from pilekit.methods.composite_wall.supports import Anchor
from pilekit.soil.profile import GAMMA_W, Array, Profile
from pilekit.soil.slip_circle import UNDRAINED, Slip, Slope, Surcharge, described, has_c_and_phi, slip_on, strengths

ONE_LEVEL = 1.0  # m. Struts that are closer than this cannot clamp the wall, and count as one support.

_RANKINE = Procedure("Rankine pressure with water, summed down the wall", "朗肯土压力与水压力沿墙身积分")
_SOIL_TABLE = Procedure("soil table", "土层参数表")
_MEAN = Procedure("soil table, mean by thickness", "土层参数按厚度加权平均")
_SEARCH = Procedure("search over circles through or under the toe", "搜索通过或低于墙底的圆弧")
_SLICES = Procedure("sum over the slices", "各土条求和")
_GIVE_AQUIFER = Text(
    "Give aquifer, with the depth and head of the confined water, or set no_aquifer = true.",
    "请输入承压含水层 aquifer 的埋深与水头；无承压水时设 no_aquifer = true。",
)
_GIVE_WATER = Text(
    "Give water_depth, or inf for dry ground. Without it, every check takes the ground as dry.",
    "请输入坑外水位埋深 water_depth（无地下水时输入 inf）。未输入时各项验算均按无水计算。",
)


@dataclass
class Finding:
    """One factor of safety at one stage, with the working that leads to it."""

    dig: Dig
    source: str
    factor: float = math.nan
    steps: list[Step] = field(default_factory=list)
    slip: Slip | None = None
    when: Text = field(init=False)

    def __post_init__(self) -> None:
        self.when = self.dig.name

    def work(self, name: str, value: float, source: str = "") -> float:
        """Record a line of working, and return it under its symbol."""
        quantity = WORKING[name]
        self.steps.append(Step(quantity, value, source))
        return named(quantity.symbol, value)

    def mention(self, en: str, zh: str) -> None:
        """Add to the name of the stage what else governs."""
        self.when = Text(f"{self.when}, {en}", f"{self.when.zh}，{zh}")


Outcome = Finding | Text  # a Text says why the factor does not apply


class Stability:
    """The factors of one wall. Each check has a method of its own name, which takes a stage and gives an `Outcome`."""

    def __init__(self, dug: Excavation) -> None:
        self.case = dug.case
        self.dug = dug
        self.ground = dug.ground
        self.soil = described(dug.case.soil)  # the layers that have a weight and a strength
        self.profile = Profile(self.soil)
        digs = [dig for dig in dug.plan if not dig.removed]  # taking a strut out changes only how the wall can turn
        self._outcomes = {
            "embedment": [self.embedment(dig) for dig in dug.plan],
            "heave": [self.heave(dig) for dig in digs],
            "overall_stability": [self.overall_stability(dig) for dig in digs],
            "support_circle": [self.support_circle(dig) for dig in digs],
            "uplift": [self.uplift(dig) for dig in digs],
            "piping": [self.piping(dig) for dig in digs],
        }

    def findings(self, check: str) -> list[Finding]:
        """The factor at each stage to which the check applies."""
        return [outcome for outcome in self._outcomes[check] if isinstance(outcome, Finding)]

    def worst(self, check: str) -> Finding | None:
        return min(self.findings(check), key=lambda found: found.factor, default=None)

    def reason(self, check: str) -> Text:
        """Why a check that has no findings does not apply."""
        return [outcome for outcome in self._outcomes[check] if isinstance(outcome, Text)][-1]

    def required(self, check: str) -> float:
        """The least factor: the case's own, or else the code's. With no grade, it is that of grade 3."""
        own = getattr(self.case.required, check, None)
        return own or jgj120.required_factor(check, self.case.grade or 3)

    def wanted(self, check: str) -> Text | None:
        """What must still be given before the check can pass."""
        case = self.case
        if check == "uplift" and case.aquifer:
            return self._weights_wanted(case.aquifer.depth)
        if check == "uplift" and not case.no_aquifer:
            return _GIVE_AQUIFER
        if check == "piping":
            return _GIVE_WATER if case.water_depth is None else self._weights_wanted(case.cutoff_depth)
        if check == "overall_stability" or (check == "heave" and case.supports):
            return self._deeper_soil_wanted(self.findings(check))
        return None

    def _deeper_soil_wanted(self, findings: list[Finding]) -> Text | None:
        bottom, number = self.profile.bottom, len(self.soil) + 1
        if len(self.soil) < len(self.case.soil):
            return Text(
                f"Give gamma, c and phi in soil.{number - 1} (layer {number}), which lies under the toe.",
                f"请输入墙底以下第 {number} 层土（soil.{number - 1}）的 gamma、c 和 phi。",
            )
        if bottom <= self.case.toe + 1e-9 or any(found.slip and found.slip.reaches_bottom for found in findings):
            return Text(
                f"Continue soil below {bottom:g} m, where the table ends: the ground there may govern.",
                f"土层表 soil 止于 {bottom:g} m，其下土层可能起控制作用，请补充。",
            )
        return None

    def _weights_wanted(self, depth: float) -> Text | None:
        if depth <= self._weighed_to + 1e-9:
            return None
        return Text(
            f"Give soil down to {depth:g} m, with gamma.", f"请输入 {depth:g} m 深度以上各土层（soil）及其 gamma。"
        )

    @cached_property
    def _weighed_to(self) -> float:
        """The depth down to which every layer has a unit weight."""
        edges = self.ground.profile.edges
        unknown = [i for i, layer in enumerate(self.case.soil) if layer.thickness and layer.gamma is None]
        return float(edges[unknown[0] if unknown else -1])

    def is_asked(self, check: str) -> bool:
        """Whether a factor that has been found must be checked. Piping need not, if the water meets only clay."""
        case = self.case
        if check != "piping":
            return True
        _, index = self.ground.profile.cut(self.ground.water_depth, case.cutoff_depth + 1e-6)
        layers = [case.soil[i] for i in index]
        return any(layer.water_is_separate(case.water) or layer.is_pervious for layer in layers)

    def supports(self, dig: Dig) -> list[float]:
        """The depths of the levels of struts that hold the wall, from the top down."""
        levels: list[float] = []
        for index in self.dug.holding(dig):
            depth = self.case.supports[index].depth
            if not levels or depth - levels[-1] > ONE_LEVEL - 1e-9:
                levels.append(depth)
        return levels

    def embedment(self, dig: Dig) -> Outcome:
        """The wall turns about its toe if it has no support, and about its support if it has one."""
        supports, points = self.supports(dig), self.dug.points
        if len(supports) > 1:
            return Text(
                "A wall with two or more levels of struts cannot turn about one.", "多层支点的支挡结构不作此项验算。"
            )
        if supports:
            found, arm = Finding(dig, JGJ120.clause("4.2.2")), points.z - supports[0]
        else:
            found, arm = Finding(dig, JGJ120.clause("4.2.1")), self.case.toe - points.z
        active = self._most_overturning(found, arm)
        pit = self.ground.pit(dig.depth, points.z, points.z, self.dug.soil_share)
        passive = pit.passive + pit.water
        if points.integral(active * arm) <= 0:
            return Text(
                "The pressure behind the wall does not turn it toward the pit.", "坑外压力不产生向坑内转动的力矩。"
            )

        E_ak = found.work("E_ak", points.integral(active), _RANKINE)
        a_a = found.work("a_a", points.integral(active * arm) / float(E_ak), _RANKINE)
        E_pk = found.work("E_pk", points.integral(passive), _RANKINE)
        a_p = found.work("a_p", points.integral(passive * arm) / float(E_pk), _RANKINE)
        found.factor = jgj120.embedment_factor(E_pk, a_p, E_ak, a_a)
        return found

    def _most_overturning(self, found: Finding, arm: Array) -> Array:
        """The pressure behind the wall. A load that bears mostly above the support helps, so it is taken as absent."""
        points, case = self.dug.points, self.case

        def overturns(stress: Array | float) -> bool:
            return points.integral(stress * arm) >= 0

        loads: list[Array | float] = [case.surcharge, *(strip.stress_at(points.z) for strip in case.strips)]
        harmful = [stress for stress in loads if overturns(stress)]
        if len(harmful) == len(loads):
            return self.dug.active
        lighter = np.add(*self.ground.behind("active", points.z, points.z, load=sum(harmful)))
        if not overturns(lighter - self.dug.active):
            return self.dug.active
        found.mention("without the loads that help", "不计有利荷载")
        return lighter

    def heave(self, dig: Dig) -> Outcome:
        """The soil under the toe, or a softer layer below it, is squeezed up into the pit."""
        if not dig.struts:
            return Text("It is not asked of a cantilever.", "悬臂式支挡结构不作此项验算。")
        tried = [self._heave_at(dig, depth) for depth in self._heave_depths]
        toe, profile = self.case.toe, self.profile
        end = min(toe + dig.depth, max(profile.bottom, toe + 1e-6))  # clay deeper than this is left to the circles
        edges, layers = profile.cut(toe, end)
        for top, index in zip(edges.tolist(), layers.tolist(), strict=False):
            if S_u := profile.least_S_u(index, top, end):
                tried.append(self._heave_at(dig, top, S_u))
        return min(tried, key=lambda found: found.factor)

    @cached_property
    def _heave_depths(self) -> list[float]:
        """The toe, and the top of each softer layer below it: one with less c or φ than some layer between them."""
        profile, toe = self.profile, self.case.toe
        if profile.bottom <= toe + 1e-9:
            return [toe]
        edges, index = profile.cut(toe, min(profile.bottom, profile.edges[-2] + toe + 1))
        c, phi = profile.of("c", index, math.inf), profile.of("phi", index, math.inf)
        depths = [toe] if has_c_and_phi(self.soil[index[0]]) else []
        for i in range(1, len(index)):
            is_new = c[i] != c[i - 1] or phi[i] != phi[i - 1]
            is_softer = c[i] < c[:i].max() or phi[i] < phi[:i].max()
            if is_new and is_softer and has_c_and_phi(self.soil[index[i]]):
                depths.append(float(edges[i]))
        return depths

    def _heave_at(self, dig: Dig, depth: float, S_u: float | None = None) -> Finding:
        case, profile = self.case, self.profile
        found = Finding(dig, JGJ120.clause("4.2.4"))
        index = int(profile.index(depth))
        if depth > case.toe:
            found.source = JGJ120.clause("4.2.4", confirmed=False)
            found.mention(f"on layer {index + 1}", f"第 {index + 1} 层土顶面")
        h = found.work("h", named("h", dig.depth))
        l_d = found.work("heave_depth", named("z_b", depth) - h)
        gamma_m1 = found.work("gamma_m1", profile.mean("gamma", 0, depth), _MEAN)
        gamma_m2 = found.work("gamma_m2", profile.mean("gamma", dig.depth, depth), _MEAN)
        from_strips = [named(f"Δσ_{n}", strip.stress_on_level(depth)) for n, strip in enumerate(case.strips, 1)]
        q_0 = found.work("q_0", sum([named("q", case.surcharge), *from_strips]))
        if S_u:
            found.source = Text("5.14 S_u over the net load", "5.14 S_u 与净荷载之比")
            found.mention(UNDRAINED, UNDRAINED.zh)
            S_u = found.work("S_u", S_u, _SOIL_TABLE)
            found.factor = jgj120.undrained_heave_factor(
                gamma_m1=gamma_m1, gamma_m2=gamma_m2, h=h, l_d=l_d, q_0=q_0, S_u=S_u
            )
            return found
        c = found.work("c", float(profile.of("c", index)), _SOIL_TABLE)
        phi = found.work("phi", float(profile.of("phi", index)), _SOIL_TABLE)
        N_q = found.work("N_q", jgj120.bearing_factor_q(phi))
        N_c = found.work("N_c", jgj120.bearing_factor_c(N_q, phi))
        found.factor = jgj120.heave_factor(
            gamma_m1=gamma_m1, gamma_m2=gamma_m2, h=h, l_d=l_d, q_0=q_0, c=c, N_q=N_q, N_c=N_c
        )
        return found

    def overall_stability(self, dig: Dig) -> Outcome:
        """The wall and the soil around it slide together, on a circle through or under the toe."""
        found = Finding(dig, JGJ120.clause("4.2.3"))
        slope = self._slope(dig)
        water_table = ((0.0, self.ground.water_depth), (0.0, self.ground.pit_water_depth(dig.depth)))
        if math.isfinite(self.ground.water_depth):
            slope = replace(slope, water_table=water_table)
        supports = [self.case.supports[index] for index in dig.struts]
        anchors = tuple(one for one in supports if isinstance(one, Anchor))
        slip = _with_worst_strength(found, slope, lambda loaded: anchored.critical(loaded, self.case.toe, anchors))
        found.work("centre_x", slip.x, _SEARCH)
        found.work("centre_z", slip.z + 0.0, _SEARCH)
        found.work("radius", slip.radius, _SEARCH)
        return _summed(found, slip, "resisting")

    def support_circle(self, dig: Dig) -> Outcome:
        """Soft ground turns about the lowest support, on the circle through the toe."""
        if not dig.struts:
            return Text("A cantilever has no support.", "悬臂式支挡结构无支点。")
        rule = self.case.soft_ground
        is_soft = self.has_soft_layer(dig.depth) if rule == "by_strength" else rule == "soft"
        if not is_soft:
            return Text("The ground below the floor is not soft.", "坑底以下不是软土。")
        found = Finding(dig, JGJ120.clause("4.2.5", confirmed=False))
        lowest = self.case.supports[dig.struts[-1]].depth
        radius = found.work("radius", named("L", self.case.toe) - named("z_R", lowest))
        slip = _with_worst_strength(found, self._slope(dig), lambda loaded: slip_on(loaded, (0, lowest), float(radius)))
        return _summed(found, slip, "resisting_dry")

    def has_soft_layer(self, floor: float) -> bool:
        """Whether soil between the floor and the toe has at most 50 kPa: as S_u, or with φ < 20° under 100 kPa."""
        for index in self.profile.cut(floor, self.case.toe + 1e-6)[1].tolist():
            layer = self.soil[index]
            c, phi = layer.c or 0.0, 90.0 if layer.phi is None else layer.phi
            is_weak = phi < 20 and c + 100 * math.tan(math.radians(phi)) <= 50
            if is_weak or (self.profile.least_S_u(index, floor, self.case.toe) or math.inf) <= 50:
                return True
        return False

    def _slope(self, dig: Dig) -> Slope:
        """The section at one stage, dry. Its first load is the surcharge."""
        loads = [Surcharge(-math.inf, 0.0, self.case.surcharge)]
        for strip in self.case.strips:
            loads.append(Surcharge(-strip.distance - strip.width, -strip.distance, strip.pressure, strip.depth))
        return Slope(surface=((0.0, 0.0), (0.0, dig.depth)), soil=self.soil, loads=tuple(loads), water=self.case.water)

    def uplift(self, dig: Dig) -> Outcome:
        """Water lifts the soil that is left between the floor and an aquifer, or a sand under the water table."""
        aquifer = self.case.aquifer
        tried = [self._uplift_from(dig, aquifer.depth, aquifer.head)] if aquifer and aquifer.head else []
        for index in self._sealed_sands(dig):
            top = float(self.ground.profile.edges[index])
            tried.append(self._uplift_from(dig, top, head=top - self.ground.water_depth))
            tried[-1].mention(f"from the sand of layer {index + 1}", f"第 {index + 1} 层砂土中的地下水")
        return min(tried, key=lambda found: found.factor, default=Text("There is no confined water.", "无承压水。"))

    def _sealed_sands(self, dig: Dig) -> list[int]:
        """The first layer of each sand under a tight floor, but for one that is cut off, or is the given aquifer."""
        case, edges, found = self.case, self.ground.profile.edges, []
        layers = [index for index, layer in enumerate(case.soil) if layer.thickness]
        runs = [list(run) for _, run in groupby(layers, key=lambda index: case.soil[index].is_pervious)]
        for run in runs[1:]:
            top, bottom = edges[run[0]], edges[run[-1] + 1]
            is_sand = any(case.soil[index].is_granular for index in run)
            is_given = case.aquifer and top - 0.5 <= case.aquifer.depth < bottom
            is_cut_off = case.cutoff_depth > bottom
            if is_sand and top > max(dig.depth, self.ground.water_depth) and not (is_given or is_cut_off):
                found.append(run[0])
        return found

    def _uplift_from(self, dig: Dig, depth: float, head: float) -> Finding:
        found = Finding(dig, JGJ120.clause("C.0.1"))
        h = found.work("h", named("h", dig.depth))
        cover = named("z_a", depth) - h
        D = found.work("cover", cover if cover >= 0 else greatest(cover, 0))
        gamma = found.work("gamma", self._mean_weight(dig.depth, depth), _MEAN)
        found.factor = jgj120.uplift_factor(D, gamma, named("h_w", head))
        return found

    def piping(self, dig: Dig) -> Outcome:
        """Water that flows down round the cut-off and up into the pit lifts the soil there."""
        case = self.case
        if self.ground.water_depth >= dig.depth:
            return Text("The water table is not above the floor of the pit.", "地下水位不高于坑底。")
        found = Finding(dig, JGJ120.clause("C.0.2", confirmed=False))
        h = found.work("h", named("h", dig.depth))
        l_d = found.work("cutoff_embedment", named("z_c", case.cutoff_depth) - h)
        D_1 = found.work("D_1", h - named("z_w", self.ground.water_depth))
        head_loss = found.work("head_loss", D_1 + named("z_wp", case.water_below_dig))
        gamma = found.work("gamma", self._mean_weight(dig.depth, case.cutoff_depth), _MEAN)
        buoyant = gamma - named("γ_w", GAMMA_W)
        buoyant_weight = found.work("buoyant_weight", buoyant if buoyant >= 0 else greatest(buoyant, 0))
        found.factor = jgj120.piping_factor(l_d, D_1, buoyant_weight, head_loss)
        return found

    def _mean_weight(self, top: float, bottom: float) -> float:
        """Of the known soil between two depths, or just below the first if there is none between them."""
        bottom = min(bottom, self._weighed_to)
        return self.ground.profile.mean("gamma", top, max(bottom, top + 1e-6))


def _with_worst_strength(found: Finding, slope: Slope, slip_of: Callable[[Slope], Slip]) -> Slip:
    tried = []
    for strength, undrained in strengths(slope.soil).items():
        trial = Finding(found.dig, found.source)
        slip = _with_worst_loads(trial, replace(slope, undrained=undrained), slip_of)
        tried.append((slip, joined(trial.when, strength)))
    slip, found.when = min(tried, key=lambda one: one[0].factor)
    return slip


def _with_worst_loads(found: Finding, slope: Slope, slip_of: Callable[[Slope], Slip]) -> Slip:
    """A strip load close to the wall adds more friction than it adds drive. Such a load is taken as absent."""
    slip = slip_of(slope)
    surcharge, *strips = slope.loads

    def helps(strip: Surcharge) -> bool:
        others = replace(slope, loads=[load for load in slope.loads if load is not strip])
        return slip_on(others, (slip.x, slip.z), slip.radius).factor < 0.999 * slip.factor

    harmful = [strip for strip in strips if not helps(strip)]
    if len(harmful) == len(strips):
        return slip
    lighter = slip_of(replace(slope, loads=(surcharge, *harmful)))
    if lighter.factor >= slip.factor:
        return slip
    found.mention("without the loads that help", "不计有利荷载")
    return lighter


def _summed(found: Finding, slip: Slip, resisting: str) -> Outcome:
    if math.isinf(slip.factor):
        return Text("Nothing drives the soil toward the pit.", "无向坑内的滑动力。")
    found.slip = slip
    held = found.work(resisting, slip.resisting, _SLICES)
    if (by_anchors := slip.factor * slip.driving - slip.resisting) > 1e-6 * slip.driving:
        source = JGJ120.clause("4.2.3", confirmed=False).procedure("beyond the circle", "滑弧以外")
        held = held + found.work("by_anchors", by_anchors, source)
    found.factor = held / found.work("driving", slip.driving, _SLICES)
    return found
