import { h } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { FileDiff } from "../code/diff.js";
import { lineName, parsePatch } from "../code/patch.js";
import { LineStory } from "../code/story.js";
import { useCall } from "../core/calls.js";
import { keptCell, useCell } from "../core/cell.js";
import { a, aside, button, details, div, h2, kbd, nav, p, pre, span, summary } from "../core/dom.js";
import { count } from "../core/format.js";
import { useKeys } from "../core/keys.js";
import { amend, here, href } from "../core/route.js";
import { lineCounts } from "../parts/badges.js";
import { segments } from "../parts/controls.js";
import { useReveal } from "../parts/lazy.js";
import { emphasized } from "../parts/prose.js";
import { empty, loaded } from "../parts/states.js";
import { comment, CommentEditor } from "../review/comments.js";
import { drafts, keep, placeOf, samePlace } from "../review/drafts.js";
import { toggleViewed, viewed, viewedKey } from "../review/viewed.js";

/** @import { FilePatch, Line } from "../code/patch.js" */
/** @import { Attempt, Patch } from "../core/types.js" */
/** @import { Draft } from "../review/drafts.js" */

/** @typedef {{ file: FilePatch, line: Line }} Spot */

/** @type {[string, string][]} */
const LAYOUTS = [
  ["unified", "Unified"],
  ["split", "Side by side"],
];

/** @type {[string, string][]} */
const CONTEXTS = [
  ["", "Changes"],
  ["25", "More"],
  ["999999", "Whole files"],
];

const preferredLayout = keptCell("layout", "unified");

/** @param {string} layout */
function chooseLayout(layout) {
  preferredLayout.set(layout);
  amend({ layout });
}

/** @param {Spot} [spot] */
const select = (spot) => amend({ file: spot?.file.path, line: spot && lineName(spot.line) });

/** @param {import("./attempt.js").TabProps} props */
export function DiffTab({
  shown: {
    detail: { attempt },
    closing,
  },
  params,
}) {
  const reading = useCall(
    "diff",
    { attempt: attempt.id, against: params.against, context: params.context },
    { watch: attempt.id },
  );
  return loaded(reading, (patch) => [
    params.against &&
      p(
        "notice",
        `This shows how ${attempt.name} differs from ${params.against}. `,
        a({ href: here({ against: null }) }, "Show its own change"),
      ),
    closing &&
      !params.against &&
      details(
        { class: "card closing", open: true },
        summary("dim", "The agent's closing summary"),
        pre("quote", emphasized(closing)),
      ),
    patch.cut && p("notice warn", `The diff is cut at 8 MiB. 'ait attempt diff ${attempt.name}' prints all of it.`),
    patch.patch
      ? h(Review, { attempt, patch, params })
      : empty(
          params.against ? "Their files are the same" : "No changes",
          attempt.reported_status === "running"
            ? "Edits show here as the agent makes them."
            : a({ href: here({ tab: "timeline" }) }, "See what happened"),
        ),
  ]);
}

/**
 * Binds the keys that move the selection.
 * @param {Spot[]} spots every line, in order
 * @param {number} at the selected one, or -1
 */
function useLineKeys(spots, at) {
  /** @type {(step: number, wanted: (spot: Spot, before?: Spot) => boolean) => () => void} */
  const move = (step, wanted) => () => {
    for (let index = at + step; spots[index]; index += step) {
      if (wanted(spots[index], spots[index - 1])) {
        return select(spots[index]);
      }
    }
  };
  const startsFile = (/** @type {Spot} */ spot, /** @type {Spot | undefined} */ before) => spot.file !== before?.file;
  const startsChange = (/** @type {Spot} */ spot, /** @type {Spot | undefined} */ before) =>
    spot.line.kind !== "same" && (startsFile(spot, before) || before?.line.kind === "same");
  useKeys({
    j: move(1, () => true),
    k: move(-1, () => true),
    n: move(1, startsChange),
    p: move(-1, startsChange),
    "]": move(1, startsFile),
    "[": move(-1, startsFile),
    Escape: () => select(),
  });
}

/** @param {{ attempt: Attempt, patch: Patch, params: import("../core/route.js").Route["params"] }} props */
function Review({ attempt, patch: latest, params }) {
  const [editing, edit] = useState(/** @type {?Draft} */ (null));
  // Freeze the diff while a comment is edited. If its line moved, further typing would trigger shortcuts.
  const held = useRef(latest);
  const patch = (held.current = editing ? held.current : latest);
  useLayoutEffect(() => edit(null), [params.file, params.line, params.context, params.against]);
  const files = useMemo(() => parsePatch(patch.patch), [patch.patch]);
  const spots = useMemo(
    () => files.flatMap((file) => file.hunks.flatMap((hunk) => hunk.lines.map((line) => ({ file, line })))),
    [files],
  );
  const at = params.line
    ? spots.findIndex(({ file, line }) => file.path === params.file && lineName(line) === params.line)
    : -1;
  const spot = at < 0 ? undefined : spots[at];
  const layout = params.layout ?? preferredLayout.value;
  const comments = useCell(drafts).filter((draft) => draft.attempt === attempt.id);

  /** @type {(file: FilePatch, line: Line) => Draft} */
  const draftAt = (file, line) => {
    const blank = { attempt: attempt.id, path: file.path, line: lineName(line), code: line.text, text: "" };
    return comments.find((draft) => samePlace(draft, blank)) ?? blank;
  };
  /** @type {(file: FilePatch, line: Line) => import("preact").ComponentChildren} */
  const below = (file, line) => {
    const draft = draftAt(file, line);
    return editing && samePlace(editing, draft)
      ? h(CommentEditor, { draft, onClose: () => edit(null) })
      : draft.text && comment(draft, () => edit(draft));
  };
  const write = () => spot && edit(draftAt(spot.file, spot.line));

  const marks = new Set(useCell(viewed));
  const isViewed = (/** @type {FilePatch} */ file) => marks.has(viewedKey(attempt.id, file));
  /** @param {FilePatch} file */
  function toggle(file) {
    toggleViewed(viewedKey(attempt.id, file));
    // A file stays unfolded while a line of it is selected, so move on to the next that is not viewed.
    if (file === spot?.file && !isViewed(file)) {
      select(spots.find((other, index) => index > at && other.file !== file && !isViewed(other.file)));
    }
  }
  useLineKeys(spots, at);
  useKeys({
    c: write,
    x: () => spot && toggle(spot.file),
    s: () => chooseLayout(layout === "split" ? "unified" : "split"),
  });
  useReveal([spot && params.file, params.line, layout].join());

  const total = (/** @type {"insertions" | "deletions"} */ key) => files.reduce((sum, file) => sum + file[key], 0);
  return div(
    `review ${layout === "split" ? "split" : "unified"}`,
    fileList(files, isViewed, spot?.file),
    div(
      "diffs",
      div(
        "bar",
        span(
          "dim",
          files.some(isViewed)
            ? `${files.filter(isViewed).length} of ${count(files.length, "file")} viewed`
            : count(files.length, "file"),
        ),
        lineCounts({ insertions: total("insertions"), deletions: total("deletions") }),
        span("grow"),
        segments("Context", CONTEXTS, params.context ?? "", (context) => amend({ context })),
        segments("Layout", LAYOUTS, layout, chooseLayout),
      ),
      files.map((file) =>
        h(FileDiff, {
          key: file.path + file.notes.join() + isViewed(file),
          viewed: isViewed(file),
          onViewed: () => toggle(file),
          file,
          split: layout === "split",
          below,
          selected: file === spot?.file ? spot.line : undefined,
          onSelect: (chosen, line) => select({ file: chosen, line }),
        }),
      ),
    ),
    aside(
      `side${spot ? "" : " idle"}`,
      spot
        ? why(spot, attempt, params.against ? { attempt: params.against } : { revision: patch.base }, write)
        : hint(),
      comments.length > 0 && commentList(comments),
    ),
  );
}

/**
 * @param {FilePatch[]} files
 * @param {(file: FilePatch) => boolean} isViewed
 * @param {FilePatch} [current]
 */
function fileList(files, isViewed, current) {
  return nav(
    { class: "files", "aria-label": "Files" },
    files.map((file, index) => {
      const cut = file.path.lastIndexOf("/") + 1;
      const reveal = () => document.querySelectorAll(".diffs .file")[index].scrollIntoView();
      return button(
        {
          title: file.path,
          class: isViewed(file) ? "viewed" : undefined,
          "aria-current": file === current,
          onClick: reveal,
        },
        span("grow", file.path.slice(cut), span("dim", file.path.slice(0, cut))),
        lineCounts(file),
      );
    }),
  );
}

function hint() {
  return div(
    "card pad dim",
    p("", "Click a line to see the prompt and tool call that wrote it."),
    p("", kbd("", "n"), " goes to the next change, and ", kbd("", "c"), " comments on it."),
  );
}

/**
 * @param {Spot} spot
 * @param {Attempt} attempt
 * @param {{ attempt?: string, revision?: string }} before where a removed line can be traced
 * @param {() => void} write
 */
function why({ file, line }, attempt, before, write) {
  const removed = line.kind === "removed";
  const where = removed
    ? { ...before, path: file.oldPath, line: line.old }
    : { attempt: attempt.name, path: file.path, line: line.now };
  return div(
    "card pad",
    div(
      "bar",
      h2("grow", removed ? `Who had written line ${line.old}` : `Why line ${line.now} is here`),
      button({ class: "quiet", onClick: () => select(), "aria-label": "Close" }, "×"),
    ),
    h(LineStory, { ...where, text: line.text }),
    div(
      "bar",
      button({ onClick: write, title: "c" }, "Comment"),
      a({ href: href("blame", where.path, { ...where, path: null }) }, "Blame the file"),
      a({ href: href("attempt", attempt.name, { tab: "timeline", file: file.path }) }, "Its edits"),
    ),
  );
}

/**
 * Lists the drafts. One whose line has changed is no longer in the diff, but stays here and is sent with the old line.
 * @param {Draft[]} comments
 */
function commentList(comments) {
  return div(
    "card pad",
    h2("", `${count(comments.length, "comment")} to send`),
    comments.map((draft) =>
      div(
        "bar draft",
        a(
          { class: "grow", href: here({ file: draft.path, line: draft.line }) },
          div("path", placeOf(draft)),
          div("dim", draft.text),
        ),
        button({ class: "quiet", "aria-label": "Delete", onClick: () => keep({ ...draft, text: "" }) }, "×"),
      ),
    ),
  );
}
