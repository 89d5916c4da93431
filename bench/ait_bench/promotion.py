"""Promoting, discarding and applying one edit, against plain git and worktrunk."""

from __future__ import annotations

import random
import shlex
import time
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median

from . import trees
from .report import Report
from .runs import await_spare, configure
from .sandbox import BenchError, Sandbox
from .timing import Program

GOAL = 0.5
ROUNDS = 5

GIT = "`git merge --ff-only`, `worktree remove`, `branch -d`"
AIT = "`ait promote`"


@dataclass
class Ending:
    """One way to end the work in a worktree. The script gets its branch as $0 and its path as $1."""

    box: Sandbox
    script: str
    by_ait: bool = False
    lands: bool = True
    removes: bool = True
    times: list[float] = field(default_factory=list)

    def run(self, name: str, file: str, spares: Sandbox) -> None:
        repo = str(self.box.repo)
        edit = f"echo {name} >>{shlex.quote(file)}"
        if self.by_ait:
            worktree = Path(self.box.ait("-C", repo, "run", "--name", name, "--", "sh", "-c", edit)["workspace_ref"])
        else:
            worktree = self.box.root / name
            self.box.run("git", "-C", repo, "worktree", "add", "--quiet", "-b", name, str(worktree))
            # git rereads every file that is as new as the index, which real work has long left behind.
            time.sleep(1.1)
            self.box.run("sh", "-c", f'cd "$0" && {edit} && git commit -qam "$1"', str(worktree), name)
        # Making a spare would slow down whoever is measured meanwhile.
        await_spare(spares)
        script = f"exec 2>{shlex.quote(str(self.box.root / 'errors'))}; cd {shlex.quote(repo)} && {self.script}"
        self.times.append(Program(self.box.bin / "sh", ["-c", script, name, str(worktree)], self.box.env).time())

        if (self.box.repo / file).read_text().endswith(f"{name}\n") != self.lands:
            raise BenchError(f"'{self.script}' left the wrong text in {file}")
        if self.removes and worktree.exists():
            raise BenchError(f"'{self.script}' left the worktree")
        self.box.run("git", "-C", repo, "checkout", "--quiet", "--", file)


def measure(box: Sandbox) -> Report:
    trees.fill(box)
    configure(box, "spare_min_files = 0")
    file = trees.a_file(box)
    with box.another() as plain:
        trees.fill(plain)
        endings = {
            GIT: Ending(plain, 'git merge -q --ff-only "$0" && git worktree remove "$1" && git branch -qd "$0"'),
            AIT: Ending(box, 'ait promote "$0"', by_ait=True),
            "`ait discard`": Ending(box, 'ait discard "$0"', by_ait=True, lands=False),
            "`ait apply`": Ending(box, 'ait apply "$0"', by_ait=True, removes=False),
        }
        if wt := box.options.worktrunk:
            # worktrunk removes the worktree in the background.
            endings["`wt merge`"] = Ending(plain, f'cd "$1" && {shlex.quote(str(wt))} merge --yes', removes=False)
        # Warm up, so that the measured daemon has promoted before.
        endings[AIT].run("first", file, box)
        endings[AIT].times.clear()
        order = random.Random(0)
        for number in range(box.options.rounds or ROUNDS):
            for place, name in enumerate(order.sample(list(endings), len(endings))):
                endings[name].run(f"edit-{number}-{place}", file, box)

    report = Report(["One edit", "Time", "Ratio"])
    for name, ending in endings.items():
        ratio = median(ending.times) / median(endings[GIT].times)
        report.rows.append([name, f"{median(ending.times):.0f} ms", f"{ratio:.2f}"])
        if name == AIT and ratio > GOAL:
            report.missed.append(f"a promotion takes {ratio:.2f} times as long as with git, not at most {GOAL:g}")
    return report
