"""Precision and recall of `ait blame` after each kind of rewrite. docs/internals/provenance.md has the method."""

from __future__ import annotations

import json
import random
import shlex
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from .replay import History, Replay
from .report import Report
from .sandbox import BenchError, Sandbox
from .truth import Line, Removed, Score, edit, write

FILES_PER_CASE = 3
TURNS = 5
LATER_COMMITS = 2
MAX_LINES = 1500
STRATEGIES = ("rebase", "squash", "merge")
PRECISION_GOAL = 0.999
RECALL_GOAL = 0.99

Files = dict[str, list[Line]]


@dataclass
class Case:
    """One attempt. `texts` has each file's real versions: the base, one for each turn, and the later ones."""

    name: str
    texts: dict[str, list[list[str]]]
    states: list[Files] = field(default_factory=list)
    upstream: dict[str, object] = field(default_factory=dict)

    def with_upstream(self, files: Files) -> Files:
        """With the line that the target branch gains while the attempt is open."""
        gained = Line("// added upstream meanwhile", "human", object())
        return {
            path: [each for line in lines for each in ([line, gained] if line.mark is self.upstream[path] else [line])]
            for path, lines in files.items()
        }


def measure(box: Sandbox, replay: Replay) -> Report:
    box.use("cp", "sed")
    rng = random.Random(replay.seed)
    cases = _pick(History(box, replay), rng, replay.cases)
    for case in cases:
        case.states.append(
            {path: [Line(t, "earlier", object()) for t in texts[0]] for path, texts in case.texts.items()}
        )
    _commit(box, {path: lines for case in cases for path, lines in case.states[0].items()}, "Base")
    box.run("git", "tag", "base")
    for case in cases:
        _attempt(box, rng, case)
    _commit(
        box, {path: lines for case in cases for path, lines in case.with_upstream(case.states[0]).items()}, "Upstream"
    )
    box.run("ait", "daemon", "stop")
    rewritten = [outcome for case in cases for outcome in _rewrites(box, rng, case)]
    box.run("git", "switch", "--quiet", "main")
    scores: dict[str, Score] = defaultdict(Score)
    by_diffs = Score()
    for kind, commit, files in rewritten:
        _score(box, scores[kind], by_diffs, commit, files)
    for number, case in enumerate(cases):
        strategy = STRATEGIES[number % len(STRATEGIES)]
        box.run("ait", "attempt", "promote", case.name, "--strategy", strategy)
        _score(box, scores[f"promote: {strategy}"], by_diffs, "main", case.with_upstream(case.states[-1]))
    return _report(scores, by_diffs)


def _pick(history: History, rng: random.Random, count: int) -> list[Case]:
    length = 1 + TURNS + LATER_COMMITS
    files = sorted((path, blobs) for path, blobs in history.versions().items() if len(blobs) >= length)
    rng.shuffle(files)
    picked: list[tuple[str, list[list[str]]]] = []
    for path, blobs in files:
        start = rng.randrange(len(blobs) - length + 1)
        texts = [text for text in map(history.text, blobs[start : start + length]) if text and len(text) <= MAX_LINES]
        if len(texts) == length:
            picked.append((f"{len(picked)}/{path.rsplit('/', 1)[-1].lstrip('.')}", texts))
        if len(picked) == count * FILES_PER_CASE:
            return [Case(f"case-{n}", dict(picked[n::count])) for n in range(count)]
    raise BenchError(f"only {len(picked)} files have {length} versions, which is too few for {count} cases")


def _attempt(box: Sandbox, rng: random.Random, case: Case) -> None:
    """The agent and the person take turns, through the real hooks. The agent commits now and then."""
    script = []

    def hook(event: str, **fields: object) -> None:
        payload = json.dumps({"session_id": case.name, "hook_event_name": event, **fields})
        script.append(f"printf %s {shlex.quote(payload)} | ait hook claude-code")

    def call(tool: str, command: str, **arguments: str) -> None:
        fields = {
            "tool_name": tool,
            "tool_use_id": f"call-{len(script)}",
            "tool_input": arguments or {"command": command},
        }
        hook("PreToolUse", **fields)
        script.append(command)
        hook("PostToolUse", **fields)

    gone: dict[str, Removed] = defaultdict(list)
    for turn in range(1, TURNS + 1):
        prompt = f"Turn {turn}" if turn % 2 else None
        writer = "agent" if prompt else "human"
        files = {
            path: edit(box, lines, case.texts[path][turn], gone[path], writer, prompt)
            for path, lines in case.states[-1].items()
        }
        case.states.append(files)
        if prompt:
            hook("UserPromptSubmit", prompt=prompt)
        for path, lines in files.items():
            source = box.root / "edits" / str(turn) / path
            write(source, lines)
            command = shlex.join(["cp", str(source), path])
            if not prompt:
                script.append(command)
            elif rng.random() < 0.7:
                call("Write", command, file_path=path)
            else:
                call("Bash", command)
        if prompt:
            if turn == 1 or rng.random() < 0.5:
                call("Bash", f"git commit --quiet --all --message='Step {turn} of {case.name}'")
            hook("Stop")
    (box.root / "agent.sh").write_text("\n".join(script) + "\n")
    box.run("ait", "run", "--adapter=claude-code", f"--name={case.name}", "--", "sh", str(box.root / "agent.sh"))
    case.upstream = {path: _quiet_line(rng, [state[path] for state in case.states]) for path in case.texts}


def _quiet_line(rng: random.Random, states: list[list[Line]]) -> object:
    """A line that no edit comes near, so that a change there merges cleanly. None if there is no such line."""
    windows = [
        {tuple((line.mark, line.text) for line in lines[i : i + 8]) for i in range(len(lines) - 7)} for lines in states
    ]
    quiet = {window[3][0] for window in set.intersection(*windows)}
    return rng.choice([line.mark for line in states[0] if line.mark in quiet] or [None])


def _rewrites(box: Sandbox, rng: random.Random, case: Case) -> Iterator[tuple[str, str, Files]]:
    """Does each kind of rewrite with plain git, giving the resulting commit and its true attribution."""
    branch = f"ait/{case.name}"
    final = case.states[-1]
    merged = case.with_upstream(final)

    def git(*args: str) -> str:
        return box.run("git", *args).strip()

    def start(revision: str) -> None:
        git("switch", "--quiet", "--detach", revision)

    def head() -> str:
        return git("rev-parse", "HEAD")

    yield "no rewrite", branch, final
    start(branch)
    git("rebase", "--quiet", "main")
    yield "rebase", head(), merged
    start("main")
    git("cherry-pick", f"base..{branch}")
    yield "cherry-pick", head(), merged
    start(branch)
    git("-c", "sequence.editor=sed -i.bak '2,$s/^pick/fixup/'", "rebase", "--quiet", "--interactive", "base")
    yield "interactive squash", head(), final
    start(branch)
    amended = _touch_up(rng, final)
    yield "amend", _commit(box, amended, "Amended", "--amend"), amended
    start(branch)
    git("rm", "--quiet", "--", *final)
    renamed = {f"moved/{path}.new": lines for path, lines in final.items()}
    yield "rename", _commit(box, renamed, "Rename"), renamed
    start(branch)
    reformatted = {path: _reformat(rng, lines) for path, lines in final.items()}
    yield "reformat", _commit(box, reformatted, "Reformat"), reformatted
    start("main")
    files = _touch_up(rng, merged)
    yield "hosted squash", _commit(box, files, "A new message (#1)"), files
    gone: dict[str, Removed] = defaultdict(list)
    for later in range(TURNS + 1, TURNS + 1 + LATER_COMMITS):
        files = {path: edit(box, lines, case.texts[path][later], gone[path], "human") for path, lines in files.items()}
        _commit(box, files, "Later work")
    yield "hosted squash, then people's commits", head(), files


def _touch_up(rng: random.Random, files: Files) -> Files:
    """In each file a person rewrites one of the agent's lines, and adds one after another."""
    touched = {}
    for path, lines in files.items():
        touched[path] = lines = list(lines)
        for replaces in (True, False):
            own = [index for index, line in enumerate(lines) if line.writer == "agent"]
            if own:
                index = rng.choice(own)
                text = lines[index].text + " // by hand" if replaces else "// a remark by hand"
                lines[index + (not replaces) : index + 1] = [Line(text, "human", object())]
    return touched


def _reformat(rng: random.Random, lines: list[Line]) -> list[Line]:
    """Re-indents, and breaks one line in five of those that have a comma."""
    result: list[Line] = []
    for line in lines:
        first, comma, rest = line.text.partition(", ")
        parts = [first + ",", rest] if comma and rest.strip() and rng.random() < 0.2 else [line.text]
        result.extend(replace(line, text="\t" + part.strip()) for part in parts)
    return result


def _commit(box: Sandbox, files: Files, message: str, *options: str) -> str:
    for path, lines in files.items():
        write(box.repo / path, lines)
    box.run("git", "add", "--all")
    box.run("git", "commit", "--quiet", "--allow-empty", f"--message={message}", *options)
    return box.run("git", "rev-parse", "HEAD").strip()


def _score(box: Sandbox, score: Score, by_diffs: Score, commit: str, files: Files) -> None:
    for path, truth in files.items():
        blamed = box.ait("blame", "--rev", commit, path)["lines"]
        if [line["text"] for line in blamed] != [line.text for line in truth]:
            raise BenchError(f"{path} in {commit} is not the file that was expected")
        score.add(truth, blamed)
        by_diffs.add([line.as_diffs_have_it() for line in truth], blamed)


def _report(scores: dict[str, Score], by_diffs: Score) -> Report:
    report = Report(["Rewrite", "Agent lines", "Human lines", "Precision", "Recall", "Right prompt", "Human as `tool`"])
    total = Score()
    for score in scores.values():
        total.counts += score.counts
    for kind, score in [*scores.items(), ("all", total), ("all, if moving a line were writing it", by_diffs)]:
        shares = [score.share("right", "credited"), score.share("right", "agent"), score.share("right prompt", "right")]
        counts = score.counts
        report.rows.append(
            [
                kind,
                str(counts["agent"]),
                str(counts["human"]),
                *(f"{share:.2%}" for share in shares),
                str(counts["pinned"]),
            ]
        )
    short = [kind for kind, score in scores.items() if score.share("right", "agent") < RECALL_GOAL]
    if short:
        report.missed.append(f"{RECALL_GOAL:.0%} recall: {'; '.join(short)}")
    if total.share("right", "credited") < PRECISION_GOAL:
        report.missed.append(f"{PRECISION_GOAL:.1%} precision")
    if total.counts["pinned"]:
        report.missed.append("no human line credited to an agent with tool evidence")
    return report
