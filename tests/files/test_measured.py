"""Readings for `fit` come through the same reader as soil tables."""

import io

import pandas as pd
import pytest

import pilekit as pk
from pilekit.study.measurements import read_measured

CASE = pk.load("lateral_pile")


@pytest.mark.parametrize(
    "text",
    [
        "z (m),displacement (mm)\n0,8\n2,3\n",
        "测斜孔 CX1\n深度/m,累计水平位移/mm,备注\n0,8,\n1,—,堵孔\n2,3,\n注：向坑内为正\n",
        "Deflection;Depth\ncm;cm\n0,8;0\n0,3;200\n",
        "深度(m)\t0\t2\n位移(mm)\t8\t3\n",
    ],
)
def test_a_profile_is_read_with_its_units(text, tmp_path):
    (tmp_path / "a.csv").write_text(text, encoding="gbk")
    for measured in (tmp_path / "a.csv", {"profile": str(tmp_path / "a.csv")}, {"profile": {"file": text}}):
        (series,) = read_measured(CASE, measured)
        assert (series.name, series.table, series.along) == ("displacement", "profile", "z")
        assert (series.at, series.readings) == ([0, 2], [0.008, 0.003])
        assert "displacement" in series.account


def test_moments_single_values_and_data_frames():
    _, moment = read_measured(CASE, "深度(m),位移(mm),弯矩(MN·m)\n1,5,0.08\n")
    assert (moment.name, moment.readings) == ("moment", [80])
    (head,) = read_measured(CASE, f"{CASE.outputs['head_displacement'].zh}(mm)\n8\n8.4\n")
    assert (head.name, head.table, head.readings) == ("head_displacement", "", [0.008, 0.0084])
    (series,) = read_measured(CASE, {"profile": pd.read_csv(io.StringIO("深度(m),位移(mm)\n0,8\n2,3\n"))})
    assert series.readings == [0.008, 0.003]


@pytest.mark.parametrize(
    ("text", "message", "options"),
    [
        ("深度,位移\n0,8\n2,3\n", "mm or m.*units=", {"units": {"displacement": "mm"}}),
        ("深度,位移(mm),上次位移(mm)\n0,8,1\n2,3,0\n", "each give displacement", {"columns": {"displacement": "B"}}),
        ("深度,Auslenkung (mm)\n0,8\n2,3\n", "Auslenkung", {"columns": {"displacement": "B"}}),
    ],
)
def test_a_doubt_is_settled_by_an_option(text, message, options):
    with pytest.raises(pk.InputError, match=message):
        read_measured(CASE, {"profile": text})
    assert read_measured(CASE, {"profile": {"file": text, **options}})[0].readings == [0.008, 0.003]


@pytest.mark.slow
def test_fit_finds_the_soil_that_made_the_readings():
    made = CASE.replace(m=7000).solve().tables["profile"].iloc[:40:8]
    text = "深度(m),水平位移(mm)\n" + made.iloc[:, :2].to_csv(index=False, header=False)
    found = pk.fit(CASE, {"m": (1000, 30000)}, text, progress=False)
    assert found.inputs["m"] == pytest.approx(7000, rel=1e-3)
    assert "水平位移(mm)" in str(found)


def test_the_steps_of_a_load_test_are_not_taken_for_repeated_readings():
    case, steps = pk.load("lateral_pile"), "水平荷载(kN),桩顶水平位移(mm)\n50,3\n100,6\n150,9.2"
    with pytest.raises(pk.InputError, match=r"several loads.*rows="):
        pk.fit(case, {"m": (1000, 30000)}, steps, progress=False)
    (series,) = read_measured(case, {"file": steps, "rows": "3"})
    assert series.readings == [0.006]


def test_a_misspelt_option_is_refused_by_every_reader_of_measurements():
    table = {"file": "depth (m),qc (MPa),fs (kPa)\n1,1,20\n2,2,30", "shet": 1}
    for read in (
        lambda: pk.read_soil("soil,thickness (m)\nclay,2", sounding=table),
        lambda: pk.read_load_test(table["file"], shet=1),
        lambda: read_measured(CASE, {"profile": table}),
    ):
        with pytest.raises(pk.InputError, match=r"'shet' is not an option of this table\. Did you mean 'sheet'"):
            read()
