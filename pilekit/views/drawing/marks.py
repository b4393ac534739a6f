"""The marks of one panel, as matplotlib artists on axes whose limits are already set."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch, Patch
from matplotlib.transforms import Bbox

from pilekit.files.glossary import soil_in_chinese, soil_in_english
from pilekit.views.drawing.labels import Label, Stamp
from pilekit.views.drawing.panels import INK, Mark
from pilekit.views.drawing.style import Manner, words


class Painter:
    """Adds marks to one pair of axes. `shades` is the panel's colour scale."""

    def __init__(self, ax: Axes, manner: Manner, shades: ScalarMappable | None) -> None:
        self.ax, self.language, self.journal, self.shades = ax, manner.language, manner.journal, shades
        self.crowded = 0  # labels that found no room, and are left out
        self.live = False  # whether the marks are for the screen alone
        self._taken: list[Bbox] = []

    def paint(self, marks: Sequence[Mark]) -> list[Artist]:
        """The artists, in the order in which to draw them: labels last."""
        self._taken, self._inside = [], self.ax.bbox.padded(-1)
        artists: list[Artist] = []
        (left, right), (low, high) = sorted(self.ax.get_xlim()), sorted(self.ax.get_ylim())
        for kind, x, y, options in sorted(marks, key=lambda mark: {"text": 1, "layer_name": 2}.get(mark.kind, 0)):
            if kind == "nothing" or not x.size:
                continue
            x, y = _with_edges(x, left, right), _with_edges(y, low, high)
            if (artist := getattr(self, kind)(x, y, **options)) is not None:
                artist.set_zorder(1 + len(artists) / len(marks))
                artist.set_in_layout(False)
                artists.append(artist)
        return artists

    def _add(self, artist: Artist) -> Artist:
        """A live mark is drawn once and dropped, so the axes need not hold it. It stays clear of their frame."""
        if not self.live:
            return self.ax.add_artist(artist)
        artist.set_figure(self.ax.figure)
        artist.set_transform(self.ax.transData)
        artist.set_clip_box(self._inside)
        return artist

    def line(self, x: np.ndarray, y: np.ndarray, **options: Any) -> Artist:
        return self._add(_line(x, y, **options))

    points = line

    def shape(self, x: np.ndarray, y: np.ndarray, colour: str, values: Any = None, **options: Any) -> Artist:
        faces = colour if values is None or self.shades is None else self.shades.to_rgba(values)
        corners: Any = np.stack([x, y], axis=-1).reshape(-1, x.shape[-1], 2)
        return self._add(PolyCollection(corners, **_surface(faces, **options)))

    def contours(self, x: np.ndarray, y: np.ndarray, values: np.ndarray, triangles: Any) -> Artist:
        scale: Any = self.shades
        options = {"levels": scale.norm.boundaries, "cmap": scale.cmap, "norm": scale.norm}
        if triangles is None:
            contours: Artist = self.ax.contourf(x, y, values, **options)
        else:
            contours = self.ax.tricontourf(x, y, triangles, values, **options)
        if self.live:
            contours.set_clip_box(self._inside)
        return contours

    def arrow(self, x: np.ndarray, y: np.ndarray, colour: str, style: str, bend: float = 0.0) -> Artist | None:
        tail, head = zip(x, y, strict=True)
        if tail == head:
            return None
        look: Any = {"color": colour, "linewidth": 0.7 if style == "<->" else 1.2, "shrinkA": 0, "shrinkB": 0}
        path = {"arrowstyle": style, "connectionstyle": f"arc3,rad={bend}", "mutation_scale": 9}
        return self._add(FancyArrowPatch(tail, head, **path | look))

    def text(self, x: np.ndarray, y: np.ndarray, text: str, ha: str, va: str, colour: str) -> Artist | None:
        label = Label(words(text, self.language), ha, va, colour, 8 if self.journal else 8.5, ("white", 0.8))
        anchor, frame = self.ax.transData.transform((x[0], y[0])), self.ax.bbox.padded(-2)
        box = label.box(anchor)
        dx = max(frame.x0 - box.x0, 0) + min(frame.x1 - box.x1, 0)
        inside = max(frame.y0 - box.y0, 0) + min(frame.y1 - box.y1, 0)
        for step in range(17 if box.width <= frame.width + 4 else 0):
            shift = np.array([dx, inside + (step + 1) // 2 * (-1) ** step * box.height / 2])
            moved = box.translated(*shift)
            if frame.y0 - 1 <= moved.y0 and moved.y1 <= frame.y1 + 1 and not moved.count_overlaps(self._taken):
                self._taken.append(moved)
                return self._label(label, anchor + shift)
        self.crowded += 1
        return None

    def layer_name(self, x: np.ndarray, y: np.ndarray, text: str, ha: str, colour: str) -> Artist | None:
        """A layer's name and its translation, if they fit in the layer and are clear of other labels."""
        ends = self.ax.transData.transform(np.c_[x, y])
        anchor, room = ends.mean(axis=0), np.ptp(ends[:, 1])
        translated = soil_in_english(text) if self.language == "en" else soil_in_chinese(text)
        shortened = text if len(text) < 25 else text[:23] + "…"
        for name in (f"{text}\n{translated}", translated) if translated else (shortened,):
            label = Label(words(name), ha, "center", "black" if self.journal else "#5c4d33", 7.5, (colour, 0.95))
            box = label.box(anchor)
            if box.height <= room + 2 and box.width < self.ax.bbox.width and not box.count_overlaps(self._taken):
                self._taken.append(box)
                return self._label(label, anchor)
        return None

    def _label(self, label: Label, anchor: np.ndarray) -> Artist:
        return self._add(Stamp(label, anchor) if self.live else label.as_text(self.ax, anchor))


def _with_edges(values: np.ndarray, low: float, high: float) -> np.ndarray:
    """Coordinates with the panel's edges in place of ±inf."""
    return np.where(np.isinf(values), np.clip(values, low, high), values) if np.isinf(values).any() else values


def _line(x: Any, y: Any, colour: str, style: Any = "", width: float = 1, marker: Any = None, **more: Any) -> Line2D:
    look: Any = {"linewidth": width, "linestyle": style, "color": colour, "solid_capstyle": "butt"}
    face = colour if more.get("filled") else "white"
    return Line2D(x, y, marker=marker, markerfacecolor=face, markevery=more.get("every") if len(x) else None, **look)


def _surface(colour: Any, edge: bool, alpha: float, hatch: str | None, **_: Any) -> dict[str, Any]:
    outline = {"edgecolor": INK if edge or hatch else "none", "linewidth": 0.6 if edge else 0}
    return {"facecolor": colour, "alpha": alpha, "hatch": hatch, **outline}


def legend_key(mark: Mark) -> Artist:
    """What stands for a mark in the legend."""
    return Patch(**_surface(**mark.options)) if mark.kind == "shape" else _line([], [], **mark.options)
