"""What a panel shows, saves, copies and reports is one design, or the panel says that it is not."""

import base64
import re
import warnings
from datetime import UTC, datetime
from html import unescape
from typing import Annotated

import numpy as np
import pytest

import pilekit as pk
from pilekit.files import shipped
from pilekit.views import stills
from pilekit.views.drawing.live import LiveFigure
from pilekit.views.explorer.file_panel import FilePanel
from pilekit.views.figures.plotting import views
from pilekit.views.site.notebooks import drop_widget_views

RIVERSIDE = shipped.NOTEBOOKS / "site"
PAPERS = ["yang2012", "zhai2012", "shangguan2014", "zhu2007", "zhu2007_raft"]


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def upload(button, name, content):
    file = {"name": name, "type": "", "size": len(content), "last_modified": datetime.now(UTC)}
    button.value = [file | {"content": memoryview(content)}]


def report_of(files):
    files.report.click()
    found = re.search('base64,([^"]*)', files.report_link.value)
    return found and base64.b64decode(found[1]).decode()


def test_a_refused_value_stops_all_that_leaves_the_panel(tmp_path):
    panel = pk.explore("yang2012")
    files = FilePanel(panel)
    for change in ({"mu": 7}, {"R_k": 300}, {"n1": 5}):
        panel.change(change)
    for button in (files.save, files.download, panel.buttons["Copy as code"]):
        button.click()
        assert "A value is refused" in panel.message.value
    assert not list(tmp_path.iterdir()) and "href" not in files.case_link.value
    assert not panel.code_box.value and not report_of(files)
    panel.change({"mu": 0.4})
    files.save.click()
    files.save.click()
    assert "Saved" in files.case_link.value
    saved = pk.load("my_case.toml")
    assert (saved.mu, saved.R_k, saved.n1) == (0.4, 300, 5)


def test_undo_and_the_list_lead_back_to_the_users_design():
    panel = pk.explore("yang2012")
    assert panel.buttons["Undo"].disabled
    slider = panel.inputs.open("R_k").slider
    for R_k in (250, 260, 300):  # one drag
        slider.move_to(R_k)
    panel.change({"mu": 0.4})
    mine = panel.case
    panel.preset.value = pk.load("yang2012_example2")
    assert panel.preset.options["Your last design"] == mine
    panel.undo()
    assert panel.result.case == mine
    panel.reset()
    panel.undo()
    panel.undo()
    assert (panel.case.R_k, panel.case.mu) == (300, 0.45)
    panel.undo()
    assert panel.result.case == pk.load("yang2012")


def test_a_changed_value_is_no_longer_assumed_or_confirmed():
    panel = pk.explore("shangguan2014")
    panel.change({"surcharge": 15, "base.k_h": 5000})
    assert [panel.case.is_assumed(path) for path in ("surcharge", "base.k_h", "base.k_v")] == [False, False, True]
    panel = pk.explore(pk.load("cap_wall_design").replace(R_k=900))
    panel.confirmations.children[0].value = True
    assert panel.case.confirmed == ("R_k",) and "stated_values" not in panel.result.unchecked
    panel.change({"R_k": 1100})
    assert panel.case.confirmed == () and "stated_values" in panel.result.unchecked


def test_an_uploaded_site_is_reported_as_that_site():
    panel = pk.explore(RIVERSIDE / "riverside.toml")
    files = FilePanel(panel)
    upload(files.soil.upload, "mine.xlsx", (RIVERSIDE / "riverside.xlsx").read_bytes())
    assert panel.stale and not report_of(files)
    files.soil.choices.children[0].value = "ZK1"
    files.soil.choices.children[1].value = "K"
    assert not panel.stale and "water level is cleared" in files.soil.note.value
    files.title.value, files.project.value = "Raft R2", "<Quay>"
    page = report_of(files)
    assert all(text in page for text in ("Raft R2", "&lt;Quay&gt;", "mine.xlsx", "borehole ZK1"))
    assert "ZK2" not in page.split("<h2>")[0] and panel.case.water_depth == np.inf

    first = panel.case
    files.soil.choices.children[0].value = "ZK2"  # which asks for the type of pile again
    assert panel.stale and not report_of(files)
    panel.undo()
    assert (panel.stale, panel.result.case) == (False, first)

    panel.change({"soil.2.Es": "3 MPa"})
    assert "borehole ZK1, and then changed by hand" in report_of(files)


def test_a_saved_case_remembers_its_borehole_and_later_edits(tmp_path):
    path = pk.save(pk.load(RIVERSIDE / "riverside.toml"), "site.toml")
    page = pk.report(pk.load(path).solve(), "a.html").read_text(encoding="utf-8")
    assert "borehole ZK2</h3>" in page
    path.write_text(path.read_text(encoding="utf-8").replace("q_sk = 42", "q_sk = 43"), encoding="utf-8")
    page = pk.report(pk.load(path).solve(), "b.html").read_text(encoding="utf-8")
    assert "borehole ZK2, and then changed by hand" in page


def test_a_missing_column_is_filled_in_files():
    panel = pk.explore(pk.load("lateral_pile").replace(m=None, soil=[{"thickness": 30, "m": 5000}]))
    soil = FilePanel(panel).soil
    upload(soil.upload, "log.csv", b"soil,thickness (m)\nclay,5\nsand,25")
    message = unescape(panel.message.value)
    assert "layer 1, m (subgrade modulus gradient; tab Soil)" in message and "Files can fill" in message
    assert "soil.0.m" not in message and "read_soil" not in message
    soil.column.value, soil.values.value = "m", "4000; 9 MN/m4"
    soil.fill.click()
    assert [layer.m for layer in panel.result.case.soil] == [4000, 9000] and not panel.stale


def test_saving_a_notebook_stores_the_picture_that_is_on_the_screen(tmp_path, monkeypatch):
    monkeypatch.setenv(stills.FOLDER, str(tmp_path))
    panel = pk.explore("yang2012")
    output = {"data": panel._repr_mimebundle_()}
    panel.change({"R_k": 300})
    drop_widget_views({"type": "notebook", "content": {"cells": [{"outputs": [output]}]}})
    assert output["data"]["image/png"] == panel._repr_mimebundle_()["image/png"]
    assert "Verdict: fails" in output["data"]["text/plain"]


def test_a_mistake_in_the_readers_method_shows_their_line():
    class Divider(pk.Case):
        outputs = {"p": pk.Quantity("p", "kPa", "pressure")}
        b: Annotated[float, pk.Quantity("b", "m", "width", valid=(0, 9))]

        def calculate(self, sheet):
            sheet.put("p", 1 / self.b)

    panel = pk.explore(Divider(b=1))
    panel.change({"b": 0})
    assert "1 / self.b" in panel.message.value and "fault in pilekit" not in panel.message.value
    assert "no soil table" in panel.inputs.no_soil.value


def test_small_things_are_put_right(monkeypatch):
    panel = pk.explore("yang2012")
    slider = panel.inputs.open("R_k").slider
    declared = slider.max
    panel.change({"R_k": 3000})
    assert slider.max > declared and "μ" in panel.inputs.idle.value
    panel.reset()
    assert slider.max == declared and not panel.inputs.idle.value

    def interrupted(case):
        raise KeyboardInterrupt

    panel = pk.explore(pk.load("zhu2007").replace(analysis="elastic_3d"))
    monkeypatch.setattr(type(panel.case), "solve", interrupted)
    panel.run()
    assert "Stopped" in panel.message.value


def test_no_tick_stays_after_the_depth_range_changes():
    live, pile = LiveFigure(), pk.load("lateral_pile")
    for length in (20, 14):
        live.png(views(pile.replace({"pile.length": length}).solve())["overview"].rows())
    x0, y0, _, y1 = live.figure.axes[1].bbox.extents.astype(int)
    strip = np.s_[y0:y1, x0 - 5 : x0 - 1]
    blitted = np.array(live.figure.canvas.buffer_rgba())[::-1][strip]
    live.figure.canvas.draw()
    assert np.array_equal(blitted, np.array(live.figure.canvas.buffer_rgba())[::-1][strip])


@pytest.mark.parametrize("name", PAPERS)
def test_main_sliders_reach_both_ends_and_each_warning_names_an_input(name):
    paper = pk.load(name)
    for case in (paper, paper.replace(staged=True)) if name == "shangguan2014" else (paper,):
        inputs = {entry.path for entry in case.entries()}
        for entry in (entry for entry in case.in_use() if entry.path in case.main and entry.field.number):
            for end in entry.field.quantity.slider[:2]:
                for warning in case.replace({entry.path: end}).solve().warnings:
                    assert inputs & set(re.findall(r"\w+(?:\.\w+)*", warning)), warning


def test_the_main_results_of_a_wall_are_those_that_govern(tmp_path):
    result = pk.load("cap_wall_design").solve()
    cases = result.tables.columns("load_cases")
    worst = cases["head_moment"].argmax()
    assert result.head_moment == cases["head_moment"][worst] == pytest.approx(71.2, abs=0.05)
    named = f"head moment ({cases['load_case'][worst]})"
    assert named in result.summary()
    assert named in pk.report(result, "wall.html").read_text(encoding="utf-8").split("Codes and papers")[0]


def test_a_study_says_that_an_input_is_not_used_or_that_it_was_stopped():
    wall = pk.load("yang2012_conventional")
    with pytest.warns(UserWarning, match="mu: this case does not use it"):
        pk.sweep(wall, {"mu": [0.3, 0.4]})
    assert "mu: this" in pk.reliability(wall, {"mu": (0.3, 0.4), "m": (4000, 6000)}, n=5).warnings[0]
    assert "mu: this" in pk.fit(wall, {"mu": (0.3, 0.4)}, {"head_moment": 20}).warnings[0]
    with warnings.catch_warnings(action="error"):
        pk.sweep(wall, {"mu": [0.3, 0.4], "R_k": [240, wall.R_k]})

    solved = []

    def stop_at_the_fourth(result):
        solved.append(result)
        if len(solved) == 4:
            raise KeyboardInterrupt
        return 1.0

    stopped = pk.design(wall, {"m": list(range(4000, 9000, 100))}, cost=stop_at_the_fourth, progress=False)
    assert "Interrupted: only 3" in pk.plot(stopped).get_suptitle()
    assert "Interrupted: only 3" in stopped.table.to_html()
