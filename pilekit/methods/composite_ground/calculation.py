"""The order of the calculation: load, piles, capacity and settlement."""

from typing import TYPE_CHECKING, NamedTuple

from pilekit.core.sheet import Sheet
from pilekit.methods.composite_ground import capacity, loads, plan, settlement, slices, with_time
from pilekit.methods.composite_ground.single_pile import lacking_resistance
from pilekit.methods.composite_ground.stress import AddedStress
from pilekit.piles.forces import PileForces

if TYPE_CHECKING:
    from pilekit.methods.composite_ground.case import CompositeGround


class GroundSolution(NamedTuple):
    slices: slices.GroundSlices
    load: loads.BaseLoad
    bearing: capacity.Bearing
    f_a: float
    surcharge: float  # γ_m (d − 0.5), on which f_a counts
    stress: AddedStress | None  # None if the net pressure is not known
    sums: dict[str, settlement.Summation]
    pile_forces: list[PileForces]


def solve(sheet: Sheet["CompositeGround"]) -> GroundSolution:
    case = sheet.case
    case.ground.reach(case.depth + case.treated_depth + 0.01, "the ground just under the raft and its piles")
    settlement.check_reach(case)
    cut = slices.cut(case)
    _ask_for_moduli_too(case, cut)

    load = loads.calculate(sheet)
    bearing = capacity.calculate(sheet)
    f_a, surcharge = capacity.for_design(sheet, load.gamma_m)

    stress, sums = None, {}
    if load.p0:
        stress = AddedStress(case, load.p0, load.moments.slopes)
        sums = settlement.calculate(sheet, cut, bearing, stress)
        if case.settlement_method in sums:
            plan.calculate(sheet, stress, sums[case.settlement_method])
            if case.history:
                with_time.calculate(sheet, stress.p0, sums[case.settlement_method])
        sheet.attach(stress=stress)
    sheet.attach(sums=sums)

    forces = [
        PileForces.axial(pile, name, case.depth + case.head, pile.length, load=bearing.piles[name].R_a)
        for name, pile in case.piles().items()
    ]
    return GroundSolution(cut, load, bearing, f_a, surcharge, stress, sums, forces)


def _ask_for_moduli_too(case: "CompositeGround", cut: slices.GroundSlices) -> None:
    """Missing moduli stop nothing. But a table that is refused for its resistances has all its gaps named at once."""
    layers = [index for index in cut.lacking if index != slices.CUSHION]
    wants_settlement = case.allowed_settlement or any(layer.Es for layer in case.soil)
    if layers and wants_settlement:
        held_by_soil = [pile for pile in case.piles().values() if not (pile.R_a or pile.f_pk or pile.granular)]
        if any(lacking_resistance(case, pile) for pile in held_by_soil):
            case.ground.of("Es", layers)
