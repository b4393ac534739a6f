"""The forces on a drawn wall, each with its lever arm.

The free body is the cap, the stem and the fill over the heel. Rankine's active pressure acts on the upright plane
through the back of the heel. The ground in front is no higher than the cap's underside, so it gives no resistance.

Functions take the wall and the cap for their geometry, and the same as `given`, with traced numbers, for formulas.
"""

from typing import Any, NamedTuple

import numpy as np

from pilekit.core.quantity import Text
from pilekit.core.term import cos_deg, named, sin_deg
from pilekit.methods.cap_wall.parts import Cap, DrawnWall
from pilekit.soil.earth_pressure import rankine
from pilekit.soil.profile import GAMMA_W, Array, Profile, pore_pressure

WATER_WEIGHT = named("γ_w", GAMMA_W)


class WallForce(NamedTuple):
    """A vertical force, down at x = `arm`, or a horizontal one, towards the front at `arm` above the underside."""

    name: Text
    symbol: str
    size: float
    arm: float
    vertical: bool = True
    key: str = ""  # what the letters in its formula stand for


class BackPressures(NamedTuple):
    """The plane through the heel, in slices. Each array is (2, slice): the values at a slice's top and bottom."""

    depth: Array
    earth: Array
    water: Array  # the pressure behind less that in front


def back_pressures(wall: DrawnWall, surcharge: float) -> BackPressures:
    """Rankine's pressure and the residual water pressure, in slices within which both are straight."""
    fill = Profile(wall.backfill)
    behind, in_front = wall.levels

    def sliced(*cuts: float) -> BackPressures:
        edges, _ = fill.cut(0.0, wall.height, (behind, in_front, *cuts))
        z = np.array([edges[:-1], edges[1:]])
        middles = (edges[:-1] + edges[1:]) / 2
        earth, water = rankine(fill, z, "active", within=middles, surcharge=surcharge, water_depth=behind, tension=True)
        return BackPressures(z, earth, water - pore_pressure(z, in_front))

    pressures = sliced()
    cracked = pressures.earth[0] * pressures.earth[1] < 0
    if cracked.any():  # cut again where a crack ends
        top, bottom = pressures.depth[:, cracked]
        above, below = pressures.earth[:, cracked]
        pressures = sliced(*(top + (bottom - top) * above / (above - below)))
    return pressures._replace(earth=np.maximum(pressures.earth, 0.0))


def vertical_forces(wall: DrawnWall, cap: Cap, given_wall: DrawnWall, given_cap: Cap) -> list[WallForce]:
    """The weights, the surcharge and the uplift of the water."""
    cap_weight = given_cap.gamma * given_cap.width * given_cap.thickness * given_cap.length
    return [
        WallForce(Text("cap", "承台自重"), "G_cap", cap_weight, arm=0.0),
        _stem(wall, cap, given_wall, given_cap),
        *_over_heel(wall, cap, given_wall.surcharge, given_cap.length),
        *_uplift(wall, cap, given_cap),
    ]


def earth_thrust(wall: DrawnWall, pressures: BackPressures, length: float) -> WallForce:
    """The active thrust on a segment of this length."""
    thrust, arm = _resultant(wall, pressures.depth, pressures.earth, "e")
    key = Text("e = σ K_a − 2 c √K_a at a slice's top and bottom", "e = σ K_a − 2 c √K_a，取各段顶、底面")
    return WallForce(Text("earth pressure", "主动土压力"), "E_a", thrust * length, arm, vertical=False, key=key)


def water_thrust(wall: DrawnWall, pressures: BackPressures, length: float) -> WallForce:
    """The thrust of the residual water pressure on a segment of this length."""
    thrust, arm = _resultant(wall, pressures.depth, pressures.water, "u")
    key = Text("u is the pressure behind less that in front", "u 为墙后与墙前水压力之差")
    name = Text("residual water pressure", "剩余水压力")
    return WallForce(name, "E_w", thrust * length, arm, vertical=False, key=key)


def mooring_forces(wall: DrawnWall, cap: Cap, line: DrawnWall) -> list[WallForce]:
    """The pull and the lift of the mooring line, which is tied over the middle of the crest."""
    pull = line.mooring_force * cos_deg(line.mooring_angle)
    lift = -line.mooring_force * sin_deg(line.mooring_angle)
    height = line.height + line.mooring_height
    crest = sum(wall.faces(0.0, cap)) / 2
    return [
        WallForce(Text("mooring force", "系缆力水平分力"), "P_h", pull, height, vertical=False),
        WallForce(Text("lift of the mooring line", "系缆力竖向分力"), "P_v", lift, crest),
    ]


def _stem(wall: DrawnWall, cap: Cap, given_wall: DrawnWall, given_cap: Cap) -> WallForce:
    height = given_wall.height - given_cap.thickness
    area = (given_wall.top_width + given_wall.bottom_width) / 2 * height
    back, front = wall.faces(np.array([0.0, height]), cap)
    arm = _first_moment(float(height), back, front) / float(area)
    return WallForce(Text("stem", "墙身自重"), "G_stem", given_wall.gamma * area * given_cap.length, arm)


def _over_heel(wall: DrawnWall, cap: Cap, surcharge: float, length: float) -> list[WallForce]:
    """The fill between the stem and the plane through the heel, and the surcharge on it."""
    heel = -cap.width / 2
    crest, _ = wall.faces(0.0, cap)
    if crest - heel < 1e-9:
        return []
    fill = Profile(wall.backfill)
    edges, index = fill.cut(0.0, wall.height - cap.thickness)
    heights = edges[1:] - edges[:-1]
    gammas = fill.of("gamma", index)
    back, _ = wall.faces(np.array([edges[:-1], edges[1:]]), cap)
    widths = (back[0] + back[1]) / 2 - heel
    layers = zip(index + 1, gammas, widths, heights, strict=True)
    weight = sum(named(f"γ_{i}", gamma) * named(f"w_{i}", w) * named(f"h_{i}", h) for i, gamma, w, h in layers)
    arm = gammas @ _first_moment(heights, (heel, heel), back) / float(weight)
    fill_key = Text("w is a layer's mean width", "w 为各层平均宽度")

    load = surcharge * named("b_q", crest - heel) * length
    load_key = Text("b_q is the width behind the crest", "b_q 为墙顶后方宽度")
    return [
        WallForce(Text("backfill over the heel", "底板上填土"), "G_fill", weight * length, arm, key=fill_key),
        WallForce(Text("surcharge over the heel", "底板上方均布荷载"), "Q", load, (crest + heel) / 2, key=load_key),
    ]


def _uplift(wall: DrawnWall, cap: Cap, given_cap: Cap) -> list[WallForce]:
    """Water at the front level buoys up all that lies below it. The extra head behind falls linearly under the cap."""
    behind, in_front = wall.levels
    forces = []
    if in_front < wall.height:
        heel = -cap.width / 2
        stem = wall.height - cap.thickness
        wet_stem = max(stem - in_front, 0.0)
        wet_cap = min(wall.height - in_front, cap.thickness)
        _, face = wall.faces(np.array([stem - wet_stem, stem]), cap)
        area = cap.width * wet_cap + wet_stem * ((face[0] + face[1]) / 2 - heel)
        arm = _first_moment(wet_stem, (heel, heel), face) / area
        buoyancy = -WATER_WEIGHT * named("A_w", area) * given_cap.length
        key = Text("A_w is the area below the front water", "A_w 为墙前水位以下断面积")
        forces.append(WallForce(Text("buoyancy", "浮力"), "U", buoyancy, arm, key=key))
    uplift = -WATER_WEIGHT * named("Δh", in_front - behind) * given_cap.width / 2 * given_cap.length
    key = Text("Δh is the difference of the levels", "Δh 为墙前后水位差")
    name = Text("uplift from the residual head", "剩余水头的渗透压力")
    return [*forces, WallForce(name, "U_r", uplift, -cap.width / 6, key=key)]


def _resultant(wall: DrawnWall, depth: Array, pressure: Array, letter: str) -> tuple[float, float]:
    """The thrust of a pressure on one metre of wall, and its height above the cap's underside."""
    thrust: float = 0
    moment = 0.0
    slices = zip(depth.T.tolist(), pressure.T.tolist(), strict=True)
    for i, ((top, bottom), (p_top, p_bottom)) in enumerate(slices, 1):
        if p_top or p_bottom:
            mean = (named(f"{letter}_{i},t", p_top) + named(f"{letter}_{i},b", p_bottom)) / 2
            thrust += mean * named(f"Δz_{i}", bottom - top)
            upper, lower = wall.height - top, wall.height - bottom
            moment += (bottom - top) * (p_top * (2 * upper + lower) + p_bottom * (upper + 2 * lower)) / 6
    return thrust, moment / float(thrust) if thrust else 0.0


def _first_moment(height: Any, back: Any, front: Any) -> Any:
    """∫ x dA of trapezoids whose straight sides run through these (top, bottom) pairs of x."""

    def squares(x: Any) -> Any:
        return x[0] ** 2 + x[0] * x[1] + x[1] ** 2

    return height * (squares(front) - squares(back)) / 6
