"""The records of tests on site: a static load test, and a cone sounding."""

import re
from typing import Any

import numpy as np

from pilekit.core.errors import InputError
from pilekit.core.quantity import Quantity
from pilekit.files.measured import MeasuredTable, read_measurements
from pilekit.files.table import Source
from pilekit.files.table.options import file_and_options
from pilekit.soil import profile
from pilekit.soil.profile import Layer, Profile

_STEP = {
    "load": Quantity("Q", "kN", "load", "荷载"),
    "settlement": Quantity("s", "m", "settlement", "沉降", show="mm"),
}
_PULL = re.compile("uplift|pull|tension|上拔|抗拔", re.IGNORECASE)


def read_load_test(source: Source, **options: Any) -> MeasuredTable:
    """The [load, settlement] of each reading of a static load test, ready for `case.replace(load_test=...)`.

    Loads may be in kN, t or kips. Readings taken while unloading are kept. A pull test comes out negative.

    Arguments:
        source: a path, pasted text, bytes, an open file or a DataFrame.
        options: `sheet`, `units`, `columns`, `encoding`, `rows` and `blanks`, as in `read_soil`.

    Example:
        >>> import pilekit as pk
        >>> pk.read_load_test("load (kN),settlement (mm)\\n400,1.5\\n800,4")[1]
        (800.0, 0.004)
    """
    table = read_measurements(source, _STEP, options)
    load, settlement = _columns(table, list(_STEP))
    read = ~np.isnan(load + settlement)
    if not read.any():
        raise InputError("no row has both a load and a settlement")
    is_pull = any(_PULL.search(heading) for _, heading, _, _ in table.columns) or (load[read] <= 0).all()
    steps = MeasuredTable(map(tuple, ((-1 if is_pull else 1) * np.abs(np.c_[load, settlement][read])).tolist()))
    vars(steps).update(vars(table))
    steps.names = list(_STEP)
    return steps


def with_sounding(layers: list[Layer], sounding: Any, notes: list[str]) -> list[Layer]:
    """Each layer takes the means of the readings in it. One that the sounding does not enter is left as it is."""
    source, options = file_and_options(sounding)
    wanted = {"z": profile.DEPTH, "q_c": profile.Q_C, "f_s": profile.F_S.but(show="MPa")}
    z, *readings = _columns(read_measurements(source, wanted, options), list(wanted))
    ground, z, layers = Profile(layers), np.abs(z), list(layers)
    inside = np.where(z <= ground.bottom, ground.index(z - 1e-9), -1)
    for name, values in zip(("q_c", "f_s"), readings, strict=True):
        for i in np.unique(inside[(inside >= 0) & (values >= 0)]).tolist():
            if getattr(layers[i], name) is None:
                own = (inside == i) & (values >= 0)
                depths, of_layer = np.array(sorted(zip(z[own], values[own], strict=True))).T
                mean = np.trapezoid(of_layer, depths) / np.ptp(depths) if np.ptp(depths) else of_layer.mean()
                layers[i] = layers[i].replace({name: float(mean)})
    notes.append(f"q_c and f_s: where a layer had none, the mean of the sounding, which ends at {np.nanmax(z):g} m.")
    return layers


def _columns(table: MeasuredTable, names: list[str]) -> list[np.ndarray]:
    if missing := [name for name in names if name not in table.names]:
        raise InputError(f'no column of {missing[0]} was found. Point to it, as in columns={{"{missing[0]}": "B"}}.')
    return [np.array(table)[:, table.names.index(name)] for name in names]
