"""What one cell says: a number, a unit, or that a value is missing."""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from pilekit.core.errors import InputError
from pilekit.files.table.grid import Exact

GRAVITY = 9.81  # m/s², which turns a density into a unit weight

_MISSING = re.compile(
    r"[-—_/\\.…*×?]*|n\.?/?[adpr]\.?|#(?:n/a|div/0!|value!|ref!|name\?|num!|null!)|"
    r"nan|null|none|nil|no data|unknown|无|暂?缺|未测|未提供|空",
    re.I,
)
_PUNCTUATION = str.maketrans("−–‐‑‒―─〜º˚。’【】〔〕", "-----——~°°.'[][]")
_LENGTH = "mm|cm|dm|km|m|ft|in|yd"
_FORCE = "(?:[km] ?)?n|kgf?|mg|g|ton(?:ne)?s?|tf?|lbf?s?|kips?"
_POWER = rf"(?:/|per| ) ?(?:{_LENGTH}) ?(?:\^|\*\*)?[234]|[·⋅•.* ]? ?(?:{_LENGTH})\^?-[234]"
_DAYS = {"s": 1 / 86400, "sec": 1 / 86400, "min": 1 / 1440, "d": 1, "day": 1, "天": 1, "month": 365.25 / 12}
_DAYS |= dict.fromkeys(("yr", "year", "y", "a", "年"), 365.25)
_SPREADING = rf"({_LENGTH}) ?\^?2 ?/ ?({'|'.join(sorted(_DAYS, key=len, reverse=True))})"  # of consolidation
_DATUM = "(?:bgl|bgs|a?od|ahd|asl|rl)"
UNIT = re.compile(
    r"(?:(?:[×x*] ?)?10\^?[-+]?\d ?[·*×]? ?|(?<![a-z']))"  # a power of ten may come first
    rf"(?:(?:{_FORCE}) ?(?:{_POWER})|{_SPREADING.replace('(', '(?:')}|kips?"
    r"|(?<=[(\[/])(?:tf?|tonnes?|吨|d|days?|天)(?=[)\]]|$)|[km]nm[234]"
    r"|(?:[kmg] ?)?pa(?:\^?-1)?|[pkt]sf|[pk]si|[pk]cf|pci|bar"
    r"|[km]n(?: ?[-·⋅•.*]? ?m)?(?:/m)?|mrad"
    r"|deg(?:rees?)?|rad(?:ians?)?|(?:milli|centi)?met(?:re|er)s?|feet|foot|inch(?:es)?|yards?"
    rf"|[mcdk]?m|ft|yd|(?<=[(\[])in(?=[)\]]))(?:(?![a-z])|(?={_DATUM}\b))"
    r"|°|%|[千兆]牛/立方米|克/立方厘米|[千兆]帕|千牛(?:[·.]?米)?|[厘毫]?米|公[尺分]|英尺|弧度|(?<![^(\[/ ])度",
    re.IGNORECASE,
)
# Unlike a case, a table takes units in any letter case ("MN/M4", "Mg/m3") and a mass for its weight.
_POUND = 0.45359237 * 9.80665e-3  # kN
_LENGTHS = {"mm": 1e-3, "cm": 1e-2, "dm": 0.1, "m": 1.0, "km": 1e3, "in": 0.0254, "ft": 0.3048, "yd": 0.9144}
_FORCES = {"n": 1e-3, "kn": 1.0, "mn": 1e3, "lb": _POUND, "kip": 1e3 * _POUND, "ton": 2e3 * _POUND}
_FORCES |= {"g": 1e-6 * GRAVITY, "kg": 1e-3 * GRAVITY, "mg": GRAVITY, "t": GRAVITY}
_ANGLES = {"°": 1.0, "度": 1.0, "deg": 1.0, "degree": 1.0, "rad": math.degrees(1), "radian": math.degrees(1)}
_ANGLES |= {"mrad": math.degrees(1e-3)}
RATIO = "ratio"  # the unit of a plain number, such as a strain
_SINGLE_WORDS = {  # the units that are one word, by their kind
    "length": _LENGTHS,
    "angle": _ANGLES,
    "force": dict.fromkeys(("t", "tf", "tonne", "吨"), GRAVITY) | {"kip": _FORCES["kip"]},
    "time": dict.fromkeys(("d", "day", "天"), 1.0),
    RATIO: {RATIO: 1.0, "%": 0.01},
}
_SPELLINGS = {
    **{"pci": "lb/in3", "千牛": "kn", "千牛米": "knm", "千牛·米": "knm", "千牛.米": "knm"},
    **{"pa": "n/m2", "kpa": "kn/m2", "mpa": "mn/m2", "gpa": "10^3mn/m2", "bar": "10^2kn/m2", "psf": "lb/ft2"},
    **{"ksf": "kip/ft2", "tsf": "ton/ft2", "psi": "lb/in2", "ksi": "kip/in2", "pcf": "lb/ft3", "kcf": "kip/ft3"},
    **{"feet": "ft", "foot": "ft", "inch": "in", "inche": "in", "yard": "yd", "英尺": "ft", "弧度": "rad"},
    **{"公尺": "m", "公分": "cm", "米": "m", "厘米": "cm", "毫米": "mm", "千帕": "kn/m2", "兆帕": "mn/m2"},
    **{"千牛/立方米": "kn/m3", "兆牛/立方米": "mn/m3", "克/立方厘米": "g/cm3"},
}

_DIGITS = r"(?:\d+(?:[.,' ]\d+)*\.?|[.,]\d+)"
_NUMBER = re.compile(rf"([-+±]?) ?({_DIGITS})(?:(?:e|\s?[×x*]\s?10\^?)([-+]?\d{{1,2}}))?\s*(.*)", re.IGNORECASE)
_MINUTES = re.compile(r"""(\d\d?) ?[°度] ?(\d\d?(?:\.\d+)?) ?['′分] ?(?:(\d\d?) ?(?:["”秒]|['′]{2}))?""")
RANGE = re.compile(rf"([-+]?{_DIGITS}) ?(?:m|ft)? ?(?:~|—+|--?(?= )|-|to|至|到|\.\.+|…) ?([-+]?{_DIGITS}) ?(\D*)", re.I)


class Figure(NamedTuple):
    """A number as it is written."""

    readings: tuple[float, ...]  # two, if "1,250" may be either
    unit: str
    mark: str  # "(" for brackets, "*" for a footnote or "about"


def normal(text: str) -> str:
    """Full-width letters and digits, raised digits and the kinds of dash in their plain forms."""
    return unicodedata.normalize("NFKC", text.translate(_PUNCTUATION)).replace("−", "-").strip()


def is_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(normal(cell)))


def is_unit(cell: str) -> bool:
    bare = re.sub(rf"[()\[\]]|^/|{_DATUM}\b", "", normal(cell[:40]).lower()).strip()
    return bool(UNIT.fullmatch(bare)) or bare == "in"


def looks_numeric(cell: str) -> bool:
    return bool(re.match(r"[-+±<>≥≤~≈约( ]*[.,]?\d", normal(cell[:20]))) or cell.lower() == "inf"


def has_numbers(cells: Iterable[str]) -> bool:
    return any(map(looks_numeric, cells))


def _measure(unit: str) -> tuple[float, str]:
    """The size of a unit in kN, m and degrees, and its kind: a ratio, an angle, a length, or a force with a length."""
    unit = re.sub(r"\b([kmg]) (n|pa)\b", r"\1\2", unit)
    unit = re.sub(r"^ton(?:ne)?s?(?= ?(?:/|per)? ?c?m)", "t", unit)  # beside metres, a ton is a metric one
    if power := re.fullmatch(r"[×x*]? ?10\^?([-+]?\d) ?[·*×]? ?(\D.*)", unit):
        size, kind = _measure(power[2])
        return 10.0 ** int(power[1]) * size, kind
    word = re.sub("met(?:re|er)", "m", unit.removesuffix("s")).replace("milli", "m").replace("centi", "c")
    if word in _SPELLINGS:
        return _measure(_SPELLINGS[word])
    for kind, sizes in _SINGLE_WORDS.items():
        if word in sizes:
            return sizes[word], kind
    if rate := re.fullmatch(_SPREADING, unit):
        return _LENGTHS[rate[1]] ** 2 / _DAYS[rate[2]], "spreading"
    if force := re.fullmatch(r"([km]n)( ?[-·⋅•.*]? ?m)?(/m)?", unit):
        return _FORCES[force[1]], "moment" * bool(force[2]) + "force" + "/m" * bool(force[3])
    parts = re.fullmatch(rf"({'|'.join(_FORCES)})f?s? ?(?:/|per|[·⋅•.*])? ?({_LENGTH}) ?(?:\^|\*\*)?-?([234])", unit)
    return (_FORCES[parts[1]] / _LENGTHS[parts[2]] ** int(parts[3]), parts[3]) if parts else (0.0, "")


@lru_cache(maxsize=512)
def factor(unit: str, base: str) -> float:
    """What one `unit` is worth in `base`, or 0 if it does not convert."""
    (size, kind), (base_size, base_kind) = (_measure(normal(one[:40]).lower()) for one in (unit, base))
    return size / base_size if kind and kind == base_kind else 0.0


def is_mass(unit: str) -> bool:
    return bool(re.match(r"(?:k?g|mg|t)f?\b|克", unit, re.IGNORECASE))


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The marks that some cell shows beyond doubt to be decimal marks."""
    marks = set()
    for cell in cells:
        if not isinstance(cell, Exact):
            for digits in re.findall(r"\d+(?:[.,]\d+)+", normal(cell[:60])):
                if not _grouped(digits):
                    marks.add(re.findall("[.,]", digits)[-1])
    return marks


def _grouped(digits: str) -> bool:
    return bool(re.fullmatch(r"[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*", digits))


def figure(cell: str, marks: set[str]) -> Figure:
    """The number in a cell, where `marks` are the decimal marks of its table."""
    if isinstance(cell, Exact):
        return Figure((float(cell),), "", "")
    # Footnote signs go before `normal` can turn "5.2¹" into 5.21.
    text, signs = re.subn(r"(?:[*＊†‡※①-⑳]+|(?<=\d)(?<!10)[¹²³⁴-⁹]|\[\d\])$|^(?:[*＊~～≈约]|ca?\. ?)", "", cell[:80])
    if re.search(r"[⁰¹²³⁴-⁹①-⑳¼-¾⅐-⅞]", re.sub(r"[×x*] ?10⁻?.|[A-Za-z]⁻?.", "", text)):
        raise InputError(f"{cell!r:.60} is not a plain number")
    text = normal(text).lstrip("'")
    if bracketed := re.fullmatch(r"\((.*)\)", text):
        text = bracketed[1].strip()
    if (angle := _MINUTES.fullmatch(text)) and max(float(angle[2]), float(angle[3] or 0)) < 60:
        return Figure((int(angle[1]) + float(angle[2]) / 60 + float(angle[3] or 0) / 3600,), "°", "")
    found = _NUMBER.fullmatch(text)
    if not found or (found[4] and not is_unit(found[4]) and found[4] != "度") or len(cell) > 80:
        raise InputError(f"{cell!r:.60} is not a number")
    readings = _readings(found[2].removesuffix("."), marks)
    if not readings:
        raise InputError(f"{cell!r:.60} is not a number")
    sign = "-" if found[1] == "-" else ""
    numbers = tuple(float(f"{sign}{digits}e{found[3] or 0}") for digits in readings)
    return Figure(numbers, found[4].strip("()[] "), "(" if bracketed else "*" if signs else "")


def _readings(digits: str, marks: set[str]) -> list[str]:
    separators = re.findall(r"\D", digits)
    whole, decimal = re.sub(r"\D", "", digits), digits.replace(",", ".")
    if not separators:
        return [digits]
    if _grouped(digits):
        if len(separators) > 1 or separators[0] in "' ":
            return [whole]
        if separators == ["."]:
            return [decimal, whole] if marks == {","} else [decimal]
        return [whole] if marks == {"."} else [decimal] if marks == {","} else [decimal, whole]
    head, mark, tail = digits.rpartition(separators[-1])
    if mark in "' " or (len(separators) > 1 and (mark in head or not _grouped(head))):
        return []
    return [re.sub(r"\D", "", head) + "." + tail]
