import base64
import re
from datetime import UTC, datetime

import pytest

import pilekit as pk
from pilekit.files.cases import dumps, loads
from pilekit.views.explorer.file_panel import FilePanel


@pytest.fixture
def explorer(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return pk.explore("lateral_pile")


def upload(button, name, text):
    content = memoryview(text.encode())
    button.value = [
        {"name": name, "type": "", "size": len(content), "content": content, "last_modified": datetime.now(UTC)}
    ]


def linked(widget):
    return base64.b64decode(re.search('base64,([^"]*)', widget.value)[1])


def test_a_table_asks_its_questions_in_turn_and_shows_its_reading(explorer):
    soil = FilePanel(explorer).soil
    upload(soil.upload, "<i>log.csv", "hole,soil,h,m\nA,clay,20,200\nB,sand,20,9")
    assert "&lt;i&gt;log.csv" in soil.reading.value
    assert explorer.case.soil is None
    soil.choices.children[0].value = "A"
    soil.choices.children[1].value = "MN/m⁴"
    assert explorer.result.case.soil[0].m == 2e5
    soil.choices.children[0].value = "B"
    assert (explorer.case.soil[0].m, len(soil.choices.children)) == (9000, 1)
    assert "MN/m⁴ (inferred)" in soil.reading.value
    explorer.reset()
    assert soil.reading.value == ""


def test_a_bad_paste_is_reported_and_the_panel_recovers(explorer):
    soil = FilePanel(explorer).soil
    soil.text.value = "h\tm\n1~2\t5"
    soil.paste.click()
    assert "range" in explorer.message.value
    soil.text.value = "h\tm\n20\t5"
    soil.paste.click()
    assert (explorer.message.value, explorer.case.soil[0].m) == ("", 5000)


def test_saving_asks_before_it_overwrites(explorer, tmp_path):
    panel, first = FilePanel(explorer), explorer.case
    panel.name.value = "pier 4"
    panel.save.click()
    assert loads(linked(panel.case_link), "") == first
    explorer.change({"H": 50})
    assert panel.case_link.value == ""
    panel.save.click()
    assert pk.load(tmp_path / "pier 4.toml") == first
    panel.overwrite.click()
    assert pk.load(tmp_path / "pier 4.toml").H == 50


def test_the_report_is_of_the_case_as_it_stands(explorer):
    panel = FilePanel(explorer)
    panel.language.value = "zh"
    panel.report.click()
    assert "水平受荷桩" in linked(panel.report_link).decode()
    explorer.change({"H": 50})
    assert panel.report_link.value == ""
    explorer.change({"pile.d": -1})
    panel.report.click()
    assert "href" not in panel.report_link.value


def test_another_kind_of_case_is_opened_and_takes_pile_positions(explorer):
    panel = FilePanel(explorer)
    assert panel.piles.layout.display == "none"
    upload(panel.upload, "new.toml", "format = 9")
    assert "newer" in explorer.message.value
    upload(panel.upload, "bank.toml", dumps(pk.load("zhu2007").replace(analysis="elastic_3d")))
    assert panel.piles.layout.display is None
    upload(panel.piles.upload, "piles.csv", "x,y\n-3,-3\n3,-3\n0,3")
    assert explorer.case.piled_raft.positions == ((-3, -3), (3, -3), (0, 3))


def test_a_ground_level_is_typed_and_a_second_table_is_joined(explorer):
    soil = FilePanel(explorer).soil
    upload(soil.upload, "log.csv", "层号,层底标高\n1,0\n2,-20")
    soil.choices.children[0].value = "3.5"
    assert [layer.thickness for layer in explorer.case.soil] == [3.5, 20]
    upload(soil.join, "lab.csv", "层号,m (MN/m4)\n2,9\n1,4")
    assert [layer.m for layer in explorer.case.soil] == [4000, 9000]
    assert "lab.csv" in soil.reading.value


def test_piles_in_site_coordinates_are_offered_a_raft():
    explorer = pk.explore("zhu2007_raft")
    piles = FilePanel(explorer).piles
    upload(piles.upload, "piles.csv", "x (mm),y (mm)\n9000000,0\n9020000,0\n9000000,8000\n9020000,8000")
    assert "raft&#x27;s centre" in piles.reading.value
    assert piles.fit.layout.display is None
    assert "Centre, and size the raft" in explorer.message.value
    piles.fit.click()
    assert explorer.case.positions == ((-10, -4), (10, -4), (-10, 4), (10, 4))
    assert explorer.case.raft.size_x == pytest.approx(20 + 2 * explorer.case.pile.d)
    assert "are centred" in piles.reading.value
