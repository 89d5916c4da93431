import { h } from "preact";
import { useMemo } from "preact/hooks";
import { LineStory } from "../code/story.js";
import { codeText } from "../code/text.js";
import { useCall } from "../core/calls.js";
import { a, aside, div, h1, h2, input, p, span } from "../core/dom.js";
import { count, firstLine, number, shortOid } from "../core/format.js";
import { useKeys } from "../core/keys.js";
import { amend, go, here, href } from "../core/route.js";
import { searchBox } from "../parts/controls.js";
import { Block, BLOCK_ROWS, inBlocks, useReveal } from "../parts/lazy.js";
import { empty, loaded } from "../parts/states.js";

/** @import { Route } from "../core/route.js" */
/** @import { Answers, BlameLine } from "../core/types.js" */

/** @param {Route} at */
export function BlameView(at) {
  return h(at.subject ? Blame : FilePicker, at);
}

/** @param {Route} at */
function FilePicker({ params }) {
  const reading = useCall("files", { search: params.q }, { delay: params.q ? 80 : 0 });
  return div(
    "page",
    div("bar search", searchBox("Find a file, to see who wrote each line", params.q)),
    loaded(reading, ({ paths, matches }) =>
      matches
        ? [
            div(
              "card list",
              paths.map((path) => a({ class: "item path", href: href("blame", path), key: path }, path)),
            ),
            matches > paths.length && p("dim", `${number(matches - paths.length)} more match. Type more of the path.`),
          ]
        : empty(
            "No committed file matches",
            params.q
              ? a({ class: "item", href: href("blame", params.q) }, `Try ${params.q} as a path`)
              : "Files show here after the first commit.",
          ),
    ),
  );
}

/** @param {Route} at */
function Blame({ subject, params: { attempt, revision, line } }) {
  const reading = useCall("blame", { path: subject, attempt, revision });
  return div(
    "page wide",
    div(
      "bar heading",
      h1("grow path", subject, attempt && span("dim", ` in ${attempt}`)),
      input({
        value: revision ?? "",
        placeholder: "At a revision",
        "aria-label": "Revision",
        onChange: (event) => go(here({ revision: event.currentTarget.value, line: null })),
      }),
      a({ class: "button", href: href("blame") }, "Another file"),
    ),
    loaded(reading, (file) =>
      file.lines.length
        ? h(Lines, { file, attempt, revision, selected: Number(line) || 0 })
        : empty("The file is empty"),
    ),
  );
}

/** @param {BlameLine} run */
const sourceOf = (run) =>
  run.origin === "agent"
    ? firstLine(run.prompt ?? run.intent ?? run.agent_id ?? "")
    : `${run.author}${run.commit ? ` · ${shortOid(run.commit)}` : ""}`;

/** @param {{ file: Answers["blame"], attempt?: string, revision?: string, selected: number }} props */
function Lines({ file: { path, lines, runs }, attempt, revision, selected }) {
  const rows = useMemo(
    () =>
      runs.flatMap((run, next) =>
        lines
          .slice(run.line - 1, (runs[next + 1]?.line ?? lines.length + 1) - 1)
          .map((text, offset) => ({ run, text, source: lines, index: run.line - 1 + offset })),
      ),
    [lines, runs],
  );
  const blocks = useMemo(
    () => inBlocks(rows).map((block) => ({ block, text: block.map((row) => row.text).join("\n") })),
    [rows],
  );
  const select = (/** @type {number | undefined} */ line) => line && line <= lines.length && amend({ line });
  useKeys({
    j: () => select(selected + 1),
    k: () => select(selected - 1),
    Escape: () => amend({ line: null }),
    n: () => select(runs.find((run) => run.line > selected)?.line),
    p: () => select(runs.findLast((run) => run.line < selected)?.line),
  });
  useReveal(selected);
  const text = lines[selected - 1];
  const show = (/** @type {typeof rows[0]} */ row) => {
    const line = row.index + 1;
    const starts = row.run.line === line;
    return div(
      {
        class: `line ${row.run.origin}${starts ? " starts" : ""}${line === selected ? " selected" : ""}`,
        onClick: () => getSelection()?.type !== "Range" && select(line),
      },
      span("source", starts && sourceOf(row.run)),
      span("number", line),
      codeText(path, row),
    );
  };
  return div(
    "review blame",
    div(
      "card file selectable",
      div(
        "code",
        blocks.map(({ block, text: plain }, index) =>
          h(Block, {
            rows: block.length,
            text: plain,
            needed: Math.floor((selected - 1) / BLOCK_ROWS) === index,
            show: () => block.map(show),
          }),
        ),
      ),
    ),
    aside(
      `side${text === undefined ? " idle" : ""}`,
      div(
        "card pad",
        text === undefined
          ? p("dim", "Click a line to see the prompt and tool call that wrote it.")
          : [h2("", `Why line ${selected} is here`), h(LineStory, { path, line: selected, text, attempt, revision })],
      ),
      div(
        "card pad",
        ["agent", "human", "unknown"].map((origin) =>
          div(
            `legend ${origin}`,
            `${count(rows.filter((row) => row.run.origin === origin).length, "line")} ${origin === "unknown" ? "with no record" : origin === "agent" ? "by agents" : "by people"}`,
          ),
        ),
      ),
    ),
  );
}
