"""One daemon through thousands of runs: its memory, threads and descriptors must stay flat. Needs Linux and a JDK."""

from __future__ import annotations

import json
import shlex
import sqlite3
import sys
import time
from contextlib import closing
from dataclasses import astuple, dataclass
from pathlib import Path

from .footprint import daemons_java, field
from .report import Report
from .sandbox import BenchError, Sandbox

SAMPLES = 4
FILES = 50
# Longer than idle threads and unused notes are kept, so a sample shows what the daemon holds on to.
REST_SECONDS = 75

# A stand-in for Claude Code. It reports a prompt, a read, an edit and the end of its turn.
AGENT = """
hook() {{ printf "$@" | ait hook claude-code >/dev/null; }}
hook {prompt} "$1" "$PWD" "$1"
hook {read} "$1" "$PWD" "$PWD/hello.txt"
hook {before} "$1" "$PWD" "$PWD/$2"
echo "the line that run $1 wrote" >>"$2"
hook {after} "$1" "$PWD" "$PWD/$2"
hook {stop} "$1" "$PWD"
"""


@dataclass(frozen=True)
class Sample:
    heap_mb: float
    resident_mb: float
    threads: int
    descriptors: int
    journal_rows: int


# The most that each may grow in the second half of the runs.
GROWTH = Sample(heap_mb=0.5, resident_mb=5, threads=1, descriptors=2, journal_rows=0)
HEADINGS = ["Live heap, MB", "Resident, MB", "Threads", "Descriptors", "Journal rows"]


def measure(box: Sandbox) -> Report:
    if not Path("/proc/self/task").exists():
        raise BenchError("the soak reads its figures from Linux's /proc")
    agent = write_agent(box)
    pid = box.ait("daemon", "start")["pid"]
    report = Report(["Runs", *HEADINGS, "A run and what follows"])
    samples, done = [], 0
    for part in range(1, SAMPLES + 1):
        numbers = range(done, max(done + 1, box.options.runs * part // SAMPLES))
        start = time.monotonic()
        for number in numbers:
            one_run(box, agent, number)
        each = (time.monotonic() - start) / len(numbers)
        done = numbers.stop
        samples.append(sample(box, pid))
        report.rows.append([f"{done:,}", *(f"{round(value, 1):g}" for value in astuple(samples[-1])), f"{each:.2f} s"])
        print(f"after {done:,} runs: {samples[-1]}", file=sys.stderr)
    middle, last = samples[SAMPLES // 2 - 1], samples[-1]
    for name, before, after, limit in zip(HEADINGS, astuple(middle), astuple(last), astuple(GROWTH)):
        if after - before > limit:
            report.missed.append(f"'{name}' grew by {after - before:.1f} in the second half, and may grow by {limit}")
    errors = [line for line in (box.repo / ".git/ait/daemon.log").read_text().splitlines() if " cannot " in line]
    if errors:
        report.missed.append(f"the daemon logs no error, but: {errors[0]}")
    return report


def write_agent(box: Sandbox) -> Path:
    def payload(event: str, **fields: object) -> str:
        return shlex.quote(json.dumps({"session_id": "session-%s", "cwd": "%s", "hook_event_name": event, **fields}))

    def call(event: str, tool: str) -> str:
        return payload(event, tool_name=tool, tool_input={"file_path": "%s"}, tool_use_id=f"toolu_{tool}")

    script = box.root / "agent.sh"
    script.write_text(
        AGENT.format(
            prompt=payload("UserPromptSubmit", prompt="Add line %s"),
            read=call("PostToolUse", "Read"),
            before=call("PreToolUse", "Write"),
            after=call("PostToolUse", "Write"),
            stop=payload("Stop"),
        )
    )
    return script


def one_run(box: Sandbox, agent: Path, number: int) -> None:
    """Every other run is promoted and blamed, and the rest are discarded."""
    file = f"part-{number // 2 % FILES}.txt"
    attempt = box.ait("run", "--intent", f"Add line {number}", "--", "sh", str(agent), str(number), file)["attempt_id"]
    if number % 10 == 0:
        box.ait("list")
    if number % 2:
        box.ait("attempt", "discard", attempt)
        return
    box.ait("attempt", "promote", attempt)
    line = box.ait("blame", file)["lines"][-1]
    if (line["attempt_id"], line["tool"]) != (attempt, "Write"):
        raise BenchError(f"blame does not credit run {number} with its line: {line}")


def sample(box: Sandbox, pid: int) -> Sample:
    time.sleep(REST_SECONDS)
    if box.ait("daemon", "status")["pid"] != pid:
        raise BenchError("the daemon was replaced")
    process = Path("/proc", str(pid))
    resident = field(process, "VmRSS") * 1024 / 1e6
    threads, descriptors = (len(list((process / name).iterdir())) for name in ("task", "fd"))
    with closing(sqlite3.connect(f"{(box.repo / '.git/ait/state.sqlite3').as_uri()}?mode=ro", uri=True)) as database:
        (journal_rows,) = database.execute("SELECT count(*) FROM operation").fetchone()
    return Sample(live_heap(box, pid) / 1e6, resident, threads, descriptors, journal_rows)


def live_heap(box: Sandbox, pid: int) -> int:
    """A histogram follows a full collection, and ends with its total. Only every fourth one leaves no dead space."""
    jcmd = str(daemons_java(box).with_name("jcmd"))
    return min(int(box.run(jcmd, str(pid), "GC.class_histogram").split()[-1]) for _ in range(4))
