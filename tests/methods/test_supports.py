"""Anchors, slabs and struts' members, against published answers, equilibrium and OpenSeesPy."""

import math
import runpy
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import pilekit as pk
from pilekit.codes import jgj120
from pilekit.methods.composite_wall.anchored import holding_force
from pilekit.soil.slip_circle import slip_on

WALL = pk.load("composite_wall_anchored")
ALPHA = math.radians(20)


def test_the_two_published_anchors():
    N_k = jgj120.anchor_force(400, 1, math.cos(math.radians(15)))
    assert (N_k, jgj120.pullout_factor(3) * N_k) == approx((414, 579.6), rel=1e-3)
    assert jgj120.to_slip_plane(a_1=11, a_2=2, d=0, alpha=15, phi=20) + 1.5 == approx(9.44, abs=0.005)


def test_every_stage_is_in_balance_and_the_strut_comes_out():
    result = WALL.solve()
    dug = result.arrays["excavation"]
    assert (result.verdict, result.warnings) == ("passes", [])
    assert [sorted(stage.struts) for stage in dug.stages] == [[], [1], [1], [0, 1], [1, 2]]
    for stage in dug.stages:
        p = dug.pressures(stage)
        net = (p["active_pressure"] - p["pit_pressure"]).mean(axis=1) @ np.diff(dug.z)
        assert sum(stage.struts.values()) == approx(net, abs=1e-3 * dug.thrust)
    most = max(stage.struts.get(1, 0) for stage in dug.stages)
    assert result.tables["anchors"]["anchor_force (kN)"][0] == approx(most * 2.4 / math.cos(ALPHA))
    assert result.max_displacement > WALL.replace(slabs=None).solve().max_displacement


def test_the_stages_agree_with_openseespy():
    """It is given the pressures and the soil's springs. It finds for itself where each support was fitted."""
    try:
        ops = runpy.run_path(Path(__file__).parents[1] / "benchmarks" / "opensees.py")["load"]()
    except ImportError:
        pytest.skip("OpenSeesPy is not installed")
    dug, fitted = WALL.solve().arrays["excavation"], {}
    z, y = dug.z, np.zeros(len(dug.z))
    for stage in dug.stages:
        p = dug.pressures(stage)
        at_rest = p["active_pressure"] - p["pit_pressure"] + p["k_s"] * stage.diagrams["displacement"]
        k, force = (
            np.r_[one[:, 0], 0] + np.r_[0, one[:, 1]] for one in np.array([p["k_s"], at_rest]) * np.diff(z)[:, None] / 2
        )
        for index in stage.struts:
            support, node = WALL.supports[index], np.abs(z - WALL.supports[index].depth).argmin()
            k[node] += float(support.spring)
            force[node] += float(support.spring) * fitted.setdefault(index, y[node]) - support.preload
        ops.wipe()
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        ops.geomTransf("Linear", 1)
        ops.timeSeries("Constant", 1)
        ops.pattern("Plain", 1, 1)
        for i, depth in enumerate(z.tolist(), 1):
            for tag, held in ((i, (0, 1, 0)), (i + 1000, (1, 1, 1))):
                ops.node(tag, 0.0, -depth)
                ops.fix(tag, *held)
            ops.uniaxialMaterial("Elastic", i, float(k[i - 1]) + 1e-9)
            ops.element("zeroLength", i + 1000, i + 1000, i, "-mat", i, "-dir", 1)
            ops.load(i, float(force[i - 1]), 0.0, 0.0)
            if i > 1:
                ops.element("elasticBeamColumn", i, i - 1, i, 1.0, 3e7, math.pi * 0.9**4 / 64 / 1.2, 1)
        ops.system("BandGeneral")
        ops.numberer("RCM")
        ops.constraints("Plain")
        ops.integrator("LoadControl", 1.0)
        ops.algorithm("Linear")
        ops.analysis("Static")
        ops.analyze(1)
        y = np.array([ops.nodeDisp(i + 1, 1) for i in range(len(z))])
        assert stage.diagrams["displacement"][:, 0] == approx(y[:-1], abs=2e-3 * np.abs(y).max())


def test_an_anchor_holds_a_circle_with_what_lies_beyond_it():
    slope, anchor = WALL.solve().arrays["stability"].worst("overall_stability").slip.slope, WALL.anchors[0]
    slip = slip_on(slope, (0.0, 0.0), 16.0)
    along = -2 * math.sin(ALPHA) + math.sqrt(16**2 - (2 * math.cos(ALPHA)) ** 2)
    turned = math.asin(along * math.cos(ALPHA) / 16) + ALPHA
    pull = math.pi * 0.15 * 70 * (26 - along) / 2.4
    by_hand = pull * (math.cos(turned) + 0.5 * math.sin(turned) * math.tan(math.radians(18)))
    assert holding_force(slip.slices, anchor) == approx(by_hand)
    assert holding_force(slip_on(slope, (0.0, 0.0), 30.0).slices, anchor) == 0


@pytest.mark.parametrize(
    ("changes", "check"),
    [
        ({"anchors.0.bond_length": 8}, "pullout"),
        ({"anchors.0.free_length": 1, "anchors.0.bond_length": 15}, "pullout"),
        ({"anchors.0.free_length": 6}, "free_length"),
        ({"anchors.0.strands": 1}, "tendon"),
        ({"struts.0.section.strength": 4e4}, "strut_strength"),
        ({"struts.0.section.buckling_length": 40}, "strut_buckling"),
        ({"allowed_settlement": 0.005}, "ground_settlement"),
    ],
)
def test_each_check_can_fail(changes, check):
    assert not WALL.replace(changes).solve().checks[check].passed


def test_a_bond_or_a_stiffness_that_is_too_bold_is_doubted():
    assert WALL.replace({"anchors.0.bond_length": 5, "anchors.0.q_sk": 400}).solve().verdict == "incomplete"
    assert "tendon" in WALL.replace({"anchors.0.strands": None, "anchors.0.stiffness": 3000}).solve().unchecked


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"anchors.0.depth": 10}, "below the floor"),
        ({"anchors.0.angle": 60}, "too steep"),
        ({"slabs.0.replaces": 2}, "no strut 2"),
    ],
)
def test_what_cannot_be_built_is_refused(changes, message):
    with pytest.raises(pk.InputError, match=message):
        WALL.replace(changes)


def test_a_strut_s_area_is_held_against_its_section():
    weak = WALL.replace({"struts.0.section.strength": 4e4})
    twins = weak.replace({"struts.0.area": 10 * math.pi * 0.016 * 0.593, "struts.0.section.buckling_length": 4})
    assert (WALL.solve().verdict, weak.solve().verdict, twins.solve().verdict) == ("passes", "fails", "incomplete")
    assert "struts.0.area" in twins.solve().unchecked["stated_values"]
    assert twins.replace(confirmed=["struts.0.area"]).solve().verdict == "passes"
    plate = WALL.replace({"struts.0.section.wall_thickness": None}).solve()  # 609 mm by 49 mm
    assert plate.passed and "struts.0.section.d" in plate.unchecked["stated_values"]


def test_rules_from_memory_are_marked():
    result = WALL.solve()
    stiffness = [step.source for step in result.steps if not isinstance(step, str) and "4.1." in step.source]
    assert sorted(stiffness) == ["JGJ 120, 4.1.10", "JGJ 120, 4.1.9†"]
    marks = [WALL.replace(grade=grade).solve().checks["pullout"].source.endswith("†") for grade in (1, 2, 3)]
    assert marks == [False, True, False]
