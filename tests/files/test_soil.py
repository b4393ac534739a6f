"""Soil tables of every kind give the right layers, or a refusal that names the place."""

import io
import math
import pickle
import re

import pandas as pd
import pytest
import xlsxwriter

import pilekit as pk
from pilekit.files import shipped

FT = 0.3048


def layers(source, **options):
    return [layer.to_dict() for layer in pk.read_soil(source, **options)]


def column(source, key, **options):
    return [getattr(layer, key) for layer in pk.read_soil(source, **options)]


def workbook(merges=(), hidden=(), **sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for span in merges:
                sheet.merge_range(span, "")
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
            if name in hidden:
                sheet.hide()
    return content.getvalue()


TWO = [
    {"name": "soft clay", "thickness": 2.5, "gamma": 17.5, "Es": 3200},
    {"name": "sand", "thickness": 4, "gamma": 19, "Es": 15000},
]
LAYOUTS = {
    "own keys": "name,thickness,gamma,Es\nsoft clay,2.5,17.5,3200\nsand,4,19,15000",
    "any order and case": "ES (MPA),UNIT WEIGHT (KN/M3),SOIL,THICKNESS (M)\n3.2,17.5,soft clay,2.5\n15,19,sand,4",
    "snake case": "soil_type,thickness_m,unit_weight_kN_m3,Es_MPa\nsoft clay,2.5,17.5,3.2\nsand,4,19,15",
    "camel case": "LayerName,LayerThickness,UnitWeight,Es\nsoft clay,2.5,17.5,3.2\nsand,4,19,15",
    "units after commas": 'Soil,"h, m","γ, kN/m³","Es, MPa"\nsoft clay,2.5,17.5,3.2\nsand,4,19,15',
    "units after in": "Soil;Thickness in cm;Unit weight in kN/m3;Es in MN/m2\nsoft clay;250;17,5;3,2\nsand;400;19;15",
    "units in cells": "soil,thickness,gamma,Es\nsoft clay,2.5 m,17.5 kN/m3,3.2MPa\nsand,400 cm,19 kN/m3,15000 kPa",
    "units above": ",m,kN/m3,MPa\nsoil,thickness,gamma,Es\nsoft clay,2.5,17.5,3.2\nsand,4,19,15",
    "unit row": "Soil\tThickness\tγ\tEs\nUnit\tm\tkN/m3\tMPa\nsoft clay\t2.5\t17.5\t3.2\nsand\t4\t19\t15",
    "symbol row": "Soil,Thickness,Unit weight,Oedometer modulus\n,h,γ,Eoed\n[-],[m],[kN/m³],[MPa]\n"
    "soft clay,2.5,17.5,3.2\nsand,4,19,15",
    "power of ten": "土名,厚度(m),重度(kN/m3),Es(×10³kPa)\nsoft clay,2.5,17.5,3.2\nsand,4,19,15",
    "bilingual": "土层 Soil,层厚 Thickness (m),重度 Unit weight (kN/m3),压缩模量 Es1-2 (MPa)\n"
    "soft clay,2.5,17.5,3.2\nsand,4,19,15",
    "full width": "土层名称，层厚（ｍ），重度（ｋＮ／ｍ³），Ｅｓ（ＭＰａ）\n"
    "soft clay，２．５，１７．５，３．２\nsand，４，１９，１５",
    "spaced letters": "土 层 名 称,层 厚 (m),重 度,压缩模量 Es0.1-0.2(MPa)\nsoft clay,2.5,17.5,3.2\nsand,4,19,15",
    "line breaks": 'Soil,"Thickness\n(m)","Unit weight\n(kN/m3)","Es\n(MPa)"\nsoft clay,2.5,17.5,3.2\nsand,4,19,15',
    "thousands": 'soil,h,gamma,Es (kPa)\nsoft clay,2.5,17.5,"3,200"\nsand,4,19,"15,000"',
    "German thousands": "soil;h;gamma;Es (kPa)\nsoft clay;2,5;17,5;3.200\nsand;4;19;15.000,0",
    "three decimals": "soil;h (m);gamma;Es (MPa)\nsoft clay;2,500;17,500;3,200\nsand;4,000;19,000;15,000",
    "stated separator": "sep=;\nsoil;h;gamma;Es\nsoft clay;2.5;17.5;3.2e0\nsand;+4;19.;1.5E+01",
    "Markdown": "Table 2\n\n| **Soil** | $h$ (m) | $\\gamma$ (kN/m<sup>3</sup>) | E<sub>s</sub> (MPa) |\n"
    "|:--|--:|---|---|\n"
    "| soft clay | 2.5 | 17.5 | 3.2 |\n| sand | 4 | 19 | 15 |\n",
    "aligned": "Soil type   Thickness (m)   c (kPa)   Unit weight   Es (MPa)\n---------   -----\n"
    "soft clay   2.5                       17.5          3.2\nsand        4                         19            15",
    "single spaces": "Soil type Thickness (m) Unit weight (kN/m3) Es (MPa)\nsoft clay 2.5 17.5 3.2\nsand 4 19 15",
    "spaces and a unit row": "土层名称 层厚 重度 压缩模量\nm kN/m3 MPa\nsoft clay 2.5 17.5 3.2\nsand 4 19 15",
    "spaces and commas": "soil  h  gamma  Es\nsoft clay  2,5  17,5  3,2\nsand  4  19  15",
    "across": "Site A\nSoil,,soft clay,sand\nThickness,m,2.5,4\nUnit weight,kN/m3,17.5,19\nEs,MPa,3.2,15\n",
    "titles and notes": "Project:,Quay 4\nDepth,30 m\n\n,Soil,,h,gamma,Es\n\n,soft clay,,2.5,17.5,3.2*\n,,,,,\n"
    ",sand,,4,19,(15)\n,Total,,6.5\n,Mean,,3.25,18.2,9\n\nNote: * estimated, 2 tests\nWater table,,,1.5\nJ. Smith",
    "numbered columns": "soil,h,gamma,Es\n(1),(2),(3),(4)\nsoft clay,2.5,17.5,3.2\nsand,4,19,15",
    "parted units": "Soil,H (m),Gamma (k N/m3),Es (M Pa)\nsoft clay,2.5,17.5,3.2\nsand,4,19,15",
    "lost letters": "Soil,h (m),Unit weight ? (kN/m?),Es\nsoft clay,2.5,17.5,3.2\nsand,4,19,15",
    "two-line headings": "Soil,Layer,Effective,Total,Relative,Oedometer\n"
    "type,thickness,unit weight,unit weight,density,modulus\nsoft clay,2.5,7.5,17.5,,3.2\nsand,4,9,19,65,15",
    "page break": "soil,h,gamma,Es\nsoft clay,2.5,17.5,3.2\n续表\nsoil,h,gamma,Es\nsand,4,19,15",
    "layer numbers": "Layer,Description,h,γ,Es\n1,soft clay,2.5,17.5,3.2\n2a,sand,4,19,15",
    "unheaded names": ",h,γ,Es\nsoft clay,2.5,17.5,3.2\nsand,4,19,15",
    "merged depth": "Soil,Depth (m),,Laboratory results,\n,From,To,γ (kN/m3),Es (MPa)\n"
    "soft clay,0,2.5,17.5,3.2\nsand,2.5,6.5,19,15",
    "depth ranges": "Depth (m bgl),Stratum,γ,Es\n0.0 - 2.5,soft clay,17.5,3.2\n2.5～6.5,sand,19,15",
    "bottoms": "层号,土层名称,层底深度(m),重度,Es\n①,soft clay,2.5,17.5,3.2\n②1,sand,6.5,19,15",
    "plain depths": "Depth,Soil,γ,Es\n2.5,soft clay,17.5,3.2\n6.5,sand,19,15",
    "tops": "Depth to top (m),Soil,γ,Es\n0,soft clay,17.5,3.2\n2.5,sand,19,15\n6.5,End of borehole",
    "negative depths": "top,bottom,soil,γ,Es\n0,-2.5,soft clay,17.5,3.2\n−2.5,−6.5,sand,19,15",
    "falling numbers": "top,base,soil,γ,Es\n+3,0.5,soft clay,17.5,3.2\n0.5,-3.5,sand,19,15",
    "bottom up": "from,to,soil,γ,Es\n2.5,6.5,sand,19,15\n0,2.5,soft clay,17.5,3.2",
    "levels": "Top level (mOD),Base level (mOD),soil,γ,Es\n3,0.5,soft clay,17.5,3.2\n0.5,-3.5,sand,19,15",
    "ground level": "孔口标高,层底标高,岩性,γ,Es\n3,0.5,soft clay,17.5,3.2\n,-3.5,sand,19,15",
    "all three": "地层名称,层底标高(m),层底深度(m),分层厚度(m),γ,Es\n"
    "soft clay,0.5,2.5,2.5,17.5,3.2\nsand,-3.5,6.5,4,19,15",
    "mean thickness": "土层,层厚(m),平均厚度(m),层底标高(m),γ,Es\n"
    "soft clay,1~3,2.5,-1~2,17.5,3.2\nsand,3~5,4,-5~-2,19,15",
    "least, greatest, mean": "土层,层厚(m),,,γ,Es\n,最小值,最大值,平均值\nsoft clay,1,3,2.5,17.5,3.2\nsand,3,5,4,19,15",
    "absent layers": "soil,h,γ,Es\nsoft clay,2.5,17.5,3.2\npeat,0,11,0\nsilt,缺失,,\nsand,4,19,15",
    "proven thickness": "soil,h,γ,Es\nsoft clay,2.5,17.5,3.2\nsand,4.0（未揭穿）,19,15",
    "look-alikes": "soil,h,干重度,γ',γ,γsat,e,E0 (MPa),Es1-2,Es2-4,Cc,Cu,w (%),Water,N\n"
    "soft clay,2.5,12,7.5,17.5,18,1.2,9,3.2,5,1,4,40,40,3\nsand,4,15,9,19,20,0.7,30,15,22,2,6,20,20,25",
}


@pytest.mark.parametrize("kind", LAYOUTS)
def test_every_layout_gives_the_same_layers(kind):
    assert layers(LAYOUTS[kind]) == TWO


def test_a_report_with_a_merged_header_of_three_rows():
    rows = [
        ["表 5 地基土设计参数建议值"],
        [
            "层号",
            "土层名称",
            "层厚",
            "天然密度",
            "固结快剪",
            None,
            "比例系数",
            "承载力特征值",
            "钻孔灌注桩",
            None,
            "水土",
        ],
        [None, None, None, "ρ", "c", "φ", "m", "fak", "qsik", "qpk", "分算"],
        [None, None, "m", "g/cm3", "kPa", "°", "MN/m4", "kPa", "kPa", "kPa"],
        ["②", "粉质黏土", 3.1, 1.9, 22, 16.5, 4.5, 120, 45, "/", "合算"],
        ["③", "粉砂", "未揭穿", None, 0, 31, 12, 180, 60, 900, "分算"],
    ]
    first = {"name": "粉质黏土", "thickness": 3.1, "gamma": 18.639, "m": 4500, "c": 22, "phi": 16.5, "f_ak": 120}
    second = {"name": "粉砂", "thickness": math.inf, "gamma": 18.639, "m": 12000, "c": 0, "phi": 31, "f_ak": 180}
    assert layers(workbook(["A1:K1", "E2:F2", "D5:D6"], 参数=rows)) == [
        first | {"q_sk": 45, "water": "combined"},
        second | {"q_sk": 60, "q_pk": 900, "water": "separate"},
    ]


@pytest.mark.parametrize(
    ("heading", "cell", "key", "value"),
    [
        ("m", "2.5", "m", 2500),
        ("m", "2500", "m", 2500),
        ("m值(MN/m^4)", "2.5", "m", 2500),
        ("水平抗力系数的比例系数 m", "2.5", "m", 2500),
        ("m (kN·m⁻⁴)", "2.5×10³", "m", 2500),
        ("Density (Mg/m3)", "2", "gamma", 19.62),
        ("Bulk density", "2000", "gamma", 19.62),
        ("Unit weight (pcf)", "100", "gamma", 15.7087),  # 1 lbf is 4.448222 N, and 1 ft is 0.3048 m
        ("Su (psf)", "1000", "S_u", 47.8803),
        ("Undrained shear strength cu (tsf)", "1", "S_u", 95.7605),
        ("Es (psi)", "1000", "Es", 6894.76),
        ("Es (kgf/cm2)", "50", "Es", 4905),
        ("Effective cohesion c′ (kN/m²)", "5", "c", 5),
        ("粘聚力标准值Ck(MPa)", "0.012", "c", 12),
        ("内摩擦角Φ(度)", "12", "phi", 12),
        ("φ' [rad]", "0.5", "phi", 28.6479),
        ("Angle of shearing resistance", "30°", "phi", 30),
        ("桩的极限侧阻力标准值qsik(kPa)", "40", "q_sk", 40),
        ("侧摩阻力标准值 qik", "40", "q_sk", 40),
        ("桩侧阻力特征值qsia(kPa)", "20", "q_sa", 20),
        ("桩侧极限摩阻力(kPa)", "40", "q_sk", 40),
        ("桩端阻力特征值", "800", "q_pa", 800),
        ("Ultimate end bearing (MPa)", "1.6", "q_pk", 1600),
        ("地基承载力特征值 f_ak/kPa", "120", "f_ak", 120),
    ],
)
def test_headings_and_units(heading, cell, key, value):
    assert layers(f"h (m)\t{heading}\n2\t{cell}") == [{"name": "", "thickness": 2, key: pytest.approx(value, rel=1e-5)}]


@pytest.mark.parametrize(
    "heading",
    [
        *(
            "Dry unit weight",
            "Effective unit weight",
            "浮重度",
            "干密度",
            "比重",
            "Young's modulus",
            "变形模量",
            "压缩系数",
        ),
        *(
            "Wall friction angle",
            "残余黏聚力",
            "Es标准差",
            "侧阻力(kPa)",
            "fs (kPa)",
            "Ultimate bearing capacity",
        ),
        *("m (%)", "M (MPa)", "Cv", "Water depth (m)", "Sample depth", "Pile length", "tan φ", "含水量"),
    ],
)
def test_a_column_of_something_else_is_ignored_and_shown(heading):
    table = pk.read_soil(f"h\t{heading}\n2\t15")
    assert table[0].to_dict() == {"name": "", "thickness": 2}
    assert table.ignored == [f"column B ({heading})"]


def test_m_in_a_row_of_units_is_the_metre():
    assert layers("soil,Depth,\n,from,to\n,m,m\nclay,0,2") == [{"name": "clay", "thickness": 2}]
    assert layers("soil,thickness,offset\n,m,m\nclay,2,5") == [{"name": "clay", "thickness": 2}]
    assert column("soil,thickness,m\n,m,MN/m4\nclay,2,5", "m") == [5000]


@pytest.mark.parametrize("mark", ["", "-", "--", "—", "－", "/", "\\", "N/A", "n.a.", "#N/A", "NaN", "null", "无", "…"])
def test_marks_for_a_missing_value(mark):
    assert column(f"soil,h,c\nfill,1,{mark}\nclay,2,15", "c") == [None, 15]


@pytest.mark.parametrize(
    "text", ["h,soil\n2,a\n∞,b", "h,备注\n2,\n—,未揭穿", "Depth\n0-2\n>2", "from,to\n0,2\n2,not proven"]
)
def test_a_last_layer_with_no_bottom(text):
    assert column(text, "thickness") == [2, math.inf]


REFUSED = {
    "range": ("soil,h\nfill,0.5~2.1\nclay,2", "row 2, column B.*a range is not one thickness"),
    "range of a property": ("soil,h,c\nfill,1,10-15", "row 2, column C.*range"),
    "typing slip": ("soil,h,c\nfill,1,1O", "row 2, column C.*not a number"),
    "bound": ("soil,h,c\nfill,1,<5", "row 2, column C.*not a number"),
    "fraction": ("soil,h\nfill,1½", "row 2, column B.*not a plain number"),
    "two numbers": ("soil,h,c\nfill,1,10 15", "row 2, column C.*not a number"),
    "date": ("soil,h\nfill,2024-02-05", "row 2, column B.*not a number"),
    "no thickness": ("soil,h,c\nfill,,5\nclay,2,6", "row 2, column B.*no thickness"),
    "name alone": ("soil,h\nfill,1\nLayer B,\nclay,2", "row 3, column B.*no thickness"),
    "last name alone": ("soil,h\nfill,1\n粉砂,", "row 3, column B.*inf"),
    "negative": ("soil,h (m)\nfill,-1", "row 2, column B.*outside the valid range"),
    "open in the middle": ("soil,h\nfill,>1\nclay,2", "row 2, column B.*only the last layer"),
    "gap": ("from,to\n0,2\n3,5", "row 3, column A.*1 m below"),
    "overlap": ("from,to\n0,2\n1.5,5", "row 3, column A.*0.5 m above"),
    "late start": ("from,to\n1,2\n2,5", "row 2, column A.*starts at 1 m"),
    "rising bottoms": ("层底深度\n2\n5\n3", "row 4, column A.*-2 m thick"),
    "disagreement": ("层厚,层底深度\n2,2\n3,5.5", "row 3, column A.*3 m thick.*column B.*3.5 m"),
    "no ground level": ("soil,层底标高\na,2\nb,-1", "row 2, column B.*top of the first layer"),
    "no end": ("soil,top\nfill,0\nclay,2", "row 3, column B.*no bottom"),
    "kPa or MPa": ("h,Es\n1,400\n2,600", "row 2, column B.*MPa or kPa.*units=.*--unit.*case file"),
    "kPa and MPa": ("h,Es\n1,5.2\n2,6000", "row 3, column B.*no unit"),
    "cohesion in MPa": ("h,c\n1,0.012", "row 2, column B.*no unit"),
    "centimetres": ("soil,h\nfill,160\nclay,270", "row 2, column B.*no unit"),
    "feet in a note": ("All depths in feet\nsoil,from,to\nfill,0,10", "no unit.*All depths in feet"),
    "cm in a note": ("单位：cm\nsoil,h\nfill,80", "no unit.*cm"),
    "feet by company": ("h,gamma (pcf)\n10,120", "row 2, column A.*no unit.*pcf"),
    "wrong unit": ("h,Es (kPa)\n1,5.2", "row 2, column B.*outside the valid range"),
    "unit of another kind": ("h,Cohesion (kN/m3)\n1,5", "column B.*not a unit of cohesion"),
    "comma of either kind": ("h\tq_pk (kPa)\n1\t1,250", "row 2, column B.*1.25 or 1250"),
    "bare decimal commas": ("soil,h,c\nfill,1,6,10", "row 2 has 4 cells.*header has 3"),
    "loose units": ("soil,thickness,m,cohesion,kPa\nfill,2,15", "unit 'kPa' alone"),
    "open quote": ('soil,h\nfill,1\n"clay,2\nsand,3\n', "row 3.*quotation mark"),
    "lost blank": ("soil h c phi\nfill 1 10\nclay 2 15 20\nsand 3 0 30", "row 2 has 3 cells"),
    "two columns": ("h,预制桩,灌注桩\n,qsik,qsik\n2,50,40", "column B.*column C.*q_sk.*columns="),
    "two boreholes": ("hole,h\nA,1\n,2\nB,3", 'A and B.*borehole="A".*--borehole.*case file'),
    "two tables": ("soil,h\nfill,1\nclay,2\n\nsoil,h\nfill,2\nclay,3", "row 6.*second table"),
    "statistics": ("soil,h,统计,γ\nclay,2,最大值,19\n,,最小值,17", "column C.*最大值 and 最小值.*statistic="),
    "note or layer": ("soil,h\nclay,2\nsand,3\n\nGround level,3.5", "row 5 .*stands apart"),
    "least and greatest": ("soil,h,\n,min,max\nclay,2,3", "no column of thicknesses.*'h min'"),
    "boreholes side by side": ("土层,层厚(m),\n,ZK1,ZK2\n黏土,2,3", "ZK1.*ZK2.*columns="),
    "comment or layer": ("soil,h\n#fill,1\nclay,2", "row 2 may be a comment"),
    "depths that disagree": ("h,depth\n2,1\n4,4", 'columns={"depth": "none"}'),
    "no header": ("fill,1,18\nclay,2,19", "no column of thicknesses"),
    "header alone": ("soil,h\n", "no layers"),
    "nothing": ("\n \n", "empty"),
    "web page": ("<html><table>\n<tr><td>h", "web page"),
    "too many layers": ("h\n" + "0.1\n" * 1001, "1,001 layers.*1,000"),
}


@pytest.mark.parametrize("kind", REFUSED)
def test_refusals_name_the_place_and_the_fix(kind):
    text, message = REFUSED[kind]
    with pytest.raises(pk.InputError, match=message):
        pk.read_soil(text)


def test_options_answer_the_refusals():
    assert column(REFUSED["kPa or MPa"][0], "Es", units={"Es": "MPa"}) == [4e5, 6e5]
    assert column(REFUSED["feet in a note"][0], "thickness", units={"bottom": "ft"}) == [pytest.approx(10 * FT)]
    assert column("depth\n160\n430", "thickness", units={"depth": "cm"}) == [1.6, 2.7]
    assert column(REFUSED["two columns"][0], "q_sk", columns={"q_sk": "C"}) == [40]
    assert column(REFUSED["two boreholes"][0], "thickness", borehole="a") == [1, 2]
    assert column(REFUSED["disagreement"][0], "thickness", columns={"thickness": "none"}) == [2, 3.5]
    assert column(REFUSED["no header"][0], "gamma", columns={"thickness": "B", "gamma": "C"}) == [18, 19]
    assert column("Boden;Dicke (cm)\nTon;250", "thickness", columns={"thickness": "Dicke (cm)"}) == [2.5]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"units": {"es": "MPa"}}, "Did you mean 'Es'"),
        ({"units": {"Es": "m"}}, "not a unit of compression modulus"),
        ({"units": {"c": "kPa"}}, "no column gives c"),
        ({"units": "MPa"}, "not a table"),
        ({"columns": {"c": "Z"}}, r"A \(h\) and B \(Es\)"),
        ({"borehole": "BH1"}, "names no boreholes"),
        ({"sheet": "A"}, "not a workbook"),
        ({"encoding": "klingon"}, "not a known encoding"),
    ],
)
def test_an_option_that_does_not_apply_is_refused(options, message):
    with pytest.raises(pk.InputError, match=message):
        pk.read_soil(b"h,Es\n1,5", **options)


def test_a_layer_whose_name_starts_like_a_note_is_kept():
    names = ["**Fill**", "*粉砂", "Groundwater-bearing sand", "#3"]
    assert column("soil,h\n" + "".join(f"{name},2\n" for name in names) + "* estimated, 2 tests", "name") == names


def test_the_header_shows_how_many_cells_single_spaces_part():
    assert column("层号 土名 厚度/m\n① 填土 1.4\n② 黏土 1.1", "name") == ["填土", "黏土"]
    assert column("土层 厚度/m\n① 填土 1.4\n② 黏土 1.1", "name") == ["① 填土", "② 黏土"]


def test_a_stated_unit_is_believed_but_an_unusual_size_is_pointed_out():
    table = pk.read_soil("h (m),Es (MPa)\n2,5200")
    assert table[0].Es == 5.2e6
    assert "Check the unit" in str(table)


def test_boreholes_under_titles():
    text = "Borehole BH1\nsoil,h\nfill,1\nclay,2\n\nBorehole BH2\nsoil,h\nsand,3\n"
    with pytest.raises(pk.InputError, match="BH1 and BH2"):
        pk.read_soil(text)
    assert column(text, "thickness", borehole="BH1") == [1, 2]
    assert column(text, "thickness", borehole="BH2") == [3]


def test_sheets():
    one, two = [["soil", "h"], ["clay", 1]], [["soil", "h"], ["sand", 2]]
    assert column(workbook(Cover=[["Site report"]], Empty=[], Log=one, Old=two, hidden=["Old"]), "name") == ["clay"]
    both = workbook(ZK1=one, ZK2=two)
    with pytest.raises(pk.InputError, match=r"ZK1 and ZK2.*--sheet"):
        pk.read_soil(both)
    for options in ({"sheet": "zk2"}, {"sheet": 2}, {"sheet": "2"}, {"borehole": "ZK2"}):
        assert column(both, "name", **options) == ["sand"]


AGS = """"GROUP","LOCA"
"HEADING","LOCA_ID","LOCA_GL","LOCA_FDEP"
"UNIT","","m","m"
"TYPE","ID","2DP","2DP"
"DATA","A1","4.00","7.00"

"GROUP","GEOL"
"HEADING","LOCA_ID","GEOL_TOP","GEOL_BASE","GEOL_DESC","GEOL_LEG"
"UNIT","","m","m","",""
"TYPE","ID","2DP","2DP","X","PA"
"DATA","A1","1.20","7.00","Firm CLAY; 2"" partings, grey","201"
"DATA","A2","0.00","3.00","SAND","401"
"DATA","A1","0.00","1.20","MADE GROUND","102"

"GROUP","ISPT"
"HEADING","LOCA_ID","ISPT_TOP","ISPT_NVAL"
"UNIT","","m",""
"TYPE","ID","2DP","0DP"
"DATA","A1","2.00","12"
"""


def test_ags4():
    table = pk.read_soil(AGS, borehole="A1")
    assert [(one.name, one.thickness) for one in table] == [("MADE GROUND", 1.2), ('Firm CLAY; 2" partings, grey', 5.8)]
    assert "Not read: LOCA and ISPT" in str(table)
    for text, message in [
        (AGS, "A1 and A2"),
        (AGS.replace('"GEOL"', '"DETL"'), "no group GEOL"),
        ('"**PROJ"\n', "AGS3"),
    ]:
        with pytest.raises(pk.InputError, match=message):
            pk.read_soil(text)


def test_a_data_frame():
    frame = pd.DataFrame(TWO)
    assert layers(frame) == layers(frame.set_index("name")) == layers(frame.set_index("name").T) == TWO
    frame.columns = pd.MultiIndex.from_tuples([("name", ""), ("thickness", "m"), ("gamma", "kN/m3"), ("Es", "kPa")])
    assert layers(frame) == TWO
    assert column(pd.DataFrame({"h": [1, 2], "c": [None, 5]}), "c") == [None, 5]


def test_the_reading_is_shown_and_names_stay_text():
    table = pk.read_soil("Site 4\nsoil,h (m),Es,w (%),侧阻力\n<b>$a$</b>,2,5.2,30,40\n")
    for shown in (str(table), table._repr_html_()):
        assert re.search(r"column C.*Es.*Es.*MPa \(inferred\)", shown)
        assert "column D (w (%))" in shown
        assert "row 1 (Site 4)" in shown
        assert "ultimate (q_sk) or half" in shown
    assert "<b>$a$" not in table._repr_html_()
    assert str(pickle.loads(pickle.dumps(table))) == str(table)


def test_a_table_goes_into_a_case_which_names_what_it_lacks():
    case = pk.load("lateral_pile")
    table = pk.read_soil("soil,h,m\nclay,5,5\nsand,inf,5")
    assert case.replace(soil=table, m=None).solve().max_moment == pytest.approx(case.solve().max_moment, rel=1e-6)
    with pytest.raises(pk.InputError, match=r"layer 2 \(sand\) has no .* m"):
        case.replace(soil=pk.read_soil("soil,h,m\nclay,5,5\nsand,inf,"), m=None).solve()


@pytest.mark.parametrize("name", shipped.names("soils", ".csv"))
def test_a_shipped_table_is_the_soil_of_its_case(name):
    case = pk.load({"hongqiao": "shangguan2014", "taiyuan": "zhai2012", "jiaxing": "zhu2007_raft"}[name])
    assert pk.read_soil(name) == case.soil
