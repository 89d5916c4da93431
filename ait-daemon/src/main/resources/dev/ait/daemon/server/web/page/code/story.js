import { useCall } from "../core/calls.js";
import { a, code, dd, div, dl, dt, p, pre, span } from "../core/dom.js";
import { shortOid } from "../core/format.js";
import { href } from "../core/route.js";
import { ago, badge } from "../parts/badges.js";
import { loaded } from "../parts/states.js";

/** @import { ComponentChildren } from "preact" */
/** @import { BlameLine, Story } from "../core/types.js" */

/** Longer than the key repeat interval, so that a held key does not send a request for every line. */
const SETTLE_MS = 60;

const EVIDENCE = {
  tool: "The tool call below wrote it.",
  attempt: "It was written during this attempt; no single call is known.",
  matched: "Matched by its content, after history was rewritten.",
  imported: "From another tool's record.",
  none: "ait has no record of who wrote this line.",
};

/**
 * Shows who wrote a line and why. `text` is the line as shown; blame for any other text is not displayed.
 * @param {{ path: string, line: number, text: string, attempt?: string, revision?: string }} props
 */
export function LineStory({ text, ...where }) {
  const reading = useCall("story", where, { delay: SETTLE_MS });
  return div(
    "story",
    loaded(reading, ({ lines: [line], story }) =>
      reading.pending || comparable(line.text) === comparable(text)
        ? tellStory(where.path, line, story)
        : p("dim", "The file that ait can trace has another line here, so it cannot say who wrote this one."),
    ),
  );
}

/**
 * Normalises a line for comparison, because a patch and a blame replace invalid UTF-8 differently.
 * @param {string} text
 */
const comparable = (text) => text.toWellFormed().replace(/\ufffd|\r$/g, "");

/**
 * @param {string} path
 * @param {BlameLine} line
 * @param {?Story} story
 */
function tellStory(path, line, story) {
  const attempt = story?.attempt;
  /** @type {[string, ComponentChildren][]} */
  const facts = [
    ["Intent", line.intent],
    ["Attempt", attempt ? a({ href: href("attempt", attempt.name) }, attempt.name) : line.attempt_name],
    ["Model", line.model],
    ["Commit", line.commit ? span("", code("", shortOid(line.commit)), " by ", line.author) : "not committed yet"],
    [
      "Checks",
      story?.checks.length &&
        story.checks.map((check) => div(check.passed ? "good" : "bad", check.passed ? "✓ " : "✗ ", check.command)),
    ],
    ["Review", story?.review?.verdict && span("", badge(story.review.verdict), " by ", story.review.checker)],
    [
      "Also tried",
      story?.other_attempts.length &&
        a({ href: href("compare", story.attempt.intent_id) }, `${story.other_attempts.length} more`),
    ],
  ];
  return [
    p(
      "",
      span(
        `badge ${line.origin === "agent" ? "landed" : "plain"}`,
        line.origin === "agent" ? (line.agent_id ?? "agent") : line.origin,
      ),
    ),
    p("dim", line.origin === "human" ? "A person wrote it." : EVIDENCE[line.evidence]),
    line.prompt && [div("label", "Prompt"), pre("quote", line.prompt)],
    line.tool && [
      div("label", "Tool call ", story?.called_at && ago(story.called_at)),
      pre("output", `${line.tool}  ${story?.call ?? path}`),
    ],
    dl(
      "facts",
      facts.filter(([, value]) => value).map(([name, value]) => [dt("", name), dd("", value)]),
    ),
  ];
}
