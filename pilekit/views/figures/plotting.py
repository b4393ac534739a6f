"""Figures of a result or of a study."""

import importlib
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pilekit.core.case import Case
from pilekit.core.errors import InputError, led_by, suggestion
from pilekit.core.quantity import Quantity, check_language
from pilekit.core.result import Result
from pilekit.methods import case_class, kinds
from pilekit.study.variables import is_number
from pilekit.views import figures
from pilekit.views.drawing.fitting import fitted
from pilekit.views.drawing.limits import Rows, flat
from pilekit.views.drawing.panels import View
from pilekit.views.drawing.render import draw_on, render
from pilekit.views.drawing.style import Manner
from pilekit.views.figures import any_case, overlays, strength
from pilekit.views.figures.saving import save_figure as save_figure

_WIDTH = Quantity("", "m", "width", valid=(0.03, 1))
_INCH = 0.0254  # m


def views(result: Result) -> dict[str, View]:
    """The pictures that this result has, by name. A user's case may have a method `views`, whose pictures lead."""
    case: Any = result.case
    own = case.views(result) if hasattr(case, "views") else {}
    if case.kind in kinds() and isinstance(case, case_class(case.kind)):
        usual = importlib.import_module(f"{figures.__name__}.{case.kind}").views(result)
    elif own and not (result.checks or result.tables):
        usual = {}
    else:
        usual = any_case.views(result)
    usual |= strength.views(result)
    return own | {name: view for name, view in usual.items() if name not in own}


def view_named(result: Result, name: str | None) -> View:
    """One of a result's pictures; with no name, the first."""
    known = views(result)
    if name is not None and name not in known:
        names = [*known, *overlays.diagrams(result)]
        raise InputError(f"view: {name!r} is not a view of this result. {suggestion(str(name), names)}")
    return known[name or next(iter(known))]


def plot(
    result: Any,
    view: str | Sequence[str] | None = None,
    *,
    language: str = "en",
    stage: int | None = None,
    size: tuple[float, float] | None = None,
    x: str | None = None,
    by: str | None = None,
    base: Any = None,
    checks: bool = False,
    verdicts: bool = False,
    measured: Any = None,
    ax: Any = None,
    style: str = "screen",
    width: float | str | None = None,
) -> Figure:
    """A matplotlib figure of a result, of several results, or of a study.

    Arguments:
        result: a result, a case (which is solved first), a dict of them by their labels, or what a study returned.
        view: for a result, one of its pictures, such as "section", or one diagram, such as "moment". For a study, the
            value to draw. For a sweep, it may also be a list of values, or a diagram.
        language: "en" or "zh".
        stage: the stage of digging to draw, counted from 1. By default, the last.
        size: width and height, in inches. A size that cannot hold the labels is refused.
        x, by: for a sweep, the input along the axis, and the input that has a curve for each of its values.
        base: for a sweep, a case, a result or a dict of changes. Each value is divided by that of this base case.
        checks, verdicts: with `x`, whether to add the panel of checks, and to mark each case's verdict.
        measured: points to add, as pairs [depth or x, value] in kN, m and kPa; a DataFrame of two columns, whose
            headings may give units; or a dict of these by their labels.
        ax: your own axes to draw on, or one for each panel.
        style: "screen", or "journal" for black and white with 8 pt serif type.
        width: the printed width, such as "85 mm", which is the default for a journal. The height follows.

    Example:
        >>> import pilekit as pk
        >>> figure = pk.plot(pk.load("yang2012").solve(), "section", language="zh")
        >>> study = pk.sweep(pk.load("lateral_pile"), {"H": [20, 40, 60], "m": [4000, 8000]})
        >>> figure = pk.plot(study, "max_moment", x="H", by="m", style="journal", width="85 mm")
    """
    check_language(language)
    if style not in ("screen", "journal"):
        raise InputError(f"style: {style!r:.60} is not one of 'screen', 'journal'")
    manner, notice = Manner(language, style == "journal"), ""
    singles: Callable[[], str] = str
    if isinstance(result, Case | Result | Mapping):
        if x or by or base is not None or checks or verdicts or not isinstance(view, str | None):
            raise InputError("x, by, base, checks, verdicts and a list of values are for a sweep, and not for a result")
        results = _solved(result)
        if isinstance(result, Mapping) or measured is not None or _is_diagram(results[""], view):
            rows = [[overlays.overlay(results, view, measured)]]
        else:
            rows, singles = _rows_of(results[""], view, stage), _singles(results[""])
    else:
        from pilekit.views.figures.studies import Family, study_panels

        rows, notice = study_panels(result, view, Family(x, by, base, checks, verdicts, measured))
    if ax is not None:
        return _on_axes(ax, rows, manner, notice, singles)
    return figure_of(rows, manner, size, width, notice, singles)


def _solved(given: Case | Result | Mapping[Any, Any]) -> dict[str, Result]:
    results = {}
    for label, one in given.items() if isinstance(given, Mapping) else [("", given)]:
        if not isinstance(one, Case | Result):
            raise InputError(f"{label!r:.60}: a {type(one).__name__} is neither a case nor a result")
        results[label if isinstance(label, str) else str(label)] = one.solve() if isinstance(one, Case) else one
    return results


def _is_diagram(result: Result, name: str | None) -> bool:
    return name in result.case.outputs and name not in views(result) and name in overlays.diagrams(result)


def _rows_of(result: Result, view: str | None, stage: int | None) -> Rows:
    chosen = view_named(result, view)
    if stage is not None and stage not in range(1, chosen.stages + 1):
        raise InputError(f"stage: {stage!r} is not among the {chosen.stages} stages of this view, counted from 1")
    return chosen.rows(stage)


def _singles(result: Result) -> Callable[[], str]:
    """Names the pictures of one panel, when an error needs them."""

    def sentence() -> str:
        alone = [name for name, view in views(result).items() if len(flat(view.rows())) == 1]
        return f" These are single diagrams: {', '.join([*overlays.diagrams(result), *alone])}."

    return sentence


def _on_axes(ax: Any, rows: Rows, manner: Manner, notice: str, singles: Callable[[], str]) -> Figure:
    axes = list(np.ravel(ax))
    if not all(isinstance(one, Axes) for one in axes):
        raise InputError(f"ax: {ax!r:.60} is not matplotlib's axes")
    if len(axes) != len(flat(rows)):
        raise InputError(f"ax: this picture has {len(flat(rows))} panels, and {len(axes)} axes are given.{singles()}")
    draw_on(axes, rows, manner, notice)
    return axes[0].get_figure(root=True)


def figure_of(
    rows: Rows, manner: Manner, size: Any = None, width: Any = None, notice: str = "", singles: Callable[[], str] = str
) -> Figure:
    """The panels at the usual size, or else at the `size` or the `width` that is asked for."""
    if size is None and width is None and not manner.journal:
        return render(rows, manner.language, notice=notice)
    if size is not None and width is not None:
        raise InputError("give size or width, not both")
    if size is not None and not (np.shape(size) == (2,) and all(is_number(side) and 0 < side <= 100 for side in size)):
        raise InputError(f"size: {size!r:.60} is not a width and a height in inches, such as (3.3, 2.6)")
    with led_by("width"):
        across, down = size if size is not None else (_WIDTH.number("85 mm" if width is None else width) / _INCH, None)
    if figure := fitted(rows, manner, across, down, notice):
        return figure
    raise InputError(
        f"{'size' if down else 'width'}: the labels of this picture do not fit, so give it more room.{singles()}"
    )
