"""Each hook of a conversation in a large repository, and the CPU time of a checkpoint, against `git rev-parse HEAD`."""

import itertools
import json
import os
import resource
import time
from collections import defaultdict
from pathlib import Path
from statistics import median

from . import trees
from .latency import GIT, GOAL, edit_payload
from .report import Report
from .runs import await_spare, configure
from .sandbox import BenchError, Sandbox
from .timing import Program, wait_until
from .trackers import InPlace, Wrapped

CPU_GOAL = 4.0
CONVERSATIONS = 5
TURNS = 6
WARM_UP_EDITS = 100
EDITS = 100

STATUS = "`git status`"
CPU = "CPU time of an edit's checkpoint"
ATTEMPT = "Attempt"
NO_SPARE = "Attempt, no spare"
IN_PLACE = "In place"


class Conversation:
    """Plays an agent that waits for its model, and so for ait's background work, before each step."""

    def __init__(self, box: Sandbox, tracker: InPlace, name: str, files: list[str]) -> None:
        self._box = box
        self._name = name
        self._files = files
        self._directory = tracker.begin(name)
        self._attempt = tracker.env.get("AIT_ATTEMPT_ID", "")
        self._calls = 0
        self._hook = Program(box.bin / "ait", ["hook", "claude-code"], tracker.env, box.root / "payload.json")
        self._git = Program(box.bin / "git", ["rev-parse", "HEAD"], box.env)
        status = ["--no-optional-locks", "-C", str(self._directory), "status", "--porcelain"]
        self._status = Program(box.bin / "git", status, box.env)

    def turn(self, first: bool, samples: dict[str, list[float]]) -> None:
        def step(name: str, event: str, tool: str = "") -> None:
            self._git.time()
            samples[GIT].append(self._git.time())
            samples[name].append(self._send(event, tool))
            self._attempt = self._attempt or self._box.ait("attempt", "show", "latest")["attempt"]["id"]
            self._box.run("ait", "attempt", "log", self._attempt)

        step("First prompt" if first else "Later prompt", "UserPromptSubmit")
        for tool, what in (("Edit", "an edit"), ("Bash", "a shell command")):
            self._calls += 1
            step(f"Before {what}", "PreToolUse", tool)
            self._write()
            step(f"After {what}", "PostToolUse", tool)
        step("End of a turn", "Stop")
        samples[STATUS].append(self._status.time())

    def cpu_of_edits(self, count: int) -> tuple[float, float]:
        """The milliseconds of the daemon and its children for one edit, with both its hooks, and those of git."""
        process = Path("/proc", str(self._box.ait("daemon", "status")["pid"]), "stat")
        ref = self._box.repo / ".git/refs/ait/checkpoints" / self._attempt
        git = 0.0
        start = cpu_of(process)
        for _ in range(count):
            self._calls += 1
            self._send("PreToolUse", "Edit")
            self._write()
            taken = ref.read_text()
            self._send("PostToolUse", "Edit")
            wait_until("the edit has a checkpoint", lambda: ref.read_text() != taken, 10, 0.005)  # noqa: B023
            time.sleep(0.02)
            self._git.time()
            git -= cpu_of_children()
            self._git.time()
            git += cpu_of_children()
        return (cpu_of(process) - start) / count, git / count

    def check_recorded(self) -> None:
        """A hook exits with 0 whatever happens, so one that did nothing would only look fast."""
        for number, file in enumerate(self._files):
            lines = self._box.ait("-C", str(self._directory), "blame", file)["lines"]
            written = range(number or len(self._files), self._calls + 1, len(self._files))
            if any(line["origin"] != "agent" for line in lines[len(lines) - len(written) :]):
                raise BenchError(f"not all that {self._name} wrote to {file} is credited to it")

    def _file(self) -> Path:
        return self._directory / self._files[self._calls % len(self._files)]

    def _line(self) -> str:
        return f"line {self._calls} of the conversation {self._name}\n"

    def _write(self) -> None:
        with self._file().open("a") as file:
            file.write(self._line())

    def _send(self, event: str, tool: str) -> float:
        payload: dict[str, object] = {"prompt": "Add a line to some of the files"}
        if tool:
            edit = {"file_path": str(self._file()), "old_string": "", "new_string": self._line()}
            payload = edit_payload(self._directory, self._calls)
            payload |= {"tool_name": tool, "tool_input": edit if tool == "Edit" else {"command": "./generate"}}
            if event == "PreToolUse":
                del payload["tool_response"]
        payload |= {"hook_event_name": event, "session_id": self._name, "cwd": str(self._directory)}
        self._hook.stdin.write_text(json.dumps(payload))
        return self._hook.time()


def cpu_of(process: Path) -> float:
    ticks = process.read_text().rsplit(")", 1)[1].split()[11:15]
    return sum(map(int, ticks)) * 1000 / os.sysconf("SC_CLK_TCK")


def cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return (usage.ru_utime + usage.ru_stime) * 1000


def some_files(box: Sandbox) -> list[str]:
    """Seven text files from all over the repository."""
    listing = box.run("git", "ls-files", "--eol", "-z").split("\0")
    files = [entry.split("\t", 1)[1] for entry in listing if entry.startswith("i/lf") and "\t." not in entry]
    files = [file for file in files if (box.repo / file).read_bytes().endswith(b"\n")]
    return files[:: max(1, len(files) // 7)][:7]


def measure(box: Sandbox) -> Report:
    trees.fill(box)
    files = some_files(box)
    configure(box, "spare_min_files = 1")
    box.run("ait", "run", "--", "sh", "-c", "echo hi >hello.txt")
    places: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    cpu: dict[str, tuple[float, float]] = {}
    names = itertools.count(1)
    for place in (ATTEMPT, NO_SPARE, IN_PLACE):
        if place == NO_SPARE:
            configure(box, "spares = 0")
        for number in range(box.options.rounds or CONVERSATIONS):
            if place == ATTEMPT:
                await_spare(box)
            tracker = InPlace(box) if place == IN_PLACE else Wrapped(box)
            try:
                talk = Conversation(box, tracker, f"talk-{next(names)}", files)
                if place == ATTEMPT:
                    await_spare(box)
                for turn in range(TURNS):
                    talk.turn(turn == 0, places[place])
                if number == 0 and Path("/proc/self/stat").exists():
                    talk.cpu_of_edits(WARM_UP_EDITS)
                    cpu[place] = talk.cpu_of_edits(EDITS)
                talk.check_recorded()
            finally:
                tracker.end()
    return tabulate(places, cpu)


def tabulate(places: dict[str, dict[str, list[float]]], cpu: dict[str, tuple[float, float]]) -> Report:
    report = Report(["Hook", *places])
    for name in dict.fromkeys([GIT, STATUS, "First prompt", "Later prompt", *places[IN_PLACE]]):
        report.rows.append([name])
        for place, samples in places.items():
            ratio = median(samples[name]) / median(samples[GIT])
            report.rows[-1].append(f"{median(samples[name]):.1f} ms" + (f", {ratio:.1f}" if name != GIT else ""))
            if ratio > GOAL and name != STATUS:
                report.missed.append(f"{name} takes {ratio:.1f} times as long as git, not at most {GOAL:g} ({place})")
    if cpu:
        report.rows.append([CPU, *(f"{ait:.1f} ms, {ait / git:.1f}" for ait, git in cpu.values())])
    for place, (ait, git) in cpu.items():
        if ait / git > CPU_GOAL:
            report.missed.append(f"{CPU} is {ait / git:.1f} times git's, not at most {CPU_GOAL:g} ({place})")
    return report
