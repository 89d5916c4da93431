import { h } from "preact";
import { useCall } from "../core/calls.js";
import { div, span, strong, td, tr } from "../core/dom.js";
import { compact, cost, number, sentence } from "../core/format.js";
import { go, here } from "../core/route.js";
import { BarChart } from "../parts/chart.js";
import { grid, segments } from "../parts/controls.js";
import { empty, loaded } from "../parts/states.js";

/** @import { Answers, StatsRow } from "../core/types.js" */

const DAY_MS = 86_400_000;
const MAX_BARS = 10;
const MIN_DAYS = 14;

/** @type {[string, string][]} */
const GROUPS = [
  ["agent", "By agent"],
  ["model", "By model"],
  ["path", "By path"],
];

/** @type {[string, string][]} */
const PERIODS = [
  ["7d", "7 days"],
  ["30d", "30 days"],
  ["1y", "A year"],
  ["", "All time"],
];

/** @type {(part: number, whole: number) => string} */
const share = (part, whole) => (whole && part <= whole ? `${Math.round((100 * part) / whole)}%` : "–");

/** @param {StatsRow} row */
const tokens = (row) =>
  row.input_tokens === null ? null : row.input_tokens + (row.cached_tokens ?? 0) + (row.output_tokens ?? 0);

/**
 * @param {StatsRow} row
 * @returns {Record<string, string>}
 */
const figures = (row) => ({
  Attempts: number(row.attempts),
  Promoted: share(row.promoted, row.attempts),
  Tokens: compact(tokens(row)) || "–",
  Cost: cost(row.cost_usd) || "–",
  "Lines landed": number(row.lines_landed),
  "Still standing": share(row.lines_standing, row.lines_landed),
});

/** @param {import("../core/route.js").Route} at */
export function StatsView({ params: { by = "agent", since = "" } }) {
  return div(
    "page",
    div(
      "bar search",
      segments("Group", GROUPS, by, (group) => go(here({ by: group }))),
      span("grow"),
      segments("Period", PERIODS, since, (period) => go(here({ since: period }))),
    ),
    loaded(useCall("stats", { by, since }), ({ stats, days }) => {
      if (stats.rows.length === 0) {
        return empty(
          "Nothing to count",
          since ? "No attempt started in this period." : "Figures show here after the first attempt.",
        );
      }
      return [
        div(
          "totals",
          Object.entries(figures(stats.total)).map(([name, value]) =>
            div("card pad", div("label", name), strong("", value)),
          ),
        ),
        div("charts", daily(days), charts(stats.rows)),
        grid(
          "",
          [sentence(stats.by), ...Object.keys(figures(stats.total))],
          stats.rows.map((row) =>
            tr(
              "",
              td("main", row.key),
              Object.values(figures(row)).map((value) => td("", value)),
            ),
          ),
        ),
      ];
    }),
  );
}

/** @param {Answers["stats"]["days"]} days */
function daily(days) {
  const known = new Map(days.map((day) => [day.day, day]));
  const length = Math.max(MIN_DAYS, days.length && Math.ceil((Date.now() - Date.parse(days[0].day)) / DAY_MS));
  const labels = Array.from({ length }, (_, index) =>
    new Date(Date.now() - (length - 1 - index) * DAY_MS).toISOString().slice(0, 10),
  );
  const promoted = labels.map((day) => known.get(day)?.promoted ?? 0);
  const others = labels.map((day, index) => (known.get(day)?.attempts ?? 0) - promoted[index]);
  return h(BarChart, {
    title: "Attempts by day (UTC)",
    labels,
    upright: true,
    series: [
      { label: "Promoted", colour: "accent", data: promoted },
      { label: "Others", colour: "faint", data: others },
    ],
  });
}

/** @param {StatsRow[]} rows */
function charts(rows) {
  /** @type {(title: string, parts: [label: string, colour: string, amount: (row: StatsRow) => ?number][]) => import("preact").ComponentChild} */
  const chart = (title, parts) => {
    const size = (/** @type {StatsRow} */ row) => parts.reduce((sum, [, , amount]) => sum + (amount(row) ?? 0), 0);
    const largest = rows
      .filter(size)
      .sort((one, other) => size(other) - size(one))
      .slice(0, MAX_BARS);
    const series = parts.map(([label, colour, amount]) => ({
      label,
      colour,
      data: largest.map((row) => amount(row) ?? 0),
    }));
    return largest.length > 0 && h(BarChart, { key: title, title, labels: largest.map((row) => row.key), series });
  };
  return [
    chart("Outcomes", [
      ["Promoted", "accent", (row) => row.promoted],
      ["Discarded", "warn", (row) => row.discarded],
      ["Undecided", "faint", (row) => row.attempts - row.promoted - row.discarded],
    ]),
    chart("Lines that landed", [
      ["Still standing", "good", (row) => row.lines_standing],
      ["Since changed", "faint", (row) => Math.max(0, row.lines_landed - row.lines_standing)],
    ]),
    chart("Tokens", [
      ["Input", "busy", (row) => row.input_tokens],
      ["Cached", "faint", (row) => row.cached_tokens],
      ["Output", "accent", (row) => row.output_tokens],
    ]),
  ];
}
