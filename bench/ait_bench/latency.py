"""`ait attempt list` and one hook call, as multiples of `git rev-parse HEAD`."""

import json
import random
import time
from collections import defaultdict
from pathlib import Path
from statistics import median

from .report import Report
from .sandbox import BenchError, Sandbox
from .timing import Program

GOAL = 3.0
ATTEMPTS = 20
STARTS = 3
YOUNG_ROUNDS = 20
PAUSE_SECONDS = 5
# A scan follows the checkpoint of a shell command.
SETTLE_SECONDS = {"Edit": 0.005, "Bash": 0.05}
WARM_UP_ROUNDS = 300
WARM_ROUNDS = 200

GIT = "`git rev-parse HEAD`"
LIST = "`ait attempt list`"
READ = "Hook after a read"
WRITERS = {"Edit": "an edit", "Bash": "a shell command"}

# Shown, but not held to the goal: the daemon has had no time to warm itself up.
COLD = "Just started"
# Not held to the goal either, because nobody waits for it.
BACKGROUND = "Afterwards, the checkpoint"

Samples = dict[str, list[float]]


class Rounds:
    """Runs the programs in turn, so that a change in the machine's load affects all of them equally."""

    def __init__(self, box: Sandbox) -> None:
        for number in range(1, ATTEMPTS + 1):
            run = box.ait("run", "--intent", f"Fix the greeting, take {number}", "--", "sh", "-c", "echo hi >hello.txt")
        self.attempt: str = run["attempt_id"]
        self.hooks = 0
        self._workspace = Path(run["workspace_ref"])
        self._checkpoint = box.repo / ".git/refs/ait/checkpoints" / self.attempt
        self._order = random.Random(0)
        agent_env = box.env | {"AIT_ATTEMPT_ID": self.attempt, "AIT_STATE_DIR": str(box.repo / ".git/ait")}
        self._hook = Program(box.bin / "ait", ["hook", "claude-code"], agent_env, box.root / "payload.json")
        self._git = Program(box.bin / "git", ["rev-parse", "HEAD"], box.env)
        self._list = Program(box.bin / "ait", ["attempt", "list"], box.env)

    def run(self, count: int, samples: Samples) -> None:
        for _ in range(count):
            self.hooks += 1
            for step in self._order.sample([GIT, LIST, READ, *WRITERS], 5):
                if step in WRITERS:
                    self._write(step, samples)
                elif step == READ:
                    samples[step].append(self._report("PostToolUse", "Read"))
                else:
                    samples[step].append((self._git if step == GIT else self._list).time())

    def _write(self, tool: str, samples: Samples) -> None:
        samples[f"Hook before {WRITERS[tool]}"].append(self._report("PreToolUse", tool))
        # The file really changes, so that there is a checkpoint to take.
        (self._workspace / "hello.txt").write_text(f"{tool} {self.hooks}\n")
        taken = self._checkpoint.read_text()
        samples[f"Hook after {WRITERS[tool]}"].append(self._report("PostToolUse", tool))
        # The daemon's work on it, or a processor that has slept, would slow git and flatter the ratios.
        start = time.perf_counter()
        while self._checkpoint.read_text() == taken:
            if time.perf_counter() - start > 10:
                raise BenchError(f"{WRITERS[tool]} got no checkpoint")
            time.sleep(0.001)
        samples[f"{BACKGROUND} of {WRITERS[tool]}"].append((time.perf_counter() - start) * 1000)
        time.sleep(SETTLE_SECONDS[tool])
        self._git.time()

    def _report(self, event: str, tool: str) -> float:
        payload = edit_payload(self._workspace, self.hooks)
        payload |= {"hook_event_name": event, "tool_name": tool, "tool_use_id": f"{tool}_{self.hooks:024}"}
        if tool == "Bash":
            payload["tool_input"] = {"command": "make greeting", "description": "Write the greeting"}
        if event == "PreToolUse":
            del payload["tool_response"]
        self._hook.stdin.write_text(json.dumps(payload))
        return self._hook.time()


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

    report = Report(["Program", *states])
    hooks = [f"Hook {when} {what}" for what in WRITERS.values() for when in ("before", "after")]
    for name in (GIT, LIST, READ, *hooks, *(f"{BACKGROUND} of {what}" for what in WRITERS.values())):
        report.rows.append([name])
        for state, samples in states.items():
            ratio = median(samples[name]) / median(samples[GIT])
            compared = name != GIT and not name.startswith(BACKGROUND)
            report.rows[-1].append(f"{median(samples[name]):.1f} ms" + (f", {ratio:.1f}" if compared else ""))
            if ratio > GOAL and compared and state != COLD:
                report.missed.append(f"{name} takes {ratio:.1f} times as long as git, not at most {GOAL:g} ({state})")
    return report


def check_recorded(box: Sandbox, rounds: Rounds) -> None:
    """A hook exits with 0 whatever happens, so one that was dropped or spooled would only look fast."""
    timeline = box.ait("attempt", "log", rounds.attempt)
    calls = sum(entry["tool"] in ("Read", *WRITERS) and entry["kind"] == "tool" for entry in timeline)
    if calls != 3 * rounds.hooks or (box.repo / ".git/ait/start.stamp").exists():
        raise BenchError(f"not every hook reached the daemon directly: {calls} of {3 * rounds.hooks} are recorded")
