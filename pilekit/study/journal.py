"""The file from which a study resumes: a line that identifies the study, then a line of JSON for each solve."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np

from pilekit import __version__
from pilekit.core.errors import InputError
from pilekit.core.inputs import Inputs
from pilekit.files.output import PathLike, expanded, write
from pilekit.study.solver import Row
from pilekit.study.variables import Point

_START = b'{"pilekit_study": 1, '


def _plain(value: Any) -> Any:
    if isinstance(value, Inputs):
        return value.to_dict()
    return value.tolist() if isinstance(value, np.generic | np.ndarray) else repr(value)


encode = json.JSONEncoder(default=_plain).encode


class Journal:
    """Lines are only ever added, and only to a file that the same study began.

    `plan` is what the study asks. `code` is a digest of the code that answers: rows from other code are passed over.
    A new release may change what a shipped case holds. So an older file is taken up if the `inputs` are the same.
    """

    def __init__(self, path: PathLike, plan: Any, code: str, inputs: Sequence[str]) -> None:
        self.path = expanded(path)
        self._code = code
        fingerprint = hashlib.sha256(encode(plan).encode()).hexdigest()
        header = _START + f'"fingerprint": "{fingerprint}"}}\n'.encode()
        self.code_changed = False  # whether the file holds rows of other code, and none of this
        self._places: dict[str, int] = {}
        with self._access():
            empty = self.path.is_file() and not self.path.stat().st_size
            if empty or not self.path.is_file():
                write(self.path, header, overwrite=empty)
            with self.path.open("rb") as file:
                first = file.readline(len(header))
            if not first.startswith(_START):
                raise InputError(f"resume: {self.path} is not a study's file, so it is left alone. Name another.")
            if first != header:
                self._code += fingerprint
                if not self._is_of_another_release(inputs):
                    raise InputError(
                        f"resume: {self.path} belongs to another study: its case, inputs or options differ. "
                        "Name another file, or delete this one."
                    )
            self._file = self.path.open("a+b")
            self._scan(len(header))

    def _is_of_another_release(self, inputs: Sequence[str]) -> bool:
        """Or else this study has taken it up before."""
        last = None
        with self.path.open("rb") as file:
            for line in file:
                with suppress(ValueError, KeyError, TypeError):
                    record = json.loads(line)
                    last = record.get("release"), set(record["inputs"]), record["code"][-64:]
        return bool(last and (last[2] == self._code[-64:] or (last[0] != __version__ and last[1] == set(inputs))))

    @contextmanager
    def _access(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(f"resume: {self.path} cannot be used: {error.strerror or error}") from error

    def _scan(self, place: int) -> None:
        """Note where each row is. A damaged line is passed over, so its case is solved again."""
        self._file.seek(place)
        line = b"\n"
        for line in self._file:
            with suppress(ValueError, KeyError, TypeError):
                record = json.loads(line)
                if record["code"] != self._code:
                    self.code_changed = True
                elif {"passed", "error"} <= set(record["row"]):
                    self._places[encode(record["inputs"])] = place
            place += len(line)
        self.code_changed = self.code_changed and not self._places
        if not line.endswith(b"\n"):
            self._file.write(b"\n")

    def __contains__(self, point: Point) -> bool:
        return encode(point) in self._places

    def read(self, point: Point) -> Row:
        self._file.seek(self._places[encode(point)])
        return json.loads(self._file.readline())["row"]

    def add(self, point: Point, row: Row) -> None:
        if row.get("_try_again"):
            return
        record = {"inputs": point, "row": row, "code": self._code, "release": __version__}
        with self._access():
            self._file.write(encode(record).encode() + b"\n")
            self._file.flush()

    def close(self) -> None:
        with self._access():
            self._file.close()
