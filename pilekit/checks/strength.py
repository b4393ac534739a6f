"""A pile's section against its forces, at every depth and in every load case, and the cage that they ask for."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from pilekit.codes import jgj94, sections
from pilekit.codes.sections import Caged, Resistance
from pilekit.core.quantity import Text, joined
from pilekit.fem.beam import largest
from pilekit.piles.forces import PileForces
from pilekit.piles.pile import Pile, Section
from pilekit.soil.profile import Array

CLEAR_SPACING = 0.06  # m between bars. JGJ 94, 4.1.1
MOST_STEEL = 0.05
_ANCHORAGE = 35  # bar diameters. Recalled
_STEEL_DENSITY = 7850  # kg/m³
_SMALL = 1e-6  # kN or kN·m: less is round-off


def _design_factor(forces: Sequence[PileForces]) -> float:
    return forces[0].pile.load_factor or max(one.factor for one in forces)


class Demands:
    """Every section of one pile in every load case. Each comes twice: with its axial force factored, and as it is."""

    def __init__(self, forces: Sequence[PileForces]) -> None:
        self.forces, self.pile, self.path = forces, forces[0].pile, forces[0].path
        self.factor = _design_factor(forces)
        z, N, M, V = (np.concatenate([getattr(one, name) for one in forces]) for name in "zNMV")
        self.N_k, self.M_k = N, np.abs(M)
        self.z, self.N = np.concatenate([z, z]), np.concatenate([self.factor * N, N])
        self.M, self.V = (self.factor * np.abs(np.concatenate([one, one])) for one in (M, V))

    def where(self, index: int) -> Text:
        ends = np.cumsum([len(one.z) for one in self.forces])
        when = self.forces[int(ends.searchsorted(index % len(self.N_k), "right"))].when
        depth = Text(f"at {self.z[index]:.1f} m", f"深度 {self.z[index]:.1f} m 处")
        return joined(when if isinstance(when, Text) else Text(when), depth)

    @property
    def bends(self) -> bool:
        return bool(self.M.max() > _SMALL)


class Judged:
    """A section against its demands. Each ratio is an array over them."""

    def __init__(self, demands: Demands, section: Resistance) -> None:
        self.demands, self.section = demands, section
        N = demands.N
        self.moments = demands.M + float(section.eccentricity) * np.maximum(N, 0)
        self.capacities: Array = section.moment(N)
        self.axial = np.maximum(N / section.compression, -N / section.tension)
        self.bending = self.moments / np.maximum(self.capacities, _SMALL)

    @property
    def is_axial(self) -> bool:
        """Whether the axial force alone governs. Past its limit, no moment is resisted."""
        return bool(self.axial.max() >= min(self.bending.max(), 1))

    @property
    def ratio(self) -> float:
        return float((self.axial if self.is_axial else self.bending).max())

    @cached_property
    def cracks(self) -> Array:
        assert isinstance(self.section, Caged)
        return self.section.crack_widths(self.demands.N_k, self.demands.M_k)


def judge(demands: Demands) -> Judged:
    """The own section of a pile whose strength is given."""
    pile = demands.pile
    if cage := pile.reinforcement:
        return Judged(demands, sections.caged(pile, cage, cage.bars or _fewest_bars(demands)))
    if pile.rated:
        return Judged(demands, sections.of_ratings(pile.rated))
    assert pile.yield_stress
    return Judged(demands, sections.of_steel(pile, pile.yield_stress))


def least_bars(demands: Demands) -> tuple[int, float]:
    """The fewest and thinnest bars that JGJ 94, 4.1.1 allows. A square pile may have one in each corner."""
    count, bar_d = (8, 0.012) if demands.bends else (6, 0.010)
    return count if demands.pile.shape == "round" else 4, bar_d


def least_ratio(pile: Section) -> float:
    return jgj94.least_steel(pile.d, getattr(pile, "installation", None))


def _fewest_bars(demands: Demands) -> int:
    """If no count passes, the most that fit."""
    pile, cage = demands.pile, demands.pile.reinforcement
    assert cage
    fewest, _ = least_bars(demands)
    allowed = [bars for bars in pile.possible_bars if bars >= fewest]
    fitting = allowed[: bisect_left(allowed, True, key=lambda bars: pile.clear_spacing(bars) < CLEAR_SPACING)]

    def passes(bars: int) -> bool:
        section = sections.caged(pile, cage, bars)
        if section.A_s < least_ratio(pile) * section.A:
            return False
        judged = Judged(demands, section)
        return judged.ratio <= 1 and judged.cracks.max() <= cage.allowed_crack

    return fitting[min(bisect_left(fitting, True, key=passes), len(fitting) - 1)] if fitting else allowed[0]


def beyond_help(forces: Sequence[PileForces]) -> Judged | None:
    """For a pile whose strength is not given: the strongest that it could be, if even that fails."""
    pile = forces[0].pile
    if not isinstance(pile, Pile) or (pile.EI and hasattr(pile, "spacing")):  # that outline may be nominal
        return None
    N_sure, M_sure = surely_resisted(pile)
    share = max(largest(one.N) / N_sure + largest(one.M) / M_sure for one in forces)
    if _design_factor(forces) * share < 1:
        return None
    section = sections.of_steel(pile, 4.6e5) if pile.is_steel else sections.strongest(pile, float(pile.modulus))
    judged = Judged(Demands(forces), section)
    return judged if judged.ratio > 1 else None


def surely_resisted(pile: Section) -> tuple[float, float]:
    """An axial force and a moment. The line between them lies inside the diagram of the strongest such pile."""
    is_stout = pile.d >= 0.3 and not pile.wall_thickness
    axial_stress, bending_stress = 1e4, 3.5e4 if is_stout else 2.5e4  # kPa
    return axial_stress * float(pile.area), bending_stress * float(pile.inertia) / (pile.d / 2)


def cage_depth(judged: Judged) -> float:
    """Bars run past the last section that plain concrete cannot take, and over two thirds of the pile at least."""
    demands, section = judged.demands, judged.section
    assert isinstance(section, Caged)
    pile, head, tip = demands.pile, float(demands.z.min()), float(demands.z.max())
    if demands.N.min() < -_SMALL or getattr(pile, "installation", None) == "precast":
        return tip
    f_c, f_t, A, (b, h_0) = section.grade.f_c, section.grade.f_t, float(section.A), section.web
    bending = demands.M * float(pile.d / 2 / pile.inertia)
    is_pulled = bending - demands.N / A > 0.55 * f_t
    is_crushed = bending + demands.N / A > jgj94.casting_factor(None) * f_c
    needed = demands.z[is_pulled | is_crushed | (0.7 * f_t * float(b * h_0) < demands.V)]
    by_forces = needed.max(initial=head) + _ANCHORAGE * section.cage.bar_d
    return float(min(max(by_forces, head + 2 * (tip - head) / 3, *(one.cage_to for one in demands.forces)), tip))


def steel_mass(section: Caged, length: float) -> float:
    """Of the bars and the hoops in a cage of this length, in kg. Laps, and the bars' ends in a cap, are left out."""
    cage, pile = section.cage, section.pile
    across_hoop = 2 * float(pile.cage_radius) + cage.bar_d + cage.hoop_d
    hoop = across_hoop * (np.pi if pile.shape == "round" else 4) * np.pi * cage.hoop_d**2 / 4
    return _STEEL_DENSITY * length * (float(section.A_s) + hoop / cage.hoop_spacing)
