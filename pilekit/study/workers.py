"""One function applied to many items, on this computer's cores or on a Dask cluster, whichever workers are lost."""

import os
import sys
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any, ClassVar

from joblib import cpu_count
from joblib.externals.loky import ProcessPoolExecutor

from pilekit.study.own_code import library_digest, own_modules
from pilekit.study.parcel import Parcel, work_through

BATCH_SECONDS = 0.25  # a worker gets about this much to do at a time: long beside the cost of sending it
BATCHES_AHEAD = 4  # for each worker, so that none waits for work
IDLE_SECONDS = 300  # for which local workers stay, ready for the next study
TRIES_ALONE = 2  # of an item whose batch was lost

LOST = object()  # the answer for an item that ends every process that takes it

_THREAD_COUNTS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
# A new process on Linux gives each large array back to the system, and pays for its pages again in the next solve.
_KEEP_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**27)}


class Workers:
    """Hands out batches and gathers their answers in order. A subclass says where the batches go."""

    count: int
    loss: type[Exception]  # what a batch raises when its worker has died

    def __init__(self, parcel: Parcel) -> None:
        self._parcel = parcel
        self._seconds_each = BATCH_SECONDS

    def _submit(self, batch: Sequence[Any]) -> Any:
        raise NotImplementedError

    def _abandon(self, futures: list[Any]) -> None:
        raise NotImplementedError

    def map(self, items: Sequence[Any]) -> Generator[Any, None, None]:
        """The answer for each item, or `LOST`."""
        batches = self._batches(items)
        waiting: deque[tuple[Sequence[Any], Any]] = deque()
        try:
            while True:
                while len(waiting) < BATCHES_AHEAD * self.count and (batch := next(batches, None)):
                    waiting.append((batch, self._submit(batch)))
                if not waiting:
                    return
                batch, future = waiting[0]
                answers = self._answers(future)
                if answers is None:
                    yield from self._recover(waiting)
                else:
                    waiting.popleft()
                    yield from answers
        finally:
            if waiting:
                self._abandon([future for _, future in waiting])

    def _batches(self, items: Sequence[Any]) -> Iterator[Sequence[Any]]:
        """Batches sized by the time that items are taking, and smaller near the end so that workers end together."""
        start = 0
        while start < len(items):
            by_time = int(BATCH_SECONDS / self._seconds_each)
            by_remainder = (len(items) - start) // (2 * self.count)
            size = max(min(by_time, by_remainder), 1)
            yield items[start : start + size]
            start += size

    def _answers(self, future: Any) -> list[Any] | None:
        """Wait for a batch. None means that its worker died."""
        try:
            answers, seconds = future.result()
        except self.loss:
            return None
        self._seconds_each = max(seconds / len(answers), 1e-4)
        return answers

    def _recover(self, waiting: deque[tuple[Sequence[Any], Any]]) -> Iterator[Any]:
        """Finish the batches that were under way. Lost items go one at a time, so that a fatal one harms no other."""
        finished = [(batch, self._answers(future)) for batch, future in waiting]
        for batch, answers in finished:
            yield from answers or map(self._alone, batch)
        waiting.clear()

    def _alone(self, item: Any) -> Any:
        for _ in range(TRIES_ALONE):
            if answers := self._answers(self._submit([item])):
                return answers[0]
        return LOST


class Cores(Workers):
    """Local processes. They need no temporary folder, whose name joblib's `Parallel` can only take in ASCII."""

    loss = BrokenExecutor
    _pools: ClassVar[dict[Any, Any]] = {}  # the one pool that is running, under what it was started with

    def __init__(self, parcel: Parcel, count: int) -> None:
        super().__init__(parcel)
        self.count = cpu_count() if count == -1 else count
        self._setting = self.count, str(Path.cwd()), tuple(sys.path), library_digest(), _times_of_own_files()

    def _pool(self) -> Any:
        """The processes of the last study, unless they would find other files or run older code than this one."""
        if self._setting not in self._pools:
            self._stop()
            pool = ProcessPoolExecutor(self.count, timeout=IDLE_SECONDS, env=environment(self.count))
            self._pools[self._setting] = pool
        return self._pools[self._setting]

    def _stop(self) -> None:
        while self._pools:
            _, pool = self._pools.popitem()
            pool.shutdown()

    def _submit(self, batch: Sequence[Any]) -> Any:
        while True:
            try:
                return self._pool().submit(work_through, *self._parcel, batch)
            except BrokenExecutor:  # the death of one worker ends the whole pool, so another is started
                self._stop()

    def _abandon(self, futures: list[Any]) -> None:
        """The pool's own way to kill its workers prints a traceback, if it has batches that it has yet to send."""
        for future in futures:
            future.cancel()
        for pool in self._pools.values():
            for process in list(pool._processes.values()):
                process.terminate()
        self._stop()


class Cluster(Workers):
    """Each task carries all that it needs, so Dask's scheduler can give a lost worker's tasks to another."""

    def __init__(self, parcel: Parcel, client: Any) -> None:
        from distributed import KilledWorker

        super().__init__(parcel)
        self._client = client
        self.count = max(sum(client.nthreads().values()), 1)
        self.loss = KilledWorker

    def _submit(self, batch: Sequence[Any]) -> Any:
        return self._client.submit(work_through, *self._parcel, tuple(batch), pure=False)

    def _abandon(self, futures: list[Any]) -> None:
        self._client.cancel(futures)


def environment(workers: int) -> dict[str, str]:
    """The settings for threads and memory that each of so many workers gets, where the user has made none."""
    threads = dict.fromkeys(_THREAD_COUNTS, str(max(cpu_count() // workers, 1)))
    return {name: value for name, value in (threads | _KEEP_MEMORY).items() if name not in os.environ}


def _times_of_own_files() -> frozenset[tuple[str, int]]:
    times = set()
    for module in own_modules():
        with suppress(OSError):
            times.add((module.__name__, Path(str(module.__file__)).stat().st_mtime_ns))
    return frozenset(times)
