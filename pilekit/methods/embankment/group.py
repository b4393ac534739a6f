"""Bridge piles that act together. Each holds up the ground round the others, and a cap ties the heads of a pier.

The springs of a pile stand for its own effect on the soil. Its effect at the other piles comes from the layered ground.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from scipy.linalg import block_diag

from pilekit.core.errors import ConvergenceError
from pilekit.fem import beam
from pilekit.methods.embankment import piers
from pilekit.methods.embankment.parts import young
from pilekit.methods.embankment.passive_pile import SprungPile
from pilekit.soil.ground_movement import LayeredGround
from pilekit.soil.profile import Array

if TYPE_CHECKING:
    from pilekit.methods.embankment.case import Embankment

_LEVELS = 20  # along the longest pile, at which the piles feel each other
_MOST_STEPS = 60


def _interaction(case: "Embankment", deepest: float) -> tuple[Array, Array]:
    """The levels, and the settlement at each level of each pile from a unit force at each level of each other pile."""
    ground, piles = case.piled_raft.ground, case.bridge_piles
    breaks = ground.edges if len(ground.edges) < _LEVELS else ()
    levels = z = beam.mesh(0.0, deepest, deepest / _LEVELS, breaks)
    if (rock := min(ground.bottom, 10 * deepest)) > deepest + 1e-3:
        z = np.r_[z, deepest + (rock - deepest) * np.linspace(0, 1, 13)[1:] ** 2]
    E = young(case, np.array([ground.mean("Es", top, bottom) for top, bottom in np.c_[z[:-1], z[1:]]]))
    layered = LayeredGround(z, E, case.piled_raft.nu_soil, min(pile.d for pile in piles) / 2, rings=32)
    by_radius = layered.around(np.eye(len(levels), len(z)))[:, :, : len(levels), 1]  # (force, ring, level)

    places = np.array([(pile.x, pile.y) for pile in piles])
    apart = np.linalg.norm(places[:, None] - places, axis=-1)
    shares = _hats(apart.ravel(), layered.r).reshape(*apart.shape, -1) * (apart > 0)[..., None]
    matrix = np.tensordot(shares, by_radius, (2, 1)).transpose(0, 3, 1, 2)
    return levels, matrix.reshape(len(piles) * len(levels), -1)


def _hats(x: Array, nodes: Array) -> Array:
    """The matrix of linear interpolation from the nodes to x."""
    return np.array([np.interp(x, nodes, one) for one in np.eye(len(nodes))]).T


def solve(case: "Embankment", piles: Sequence[SprungPile]) -> list[tuple[tuple[Array, Array, Array], Array]]:
    """For each pile: what `drag` gives, and the cap's force and moment on its head, as (2, the directions x and y).

    Newton's method finds the ground that the others hold up at each level, each head's load, and each cap's movement.
    """
    levels, ground = _interaction(case, max(pile.z[-1] for pile in piles))
    hats, n, m = [_hats(pile.z, levels) for pile in piles], len(piles), len(levels)
    tie, given = piers.ties(case.bridge_piles), np.array([pile.head_load or 0.0 for pile in case.bridge_piles])
    is_tied, down, sideways = np.abs(tie).sum(axis=(1, 2)) > 0, tie[:, 2], tie[:, [[0, 1], [3, 4]]]
    heads = [pile.free_head() if tied else (np.zeros((2, 2)),) * 2 for pile, tied in zip(piles, is_tied, strict=True)]
    free, stiffness = np.array(heads).swapaxes(0, 1)
    cap_springs = np.einsum("iakc,iab,ibkd->cd", sideways, stiffness, sideways)
    flexibility = max(pile.z[-1] / pile.EA for pile in piles)  # puts forces on the scale of movements

    def on_heads(cap: Array) -> Array:
        return stiffness @ (sideways @ cap - free)

    def state(unknowns: Array) -> tuple[list[tuple[Array, Array, Array]], Array]:
        held, loads, cap = np.split(unknowns, [n * m, n * m + n])
        found = [
            pile.drag(hat @ up, load)
            for pile, hat, up, load in zip(piles, hats, held.reshape(n, m), loads, strict=True)
        ]
        forces = np.concatenate([pile.forces(*one) @ hat for pile, hat, one in zip(piles, hats, found, strict=True)])
        gaps = np.where(is_tied, [w[0] for w, _, _ in found] - down @ cap, flexibility * (loads - given))
        on_caps = (loads - given) @ down + np.einsum("iakc,iak->c", sideways, on_heads(cap))
        return found, np.r_[held - ground @ forces, gaps, flexibility * on_caps]

    def slopes(found: list[tuple[Array, Array, Array]]) -> Array:
        changes = [pile.changes(hat, one[1]) for pile, hat, one in zip(piles, hats, found, strict=True)]
        by_ground = block_diag(*(hat.T @ f[:, :-1] for hat, (_, f) in zip(hats, changes, strict=True)))
        by_load = block_diag(*(hat.T @ f[:, -1:] for hat, (_, f) in zip(hats, changes, strict=True)))
        head_by_ground = block_diag(*(w[:1, :-1] * tied for (w, _), tied in zip(changes, is_tied, strict=True)))
        head_by_load = np.diag(np.where(is_tied, [w[0, -1] for w, _ in changes], flexibility))
        none = np.zeros((n * m, len(cap_springs)))
        return np.block(
            [
                [np.eye(n * m) - ground @ by_ground, -ground @ by_load, none],
                [head_by_ground, head_by_load, -down],
                [none.T, flexibility * down.T, flexibility * cap_springs],
            ]
        )

    unknowns = np.r_[np.zeros(n * m), given, np.zeros(len(cap_springs))]
    found, misfit = state(unknowns)
    for _ in range(_MOST_STEPS):
        if np.abs(misfit).max() <= 1e-6 * max(np.abs(w).max() for w, _, _ in found):
            return list(zip(found, on_heads(unknowns[n * m + n :]), strict=True))
        step, before = np.linalg.solve(slopes(found), -misfit), np.linalg.norm(misfit)
        for share in 0.5 ** np.arange(8):
            found, misfit = state(unknowns + share * step)
            if np.linalg.norm(misfit) < before:
                break
        unknowns = unknowns + share * step
    raise ConvergenceError("The bridge piles found no balance together: check their loads, and the soil's q_sk.")
