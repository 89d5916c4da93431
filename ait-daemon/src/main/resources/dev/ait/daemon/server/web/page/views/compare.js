import { h } from "preact";
import { useMemo } from "preact/hooks";
import { FileDiff } from "../code/diff.js";
import { parsePatch } from "../code/patch.js";
import { useCall } from "../core/calls.js";
import { a, button, code, dd, div, dl, dt, h1, li, p, section, span, ul } from "../core/dom.js";
import { compact, cost, count, firstLine, sentence } from "../core/format.js";
import { href } from "../core/route.js";
import { badge, gateMarks, lineCounts, stateBadge } from "../parts/badges.js";
import { openDialog } from "../parts/dialog.js";
import { loaded } from "../parts/states.js";
import { DiscardDialog, PromoteDialog } from "../review/dialogs.js";

/** @import { ComponentChildren } from "preact" */
/** @import { Rank, Row } from "../core/types.js" */

/** @param {import("../core/route.js").Route} at */
export function CompareView({ subject }) {
  const reading = useCall("compare", { intent: subject }, { watch: true });
  return div(
    "page wide",
    loaded(reading, ({ intent, size, swarm, judged, rows, ranking }) => {
      const entrants = rows
        .map((row) => ({ row, rank: ranking.find((rank) => rank.attempt_name === row.name) }))
        .sort((one, other) => (one.rank?.place ?? size) - (other.rank?.place ?? size));
      const basis = judged
        ? "As the swarm ranked them when it ended."
        : ranking.length
          ? "Ranked by checks, then by review, then by the smaller committed change outside tests, then by cost."
          : "These are parts of one task, so they are not ranked.";
      return [
        div(
          "bar heading",
          div(
            "grow",
            h1({ title: intent.title }, firstLine(intent.title)),
            div(
              "meta dim",
              `${rows.length < size ? `The newest ${rows.length} of ` : ""}${count(size, "attempt")}. ${basis}`,
            ),
          ),
          swarm && a({ class: "button", href: href("swarm", swarm) }, "Swarm timeline"),
        ),
        intent.description && p("quote", intent.description),
        size < 2 &&
          p(
            "notice",
            "There is nothing to compare yet. ",
            code("", "ait swarm run --best-of 3 TASK"),
            " races several agents on one task.",
          ),
        div(
          "compare",
          entrants.map(({ row, rank }) => [
            summary(row, rank, entrants[0].row),
            h(Changes, { key: row.attempt.id, attempt: row.attempt.id }),
          ]),
        ),
      ];
    }),
  );
}

/**
 * @param {Row} row
 * @param {Rank | undefined} rank
 * @param {Row} first
 */
function summary(row, rank, first) {
  const { agent_id, state, tokens, cost_usd } = row.attempt;
  const best = rank?.place === 1 && rank.eligible;
  /** @type {[string, ComponentChildren][]} */
  const facts = [
    ["Agent", agent_id],
    ["Checks", gateMarks(row, false)[0]],
    ["Review", rank?.verdict && badge(rank.verdict)],
    ["Change", rank && span("", `${count(rank.files, "file")} `, lineCounts(rank))],
    ["Tokens", [compact(tokens), cost(cost_usd)].filter(Boolean).join(" · ")],
  ];
  return section(
    `card pad entrant${best ? " best" : ""}`,
    div(
      "bar",
      rank && span("place", rank.place),
      a({ class: "item title grow", href: href("attempt", row.name) }, row.name),
      stateBadge(row),
    ),
    dl(
      "facts",
      facts.map(([name, value]) => [dt("", name), dd("", value || span("dim", "–"))]),
    ),
    ul(
      "reasons",
      rank?.reasons.map((reason) => li("", sentence(reason))),
    ),
    div(
      "bar",
      state !== "promoted" &&
        state !== "discarded" && [
          button(
            { class: best ? "primary" : "", onClick: () => openDialog(h(PromoteDialog, { attempt: row.name })) },
            "Promote",
          ),
          button({ onClick: () => openDialog(h(DiscardDialog, { attempt: row.name })) }, "Discard"),
        ],
      row !== first &&
        a({ href: href("attempt", row.name, { against: first.name, layout: "split" }) }, "Diff against the first"),
    ),
  );
}

/** @param {{ attempt: string }} props */
function Changes({ attempt }) {
  const reading = useCall("diff", { attempt }, { watch: attempt });
  const patch = reading.data?.patch ?? "";
  const files = useMemo(() => parsePatch(patch), [patch]);
  return loaded(reading, ({ cut }) => [
    files.length ? files.map((file) => h(FileDiff, { file })) : p("dim pad", "No changes"),
    cut && p("notice warn", "The diff is cut at 8 MiB."),
  ]);
}
