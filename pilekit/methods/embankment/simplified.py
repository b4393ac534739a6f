"""The bridge piles in the simplified analysis: each is a beam on springs, in the ground that the embankment moves."""

from collections import defaultdict
from typing import TYPE_CHECKING

import numpy as np

from pilekit.core.result import Columns
from pilekit.fem.embedded_pile import tip_spring
from pilekit.methods.embankment import equations, group, passive_pile
from pilekit.methods.embankment.free_field import FreeField, pile_depths
from pilekit.methods.embankment.parts import BridgePile, young
from pilekit.methods.embankment.passive_pile import SprungPile
from pilekit.methods.embankment.response import PileResponse
from pilekit.soil.profile import Array

if TYPE_CHECKING:
    from pilekit.methods.embankment.case import Embankment


def ground_movements(case: "Embankment", field: FreeField) -> list[Columns]:
    """The movement of the free field down each bridge pile. Piles that are alike share one solve of the ground."""
    depths = [pile_depths(case, pile) for pile in case.bridge_piles]
    alike = defaultdict(list)
    for index, pile in enumerate(case.bridge_piles):
        alike[pile.d, depths[index].tobytes()].append(index)

    found = {}
    for (d, _), indices in alike.items():
        z = depths[indices[0]]
        places = [(case.bridge_piles[index].x, case.bridge_piles[index].y) for index in indices]
        for index, (v_x, v_y, v_z) in zip(indices, field.movements(places, z, nearest=d / 2), strict=True):
            found[index] = {"z": z, "soil_u_x": v_x, "soil_u_y": v_y, "soil_u_z": v_z}
    return [found[index] for index in range(len(depths))]


def respond(case: "Embankment", pile: BridgePile, stresses: Columns, moved: Columns) -> PileResponse:
    """How one pile that stands alone answers the `stresses` of the free field, and its movement."""
    sprung = _on_springs(case, pile, moved)
    return _response(pile, sprung, stresses, sprung.drag(0.0, pile.head_load or 0.0), np.zeros((2, 2)))


def respond_together(case: "Embankment", stresses: list[Columns], movements: list[Columns]) -> list[PileResponse]:
    piles = case.bridge_piles
    if len(piles) == 1:
        return [respond(case, piles[0], stresses[0], movements[0])]
    sprung = [_on_springs(case, pile, moved) for pile, moved in zip(piles, movements, strict=True)]
    return [_response(piles[i], sprung[i], stresses[i], *one) for i, one in enumerate(group.solve(case, sprung))]


def _response(
    pile: BridgePile, sprung: SprungPile, stresses: Columns, dragged: tuple[Array, Array, Array], on_head: Array
) -> PileResponse:
    z, (u_z, friction, N) = sprung.z, dragged
    u_x, M_x = passive_pile.bend(z, sprung.EI, sprung.across, sprung.soil[0], sprung.tip, on_head[:, 0])
    u_y, M_y = passive_pile.bend(z, sprung.EI, sprung.across, sprung.soil[1], sprung.tip, on_head[:, 1])
    along = {"z": z, "u_x": u_x, "u_y": u_y, "u_z": u_z, "moment": np.hypot(M_x, M_y)}
    along |= {"bending_x": M_x, "bending_y": M_y, "friction": friction / float(pile.perimeter), "axial_force": N}
    pressures = np.maximum(stresses["pressure_x"], stresses["pressure_y"]).clip(min=0)
    return PileResponse(stresses, along, passive_pile.neutral_plane(z, N, friction), stresses["z"], pressures)


def _on_springs(case: "Embankment", pile: BridgePile, moved: Columns) -> SprungPile:
    ground, nu = case.piled_raft.ground, case.piled_raft.nu_soil
    z, tip, perimeter = moved["z"], pile.fixity(ground.bottom), float(pile.perimeter)
    middles = (z[:-1] + z[1:]) / 2
    E: Array = young(case, ground.at("Es", middles))
    G = equations.shear_modulus(E, nu)

    across = case.spring_scale * np.pi * pile.d * equations.normal_spring(pile.modulus, G, nu, pile.d)
    along = case.spring_scale * perimeter * equations.shaft_spring(pile.modulus, E, G, pile.length, pile.d)
    slip = perimeter * ground.at("q_sk", middles, np.inf)
    k_tip = tip_spring(G[-1], nu, pile.d) if tip == "floating" else np.inf

    EI, EA = float(pile.bending_stiffness), float(pile.modulus * pile.area)
    soil = np.array([moved[f"soil_u_{axis}"] for axis in "xyz"])
    return SprungPile(z, EI, EA, across, along, slip, tip, k_tip, soil)
