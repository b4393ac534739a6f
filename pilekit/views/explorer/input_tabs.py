"""The explorer's left side: the main sliders, and the other inputs, the soil and the files in tabs behind them."""

from collections.abc import Sequence
from typing import Any

import ipywidgets as W

from pilekit.core.case import Case
from pilekit.core.inputs import Entry
from pilekit.views.explorer.controls import Control, Form, Items, Quiet
from pilekit.views.explorer.host import Host
from pilekit.views.explorer.readout import named
from pilekit.views.explorer.wording import group_of

_TABS = ("Main", "More", "Soil", "Files")
_MOST_BY_DEFAULT = 8  # sliders on the first tab, for a case that names none


def _home(entry: Entry) -> str:
    """The group under which an input is listed. A group's own switch, and a list's chooser, head that group."""
    return entry.path if entry.field.part else group_of(entry.path)


def _group_label(entry: Entry) -> str:
    """A group's name. One inside an item of a list, such as a layer's own curve, has that item's number too."""
    numbers = [f", no. {int(key) + 1}" for key in entry.path.split(".") if key.isdecimal()]
    return entry.field.quantity.en + "".join(numbers)


def _is_soil(path: str) -> bool:
    return path.split(".")[-1] == "soil"


def _has_control(entry: Entry) -> bool:
    return not entry.field.part or entry.field.many or entry.field.optional


class InputTabs:
    """Only the open tab is kept in step with the case, and it is filled when it is first opened."""

    def __init__(self, explorer: Host, first: Sequence[str]) -> None:
        self._explorer, self._first = explorer, [explorer.case.entry(path).path for path in first]
        self._shown: tuple[Case, dict[str, Any]] = explorer.case, {}
        self._main_paths: tuple[Case | None, set[str]] = None, set()  # kept, as a warning may name many inputs
        self._choosers = Quiet()
        self.group = W.Dropdown()
        self.forms = [
            Form(explorer.change, self._main, name_groups=True),
            Form(explorer.change, self._more),
            Form(explorer.change, lambda case: [e for e in case.in_use() if _is_soil(_home(e))]),
        ]
        main, more, soil = (form.widget for form in self.forms)
        self.files = W.VBox()
        self.idle, self.no_soil = W.HTML().add_class("pk-not-covered"), W.HTML().add_class("pk-not-covered")
        pages = [W.VBox([main, self.idle]), W.VBox([self.group, more]), W.VBox([self.no_soil, soil]), self.files]
        self.widget = W.Tab(pages, titles=_TABS)
        self.widget.observe(self._opened, "selected_index")
        self._choosers.watch(self.group, self._opened)

    def show(self, case: Case, pending: dict[str, Any]) -> None:
        self._shown, tab = (case, pending), self.widget.selected_index or 0
        if _TABS[tab] == "More":
            self._list_groups(case)
        (self.widget.add_class if _TABS[tab] == "Files" else self.widget.remove_class)("pk-wide")
        if tab < len(self.forms):
            self.forms[tab].show(case, pending)
            self._explain_gaps(case)
        elif not self.files.children:
            from pilekit.views.explorer.file_panel import FilePanel

            self.files.children = [FilePanel(self._explorer)]

    def _explain_gaps(self, case: Case) -> None:
        """Say why a main slider has gone, and why there is no layer to edit."""
        idle = [path for path in self._first or case.main if "." not in path and not case.is_used(path)]
        names = ", ".join(named(case.entry(path).field.quantity) for path in idle if case.get(path) is not None)
        self.idle.value = names and f"Not used by this design as it stands: {names}."
        lists = [getattr(part, "soil", False) for part in (case, *(value for _, value in case))]
        if any(lists):
            self.no_soil.value = ""
        else:
            can_add = any(layers is not False for layers in lists)
            self.no_soil.value = "This case has no soil table." + can_add * " Press Add, or upload one in Files."

    def rest(self) -> None:
        for form in self.forms:
            form.rest()

    def tab_of(self, entry: Entry) -> str:
        """The title of the tab that holds an input."""
        if self._main_paths[0] is not (case := self._explorer.case):
            self._main_paths = case, {one.path for one in self._main(case)}
        if entry.path in self._main_paths[1]:
            return "Main"
        return "Soil" if _is_soil(_home(entry)) else "More"

    def open(self, path: str) -> Control | Items:
        """Bring the control of an input into view, and return it."""
        case = self._shown[0]
        entry = case.entry(path)
        tab = _TABS.index(self.tab_of(entry))
        self.widget.selected_index = tab
        if tab == 1:
            self.group.value = _home(entry)
        holder = self.forms[tab].controls.get(group_of(entry.path))
        if isinstance(holder, Items):
            holder.choice.value = int(entry.path.split(".")[-2])
        return self.forms[tab].controls[entry.path]

    def _opened(self, _: Any) -> None:
        with self._explorer.reporting():
            self.show(*self._shown)

    def _main(self, case: Case) -> list[Entry]:
        used = {entry.path: entry for entry in case.in_use()}
        for paths in (self._first, case.main):
            if chosen := [used[path] for path in paths if path in used]:
                return chosen
        single = [entry for entry in used.values() if not any(key.isdecimal() for key in entry.path.split("."))]
        return [entry for entry in single if entry.field.number or entry.field.words][:_MOST_BY_DEFAULT]

    def _more(self, case: Case) -> list[Entry]:
        entries = [entry for entry in case.in_use() if _home(entry) == self.group.value and _has_control(entry)]
        return entries if self.group.value else [*entries, *map(case.entry, ("title", "assumed", "confirmed"))]

    def _list_groups(self, case: Case) -> None:
        groups = [entry for entry in case.in_use() if entry.field.part and not _is_soil(entry.path)]
        options = (("general", ""), *((_group_label(entry), entry.path) for entry in groups))
        if options != self.group.options:
            chosen = self.group.value
            with self._choosers.showing():
                self.group.options = options
                self.group.value = chosen if chosen in dict(options).values() else ""
