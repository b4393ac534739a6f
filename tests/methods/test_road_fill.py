"""Consolidation and arching, against published answers, limits and equilibrium."""

import datetime
import math

import numpy as np
import pytest
from pytest import approx

import pilekit as pk
from pilekit.soil import arching, consolidation
from pilekit.soil.profile import Layer, Profile

DESIGN, DRAINED = pk.load("road_fill_design"), pk.load("road_fill_drains")
DRAINS = {"d": 0.07, "spacing": 1.4, "pattern": "triangular", "length": 20}


def wide(H, c_v, Es=3000, **more):
    fill = {"height": 5, "crest_width": 1e4, "slope": 2, "gamma": 20, "phi": 30}
    soil = [{"type": "clay", "thickness": H, "gamma": 17.5, "Es": Es, "S_u": 30, "c_v": c_v}]
    return pk.load({"kind": "road_fill", "water_depth": 0, "fill": fill, "soil": soil} | more)


def degrees(case, days):
    table = case.solve().tables.columns("time")
    return np.interp(days, table["day"], table["degree"])


def test_terzaghi_with_two_faces_or_with_sand_below():
    case = wide(10, "12 m2/yr", 5000, drainage="both", opening="1 yr").replace({"fill.height": 7.5})
    assert case.solve().settlement_at_opening == approx(0.2256, rel=1e-3)
    sand = {"type": "sand", "thickness": 3, "gamma": 20, "Es": 1e8, "c": 0, "phi": 33}
    assert case.replace(soil=[*case.soil, sand], drainage="top").solve().settlement_at_opening == approx(
        0.2256, rel=1e-3
    )


def test_the_four_layers_of_schiffman_and_stein():
    ground = Profile([Layer(thickness=h) for h in (10, 20, 30, 20)])
    edges = consolidation.cells(ground, 0, 80)
    index = ground.index((edges[:-1] + edges[1:]) / 2)
    m_v, c_v = np.array([[0.00307, 0.00195, 0.000974, 0.00195], [0.0411, 0.1918, 0.0548, 0.0686]])[:, index]
    column = consolidation.Consolidation(edges, m_v, c_v, 0 * m_v, 100 + 0 * m_v, True, np.array([[0, 0], [0, 1.0]]))
    t = np.array([740.0, 2930, 7195])
    assert np.diff(edges) @ column.pore_pressure(t) / 80 == approx([81.37887, 56.39858, 27.95322], rel=5e-4)
    assert column.storage @ column.greatest_stress(t) == approx([3.48058, 6.98645, 10.45107], rel=5e-4)


def test_drains_by_the_code_by_gec13_and_in_two_stages():
    ramp = wide(15, "0.002 cm2/s", drains=DRAINS, history=[[0, 0], [12, 1]], opening=100).solve()
    assert (ramp.code_degree, ramp.degree_at_opening) == approx((0.9413, 0.933), abs=1e-3)
    for feet, days in ((8, 299.2), (10, 503.0)):
        drains = DRAINS | {"d": "2.5 in", "spacing": f"{feet} ft"}
        radial = wide(20, 1e-5, drains=drains, opening=days).replace({"soil.0.c_h": "0.2 ft2/d"})
        assert radial.solve().degree_at_opening == approx(0.9, abs=2e-3)
    case = wide(20, "1.8e-3 cm2/s", drains=DRAINS, history=[[0, 0], [10, 0.6], [30, 0.6], [40, 1]])
    days = [10, 30, 40, 80, 120]
    assert degrees(case, days) == approx([0.0769, 0.2894, 0.411, 0.7894, 0.9239], abs=1e-3)
    smeared = case.replace({"drains.smear_ratio": 2, "drains.smear_permeability": 5})
    assert degrees(smeared, days) == approx([0.0413, 0.1643, 0.2413, 0.5317, 0.7082], abs=2e-3)  # its F is fuller
    assert 0.46 < degrees(case.replace({"drains.length": 10}), 120) < 0.6


def test_a_surcharge_that_comes_off_leaves_its_settlement():
    case = wide(4, 0.05, history=[[0, 1.3], [5000, 1.3], [5001, 1]], opening=5001).solve()
    assert (case.final_settlement, case.settlement_after_opening) == approx((130 * 4 / 3000, 0), abs=1e-5)


def test_the_stress_under_the_fill_is_osterbergs_and_balances_its_weight():
    fill, z, (a, b) = DESIGN.fill, 9.0, (8, 13)
    assert fill.influence(0, z) == approx(
        2 / math.pi * ((a + b) / a * math.atan((a + b) / z) - b / a * math.atan(b / z))
    )
    x = np.linspace(-2000, 2000, 40001)
    assert np.trapezoid(fill.influence(x, z), x) == approx(2 * b + a, rel=1e-4)


def test_every_stage_is_checked_and_strength_is_gained_only_if_asked():
    case = DRAINED.replace({"fill.height": 6.5}, traffic=0, history=[[0, 0], [30, 0.6], [250, 0.6], [280, 1]])
    plain, gaining = (case.replace(strength_gain=gain).solve() for gain in (0, 0.25))
    assert list(plain.tables.columns("stages")["day"]) == [30, 280]
    assert (plain.verdict, gaining.verdict) == ("fails", "passes")
    assert case.replace(strength_gain=0.25, history=[[0, 0], [3, 1]]).solve().verdict == "fails"
    assert DRAINED.replace(history=[[0, 0], [30, 1.7], [300, 1.7], [301, 1]]).solve().verdict == "fails"
    in_the_long_term = DRAINED.replace(
        {"soil.1.S_u": None, "soil.1.S_u_bottom": None, "soil.1.c": 15, "soil.1.phi": 19}
    )
    assert "undrained" in in_the_long_term.solve().unchecked


def test_arching_by_hand_and_at_its_limits():
    case = DESIGN.replace({"piles.spacing": 2.5, "piles.cap": 1}, traffic=0).solve()
    assert (case.efficacy, case.soil_stress, case.grid_tension) == approx((0.658, 30.92, 94.37 + 65.87), rel=1e-3)
    assert case.efficacy * 76 * 2.5**2 + case.soil_stress * (2.5**2 - 1) == approx(76 * 2.5**2) == case.pile_load
    assert arching.hewlett_randolph(30, 0.999, 1, 5) == approx(1, abs=1e-4)
    assert arching.hewlett_randolph(30, 1e-3, 1, 5) == approx(0, abs=1e-4)
    assert arching.hewlett_randolph(30, 0.4, 1, 0.05) == approx(0.16) == arching.marston(0.4, 1, 0.01, True)


@pytest.mark.parametrize(
    ("changes", "check"),
    [
        ({"fill.height": 1.2}, "arch_height"),
        ({"piles.length": 13}, "pile_capacity"),
        ({"geogrid.strength": 100}, "geogrid"),
        ({"geogrid": None, "soil.0.S_u": 8}, "spreading"),
        ({"fill.slope": 1, "fill.c": 0}, "fill_face"),
        ({"piles.length": 9}, "settlement_after_opening"),
    ],
)
def test_each_check_of_a_piled_fill_can_fail(changes, check):
    assert not DESIGN.replace(changes).solve().checks[check].passed


def test_readings_by_date_are_fitted_and_forecast():
    table, days = DRAINED.solve().tables.columns("time"), range(70, 250, 20)
    dates = [datetime.date(2025, 1, 1) + datetime.timedelta(day) for day in days]
    settlements = 1e3 * np.interp(days, table["day"], table["settlement"])
    text = "观测日期,本次沉降(mm),累计沉降(mm)\n" + "\n".join(
        f"{a},1,{b:.1f}" for a, b in zip(dates, settlements, strict=True)
    )
    found = pk.fit(DRAINED.replace(start="2025-01-01"), {"soil.1.c_h": (0.003, 0.1)}, text, progress=False)
    assert found.inputs["soil.1.c_h"] == approx(2e-7 * 86400, rel=0.01) and "Asaoka" in str(found)
    t = np.arange(0.0, 100, 10)
    assert consolidation.asaoka(t, 0.5 - 0.3 * np.exp(-t / 70)) == approx(0.5)
    assert consolidation.hyperbolic(t, 0.1 + t / (100 + t / 0.4)) == approx(0.5)
    slow = [[100 + day, 0.9 - 0.7 * math.exp(-day / 300)] for day in t]
    assert DRAINED.replace(monitoring=slow).solve().checks["settlement_after_opening"].demand == approx(
        0.7 * math.exp(-265 / 300)
    )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"history": [[0, 0], [60, 0.5], [30, 1]]}, "backward"),
        ({"soil.1.c_v": 3}, "m2/yr"),
        ({"soil.1.c_v": "3 kPa"}, "does not convert"),
        ({"soil.1.c_v": 1e-7}, "c_v"),
        ({"opening": 30}, "before the history ends"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(pk.InputError, match=message):
        DRAINED.replace(changes).solve()


def test_composite_ground_settles_with_time():
    case = pk.load("composite_ground_design")
    slow, fast = (
        case.replace({f"soil.{i}.c_v": c_v for i in range(len(case.soil))}, history=[[0, 1]]).solve()
        for c_v in (0.01, 0.04)
    )
    assert slow.t_90 == approx(4 * fast.t_90, rel=0.01) and slow.tables.columns("time")["settlement"][-1] == approx(
        slow.S
    )
    assert len(slow.not_covered) == len(case.solve().not_covered) - 1


def test_bold_drainage_is_doubted():
    wide_apart = DRAINED.replace({"drains.spacing": 5, "soil.1.c_h": 0.5})
    assert (wide_apart.solve().verdict, wide_apart.replace(confirmed=["soil"]).solve().verdict) == (
        "incomplete",
        "passes",
    )
    on_rock = DRAINED.replace({"soil.2.type": "rock"}, drains=None, drainage="both", opening=6000)
    assert on_rock.solve().verdict == "incomplete"


def test_leaving_out_the_opening_or_the_rates_does_not_silence_the_readings():
    readings = [[200 + day, 2 - 1.7 * math.exp(-day / 500)] for day in range(0, 100, 10)]
    road = DESIGN.replace(allowed_settlement=0.5, opening=400)
    assert road.solve().verdict == road.replace(opening=None).solve().verdict == "passes"
    road = road.replace(monitoring=readings)
    no_rates = road.replace({f"soil.{i}.c_v": None for i in range(len(road.soil))})
    for case in (road, no_rates):
        assert case.solve().checks["settlement_after_opening"].demand == approx(1.7 * math.exp(-200 / 500))
    assert road.replace(opening=None).solve().verdict == "incomplete"
    assert road.replace(monitoring=[[300, 1.0]]).solve().verdict == "incomplete"
    assert road.replace(monitoring=[[300, 0.01]]).solve().verdict == "passes"
