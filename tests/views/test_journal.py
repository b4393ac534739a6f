"""From a study to a journal's figure and table."""

import base64
import io
import re
import warnings
import zipfile
from xml.etree import ElementTree

import matplotlib as mpl
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image

import pilekit as pk
from pilekit.cli import main
from pilekit.views.explorer.file_panel import FilePanel

TOWER, PILE = pk.load("zhai2012"), pk.load("lateral_pile")
AWKWARD = r"50% & $x_1$ #a {b} \input ~^ [c]"


@pytest.fixture(scope="module")
def study():
    return pk.sweep(TOWER, {"long.ratio": [0.05, 0.07, 0.09], "long.length": [16, 20]})


def curves(ax):
    return [line for line in ax.lines if len(line.get_xdata()) > 2]


def legend(figure):
    return [text.get_text() for text in figure.legends[0].texts]


def test_a_family_has_a_curve_for_each_level_and_each_value(study):
    figure = pk.plot(study, ["S_yan", "S_gong"], x="long.ratio", by="long.length")
    (ax,) = figure.axes
    assert len(curves(ax)) == len(legend(figure)) == 4 and ax.get_ylabel() == "settlement S (mm)"
    by_itself = [1e3 * TOWER.replace({"long.ratio": m, "long.length": 20}).solve().S_yan for m in (0.05, 0.07, 0.09)]
    assert curves(ax)[1].get_ydata() == pytest.approx(by_itself) and not ax.collections
    relative = pk.plot(study, "S_yan", x="long.ratio", base={"long.ratio": 0.05, "long.length": 16})
    assert curves(relative.axes[0])[0].get_ydata()[0] == 1
    assert len(pk.plot(study[study["long.length"] == 20], "S_yan", x="long.ratio", checks=True).axes) == 2


def test_named_cases_are_bars_and_their_names_stay_text():
    named = pk.sweep({AWKWARD: PILE, "软土": PILE.replace(m=2000)})
    figure = pk.plot(named, "max_moment")
    figure.canvas.draw()
    assert figure.axes[0].get_yticklabels()[1].get_text() == "软土"
    assert [one.get_paths()[0].vertices[:, 0].max() for one in figure.axes[0].collections] == list(named.max_moment)


def test_results_and_a_sweep_give_the_same_profiles_with_measured_points():
    readings = pd.DataFrame({"z (m)": [0, 2], "y (mm)": [9, 4]})
    overlaid = pk.plot({m: PILE.replace(m=m) for m in (3000, 9000)}, "displacement", measured=readings).axes[0]
    swept = pk.plot(pk.sweep(PILE, {"m": [3000, 9000]}), "displacement").axes[0]
    for one, other in zip(curves(overlaid), curves(swept), strict=True):
        assert np.array_equal(one.get_xydata(), other.get_xydata())
    assert overlaid.yaxis_inverted() and overlaid.lines[-1].get_xydata().tolist() == [[9, 0], [4, 2]]


def test_the_readers_axes_keep_the_readers_settings(study, tmp_path):
    with mpl.rc_context({"font.size": 14, "axes.grid": False}):
        left, right = Figure().subplots(1, 2)
        figure = pk.plot(study, "S_yan", x="long.ratio", ax=left, language="zh")
        pk.plot(PILE, "moment", ax=right)
    assert figure is left.figure and left.xaxis.label.get_size() == 14 and len(left.get_legend().texts) == 2
    right.text(0, 1, "自己的标注")
    with warnings.catch_warnings(action="error"):
        pk.save_figure(figure, tmp_path / "a.pdf")
    with pytest.raises(pk.InputError, match=r"3 panels.*moment"):
        pk.plot(PILE, ax=right)


@pytest.mark.parametrize("language", ["en", "zh"])
def test_a_journals_figure_is_black_and_white_at_its_width(study, language, tmp_path):
    figure = pk.plot(study, "S_yan", x="long.ratio", style="journal", width="85 mm", language=language)
    (ax,) = figure.axes
    ax.set_title("试桩", size=8)
    assert len({(line.get_marker(), line.get_linestyle()) for line in curves(ax)}) == 2
    assert {text.get_size() for text in figure.findobj(Text) if text.get_text()} == {8}
    assert ax.get_ylabel().endswith(" (mm)" if language == "en" else "$/mm")
    with warnings.catch_warnings(action="error"):
        files = {form: pk.save_figure(figure, tmp_path / f"a.{form}") for form in ("pdf", "eps", "svg", "tif")}
    picture = Image.open(files["tif"])
    assert picture.info["dpi"] == (600, 600) and picture.width == pytest.approx(85 / 25.4 * 600, abs=1)
    assert not np.ptp(np.asarray(picture.convert("RGB")), axis=2).any()
    assert b"FontFile2" in files["pdf"].read_bytes() and b"Type3" not in files["pdf"].read_bytes()
    assert b"FontType 42" in files["eps"].read_bytes() and b"FontType 3" not in files["eps"].read_bytes()
    assert "试桩" in files["svg"].read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["yang2012", "zhai2012", "shangguan2014", "zhu2007_raft"])
def test_a_small_size_is_laid_out_again_or_refused(name):
    result = pk.load(name).solve()
    with pytest.raises(pk.InputError, match=r"single diagrams: .*section"):
        pk.plot(result, size=(1.5, 1.2))
    figure = pk.plot(result, style="journal")
    assert not np.ptp(np.asarray(Image.open(io.BytesIO(figure._repr_png_())).convert("RGB")), axis=2).any()
    figure.canvas.draw()
    for text in (text for ax in figure.axes for text in (*ax.texts, ax.xaxis.label, ax.yaxis.label)):
        assert all(figure.bbox.padded(1).contains(*corner) for corner in text.get_window_extent().corners())


@pytest.mark.parametrize(
    "options", [{"x": "ratio"}, {"x": "long.ratio", "by": "L"}], ids=lambda options: list(options)[-1]
)
def test_a_wrong_name_gets_the_right_ones(study, options, tmp_path):
    with pytest.raises(pk.InputError, match=r"long\.ratio, long\.length"):
        pk.plot(study, "S_yan", **options)
    with pytest.raises(pk.InputError, match=r"long\.ratio.*S_yan"):
        pk.save_tables(study, tmp_path / "a.md", columns=["settlement"])


def test_a_table_has_readable_headings_customary_units_and_a_pivot(study, tmp_path):
    path = pk.save_tables(study, tmp_path / "a.md", columns=["long.ratio", "S_yan"], pivot="long.length", digits=3)
    caption, _, heading, _, first, *_ = path.read_text(encoding="utf-8").splitlines()
    assert caption == "settlement by Yan S<sub>Y</sub> (mm)" and "L<sub>1</sub> = 20 m" in heading
    assert first == "| 0.05 | {:.1f} | {:.1f} |".format(*1e3 * study.S_yan[:2])
    with zipfile.ZipFile(pk.save_tables(study, tmp_path / "a.docx", language="zh")) as package:
        words = "".join(ElementTree.fromstring(package.read("word/document.xml")).itertext())
    assert "沉降（阎明礼法） SY/mm" in words and "不满足" in words


def test_the_readers_text_stays_text_in_latex(tmp_path):
    text = pk.save_tables(pk.sweep({AWKWARD: PILE}), tmp_path / "a.tex").read_text(encoding="utf-8")
    assert r"50\% \& \$x\_1\$ \#a \{b\} \textbackslash{}input \textasciitilde{}\textasciicircum{} {[}c{]}" in text
    assert text.isascii() and re.findall(r"\\(\w+)rule", text) == ["top", "mid", "bottom"]


def test_the_explorer_offers_its_picture_and_its_numbers():
    panel = pk.explore(PILE)
    output = FilePanel(panel).picture

    def offered(button):
        button.click()
        return base64.b64decode(re.search('base64,([^"]*)', output.link.value)[1])

    assert offered(output.figure).startswith(b"%PDF")
    assert f"{1e3 * panel.result.head_displacement:.6f}"[:-1] in offered(output.numbers).decode()
    panel.change({"H": "heavy"})
    output.figure.click()
    assert not output.link.value


def test_printing_is_quiet(capsys):
    printed = str(TOWER.replace(title="<b>"))
    assert "None" not in printed and "370 kPa" in printed and "Es (MPa)" in printed
    assert "&lt;b&gt;" in TOWER.replace(title="<b>")._repr_html_()
    design = pk.load("cap_wall_design")
    assert "complete design" in design.solve().summary()
    outgrown = design.replace(R_k=100).solve().summary()
    assert "complete design" not in outgrown and len(outgrown.splitlines()[-1]) < 125
    assert main(["verify", "zhai2012"]) == main(["cases"]) == 0
    text = capsys.readouterr().out
    assert text.index("Claim:") < text.index("  ok ") < text.index("The papers: ") < text.index("Complete designs: ")
    assert "differs" in text and not re.search(r"ok +(differs|calibrated|measured|given)", text)
