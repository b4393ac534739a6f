"""The explorer: one panel of sliders, pictures and checks for every kind of case."""

import base64
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from html import escape
from pathlib import Path
from typing import Any

import ipywidgets as W

from pilekit.core.case import Case
from pilekit.core.errors import ConvergenceError, InputError
from pilekit.core.progress import watching
from pilekit.core.quantity import check_language
from pilekit.core.result import Result
from pilekit.files.cases import load, presets
from pilekit.files.output import PathLike
from pilekit.views import stills
from pilekit.views.drawing.limits import Rows
from pilekit.views.drawing.live import LiveFigure
from pilekit.views.drawing.panels import Mark
from pilekit.views.explorer import readout
from pilekit.views.explorer.as_code import as_code, copying_box
from pilekit.views.explorer.confirmations import Confirmations
from pilekit.views.explorer.controls import Quiet
from pilekit.views.explorer.input_tabs import InputTabs
from pilekit.views.explorer.state import History, PanelState
from pilekit.views.explorer.wording import labelled, what_went_wrong
from pilekit.views.figures.plotting import view_named, views

_CSS = Path(__file__).with_name("explorer.css").read_text(encoding="utf-8")
_PIN_STYLES = ("--", ":", "-.")  # one for each result that may be pinned


def explore(case: Case | Result | PathLike, *first: str, view: str | None = None, language: str = "en") -> "Explorer":
    """A panel of sliders with a live picture, the key numbers and the verdict. Its `.case` and `.result` follow them.

    Arguments:
        case: a case, a result that is solved already, the name of a shipped case, or a case file.
        first: the dotted names of the inputs to show first.
        view: the name of the first picture.
        language: "en" or "zh", for the pictures.

    Example:
        >>> import pilekit as pk
        >>> panel = pk.explore("yang2012", "R_k", "mu")
        >>> panel.change({"mu": 0.4})
        >>> print(panel.code())
        import pilekit as pk
        case = pk.load("yang2012")
        case = case.replace({
            "mu": 0.4,
        })
        print(case.solve())
    """
    return Explorer(case if isinstance(case, Case | Result) else load(case), first, view, language)


class Explorer(W.VBox):
    """`case` is the last valid case and `result` the last good result, which `stale` says is behind the sliders."""

    def __init__(self, start: Case | Result, first: Sequence[str], view: str | None, language: str) -> None:
        super().__init__()
        check_language(language)
        self._history = History(start if isinstance(start, Case) else start.case)
        self.result = start if isinstance(start, Result) else None if start.slow else start.solve()
        self.stale, self.pinned = self.result is None, list[Result]()
        self._yours: dict[str, Case] = {}  # the user's own designs, in the list at the top
        self._listeners: list[Callable[[], None]] = []
        self._figure, self._choosers = LiveFigure(language), Quiet()
        if self.result:
            view_named(self.result, view)
        self._view, self._rows = view, Rows()

        self.inputs = InputTabs(self, first)
        self.preset, self.view = W.Dropdown(tooltip="Cases to start from"), W.Dropdown(tooltip="Pictures")
        self.stage = W.IntSlider(1, 1, 1, description="stage", layout={"display": "none"})
        self.picture, self.message, self.numbers = W.Image(format="png"), W.HTML(), W.HTML()
        self.verdict, self.code_box = W.HTML(), W.HTML(layout={"display": "none"})
        self.confirmations = Confirmations(self)
        self.progress = W.FloatProgress(max=1, layout={"display": "none", "width": "auto"})
        actions = {"Run": self.run, "Undo": self.undo, "Reset": self.reset, "Pin": self.pin, "Unpin": self.unpin}
        actions["Copy as code"] = self._copy
        self.buttons = {name: W.Button(description=name, tooltip=action.__doc__) for name, action in actions.items()}
        self.buttons["Run"].button_style = "primary"
        for name, action in actions.items():
            self.buttons[name].on_click(lambda _, action=action: action())
        self._choosers.watch(self.preset, self.show)
        for chooser in (self.view, self.stage):
            self._choosers.watch(chooser, self._picture_chosen)

        bar = W.HBox([self.preset, *self.buttons.values(), self.view]).add_class("pk-bar")
        output = W.VBox([self.verdict, self.message, self.progress, self.stage, self.picture]).add_class("pk-output")
        style = W.HTML(f"<style>{_CSS}</style>", layout={"display": "none"})
        body = W.HBox([self.inputs.widget, output]).add_class("pk-body")
        self.children = [style, bar, self.code_box, body, self.numbers, self.confirmations]
        self.add_class("pk-explorer")
        self._arrive()

    @property
    def case(self) -> Case:
        return self._history.now.case

    @case.setter
    def case(self, case: Case) -> None:
        self.show(case)

    @property
    def start(self) -> Case:
        """The case that was chosen or loaded."""
        return self._history.now.start

    @property
    def unread(self) -> str:
        return self._history.now.unread

    def design(self) -> Case:
        """The case, for all that leaves the panel. It is refused if the controls show something else."""
        return self._history.design()

    def change(self, changes: Mapping[str, Any], *, sliding: bool = False) -> None:
        """Change inputs by their dotted names, as the sliders do. A refusal is shown in the panel, and not raised."""
        self._history.push(self._history.now.asking(changes), next(iter(changes)) if sliding else "")
        self._follow()

    def wait_for_table(self, why: str) -> None:
        """A table has been sent, and cannot be used yet. Until it is, the result is not that of the user's site."""
        (self._history.amend if self.unread else self._history.push)(self._history.now._replace(unread=why))
        self._follow()

    def take_table(self, changes: Mapping[str, Any]) -> None:
        state = self._history.now._replace(unread="").asking(changes)
        (self._history.amend if self.unread else self._history.push)(state)
        self._follow()

    def show(self, case: Case) -> None:
        """Go over to another case."""
        self._keep_yours()
        self._history.push(PanelState.of(case))
        self._arrive()

    def run(self) -> None:
        """Solve the case as it stands"""
        try:
            with watching(self._advance):
                self._follow(wait=False)
        except KeyboardInterrupt:
            self._say("Stopped. Press Run to start again.", True, "pk-waiting")
        finally:
            self.progress.layout.display = "none"

    def undo(self) -> None:
        """Take back the last change"""
        self._history.undo()
        self._arrive()

    def reset(self) -> None:
        """Go back to the case that was chosen or loaded"""
        self.show(self.start)

    def _keep_yours(self) -> None:
        """Keep the design that is being left, so that the list at the top leads back to it."""
        if self.case not in (self.start, *presets(self.case.kind).values()):
            self._yours = {**self._yours, "Your last design": self.case}

    def _arrive(self) -> None:
        """Set the whole panel to the present state."""
        start = self.start
        self.pinned = [result for result in self.pinned if result.case.kind == start.kind]
        known = {preset.title: preset for preset in presets(start.kind).values() if type(preset) is type(start)}
        if start not in (*known.values(), *self._yours.values()):
            self._yours[f"{start.heading} (yours)"] = start
        with self._choosers.showing():
            self.preset.options = self._yours | known
            self.preset.value = start
        self.inputs.rest()
        self._follow()

    def pin(self) -> None:
        """Keep these curves and numbers in grey, to compare with the next"""
        self.pinned = [*self.pinned, self.result][-len(_PIN_STYLES) :] if self.result else []
        self._redraw()

    def unpin(self) -> None:
        """Drop the pinned curves"""
        self.pinned = []
        self._redraw()

    def code(self) -> str:
        """The Python that makes the case as the sliders have it, and prints its result."""
        shipped = presets(self.case.kind)
        started_from = {name: preset for name, preset in shipped.items() if preset == self.start}
        code = as_code(self.case, started_from or shipped)
        is_shown = not (self._history.now.refused or self.unread)
        return code if is_shown else f"# The panel refuses an input. This is its last valid design.\n{code}"

    def _copy(self) -> None:
        """Copy the Python that makes this case, to hand in or to repeat"""
        self._hide_code()  # so that a second press copies again
        with self.reporting():
            self.design()
            self.code_box.value, self.code_box.layout.display = copying_box(self.code()), None

    def _hide_code(self) -> None:
        self.code_box.value, self.code_box.layout.display = "", "none"

    def on_change(self, listener: Callable[[], None]) -> None:
        """Call `listener()` whenever the case changes."""
        self._listeners.append(listener)

    @contextmanager
    def reporting(self, stale: bool = False) -> Iterator[None]:
        """Show what goes wrong inside this block in the panel, since Jupyter hides errors in callbacks."""
        try:
            yield
        except Exception as error:
            text = what_went_wrong(error)
            text = self.labelled(text) if isinstance(error, InputError | ConvergenceError) else text
            if stale and self.result:
                text += "\nThe picture and numbers are stale: they are those of the last good inputs."
            self._say(text, stale or self.stale)
        else:
            if not self.stale:
                self._say("", False)

    def labelled(self, message: str) -> str:
        """A message with the controls' labels in place of dotted names."""
        return labelled(message, self.case, self.inputs.tab_of)

    def picture_rows(self) -> Rows:
        return self._rows

    def _say(self, text: str, stale: bool, style: str = "") -> None:
        self.stale = stale
        self.message.value = text and f'<div class="pk-message {style}">{escape(text)}</div>'
        self.message.layout.display = None if text else "none"
        for part in (self.verdict, self.picture, self.numbers):
            (part.add_class if stale else part.remove_class)("pk-stale")
        if self.result and stills.is_wanted():
            stills.keep(self.model_id, self._still())

    def _follow(self, wait: bool = True) -> None:
        """Bring the controls and the result up to the state. A slow solve waits for the Run button."""
        self._hide_code()
        self.buttons["Undo"].disabled = not self._history.can_undo
        with self.reporting(stale=True):
            try:
                if self._history.now.refused:
                    self._history.amend(self._history.now.settled())
                self._solve(wait)
            finally:  # the controls come last, so that the browser paints them together with the picture
                self.inputs.show(self.case, self._history.now.refused)
                self.picture.layout.display = None if self.picture.value else "none"
                for listener in self._listeners:
                    listener()

    def _solve(self, wait: bool) -> None:
        self.buttons["Run"].layout.display = None if self.case.slow else "none"
        is_solved = self.result is not None and self.result.case == self.case
        if self.unread:
            self._say(f"{self.unread}\nThe result is still that of the earlier table.", True, "pk-waiting")
        elif wait and self.case.slow and not is_solved:
            self._say("This analysis takes some seconds: press Run when the inputs are set.", True, "pk-waiting")
        else:
            if self.result and is_solved:
                self.result.case = self.case  # equal inputs may have come from another file
            else:
                self.result = self.case.solve()
            self.stale = False
            self._draw()

    def _advance(self, done: float, label: str) -> None:
        self._say(f"Solving: {label}", True, "pk-waiting")
        self.progress.value, self.progress.layout.display = done, None

    def _picture_chosen(self, _: Any) -> None:
        self._view = self.view.value
        self._redraw()
        for listener in self._listeners:
            listener()

    def _redraw(self) -> None:
        with self.reporting():
            self._draw()

    def _draw(self) -> None:
        if self.result is None:
            return
        known = views(self.result)
        name = self._view if self._view in known else next(iter(known))
        options, stages = tuple((str(view.title), key) for key, view in known.items()), known[name].stages
        with self._choosers.showing():
            if options != self.view.options:
                self.view.options = options
            self.view.value = name
            if max(stages, 1) != self.stage.max:
                self.stage.max = self.stage.value = max(stages, 1)
        self.stage.layout.display = None if stages > 1 else "none"
        self.buttons["Unpin"].disabled = not self.pinned
        rows = known[name].rows(self.stage.value)
        for number, result in enumerate(self.pinned):
            if name in (old := views(result)):
                _add_pinned(rows, old[name].rows(self.stage.value), number)
        self._rows, self.picture.value = rows, self._figure.png(rows)
        self.verdict.value = readout.verdict_html(self.result)
        self.numbers.value = readout.as_html(self.result, self.pinned, self.labelled)
        self.confirmations.show(self.result)

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        """The widget, and for a reader with no kernel its picture and key numbers."""
        bundle = (super()._repr_mimebundle_(**options) or {}) | {"text/plain": repr(self)}
        if self.result:
            bundle["image/png"] = self._still().as_output()["image/png"]
        return bundle

    def _still(self) -> stills.Still:
        assert self.result
        png = base64.b64encode(self.picture.value).decode()
        return stills.Still(png, repr(self), *readout.lines_under_picture(self.result, self.stale))

    def __repr__(self) -> str:
        result = getattr(self, "result", None)
        if not result:
            return "An explorer that waits for its Run button."
        return f"{readout.STALE}\n\n{result.summary()}" if self.stale else result.summary()


def _add_pinned(rows: Rows, pinned: Rows, number: int) -> None:
    """Add the curves and bar ends of a pinned result, faintly, to the panels that have the same axes."""
    label = f"pinned {number + 1}"
    for row, old_row in zip(rows, pinned, strict=False):
        for panel, old in zip(row, old_row, strict=False):
            if [q and (q.en, q.unit) for q in (panel.x, panel.y)] != [q and (q.en, q.unit) for q in (old.x, old.y)]:
                continue
            for kind, x, y, options in old.marks:
                if options.get("pin") and kind == "line":
                    look = {"colour": "#555555", "style": _PIN_STYLES[number], "width": 1.0, "label": label}
                    panel.marks.append(Mark(kind, x, y, look))
                elif options.get("pin") and old.names == panel.names:
                    look = {"colour": "#555555", "marker": "vso"[number], "label": f"{label}, bars"}
                    panel.marks.append(Mark("points", x, y - 0.27, look))  # above the bar, clear of its label
