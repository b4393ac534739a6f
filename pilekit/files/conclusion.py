"""The words in which reports and spreadsheets state a verdict."""

from pilekit.core.quantity import Text
from pilekit.core.source import SECOND_HAND, UNCONFIRMED

UNCHECKED = Text("unchecked", "未验算")
MEANINGS = {
    "passes": Text(
        "Every check that pilekit can make for this design was made, and passes.",
        "本程序可验算的项目均已验算，且均满足要求。",
    ),
    "incomplete": Text(
        "No check fails, but some that the design needs were not made. This is not a pass.",
        "已验算的项目未见不满足，但尚有应验算的项目未验算，不能据此判定设计满足要求。",
    ),
    "fails": Text("At least one check fails.", "至少有一项验算不满足要求。"),
}
MARKS = {
    SECOND_HAND: Text(
        "Second-hand: taken from other publications, not the code's own text. Confirm it against the code in force.",
        "转引：取自其他公开资料，未核对规范原文，请对照现行规范核实。",
    ),
    UNCONFIRMED: Text("From memory, in whole or in part: no source was seen.", "全部或部分凭记忆给出，未经资料印证。"),
}
