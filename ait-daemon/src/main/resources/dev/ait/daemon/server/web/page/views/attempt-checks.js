import { useCall } from "../core/calls.js";
import { code, details, div, h2, p, pre, span, strong, summary } from "../core/dom.js";
import { duration, shortOid } from "../core/format.js";
import { ago, badge } from "../parts/badges.js";
import { empty, loaded } from "../parts/states.js";

/** @import { Check, Round } from "../core/types.js" */
/** @import { TabProps } from "./attempt.js" */

// eslint-disable-next-line no-control-regex -- the colours that programs print for a terminal
const COLOURS = /\x1b\[[0-9;]*m/g;

/** @param {string} text */
const output = (text) => div("output tail", pre("", text.replace(COLOURS, "") || "It printed nothing."));

/** @param {TabProps} props */
export function ChecksTab({
  shown: {
    detail: { attempt, checks },
    rounds,
    row,
  },
}) {
  return div(
    "narrow",
    h2("", "Checks"),
    row.checks?.verdict === "stale" &&
      p(
        "notice warn",
        "These ran on other files than it has now: an earlier state, or its work on top of a target that had moved.",
      ),
    checks.length
      ? checks.toReversed().map(showCheck)
      : empty(
          "ait has run no checks here",
          "A pre_merge hook runs at promotion. To run one now: ",
          code("", `ait attempt test ${attempt.name} -- COMMAND`),
        ),
    h2("", "Review rounds"),
    rounds.length
      ? rounds.toReversed().map((round, index) => showRound(round, index === 0, attempt.head_oid))
      : empty("No agent has reviewed it", "With ", code("", "ait review"), ", one agent checks another's work."),
  );
}

/**
 * @param {Check} check
 * @param {number} index
 */
function showCheck(check, index) {
  return details(
    { class: "card", key: check.at + check.command, open: index === 0 },
    summary(
      "item",
      badge(check.passed ? "passed" : "failed"),
      span("path grow", check.command),
      !check.passed && span("bad", `status ${check.exit_code}`),
      span("dim", check.source === "target" ? "with the target's tests and scripts" : check.source),
      span("dim", duration(check.duration_ms)),
      ago(check.at),
    ),
    output(check.output),
  );
}

/**
 * @param {Round} round
 * @param {boolean} open
 * @param {string} head
 */
function showRound(round, open, head) {
  return details(
    { class: "card", key: round.started_at + round.round, open },
    summary(
      "item",
      badge(round.verdict ?? "reviewing"),
      strong("", `Round ${round.round}`),
      span(
        "dim grow",
        `${round.checker} on ${shortOid(round.commit)}${round.commit === head ? "" : ", an earlier commit"}`,
      ),
      ago(round.started_at),
    ),
    div(
      "pad",
      round.feedback && [div("label", "Feedback"), pre("quote", round.feedback)],
      div("label", "Request"),
      pre("output", round.request),
    ),
  );
}

/** @param {TabProps} props */
export function OutputTab({
  shown: {
    detail: { attempt },
  },
}) {
  return loaded(useCall("logs", { attempt: attempt.id }, { watch: attempt.id }), ({ agent, hooks }) =>
    div(
      "narrow logs",
      agent
        ? [h2("", "What its runs printed"), output(agent)]
        : empty("No output is recorded", "A run's output is kept once it ends."),
      hooks && [h2("", "What the project's hooks printed"), output(hooks)],
    ),
  );
}
