"""Piles and a raft's underside in layered elastic ground: how the load on each makes every other settle.

A pile passes its load to the ground through rings round its shaft and a disc at its tip. How the load is shared among
them is not assumed. It follows from the pile and the ground settling together, while the pile shortens.
"""

from typing import TYPE_CHECKING

import numpy as np
from scipy import sparse
from scipy.linalg import lu_factor, lu_solve
from scipy.spatial.distance import cdist

from pilekit.methods.piled_raft.contact import Cells
from pilekit.soil.half_space import graded_points
from pilekit.soil.profile import Array
from pilekit.soil.thin_layers import Distances, ThinLayers, graded_depths

if TYPE_CHECKING:
    from pilekit.methods.piled_raft.case import PiledRaft

DEEPEST = 300  # an endless last layer is cut at this many times the size of the foundation
MOST_BOUNDARIES = 30  # of layers, that slices follow; weaker contrasts are averaged within a slice
MOST_TIPS = 60  # depths of tips that get a node of their own; other tips move up to the nearest node
MOST_PATTERNS = 8  # of load transfer, for each pile
UNKNOWNS = 4500  # a large group keeps fewer patterns, to stay near this many in all
STEP = 0.12  # between tabulated distances, in their logarithm


def layers_without_modulus(case: "PiledRaft") -> list[int]:
    """The layers that lack E_s. The paper's method needs it only under the tips, and this one needs it everywhere."""
    return [index for index, layer in enumerate(case.soil) if layer.Es is None and layer.thickness > 0]


def sliced_ground(case: "PiledRaft", tips: Array, radius: float, modulus_factor: float) -> ThinLayers:
    """The ground down to its rock, in slices that are thinnest at the tips and under the raft."""
    ground = case.ground
    size = max(case.raft.size_x, case.raft.size_y, tips.max(initial=case.depth))
    rock = min(ground.bottom, DEEPEST * size)
    edges, layers = ground.cut(0.0, rock)
    E = modulus_factor * ground.of("Es", layers)

    contrast = np.abs(np.diff(np.log(E)))
    strongest = np.argsort(-contrast, kind="stable")[:MOST_BOUNDARIES]
    boundaries = edges[1:-1][strongest[contrast[strongest] > 0]]

    distinct = np.unique(tips)
    if len(distinct) > MOST_TIPS:
        distinct = np.linspace(distinct[0], distinct[-1], MOST_TIPS)
    fixed = [0.0, rock]
    for depth in (case.depth, *distinct, *boundaries):
        if np.abs(np.subtract(fixed, depth)).min() > radius / 20:
            fixed.append(depth)

    under_raft = radius / 2 if case.contact else 2 * radius
    finest = [(case.depth, under_raft), *((tip, radius / 2) for tip in distinct)]
    return ThinLayers(graded_depths(np.sort(fixed), finest), edges, E, case.nu_soil)


class Continuum:
    """The ground under one raft. The raft's supports are its piles, and then its `cells` of contact.

    `flexibility` is the settlement of each support for a unit load on each, in m/kN.

    A pile's forces on the ground are a sum of a few patterns. The first is that of the pile alone under a unit load.
    The others add up to no force. They let neighbours shift the pile's load along it, and let it stiffen the ground.
    """

    def __init__(self, case: "PiledRaft", cells: Cells, modulus_factor: float = 1.0) -> None:
        piles = case.piles()
        self.count, self.xy = len(piles), np.vstack([piles[:, :2], cells.xy])
        self.radius = float(np.sqrt(case.pile.gross_area / np.pi)) if len(piles) else cells.radius
        tips = case.depth + piles[:, 2]
        self.ground = sliced_ground(case, tips, self.radius, modulus_factor)
        self.head = int(self._node(case.depth))

        self.rings = np.empty(0)  # the flexibility between two piles' nodes, at each of `distances`
        self._tabulate(np.hypot(case.raft.size_x, case.raft.size_y))
        self._tips = self._node(tips)
        self.patterns, self.alone = self._patterns(self._tips, float(case.pile.modulus * case.pile.area))
        self._assemble(cells)

    def _node(self, depth: Array | float) -> np.ndarray:
        """The node at each depth, or the nearest one above it."""
        return np.asarray(np.searchsorted(self.ground.z, depth + self.radius / 19) - 1)

    def _tabulate(self, farthest: float) -> None:
        self.distances = Distances(2 * self.radius, farthest, STEP)
        known = len(self.rings)
        further = self.ground.between_rings(self.radius, self.distances.r[known:])
        self.rings = np.concatenate([self.rings, further]) if known else further

    def _patterns(self, tips: np.ndarray, EA: float) -> tuple[Array, Array]:
        """Forces (piles, patterns, nodes), and the settlement of each pile if it stood alone under a unit load."""
        most = int(np.clip(UNKNOWNS // max(self.count, 1), 3, MOST_PATTERNS))
        patterns, alone = np.zeros((self.count, most, len(self.ground.z))), np.zeros(self.count)
        ring, mixed, disc = self.ground.on_one_axis(self.radius)
        for tip in np.unique(tips):
            nodes = slice(self.head, tip + 1)
            soil = ring[nodes, nodes].copy()
            soil[-1], soil[:, -1], soil[-1, -1] = mixed[tip, nodes], mixed[nodes, tip], disc[tip, tip]
            below_head = self.ground.z[nodes] - self.ground.z[self.head]
            shortening = np.minimum.outer(below_head, below_head) / EA
            found, alone[tips == tip] = _pile_patterns(soil + shortening, self.rings[:, nodes, nodes], self.distances.r)
            found = found[:most]
            patterns[tips == tip, : len(found), nodes] = found
        return patterns, alone

    def _assemble(self, cells: Cells) -> None:
        """Find the flexibility between all patterns and cells, then eliminate the patterns that carry no load."""
        n, most, _ = self.patterns.shape
        supports, spare = len(self.xy), n * (most - 1)
        self._place = np.c_[np.arange(n), supports + np.arange(spare).reshape(n, most - 1)]
        whole = np.zeros((supports + spare, supports + spare))

        self._add_piles(whole)
        if supports > n:
            self._add_cells(whole, cells)

        self._coupling = whole[:supports, supports:].copy()
        self._factors = lu_factor(whole[supports:, supports:], check_finite=False) if spare else None
        self.flexibility = whole[:supports, :supports] - self._coupling @ self._relieve(self._coupling.T)

    def _add_piles(self, whole: Array) -> None:
        """Piles whose tips share a node are of one kind, so the flexibility is tabulated for each pair of kinds."""
        _, first, kinds = np.unique(self._tips, return_index=True, return_inverse=True)
        patterns, xy, most = self.patterns[first], self.xy[: self.count], self.patterns.shape[1]
        for kind, own in enumerate(patterns):
            table = (own @ self.rings)[:, None] @ patterns.transpose(0, 2, 1)  # distance, kind, own and other pattern
            of_kind = np.flatnonzero(kinds == kind)
            for part in batches(len(of_kind)):
                piles = of_kind[part]
                row, share = self.distances.locate(cdist(xy[piles], xy))
                share = share[..., None, None]
                blocks = table[row, kinds] * (1 - share) + table[row + 1, kinds] * share
                blocks[np.arange(len(piles)), piles] = self.alone[piles, None, None] * np.eye(most)
                places = np.ix_(self._place[piles].ravel(), self._place.ravel())
                whole[places] = blocks.transpose(0, 2, 1, 3).reshape(len(piles) * most, -1)

    def _add_cells(self, whole: Array, cells: Cells) -> None:
        """Each cell is a disc of its own area. Its settlement is averaged over the other disc, or round the pile."""
        farthest = self.distances.r[-1] + self.radius + cells.radius
        distances = Distances(0.0, farthest, STEP / 4, offset=cells.radius)
        at_points = self.ground.around_disc(cells.radius, self.head, distances.r)

        def averaged(radii: Array) -> Array:
            offsets = np.outer(radii, np.exp(1j * np.pi * (np.arange(8) + 0.5) / 8)).ravel()
            return distances.read(at_points, np.abs(distances.r[:, None] + offsets)).mean(axis=1)

        over_disc = averaged(cells.radius * np.sqrt((np.arange(6) + 0.5) / 6))[:, self.head]
        round_pile = averaged(np.array([self.radius]))

        own = slice(self.count, len(self.xy))
        whole[own, own] = distances.read(over_disc, cdist(cells.xy, cells.xy))
        for i, r in enumerate(cdist(self.xy[: self.count], cells.xy)):
            coupling = distances.read(round_pile @ self.patterns[i].T, r)
            whole[own, self._place[i]], whole[self._place[i], own] = coupling, coupling.T

    def _relieve(self, misfit: Array) -> Array:
        """The amounts of the patterns without load that would cause this misfit between the piles and the ground."""
        return misfit if self._factors is None else lu_solve(self._factors, misfit, check_finite=False)

    def _felt(self, movement: Array) -> tuple[Array, Array]:
        """A movement of the ground (supports, nodes), as the supports feel it, and as the other patterns do."""
        by_patterns = np.einsum("ipn,in->ip", self.patterns, movement[: self.count])
        return np.r_[by_patterns[:, 0], movement[self.count :, self.head]], by_patterns[:, 1:].ravel()

    def carried_down(self, movement: Array) -> Array:
        """How far the unloaded supports settle, in ground that other loads move by `movement` (supports, nodes)."""
        of_supports, of_patterns = self._felt(movement)
        return of_supports - self._coupling @ self._relieve(of_patterns)

    def forces(self, loads: Array, movement: Array) -> Array:
        """The forces (supports, nodes) that the supports put on the ground, under their loads and in that movement."""
        spare = -self._relieve(loads @ self._coupling + self._felt(movement)[1])
        amounts = np.r_[loads, spare][self._place]
        forces = np.zeros_like(movement)
        forces[: self.count] = np.einsum("ip,ipn->in", amounts, self.patterns)
        forces[self.count :, self.head] = loads[self.count :]
        return forces

    def movement_from_raft(self, points: Array, forces: Array) -> Array:
        """Settlement (points, nodes) of the ground under these points of the plan, from the supports' `forces`."""
        self._reach(points, self.xy)
        movement = np.zeros((len(points), forces.shape[1]))
        for part in batches(len(points)):
            r = cdist(points[part], self.xy)
            rows, shares = _shares(self.distances, r)
            sources = np.broadcast_to(np.arange(len(self.xy)), rows.shape)
            size = len(r) * len(self.rings), len(self.xy)
            by_distance = sparse.coo_array((shares.ravel(), (rows.ravel(), sources.ravel())), size) @ forces
            by_distance = by_distance.reshape(len(r), len(self.rings), -1)
            movement[part] = np.tensordot(by_distance, self.rings, ((1, 2), (0, 2)))
        return movement

    def movement_from_surface(self, points: Array, rectangles: Array) -> Array:
        """The same from pressures on the surface: rows of x from, x to, y from, y to, and the pressure.

        Seen from a point, a rectangle is a sum of thin sectors that reach to its edges. So the settlement is an
        integral round the edges, of the settlement at the centre of a loaded circle.
        """
        movement = np.zeros((len(points), len(self.ground.z)))
        if not len(rectangles):
            return movement
        self._reach(points, np.r_[rectangles[:, [0, 2]], rectangles[:, [1, 3]]])
        radii, per_radian = self._under_circles()
        nearest = radii.r[0]
        for part in batches(len(points), max(1000 // len(rectangles), 1)):
            x0, x1, y0, y1 = np.moveaxis(rectangles[:, :4] - points[part, None][..., [0, 0, 1, 1]], -1, 0)
            to_edge = np.stack([-x0, x1, -y0, y1], axis=-1)  # negative if the point is outside that edge
            start, end = np.stack([y0, y0, x0, x0], axis=-1), np.stack([y1, y1, x1, x1], axis=-1)
            along, length = graded_points(start, end, 0, np.maximum(np.abs(to_edge), nearest), 12)
            r = np.maximum(np.hypot(along, to_edge[..., None]), nearest)
            angle = to_edge[..., None] * length / r**2
            pressed = (rectangles[:, 4, None, None] * angle).reshape(len(r), -1)

            rows, shares = _shares(radii, r.reshape(len(r), -1))
            by_radius = np.bincount(rows.ravel(), (shares * pressed).ravel(), len(r) * len(radii.r))
            movement[part] = by_radius.reshape(len(r), -1) @ per_radian
        return movement

    def _reach(self, points: Array, sources: Array) -> None:
        """Lengthen the table of distances, if these points may be further from these sources than it goes."""
        farthest = np.hypot(*np.ptp(np.r_[points, sources], axis=0))
        if farthest > self.distances.r[-1]:
            self._tabulate(farthest)

    def _under_circles(self) -> tuple[Distances, Array]:
        """Radii, and the settlement (radii, nodes) under the apex of a sector of one radian with unit pressure."""
        radii = Distances(self.distances.r[0], self.distances.r[-1], STEP / 8)
        r = radii.r[:, None]
        middles = np.r_[0, (radii.r[:-1] + radii.r[1:]) / 2]
        areas = np.diff(r**2 / 2, axis=0, prepend=0)
        return radii, np.cumsum(self.distances.read(self.rings[:, :, 0], middles) * areas, axis=0)


def _shares(table: Distances, r: Array) -> tuple[np.ndarray, Array]:
    """For distances r (points, sources), the two nearest rows of the table, and the share of each.

    Each point has its own run of rows, so that loads at one distance from it can be added before they are used.
    """
    row, share = table.locate(r)
    row += len(table.r) * np.arange(len(r))[:, None]
    return np.array([row, row + 1]), np.array([1 - share, share])


def _pile_patterns(own: Array, rings: Array, r: Array) -> tuple[Array, float]:
    """Patterns of force along one pile, the most needed first, and its settlement alone under a unit load.

    `own` is the flexibility between its nodes, and `rings` that between its nodes and those of a neighbour r away.
    """
    # In these coordinates a pattern's squared length is its energy, so perpendicular patterns do not affect each other.
    to_forces = np.linalg.inv(np.linalg.cholesky(own)).T
    even_settlement = to_forces.sum(axis=0)
    settlement = 1 / (even_settlement @ even_settlement)
    alone = settlement * to_forces @ even_settlement
    no_load = to_forces @ np.linalg.qr(even_settlement[:, None], "complete")[0][:, 1:]

    # The ground's movement beside a like pile, a tip and a loaded cell. Distant neighbours are more in number.
    movements = np.vstack([rings @ alone, rings[..., -1] / 2, rings[..., 0] / 2]) * np.sqrt(np.tile(r, 3))[:, None]
    ranked = np.linalg.svd(movements @ no_load)[2]
    return np.vstack([alone, np.sqrt(settlement) * ranked @ no_load.T]), float(settlement)


def batches(count: int, size: int = 128) -> list[slice]:
    return [slice(start, start + size) for start in range(0, count, size)]
