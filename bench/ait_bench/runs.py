"""From `ait run` to the agent's first instruction, and a whole run of one edit, against plain git and the peers."""

from __future__ import annotations

import os
import random
import select
import shlex
import subprocess
import tempfile
import time
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median

from . import peers, trees
from .report import Report
from .sandbox import BenchError, Sandbox
from .timing import wait_until

START_GOAL = 0.15
WHOLE_GOAL = 0.5
ROUNDS = 5
BEHIND = 5

GIT = "Plain git"
AIT = "ait"

# The agent's first instruction tells the benchmark that it has started.
AGENT = 'echo >{fifo}; echo "$0" >>{file}'
PLAIN = (
    'git worktree add -q -b "$0" "../$0" && cd "../$0" && '
    '{install}sh -c "$1" "$0" && {note}git add -A && git commit -qm "$0"'
)


@dataclass
class Contestant:
    """`argv` makes the command line from a name for the attempt and the agent's script."""

    box: Sandbox
    argv: Callable[[str, str], list[str]]
    agent: str = AGENT
    starts: list[float] = field(default_factory=list)
    wholes: list[float] = field(default_factory=list)

    def run(self, name: str, file: str) -> None:
        fifo = self.box.root / f"{name}.fifo"
        os.mkfifo(fifo)
        argv = self.argv(name, self.agent.format(fifo=shlex.quote(str(fifo)), file=shlex.quote(file)))
        with open(fifo, "r+b", buffering=0) as signal, tempfile.TemporaryFile() as output:
            begin = time.perf_counter()
            process = subprocess.Popen(
                argv, cwd=self.box.repo, env=self.box.env, stdin=subprocess.DEVNULL, stdout=output, stderr=output
            )
            while not select.select([signal], [], [], 1)[0] and process.poll() is None:
                pass
            started = time.perf_counter()
            status = process.wait()
            self.wholes.append((time.perf_counter() - begin) * 1000)
            self.starts.append((started - begin) * 1000)
            heads = [line.split()[1] for line in self._git("worktree", "list", "--porcelain") if line.startswith("HEAD")]
            if status != 0 or not any(self._git("show", f"{head}:{file}")[-1].endswith(name) for head in heads):
                output.seek(0)
                raise BenchError(f"'{argv[0]}' did not commit the edit: {output.read().decode(errors='replace')}")

    def _git(self, *args: str) -> list[str]:
        return self.box.run("git", "-C", str(self.box.repo), *args).splitlines()


def measure(box: Sandbox) -> Report:
    with ExitStack() as stack:
        contestants = enter(box, stack)
        file = trees.a_file(box)
        # Warm up, so that the measured daemon has done a run before.
        for name in (AIT, "ait, no spare"):
            contestants[name].run("first", file)
            contestants[name].starts.clear()
            contestants[name].wholes.clear()
        order = random.Random(0)
        for number in range(ROUNDS):
            for place, name in enumerate(order.sample(list(contestants), len(contestants))):
                # Making a spare would slow down whoever is measured meanwhile.
                await_spare(box)
                contestants[name].run(f"edit-{number}-{place}", file)
        await_spare(box)

    report = Report(["Tool", "To the first instruction", "Ratio", "Whole run", "Ratio"])
    for name, contestant in contestants.items():
        start, whole = median(contestant.starts), median(contestant.wholes)
        ratios = start / median(contestants[GIT].starts), whole / median(contestants[GIT].wholes)
        report.rows.append([name, f"{start:.0f} ms", f"{ratios[0]:.2f}", f"{whole:.0f} ms", f"{ratios[1]:.2f}"])
        for what, ratio, goal in zip(("the start", "a whole run"), ratios, (START_GOAL, WHOLE_GOAL)):
            if name == AIT and ratio > goal:
                report.missed.append(f"{what} takes {ratio:.2f} times as long as with git, not at most {goal:g}")
    return report


def enter(box: Sandbox, stack: ExitStack) -> dict[str, Contestant]:
    """Each tool that keeps state has a repository and a HOME of its own."""

    def another() -> Sandbox:
        other = stack.enter_context(box.another())
        trees.fill(other)
        os.chdir(box.repo)
        return other

    def ait(*options: str, program: str = "ait") -> Callable[[str, str], list[str]]:
        return lambda name, agent: [program, "run", "--intent", name, *options, "--", "sh", "-c", agent, name]

    trees.fill(box)
    configure(box, "spare_min_files = 0")
    bare, shared = another(), another()
    configure(bare, "spares = 0")
    contestants = {
        GIT: Contestant(shared, plain()),
        AIT: Contestant(box, ait()),
        f"ait, spare {BEHIND} commits away": Contestant(box, ait("--base", f"HEAD~{BEHIND}")),
        "ait, no spare": Contestant(bare, ait()),
    }
    if box.options.python_ait:
        own = another()
        stack.enter_context(peers.python_ait(own, box.options.python_ait))
        contestants["Python ait"] = Contestant(own, ait(program="python-ait"))
    if box.options.worktrunk:
        contestants["worktrunk"] = Contestant(shared, worktrunk(box.options.worktrunk))
    if box.options.git_ai:
        own = another()
        stack.enter_context(peers.git_ai(own, box.options.git_ai))
        note = f"git-ai checkpoint mock_ai {shlex.quote(trees.a_file(box))} && "
        contestants["git with git-ai"] = Contestant(own, plain(note=note))
    return contestants


def plain(install: str = "", note: str = "") -> Callable[[str, str], list[str]]:
    """A run with plain git. `install` comes before the agent and `note` after it; each ends in `&&`."""
    return lambda name, agent: ["sh", "-c", PLAIN.format(install=install, note=note), name, agent]


def worktrunk(wt: Path) -> Callable[[str, str], list[str]]:
    commit = f"{shlex.quote(str(wt))} step commit --yes"
    return lambda name, agent: [str(wt), "switch", "-yc", name, "-x", f"sh -c {shlex.quote(agent)} {name} && {commit}"]


def configure(box: Sandbox, setting: str) -> None:
    config = box.root / "home/.config/ait/config.toml"
    config.parent.mkdir(parents=True, exist_ok=True)
    config.write_text(f"[worktree]\n{setting}\n")


def await_spare(box: Sandbox) -> None:
    spares = box.repo / ".git/ait/spares"
    wait_until("a spare checkout is ready", lambda: any(spares.glob("*/seal")) or (spares / "problem").exists())
    if (spares / "problem").exists():
        raise BenchError(f"there is no spare checkout: {(spares / 'problem').read_text()}")
