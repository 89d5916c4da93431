"""Times whole processes, from their start to their exit."""

import os
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from .sandbox import BenchError


@dataclass(frozen=True)
class Program:
    path: Path
    args: list[str]
    env: dict[str, str]
    stdin: Path = Path(os.devnull)

    def time(self) -> float:
        """In milliseconds. Not through subprocess, whose own cost would be in both terms of a ratio and flatter it."""
        with open(self.stdin, "rb") as source, open(os.devnull, "wb") as sink:
            streams = [(os.POSIX_SPAWN_DUP2, source.fileno(), 0), (os.POSIX_SPAWN_DUP2, sink.fileno(), 1)]
            argv = [str(self.path), *self.args]
            start = time.perf_counter()
            _, status = os.waitpid(os.posix_spawn(self.path, argv, self.env, file_actions=streams), 0)
            elapsed = time.perf_counter() - start
        if status != 0:
            raise BenchError(f"'{' '.join(argv)}' exited with {os.waitstatus_to_exitcode(status)}")
        return elapsed * 1000


def wait_until(what: str, condition: Callable[[], bool], seconds: float = 300, pause: float = 0.05) -> None:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise BenchError(f"waited {seconds:g} s in vain until {what}")
        time.sleep(pause)
