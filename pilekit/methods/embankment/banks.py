"""The banks on slip circles: on the day that they are built, with S_u, and in the long term, with c and φ."""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from pilekit.core.quantity import Text
from pilekit.methods.embankment.parts import Bank, drains_at_once, undrained_strength
from pilekit.soil.profile import Layer
from pilekit.soil.slip_circle import Point, Slip, Slope, described, has_c_and_phi, strengths
from pilekit.soil.slip_search import critical_in_slope

if TYPE_CHECKING:
    from pilekit.methods.embankment.case import Embankment

Outline = tuple[Point, ...]

# What stands in for a strength of the fill that is not given. It is generous: a bank that fails with it, fails.
STRONG_FILL = {"c": 20.0, "phi": 35.0}

# The last few circles are remembered, since most sliders leave the banks as they are.
_search = lru_cache(maxsize=16)(critical_in_slope)


class BankSlip(NamedTuple):
    """The critical circle of one section. x on the slip runs from the axis of the first of its banks."""

    slip: Slip
    banks: tuple[int, ...]  # those that the section cuts, counted from 0
    undrained: bool

    @property
    def when(self) -> Text:
        numbers = " + ".join(str(index + 1) for index in self.banks)
        if self.undrained:
            return Text(f"bank {numbers}, undrained", f"主围堤 {numbers}，不排水强度")
        return Text(f"bank {numbers}, with c and φ", f"主围堤 {numbers}，按 c、φ 计")


def loaded_banks(case: "Embankment") -> dict[int, Bank]:
    """The banks that weigh something, by their place in `banks`."""
    return {index: bank for index, bank in enumerate(case.banks) if bank.height > 1e-3 and bank.gamma > 1e-3}


def critical_slip(case: "Embankment") -> BankSlip | None:
    """The worst circle of any bank, or None if the soil table gives no strength to find one with."""
    soil, water_depth = described(_strata(case)), case.piled_raft.water_depth
    water_table = ((0.0, max(water_depth, 0.0)),) if math.isfinite(water_depth) else ()
    found = []
    for undrained in strengths(soil).values() if any(layer.thickness for layer in soil) else ():
        for (surface, fill), banks in _sections(case).items():
            slope = Slope(surface, soil, (fill,), water_table=water_table, undrained=undrained)
            found.append(BankSlip(_search(slope), banks, undrained or not all(map(has_c_and_phi, soil))))
    return min(found, key=lambda one: one.slip.factor, default=None)


def _strata(case: "Embankment") -> list[Layer]:
    """The soil as the circles see it. Like neighbours become one, so that splitting a layer moves no slice."""
    strata: list[Layer] = []
    for layer in case.piled_raft.soil:
        strength: dict[str, Any] = {"gamma": layer.gamma, "c": layer.c, "phi": layer.phi}
        strength |= {"S_u": undrained_strength(case, layer), "S_u_bottom": layer.S_u and layer.S_u_bottom}
        strength["water"] = "separate" if layer.water_is_separate("separate") else "combined"
        thickness = layer.thickness
        is_like = strata and all(getattr(strata[-1], name) == value for name, value in strength.items())
        if is_like and not strength["S_u_bottom"]:
            thickness += strata.pop().thickness
        strata.append(Layer.model_construct(thickness=round(thickness, 9), **strength))
    return strata


def missing_strengths(case: "Embankment") -> list[str]:
    """The inputs that the circles need and do not have. The ground counts as deep as the widest bank is wide."""
    banks = loaded_banks(case)
    missing = [f"banks.{i}.{name}" for i, bank in banks.items() for name in STRONG_FILL if getattr(bank, name) is None]
    ground = case.piled_raft.ground
    depth = min(max(bank.base_width for bank in banks.values()), ground.bottom)
    for index in dict.fromkeys(ground.cut(0, depth)[1]):
        layer = ground.layers[index]
        missing += [f"piled_raft.soil.{index}.{name}" for name in ("gamma", "c", "phi") if getattr(layer, name) is None]
        if undrained_strength(case, layer) is None and not drains_at_once(layer):
            missing.append("S_u")
    return list(dict.fromkeys(missing))


def _sections(case: "Embankment") -> dict[tuple[Outline, Layer], tuple[int, ...]]:
    """Each different cross-section, as its surface and its fill, with the banks that make it."""
    banks = loaded_banks(case)
    sections: dict[tuple[Outline, Layer], tuple[int, ...]] = {}
    for together in sorted(set(_groups(banks))):
        members = [banks[index] for index in together]
        for surface in _surfaces(members):
            height = -min(z for _, z in surface)
            sections.setdefault((surface, _fill(members, height)), together)
    return sections


def _groups(banks: dict[int, Bank]) -> Iterator[tuple[int, ...]]:
    """Between each two ends along y, each bank together with any others that lie on it or against it."""
    ends = sorted({end for bank in banks.values() for end in bank.y})
    for start, end in pairwise(ends):
        present = [index for index, bank in banks.items() if bank.y[0] <= start and end <= bank.y[1]]
        group: list[int] = []
        for index in sorted(present, key=lambda index: banks[index].corners[0]):
            if group and banks[index].corners[0] > max(banks[other].corners[-1] for other in group):
                yield tuple(sorted(group))
                group = []
            group.append(index)
        if group:
            yield tuple(sorted(group))


def _surfaces(members: list[Bank]) -> list[Outline]:
    """The outline of banks whose heights add up, seen from each end, so that either side may slide."""
    corners = np.concatenate([bank.corners for bank in members])
    upright = [x for bank in members if bank.slope * bank.height < 1e-3 for x in bank.corners[[0, -1]]]
    x = np.unique(np.concatenate([corners, np.subtract(upright, 1e-3), np.add(upright, 1e-3)]))
    z = -np.sum([bank.thickness(x) for bank in members], axis=0).round(6)
    x = (x - members[0].x).round(6)
    as_drawn = tuple(zip(x.tolist(), z.tolist(), strict=True))
    mirrored = tuple((-across, depth) for across, depth in reversed(as_drawn))
    return [as_drawn, mirrored]


def _fill(members: list[Bank], height: float) -> Layer:
    """One fill for the section: the heaviest and the weakest of its banks'."""
    strength: dict[str, Any] = {}
    for name, generous in STRONG_FILL.items():
        given = [getattr(bank, name) for bank in members]
        strength[name] = min(generous if value is None else value for value in given)
    # Not validated as a layer of soil, since a light fill may weigh less than any soil does.
    return Layer.model_construct(thickness=height, gamma=max(bank.gamma for bank in members), **strength)
