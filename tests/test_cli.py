import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import pilekit as pk
from pilekit.cli import main
from pilekit.files import shipped
from pilekit.views.site.notebooks import START, copy_workbook


def test_run_prints_json_and_a_failed_check_is_not_an_error(capsys):
    assert main(["run", "yang2012", "--set", "R_k=370", "pile.length=8000 mm", "--set", "head=fixed", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert list(printed) == ["kind", "verdict", "values", "checks", "unchecked", "not_covered", "warnings"]
    assert printed["values"]["F_sk"] == pytest.approx(1024.4)
    limit = printed["values"]["horizontal_capacity"]
    assert printed["checks"]["horizontal_capacity"] == {
        "passed": False,
        "demand": pytest.approx(66.8, abs=0.05),
        "limit": limit,
    }


def test_set_takes_none_a_table_and_a_soil_file(tmp_path, capsys):
    (tmp_path / "soil.csv").write_text("name,thickness (m),m (MN/m4)\nclay,20,8\n")
    assert (
        main(["run", "lateral_pile", "--json", "--set", "m=none", f"soil={tmp_path / 'soil.csv'}", "title=2024"]) == 0
    )
    assert json.loads(capsys.readouterr().out)["values"]["m_mean"] == pytest.approx(8000)
    assert main(["run", "lateral_pile", "--json", "--set", "pile={d=1, length=20, EI=2e5}"]) == 0
    assert json.loads(capsys.readouterr().out)["values"]["EI"] == 2e5


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "yang2021"], "Did you mean 'yang2012'"),
        (["run", "yang2012", "--set", "Rk=3"], "Did you mean 'R_k'"),
        (["run", "yang2012", "--set", "mu"], "KEY=VALUE"),
        (["run", "yang2012", "--set", "m=2.5"], "2.5 MN/m⁴"),
        (["run", "yang2012", "--report", "no/such/folder.html"], "no folder"),
        (["soil", "missing.csv"], "missing.csv"),
        (["verify", "yang"], "Did you mean 'yang2012'"),
        (["refresh", "missing.ipynb"], "cannot be read"),
    ],
)
def test_bad_input_exits_with_2_and_one_message(capsys, arguments, message):
    assert main(arguments) == 2
    out, error = capsys.readouterr()
    assert out == ""
    assert message in error


def test_files_are_written_but_not_over_others_unasked(tmp_path):
    report, tables, figure = (tmp_path / name for name in ("a.html", "a.xlsx", "a.svg"))
    arguments = ["run", "lateral_pile", f"--report={report}", f"--tables={tables}", f"--figure={figure}"]
    figure.write_text("mine")
    assert main(arguments) == 2
    assert (figure.read_text(), report.exists()) == ("mine", False)
    assert main([*arguments, "--overwrite"]) == 0
    assert min(path.stat().st_size for path in (report, tables, figure)) > 1000


def test_soil_prints_a_list_of_layers(tmp_path, capsys):
    (tmp_path / "soil.csv").write_text("土层名称,层厚,Es\n黏土,2.5,4.2\n", encoding="gbk")
    assert main(["soil", str(tmp_path / "soil.csv"), "--unit", "Es=MPa", "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == [{"name": "黏土", "thickness": 2.5, "Es": 4200}]


def test_soil_as_json_still_says_what_was_guessed(tmp_path, capsys):
    (tmp_path / "soil.csv").write_text("name,thickness (m),Es\n실트질 점토,2.5,4.2\n", encoding="cp949")
    assert main(["soil", str(tmp_path / "soil.csv"), "--json"]) == 0
    out, notes = capsys.readouterr()
    assert json.loads(out) == [{"name": "실트질 점토", "thickness": 2.5, "Es": 4200}]
    assert "cp949" in notes
    assert "MPa is the only plausible" in notes


@pytest.mark.parametrize("encoding", ["ascii", "gbk"])
def test_a_chinese_path_with_spaces_on_a_console_that_is_not_utf8(tmp_path, encoding):
    (tmp_path / "我的 工程").mkdir()
    path = pk.save(pk.load("yang2012").replace(title="挡土墙"), tmp_path / "我的 工程" / "墙 1.toml")
    environment = os.environ | {"PYTHONIOENCODING": encoding}
    done = subprocess.run([sys.executable, "-m", "pilekit", "run", path], capture_output=True, env=environment)
    assert (done.returncode, done.stderr) == (0, b"")
    assert "1804.4 kN" in done.stdout.decode(encoding)


def test_copying_the_workbook_keeps_a_users_file(tmp_path):
    (tmp_path / START).write_text("my work")
    assert copy_workbook(tmp_path) > 8
    assert copy_workbook(tmp_path) == 0
    assert (tmp_path / START).read_text() == "my work"
    assert (tmp_path / "01_cap_wall.ipynb").read_bytes() == (shipped.NOTEBOOKS / "01_cap_wall.ipynb").read_bytes()


def test_the_advice_of_a_refusal_works_on_the_command_line(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("log.txt").write_text("层号\t层底标高\tc\tφ\n1\t3\t20\t15\n2\t-2\t33\n", encoding="utf-8")
    Path("lab.csv").write_text("层号,统计,Es\n1,平均值,5\n,标准值,4\n2,平均值,16\n,标准值,14\n", encoding="utf-8")
    arguments = ["soil", "log.txt", "--json", "--join", "lab.csv", "--fill", "m=[3000,'8 MN/m4']"]
    for flag, value in [("--blank", "3=C"), ("--ground-level", "5"), ("--statistic", "standard")]:
        assert main(arguments) == 2
        assert flag in capsys.readouterr().err
        arguments += [flag, value]
    assert main(arguments) == 0
    assert json.loads(capsys.readouterr().out)[1] == {"name": "", "thickness": 5, "Es": 14000, "m": 8000, "phi": 33}


def test_run_shows_how_its_tables_were_read(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("piles.csv").write_text("x (m),y (m),load (kN)\n100,50,9\n108,50,9\n100,58,9\n108,58,9\n")
    assert main(["piles", "piles.csv", "--centre", "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == [[-4, -4], [4, -4], [-4, 4], [4, 4]]
    arguments = ["run", "zhu2007_raft", "--set", 'positions={file="piles.csv", centre=true, margin=1}', "load=4000"]
    assert main(arguments) == 0
    assert "Ignored: column C (load (kN))" in capsys.readouterr().out
    assert main([*arguments, "--json"]) == 0
    out, error = capsys.readouterr()
    assert json.loads(out)["kind"] == "piled_raft"
    assert "The positions are centred" in error


@pytest.mark.slow
def test_a_class_is_assigned_and_marked(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("class.csv").write_text("student number\n2026001\n2026002\n")
    assert main(["assign", "class.csv", "out", "--exercises", "1.1", "2.1", "--key", "autumn"]) == 0
    assert len(list(Path("out").glob("*.ipynb"))) == 2
    assert main(["mark", "out", "marks.xlsx", "--key", "autumn", "--class-list", "class.csv"]) == 0
    assert Path("marks.xlsx").exists()
    assert main(["answers", "class.csv", "key.csv", "--exercises", "1.1", "--key", "autumn"]) == 0


def test_set_takes_a_load_test_as_a_file(tmp_path, capsys):
    (test := tmp_path / "test.csv").write_text("load (kN),settlement (mm)\n800,2\n1600,5\n2000,9\n2400,21\n2600,46")
    assert not main(["run", "axial_pile_design", "--json", "--set", f"load_test={test}"])
    assert 2400 <= json.loads(capsys.readouterr().out)["values"]["tested_capacity"] < 2600
