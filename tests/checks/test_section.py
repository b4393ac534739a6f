"""A pile's section, and the slab above it. The answers are published ones, another program's, or closed forms."""

import math
import sys
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import pilekit as pk
from pilekit.checks import section, strength
from pilekit.codes import gb50010, jgj94, sections
from pilekit.methods import kinds
from pilekit.piles import plane_sections
from pilekit.piles.pile import Pile

sys.path.append(str(Path(__file__).parent))

CAGE = {"concrete": "C30", "steel": "HRB400", "bars": 16, "bar_d": "20 mm", "cover": "50 mm"}
CAGE |= {"hoop_d": "12 mm", "hoop_spacing": "100 mm"}
DESIGN = pk.load("lateral_pile_design").replace({"pile.reinforcement": CAGE})


def caged(d, cage=(), **outline):
    pile = Pile(d=d, length=20, E=3e7, reinforcement=CAGE | dict(cage), **outline)
    return sections.Caged(pile, pile.reinforcement, pile.reinforcement.bars)


def test_a_round_section_follows_the_codes_closed_form():
    assert caged(0.8).moment(np.array([0, 2000, 6000])) == approx([556.8, 894.3, 738.5], rel=2e-4)
    assert caged(0.8).shear(0.0) == approx(841.5, rel=1e-3)
    assert caged(0.8).shear(-1000.0) == approx(641.5, rel=1e-3)


def test_strips_agree_with_two_other_programs_and_lie_just_under_the_closed_form(monkeypatch):
    monkeypatch.setattr(plane_sections, "STEEL_STRAIN", 0.03)  # they were run without the limit of GB 50010
    pile, N = caged(1.0, {"bar_d": "25 mm", "cover": "47.5 mm"}), np.array([-1000, 0, 2000, 5000])
    by_strips = np.interp(N, *plane_sections.interaction(pile.fibres, pile.laws, 1.0))
    assert by_strips == approx([755.2, 1097.8, 1572.0, 1837.5], rel=5e-3)
    assert pile.moment(N) == approx([766.2, 1108.3, 1602.0, 1896.4], rel=1e-3)


@pytest.mark.parametrize(
    "outline", [{"shape": "square"}, {"wall_thickness": 0.13}, {"shape": "square", "wall_thickness": 0.13}], ids=str
)
def test_square_and_hollow_sections_agree_with_structuralcodes(outline):
    pytest.importorskip("structuralcodes")
    from peer_sections import calculator

    ours = caged(0.6, {"bars": 12}, **outline)
    peer = calculator(ours.pile)
    for N in (-800, 0, 1000, 2200):
        assert ours.moment(N) == approx(abs(peer.calculate_bending_strength(n=-1e3 * N).m_y) / 1e6, rel=5e-3)


def test_published_shafts_and_a_crack_in_tension():
    assert caged(0.6, {"steel": "HRB335", "bars": 12}).compression == approx(3848, abs=1)
    assert caged(0.8, {"steel": "300 MPa", "concrete": "14.3 MPa", "bar_d": 0.018}).compression == approx(
        6129, rel=5e-4
    )
    assert caged(0.6, {"bars": 12, "hoop_spacing": 0.2}).compression == approx(0.7 * 14300 * math.pi * 0.09)
    assert caged(0.6, {"bars": 12}).crack_widths(np.array([-600.0]), np.zeros(1)) == approx(0.224e-3, rel=3e-3)


def test_a_cracked_square_has_the_textbooks_neutral_axis():
    pile = caged(0.5, {"bars": 4}, shape="square")
    nA, h_0, a = 2e8 / 3e7 * 2 * math.pi * 0.01**2, 0.44, 0.06  # both layers of two bars, as concrete
    x = max(np.roots([0.25, 2 * nA, -nA * (h_0 + a)]))
    inertia = 0.5 * x**3 / 3 + nA * ((h_0 - x) ** 2 + (x - a) ** 2)
    assert pile.cracked.bar_stress(0.0, 50.0) == approx(2e8 / 3e7 * 50 * (h_0 - x) / inertia, rel=5e-3)


def test_the_check_uses_design_forces_and_the_least_axial_load():
    result = DESIGN.solve()
    assert result.checks["pile_strength"].demand == approx(1.35 * result.max_moment, rel=5e-3)
    assert result.moment_capacity == approx(556.8, rel=2e-4)
    pressed = DESIGN.replace(axial_load=2000, H=200).solve()
    assert pressed.moment_capacity == approx(894.3, rel=2e-4)
    assert pressed.checks["pile_strength"].demand == approx(1.35 * pressed.max_moment + 2000 * 0.8 / 30, rel=5e-3)
    for axial_load in (7000, -2000):
        assert not DESIGN.replace(axial_load=axial_load).solve().checks["pile_strength"].passed
    hoops = math.pi * 0.712 * math.pi * 0.006**2 / 0.1
    assert result.steel_mass == approx(7850 * result.cage_depth * (16 * math.pi * 0.01**2 + hoops))
    assert max(2 * 16 / 3, 4 * result.T) <= result.cage_depth <= 16


@pytest.mark.parametrize("shape", ["round", "square"])
def test_the_chosen_bars_are_the_fewest_that_pass(shape):
    case = DESIGN.replace({"pile.reinforcement.bars": None, "pile.shape": shape})
    chosen = case.solve()
    fewer = case.replace({"pile.reinforcement.bars": chosen.bars - (1 if shape == "round" else 2)}).solve()
    assert (chosen.verdict, fewer.verdict) == ("passes", "fails")


def test_with_no_cage_strength_is_not_covered_unless_no_cage_would_do():
    bare = DESIGN.replace({"pile.reinforcement": None})
    assert section.NOT_CHECKED in bare.solve().not_covered and section.NOT_CHECKED not in DESIGN.solve().not_covered
    assert "pile_strength" not in bare.solve().checks
    at_48_MPa = bare.replace(H=0, M=48e3 * math.pi * 0.8**3 / 32)
    for case in (at_48_MPa, at_48_MPa.replace({"pile.EI": bare.pile.bending_stiffness})):
        assert not case.solve().checks["pile_strength"].passed


def test_a_steel_pipe_and_a_prestressed_pipe():
    pipe = DESIGN.replace({"pile.reinforcement": None, "pile.wall_thickness": 0.012})
    steel = pipe.replace({"pile.E": "210 GPa", "pile.yield_stress": "345 MPa"}).solve()
    assert steel.moment_capacity == approx(345e3 / 1.1 * math.pi * (0.8**4 - 0.776**4) / 32 / 0.8)
    rated = {"moment": 470, "cracking_moment": 150, "shear": 400, "compression": 6000}
    prestressed = pipe.replace({"pile.wall_thickness": 0.11, "pile.rated": rated})
    checks = prestressed.solve().checks
    assert checks["pile_strength"].limit == 470 and not checks["pile_cracking"].passed
    assert "pile.rated.tension" in prestressed.replace(axial_load=-100).solve().unchecked["pile_strength"]


@pytest.mark.parametrize("bold", [{"load_factor": 1}, {"reinforcement.allowed_crack": "1 mm"}], ids=str)
def test_a_bold_factor_or_limit_does_not_rescue_a_cage(bold):
    weak = {"pile.reinforcement.bars": 8, "pile.reinforcement.bar_d": 0.02, "H": 115}
    assert DESIGN.replace(weak).solve().verdict == "fails"
    assert DESIGN.replace(weak | {f"pile.{name}": value for name, value in bold.items()}).solve().verdict != "passes"


@pytest.mark.parametrize(
    ("cage", "message"),
    [
        ({"bars": 120}, "do not fit"),
        ({"bars": 5}, "at least 6"),
        ({"concrete": "C33"}, "'C30'"),
        ({"cover": "400 mm"}, "past the centre"),
        ({"bar_d": 20}, '"20 mm"'),
    ],
)
def test_an_impossible_cage_is_refused(cage, message):
    with pytest.raises(pk.InputError, match=message):
        DESIGN.replace({"pile.reinforcement": CAGE | cage})


@pytest.mark.parametrize("kind", [kind for kind in kinds() if kind != "composite_ground"])
def test_every_design_has_a_cage_and_fails_with_a_feeble_one(kind):
    case = pk.load(f"{kind}_design")
    result = case.solve()
    assert section.NOT_CHECKED not in result.not_covered and result.checks["pile_strength"].passed
    for path in result.arrays["sections"]:
        feeble = {"bars": 6, "bar_d": "8 mm", "cover": "40 mm", "concrete": "6 MPa"}
        assert case.replace({f"{path}.reinforcement": feeble}).solve().verdict == "fails"


def test_design_can_count_the_steel():
    choices, case = {"pile.d": [0.7, 0.8, 0.9, 1.0]}, DESIGN.replace({"pile.reinforcement.bars": None})
    found = pk.design(case, choices, cost="materials", progress=False)
    assert found.cost == approx(found.case.pile_volume() + found.result.steel_mass / 100)


def raft(**changes):
    """The published cap: nine piles under a column 0.6 m square, with h_0 = 1.1 m and a_0 = 0.7 m."""
    plan = {"count_x": 3, "count_y": 3, "spacing_x": 1.2, "spacing_y": 1.2}
    column = {"x": 0, "y": 0, "force": 3600 / 1.35, "size_x": 0.6, "size_y": 0.6}
    slab = {"size_x": 3.2, "size_y": 3.2, "thickness": 1.2, "E": 3e7, "gamma": 0, "concrete": "C25", "cover": 0.08}
    pile = {"shape": "square", "d": 0.4, "length": 36.5, "E": 3e7}
    case = pk.load("piled_raft_design").replace(raft=slab, pile=pile, grid=plan, load=0, e_x=0, local_loads=[column])
    return case.replace({f"raft.{name}": value for name, value in changes.items()}).solve()


def test_punching_by_a_column_and_by_a_corner_pile():
    result = raft()
    loads = result.tables.columns("piles")["load"]
    column, pile = result.checks["column_punching"], result.checks["pile_punching"]
    assert (column.limit, column.demand) == approx((7053, 3600 - 1.35 * loads[4]), rel=1e-3)
    by_hand = 2 * 0.56 / 1.2 * (0.6 + 1.1 / 2) * jgj94.thickness_factor(1.2) * 1270 * 1.1
    assert (pile.limit, pile.demand) == approx((by_hand, 1.35 * loads[0]), rel=1e-3)
    assert not raft(thickness=0.45).checks["column_punching"].passed


def test_a_slabs_steel_balances_its_moment():
    A_s = gb50010.slab_steel(500, f_c=14300, f_y=3.6e5, h_0=0.5)
    assert 3.6e5 * A_s * (0.5 - 3.6e5 * A_s / 14300 / 2) == approx(500)
    result = raft(thickness=0.8)
    assert 3.6e5 * result.slab_steel_bottom * 0.7 > 1.35 * result.max_raft_moment
    thin = pk.load("cap_wall_design").replace({"cap.thickness": 0.2, "cap.concrete": "C30"}).solve()
    assert not thin.checks["pile_punching"].passed


@pytest.mark.parametrize("shape", ["round", "square"])
@pytest.mark.parametrize("d", [0.05, 0.2, 0.3, 0.8, 6])
@pytest.mark.parametrize("wall", [None, 0.05, 0.2])
def test_forces_that_are_passed_over_lie_inside_the_strongest_diagram(shape, d, wall):
    pile = Pile(shape=shape, d=d, length=10, wall_thickness=wall and wall * d, E=1e6)
    strongest, (N_sure, M_sure) = sections.strongest(pile, pile.E), strength.surely_resisted(pile)
    share = np.linspace(-0.99, 0.99, 67)
    N, M = share * N_sure, (1 - abs(share)) * M_sure
    assert (M + float(strongest.eccentricity) * np.maximum(N, 0) < strongest.moment(N)).all()
