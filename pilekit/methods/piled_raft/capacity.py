"""The capacity of each pile under a raft, and the share of its load that the paper gives to its tip."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from pilekit.codes import jgj94
from pilekit.core.errors import InputError
from pilekit.core.term import named
from pilekit.methods.piled_raft import equations
from pilekit.piles.pile import Pile
from pilekit.soil.profile import Array, Profile

if TYPE_CHECKING:
    from pilekit.methods.piled_raft.case import PiledRaft


class Capacities(NamedTuple):
    R_a: Array  # of each pile, in kN
    alpha: Array
    Q_sk: Array  # ultimate resistance of each shaft
    Q_pk: Array  # and of each tip


def resistances(ground: Profile, pile: Pile, head: float, length: float) -> tuple[float, float]:
    """The ultimate resistances of a pile's shaft and tip, in kN."""
    resistance = jgj94.ultimate_resistance(ground, pile, head, length)
    resistance.refuse_if_missing(ground)
    if resistance.total <= 0:
        raise InputError(f"soil: q_sk and q_pk are all 0 down to {head + length:g} m, so the piles have no capacity")
    return resistance.shaft, resistance.tip


def pile_capacities(case: "PiledRaft") -> Capacities:
    """R_a and α of every pile. Piles of one length share them."""
    ground = case.ground
    lengths, kind = np.unique(case.piles()[:, 2], return_inverse=True)
    by_length = np.reshape([resistances(ground, case.pile, case.depth, L) for L in lengths], (-1, 2))
    Q_sk, Q_pk = by_length[kind].T
    alpha = equations.tip_share(Q_sk, Q_pk) if case.alpha is None else np.full(len(kind), case.alpha)
    if (alpha + case.beta > 1 + 1e-9).any():
        raise InputError(
            f"beta: {case.beta:g} and alpha = {alpha.max():.3g} are shares of one load, but add up to over 1"
        )
    return Capacities(equations.pile_capacity(Q_sk, Q_pk), alpha, Q_sk, Q_pk)


def most_loaded(Q: Array, capacities: Capacities) -> tuple[int, float, float, float]:
    """Of the pile most loaded for its capacity: its raft, its load and its capacity. Then the mean capacity."""
    raft, pile = np.unravel_index((Q / capacities.R_a).argmax(), Q.shape)
    R_a = named("R_a", capacities.R_a[pile])
    if np.ptp(capacities.R_a) == 0:
        return int(raft), named("Q_max", Q[raft, pile]), R_a, R_a
    return int(raft), named("Q", Q[raft, pile]), R_a, named("R_mean", capacities.R_a.mean())
