"""Many files, on this machine or on a Dask cluster."""

from __future__ import annotations

import itertools
import os
import sys
from collections import deque
from collections.abc import Generator, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypeAlias, get_args

from . import _core
from ._parts import Path, check_choice
from ._record import parsed
from .records import Answer

if TYPE_CHECKING:
    from distributed import Client

Command: TypeAlias = Literal["inspect", "recognize", "views", "plan", "label"]

# Each chunk is a run of its own, so these would make the chunks write over each other.
_WRITING_OPTIONS = ("--resume", "--stages", "--report")
# With any limit each part has a process to itself, so that a crash costs only that part's answer.
_A_YEAR = 365 * 24 * 3600
_CHUNKS_AHEAD_PER_THREAD = 4
_TRIES = 3


def batch(
    paths: Path | Iterable[Path],
    command: Command = "recognize",
    options: Sequence[str] = (),
    *,
    time_limit: float | None = None,
    client: Client | None = None,
    chunk_size: int = 64,
) -> Generator[Answer, None, None]:
    """Yields each file's line of `unmill COMMAND --json OPTIONS`, once and in input order.

    A folder stands for the STEP files below it. A file that is refused, or takes more than `time_limit`
    seconds, gives a line with `error`. The work goes to the Dask `client`, or else to this machine's cores,
    `chunk_size` files at a time, and stays only a few chunks ahead of the reader.
    """
    check_choice("command", command, get_args(Command))
    if isinstance(options, str):
        raise TypeError("options must be a list of words, not one string")
    for word in options:
        if word.partition("=")[0] in _WRITING_OPTIONS:
            raise ValueError(f"{word} writes files, which only the command itself can do")
    if chunk_size < 1:
        raise ValueError(f"chunk_size must be 1 or more, not {chunk_size!r}")

    limit = _A_YEAR if time_limit is None else time_limit
    run = _Run((command, "--json", "--threads=1", f"--time-limit={limit}", *options), os.getcwd())
    chunks = _chunks_of([paths] if isinstance(paths, str | os.PathLike) else paths, chunk_size)
    return _stream(chunks, _Cores(run) if client is None else _Cluster(run, client))


def _chunks_of(paths: Iterable[Path], size: int) -> Iterator[list[bytes]]:
    files = itertools.chain.from_iterable(map(_core.files_at, paths))
    while chunk := list(itertools.islice(files, size)):
        yield chunk


def _stream(chunks: Iterator[list[bytes]], pool: _Pool) -> Generator[Answer, None, None]:
    """A chunk may be computed twice, but it leaves the queue once, so no answer is doubled."""
    queue: deque[tuple[list[bytes], Any]] = deque()
    try:
        while True:
            room = max(0, _CHUNKS_AHEAD_PER_THREAD * pool.threads() - len(queue))
            queue.extend((chunk, pool.submit(chunk)) for chunk in itertools.islice(chunks, room))
            if not queue:
                return
            lines = pool.result(*queue[0])
            queue.popleft()
            yield from (parsed(Answer, line) for line in lines)
    finally:
        pool.close([future for _, future in queue])


@dataclass(frozen=True)
class _Run:
    """The program in a process of its own, where a part that is stuck can be stopped."""

    words: tuple[str, ...]
    folder: str

    def __call__(self, files: list[bytes]) -> list[bytes]:
        import subprocess

        home = os.path.dirname(os.path.dirname(__file__))
        start = f"import sys; sys.path.append({home!r}); from unmill.__main__ import main; sys.exit(main())"
        done = subprocess.run(
            [sys.executable, "-I", "-S", "-c", start, *self.words, "--", *files],
            cwd=self.folder if os.path.isdir(self.folder) else None,
            stdin=subprocess.DEVNULL,
            capture_output=True,
        )
        lines, complaints = done.stdout.splitlines(), done.stderr.decode(errors="replace")
        if done.returncode == 2:
            raise ValueError(complaints.partition("\n")[0].removeprefix("unmill: "))
        if done.returncode not in (0, 1) or len(lines) != len(files):
            raise RuntimeError(
                f"unmill gave {len(lines)} answers for {len(files)} files, and ended with status "
                f"{done.returncode}: {complaints}"
            )
        return lines


class _Pool(Protocol):
    def threads(self) -> int: ...
    def submit(self, chunk: list[bytes]) -> Any: ...
    def result(self, chunk: list[bytes], future: Any) -> list[bytes]: ...
    def close(self, unread: list[Any]) -> None: ...


class _Cores(_Pool):
    def __init__(self, run: _Run) -> None:
        from concurrent.futures import ThreadPoolExecutor

        self._run = run
        self._executor = ThreadPoolExecutor(self.threads())

    def threads(self) -> int:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

    def submit(self, chunk: list[bytes]) -> Any:
        return self._executor.submit(self._run, chunk)

    def result(self, chunk: list[bytes], future: Any) -> list[bytes]:
        return list(future.result())

    def close(self, unread: list[Any]) -> None:
        self._executor.shutdown(wait=False, cancel_futures=True)


class _Cluster(_Pool):
    def __init__(self, run: _Run, client: Client) -> None:
        self._run, self._client = run, client

    def threads(self) -> int:
        """Asked each time, as a cluster grows and shrinks. It may have no worker yet."""
        return max(1, int(sum(self._client.nthreads().values())))

    def submit(self, chunk: list[bytes]) -> Any:
        return self._client.submit(self._run, chunk, pure=False, retries=_TRIES - 1)

    def result(self, chunk: list[bytes], future: Any) -> list[bytes]:
        from distributed import KilledWorker

        # Dask blames a task for the deaths of the workers that held it, though it may be the queue's doing.
        for _ in range(_TRIES - 1):
            try:
                return list(future.result())
            except KilledWorker:
                future = self.submit(chunk)
        return list(future.result())

    def close(self, unread: list[Any]) -> None:
        for future in unread:
            future.release()
