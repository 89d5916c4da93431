import { h } from "preact";
import { useState } from "preact/hooks";
import { useCall } from "../core/calls.js";
import { code, div, input, label, li, ol, option, p, pre, select, span, strong, textarea } from "../core/dom.js";
import { count, some } from "../core/format.js";
import { go, href } from "../core/route.js";
import { checkbox, segments } from "../parts/controls.js";
import { openDialog } from "../parts/dialog.js";
import { useActionForm } from "./action.js";

/** @import { Attempt, Swarm, SwarmPlan } from "../core/types.js" */

/** @type {[string, string][]} */
const KINDS = [
  ["one", "One agent"],
  ["best", "Best of several"],
  ["split", "Split among agents"],
];

/** @type {Record<string, string>} */
const ABOUT = {
  one: "The agent works unattended, in a new attempt that starts from your HEAD.",
  best: "Each attempt gets the whole task. ait ranks them by checks, review and size.",
  split: "A planner splits the task, and you see its plan before anything runs.",
};

export const startWork = (kind = "one") => openDialog(h(StartDialog, { firstKind: kind }));

/**
 * @param {string} text
 * @param {string[]} agents
 * @param {string} value
 * @param {(value: string) => void} set
 * @param {string} [none] the label of choosing no agent, if that is allowed
 */
function agentChoice(text, agents, value, set, none) {
  return label(
    "",
    text,
    select(
      { value, onChange: (event) => set(event.currentTarget.value) },
      none && option({ value: "" }, none),
      agents.map((name) => option({ value: name }, name)),
    ),
  );
}

/** @param {Swarm} swarm */
function showSwarm(swarm) {
  go(href("swarm", swarm.name));
  return { text: `Started ${swarm.name}` };
}

/** @param {{ firstKind: string }} props */
function StartDialog({ firstKind }) {
  const choices = useCall("choices", {}).data;
  const agents = choices?.agents ?? [];
  const [kind, setKind] = useState(firstKind);
  const [wish, setWish] = useState({ task: "", agent: "", rival: "", best_of: "3", check: "", checker: "" });
  const [autoMerge, setAutoMerge] = useState(/** @type {?boolean} */ (null));
  const args = {
    ...wish,
    agent: wish.agent || (agents[0] ?? ""),
    auto_merge: autoMerge ?? choices?.auto_merge ?? false,
  };
  const set = (/** @type {keyof wish} */ key) => (/** @type {string} */ value) => setWish({ ...wish, [key]: value });

  /** @param {Attempt | Swarm | SwarmPlan} result */
  function done(result) {
    if ("kind" in result) {
      return showSwarm(result);
    }
    if ("subtasks" in result) {
      openDialog(h(PlanDialog, { plan: result, args }));
      return null;
    }
    go(href("attempt", result.name));
    return { text: `${args.agent} is working in ${result.name}` };
  }

  return useActionForm(
    {
      name: kind === "one" ? "start" : kind === "best" ? "launch" : "split",
      args,
      title: "Start a task",
      verb: kind === "split" ? "Plan" : "Start",
      disabled: !wish.task.trim() || !args.agent,
      done,
    },
    textarea({
      rows: 4,
      value: wish.task,
      autofocus: true,
      "aria-label": "Task",
      placeholder: "What is to be done?",
      onInput: (event) => set("task")(event.currentTarget.value),
    }),
    div("", segments("Kind", KINDS, kind, setKind)),
    p("dim", ABOUT[kind]),
    choices?.agents.length === 0
      ? p("notice warn", "No agent that ait can start was on the PATH of ", code("", "ait ui"), ".")
      : div(
          "bar wraps",
          agentChoice("Agent", agents, args.agent, set("agent")),
          kind !== "one" && agents.length > 1 && agentChoice("and", agents, wish.rival, set("rival"), "no other"),
          kind === "best" &&
            label(
              "",
              "Attempts",
              input({
                type: "number",
                min: 1,
                max: 100,
                value: wish.best_of,
                onInput: (event) => set("best_of")(event.currentTarget.value),
              }),
            ),
        ),
    kind !== "one" && [
      label(
        "",
        "Check",
        input({
          value: wish.check,
          spellcheck: false,
          placeholder: choices?.checks.join(" && ") || "A shell line that the work must pass, such as npm test",
          onInput: (event) => set("check")(event.currentTarget.value),
        }),
      ),
      agentChoice("Reviewed by", agents, wish.checker, set("checker"), "nobody"),
      checkbox("Land what passes at the end", args.auto_merge, setAutoMerge),
    ],
  );
}

/** @param {{ plan: SwarmPlan, args: object }} props */
function PlanDialog({ plan, args }) {
  return useActionForm(
    {
      name: "launch",
      args: { ...args, plan: JSON.stringify(plan) },
      title: `Run ${count(plan.subtasks.length, "subtask")}`,
      verb: "Run",
      done: showSwarm,
    },
    ol(
      "plan",
      plan.subtasks.map(({ id, role, task, files, depends_on }) =>
        li(
          "",
          strong("", id),
          span("dim", ` ${role}${depends_on.length ? `, after ${some(depends_on)}` : ""}`),
          pre("", task),
          div("dim path", some(files)),
        ),
      ),
    ),
  );
}
