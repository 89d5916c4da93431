import { h } from "preact";
import { useState } from "preact/hooks";
import { useCall } from "../core/calls.js";
import { code, dd, div, dl, dt, input, label, p } from "../core/dom.js";
import { count, some } from "../core/format.js";
import { go, href } from "../core/route.js";
import { checkbox, segments } from "../parts/controls.js";
import { openDialog } from "../parts/dialog.js";
import { loaded } from "../parts/states.js";
import { useActionForm } from "./action.js";

/** @import { Done, Plan } from "../core/types.js" */

/** @type {[string, string][]} */
const STRATEGIES = [
  ["rebase", "Rebase"],
  ["squash", "Squash"],
  ["merge", "Merge"],
];

/**
 * @param {string} text
 * @param {Done} done
 * @returns {import("../parts/toasts.js").Toast}
 */
function undoable(text, { operation, held_back, attempt }) {
  return {
    text,
    warnings: held_back.length
      ? [`Held-back files went with the worktree to ${attempt.trash_path}: ${some(held_back)}`]
      : [],
    action: undoButton(operation, text),
  };
}

/**
 * @param {?number} operation
 * @param {string} summary
 */
export const undoButton = (operation, summary) =>
  operation === null
    ? undefined
    : { label: "Undo", run: () => openDialog(h(UndoDialog, { number: operation, summary })) };

/**
 * @param {string} attempt
 * @param {Plan} plan
 */
function showPlan(attempt, plan) {
  return [
    dl(
      "facts",
      dt("", "Lands"),
      dd(
        "",
        `${count(plan.files.length, "file")} on ${plan.target}${plan.new_branch ? ", a new branch" : ""}`,
        div("dim", some(plan.files)),
      ),
      dt("", "Checks first"),
      dd(
        "",
        plan.checks.length ? plan.checks.map((check) => div("", code("", check))) : "none: there is no pre_merge hook",
      ),
    ),
    plan.conflicts.length > 0 &&
      div(
        "notice bad",
        p("", `It conflicts with ${plan.target} in ${some(plan.conflicts)}.`),
        div(
          "dim",
          "Name a new branch below, or resolve it with:",
          div("", code("", `ait attempt rebase ${attempt} --onto ${plan.target}`)),
        ),
      ),
    plan.objections.map((reason) => p(`notice ${plan.unmet.includes(reason) ? "bad" : "warn"}`, `It ${reason}`)),
    plan.obstacles.length > 0 && p("notice bad", `In the way: ${some(plan.obstacles)}`),
  ];
}

/** @param {{ attempt: string }} props */
export function PromoteDialog({ attempt }) {
  const [wish, setWish] = useState({ to: "", strategy: "", keep: false, with_mine: false });
  const [message, setMessage] = useState("");
  const [override, setOverride] = useState(false);
  const plan = useCall("plan", { attempt, ...wish }, { delay: 150 });
  const needsMine = wish.with_mine || Boolean(plan.error?.hints.some((hint) => hint.includes("--with-mine")));
  return useActionForm(
    {
      name: "promote",
      args: { attempt, ...wish, message, override },
      title: `Promote ${attempt}`,
      verb: "Promote",
      done: (done) =>
        undoable(`Promoted ${attempt} to ${done.attempt.result_promotion_ref?.replace("refs/heads/", "")}`, done),
    },
    loaded(plan, (data) => showPlan(attempt, data)),
    div(
      "bar",
      label(
        "grow",
        "Branch",
        input({
          value: wish.to,
          placeholder: plan.data?.target,
          onInput: (event) => setWish({ ...wish, to: event.currentTarget.value }),
        }),
      ),
      segments("Strategy", STRATEGIES, wish.strategy || (plan.data?.strategy ?? ""), (strategy) =>
        setWish({ ...wish, strategy }),
      ),
    ),
    label(
      "",
      "Message",
      input({
        value: message,
        placeholder: "For any commit that this makes",
        onInput: (event) => setMessage(event.currentTarget.value),
      }),
    ),
    Boolean(plan.data?.unmet.length) && checkbox("Override promote.require, on record", override, setOverride),
    needsMine &&
      checkbox("Land my changes too, as my own commit", wish.with_mine, (with_mine) => setWish({ ...wish, with_mine })),
    checkbox("Keep the worktree", wish.keep, (keep) => setWish({ ...wish, keep })),
  );
}

/** @param {{ attempt: string }} props */
export function DiscardDialog({ attempt }) {
  return useActionForm(
    {
      name: "discard",
      args: { attempt },
      title: `Discard ${attempt}`,
      verb: "Discard",
      dangerous: true,
      done: (done) =>
        undoable(
          `${done.attempt.verified_status === "promoted" ? "Removed the worktree of" : "Discarded"} ${attempt}`,
          done,
        ),
    },
    p(
      "",
      "Its worktree and branch go. Its commits and unignored files stay on a backup ref, and an undo brings it back.",
    ),
  );
}

/** @param {{ attempt: string }} props */
export function KillDialog({ attempt }) {
  return useActionForm(
    {
      name: "kill",
      args: { attempt },
      title: `Stop ${attempt}`,
      verb: "Stop",
      dangerous: true,
      done: () => ({ text: `Stopped ${attempt}` }),
    },
    p("", "Its agent ends, with all that it started. Its work is kept."),
  );
}

/** @param {{ attempt: string, checkpoint: string, place: string, onlyFork: boolean }} props */
export function RewindDialog({ attempt, checkpoint, place, onlyFork }) {
  const [fork, setFork] = useState(onlyFork);
  return useActionForm(
    {
      name: "rewind",
      args: { attempt, checkpoint, fork },
      title: `${fork ? "Fork" : "Rewind"} ${attempt} at ${place}`,
      verb: fork ? "Fork" : "Rewind",
      done: (done) => {
        if (fork) {
          go(href("attempt", done.attempt.name));
        }
        return undoable(fork ? `Forked ${done.attempt.name}` : `Rewound ${attempt} to ${place}`, done);
      },
    },
    p(
      "",
      fork
        ? "A new attempt starts with the files as they were then."
        : "Its files go back to how they were then. Its commits stay, and an undo brings the files back.",
    ),
    !onlyFork && checkbox("Start a new attempt from there, and leave this one as it is", fork, setFork),
  );
}

/** @param {{ number: number, summary: string }} props */
export function UndoDialog({ number, summary }) {
  return useActionForm(
    {
      name: "undo",
      args: { operation: number },
      title: `Undo operation ${number}`,
      verb: "Undo",
      done: (undo) => ({ text: undo.summary }),
    },
    p("quote", summary),
    p("dim", "ait refuses if later work or a push depends on it. An undo can itself be undone."),
  );
}
