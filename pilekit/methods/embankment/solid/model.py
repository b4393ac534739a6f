"""An embankment, its ground and the bridge piles as one finite-element model (Zhu et al., section 3)."""

import math
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import sparse

from pilekit.core.errors import InputError
from pilekit.fem.embedded_pile import EmbeddedPile, EmbeddedPiles, scatter, tip_spring
from pilekit.fem.grid import BoxMesh
from pilekit.fem.ground import Ground, ShaftFriction
from pilekit.fem.mohr_coulomb import MohrCoulomb
from pilekit.fem.solid import Solid
from pilekit.methods.embankment import equations, piers
from pilekit.methods.embankment.parts import BridgePile, young
from pilekit.methods.embankment.solid import mesh as solid_mesh
from pilekit.methods.embankment.solid import raft as solid_raft
from pilekit.piles.pile import Pile
from pilekit.soil.profile import GAMMA_W, Array

if TYPE_CHECKING:
    from pilekit.methods.embankment.case import Embankment


def springs(
    case: "Embankment", E_p: float, d: float, L: float, E_m: float, G_m: float, E_tip: float
) -> tuple[float, ...]:
    """k_n, k_s and the tip's spring, from the moduli of the soil along a pile and under it."""
    nu = case.piled_raft.nu_soil
    k_n = equations.normal_spring(E_p, G_m, nu, d)
    k_s = equations.shear_spring(E_p, E_m, G_m, L, d)  # as printed: these springs lie on soil that gives way too
    k_tip = tip_spring(equations.shear_modulus(E_tip, nu), nu, d)
    return case.spring_scale * k_n, case.spring_scale * k_s, case.spring_scale * k_tip


class Model:
    """The `body` and its `load`. The piles are listed raft by raft, and then the bridge's."""

    def __init__(self, case: "Embankment") -> None:
        self.case, self.profile = case, case.piled_raft.ground
        self.plastic = case.analysis == "plastic_3d"
        self.grid, depths = solid_mesh.mesh(case)
        self._check_weight()
        members: list[tuple[Any, Any, Any]] = [(x, y, case.piled_raft.pile) for x, y, _ in case.piles().reshape(-1, 3)]
        self.first_bridge_pile = len(members)
        members += [(pile.x, pile.y, pile) for pile in case.bridge_piles]
        self.piles = EmbeddedPiles([self._pile(*m, z) for m, z in zip(members, depths, strict=True)], self.grid)
        size = self.piles.dofs.max() + 1

        self.load = np.zeros(size)
        self.load[: 3 * len(self.grid.nodes)] = _surface_load(case, self.grid)
        self.rafts = sparse.csr_array((size, size))
        if case.piled:
            stiffness, loads = solid_raft.on_pile_heads(case.piled_raft)
            heads = self.piles.dofs[self.piles.heads[: self.first_bridge_pile]].reshape(len(case.raft_centres), -1)
            self.rafts = scatter(np.broadcast_to(stiffness, (len(heads), *stiffness.shape)), heads, size)
            self.load[heads] = loads
        if any(pile.pier for pile in case.bridge_piles):
            heads = self.piles.dofs[self.piles.heads[self.first_bridge_pile :]].ravel()
            self.rafts = self.rafts + scatter(piers.cap_stiffness(case.bridge_piles), heads, size)
        bridge_heads = self.piles.dofs[self.piles.heads[self.first_bridge_pile :], 2]
        self.load[bridge_heads] = [pile.head_load or 0.0 for pile in case.bridge_piles]

        E = young(case, 1 / self._by_element("Es", power=-1))  # layers within one element are springs in series
        solid = Solid(self.grid.nodes, self.grid.elements, E, case.piled_raft.nu_soil)
        strength = self._strength(solid) if self.plastic else {}
        self.body = Ground(solid, self.grid.supports(), piles=self.piles, structure=self.rafts, **strength)

    def _check_weight(self) -> None:
        edges, index = self.profile.cut(0, self.grid.z[-1])
        gamma = self.profile.of("gamma", index)
        if (floating := (gamma <= GAMMA_W) & (edges[1:] > self.profile.water_depth)).any():
            layer = index[floating.argmax()]
            raise InputError(
                f"piled_raft.soil.{layer}.gamma: {self.profile.describe(layer)} lies under water and weighs "
                f"{gamma[floating.argmax()]:g} kN/m³. Give its saturated weight, which is more than {GAMMA_W:g} kN/m³"
            )

    def _by_element(self, name: str, power: int = 1) -> Array:
        """A power of a soil property, averaged over the height of each element."""
        z = self.grid.z
        edges, index = self.profile.cut(0, z[-1])
        integral = np.cumsum(np.r_[0, np.diff(edges) * self.profile.of(name, index) ** power])
        return np.tile(np.diff(np.interp(z, edges, integral)) / np.diff(z), math.prod(self.grid.cells[:2]))

    def _pile(self, x: float, y: float, section: Pile, z: Array) -> EmbeddedPile:
        head, tip = z[0], z[-1]
        E_m, E_tip = (young(self.case, E) for E in (self.profile.mean("Es", head, tip), self.profile.at("Es", tip)))
        G_m = equations.shear_modulus(E_m, self.case.piled_raft.nu_soil)
        k_n, k_s, k_tip = springs(self.case, section.modulus, section.d, tip - head, E_m, G_m, float(E_tip))
        capacity = float(section.gross_area * self.profile.at("q_pk", tip, np.inf))
        if isinstance(section, BridgePile):
            fixity = section.fixity(self.profile.bottom)
        else:
            fixity = "fixed" if tip >= self.profile.bottom - 1e-9 else "floating"
        return EmbeddedPile(
            *(x, y, z, section.d, section.modulus, k_n, k_s, k_tip, capacity),
            socketed=fixity != "floating",
            pinned=fixity == "pinned",
            square=section.shape == "square",
            bore=section.d - 2 * section.wall_thickness if section.wall_thickness else 0.0,
        )

    def _strength(self, solid: Solid) -> dict[str, Any]:
        """The soil's strength and the piles' friction, and the stress at rest on which both depend."""
        case, c, phi = self.case, self._by_element("c")[:, None], self._by_element("phi")[:, None]
        K_0 = 1 - np.sin(np.radians(phi))  # which lies inside the yield surface for any φ, as ν / (1 − ν) does not
        initial = np.zeros((*solid.weights.shape, 6))
        initial[..., :3] = -self.profile.effective_stress(solid.points[..., 2])[..., None]
        initial[..., :2] *= K_0[..., None]
        z = self.piles.axis[:, 2]
        on_shafts = self.profile.effective_stress(z) * self._along_shafts(K_0[: self.grid.cells[2], 0])
        return {
            "initial": initial,
            "strength": MohrCoulomb(c, phi, np.minimum(case.dilation, phi)),
            "interface": ShaftFriction(case.interface.c, case.interface.phi, on_shafts),
        }

    def _along_shafts(self, by_level: Array) -> Array:
        """A value of each level of elements, averaged over the length of shaft that each pile node stands for."""
        integral, means = np.cumsum(np.r_[0, np.diff(self.grid.z) * by_level]), []
        for pile in self.piles.piles:
            ends = pile.z[0] + np.cumsum(np.r_[0, pile.lengths])
            means.append(np.diff(np.interp(ends, self.grid.z, integral)) / pile.lengths)
        return np.concatenate(means)


def _surface_load(case: "Embankment", grid: BoxMesh) -> Array:
    """The banks, and the load of rafts that have no piles, as nodal forces on the ground."""
    forces = np.zeros(3 * len(grid.nodes))
    for bank in case.banks:
        # The crest and each slope in turn, so that the rule of integration meets no kink.
        for left, right in pairwise(bank.corners):
            forces += grid.surface_load(bank.pressure, (left, right), (bank.y[0], bank.y[1]))
    one = case.piled_raft
    a, b = one.raft.size_x / 2, one.raft.size_y / 2
    for x, y in () if case.piled else case.raft_centres:
        forces += BoxMesh(grid.x - x, grid.y - y, grid.z).surface_load(one.pressure, (-a, a), (-b, b))
        for load in one.local_loads:
            along = [np.linspace(*ends, 17)[1::2] for ends in load.extent()]
            points = np.stack(np.meshgrid(along[0] + x, along[1] + y, 0.0), axis=-1).reshape(-1, 3)
            forces[2::3] += load.force * grid.interpolation(points).mean(axis=0)
    return forces
