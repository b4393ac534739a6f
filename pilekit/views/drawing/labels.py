"""Labels on a drawing. Setting text takes most of a picture's time, so sizes and live labels' pixels are cached."""

import math
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np
from matplotlib import rcParams
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.text import Text
from matplotlib.transforms import Bbox, IdentityTransform, offset_copy

from pilekit.views.drawing.style import Picture

_GAP = {"left": 3, "right": -3, "bottom": 2, "top": -2, "center": 0}  # points between a label and its anchor
_ZEROS = str.maketrans("123456789", "0" * 9)  # all digits are equally wide


class Label(NamedTuple):
    """`backing` is the colour and opacity of a patch behind it, which fades the lines that cross it."""

    text: str
    ha: Any
    va: Any
    colour: str
    size: float
    backing: tuple[str, float]

    def box(self, anchor: np.ndarray) -> Bbox:
        """The pixels that it takes up."""
        return _extent(self._replace(text=self.text.translate(_ZEROS)), rcParams["font.family"][0]).translated(*anchor)

    def as_text(self, ax: Axes, anchor: np.ndarray) -> Artist:
        """The label at a pixel, as text that may be printed at any resolution."""
        text = _text(self, ax.transData.inverted().transform(anchor), ax.transData, ax.figure)
        text.set_bbox({"facecolor": self.backing, "linewidth": 0, "pad": 0.5})
        return text


@cache
def _scratch() -> Any:
    return Picture()


def _text(label: Label, at: Any, transform: Any, figure: Any) -> Text:
    shifted = offset_copy(transform, figure, _GAP[label.ha], _GAP[label.va], "points")
    look = {"color": label.colour, "ha": label.ha, "va": label.va, "size": label.size}
    return Text(at[0], at[1], label.text, transform=shifted, figure=figure, **look)


@lru_cache(maxsize=4096)
def _extent(label: Label, font: str) -> Bbox:
    figure = _scratch()
    return _text(label, (0, 0), IdentityTransform(), figure).get_window_extent(figure.canvas.get_renderer())


@lru_cache(maxsize=1024)
def _pixels(label: Label) -> np.ndarray:
    box, figure = label.box(np.zeros(2)).padded(1), _scratch()
    renderer = RendererAgg(math.ceil(box.width), math.ceil(box.height), figure.dpi)
    pixels = np.asarray(renderer.buffer_rgba())
    pixels[:] = np.multiply(255, to_rgba(label.backing))
    _text(label, -box.p0, IdentityTransform(), figure).draw(renderer)
    return pixels[::-1].copy()


class Stamp(Artist):
    """A label at a pixel, for the screen alone."""

    def __init__(self, label: Label, anchor: np.ndarray) -> None:
        super().__init__()
        self._pixels, self._corner = _pixels(label), label.box(anchor).padded(1).p0.round()

    def draw(self, renderer: Any) -> None:
        context = renderer.new_gc()
        context.set_clip_rectangle(self.get_clip_box())
        renderer.draw_image(context, *self._corner, self._pixels)
