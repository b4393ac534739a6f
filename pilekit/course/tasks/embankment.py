"""Exercises on the piled embankment of Zhu et al."""

import math
from functools import cache, lru_cache
from typing import NamedTuple, cast

from pilekit.core.case import Case
from pilekit.course.questions import Cheapest, Choice, Number, require, trend
from pilekit.course.tasks.task import Problem, option, steps, task
from pilekit.files.cases import load
from pilekit.methods.piled_raft.capacity import pile_capacities
from pilekit.methods.piled_raft.case import PiledRaft

_shipped = cache(load)


@cache
def _raft_of_the_paper() -> PiledRaft:
    """The paper's own rule for a pile's capacity: q_sk and q_pk count in full, for any diameter and any tip."""
    return cast(PiledRaft, _shipped("zhu2007_raft")).replace({"pile.installation": "precast"}, confirmed=["soil"])


class _Raft(NamedTuple):
    """What the exercises ask of a solved raft."""

    max_settlement: float
    differential_settlement: float
    max_raft_moment: float
    corner_load: float


@lru_cache(maxsize=1024)
def _solved(case: Case) -> _Raft:
    """Many students of a class get the same raft, so it is solved once. A whole result is too large to keep."""
    result = case.solve()
    differential_settlement = result.max_settlement - result.min_settlement
    corner_load = float(result.tables.columns("piles")["load"][0])
    return _Raft(result.max_settlement, differential_settlement, result.max_raft_moment, corner_load)


def _with_piles(d: float = 0.8, length: float = 33.0, D: float = 2.0, E_c: float = 30.0) -> Case:
    piles = {"piled_raft.pile.d": d, "piled_raft.pile.length": length, "piled_raft.pile.installation": "precast"}
    return _shipped("zhu2007").replace(piles | {"bridge_piles.0.d": D, "bridge_piles.0.E": f"{E_c} GPa"})


@cache
def _values_with(**sizes: float) -> dict[str, float]:
    return _with_piles(**sizes).solve().values


@task(
    "4.1",
    "By hand: a raft's pile and a bridge pile",
    d=[0.7, 0.8, 0.9, 1.0],
    length=steps(30, 35.5, 0.5),
    D=steps(1.5, 2.5, 0.1),
    E_c=[28, 30, 32, 34],
)
def by_hand(d: float, length: float, D: float, E_c: float) -> Problem:
    case = _with_piles(d, length, D, E_c)
    # A raft's pile has the same capacity beside any bridge pile, and the reverse. So a class needs few solves.
    raft, bridge = _values_with(d=d, length=length), _values_with(D=D, E_c=E_c)
    R_a, alpha, M_cr = raft["pile_capacity"], raft["alpha"], bridge["M_cr_low"]
    text = f"""
        The raft's piles are {d} m across and {length} m long, with their heads 0.8 m down in the soil of the
        paper's site (notebook 04). As in the paper, apply no size factor to them.
        The bridge pile is {D} m across, of concrete with $E_c$ = {E_c} GPa. Find:
    """
    capacity = {
        "That is the ultimate capacity. The characteristic one is half of it.": 2 * R_a,
        "Add the tip.": (1 - alpha) * R_a,
    }
    share = {"Set the tip against the ultimate capacity, not the characteristic one.": 2 * alpha}
    share["Divide by shaft and tip together."] = alpha / (1 - alpha)
    cracking = {
        "The outermost fibre is half a diameter from the axis.": M_cr / 2,
        "f'_c goes under the root in kPa, not in MPa.": M_cr / math.sqrt(1e3),
        "That is the high estimate.": bridge["M_cr_high"],
    }
    asked = ("pile_capacity", R_a, capacity), ("alpha", alpha, share), ("M_cr_low", M_cr, cracking)
    return Problem(case, text, [Number(name, case.outputs[name], value, slips) for name, value, slips in asked])


@task(
    "4.2",
    "Predict, then slide: a thicker raft",
    thin=[0.5, 0.55, 0.6],
    thick=steps(1.4, 2.0, 0.1),
    total=steps(15000, 22000, 500),
)
def predict(thin: float, thick: float, total: float) -> Problem:
    case = _shipped("zhu2007_raft").replace({"raft.thickness": thin, "raft.gamma": 0}, load=total)
    before, after = _solved(case), _solved(case.replace({"raft.thickness": thick}))
    text = f"""
        The paper's raft carries {total} kN in all, its own weight included. It is thickened from {thin} m to
        {thick} m, and that total stays the same. Predict the first two answers, then slide for the third.
    """
    corners = before.corner_load, after.corner_load
    spreads = before.differential_settlement, after.differential_settlement
    stiffest = "A stiff raft makes the piles settle alike, and a corner pile has the fewest neighbours to drag it down."
    hint = "If all the piles settled alike, which would need the most load to do so?"
    level = "The raft evens the settlements out, and pays for it in moment."
    moment = {"That is the thin raft's moment.": before.max_raft_moment}
    thickened = case.outputs["max_raft_moment"].but(en="largest moment in the thick raft")
    return Problem(
        case,
        text,
        [
            trend("corner", "the load on a corner pile", *corners, stiffest, hint),
            trend("dish", "the differential settlement", *spreads, level, "Picture a rigid raft."),
            Number("moment", thickened, after.max_raft_moment, moment),
        ],
    )


@task("4.3", "Design: piles that pass", total=steps(15000, 22000, 250), e_x=steps(0, 0.8, 0.04))
def design(total: float, e_x: float) -> Problem:
    case = _raft_of_the_paper().replace(load=total, e_x=e_x, element_size=1.6)
    text = f"""
        The paper's raft fails the code's checks. Keep its 15 piles, for its own weight and a load of {total} kN
        that is {e_x} m off centre along x. As in the paper, the soil table's resistances count in full.
        Find the least volume of piles with which no check fails. Look at the soil table before you start.
        The verdict stays "incomplete", as no limit is given for the settlement.
    """
    options = {"d": option(case, "pile.d", 0.6, 1.0, 0.1), "length": option(case, "pile.length", 30, 44, 1)}

    def build(d: float, L: float) -> Case:
        return case.replace({"pile.d": d, "pile.length": L})

    mean_load = case.total_load / len(case.piles())
    return Problem(case, text, [Cheapest(options, build, lambda d, L: mean_load > 1.001 * _capacity(d, L))])


@cache
def _capacity(d: float, length: float) -> float:
    raft = _raft_of_the_paper().replace({"pile.d": d, "pile.length": length})
    return float(pile_capacities(raft).R_a.mean())


@task(
    "4.4",
    "Critique: a sum that never settles",
    total=steps(14000, 20000, 250),
    length=steps(30, 33, 0.5),
    dz=[0.4, 0.5, 0.6],
)
def critique(total: float, length: float, dz: float) -> Problem:
    case = _shipped("zhu2007_raft").replace({"pile.length": length}, load=total, sublayer=dz)
    rough, fine = (_solved(case.replace(sublayer=size)).max_settlement for size in (dz, dz / 2))
    text = f"""
        A colleague puts a central {total} kN, and the raft's weight, on piles {length} m long.
        Summing on each pile's axis in
        slices of {dz} m, they get {1e3 * rough:.1f} mm, and propose thinner slices for more accuracy. Try it.
    """
    require(fine > 1.4 * rough)
    quantity = case.outputs["max_settlement"].but(en=f"greatest settlement with slices of {dz / 2} m")
    reasons = {
        "converges": "Halve the slices twice more, and look at the differences.",
        "diverges": "The tip load is a point, and the integral of 1 / h² from 0 is infinite. Spread it over the base.",
    }
    return Problem(
        case,
        text,
        [
            Number("settlement", quantity, fine, {"That is the colleague's value.": rough}),
            Choice("limit", "what does the sum do as the slices thin?", "diverges", reasons),
        ],
    )


TASKS = by_hand, predict, design, critique
