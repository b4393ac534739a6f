"""The capacity of one pile, its springs, and its load test."""

from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from pilekit.codes import api, jgj94, jgj106
from pilekit.codes.capacity import Capacity, Method
from pilekit.core.errors import InputError
from pilekit.core.quantity import Procedure, Quantity, Text
from pilekit.core.result import Columns
from pilekit.core.sheet import Sheet
from pilekit.core.source import API, JGJ94, JGJ106
from pilekit.core.term import named
from pilekit.methods.axial_pile import drag
from pilekit.methods.axial_pile.outputs import METHODS
from pilekit.piles.bar import Bar, SpringCurve
from pilekit.soil.profile import Array, pore_pressure

if TYPE_CHECKING:
    from pilekit.methods.axial_pile.case import AxialPile, OwnSpring

SPRINGS = Procedure("a bar on t-z and Q-z springs", "荷载传递法（t-z 与 Q-z 弹簧）")
_SOURCES = {"jgj94": JGJ94.clause("5.3.5"), "api": API.whole(), "cpt": JGJ94.clause("5.3.4")}
_SOCKET = JGJ94.clause("5.3.9").also(JGJ94.table("5.3.9", confirmed=False))
_WEIGHT = Quantity("G_p", "kN", "weight of the pile, less its buoyancy", "桩身自重（扣除浮力）")
_ROCK_MODULUS = 100  # times f_rk, for a rock with no Es: a low ratio


class AxialSolution(NamedTuple):
    capacity: Capacity
    N: Array  # at the nodes, under the load


def capacity_of(case: "AxialPile", method: Method, length: float) -> Capacity:
    return Capacity(case.ground, case.pile, method, length, case.pile.end == "open")


def solve(sheet: "Sheet[AxialPile]") -> AxialSolution:
    case = sheet.case
    capacity = capacity_of(case, case.method, case.pile.length)
    pulled = _resistance(sheet, capacity)
    if case.load_test:
        _read_test(sheet)
    _allowed(sheet)
    N = _on_springs(sheet, capacity, _bar(case, capacity, pulled))
    sheet.table("lengths", Text("Capacity against length", "承载力随桩长的变化"), lambda: _by_length(case))
    sheet.table("methods", Text("The methods side by side", "各方法的承载力"), lambda: by_method(case))
    return AxialSolution(capacity, N)


def _resistance(sheet: "Sheet[AxialPile]", capacity: Capacity) -> Array:
    """Write the shaft and the tip, and give the friction on each element in a pull."""
    case, source, u = sheet.case, _SOURCES[sheet.case.method], named("u", sheet.case.pile.perimeter)
    if case.method == "api" and any(map(capacity.is_sand, capacity.lengths)):
        source = API.whole(confirmed=False)
    sheet.heading(f"Capacity: {METHODS[case.method]}", f"承载力：{METHODS[case.method].zh}")
    pushed = {i: q_s * named(f"l_{i + 1}", capacity.lengths[i]) for i, q_s in capacity.q_s.items()}
    Q_sk = sheet.put("Q_sk", u * sum(pushed.values()), source)
    if case.load >= 0 or capacity.as_table.layers[capacity.under_tip].value("q_pk") is not None:
        Q_pk = sheet.put("Q_pk", capacity.tip, _SOCKET if capacity.socket else source)
        sheet.put("Q_uk", Q_sk + Q_pk)

    pull: float = 0
    friction, slenderness = capacity.friction.copy(), case.pile.length / case.pile.d
    for i, q_s in capacity.q_s.items():
        layer, inside = case.soil[i], capacity.index == i
        if case.method == "jgj94" or i in capacity.socket:  # with no size factor
            friction[inside] = q_s = named(f"q_sk,{i + 1}", layer.value("q_sk") or 0.0)
        share = case.uplift_factor or jgj94.uplift_factor(layer, slenderness)
        friction[inside] *= share
        pull += named(f"λ_{i + 1}", share) * q_s * named(f"l_{i + 1}", capacity.lengths[i])
    is_seen = bool(case.uplift_factor) or all(jgj94.uplift_factor_is_seen(case.soil[i], slenderness) for i in pushed)
    sheet.put("T_uk", u * pull, JGJ94.clause("5.4.6", is_seen))

    layers = {"layer": np.add(list(pushed), 1), "length": list(capacity.lengths.values())}
    layers |= {"ultimate_friction": list(capacity.q_s.values()), "Q_sk": [u * one for one in pushed.values()]}
    sheet.table(
        "layers", Text("Resistance, layer by layer", "各土层的侧阻力"), {k: np.array(v) for k, v in layers.items()}
    )
    return friction


def _read_test(sheet: "Sheet[AxialPile]") -> None:
    case, pile = sheet.case, sheet.case.pile
    readings = np.array([(step.load, step.settlement) for step in case.load_test or ()]).T
    Q, s = jgj106.loading_branch(*np.abs(readings))
    flexibility = pile.length / float(pile.modulus * pile.area)
    sheet.heading("Load test", "静载试验")
    Q_u, rule = jgj106.ultimate_load(Q, s, pile.d)
    sheet.put("tested_capacity", Q_u, JGJ106.clause("4.4.2").procedure(rule, rule.zh))
    if davisson := jgj106.davisson(Q, s, pile.d, flexibility):
        sheet.put("davisson_capacity", davisson, Procedure("the offset line is crossed", "与偏移直线的交点"))
    if chin := jgj106.chin(Q, s):
        sheet.put("chin_capacity", chin, Procedure("a hyperbola's asymptote", "双曲线的渐近值"))
    sign = np.sign(readings[0].sum())
    sheet.table("load_test", Text("Load test", "静载试验"), {"load": sign * Q, "settlement": sign * s})


def _allowed(sheet: "Sheet[AxialPile]") -> None:
    """A test takes the place of the computed capacity. A pull test has lifted the pile's weight already."""
    case, pile, K = sheet.case, sheet.given.pile, sheet.given.safety_factor
    if case.load >= 0:
        sheet.put("R_a", sheet.recall("tested_capacity" if case.is_tested else "Q_uk") / K, JGJ94.clause("5.2.2"))
        return
    if "Q_uk" in sheet.result.values:
        sheet.put("R_a", sheet.recall("Q_uk") / K, JGJ94.clause("5.2.2"))
    if case.is_tested:
        sheet.put("T_a", sheet.recall("tested_capacity") / K)
        return
    uplift = named("u_w", float(pore_pressure(case.pile.length, case.ground.water_depth)))
    G_p = sheet.step(_WEIGHT, (named("γ_p", pile.unit_weight) * pile.length - uplift) * named("A", pile.area))
    sheet.put("T_a", sheet.recall("T_uk") / K + G_p, JGJ94.clause("5.4.5"))


def _bar(case: "AxialPile", capacity: Capacity, pulled: Array) -> Bar:
    """Every method scales the curves of API RP 2A to its own resistances. Rock bears as an elastic body."""
    pile, d = case.pile, case.pile.d

    def shaped(own: "OwnSpring", usual: SpringCurve, stretch: float) -> SpringCurve:
        w, share = np.array([(0, 0), *((one.w, one.share) for one in own if one.w)]).T if own else usual
        return SpringCurve(stretch * w, share)

    clay, sand = (shaped(case.t_z, usual, case.shaft_stretch) for usual in (api.clay_spring(d), api.sand_spring()))
    of_layer = {i: sand if capacity.is_sand(i) else clay for i in capacity.lengths}
    t_max = case.shaft_factor * float(pile.perimeter) * (capacity.friction if case.load >= 0 else pulled)
    Q_p, q_z = case.tip_factor * float(capacity.tip) if case.load >= 0 else 0.0, api.tip_spring(d)
    if capacity.socket and Q_p:
        rock = case.soil[capacity.under_tip]
        E = rock.Es or _ROCK_MODULUS * (rock.f_rk or 0.0)
        q_z = SpringCurve(np.array([0, capacity.tip / (E * d)]), np.array([0.0, 1]))
    t_z = [of_layer[i] for i in capacity.index.tolist()]
    return Bar(capacity.z, float(pile.modulus * pile.area), t_max, t_z, Q_p, shaped(case.q_z, q_z, case.tip_stretch))


def _on_springs(sheet: "Sheet[AxialPile]", capacity: Capacity, bar: Bar) -> Array:
    """A load past the peak has no settlement. The forces that are shown are then those at the peak."""
    case, load, sign = sheet.case, abs(sheet.case.load), -1 if sheet.case.load < 0 else 1
    w, N = curve = bar.curve()
    sheet.heading("Load and settlement", "荷载与沉降")
    peak = sheet.put("peak_load", N[0].max(), SPRINGS)
    points = {"load": sign * np.r_[0, N[0]], "settlement": sign * np.r_[0, w[0]]}
    sheet.table("curve", Text("Load against settlement", "荷载-沉降曲线"), points)

    w, N = (sign * one for one in bar.under(min(load, peak), curve))
    if case.is_dragged:
        w, N = drag.solve(sheet, capacity, bar, (w, N))
    if load <= peak and (not case.is_dragged or "ground_settlement" in sheet.result.values):
        sheet.put("head_settlement", w[0], SPRINGS)
        sheet.put("tip_load", N[-1], SPRINGS)
    z, perimeter = capacity.z, float(case.pile.perimeter)
    at_nodes = {"friction": -np.diff(N) / np.diff(z) / perimeter, "ultimate_friction": sign * bar.t_max / perimeter}
    at_nodes = {name: np.interp(z, (z[:-1] + z[1:]) / 2, values) for name, values in at_nodes.items()}
    sheet.table("profile", Text("Along the pile", "沿桩身分布"), {"z": z, "settlement": w, "axial_force": N} | at_nodes)
    return N if load <= peak else np.full(len(z), case.load)


def _ultimate(capacity: Capacity) -> dict[str, float]:
    return {"Q_sk": capacity.shaft, "Q_pk": float(capacity.tip), "Q_uk": capacity.shaft + float(capacity.tip)}


def _columns(rows: list[dict], names: tuple[str, ...]) -> Columns:
    return {name: np.array([row[name] for row in rows]) for name in (*names, "Q_sk", "Q_pk", "Q_uk")}


def by_method(case: "AxialPile", but: Method | None = None) -> Columns:
    """Each method for which the ground has the inputs."""
    rows = []
    for method in ("jgj94", "api", "cpt"):
        if method == but:
            continue
        with suppress(InputError):
            rows.append({"method": method} | _ultimate(capacity_of(case, method, case.pile.length)))
    return _columns(rows, ("method",))


def _by_length(case: "AxialPile") -> Columns:
    """Up to half as long again, and on both sides of each boundary. A layer with no tip resistance has no rows."""
    ground, rows = case.ground, []
    longest = min(1.5 * case.pile.length, ground.bottom)
    lengths = np.r_[np.linspace(0, longest, 25), case.pile.length, ground.edges[:20], ground.edges[:20] - 0.01]
    for length in np.unique(lengths[(lengths > 0.4) & (lengths <= longest)]).tolist():
        with suppress(InputError):
            rows.append({"length": length} | _ultimate(capacity_of(case, case.method, length)))
    columns = _columns(rows, ("length",))
    return {**columns, "R_a": np.divide(columns["Q_uk"], case.safety_factor)}
