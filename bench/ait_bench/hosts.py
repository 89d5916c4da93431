"""What a subtask on another machine adds, through the real ssh and srun, and 100 subtasks over two hosts with none lost."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Any

from . import trees
from .report import Report
from .runs import await_spare
from .sandbox import BenchError, Sandbox

LATER_ROUNDS = 3
SUBTASKS = 100
SLOTS = 2
COMMANDS = {
    "one": ["ssh", "-T", "one", "ait", "worker"],
    "two": ["srun", "--unbuffered", "--nodelist=two", "ait", "worker"],
}
AGENT = 'hostname >"part-${0%%[!0-9]*}.txt"'


@dataclass(frozen=True)
class Cluster:
    """The hosts of test-tools/hosts, whose namespaces the process `pid` holds."""

    box: Sandbox
    pid: int

    def ait(self, *args: str) -> Any:
        join = [tool("nsenter"), "--net", "--mount", "--uts", f"--target={self.pid}"]
        return json.loads(self.box.run(*join, "/usr/bin/env", "-C", str(self.box.repo), "ait", "--json", *args))

    def swarm(self, numbers: range, *options: str) -> float:
        """Runs a subtask for each number, and returns the seconds that it took."""
        tasks = self.box.root / "tasks.txt"
        tasks.write_text("".join(f"{number} is the part to write\n" for number in numbers))
        start = time.monotonic()
        self.ait("swarm", "run", "--tasks", str(tasks), "--agent=scripted", *options)
        return time.monotonic() - start

    def traffic(self) -> tuple[int, int]:
        """The bytes that have gone to the hosts and come from them, with all headers."""
        lines = Path(f"/proc/{self.pid}/net/dev").read_text().replace(":", " ").splitlines()
        links = [fields for fields in map(str.split, lines) if fields[0] in COMMANDS]
        return sum(int(fields[9]) for fields in links), sum(int(fields[1]) for fields in links)


def measure(box: Sandbox) -> Report:
    report = Report(["Subtasks", "Time", "Added", "Sent", "Received", "Landed"])
    packages = Path(os.environ.get("AIT_TOOLS_DIR", ""), "hosts").absolute()
    if not packages.is_dir() or os.geteuid() != 0:
        report.missed.append("the hosts need root, and AIT_TOOLS_DIR set to the directory of .ci/install-host-tools")
        return report
    trees.fill(box)
    with start_hosts(box, packages) as cluster:
        single(cluster, report)
    with box.another() as small, start_hosts(small, packages) as cluster:
        many(cluster, report)
    return report


def single(cluster: Cluster, report: Report) -> None:
    def subtask(*options: str) -> list[float]:
        await_spare(cluster.box)
        before = cluster.traffic()
        seconds = cluster.swarm(range(1), *options)
        return [seconds, *(new - old for new, old in zip(cluster.traffic(), before))]

    def later(*options: str) -> list[float]:
        return [median(column) for column in zip(*(subtask(*options) for _ in range(LATER_ROUNDS)))]

    cluster.swarm(range(1))
    local = later()[0]
    report.rows.append(["One at home", f"{local:.1f} s", "", "", "", ""])
    for host, command in COMMANDS.items():
        for which, (seconds, sent, received) in (("first", subtask("--host", host)), ("later", later("--host", host))):
            times = [f"{seconds:.1f} s", f"{seconds - local:.1f} s"]
            report.rows.append([f"One through {command[0]}, {which}", *times, size(sent), size(received), ""])


def many(cluster: Cluster, report: Report) -> None:
    seconds = cluster.swarm(range(SUBTASKS), "--host", ",".join(COMMANDS))
    sent, received = cluster.traffic()
    cluster.ait("swarm", "merge")
    made = [file.read_text().strip() for file in cluster.box.repo.glob("part-*.txt")]
    counts = [made.count(host) for host in COMMANDS]
    landed = " + ".join(map(str, counts))
    report.rows.append([f"{SUBTASKS} over both", f"{seconds:.1f} s", "", size(sent), size(received), landed])
    if sum(counts) != SUBTASKS or not all(counts):
        report.missed.append(f"all {SUBTASKS} subtasks land, and both hosts have done some")


@contextmanager
def start_hosts(box: Sandbox, packages: Path) -> Iterator[Cluster]:
    box.use("hostname", "sleep")
    for program in ("ssh", "srun"):
        (box.bin / program).symlink_to(f"/usr/bin/{program}")
    config = box.root / "home/.config/ait/config.toml"
    config.parent.mkdir(parents=True)
    config.write_text(
        f"worktree.spare_min_files = 0\nagents.scripted.command = {json.dumps(['sh', '-c', AGENT, '{task}'])}\n"
        + "".join(f"hosts.{host} = {{command = {json.dumps(argv)}, slots = {SLOTS}}}\n" for host, argv in COMMANDS.items())
    )
    script = Path(__file__).resolve().parents[2] / "test-tools/hosts"
    with subprocess.Popen([script, box.root, packages, "slurm"], stdout=subprocess.PIPE) as process:
        try:
            if process.stdout is None or process.stdout.readline() != b"ready\n":
                raise BenchError("the hosts did not start")
            yield Cluster(box, process.pid)
        finally:
            process.kill()


def tool(name: str) -> str:
    found = shutil.which(name)
    if found is None:
        raise BenchError(f"{name} is not on PATH")
    return found


def size(count: float) -> str:
    return f"{count / 1e6:.1f} MB" if count >= 1e6 else f"{count / 1e3:.0f} kB"
