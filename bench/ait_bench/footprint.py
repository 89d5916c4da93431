"""A daemon's start-up time and its resident memory. The memory figures come from Linux's /proc."""

from __future__ import annotations

import subprocess
import time
from pathlib import Path
from statistics import median

from .report import Report
from .sandbox import Sandbox
from .timing import Program

START_GOAL = 8.0
RESIDENT_GOAL_MB = 120
STARTS = 9
REST_SECONDS = 25
WATCH_SECONDS = 20


def measure(box: Sandbox) -> Report:
    report = Report(["What", "Result"])
    box.ait("run", "--intent", "Say hi", "--", "sh", "-c", "echo hi >hello.txt")
    cold_start(box, report)
    if Path("/proc/self/task").exists():
        at_rest(box, report)
    return report


def cold_start(box: Sandbox, report: Report) -> None:
    java = daemons_java(box)
    source = box.root / "Bare.java"
    source.write_text("class Bare { public static void main(String[] args) {} }\n")
    subprocess.run([java.with_name("javac"), source], env=box.env, check=True)
    bare = Program(java, ["-cp", str(box.root), "Bare"], box.env)
    first = Program(box.bin / "ait", ["attempt", "list"], box.env)
    bare_times, first_times = [], []
    for _ in range(STARTS):
        box.run("ait", "daemon", "stop")
        time.sleep(0.2)
        bare_times.append(bare.time())
        first_times.append(first.time())
    ratio = median(first_times) / median(bare_times)
    report.rows.append(["A JVM that runs an empty `main`", f"{median(bare_times):.0f} ms"])
    report.rows.append(["`ait attempt list` with no daemon", f"{median(first_times):.0f} ms, {ratio:.1f} times as long"])
    if ratio > START_GOAL:
        report.missed.append(f"a cold start takes {ratio:.1f} times as long as a bare JVM's, not {START_GOAL:g}")


def at_rest(box: Sandbox, report: Report) -> None:
    process = Path("/proc", str(box.ait("daemon", "status")["pid"]))
    time.sleep(REST_SECONDS)
    before = wake_ups(process)
    time.sleep(WATCH_SECONDS)
    each_second = sum(count - before.get(task, 0) for task, count in wake_ups(process).items()) / WATCH_SECONDS
    resident, private = (field(process, name) * 1024 / 1e6 for name in ("VmRSS", "RssAnon"))
    report.rows.append(["Resident when idle", f"{resident:.0f} MB, of which {private:.0f} MB is its own"])
    report.rows.append(["Wake-ups when idle, all threads", f"{each_second:.1f} a second"])
    if resident > RESIDENT_GOAL_MB:
        report.missed.append(f"an idle daemon has {resident:.0f} MB resident, not {RESIDENT_GOAL_MB}")


def daemons_java(box: Sandbox) -> Path:
    recorded = (box.bin / "ait").resolve().parents[1] / "lib/ait/java"
    if recorded.exists():
        return Path(recorded.read_text().strip())
    return Path("/proc", str(box.ait("daemon", "status")["pid"]), "exe").resolve()


def wake_ups(process: Path) -> dict[str, int]:
    return {task.name: field(task, "voluntary_ctxt_switches") for task in (process / "task").iterdir()}


def field(task: Path, name: str) -> int:
    return next(int(line.split()[1]) for line in (task / "status").read_text().splitlines() if line.startswith(name))
