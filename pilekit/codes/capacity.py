"""One pile's ultimate resistance by each method: from the soil table, from the strengths, or from a cone."""

from functools import cached_property
from itertools import pairwise
from typing import Literal

import numpy as np

from pilekit.codes import api, jgj94
from pilekit.core.term import named
from pilekit.fem import beam
from pilekit.piles.pile import Pile
from pilekit.soil.missing import MissingProperty
from pilekit.soil.profile import Array, Layer, Profile

Method = Literal["jgj94", "api", "cpt"]

_ELEMENTS = 40
_SANDY = 0.02  # the ratio f_s / q_c under which a layer of no known type is taken as sand


class Capacity:
    """Of a pile whose head is at the top of the ground. Values for a layer or the tip keep their formulas."""

    def __init__(self, ground: Profile, pile: Pile, method: Method, length: float, is_open: bool = False) -> None:
        ground.reach(length, "the pile tip")
        self.ground, self.pile, self.method, self.length, self.is_open = ground, pile, method, length, is_open
        edges, index = ground.cut(0.0, length)
        self.lengths = dict(zip(index.tolist(), np.diff(edges).tolist(), strict=True))  # of pile, in each layer
        self.under_tip = ground.under(length)
        self.socket = self._socket()
        pieces = [beam.mesh(top, bottom, length / _ELEMENTS) for top, bottom in pairwise(edges)]
        self.z = np.concatenate([[0.0], *(piece[1:] for piece in pieces)])
        self.index = np.repeat(index, [len(piece) - 1 for piece in pieces])  # the layer of each element
        self.friction: Array = np.empty(len(self.index))  # in kPa, on each element
        self.q_s = {i: self._friction_in(i) for i in self.lengths}

    def _socket(self) -> list[int]:
        """The layers of rock with an f_rk that the pile ends in."""
        layers = []
        for i in sorted({*self.lengths, self.under_tip}, reverse=True):
            if not self.ground.layers[i].f_rk:
                break
            layers.append(i)
        return layers

    def _of(self, name: str, i: int) -> float:
        return named(f"{name},{i + 1}", float(self.ground.of(name, i)))

    def is_sand(self, i: int) -> bool:
        layer = self.ground.layers[i]
        if self.method == "api":
            is_clay = layer.S_u is not None or layer.soil_type in ("clay", "mud")
            return not is_clay or (layer.is_granular and bool(layer.phi))
        if layer.soil_type in (None, "fill") and layer.q_c and layer.f_s is not None:
            return layer.f_s / layer.q_c < _SANDY
        return layer.is_granular

    def _friction_in(self, i: int) -> float:
        """Fill in a layer's elements, and give their mean. A socket's side is counted with its base."""
        inside, ground = self.index == i, self.ground
        if i in self.socket:
            q_s = 0.0
        elif self.method == "jgj94":
            q_s = self._sized("q_sk", i)
        elif self.method == "cpt":
            q_s = jgj94.cone_friction(self._of("f_s", i), self.is_sand(i))
        else:
            z = ((self.z[:-1] + self.z[1:]) / 2)[inside]
            stress = np.maximum(ground.effective_stress(z), 0)
            if self.is_sand(i):
                self.friction[inside] = api.sand_friction(self._of("phi", i), stress, self.is_open)
            else:
                self.friction[inside] = api.clay_friction(ground.undrained_strength(z, [i] * len(z)), stress)
            return named(f"q_s,{i + 1}", self.friction[inside].mean())
        self.friction[inside] = q_s
        return q_s

    def _sized(self, name: str, i: int) -> float:
        psi = 1.0 if self.socket else jgj94.size_factor(self.pile, name, self.ground.layers[i])
        return self._of(name, i) if psi == 1 else named(f"ψ_{name[2]}", psi) * self._of(name, i)

    def bearing_of(self, i: int) -> float:
        """The unit resistance of a layer, were the tip in it at the nearest depth."""
        ground, layer = self.ground, self.ground.layers[i]
        z = min(max(self.length, ground.edges[i]), ground.edges[i + 1])
        if layer.f_rk:
            h_r = sum(self.lengths.get(k, 0.0) for k in self.socket)
            f_rk = min(self._of("f_rk", k) for k in (self.socket if i in self.socket else [i]))
            return named("ζ_r", jgj94.socket_factor(f_rk, h_r / self.pile.d)) * f_rk
        if self.method == "jgj94":
            return self._sized("q_pk", i)
        if self.method == "cpt":
            return named("α", 1 / 2 if self.is_sand(i) else 2 / 3) * self._of("q_c", i)
        if self.is_sand(i):
            return named("q_p", api.sand_bearing(self._of("phi", i), max(float(ground.effective_stress(z)), 0)))
        return api.N_C * named("S_u", float(ground.undrained_strength([z], [i])[0]))

    @cached_property
    def shaft(self) -> float:
        return float(self.pile.perimeter * self.friction @ np.diff(self.z))

    @cached_property
    def tip(self) -> float:
        pile, q_p = self.pile, self.bearing_of(self.under_tip)
        if self.method == "cpt" and not self.socket:
            above = self.ground.mean("q_c", max(self.length - 4 * pile.d, 0), self.length)
            below = self.ground.mean("q_c", self.length, self.length + pile.d)
            alpha = named("α", 1 / 2 if self.is_sand(self.under_tip) else 2 / 3)
            q_p = alpha * (named("q_c,4d", above) + named("q_c,1d", below)) / 2
        if not self.is_open:
            return q_p * named("A_p", pile.gross_area)
        if self.method == "api":  # the plug holds, or else it slips inside the pipe
            inside = named("Q_s,in", self.shaft * (1 - 2 * (pile.wall_thickness or 0) / pile.d))
            return np.minimum(q_p * named("A_p", pile.gross_area), q_p * named("A_j", pile.area) + inside)
        return q_p * named("A_open", jgj94.open_tip_area(pile, self._in_bearing_layer()))

    def _in_bearing_layer(self) -> float:
        """Neighbours that bear as much count as one layer."""
        table, h_b = self.as_table.layers, 0.0
        for i in reversed(self.lengths):
            if (table[i].q_pk or 0) < (table[self.under_tip].q_pk or 0):
                break
            h_b += self.lengths[i]
        return h_b

    @cached_property
    def as_table(self) -> Profile:
        """The ground with this method's resistances as its q_sk and q_pk, for the checks that read a soil table."""
        layers: list[Layer] = []
        for i, layer in enumerate(self.ground.layers):
            try:
                q_pk = float(self.bearing_of(i))
            except MissingProperty:
                q_pk = None
            q_sk = float(self.q_s[i]) if i in self.q_s else None
            own = {"q_sk": q_sk, "q_pk": q_pk, "q_sa": None, "q_pa": None}
            layers.append(layer if self.method == "jgj94" and not layer.f_rk else layer.model_copy(update=own))
        return Profile(layers, self.ground.water_depth)
