import { useCall } from "../core/calls.js";
import { a, button, div, form, input, span, td, tr } from "../core/dom.js";
import { compact, cost, firstLine, some } from "../core/format.js";
import { go, here, href } from "../core/route.js";
import { ago, badge, gateMarks, stateBadge } from "../parts/badges.js";
import { grid, pager, segments } from "../parts/controls.js";
import { empty, loaded } from "../parts/states.js";

/** @import { AttemptEvent, Intent, Row } from "../core/types.js" */

/** @type {[string, string][]} */
const SUBJECTS = [
  ["attempt", "Attempts"],
  ["intent", "Intents"],
  ["event", "Events"],
];

const EXAMPLES = [
  { label: "Failed this week", q: 'verified_status = "failed" AND started_at > 7d' },
  { label: "Changed a test", q: 'files_changed ~ "test"' },
  { label: "Most expensive", q: "cost > 0", sort: "cost:desc" },
  { label: "Never landed", q: 'NOT verified_status = "promoted"', on: "intent" },
  { label: "Failed tool calls", q: "event.success = FALSE", on: "event" },
];

/** @param {import("../core/route.js").Route} at */
export function QueryView({ params: { q = "", sort = "", on = "attempt", offset: skipped } }) {
  const offset = Number(skipped) || 0;
  const reading = useCall("query", { expression: q, sort, on, offset });
  /** @param {import("preact").JSX.TargetedSubmitEvent<HTMLFormElement>} event */
  const run = (event) => {
    event.preventDefault();
    const fields = new FormData(event.currentTarget);
    go(here({ q: String(fields.get("q")), sort: String(fields.get("sort")), offset: null }));
  };
  return div(
    "page",
    form(
      { class: "bar search", onSubmit: run },
      segments("Subject", SUBJECTS, on, (subject) => go(here({ on: subject, offset: null }))),
      input({
        name: "q",
        class: "grow path",
        ref: showing(q),
        spellcheck: false,
        "aria-label": "Query",
        placeholder: 'files_changed ~ "auth" AND started_at > 7d',
      }),
      input({
        name: "sort",
        class: "path",
        ref: showing(sort),
        spellcheck: false,
        "aria-label": "Sort by",
        placeholder: "Sort, as cost:desc",
      }),
      button("primary", "Run"),
    ),
    div(
      "meta examples",
      span("dim", "Try"),
      EXAMPLES.map(({ label, ...params }) => a({ href: href("query", "", params) }, label)),
    ),
    div(
      "query",
      loaded(reading, ({ rows, more, page_size }) => [
        rows.length
          ? results(rows)
          : empty("Nothing matches", "Text compares with regard to case, and ~ finds a part of it."),
        pager(offset, page_size, more),
      ]),
    ),
  );
}

/**
 * Copies the text from the address into a field only when it changes, so that typing is not overwritten.
 * @param {string} text
 */
const showing = (text) => (/** @type {?HTMLInputElement} */ field) => {
  if (field && field.dataset.shown !== text) {
    field.value = field.dataset.shown = text;
  }
};

/** @param {(Row | Intent | AttemptEvent)[]} rows */
function results(rows) {
  const cells = rows.map((row) =>
    "attempt" in row ? attemptCells(row) : "status" in row ? intentCells(row) : eventCells(row),
  );
  return grid(
    "",
    Object.keys(cells[0]),
    cells.map((row) => tr("", Object.values(row))),
  );
}

/** @param {Row} row */
const attemptCells = (row) => ({
  State: td("", stateBadge(row)),
  Attempt: td("", a({ class: "item", href: href("attempt", row.name) }, row.name)),
  Intent: td("main", firstLine(row.title)),
  Agent: td("dim", row.attempt.agent_id),
  Checks: td("", gateMarks(row)),
  Tokens: td("", compact(row.attempt.tokens)),
  Cost: td("", cost(row.attempt.cost_usd)),
  Started: td("", ago(row.since)),
});

/** @param {Intent} intent */
const intentCells = (intent) => ({
  State: td("", badge(intent.status)),
  Intent: td("main", a({ class: "item", href: href("compare", intent.id) }, firstLine(intent.title))),
  Created: td("", ago(intent.created_at)),
});

/** @param {AttemptEvent} event */
const eventCells = (event) => ({
  Attempt: td(
    "",
    a({ class: "item", href: href("attempt", event.attempt_name, { tab: "timeline" }) }, event.attempt_name),
  ),
  Event: td(event.success === false ? "bad" : "", event.tool ?? event.kind, event.success === false && " (failed)"),
  Detail: td("main", firstLine(event.text ?? some(event.files.map(({ path }) => path)))),
  When: td("", ago(event.at)),
});
