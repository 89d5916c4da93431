"""Files whose every line has a known writer, and the score of a blame against them."""

from __future__ import annotations

import re
import subprocess
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from .sandbox import Sandbox

HUNK = re.compile(r"^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@", re.MULTILINE)
# The smallest block that `git diff --color-moved` treats as moved.
MOVED_LETTERS = 20


@dataclass(frozen=True)
class Line:
    """`writer` is agent, human, earlier (than the attempt) or several. `mark` stays with a line that stays.

    `mover` is whoever last moved the line or put it back, with their prompt.
    """

    text: str
    writer: str
    mark: object
    prompt: str | None = None
    mover: tuple[str, str | None] | None = None

    def as_diffs_have_it(self) -> Line:
        return replace(self, writer=self.mover[0], prompt=self.mover[1]) if self.mover else self


# The lines that a file has lost and not got back. None separates those that were not neighbours.
Removed = list[Line | None]


def write(path: Path, lines: list[Line]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("".join(line.text + "\n" for line in lines), encoding="utf-8")


def edit(
    box: Sandbox, before: list[Line], texts: list[str], gone: Removed, writer: str, prompt: str | None = None
) -> list[Line]:
    """The editor wrote what `git diff -w` shows as added, unless only line breaks differ or the file had it before."""
    after = [Line(text, writer, object(), prompt) for text in texts]
    write(box.root / "before", before)
    write(box.root / "after", after)
    argv = ["git", "diff", "--no-index", "-w", "-U0", "before", "after"]
    patch = subprocess.run(argv, cwd=box.root, env=box.env, capture_output=True, check=False).stdout.decode()
    removed: set[int] = set()
    added: set[int] = set()
    fresh: list[range] = []
    for hunk in HUNK.finditer(patch):
        old_lines, new_lines = (range(int(hunk[n]) - 1, int(hunk[n]) - 1 + int(hunk[n + 1] or 1)) for n in (1, 3))
        removed.update(old_lines)
        added.update(new_lines)
        owners = [before[index] for index in old_lines for _ in _squeezed(before[index])]
        if "".join(_squeezed(before[i]) for i in old_lines) == "".join(_squeezed(after[i]) for i in new_lines):
            for index in new_lines:
                size = len(_squeezed(after[index]))
                own, owners = owners[:size], owners[size:]
                if own:
                    after[index] = _joined(texts[index], own)
        else:
            gone.extend([*(before[index] for index in old_lines), None])
            fresh.append(new_lines)
    for lines in fresh:
        _find_moves(after, lines, gone)
    kept = (line for index, line in enumerate(before) if index not in removed)
    for index, text in enumerate(texts):
        if index not in added:
            after[index] = replace(next(kept), text=text)
    return after


def _joined(text: str, parts: list[Line]) -> Line:
    def common(lines: list[Line]) -> tuple[str, str | None]:
        return lines[0].writer if len({line.writer for line in lines}) == 1 else "several", lines[0].prompt

    writer, prompt = common(parts)
    return Line(text, writer, object(), prompt, common([line.as_diffs_have_it() for line in parts]))


def _find_moves(after: list[Line], added: range, gone: Removed) -> None:
    """Attributes added blocks that the file had before to their original writers, longest first."""
    new = {index: _squeezed(after[index]) for index in added}
    while True:
        places: dict[str, list[int]] = {}
        for place, line in enumerate(gone):
            if line:
                places.setdefault(_squeezed(line), []).append(place)
        blocks: dict[tuple[int, int], tuple[int, int]] = {}
        for index, text in new.items():
            for place in places.get(text, []):
                letters, size = blocks.get((index - 1, place - 1), (0, 0))
                blocks[index, place] = letters + sum(map(str.isalnum, text)), size + 1
        last, last_place = max(blocks, key=lambda end: (blocks[end], end[1]), default=(0, 0))
        letters, size = blocks.get((last, last_place), (0, 0))
        if letters < MOVED_LETTERS:
            return
        for back in range(size):
            line, first = after[last - back], gone[last_place - back]
            assert first
            after[last - back] = Line(line.text, first.writer, line.mark, first.prompt, (line.writer, line.prompt))
            gone[last_place - back] = None
            del new[last - back]


def _squeezed(line: Line) -> str:
    return re.sub("[ \t]", "", line.text)


class Score:
    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()

    def add(self, truth: list[Line], blamed: list[dict[str, Any]]) -> None:
        for line, said in zip(truth, blamed):
            credited = said["origin"] == "agent"
            self.counts["agent"] += line.writer == "agent"
            self.counts["human"] += line.writer == "human"
            self.counts["credited"] += credited
            self.counts["right"] += credited and line.writer == "agent"
            self.counts["right prompt"] += credited and line.writer == "agent" and said["prompt"] == line.prompt
            self.counts["pinned"] += credited and line.writer == "human" and said["evidence"] == "tool"

    def share(self, part: str, whole: str) -> float:
        return self.counts[part] / self.counts[whole] if self.counts[whole] else 1.0
