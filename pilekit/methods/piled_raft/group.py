"""The flexibility of a pile group, by layer-wise summation of Geddes's stresses (Zhu et al., (17) to (23))."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from scipy import sparse
from scipy.spatial.distance import cdist

from pilekit.core.errors import InputError
from pilekit.methods.piled_raft import equations
from pilekit.soil.half_space import disc_vertical, mindlin_vertical, shaft_vertical
from pilekit.soil.profile import Array

if TYPE_CHECKING:
    from pilekit.methods.piled_raft.case import PiledRaft

MAX_STRESSES = 120_000_000  # about 1 GB
GROWTH = 0.08  # a slice's thickness over its distance from the tip


def self_weight_stress(case: "PiledRaft", z: Array) -> Array:
    """The vertical effective stress at depths below the surface, which must be positive for a ratio to it."""
    stress = case.ground.effective_stress(z)
    if stress.min() <= 0:
        raise InputError(
            f"soil: the effective stress at {z.flat[stress.argmin()]:.3g} m is {stress.min():.3g} kPa. "
            "Give gamma as the total unit weight, which under water is above 10 kN/m³"
        )
    return stress


class State(NamedTuple):
    flexibility: Array  # the matrix of (23)
    tangent: Array  # ∂s/∂Q, which allows for the compressing soil growing with the load
    thickness: Array  # of the soil that compresses under each tip
    deepest: Array  # how far below each tip that soil ends


class Group:
    """Piles (x, y, length) with the tip shares α. The soil under each tip is cut into the same slices."""

    def __init__(self, case: "PiledRaft", piles: Array, alpha: Array) -> None:
        ground, L = case.ground, piles[:, 2]
        self.case, self.tips = case, case.depth + L
        self.room = ground.bottom - self.tips
        EA = float(case.pile.modulus * case.pile.area)
        self.unit_shortening = equations.shortening(1.0, L, EA, alpha, case.beta)
        self.radius = float(np.sqrt(case.pile.gross_area / np.pi))

        # Pairs of piles that agree in both lengths, and in distance to a part in 2,000, share their stresses.
        lengths, kind = np.unique(L, return_inverse=True)
        r = cdist(piles[:, :2], piles[:, :2])
        label = (np.log1p(r / self.radius) * 2000).astype(int) * len(lengths) ** 2 + kind[:, None] * len(lengths) + kind
        _, first, pair = np.unique(label, return_index=True, return_inverse=True)
        self.pair = pair.reshape(r.shape)

        self.edges = self._slices(len(first))
        self.middles = (self.edges[:-1] + self.edges[1:]) / 2
        self.self_weight = self_weight_stress(case, self.tips[:, None] + self.middles)
        cuts, layers = ground.cut(self.tips.min(), self.tips.max() + self.edges[-1])
        total = np.r_[0, np.cumsum(np.diff(cuts) / ground.of("Es", layers))]
        self.compliance = np.diff(np.interp(self.tips[:, None] + self.edges, cuts, total))

        # Equations (20) and (21), summed from the tip to each edge.
        self.summed = np.zeros((len(first), len(self.edges)))
        step = max(30_000 // len(self.edges), 1)
        for start in range(0, len(first), step):
            i, j = np.divmod(first[start : start + step], len(L))
            stress = self._stress(r[i, j, None], self.tips[i, None] + self.middles, L[j, None], alpha[j, None])
            self.summed[start : start + step, 1:] = equations.soil_flexibility(stress, self.compliance[i], case.psi_m)

    def _slices(self, pairs: int) -> Array:
        """Edges, from the tip to where even twice the whole load, at one point, would compress nothing."""
        case = self.case
        least = case.stress_ratio * self_weight_stress(case, self.tips).min()
        reach = min(np.sqrt(case.total_load / least) + np.ptp(self.tips), self.room.max())
        count = 3 + int(reach / case.sublayer if case.sublayer else np.arcsinh(reach / self.radius) / GROWTH)
        if (needed := count * (pairs + 8 * len(self.tips))) > MAX_STRESSES:
            raise InputError(
                f"{'sublayer' if case.sublayer else 'positions'}: {count:,} slices under {len(self.tips):,} piles need "
                f"{needed:,} stresses, above the limit of {MAX_STRESSES:,}. Use fewer different lengths"
                + (", or a thicker sublayer" if case.sublayer else "")
            )
        steps = np.arange(count + 1, dtype=float)
        return np.multiply(case.sublayer, steps) if case.sublayer else self.radius * np.sinh(GROWTH * steps)

    def _stress(self, r: Array, z: Array, L: Array, alpha: Array) -> Array:
        """Equation (17) for a unit load. Without `sublayer`, a pile's own load is spread over base and perimeter."""
        case = self.case
        spread = (r[:, 0] == 0) & (case.sublayer is None)
        r = np.where(spread[:, None], self.radius, r)
        tip = mindlin_vertical(r, z, case.depth + L, case.nu_soil)
        tip[spread] = disc_vertical(self.radius, z[spread], case.depth + L[spread], case.nu_soil)
        uniform, triangular = shaft_vertical(r, z, L, case.nu_soil, case.depth)
        I_b, I_r, I_t = tip * L**2, uniform * L**2, triangular * L**2
        return equations.pile_stress(1.0, L, alpha, case.beta, I_b, I_r, I_t)

    def added_stress(self, Q: Array) -> Array:
        """σ_z in the middle of each slice under each pile, from the loads Q on all of them by (18)."""
        n = len(Q)
        loads = sparse.csr_array((np.tile(Q, n), self.pair.ravel(), n * np.arange(n + 1)), (n, len(self.summed)))
        return np.diff(equations.group_stress(loads, self.summed)) / (self.case.psi_m * self.compliance)

    def under(self, Q: Array) -> State:
        """The group under the loads Q.

        Soil compresses wherever the added stress exceeds its share of the self-weight stress. The ends of each such
        stretch are interpolated, since whole slices would make the iteration cycle.
        """
        inner = self.added_stress(Q) - self.case.stress_ratio * self.self_weight
        at = np.r_[0, self.middles, self.edges[-1]]
        at_tip = inner[:, 0] + (inner[:, 0] - inner[:, 1]) * at[1] / (at[2] - at[1])
        excess = np.column_stack([at_tip, inner, -np.abs(inner[:, -1])])
        i, k = np.nonzero(np.diff(excess > 0))
        above, drop, gap = excess[i, k], excess[i, k] - excess[i, k + 1], at[k + 1] - at[k]
        sign, part = np.sign(drop), above / drop  # the sign is +1 where a stretch ends, and −1 where one starts
        depth = np.minimum(at[k] + part * gap, np.maximum(self.room[i], 0))

        def across(slices: np.ndarray) -> tuple[Array, Array]:
            """The sum down to the top of one slice at each end, and what that slice adds, from every pile."""
            places = np.add(rows, slices[:, None])
            top = self.summed.take(places)
            return top, self.summed.take(places + 1) - top

        rows, last = self.pair[i] * len(self.edges), len(self.middles) - 1
        holder = np.minimum(np.searchsorted(self.edges, depth, "right") - 1, last)
        (top, added), h = across(holder), np.diff(self.edges)[holder]
        delta = np.zeros((len(Q), len(Q)))
        np.add.at(delta, i, sign[:, None] * (top + ((depth - self.edges[holder]) / h)[:, None] * added))
        F = equations.flexibility_matrix(delta, self.unit_shortening)

        # More load also moves each end: by the stress that it adds there, over the slope of the excess.
        rate = (added @ Q / h) * gap / np.abs(drop) * (depth < self.room[i])
        tangent = F.copy()
        for slices, weight in ((np.maximum(k - 1, 0), 1 - part), (np.minimum(k, last), part)):
            share = rate * weight / (self.case.psi_m * self.compliance[i, slices])
            np.add.at(tangent, i, share[:, None] * across(slices)[1])

        deepest = np.zeros(len(Q))
        np.maximum.at(deepest, i, depth)
        return State(F, tangent, np.bincount(i, sign * depth, len(Q)).astype(float), deepest)
