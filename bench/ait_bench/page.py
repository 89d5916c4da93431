"""The review page in Chromium, with 10,000 attempts and with a diff of 10,000 lines."""

import json
import sqlite3
import time
from contextlib import closing
from statistics import median

from .browser import Browser, chromium
from .history import insert
from .report import Report
from .sandbox import Sandbox

ATTEMPTS = 10_000
CHANGED_LINES = 5000
ROUNDS = 5

# The clock stops once the frame that has the awaited element has been painted.
HELPERS = """
const frame = () => new Promise(requestAnimationFrame);
const shown = async (selector) => {
  while (!document.querySelector(selector) || document.querySelector("div[aria-busy=true]")) await frame();
  await frame();
  await new Promise((resolve) => setTimeout(resolve));
};
const press = (key) => dispatchEvent(new KeyboardEvent("keydown", { key }));
"""
SCROLL = """
const frames = [];
for (let last = await frame(), step = 0; step < 100; step++) {
  scrollBy(0, innerHeight / 2);
  const now = await frame();
  frames.push(now - last);
  last = now;
}
return frames;
"""

DIFF = "#/attempt/large?layout=unified"
LAST_LINE = f"{DIFF}&file=large.py&line=R{CHANGED_LINES}"
RARE = f"past-{ATTEMPTS // 2}"

# What is timed, the address that it starts from, what is done there, and what shows when it has ended.
STEPS = [
    ("The last page of attempts", "#/swarms", f"#/?scope=all&offset={ATTEMPTS - 40}", "a[href$='/past-1']"),
    ("Filtering them by words", "#/swarms", f"#/?scope=all&q=task+{ATTEMPTS // 4}", f"a[href$='/{RARE}']"),
    ("A query by path", "#/swarms", f"#/query?q=files_changed~%22/{ATTEMPTS // 2}.py%22", f"a[href$='/{RARE}']"),
    ("The charts", "#/swarms", "#/stats", "canvas[width]"),
    ("Opening the diff", "#/swarms", DIFF, ".line.removed"),
    ("Switching it to side by side", DIFF, "s", ".row > .removed + .added"),
    ("Going to its last line, with that line's story", DIFF, LAST_LINE, ".story .facts"),
    ("Moving a line up, with its story", LAST_LINE, "k", ".row:nth-last-child(2) .selected"),
]


def measure(box: Sandbox) -> Report:
    make_past(box)
    make_large_attempt(box)
    report = Report(["What", "Median", "Slowest"])

    def add(name: str, times: list[float]) -> None:
        report.rows.append([name, f"{median(times):.0f} ms", f"{max(times):.0f} ms"])

    with chromium(box) as browser:
        entrance = box.ait("ui", "--no-open")["url"]
        browser.open(entrance)
        browser.run(HELPERS + "await shown('.attempt')")
        add("Loading the page, with all attempts", [load(browser, entrance.split("#")[0]) for _ in range(ROUNDS)])
        for name, start, action, end in STEPS:
            add(name, [step(browser, start, action, end) for _ in range(ROUNDS)])
        step(browser, "#/swarms", DIFF, ".line.removed")
        add("A frame, scrolling the diff by half a screen each", browser.run(HELPERS + SCROLL))
    return report


def make_past(box: Sandbox) -> None:
    """Two attempts for each intent and one every half hour, each with a prompt, a changed file and tokens."""
    box.run("ait", "daemon", "start")
    box.run("ait", "daemon", "stop")
    head = box.run("git", "rev-parse", "HEAD").strip()
    with closing(sqlite3.connect(box.repo / ".git/ait/state.sqlite3")) as database, database:
        for n in range(1, ATTEMPTS + 1):
            own, intent, title = f"A{n:025}", f"I{(n + 1) // 2:025}", f"Do task {(n + 1) // 2}"
            seconds = int(time.time()) - (ATTEMPTS - n + 1) * 1800
            at = time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(seconds))
            agent, outcome = ("codex", "discarded") if n % 2 else ("claude-code", "promoted")
            if n % 2:
                asker = {"actor_type": "user", "actor_id": "bench"}
                insert(database, "intent", id=intent, title=title, status="finished", created_at=at, **asker)
            who = {"name": f"past-{n}", "ordinal": 2 - n % 2, "agent_id": f"{agent}:local", "token_hash": ""}
            place = {"workspace_kind": "worktree", "workspace_path": f"gone/{n}", "workspace_present": False}
            code = {"branch": f"ait/past-{n}", "base_oid": head, "head_oid": head}
            state = {"started_at": at, "ended_at": at, "reported_status": "finished", "verified_status": outcome}
            insert(database, "attempt", id=own, intent_id=intent, **who, **place, **code, **state)
            insert(database, "attempt_file", attempt_id=own, kind="changed", path=f"src/{n}.py")
            insert(database, "event", attempt_id=own, event_id="p", kind="prompt", at_ms=seconds * 1000, text=title)
            used = {"input_tokens": 900, "cached_tokens": 9000, "output_tokens": 400, "cost_usd": 0.1}
            insert(database, "charge", adapter=agent, reply_id=own, attempt_id=own, at_ms=seconds * 1000, **used)
        # Memory would otherwise index them all during the measurement.
        database.execute("DELETE FROM note_due")


def make_large_attempt(box: Sandbox) -> None:
    """Every line of one file changes, which makes a single hunk."""

    def source(factor: int) -> str:
        return "".join(f'total_{n} = scale(price("item {n}"), {factor})  # step {n}\n' for n in range(CHANGED_LINES))

    (box.repo / "large.py").write_text(source(2))
    box.run("git", "add", "large.py")
    box.run("git", "commit", "--quiet", "--message=Add a large file")
    (box.root / "large.py").write_text(source(3))
    box.use("cp")
    box.run("ait", "run", "--name=large", "--", "cp", str(box.root / "large.py"), "large.py")


def load(browser: Browser, page: str) -> float:
    browser.open("about:blank")
    browser.open(page + "#/?scope=all")
    return float(browser.run(HELPERS + "await shown('a.attempt'); return performance.now()"))


def step(browser: Browser, start: str, action: str, end: str) -> float:
    """The action is an address or a key."""
    ready = ".line" if start.startswith(DIFF) else ".empty"
    browser.run(HELPERS + f"location.hash = {json.dumps(start)}; await frame(); await shown({json.dumps(ready)})")
    act = f"location.hash = {json.dumps(action)}" if action.startswith("#") else f"press({json.dumps(action)})"
    timed = f"const began = performance.now(); {act}; await shown({json.dumps(end)}); return performance.now() - began"
    return float(browser.run(HELPERS + timed))
