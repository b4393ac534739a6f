"""The stress that the footing and its neighbours add to the ground. Depth z is below the footing."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from pilekit.soil.profile import Array
from pilekit.soil.settlement import stress_area

if TYPE_CHECKING:
    from pilekit.methods.composite_ground.case import CompositeGround


class AddedStress:
    """The stress from every load, as z ᾱ: ᾱ is the mean stress down to z over the footing's own p0."""

    def __init__(self, case: "CompositeGround", p0: float, slopes: tuple[float, float]) -> None:
        self.base = case.base()
        self.p0 = float(p0)
        self.slopes = slopes  # of the pressure along x and along y, from the moments, kPa/m
        self.neighbours = case.neighbours
        self.readings: tuple[Array, Array] | None = None  # z and z ᾱ under the centre, from a table
        if case.alpha_bar:
            depths, alpha_bar = np.array([(0.0, 1.0), *case.alpha_bar]).T
            self.readings = depths, depths * alpha_bar

    def area_at(self, x: ArrayLike, y: ArrayLike, z: ArrayLike) -> Array:
        """At a point in plan."""
        area = self.base.stress_area(x, y, z) + self._from_neighbours(x, y, z)
        if any(self.slopes):
            along, across = self.base.slope_areas(x, y, z)
            area = area + (self.slopes[0] * along + self.slopes[1] * across) / self.p0
        return area

    def centre_area(self, z: Array) -> Array:
        """Under the centre, where moments add nothing. Readings of ᾱ stand in for the footing's own share."""
        own = np.interp(z, *self.readings) if self.readings else self.base.centre_area(z)
        return own + self._from_neighbours(0.0, 0.0, z) if self.neighbours else own

    def _from_neighbours(self, x: ArrayLike, y: ArrayLike, z: ArrayLike) -> Array | float:
        return sum(
            load.p0 / self.p0 * stress_area(np.subtract(x, load.x), np.subtract(y, load.y), z, load.length, load.width)
            for load in self.neighbours
        )
