"""One figure for a stream of results, in which only what has changed is drawn again."""

import pickle
import struct
import zlib
from typing import Any

import numpy as np

from pilekit.views.drawing.limits import Limits, Rows, flat, groups, limits_of
from pilekit.views.drawing.panels import Panel
from pilekit.views.drawing.render import add_legend, colour_bar, lay_out, to_scale
from pilekit.views.drawing.style import Manner, Picture, axis_title, styled

_TICK = 5  # pixels


class LiveFigure:
    """New marks go over a cached background. New limits redraw one pair of axes, and new labels the legend.

    Only a new frame, or words that outgrow their room, lay the whole figure out again.
    """

    def __init__(self, language: str = "en") -> None:
        self.figure, self.language = Picture(manner=Manner(language)), language
        self._canvas: Any = self.figure.canvas
        self._frame: Any = None
        self._limits: list[Limits] = []
        self._keys: list[Any] = []

    def png(self, rows: Rows) -> bytes:
        frame = [[_frame(panel) for panel in row] for row in rows]
        same, self._frame = frame == self._frame, None  # until the drawing has gone through
        limits = limits_of(rows, self._limits if same else [], headroom=0.12)
        keys = _legend_keys(rows)
        with styled():
            kept = same and (keys == self._keys or self._relabel(rows))
            kept = kept and (limits == self._limits or self._rescale(rows, limits))
            if not kept:
                self._lay_out(rows, limits)
            for index, panel in enumerate(flat(rows)):
                self._paint(index, panel)
        self._frame, self._limits, self._keys = frame, limits, keys
        return _png(np.asarray(self._canvas.buffer_rgba()))

    def _lay_out(self, rows: Rows, limits: list[Limits]) -> None:
        self._painters = lay_out(self.figure, rows, limits, spare=True)
        for painter in self._painters:
            painter.live = True
        self._canvas.draw()
        for ax in self._axes:
            _fix_titles(ax)
        self._backgrounds = [self._canvas.copy_from_bbox(p.ax.bbox.padded(2)) for p in self._painters]
        self._drawn = [b""] * len(limits)
        self._extents: list[Any] = [_extent(ax) for ax in self._axes]

    @property
    def _axes(self) -> list[Any]:
        return [painter.ax for painter in self._painters]

    def _relabel(self, rows: Rows) -> bool:
        """Draw a new legend in the strip under the panels. False if it needs more room."""
        for old in list(self.figure.legends):
            old.remove()
        add_legend(self.figure, rows, self.language)
        top = min(extent.y0 for extent in self._extents)
        if any(legend.get_window_extent().y1 > top + 2 for legend in self.figure.legends):
            return False
        self._erase(0, 0, self.figure.bbox.width, top - 3)
        for legend in self.figure.legends:
            self.figure.draw_artist(legend)
        return True

    def _erase(self, x0: float, y0: float, x1: float, y1: float) -> None:
        pixels = np.asarray(self._canvas.buffer_rgba())[::-1]
        pixels[max(int(y0) - 1, 0) : int(y1) + 3, max(int(x0) - 1, 0) : int(x1) + 3] = 255

    def _rescale(self, rows: Rows, limits: list[Limits]) -> bool:
        """Redraw, where they stand, the axes whose limits have changed. False if their new ticks need more room."""
        panels, axes = flat(rows), self._axes
        before = [ax.viewLim.bounds for ax in axes]
        for ax, panel, new in zip(axes, panels, limits, strict=True):
            ax.set(xlim=new.x, ylim=new.y[:: -1 if panel.down else 1])
        for group in groups(rows):
            to_scale(group, panels, self._painters, limits)
        for i, (ax, old, new) in enumerate(zip(axes, self._limits, limits, strict=True)):
            if old.colour != new.colour:
                self._painters[i].shades = colour_bar(ax, new, ax.bbox.width / self.figure.dpi)
            elif ax.viewLim.bounds == before[i]:
                continue
            old_extent = self._extents[i]
            extent = self._extents[i] = _extent(ax)
            inside = all(self.figure.bbox.contains(*corner) for corner in extent.get_points())
            if not inside or extent.padded(3).count_overlaps(self._extents) > 1:
                return False
            self._erase(*old_extent.extents)
            self._erase(ax.bbox.x0 - _TICK, ax.bbox.y0 - _TICK, ax.bbox.x1, ax.bbox.y1)  # ticks with no labels
            self.figure.draw_artist(ax)
            self._backgrounds[i], self._drawn[i] = self._canvas.copy_from_bbox(ax.bbox.padded(2)), b""
        return True

    def _paint(self, index: int, panel: Panel) -> None:
        if (marks := pickle.dumps(panel.marks)) != self._drawn[index]:
            painter = self._painters[index]
            self._canvas.restore_region(self._backgrounds[index])
            for artist in painter.paint(panel.marks):
                artist.draw(self._canvas.get_renderer())
                if artist.axes:  # as contours, which put themselves there
                    artist.remove()
            self._drawn[index] = marks


def _png(rgba: np.ndarray) -> bytes:
    """A PNG with no filter on its rows. Pillow always tries its filters, which takes three times as long."""

    def chunk(name: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))

    height, width, _ = rgba.shape
    rows = np.zeros((height, 1 + 4 * width), np.uint8)  # each starts with the number of its filter
    rows[:, 1:] = rgba.reshape(height, -1)
    header = struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0)  # 8 bits for each of red, green, blue and alpha
    body = chunk(b"IHDR", header) + chunk(b"IDAT", zlib.compress(rows.data, 1)) + chunk(b"IEND", b"")
    return b"\x89PNG\r\n\x1a\n" + body


def _fix_titles(ax: Any) -> None:
    """Leave the titles above and below a pair of axes where they are. Placing them is much of the time of a redraw."""
    _, below = ax.transAxes.inverted().transform((0, ax.xaxis.label.get_position()[1]))
    ax.xaxis.set_label_coords(0.5, below)
    ax.set_title(ax.get_title(), y=ax.title.get_position()[1])


def _extent(ax: Any) -> Any:
    """The pixels that a pair of axes takes up, with its ticks, titles and colour bar."""
    return ax.get_tightbbox(bbox_extra_artists=ax.child_axes)  # its spines add nothing, and are slow to measure


def _frame(panel: Panel) -> tuple[Any, ...]:
    """All that the background shows of a panel, apart from its limits."""
    axes = [q and axis_title(q) for q in (panel.x, panel.y, panel.colour_scale and panel.colour_scale[0])]
    return *axes, panel.title, panel.down, panel.to_scale, panel.share_y, panel.width, panel.names


def _legend_keys(rows: Rows) -> list[tuple[str, str]]:
    options = [mark.options for panel in flat(rows) for mark in panel.marks]
    return [(one["label"], one["colour"]) for one in options if one.get("label")]
