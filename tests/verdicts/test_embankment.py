"""No unsafe embankment passes, and a missing input is never a pass."""

import math
import random

import numpy as np
import pytest

import pilekit as pk

DESIGN = pk.load("embankment_design")
PAPER = pk.load("zhu2007")
LIGHT = PAPER.replace({"piled_raft.load": 15000})
PIER = {"d": 2, "length": 82.5, "E": 3e7}
COARSE = {"analysis": "elastic_3d", "mesh": 14, "boundary_distance": 40}
UNPILED = {"piled": False, "piled_raft.load": 5000, "piled_raft.allowed_settlement": 0.2}
LAYERS = range(len(DESIGN.piled_raft.soil))


def failing(result):
    return {name for name, check in result.checks.items() if not check.passed}


def warned(result, name):
    return [warning for warning in result.warnings if name in warning]


def in_every_layer(name, value):
    return {f"piled_raft.soil.{layer}.{name}": value for layer in LAYERS}


def test_the_shipped_design_passes_without_a_warning():
    result = DESIGN.solve()
    assert (result.verdict, result.warnings) == ("passes", [])


def test_the_paper_says_nothing_of_the_bridge_piles_own_load():
    result = LIGHT.solve()
    assert result.verdict == "incomplete"
    assert "bridge_piles.0.head_load" in result.unchecked["bridge_capacity"]
    assert "bridge_piles.0.allowed_settlement" in result.unchecked["bridge_settlement"]


def test_every_bridge_pile_is_checked_and_the_values_stay_those_of_the_first():
    first, second = PIER | {"x": 19.8, "y": 0}, PIER | {"x": 22, "y": 50}
    both, alone = LIGHT.replace(bridge_piles=[first, second]).solve(), LIGHT.replace(bridge_piles=[second]).solve()
    check = both.checks["cracking_moment"]
    assert (both.verdict, check.when) == ("fails", "bridge pile 2")
    assert (check.demand, check.limit) == pytest.approx((3843, 3074), rel=1e-3)
    assert both.bridge_max_moment == pytest.approx(LIGHT.solve().bridge_max_moment)
    for name, column in both.tables.columns("bridge_piles").items():
        if name in alone.values:
            assert column[1] == pytest.approx(alone.values[name], rel=0.01), name  # they shield a little


def test_each_bridge_pile_has_its_own_strength_and_limits():
    cracking = DESIGN.replace({"bridge_piles.1.d": 1}).solve().checks["cracking_moment"]
    assert (cracking.when, cracking.limit) == ("bridge pile 2", pytest.approx(3074 / 8, rel=1e-3))
    result = DESIGN.replace({"bridge_piles.1.capacity": 12000, "bridge_piles.0.capacity": None}).solve()
    assert (result.verdict, result.checks["bridge_capacity"].when) == ("fails", "bridge pile 2")
    assert "bridge_piles.0.capacity" in result.unchecked["bridge_capacity"]


def test_drag_fails_a_pile_that_could_carry_its_head_load_alone():
    result = DESIGN.replace({"bridge_piles.0.capacity": 12000}).solve()
    assert failing(result) == {"bridge_capacity"}
    assert result.checks["bridge_capacity"].demand == pytest.approx(10000 + result.drag_load)


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"piled_raft.load": 30000}, "mean_pile_load"),
        ({"piled_raft.soil.8.Es": 20000}, "settlement"),
        ({"piled_raft.soil.8.Es": 20000, "piled_raft.settlement_method": "zhu"}, "elastic_settlement"),
        ({"piled": False}, "settlement"),
        ({"piled_raft.e_x": 3}, "max_pile_load"),
        ({"piled_raft.pile.length": 30}, "mean_pile_load"),
        ({"piled_raft.pile.d": 0.5}, "mean_pile_load"),
        ({"bridge_piles.1.y": 60, "bridge_piles.1.x": -19}, "negative_friction"),
        ({"bridge_piles.1.head_load": 25000}, "bridge_capacity"),
        ({"bridge_piles.1.length": 25, "bridge_piles.1.tip": "auto"}, "bridge_settlement"),
        ({"bridge_piles.1.length": 35}, "bridge_bearing"),
        ({"bridge_piles.0.length": 70}, "bridge_bearing"),
        (in_every_layer("f_ak", 150) | UNPILED | {"piled_raft.e_x": 5.5}, "raft_bearing"),
        ({"bridge_piles.1.d": 1}, "bridge_settlement"),
        ({"banks.1.height": 9}, "bank_stability"),
        ({"banks.1.slope": 0.7}, "bank_stability"),
        ({"banks.1.gamma": 30}, "bank_stability"),
        ({"banks.1.c": 0, "banks.1.phi": 15}, "bank_stability"),
        ({"banks.1.height": 15, "banks.1.c": None, "banks.1.phi": None}, "bank_stability"),
        ({"S_u": 8}, "bank_stability"),
        ({"S_u": 1.5}, "lateral_pressure"),
        ({"piled_raft.soil.1.S_u": 8}, "bank_stability"),
        ({"piled_raft.soil.1.c": 3}, "bank_stability"),
        (in_every_layer("Es", 4000), "bridge_displacement"),
        (in_every_layer("Es", 1500), "cracking_moment"),
        (in_every_layer("f_ak", 80) | {"piled": False}, "raft_bearing"),
        (in_every_layer("f_ak", 300) | {"piled": False, "S_u": 20}, "raft_bearing"),
    ],
)
def test_each_input_pushed_toward_collapse_fails_its_check(changes, rule):
    assert rule in failing(DESIGN.replace(changes).solve())


def test_the_papers_bank_fails_on_very_soft_clay():
    result = LIGHT.replace(S_u=8).solve()
    assert (result.verdict, result.checks["bank_stability"].when) == ("fails", "bank 1, undrained")


@pytest.mark.parametrize(
    ("changes", "rule", "asked"),
    [
        ({"bridge_piles.1.head_load": None}, "bridge_capacity", "bridge_piles.1.head_load"),
        ({"bridge_piles.1.capacity": None}, "bridge_capacity", "bridge_piles.1.capacity"),
        ({"bridge_piles.0.allowed_settlement": None}, "bridge_settlement", "bridge_piles.0.allowed_settlement"),
        ({"bridge_piles.0.allowed_displacement": None}, "bridge_displacement", "allowed_displacement"),
        ({"piled_raft.allowed_settlement": None}, "settlement", "piled_raft.allowed_settlement"),
        ({"bridge_piles.0.length": 70, "bridge_piles.0.head_load": 5000}, "bridge_settlement", "bridge_piles.0.tip"),
        ({"bridge_piles.0.length": 20, "bridge_piles.0.allowed_settlement": 0.1}, "bridge_bearing", "q_pk"),
        ({"banks.1.phi": None}, "bank_stability", "banks.1.phi"),
        ({"piled_raft.soil.1.c": None}, "bank_stability", "piled_raft.soil.1.c"),
        ({"piled_raft.soil.0.phi": None, "S_u": None}, "bank_stability", "piled_raft.soil.0.phi"),
        ({"S_u": None}, "bank_stability", "S_u"),
        ({"S_u": None}, "lateral_pressure", "S_u"),
        (UNPILED, "raft_bearing", "piled_raft.soil.0.f_ak"),
        (UNPILED | {"piled_raft.soil.8.q_sk": None}, "bridge_settlement", "8.q_sk"),
    ],
)
def test_a_missing_input_is_asked_for(changes, rule, asked):
    result = DESIGN.replace(changes).solve()
    assert result.verdict == "incomplete"
    assert asked in result.unchecked[rule]


def test_a_site_of_sand_needs_no_undrained_strength():
    assert (
        DESIGN.replace(in_every_layer("c", 0) | in_every_layer("phi", 36) | in_every_layer("name", "sand"), S_u=None)
        .solve()
        .verdict
        == "passes"
    )


@pytest.mark.parametrize(
    ("piles", "message"),
    [
        ([{"x": 19.8}, {"x": 19.8}], r"bridge_piles.1: .* overlaps bridge_piles.0"),
        ([{"x": 19.8}, {"x": 30}, {"x": 21, "y": 1.5}], r"bridge_piles.2: .* overlaps bridge_piles.0"),
        ([{"x": 19.8, "shape": "square"}, {"x": 21.7, "y": 1.9, "shape": "square"}], "overlaps bridge_piles.0"),
        ([{"x": 6.6, "y": 45.8, "shape": "square"}], "cuts into raft 6"),
        ([{"x": 7.95, "y": 47.15, "d": 6, "shape": "square"}], "overlaps pile 15 of raft 6"),
    ],
)
@pytest.mark.parametrize("analysis", ["simplified", "elastic_3d"])
def test_piles_that_overlap_are_refused(piles, message, analysis):
    case = PAPER.replace(bridge_piles=[PIER | pile for pile in piles], analysis=analysis)  # a saved case still opens
    with pytest.raises(pk.InputError, match=message):
        case.solve()


def test_piles_may_touch():
    case = PAPER.replace(bridge_piles=[PIER | {"x": 19.8}, PIER | {"x": 21.8}])
    assert len(case.solve().tables.columns("bridge_piles")["pile"]) == 2


@pytest.mark.parametrize("changes", [{"banks.0.y": [0, 145]}, {"banks.0.y": [-20, 20], "banks.0.x": 24}])
def test_a_bank_over_a_raft_is_warned_of_and_does_not_pass(changes):
    result = DESIGN.replace(changes).solve()
    assert warned(result, "banks.0")
    assert "fill_on_rafts" in result.unchecked


def test_dry_ground_cannot_hide_a_failure():
    dry = DESIGN.replace({"piled_raft.water_depth": math.inf})
    assert (dry.solve().verdict, dry.solve().warnings) == ("passes", [])
    for changes in ({"banks.0.height": 7}, {"bridge_piles.0.y": 60, "bridge_piles.0.x": 21.5}):
        assert failing(DESIGN.replace(changes).solve()) & {"bank_stability", "negative_friction"}
        result = dry.replace(changes).solve()
        assert result.verdict == "fails" or "water_level" in result.unchecked
    assert not DESIGN.replace({"piled_raft.water_depth": 100}).solve().warnings


def test_the_tips_fixity_is_warned_of_until_it_is_chosen():
    def solved(length, tip):
        return PAPER.replace({"bridge_piles.0.length": length, "bridge_piles.0.tip": tip}).solve()

    short, long = solved(81.19, "auto"), solved(81.2, "auto")
    assert long.drag_load > 2 * short.drag_load
    for result in (short, long):
        (warning,) = warned(result, "bridge_piles.0.tip")
        assert f"{result.drag_load:,.0f} kN" in warning
    for tip in ("fixed", "pinned", "floating"):
        short, long = solved(81.19, tip), solved(81.2, tip)
        assert not warned(short, ".tip") + warned(long, ".tip")
        assert short.bridge_max_moment == pytest.approx(long.bridge_max_moment, rel=0.01)
        assert short.drag_load == pytest.approx(long.drag_load, rel=0.01)
    assert not warned(solved(50, "auto"), ".tip")
    assert warned(solved(50, "fixed"), "bridge_piles.0.tip")


def test_a_generous_capacity_cannot_hide_drag_that_the_soil_cannot_carry():
    beside_the_bank = {"x": 26, "y": 95, "length": 60, "tip": "floating", "head_load": 8500}
    pile = DESIGN.bridge_piles[0].replace(beside_the_bank, allowed_settlement=0.1, allowed_displacement=0.1)
    result = DESIGN.replace(bridge_piles=[pile]).solve()
    friction = [34, 18, 20, 18, 57, 45, 65, 76, 70]
    thickness = [2.23, 11.11, 3.7, 6.2, 3.1, 3.67, 6.69, 4.5, 18.8]
    size_factors = np.array([0.4 ** (1 / 5)] * 8 + [0.4 ** (1 / 3)])  # JGJ 94, 5.3.6, for d = 2 m
    by_hand = (2 * math.pi * np.dot(size_factors * friction, thickness) + math.pi * size_factors[-1] * 1500) / 2
    check = result.checks["bridge_bearing"]
    assert (check.demand, check.limit) == pytest.approx((8500 + result.drag_load, by_hand))
    assert 8500 < by_hand < check.demand
    assert result.checks["bridge_capacity"].passed


def test_a_modulus_that_no_concrete_has_cannot_pass_the_moment():
    result = DESIGN.replace({"bridge_piles.1.E": "200 GPa"}).solve()
    assert result.verdict == "incomplete"
    assert "bridge_piles.1.E" in result.unchecked["cracking_moment"]
    assert DESIGN.replace({"bridge_piles.1.E": "38 GPa"}).solve().verdict == "passes"


def test_springs_softened_until_the_drag_passes_are_warned_of():
    case = DESIGN.replace({"bridge_piles.0.capacity": 14000})
    assert failing(case.solve()) == {"bridge_capacity"}
    softened = case.replace(spring_scale=0.2).solve()
    assert not failing(softened)
    assert warned(softened, "spring_scale")


def test_the_order_of_the_bridge_piles_changes_no_check():
    floating = DESIGN.bridge_piles[0].replace(x=22, y=50, d=1.5, length=60, tip="floating")
    piles = [*DESIGN.bridge_piles, floating]
    forward, backward = (DESIGN.replace(bridge_piles=order).solve().checks for order in (piles, piles[::-1]))
    assert set(forward) == set(backward)
    for name, check in forward.items():
        assert (check.demand, check.limit) == pytest.approx((backward[name].demand, backward[name].limit)), name
    assert (forward["bridge_bearing"].when, backward["bridge_bearing"].when) == ("bridge pile 3", "bridge pile 1")


@pytest.mark.slow
def test_sides_near_enough_to_hide_the_moment_are_warned_of():
    near, far = (DESIGN.replace(COARSE | {"boundary_distance": distance}).solve() for distance in (20, 80))
    assert near.bridge_max_moment < 0.8 * far.bridge_max_moment
    assert warned(near, "boundary_distance")
    assert not warned(far, "boundary_distance")


@pytest.mark.slow
def test_three_dimensions_keep_the_capacity_checks():
    result = PAPER.replace(COARSE | {"piled_raft.load": 40000}).solve()
    assert {"mean_pile_load", "max_pile_load"} <= failing(result)
    assert result.checks["mean_pile_load"].limit == pytest.approx(1186, abs=0.1)
    assert result.checks["max_pile_load"].demand == pytest.approx(result.max_pile_load)
    assert set(DESIGN.solve().checks) <= set(DESIGN.replace(COARSE).solve().checks)


@pytest.mark.slow
def test_three_dimensions_ask_for_the_resistances_that_the_capacity_needs():
    result = DESIGN.replace(COARSE | {"piled_raft.soil.8.q_pk": None}).solve()
    assert "q_pk" in result.unchecked["max_pile_load"]
    with pytest.raises(pk.InputError, match=r"piled_raft\.contact"):
        DESIGN.replace(COARSE | {"piled_raft.contact": True}).solve()


@pytest.mark.slow
def test_three_dimensions_test_the_free_field_which_a_stiff_pier_cannot_shield():
    pier = [PIER | {"x": x, "y": y} for x in (9, 12) for y in (0, -3, 3)]
    simplified = LIGHT.replace(bridge_piles=pier, piled=False)
    solid = simplified.replace(COARSE).solve()
    assert "negative_friction" in failing(solid)
    assert solid.max_stress_ratio == pytest.approx(simplified.solve().max_stress_ratio)
    assert solid.stress_ratio_at_pile < 0.5 * solid.max_stress_ratio


def some_design(rng):
    """A design near the shipped one, which may pass or fail."""
    return DESIGN.replace(
        {
            "piled_raft.element_size": 1.6,
            "piled_raft.load": rng.uniform(12000, 27000),
            "piled_raft.water_depth": rng.uniform(0, 3),
            "banks.0.height": rng.uniform(3, 7),
            "banks.0.slope": rng.uniform(2, 4),
            "bridge_piles.0.x": rng.uniform(10, 30),
            "bridge_piles.0.y": rng.uniform(-20, 20),
            "bridge_piles.0.head_load": rng.uniform(5000, 20000),
            "S_u": rng.uniform(20, 50),
        }
    )


def worse(case, rng):
    """One change that asks more of a design, or tells less about it.

    Three changes are left out, since mechanics lets them help. A lower q_sk drags the bridge pile less. A softer layer
    grips it less. And a heavier bank can balance the push of the bank on the other side, so both grow together.
    """
    more, less, layer = rng.uniform(1.05, 1.5), rng.uniform(0.5, 0.95), f"piled_raft.soil.{rng.choice(LAYERS)}"
    scaled = [
        {"piled_raft.load": more},
        {"bridge_piles.0.head_load": more},
        {"banks.0.gamma": more, "banks.1.gamma": more},
        {"banks.0.phi": less, "banks.0.c": less},
        {"S_u": less},
        {f"{layer}.c": less, f"{layer}.phi": less},
        {f"{layer}.gamma": max(less, 0.8)},
        {"piled_raft.water_depth": less},
        {"bridge_piles.0.capacity": less},
    ]
    changes = [{path: factor * case.get(path) for path, factor in one.items()} for one in scaled]
    optional = ["head_load", "capacity", "allowed_settlement", "allowed_displacement"]
    missing = ["S_u", "banks.0.c", "banks.0.phi", f"{layer}.c", f"bridge_piles.0.{rng.choice(optional)}"]
    return [*changes, *({path: None} for path in missing), {"piled_raft.water_depth": math.inf}]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_more_load_weaker_soil_or_a_missing_input_never_earns_a_pass(seed):
    rng = random.Random(seed)
    case = some_design(rng)
    while case.solve().verdict == "passes":
        case = case.replace(rng.choice(worse(case, rng)[:9]))
    for changes in worse(case, rng):
        assert case.replace(changes).solve().verdict != "passes", changes


def test_a_confirmed_tip_resistance_counts_in_full_under_a_bridge_pile():
    changes = {"bridge_piles.0.length": 41.5, "piled_raft.soil.7.q_pk": 300, "piled_raft.soil.8.q_pk": 3000}
    case = DESIGN.replace(bridge_piles=DESIGN.bridge_piles[:1]).replace(changes)
    confirmed = case.replace(confirmed=[*case.confirmed, "piled_raft.soil.8.q_pk"])
    gain = confirmed.solve().checks["bridge_bearing"].limit - case.solve().checks["bridge_bearing"].limit
    lost_share = 0.9 * (1 - 0.3 / (1.5 * 2))  # the tip is 0.3 m inside the sand, of the 1.5 d that it needs
    assert gain == pytest.approx(lost_share * math.pi * 0.4 ** (1 / 3) * 3000 / 2)
