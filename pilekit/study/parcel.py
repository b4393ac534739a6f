"""A function packed for another process, together with all of the user's own code that it needs."""

import io
import pickle
import time
import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache, cached_property, lru_cache
from typing import Any

import cloudpickle

from pilekit.core.errors import InputError
from pilekit.core.progress import watching
from pilekit.study.own_code import is_own, own_modules

Work = Callable[[Any], Any]
Parcel = tuple[str, bytes]  # a name, and the pickled work

_CACHED_FUNCTION = type(cache(abs))
_packed_here: dict[str, Work] = {}


class _Pickler(cloudpickle.Pickler):
    """Knows two decorators that are common in notebooks, and that cloudpickle cannot send."""

    def reducer_override(self, item: Any) -> Any:
        if type(item) is cached_property:
            return cached_property, (item.func,), {"attrname": item.attrname}
        if type(item) is _CACHED_FUNCTION and is_own(item):
            return cache, (item.__wrapped__,)
        return super().reducer_override(item)


def _pickled(work: Work) -> bytes:
    file = io.BytesIO()
    _Pickler(file).dump(work)
    return file.getvalue()


@contextmanager
def _own_modules_travel() -> Iterator[None]:
    """Send the code of the user's files, not their names: a worker may lack such a file, or hold an older one."""
    registered = cloudpickle.list_registry_pickle_by_value()
    added = []
    for module in own_modules():
        if module.__name__ not in registered:
            with suppress(ValueError):  # a module that is imported under another name
                cloudpickle.register_pickle_by_value(module)
                added.append(module)
    try:
        yield
    finally:
        for module in set(added):
            cloudpickle.unregister_pickle_by_value(module)


def _content(work: Work) -> bytes:
    with suppress(TypeError, pickle.PicklingError), _own_modules_travel():
        return _pickled(work)
    try:
        return _pickled(work)  # a file that holds a lock, say, can still be imported by name
    except (TypeError, pickle.PicklingError) as error:
        raise InputError(
            f"The case or the cost uses something that cannot be sent to another process ({error}). "
            "Take it out of the calculation, or leave out workers and client."
        ) from None


@contextmanager
def packed(work: Work) -> Iterator[Parcel]:
    """`work` as it is at this moment. Each parcel has a name of its own, so no worker takes it for an earlier one."""
    name, content = uuid.uuid4().hex, _content(work)
    _packed_here[name] = work
    try:
        yield name, content
    finally:
        del _packed_here[name]


@lru_cache(maxsize=1)
def _unpacked(name: str, content: bytes) -> Work:
    return pickle.loads(content)


def work_through(name: str, content: bytes, items: Sequence[Any]) -> tuple[list[Any], float]:
    """What a worker does with a parcel: the answer for each item, and the seconds that they took."""
    # A worker may be a thread of the user's process, where unpacking would overwrite the methods of the user's class.
    work = _packed_here.get(name) or _unpacked(name, content)
    start = time.perf_counter()
    with watching(lambda *_: None):  # a slow solve draws no bar of its own
        answers = [work(item) for item in items]
    return answers, time.perf_counter() - start
