import { span, time } from "../core/dom.js";
import { age, number, some } from "../core/format.js";

const TONES = Object.entries({
  busy: ["working", "checking", "reviewing", "running", "stopping"],
  good: ["done", "passed", "approved", "succeeded", "settled"],
  landed: ["promoted", "merged", "landed"],
  warn: ["unclear", "revise", "unapproved", "stalled", "blocked", "held", "marked"],
  bad: ["failed", "conflict", "check_failed", "dropped"],
});

/**
 * The class that colours a state of an attempt, a subtask, a swarm or a review.
 * @param {string} state
 */
export const tone = (state) => TONES.find(([, states]) => states.includes(state))?.[0] ?? "plain";

/** @param {string} state */
export const badge = (state) => span(`badge ${tone(state)}`, state.replace("_", " "));

/**
 * A waiting attempt needs a person's input, unlike a waiting subtask, which waits for other subtasks.
 * @param {import("../core/types.js").Row} row
 */
export const stateBadge = ({ attempt }) =>
  attempt.state === "waiting" ? span("badge warn", "needs input") : badge(attempt.state);

/** @param {import("../core/types.js").Row["checks"]} checks */
function checkMark(checks) {
  switch (checks?.verdict) {
    case "passed":
      return span("good", `✓ ${checks.passed} passed`);
    case "failed":
      return span("bad", `✗ ${checks.failed} failed`);
    case "stale":
      return span({ class: "dim", title: "The checks ran on other files than it has now" }, "out of date");
    default:
      return null;
  }
}

/** @param {string[]} files */
export const markText = (files) => `passes only with its own version of ${some(files)}`;

/**
 * The result of the checks, which a mark replaces, and the checker's verdict.
 * @param {import("../core/types.js").Row} row
 */
export function gateMarks({ checks, gate }, withVerdict = true) {
  return [
    gate?.own_versions.length
      ? span({ class: "badge warn", title: `It ${markText(gate.own_versions)}` }, "marked")
      : checkMark(checks),
    withVerdict &&
      gate?.verdict &&
      span(
        {
          class: `badge ${gate.verdict_is_stale ? "plain" : tone(gate.verdict)}`,
          title: `${gate.checker}${gate.verdict_is_stale ? ", on an earlier commit" : ""}: ${gate.feedback}`,
        },
        gate.verdict_is_stale ? `was ${gate.verdict}` : gate.verdict,
      ),
  ];
}

/** @param {{ insertions: number, deletions: number }} change */
export const lineCounts = ({ insertions, deletions }) =>
  span(
    "counts",
    insertions > 0 && span("good", `+${number(insertions)}`),
    deletions > 0 && span("bad", `−${number(deletions)}`),
  );

/** @param {string} at */
export const ago = (at) => time({ class: "dim", dateTime: at, title: new Date(at).toLocaleString() }, age(at));
