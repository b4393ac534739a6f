"""The ground under the footing, cut into slices of one modulus each. Depth z is below the footing."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from pilekit.core.quantity import Text
from pilekit.soil.profile import Array

if TYPE_CHECKING:
    from pilekit.methods.composite_ground.case import CompositeGround

CUSHION = -1  # in place of a layer's index


@dataclass(frozen=True)
class GroundSlices:
    """The slices end with the soil table, or at the first that has no modulus."""

    edges: Array
    layers: list[int]
    Es: list[float]
    natural: list[float]  # Es with no cushion, as it is beside the footing
    piles: list[tuple[str, ...]]  # the types that pass through each slice
    zones: list[int]  # 1 down to the first tips, 2 down to the others, 3 beneath
    lacking: list[int]  # the layers, and the cushion, that have no modulus

    @property
    def bottom(self) -> float:
        return float(self.edges[-1])


def cut(case: "CompositeGround") -> GroundSlices:
    """Cut at each layer, at the cushion and at each type's tips."""
    ground, head = case.ground, case.head
    tips = {name: head + pile.length for name, pile in case.piles().items()}
    first_tips, last_tips = min(tips.values(), default=head), max(tips.values(), default=head)
    depths, indices = ground.cut(case.depth, ground.bottom, [case.depth + z for z in (head, *tips.values())])
    edges = (depths - case.depth).round(9)
    inside = (edges[:-1] + np.minimum(np.diff(edges), 1.0) / 2).tolist()  # a depth in each slice

    layers, moduli, natural, piles, zones, lacking = [], [], [], [], [], list[int]()
    for top, z, index in zip(edges.tolist(), inside, indices.tolist(), strict=False):
        layer, soil_Es = index, case.soil[index].Es
        Es = soil_Es
        if case.cushion and z < head:
            layer, Es = CUSHION, case.cushion.Es
        if Es is None and case.z_n and top >= case.z_n - 1e-8:
            break
        if Es is None:
            lacking.append(layer)
        elif not lacking:
            layers.append(layer)
            moduli.append(Es)
            natural.append(soil_Es or Es)
            piles.append(tuple(name for name, tip in tips.items() if head < z < tip))
            zones.append(1 if z < first_tips else 2 if z < last_tips else 3)
    return GroundSlices(edges[: len(layers) + 1], layers, moduli, natural, piles, zones, list(dict.fromkeys(lacking)))


def paths_of(case: "CompositeGround", layers: list[int], column: str) -> Text:
    """One input of these layers by its paths, such as "soil.1.Es (layer 2, silt)"."""
    english, chinese = [], []
    for index in layers:
        if index == CUSHION:
            english.append(f"cushion.{column}")
            chinese.append(f"cushion.{column}")
        else:
            name = case.soil[index].name
            english.append(f"soil.{index}.{column} (layer {index + 1}{name and ', '}{name})")
            chinese.append(f"soil.{index}.{column}（第 {index + 1} 层{name and '，'}{name}）")
    return Text(", ".join(english), "、".join(chinese))
