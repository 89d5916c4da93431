import { h } from "preact";
import { useCall } from "../core/calls.js";
import { useClock } from "../core/clock.js";
import { a, button, div, h1, h2, p, path, span, svg, td, tr } from "../core/dom.js";
import { compact, duration, firstLine, kindText, sentence, some } from "../core/format.js";
import { href } from "../core/route.js";
import { ago, badge, markText, tone } from "../parts/badges.js";
import { grid } from "../parts/controls.js";
import { openDialog } from "../parts/dialog.js";
import { empty, loaded } from "../parts/states.js";
import { MergeDialog, ResumeSwarmDialog, StopSwarmDialog } from "../review/swarm-dialogs.js";

/** @import { Subtask, Swarm } from "../core/types.js" */

/** @typedef {{ from: number, to: number }} Stretch in percent of the timeline's width */

const TICKS = [0, 0.25, 0.5, 0.75, 1];

/** While some subtask has yet to start, the past takes this share of the width. */
const PAST_PERCENT = 75;

/** @param {import("../core/route.js").Route} at */
export function SwarmView({ subject }) {
  const reading = useCall("swarm", { swarm: subject }, { watch: true });
  const now = useClock(reading.data?.ended_at === null ? 1000 : null);
  return div(
    "page",
    loaded(reading, (swarm) => [
      div(
        "bar heading",
        div(
          "grow",
          h1({ title: swarm.task }, firstLine(swarm.task)),
          div(
            "meta",
            badge(swarm.succeeded ? "succeeded" : swarm.state),
            span("path", swarm.name, span("dim", ` → ${swarm.target}`)),
            span("dim", kindText(swarm)),
            ago(swarm.started_at),
          ),
        ),
        a(
          { class: "button", href: href("compare", swarm.intent_id) },
          swarm.ranking.length ? "Ranking and diffs" : "Diffs side by side",
        ),
        actions(swarm),
      ),
      swarm.problem && p("notice bad", sentence(swarm.problem)),
      swarm.state === "stalled" && p("notice warn", "Nothing drives this swarm until you resume it."),
      swarm.checks_pass_on_base &&
        p("notice warn", "The checks pass without any of this work, so they show only that nothing broke."),
      h2("", "Timeline"),
      timeline(swarm, now),
      swarm.subtasks.map(trouble),
      h2("", "Merge queue"),
      queue(swarm),
    ]),
  );
}

/** @param {Swarm} swarm */
function actions({ name, target, state, kind, ended_at, subtasks, merge_queue }) {
  const decided = kind === "best_of" && subtasks.some((task) => task.state === "merged");
  const cutShort = subtasks.some(
    (task) =>
      ["failed", "stopped", "blocked"].includes(task.state) || (task.state === "done" && task.checks_passed === false),
  );
  return [
    !ended_at && button({ onClick: () => openDialog(h(StopSwarmDialog, { swarm: name })) }, "Stop"),
    (state === "stalled" || (cutShort && !decided && state !== "stopping")) &&
      button({ onClick: () => openDialog(h(ResumeSwarmDialog, { swarm: name })) }, "Resume"),
    merge_queue.some((entry) => entry.state !== "landed") &&
      button({ class: "primary", onClick: () => openDialog(h(MergeDialog, { swarm: name, target })) }, "Merge"),
  ];
}

/**
 * What a row of the timeline has no room for.
 * @param {Subtask} task
 */
function trouble({ attempt_name, id, state, reason, own_versions, refused }) {
  return [
    state === "failed" && p("notice bad", `${attempt_name ?? id}: ${reason}`),
    own_versions.length > 0 && p("notice warn", `${attempt_name ?? id} ${markText(own_versions)}`),
    refused.length > 0 &&
      p("notice warn", `${attempt_name ?? id} was refused permission for: ${some(refused.map(firstLine))}`),
  ];
}

/**
 * A subtask that has not started is drawn after the present, and after all that it waits for.
 * @param {Swarm} swarm
 * @param {number} now
 */
function schedule({ subtasks, started_at, ended_at }, now) {
  const start = Date.parse(started_at);
  const end = ended_at ? Date.parse(ended_at) : now;
  const length = Math.max(
    1000,
    end - start,
    ...subtasks.map((task) => (task.ended_at ? Date.parse(task.ended_at) - start : 0)),
  );
  const byId = new Map(subtasks.map((task) => [task.id, task]));
  /** @type {Map<string, number>} */
  const depths = new Map();
  /** @type {(id: string) => number} */
  const depth = (id) => {
    const task = byId.get(id);
    const found = depths.get(id) ?? (!task || task.started_at ? 0 : 1 + Math.max(0, ...task.depends_on.map(depth)));
    depths.set(id, found);
    return found;
  };
  const steps = Math.max(0, ...subtasks.map((task) => depth(task.id)));
  const past = steps ? PAST_PERCENT : 100;
  const place = (/** @type {?string} */ time) => (past * ((time ? Date.parse(time) : end) - start)) / length;
  const slot = (100 - past) / steps;
  /** @type {(task: Subtask) => Stretch} */
  const stretch = (task) =>
    task.started_at
      ? { from: place(task.started_at), to: place(task.ended_at) }
      : { from: past + slot * (depth(task.id) - 0.75), to: past + slot * depth(task.id) };
  return { length, past, place, stretches: subtasks.map(stretch) };
}

/** @param {Subtask} task */
const shownState = ({ state, own_versions, checks_passed }) =>
  state !== "done" ? state : own_versions.length ? "marked" : checks_passed === false ? "check_failed" : state;

/** @param {Stretch} stretch */
const extent = ({ from, to }) => ({ left: `${from}%`, width: `${to - from}%` });

/**
 * @param {Swarm} swarm
 * @param {number} now
 */
function timeline(swarm, now) {
  const { subtasks } = swarm;
  const winner = swarm.ranking.find((rank) => rank.eligible)?.attempt_name;
  const { length, past, place, stretches } = schedule(swarm, now);
  const links = subtasks.flatMap((task, row) =>
    task.depends_on.flatMap((id) => {
      const above = subtasks.findIndex((other) => other.id === id);
      return above < 0
        ? []
        : [
            path({
              d: `M${Math.max(stretches[above].from, stretches[above].to - 2.5)} ${above + 0.5}V${row + 0.5}H${stretches[row].from}`,
            }),
          ];
    }),
  );
  return div(
    "card gantt",
    div(
      "axis",
      TICKS.map((tick) => span({ style: { left: `${tick * past}%` } }, duration(tick * length))),
    ),
    div(
      "tasks",
      subtasks.map((task) => describe(task, task.attempt_name === winner)),
    ),
    div(
      "lanes",
      svg({ viewBox: `0 0 100 ${subtasks.length}`, preserveAspectRatio: "none", "aria-hidden": true }, links),
      subtasks.map((task, row) =>
        div(
          "lane",
          div({
            class: `stretch ${task.started_at ? tone(shownState(task)) : "planned"}${task.depends_on.length ? " follows" : ""}`,
            style: extent(stretches[row]),
            title: task.started_at
              ? duration(((stretches[row].to - stretches[row].from) * length) / past)
              : "Not started",
          }),
          task.rounds.map((round) =>
            div({
              class: `stretch round ${tone(round.verdict ?? "reviewing")}`,
              style: extent({ from: place(round.started_at), to: place(round.ended_at) }),
              title: `Review ${round.round}: ${round.verdict ?? "under way"}`,
            }),
          ),
        ),
      ),
    ),
  );
}

/**
 * @param {Subtask} task
 * @param {boolean} won
 */
function describe(task, won) {
  const checks = task.checks_passed !== null && (task.checks_passed ? "checks passed" : "checks failed");
  const facts = [
    task.agent,
    task.depends_on.length && `after ${task.depends_on.join(", ")}`,
    task.own_versions.length === 0 && checks,
    task.silent_seconds && task.silent_seconds >= 60 && `silent for ${duration(task.silent_seconds * 1000)}`,
    task.tokens && `${compact(task.tokens)} tokens`,
    task.reason,
  ]
    .filter(Boolean)
    .join(" · ");
  const title = `${task.id}: ${firstLine(task.task)}`;
  return div(
    "task",
    div(
      "bar",
      task.attempt_name
        ? a({ class: "item grow", href: href("attempt", task.attempt_name), title: task.task }, title)
        : span({ class: "grow", title: task.task }, title),
      won && task.state === "done" ? span("badge good", "winner") : badge(shownState(task)),
    ),
    div({ class: "dim", title: facts }, facts),
  );
}

/** @param {Swarm} swarm */
function queue({ merge_queue }) {
  if (merge_queue.length === 0) {
    return empty("Nothing to merge", "A subtask joins the queue once it has a result.");
  }
  return grid(
    "",
    ["Order", "State", "Attempt", "Note"],
    merge_queue.map((entry, index) =>
      tr(
        "",
        td("dim", index + 1),
        td("", badge(entry.state)),
        td(
          "",
          entry.attempt_name
            ? a({ class: "item", href: href("attempt", entry.attempt_name) }, entry.attempt_name)
            : entry.subtask,
        ),
        td("main dim", entry.reason),
      ),
    ),
  );
}
