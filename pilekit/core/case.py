"""A case: everything that one calculation needs."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Annotated, Any, ClassVar, Self

from pydantic import model_validator

from pilekit.core import showing, supposition
from pilekit.core.console import printable
from pilekit.core.errors import IncompleteInput, InputError, suggestion
from pilekit.core.inputs import Entry, Inputs
from pilekit.core.quantity import Quantity, Text
from pilekit.core.result import Result
from pilekit.core.sheet import Sheet

# Every kind of case whose class has been defined. A class that is defined again takes the place of the old one.
DEFINED: dict[str, type["Case"]] = {}

_CONFIRMED = Quantity("", "", "inputs that a test or a local rule confirms", "经试验或地方规定确认的输入")
_CAGE = "reinforcement"
_USUAL = Text("the limit of the code or the paper", "规范或论文的限值")


class Case(Inputs):
    """Frozen, validated inputs of one kind of calculation. `replace` changes them and `solve` computes.

    `load` gives a shipped case. For a method of your own, write a subclass: declare each input, each output and each
    rule with a `Quantity`, and write `calculate`. Sliders, figures, reports, files and studies then work on it.

    Arguments:
        The inputs that the subclass declares. A bare number is in kN, m, kPa or degrees; text may give another unit.

    Example:
        >>> from typing import Annotated
        >>> import pilekit as pk
        >>> class Footing(pk.Case):
        ...     outputs = {"p": pk.Quantity("p", "kPa", "pressure")}
        ...     rules = {"pressure": outputs["p"]}
        ...     N: Annotated[float, pk.Quantity("N", "kN", "load", valid=(0, 1e5))]
        ...     b: Annotated[float, pk.Quantity("b", "m", "width", valid=(0.1, 20))]
        ...     def calculate(self, sheet):
        ...         p = sheet.put("p", sheet.given.N / sheet.given.b**2)
        ...         sheet.check("pressure", p, 150)
        >>> Footing(N=400, b="2000 mm").solve().verdict
        'passes'
    """

    __slots__ = ("_example",)  # the shipped case whose title this one bears

    kind: ClassVar[str]  # its name in files; by default, made from the name of the class
    method: ClassVar[Text]  # its name in words
    subject: ClassVar[Text]  # the same, for a kind that has an input called `method`
    outputs: ClassVar[dict[str, Quantity]] = {}  # values, and the columns of tables
    rules: ClassVar[dict[str, Quantity]] = {}  # checks and advice: what the demand is called, and its unit
    not_covered: ClassVar[tuple[Text, ...]] = ()  # what such a design also needs, and the method does not compute
    # The inputs that override a derived value or a code's factor, each with the range that the code or the paper
    # allows. With None for a range, the method finds the value, and calls `Sheet.hold`.
    overrides: ClassVar[dict[str, tuple[float, float] | None]] = {}
    main: ClassVar[tuple[str, ...]] = ()  # the inputs that the explorer shows first; by default, the first numbers
    headline: ClassVar[tuple[str, ...]] = ()  # the values that it shows; by default, all
    volume_unit: ClassVar[str] = "m³"  # of `pile_volume`

    title: Annotated[str, Quantity("", "", "title", "标题")] = ""
    assumed: Annotated[tuple[str, ...], Quantity("", "", "inputs that are assumed, not known", "假定的输入")] = ()
    confirmed: Annotated[tuple[str, ...], _CONFIRMED] = ()

    @classmethod
    def __pydantic_init_subclass__(cls, **options: Any) -> None:
        """Fill in what a short subclass leaves out, and make its kind known to `load`."""
        super().__pydantic_init_subclass__(**options)
        if cls.calculate is Case.calculate:  # a base of other cases, or the empty shell that unpickling starts from
            return
        if not hasattr(cls, "kind"):
            cls.kind = _in_words(cls, "_")
        if "method" not in cls.model_fields:
            cls.subject = cls.method = getattr(cls, "method", None) or Text(_in_words(cls, " ").capitalize())
        if not cls.headline:
            cls.headline = tuple(cls.outputs)
        if cls.overrides:
            cls.rules = cls.rules | supposition.RULES
        if "kind" in vars(cls):
            DEFINED[cls.kind] = cls

    @model_validator(mode="after")
    def _check_listed_names(self) -> Self:
        for name in ("assumed", "confirmed"):
            for path in getattr(self, name):
                if path.split(".")[0] not in self.__dict__:
                    raise InputError(f"{name}: {path!r} is not an input. {suggestion(path, self.__dict__)}")
        return self

    def replace(self, changes: Mapping[str, Any] | None = None, /, **more: Any) -> Self:
        """A validated copy with some inputs changed: `replace(mu=0.4)`, `replace({"soil.2.m": 3000})`.

        A shipped case's own cage is left out if the changed pile cannot hold it.
        """
        changes = {**(changes or {}), **more}
        try:
            return super().replace(changes).descended_from(self.example)
        except InputError as error:
            cages = self._shipped_cages() if _CAGE in str(error) and _CAGE not in str(changes) else []
            if not cages:
                raise
            return self.replace(dict.fromkeys(cages) | changes)

    def _shipped_cages(self) -> list[str]:
        shipped = {one.path: one.value for one in self.example.entries()} if self.example else {}
        cages = (one for one in self.entries() if one.path.endswith(_CAGE) and one.value)
        return [one.path for one in cages if shipped.get(one.path) == one.value]

    @property
    def example(self) -> "Case | None":
        """The shipped case from which this one took its title, if any."""
        try:
            return object.__getattribute__(self, "_example")
        except AttributeError:
            return None

    def descended_from(self, example: "Case | None") -> Self:
        """This case, which now knows that its title is that of a shipped one."""
        if example is not None and example.title == self.title:
            object.__setattr__(self, "_example", example)
        return self

    @property
    def heading(self) -> str:
        """Its title, or else its method's name. A shipped case's title holds only while nothing is changed."""
        return self.title if self.title and self.example in (None, self) else self.subject

    def solve(self) -> Result:
        """Work the case out. The result holds its values, checks, tables and verdict."""
        sheet = self._work_out()
        for name, usual in self.overrides.items():
            group = name.rpartition(".")[0]
            if usual and (not group or self.get(group)):
                sheet.hold_within(name, *usual, _USUAL)
        supposition.review(sheet, lambda cautious: cautious._work_out().result)
        return sheet.result

    def _work_out(self) -> Sheet[Self]:
        sheet = Sheet(self)
        try:
            self.calculate(sheet)
        except IncompleteInput as error:
            raise error.completed(self) from None
        if not sheet.result.checks and not sheet.result.unchecked:  # silence is never a pass
            sheet.result.unchecked["design"] = Text("This method makes no check.", "本方法未作任何验算。")
        return sheet

    def calculate(self, sheet: Sheet[Self]) -> None:
        """Work through the method, writing values, checks and tables on the sheet."""
        raise NotImplementedError

    def unused(self) -> set[str]:
        """Dotted names of inputs that have no effect with the options chosen; sliders and reports leave them out."""
        return set()

    def in_use(self) -> list[Entry]:
        """The inputs that bear on the result."""
        unused = {"title", "assumed", "confirmed", *self.unused()}
        return [entry for entry in self.entries() if not _under(entry.path, unused)]

    def is_used(self, path: str) -> bool:
        """Whether an input, or something inside it, bears on the result."""
        return not _under(path, self.unused())

    def values_under(self, name: str) -> dict[str, Any]:
        """The single inputs that a name covers, by their dotted names."""
        return {one.path: one.value for one in self.entries() if not one.field.part and _under(one.path, {name})}

    def is_assumed(self, path: str) -> bool:
        return _under(path, set(self.assumed))

    def is_confirmed(self, path: str) -> bool:
        """Whether `confirmed` lists an input, here or in a case that is a part of this one."""
        head, _, rest = path.partition(".")
        part = getattr(self, head, None)
        return _under(path, set(self.confirmed)) or (isinstance(part, Case) and part.is_confirmed(rest))

    def to_dict(self) -> dict[str, Any]:
        """With nothing confirmed, the list is left out, so that a case is saved as earlier releases saved it."""
        return {name: value for name, value in super().to_dict().items() if name != "confirmed" or value}

    def __str__(self) -> str:
        return printable(showing.as_text(self.heading, self))

    def _repr_html_(self) -> str:
        return showing.as_html(self.heading, self)

    def pile_volume(self) -> float:
        """Volume of all the piles (for a wall, in each metre of it): what `design` minimises by default."""
        raise NotImplementedError

    @property
    def slow(self) -> bool:
        """Whether a solve takes seconds, so that the explorer waits for its Run button."""
        return False


def _in_words(cls: type, between: str) -> str:
    """The words of a class's name, in lower case."""
    return re.sub(r"(?<=[a-z0-9])(?=[A-Z])", between, cls.__name__).lower()


def _under(path: str, names: set[str]) -> bool:
    """Whether `path` is one of `names` or lies inside one. In a name, `*` stands for every item of a list."""
    return not names.isdisjoint(_names_that_cover(path))


@lru_cache(maxsize=8192)
def _names_that_cover(path: str) -> frozenset[str]:
    keys = path.split(".")
    starred = ["*" if key.isdecimal() else key for key in keys]
    return frozenset(".".join(form[:end]) for form in (keys, starred) for end in range(1, len(keys) + 1))
