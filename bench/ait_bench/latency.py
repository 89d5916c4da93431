"""`ait attempt list` and one hook call, as multiples of `git rev-parse HEAD`."""

import json
import random
import time
from collections import defaultdict
from pathlib import Path
from statistics import median, quantiles

from .report import Report
from .sandbox import BenchError, Sandbox
from .timing import Program

GOAL = 3.0
ATTEMPTS = 20
STARTS = 3
YOUNG_ROUNDS = 20
PAUSE_SECONDS = 5
SETTLE_SECONDS = 0.04
WARM_UP_ROUNDS = 300
WARM_ROUNDS = 200

GIT = "`git rev-parse HEAD`"
LIST = "`ait attempt list`"
HOOK = "Hook after a read"
BEFORE = "Hook before an edit"
EDIT = "Hook after an edit"

# Shown, but not held to the goal: the daemon has had no time to warm itself up.
COLD = "Just started"

Samples = dict[str, list[float]]


class Rounds:
    """Runs the programs in turn, so that a change in the machine's load meets all of them alike."""

    def __init__(self, box: Sandbox) -> None:
        for number in range(1, ATTEMPTS + 1):
            run = box.ait("run", "--intent", f"Fix the greeting, take {number}", "--", "sh", "-c", "echo hi >hello.txt")
        self.attempt: str = run["attempt_id"]
        self.hooks = 0
        self._workspace = Path(run["workspace_ref"])
        self._payload = box.root / "payload.json"
        self._read_payload = box.root / "read-payload.json"
        self._start_payload = box.root / "start-payload.json"
        self._order = random.Random(0)
        agent_env = box.env | {"AIT_ATTEMPT_ID": self.attempt, "AIT_STATE_DIR": str(box.repo / ".git/ait")}
        self._programs = {
            GIT: Program(box.bin / "git", ["rev-parse", "HEAD"], box.env),
            LIST: Program(box.bin / "ait", ["attempt", "list"], box.env),
            HOOK: Program(box.bin / "ait", ["hook", "claude-code"], agent_env, self._read_payload),
            BEFORE: Program(box.bin / "ait", ["hook", "claude-code"], agent_env, self._start_payload),
            EDIT: Program(box.bin / "ait", ["hook", "claude-code"], agent_env, self._payload),
        }

    def run(self, count: int, samples: Samples) -> None:
        for _ in range(count):
            self.hooks += 1
            edit = edit_payload(self._workspace, self.hooks)
            self._payload.write_text(json.dumps(edit))
            self._read_payload.write_text(json.dumps(edit | {"tool_name": "Read", "tool_use_id": f"read_{self.hooks}"}))
            start = {key: value for key, value in edit.items() if key != "tool_response"}
            self._start_payload.write_text(json.dumps(start | {"hook_event_name": "PreToolUse"}))
            for name in self._order.sample([GIT, LIST, HOOK, BEFORE], 4):
                samples[name].append(self._programs[name].time())
                if name == BEFORE:
                    self._finish_edit(samples)

    def _finish_edit(self, samples: Samples) -> None:
        # The file really changes, so that the hook has a checkpoint to take.
        (self._workspace / "hello.txt").write_text(f"hi {self.hooks}\n")
        samples[EDIT].append(self._programs[EDIT].time())
        # The daemon now writes the checkpoint. That, or a processor that has slept, would slow git and flatter the ratios.
        time.sleep(SETTLE_SECONDS)
        self._programs[GIT].time()


def edit_payload(workspace: Path, number: int) -> dict[str, object]:
    """What Claude Code sends after an edit of a file of 100 lines."""
    file = str(workspace / "hello.txt")
    return {
        "session_id": "0b9d6c1e-5f0a-4c57-9d53-2f6f1f4f7a10",
        "transcript_path": str(workspace.parent / "transcript.jsonl"),
        "cwd": str(workspace),
        "permission_mode": "acceptEdits",
        "hook_event_name": "PostToolUse",
        "tool_name": "Edit",
        "tool_input": {"file_path": file, "old_string": "hello", "new_string": "hi", "replace_all": False},
        "tool_response": {
            "filePath": file,
            "oldString": "hello",
            "newString": "hi",
            "originalFile": "hello\n" + "    a line of source, of an ordinary length\n" * 99,
            "structuredPatch": [{"oldStart": 1, "oldLines": 1, "newStart": 1, "newLines": 1, "lines": ["-hello", "+hi"]}],
            "userModified": False,
        },
        "tool_use_id": f"toolu_{number:024}",
        "duration_ms": 12,
    }


def measure(box: Sandbox) -> Report:
    rounds = Rounds(box)
    states: dict[str, Samples] = defaultdict(lambda: defaultdict(list))
    for state, pause in ((COLD, 0), (f"Started {PAUSE_SECONDS} s ago", PAUSE_SECONDS)):
        for _ in range(STARTS):
            box.run("ait", "daemon", "stop")
            box.run("ait", "daemon", "start")
            time.sleep(pause)
            rounds.run(YOUNG_ROUNDS, states[state])
    rounds.run(WARM_UP_ROUNDS, defaultdict(list))
    rounds.run(WARM_ROUNDS, states["Warm"])
    check_recorded(box, rounds)

    report = Report(["Daemon", "Program", "Median", "90th percentile", "Slowest", "Ratio of medians"])
    for state, samples in states.items():
        for name in (GIT, LIST, HOOK, BEFORE, EDIT):
            times = samples[name]
            ratio = median(times) / median(samples[GIT])
            figures = [f"{ms:.1f} ms" for ms in (median(times), quantiles(times, n=10)[-1], max(times))]
            report.rows.append([state, name, *figures, f"{ratio:.1f}"])
            if ratio > GOAL and state != COLD:
                report.missed.append(f"{name} takes {ratio:.1f} times as long as git, not at most {GOAL:g} ({state})")
    return report


def check_recorded(box: Sandbox, rounds: Rounds) -> None:
    """A hook exits with 0 whatever happens, so one that was dropped or spooled would only look fast."""
    timeline = box.ait("attempt", "log", rounds.attempt)
    calls = sum(entry["tool"] in ("Read", "Edit") and entry["kind"] == "tool" for entry in timeline)
    if calls != 2 * rounds.hooks or (box.repo / ".git/ait/start.stamp").exists():
        raise BenchError(f"not every hook reached the daemon directly: {calls} of {2 * rounds.hooks} are recorded")
    checkpoints = int(box.run("git", "rev-list", "--count", "--first-parent", f"main..refs/ait/checkpoints/{rounds.attempt}"))
    if checkpoints <= rounds.hooks:
        raise BenchError(f"{rounds.hooks} edits and a run left only {checkpoints} checkpoints")
