"""The wall as a beam on elastic supports, solved for each stage of the dig.

Each stage is solved afresh under its whole load. All that it keeps of the earlier ones is where the wall stood when
each strut was fitted (JGJ 120). Diagrams are shaped (element, its two ends), so they keep both sides of every jump.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from pilekit.codes import jgj120
from pilekit.core.errors import ConvergenceError
from pilekit.core.quantity import Text
from pilekit.fem import beam, composite_beam
from pilekit.methods.composite_wall import equations
from pilekit.methods.composite_wall.ground import EarthPressures
from pilekit.methods.composite_wall.stiffness import WallStiffness
from pilekit.soil.profile import Array

if TYPE_CHECKING:
    from pilekit.methods.composite_wall.case import CompositeWall

_DEFLECTION, _SLOPE, _SLIP = range(3)  # the freedoms of a node
_MOST_TRIALS = 200  # of which struts are slack at one stage


class Unsolved(ConvergenceError):
    """A stage has no solution. `dug` is the wall as far as it was solved."""

    dug: "Excavation"


class Dig(NamedTuple):
    """What stands at one stage: the depth of the pit, and the struts that are in place."""

    number: int  # counted from 1
    depth: float
    struts: list[int]  # places in the case's `supports`, from the top down
    removed: int = 0  # the number of the strut that has just been taken out

    @property
    def name(self) -> Text:
        if self.removed:
            return Text(
                f"stage {self.number}, strut {self.removed} out", f"工况 {self.number}，拆除第 {self.removed} 道支撑"
            )
        return Text(f"stage {self.number}, dug to {self.depth:g} m", f"工况 {self.number}，开挖至 {self.depth:g} m")


def sequence(case: "CompositeWall") -> list[Dig]:
    """The stages in their order. Preloading a support is a stage of its own, and so is taking a strut out."""
    supports, first_slab = case.supports, len(case.supports) - len(case.slabs or ())

    def downward(indices: Iterable[int]) -> list[int]:
        return sorted(indices, key=lambda index: supports[index].depth)

    standing, stages = downward(range(first_slab)), []
    if case.staged:
        for fitted, index in enumerate(standing):
            depth = min(supports[index].depth + case.overdig, case.dig_depth)
            stages.append((depth, standing[:fitted], 0))
            if supports[index].preload:
                stages.append((depth, standing[: fitted + 1], 0))
    stages.append((case.dig_depth, standing, 0))
    for index, slab in sorted(enumerate(case.slabs or (), first_slab), key=lambda one: -one[1].depth):
        standing = downward({*standing, index} - {slab.replaces - 1})
        stages.append((case.dig_depth, standing, slab.replaces))
    return [Dig(number, *stage) for number, stage in enumerate(stages, 1)]


@dataclass(frozen=True)
class Stage:
    """The wall's response at one stage."""

    name: Text
    dig: float
    struts: dict[int, float]  # the horizontal force in each support that is in place
    slack: set[int]  # those of them that the wall has moved away from
    diagrams: dict[str, Array]
    on_wall: dict[str, Array]  # what stresses the soil-cement
    soil_resultant: float
    passive_resultant: float
    yielded_length: float

    def largest(self, name: str) -> float:
        """The largest magnitude in one of the diagrams."""
        return float(np.abs(self.diagrams[name]).max())


class Excavation:
    """The meshed wall. `dig` solves its `stages`."""

    def __init__(self, case: "CompositeWall", stiffness: WallStiffness, ground: EarthPressures) -> None:
        self.case = case
        self.stiffness = stiffness
        self.ground = ground
        self.plan = sequence(case)
        self._foot = case.wall.length if case.wall else 0.0  # of the soil-cement
        self._make_mesh()
        self._make_elements()
        self.active = np.add(*ground.behind("active", self.points.z, self.points.z))
        self.thrust = self.points.integral(self.active)
        self.negligible_force = 1e-6 * max(self.thrust, 1.0)
        self.fitted_at = [0.0] * len(case.supports)
        self.stages: list[Stage] = []

    def _make_mesh(self) -> None:
        """Nodes lie wherever the soil, the section or a load changes."""
        case = self.case
        self._jumps = [*self.ground.profile.edges, self._foot, case.pile.length]
        self._jumps += [dig.depth for dig in self.plan]
        self._jumps += [strut.depth for strut in case.supports]
        self._jumps += [depth for strip in case.strips for depth in strip.reach]
        size = case.element_size or min(case.toe / 100, 0.1)
        self.z = beam.mesh(0.0, case.toe, size, self._jumps)
        self.ends = _both_ends(self.z)
        self.points = composite_beam.Points(self.z, equations.bending_shapes)
        self._middle = self.ends.mean(axis=1, keepdims=True)
        self._strut_nodes = [beam.nearest(self.z, strut.depth) for strut in case.supports]

    def _make_elements(self) -> None:
        """The matrices (14), and the springs that every stage has."""
        stiffness, pile = self.stiffness, self.case.pile
        self._has_wall = self._middle < self._foot
        has_pile = self._middle < pile.length
        self._bonded = self._has_wall & has_pile & (stiffness.EA > 0)
        EI = stiffness.EI_wall * self._has_wall + stiffness.EI_pile * has_pile
        self._pile_share = stiffness.EI_pile * has_pile / EI
        self.soil_share = np.where(self._has_wall, 1.0, stiffness.bare_share)

        l, bonded = np.diff(self.z), self._bonded[:, 0]
        self._elements = equations.element_matrix(
            l, EI=EI[:, 0], EA=stiffness.EA * bonded, a=pile.eccentricity, k=stiffness.k_slip * l * bonded
        )
        self._springs = np.zeros((len(self.z), 3))
        bonded_nodes = bonded.sum() + bonded.any()
        self._springs[bonded_nodes:, _SLIP] = np.inf  # no slip where there is nothing to slip
        base = beam.nearest(self.z, self._foot)
        self._springs[base, _DEFLECTION] = stiffness.sliding
        self._springs[base, _SLOPE] = stiffness.rocking

    def dig(self) -> None:
        """Solve each stage in turn."""
        y = np.zeros(len(self.z))
        for dig in self.plan:
            for index in dig.struts:
                if self.stages and index not in self.stages[-1].struts:
                    self.fitted_at[index] = float(y[self._strut_nodes[index]])
            try:
                stage, y = self._with_slack_struts(dig)
            except ConvergenceError as error:
                failure = Unsolved(f"With the dig at {dig.depth:g} m: {error}")
                failure.dug = self
                raise failure from None
            self.stages.append(stage)

    def _with_slack_struts(self, dig: Dig) -> tuple[Stage, Array]:
        """A strut that only bears on the wall cannot pull. Such struts are let go, or put back, one at a time."""
        bearing = [index for index in dig.struts if self.case.supports[index].connection == "bearing"]
        slack: set[int] = set()
        for _ in range(_MOST_TRIALS):
            stage, y = self._solve(dig, slack)
            pulled = {index for index in bearing if self._force_at(index, y) < -self.negligible_force}
            if pulled == slack:
                return stage, y
            first_wrong = min(pulled ^ slack)
            slack = slack ^ {first_wrong}
        raise ConvergenceError("The struts keep going slack and bearing again.")

    def _solve(self, dig: Dig, slack: set[int]) -> tuple[Stage, Array]:
        """One stage, and its deflections."""
        points = self.points
        springs = self._springs.copy()
        forces = np.zeros_like(springs)
        for index in set(dig.struts) - slack:
            node = self._strut_nodes[index]
            springs[node, _DEFLECTION] += self.stiffness.struts[index]
            forces[node, _DEFLECTION] -= self._strut_force(index, 0.0)
        pit = self.ground.pit(dig.depth, points.z, points.z, self.soil_share)
        net_pressure = self.active - pit.initial - pit.water
        bedded = composite_beam.Bedded(self._elements, points, net_pressure, pit.k, springs, forces)

        u = bedded.elastic
        reaction = pit.k * points.deflection(u)
        soil_resultant = points.integral(pit.initial + reaction)
        yielded_length = 0.0
        if self.case.passive_limit:
            limits = self._backward_limit(points.z, points.z), pit.passive - pit.initial
            u = bedded.limited(*limits)
            unlimited = pit.k * points.deflection(u)
            reaction = np.clip(unlimited, *limits)
            yielded_length = points.integral(1.0 * (reaction != unlimited))

        y = u[:, _DEFLECTION]
        diagrams, on_wall = self._diagrams(u, bedded.end_forces(u, reaction))
        stage = Stage(
            name=dig.name,
            dig=dig.depth,
            struts={index: 0.0 if index in slack else self._force_at(index, y) for index in dig.struts},
            slack=slack,
            diagrams=diagrams,
            on_wall=on_wall,
            soil_resultant=soil_resultant,
            passive_resultant=points.integral(pit.passive),
            yielded_length=yielded_length,
        )
        return stage, y

    def _force_at(self, index: int, y: Array) -> float:
        """The force in a strut's spring when the wall has the deflections y."""
        return self._strut_force(index, float(y[self._strut_nodes[index]]))

    def _strut_force(self, index: int, v: float) -> float:
        preload = self.case.supports[index].preload
        return jgj120.strut_force(self.stiffness.struts[index], v, self.fitted_at[index], preload)

    def _backward_limit(self, z: Array, within: Array) -> Array:
        """A spring that is pulled stands for the soil behind the wall, which can go from active to passive."""
        active, _ = self.ground.behind("active", z, within)
        passive, _ = self.ground.behind("passive", z, within)
        return self.soil_share * (active - passive)

    def _diagrams(self, u: Array, end_forces: Array) -> tuple[dict[str, Array], dict[str, Array]]:
        """The diagrams of the whole wall and of one pile, and the actions on the soil-cement."""
        a, spacing = self.case.pile.eccentricity, self.case.pile.spacing
        V, M, N = composite_beam.section_forces(end_forces)
        slip = _both_ends(u[:, _SLIP]) * self._bonded
        friction = self.stiffness.k_slip * slip  # dN/dz
        bending = M - a * N  # what the couple leaves, shared by stiffness
        pile_shear = self._pile_share * (V - a * friction)
        diagrams = {
            "displacement": _both_ends(u[:, _DEFLECTION]),
            "rotation": _both_ends(u[:, _SLOPE]),
            "slip": slip,
            "moment": M,
            "shear": V,
            "pile_moment": spacing * self._pile_share * bending,
            "pile_shear": spacing * pile_shear,
            "pile_axial_force": spacing * N,
        }
        on_wall = {  # N and M_w are rounded, or round-off would show as a tension at the top, which has no weight
            "z": self.ends,
            "N": N.round(5),
            "M_w": np.abs((1 - self._pile_share) * bending).round(5),
            "V_w": np.abs(V - pile_shear),
            "slip": np.abs(slip),
        }
        return diagrams, {name: action * self._has_wall for name, action in on_wall.items()}

    def holding(self, dig: Dig) -> list[int]:
        """The struts in place, less those that have gone slack. If all have, the wall would lean on them again."""
        if dig.number > len(self.stages):  # the soil gave way before this stage was solved
            return dig.struts
        slack = self.stages[dig.number - 1].slack
        return [index for index in dig.struts if index not in slack] or dig.struts

    def pressures(self, stage: Stage) -> dict[str, Array]:
        z, within = self.ends, np.broadcast_to(self._middle, self.ends.shape)
        soil, water = self.ground.behind("active", z, within)
        pit = self.ground.pit(stage.dig, z, within, self.soil_share)
        reaction = pit.k * stage.diagrams["displacement"]
        if self.case.passive_limit:
            reaction = np.clip(reaction, self._backward_limit(z, within), pit.passive - pit.initial)
        return {
            "active_pressure": soil + water,
            "water_pressure": water,
            "pit_pressure": pit.initial + reaction + pit.water,
            "passive_pressure": pit.passive + pit.water,
            "k_s": pit.k,
        }

    def largest_force(self, index: int) -> tuple[float, Text]:
        """In one support, with its stage."""
        return max((stage.struts[index], stage.name) for stage in self.stages if index in stage.struts)

    def at_depth(self, name: str, depth: float) -> list[float]:
        """A diagram's value at each stage, at the node nearest to this depth."""
        node = np.abs(self.ends - depth).argmin()
        return [float(stage.diagrams[name].flat[node]) for stage in self.stages]

    def worst(self, name: str) -> Stage:
        """The stage at which a diagram is largest."""
        return max(self.stages, key=lambda stage: stage.largest(name))

    def envelope(self, *names: str) -> dict[str, Array]:
        bounds: dict[str, Array] = {}
        for name in names:
            every = np.array([stage.diagrams[name] for stage in self.stages])
            bounds |= {f"{name}_low": every.min(axis=0), f"{name}_high": every.max(axis=0)}
        return bounds

    def columns(self, diagrams: dict[str, Array]) -> dict[str, Array]:
        """Diagrams as columns, with a row for each node and two where something may jump."""
        kept = np.tile([True, False], (len(self.ends), 1))
        above_jumps = [beam.nearest(self.z[1:], depth) for depth in (*self._jumps, self.case.toe) if depth > 0]
        kept[above_jumps, 1] = True
        return {name: diagram[kept] + 0.0 for name, diagram in ({"z": self.ends} | diagrams).items()}


def _both_ends(nodal: Array) -> Array:
    return np.array([nodal[:-1], nodal[1:]]).T
