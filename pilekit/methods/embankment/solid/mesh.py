"""The graded mesh of an embankment's ground, and the depths of its piles' nodes."""

import math
from typing import TYPE_CHECKING

import numpy as np

from pilekit.core.errors import InputError
from pilekit.fem import beam
from pilekit.fem.grid import BoxMesh, graded
from pilekit.soil.profile import Array

if TYPE_CHECKING:
    from pilekit.methods.embankment.case import Embankment

SIZES = {"coarse": 6.0, "medium": 4.0, "fine": 3.3}  # across an element among the piles, in m
MAX_UNKNOWNS = 160_000
MAX_RAFT_PILES = 400

_FLATNESS = 0.7  # an element's height over its width
_GROWTH = 0.1  # of the element size with distance, for each metre of that size: so refining refines everywhere
_NEAR = 30.0  # m of ground between a bridge pile and the rafts that is meshed as finely as they are


def element_size(case: "Embankment") -> float:
    return SIZES[case.mesh] if isinstance(case.mesh, str) else case.mesh


def mesh(case: "Embankment") -> tuple[BoxMesh, list[Array]]:
    """The grid, and the depths of the nodes of each pile: the rafts' in turn, then the bridge's."""
    h, head = element_size(case), case.piled_raft.depth
    lengths = case.piles()[..., 2]
    if lengths.shape[1] > MAX_RAFT_PILES:
        raise InputError(
            f"piled_raft: {lengths.shape[1]:,} piles under one raft are more than the limit of {MAX_RAFT_PILES} "
            "in three dimensions"
        )
    grid = BoxMesh(_across(case, 0, h), _across(case, 1, h), _down(case, h))
    by_length = {L: beam.mesh(head, head + L, 2 * _FLATNESS * h, grid.z) for L in np.unique(lengths)}
    depths = [by_length[L] for L in lengths.ravel()]
    depths += [beam.mesh(0, min(pile.length, grid.z[-1]), min(h / 4, 2), grid.z) for pile in case.bridge_piles]
    if (count := 3 * math.prod(grid.shape) + 5 * sum(map(len, depths))) > MAX_UNKNOWNS:
        raise InputError(
            f"mesh: {case.mesh!r} gives about {count:,} unknowns, more than the limit of {MAX_UNKNOWNS:,}. "
            f"Give an element size of more than {h:g} m, or leave out distant rafts and banks"
        )
    return grid, depths


def _across(case: "Embankment", axis: int, h: float) -> Array:
    """Planes along x or y: `h` apart over the rafts and out to the bridge piles, and wider under the banks."""
    raft = case.piled_raft.raft
    centres, half = np.array(case.raft_centres)[:, axis], (raft.size_x, raft.size_y)[axis] / 2
    low, high = centres.min() - half, centres.max() + half
    zones = [(centre - half, centre + half, h) for centre in centres]
    for pile in case.bridge_piles:
        at = (pile.x, pile.y)[axis]
        towards = np.clip(np.clip(at, low, high), at - _NEAR, at + _NEAR)
        zones.append((min(at - pile.d / 2, towards), max(at + pile.d / 2, towards), h))
    for bank in case.banks:
        width = bank.base_width
        zones.append((bank.y[0], bank.y[1], 4 * h) if axis else (bank.x - width / 2, bank.x + width / 2, 1.25 * h))
    ends = min(zone[0] for zone in zones) - case.boundary_distance, max(z[1] for z in zones) + case.boundary_distance
    # The first bridge pile stands at the centre of an element, where stress is most accurate.
    first = (case.bridge_piles[0].x, case.bridge_piles[0].y)[axis]
    wanted = [first - h / 2, first + h / 2, *(end for bank in case.banks for end in bank.y if axis)]
    wanted = [place for place in wanted if ends[0] < place < ends[1]]
    return graded(_spaced([low, high, *ends], wanted, h / 2), zones, min(_GROWTH * h, 1))


def _down(case: "Embankment", h: float) -> Array:
    """Planes down to rock. They follow the pile tips and the layers, save where that would leave a sliver."""
    piled_raft, ground = case.piled_raft, case.piled_raft.ground
    tips = np.unique(piled_raft.depth + case.piles()[..., 2])[::-1]
    ground.reach(tips.max(initial=0), "the pile tip")
    loaded = tips[0] if tips.size else 2 * piled_raft.raft.size_x
    base = ground.bottom
    if math.isinf(base):
        base = max(loaded, *(pile.length for pile in case.bridge_piles)) + case.boundary_distance
    edges, index = ground.cut(0, base)
    contrast = np.abs(np.diff(np.log(ground.of("Es", index))))
    kinds = [(layer.Es, layer.c, layer.phi) for layer in (ground.layers[i] for i in index)]
    boundaries = [edges[i + 1] for i in np.argsort(-contrast, kind="stable") if kinds[i] != kinds[i + 1]]
    stops = _spaced([0.0, base], [*tips, *boundaries], _FLATNESS * h / 3)
    return graded(stops, [(0, loaded, _FLATNESS * h)], min(_GROWTH * h / 2, 1))


def _spaced(stops: list[float], wanted: list[float], gap: float) -> list[float]:
    """`stops`, and each of `wanted` in turn unless it lies within `gap` of one already taken."""
    for place in wanted:
        if np.abs(np.subtract(stops, place)).min() >= gap:
            stops = [*stops, place]
    return stops
