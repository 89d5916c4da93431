import { h } from "preact";
import { useCall } from "../core/calls.js";
import { useCell } from "../core/cell.js";
import { a, button, div, h1, p, span } from "../core/dom.js";
import { compact, cost, count, firstLine, sentence, some } from "../core/format.js";
import { useKeys } from "../core/keys.js";
import { go, href } from "../core/route.js";
import { ago, gateMarks, markText, stateBadge } from "../parts/badges.js";
import { tabs } from "../parts/controls.js";
import { openDialog } from "../parts/dialog.js";
import { loaded } from "../parts/states.js";
import { SendDialog } from "../review/comments.js";
import { DiscardDialog, KillDialog, PromoteDialog } from "../review/dialogs.js";
import { drafts } from "../review/drafts.js";
import { ChecksTab, OutputTab } from "./attempt-checks.js";
import { DiffTab } from "./attempt-diff.js";
import { TimelineTab } from "./attempt-timeline.js";

/** @import { Route } from "../core/route.js" */
/** @import { Shown } from "../core/types.js" */

/** @typedef {{ shown: Shown, params: Route["params"] }} TabProps */

const TABS = [
  { name: undefined, label: "Diff", view: DiffTab },
  { name: "timeline", label: "Timeline", view: TimelineTab },
  { name: "checks", label: "Checks and reviews", view: ChecksTab },
  { name: "output", label: "Output", view: OutputTab },
];

/** @param {Route} at */
export function AttemptView({ subject, params }) {
  const reading = useCall("attempt", { attempt: subject }, { watch: true });
  return div(
    "page wide",
    loaded(reading, (shown) => h(Attempt, { shown, params })),
  );
}

/** @param {TabProps} props */
function Attempt({ shown, params }) {
  const { attempt, checks } = shown.detail;
  const comments = useCell(drafts).filter((draft) => draft.attempt === attempt.id && draft.text.trim());
  const tab = TABS.find(({ name }) => name === params.tab) ?? TABS[0];
  const address = (/** @type {string | undefined} */ name) => href("attempt", attempt.name, { tab: name });
  const compare = href("compare", attempt.intent_id);
  const open = attempt.workspace_present;
  const send = () => openDialog(h(SendDialog, { attempt, comments }));
  const promote = () => openDialog(h(PromoteDialog, { attempt: attempt.name }));
  const discard = () => openDialog(h(DiscardDialog, { attempt: attempt.name }));
  useKeys({
    ...Object.fromEntries(TABS.map(({ name }, index) => [index + 1, () => go(address(name))])),
    v: () => go(compare),
    S: send,
    P: open ? promote : undefined,
    D: open ? discard : undefined,
  });
  return [
    div(
      "bar heading",
      h1({ class: "grow", title: shown.task }, firstLine(shown.task)),
      shown.swarm && a({ class: "button", href: href("swarm", shown.swarm) }, "Swarm"),
      shown.siblings > 0 && a({ class: "button", href: compare, title: "v" }, `Compare ${shown.siblings + 1}`),
      button(
        { class: comments.length ? "primary" : "", onClick: send, title: "S" },
        comments.length ? `Send ${count(comments.length, "comment")}` : "Prompt…",
      ),
      attempt.reported_status === "running" &&
        button({ onClick: () => openDialog(h(KillDialog, { attempt: attempt.name })) }, "Stop"),
      shown.row.attempt.state === "failed" &&
        button(
          { onClick: () => openDialog(h(SendDialog, { attempt, comments, suggestion: retryPrompt(shown) })) },
          "Retry",
        ),
      open && button({ onClick: discard, title: "D" }, "Discard"),
      open && button({ class: comments.length ? "" : "primary", onClick: promote, title: "P" }, "Promote"),
    ),
    facts(shown),
    notices(shown),
    div(
      "bar ruled",
      tabs(
        TABS.map(({ name, label }) => ({
          label,
          href: address(name),
          current: name === tab.name,
          count: name === "checks" ? checks.length + shown.rounds.length || undefined : undefined,
        })),
      ),
    ),
    h(tab.view, { shown, params }),
  ];
}

/** @param {Shown} shown */
const retryPrompt = ({ task }) => `${task}\n\nYour last run at this was cut short. Go on from where it was.`;

/** @param {Shown} shown */
function facts({ detail: { attempt, evidence_summary, commits }, row }) {
  const { tokens, cost_usd } = row.attempt;
  const calls = evidence_summary.observed_tool_calls;
  return div(
    "meta",
    stateBadge(row),
    span("path", attempt.name, attempt.base_ref_name && span("dim", ` → ${attempt.base_ref_name}`)),
    [
      attempt.agent_id,
      attempt.agent_model,
      row.activity?.host && `on ${row.activity.host}`,
      count(commits.length, "commit"),
      calls && count(calls, "tool call"),
      tokens && `${compact(tokens)} tokens`,
      cost(cost_usd),
    ]
      .filter(Boolean)
      .map((fact) => span("dim", fact)),
    gateMarks(row),
    ago(attempt.started_at),
  );
}

/** @param {Shown} shown */
function notices({ detail: { attempt, outcome, files, checks }, row, terminal }) {
  const last = checks.findLast((check) => check.source !== "target");
  return [
    attempt.workspace_present &&
      row.checks?.verdict === "stale" &&
      last?.passed === false &&
      p(
        "notice warn",
        "Its last check failed: ",
        a({ href: href("attempt", attempt.name, { tab: "checks" }) }, firstLine(last.command)),
      ),
    row.attempt.state === "waiting" &&
      p(
        "notice warn",
        `${attempt.agent_id} is waiting${terminal ? ` in ${terminal}` : " where it runs"}: ${row.activity?.waits_for}`,
      ),
    row.attempt.state === "failed" &&
      outcome.reasons.length > 0 &&
      p("notice bad", sentence(outcome.reasons.join("; "))),
    row.gate?.own_versions.length
      ? p(
          "notice warn",
          `It ${markText(row.gate.own_versions)}. `,
          a({ href: href("attempt", attempt.name, { tab: "checks" }) }, "See the checks"),
        )
      : null,
    row.gate?.verdict === "revise" &&
      !row.gate.verdict_is_stale &&
      p("notice warn", `${row.gate.checker} asks for changes: ${firstLine(row.gate.feedback ?? "")}`),
    row.gate?.overrides.map((reason) => p("notice", `It was promoted although it ${reason}`)),
    files.held_back && p("notice warn", `Held back from commits, and so not in the diff: ${some(files.held_back)}`),
  ];
}
