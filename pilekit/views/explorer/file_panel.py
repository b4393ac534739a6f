"""The explorer's files: soil tables and pile positions in, cases in and out, and the report."""

from collections.abc import Callable
from html import escape
from pathlib import Path
from typing import Any

import ipywidgets as W

from pilekit.core.errors import InputError
from pilekit.files import cases
from pilekit.files.piles import read_piles
from pilekit.files.soil.reader import read_soil
from pilekit.views.explorer.controls import Quiet
from pilekit.views.explorer.host import Host
from pilekit.views.explorer.picture_output import PictureOutput
from pilekit.views.explorer.table_input import TableInput
from pilekit.views.explorer.widgets import link, row, show, upload_button


class FilePanel(W.VBox):
    def __init__(self, explorer: Host) -> None:
        super().__init__()
        self._explorer, self._quiet = explorer, Quiet()
        self.soil = TableInput(explorer, "soil", "Soil table", read_soil, "name, thickness (m), Es (MPa), …")
        self.piles = TableInput(explorer, "positions", "Pile positions", read_piles, "x (m), y (m), length (m)")
        self.upload = upload_button("Open", ".toml", "pk-open-case", self._open)
        self.name = W.Text("my_case.toml", tooltip="The name of the file, beside the notebook")
        self.save = self._button("Save", "Write the case beside the notebook", self._save)
        self.overwrite = self._button("Overwrite", "Replace the file of this name", lambda: self._save(True))
        self.overwrite.button_style = "warning"
        self.name.add_class("pk-file-name").observe(lambda _: show(self.overwrite, False), "value")
        self.download = self._button("Download", "Offer the case as a link, and write no file", self._offer_case)
        self.language = W.Dropdown(options={"English": "en", "中文": "zh"}).add_class("pk-language")
        self.report = self._button("Report", "Offer the calculation report as a link", self._report)
        self.case_link, self.report_link = W.HTML().add_class("pk-case-link"), W.HTML().add_class("pk-report-link")
        self.title, self.project, self.part = (_text(name) for name in ("title", "project", "part"))
        self._quiet.watch(self.title, lambda title: explorer.change({"title": title}))
        for widget in (self.language, self.project, self.part):
            widget.observe(lambda _: setattr(self.report_link, "value", ""), "value")
        self.picture = PictureOutput(explorer, self.language)
        self.children = [
            row("Case", self.upload, self.download),
            row("", self.name, self.save, self.overwrite),
            self.case_link,
            row("Report", self.title),
            row("", self.project, self.part),
            row("", self.language, self.report),
            self.report_link,
            self.picture,
            self.soil,
            self.piles,
        ]
        self.add_class("pk-files")
        show(self.overwrite, False)
        explorer.on_change(self._changed)
        self._changed()

    def _button(self, label: str, tooltip: str, action: Callable[[], None]) -> W.Button:
        def clicked(_: Any) -> None:
            with self._explorer.reporting():
                try:
                    action()
                except InputError:
                    self.case_link.value = "Nothing was written. See the message above the picture."
                    raise

        button = W.Button(description=label, tooltip=tooltip, layout={"width": "auto", "flex": "none"})
        button.on_click(clicked)
        return button

    def _changed(self) -> None:
        """A link holds its file, so it goes when anything changes."""
        self.case_link.value = self.report_link.value = ""
        show(self.overwrite, False)
        case = self._explorer.case
        with self._quiet.showing():
            self.title.value = case.title if case.heading == case.title else ""

    def _open(self, name: str, content: bytes) -> None:
        with self._explorer.reporting():
            self._explorer.show(cases.loads(content, name))
            self.case_link.value = f"Opened {escape(name)}."

    def _path(self) -> Path:
        name = self.name.value.strip()
        if not name:
            raise InputError("give the file a name, such as my_case.toml")
        return Path(name if name.lower().endswith(".toml") else f"{name}.toml")

    def _offer_case(self) -> None:
        self.case_link.value = link(self._path().name, "application/toml", cases.dumps(self._explorer.design()))

    def _save(self, overwrite: bool = False) -> None:
        path, case = self._path(), self._explorer.design()
        is_saved = path.is_file() and path.read_bytes() == cases.dumps(case).encode()
        in_the_way = path.is_file() and not (overwrite or is_saved)
        show(self.overwrite, in_the_way)
        if in_the_way:
            self.case_link.value = f"{escape(str(path))} exists. Choose another name, or press Overwrite."
            return
        if not is_saved:
            cases.save(case, path, overwrite=overwrite)
        self._offer_case()
        self.case_link.value = f"Saved beside the notebook. {self.case_link.value}"

    def _report(self) -> None:
        from pilekit.views.report.report import report_html

        result = self._explorer.result
        if result is None or self._explorer.stale:
            self.report_link.value = "These inputs have no result yet. See the message above the picture."
        else:
            name = f"{Path(self.name.value.strip()).stem or 'my_case'}_report_{self.language.value}.html"
            page = report_html(result, self.language.value, self.project.value, self.part.value)
            self.report_link.value = link(name, "text/html", page)


def _text(name: str) -> W.Text:
    return W.Text(placeholder=name, tooltip=f"The report's {name}", continuous_update=False).add_class(
        f"pk-report-{name}"
    )
