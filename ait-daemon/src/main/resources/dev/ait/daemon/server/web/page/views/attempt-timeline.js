import { h } from "preact";
import { useMemo, useState } from "preact/hooks";
import { FileDiff } from "../code/diff.js";
import { parsePatch } from "../code/patch.js";
import { useCall } from "../core/calls.js";
import { a, button, div, li, ol, p, pre, span, strong, time } from "../core/dom.js";
import { count, number, sentence, some } from "../core/format.js";
import { amend, here } from "../core/route.js";
import { lineCounts } from "../parts/badges.js";
import { openDialog } from "../parts/dialog.js";
import { empty, loaded } from "../parts/states.js";
import { RewindDialog } from "../review/dialogs.js";

/** @import { Attempt, Entry } from "../core/types.js" */

const STEP = 200;

/** @type {Record<string, string>} */
const AUTHORS = { agent: "The agent's edits", human: "A person's edits", unknown: "Edits of unknown origin" };

/** @param {import("./attempt.js").TabProps} props */
export function TimelineTab({
  shown: {
    detail: { attempt },
  },
  params,
}) {
  const reading = useCall("timeline", { attempt: attempt.id }, { watch: attempt.id });
  const [limit, setLimit] = useState(STEP);
  const concerns = (/** @type {Entry} */ entry) =>
    !params.file || entry.kind === "prompt" || entry.checkpoint?.files.some(({ path }) => path === params.file);
  return loaded(reading, (all) => {
    const entries = all.filter((entry) => entry.kind !== "heartbeat" && entry.kind !== "session" && concerns(entry));
    const opened = entries.findIndex((entry) => String(entry.checkpoint?.number) === params.checkpoint);
    const first = Math.max(0, Math.min(entries.length - limit, opened < 0 ? Infinity : opened));
    return div(
      "narrow",
      params.file &&
        p(
          "notice",
          `Only prompts, and the edits of ${params.file}. `,
          a({ href: here({ file: null }) }, "Show everything"),
        ),
      entries.length === 0 &&
        empty("Nothing has happened yet", "Prompts, tool calls and checkpoints show here as they come."),
      div(
        "bar",
        first > 0 &&
          button({ onClick: () => setLimit(entries.length - first + STEP) }, `Show earlier (${number(first)})`),
        span("grow"),
        all.some((entry) => entry.checkpoint) && rewindButton(attempt, "0", "the start"),
      ),
      ol(
        "timeline",
        entries.slice(first).map((entry, index) => showEntry(entry, attempt, first + index, first + index === opened)),
      ),
    );
  });
}

/**
 * @param {Attempt} attempt
 * @param {string} checkpoint
 * @param {string} place
 */
function rewindButton(attempt, checkpoint, place) {
  const onlyFork = !attempt.workspace_present;
  const ask = () => openDialog(h(RewindDialog, { attempt: attempt.name, checkpoint, place, onlyFork }));
  return button(
    { class: "quiet", onClick: ask },
    `${onlyFork ? "Fork from" : "Rewind to"} ${checkpoint === "0" ? place : "here"}`,
  );
}

/**
 * @param {Entry} entry
 * @param {Attempt} attempt
 * @param {number} key
 * @param {boolean} opened
 */
function showEntry({ at, kind, text, tool, success, files, checkpoint }, attempt, key, opened) {
  const speech = kind === "prompt" || kind === "answer";
  const author = text ? "Changed by ait" : checkpoint && AUTHORS[checkpoint.author];
  const title = tool ?? (kind === "checkpoint" && author ? author : sentence(kind));
  const changed = checkpoint?.files ?? [];
  const sum = (/** @type {"insertions" | "deletions"} */ side) =>
    changed.reduce((total, file) => total + file[side], 0);
  return li(
    { key, class: `${kind}${checkpoint ? " saved" : ""}` },
    time(
      { class: "dim", dateTime: at, title: new Date(at).toLocaleString() },
      new Date(at).toLocaleTimeString([], { hour12: false }),
    ),
    div(
      "",
      div(
        "bar",
        strong("", title),
        success === false && span("bad", "failed"),
        !speech && span(tool ? "grow path dim" : "grow dim", text ?? some(files.map(({ path }) => path))),
      ),
      speech && text && pre("quote", text),
      checkpoint &&
        div(
          "bar checkpoint",
          button(
            {
              class: "item",
              "aria-expanded": opened,
              onClick: () => amend({ checkpoint: opened ? null : checkpoint.number }),
            },
            `${opened ? "▾" : "▸"} Checkpoint ${checkpoint.number}`,
          ),
          span("dim", changed.length === 1 ? changed[0].path : count(changed.length, "file")),
          lineCounts({ insertions: sum("insertions"), deletions: sum("deletions") }),
          span("grow"),
          rewindButton(attempt, checkpoint.id, `checkpoint ${checkpoint.number}`),
        ),
      checkpoint && opened && h(CheckpointDiff, { attempt: attempt.id, checkpoint: checkpoint.number }),
    ),
  );
}

/** @param {{ attempt: string, checkpoint: number }} props */
function CheckpointDiff(props) {
  const reading = useCall("checkpoint", props);
  const patch = reading.data?.patch ?? "";
  const files = useMemo(() => parsePatch(patch), [patch]);
  return loaded(reading, ({ cut }) => [
    files.map((file) => h(FileDiff, { file })),
    cut && p("notice warn", "The diff is cut at 8 MiB."),
  ]);
}
