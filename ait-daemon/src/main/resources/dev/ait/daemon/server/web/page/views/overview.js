import { useCall } from "../core/calls.js";
import { a, code, div, header, section, span } from "../core/dom.js";
import { compact, cost, count, firstLine, some } from "../core/format.js";
import { here, href } from "../core/route.js";
import { ago, gateMarks, lineCounts, stateBadge } from "../parts/badges.js";
import { pager, searchBox, tabs } from "../parts/controls.js";
import { empty, loaded } from "../parts/states.js";

/** @import { Group, Rivals, Row } from "../core/types.js" */

const SCOPES = { open: "Open", promoted: "Promoted", discarded: "Discarded", all: "All" };
const COLUMNS = ["State", "Attempt", "Agent", "Change", "Checks", "Conflicts", "Tokens", "Started"];

/**
 * Shows the database's rows first. The git details of open attempts take longer, and are filled in later.
 * @param {import("../core/route.js").Route} at
 */
export function Overview({ params }) {
  const scope = params.scope ?? "open";
  const offset = Number(params.offset) || 0;
  const board = useCall("board", { scope, search: params.q, offset }, { watch: true, delay: params.q ? 60 : 0 });
  const open = board.data?.counts.open ? {} : null;
  const work = new Map(useCall("work", open, { watch: true }).data?.map((row) => [row.name, row]));
  const rivals = new Map(Object.entries(useCall("conflicts", work.size > 1 ? open : null, { watch: true }).data ?? {}));
  return div(
    "page",
    div(
      "bar ruled",
      tabs(
        Object.entries(SCOPES).map(([name, label]) => ({
          label,
          href: here({ scope: name === "open" ? null : name, offset: null }),
          current: name === scope,
          count: board.data?.counts[name],
        })),
      ),
      span("grow"),
      searchBox("Filter by name, intent or agent", params.q),
    ),
    loaded(board, ({ groups, counts, page_size }) => [
      groups.length
        ? [
            div(
              { class: "attempt columns" },
              COLUMNS.map((name) => span("", name)),
            ),
            groups.map((group) => showGroup(group, work, rivals)),
          ]
        : nothing(scope, params.q, counts.all),
      pager(offset, page_size, offset + page_size < counts[scope]),
    ]),
  );
}

/**
 * @param {string} scope
 * @param {string | undefined} search
 * @param {number} all
 */
function nothing(scope, search, all) {
  if (all > 0) {
    return empty(
      scope === "all" ? "Nothing on this page" : `No ${scope} attempts${search ? " match" : ""}`,
      a({ href: here({ scope: "all", offset: null }) }, `See ${count(all, "other")}`),
    );
  }
  return search
    ? empty(
        "Nothing matches",
        "To search prompts and files too, ",
        a({ href: href("memory", "", { q: search }) }, "ask memory"),
        ".",
      )
    : empty(
        "No attempts yet",
        "After ",
        code("", "ait init"),
        ", start an agent as you always do, or try ",
        code("", "ait run -- COMMAND"),
        ". It shows here at once.",
      );
}

/**
 * @param {Group} group
 * @param {Map<string, Row>} work
 * @param {Map<string, Rivals>} rivals
 */
function showGroup({ intent_id, title, size, swarm, rows }, work, rivals) {
  return section(
    { class: "card intent", key: intent_id },
    header(
      "",
      span({ class: "title", title }, firstLine(title)),
      span("grow"),
      swarm && a({ href: href("swarm", swarm) }, "Swarm timeline"),
      size > 1 && a({ href: href("compare", intent_id) }, `Compare ${size}`),
    ),
    rows.map((row) => attemptRow(row, work.get(row.name), rivals.get(row.name))),
  );
}

/**
 * @param {Row} row
 * @param {Row | undefined} looked the same attempt as git has it
 * @param {Rivals | undefined} rivals
 */
function attemptRow(row, looked, rivals) {
  const { id, agent_id, marker, tokens, cost_usd, state } = row.attempt;
  const work = looked?.work;
  // Only the number tells the attempts at one task apart, so it is never cut off.
  const stem = row.name.replace(/-\d+$/, "");
  const waitsFor = row.activity?.waits_for;
  const agent = row.activity?.host ? `${agent_id} on ${row.activity.host}` : agent_id;
  return a(
    { class: `attempt item ${state}`, href: href("attempt", row.name), key: id },
    span("", stateBadge(row)),
    span(
      { class: "name", title: row.name },
      span("stem", stem),
      row.name.slice(stem.length),
      marker && span("badge plain", marker),
      waitsFor && span({ class: "warn waits", title: waitsFor }, waitsFor),
    ),
    span({ class: "dim", title: agent }, agent),
    span(
      "",
      looked?.problem
        ? span({ class: "bad", title: looked.problem }, looked.problem)
        : work && [span("dim", work.files ? `${count(work.files, "file")} ` : "none"), lineCounts(work)],
    ),
    span("marks", gateMarks(looked ?? row)),
    looked ? conflicts(looked, rivals) : span(""),
    span("", compact(tokens), cost_usd !== null && span("dim", ` ${cost(cost_usd)}`)),
    ago(row.since),
  );
}

/**
 * @param {Row} row
 * @param {Rivals | undefined} rivals
 */
function conflicts({ target, work }, rivals) {
  const withTarget = work?.conflicts.length ? [{ name: target ?? "its base", paths: work.conflicts }] : [];
  const clashes = [...withTarget, ...(rivals?.conflict ? rivals.first : [])];
  const unnamed =
    rivals && rivals.count > rivals.first.length ? [`and ${rivals.count - rivals.first.length} more`] : [];
  if (clashes.length) {
    const lines = clashes.map(({ name, paths }) => `Conflicts with ${name} in ${some(paths)}`);
    const more = withTarget.length + (rivals?.conflict ? rivals.count : 0) - 1;
    return span(
      { class: withTarget.length ? "bad" : "warn", title: lines.concat(rivals?.conflict ? unnamed : []).join("\n") },
      `with ${clashes[0]?.name}${more ? ` and ${more} more` : ""}`,
    );
  }
  const lines = rivals?.first.map(({ name, paths }) => `Merges with ${name}, which also changes ${some(paths)}`) ?? [];
  const title = lines.concat(unnamed).join("\n");
  return span({ class: "dim", title }, rivals && `overlaps ${count(rivals.count, "other")}`);
}
