import { useEffect, useMemo, useState } from "preact/hooks";
import { call } from "../core/api.js";
import { button, div, form, h2, p, pre } from "../core/dom.js";
import { changes, progress } from "../core/live.js";
import { closeDialog } from "../parts/dialog.js";
import { failure } from "../parts/states.js";
import { tell } from "../parts/toasts.js";

/** @import { ComponentChildren } from "preact" */
/** @import { Refusal } from "../core/api.js" */
/** @import { Answers } from "../core/types.js" */
/** @import { Toast } from "../parts/toasts.js" */

const MAX_LINES = 200;

/**
 * @template {keyof Answers} Name
 * @typedef {object} Action
 * @property {Name} name
 * @property {object} args
 * @property {string} title
 * @property {string} verb
 * @property {boolean} [dangerous]
 * @property {boolean} [disabled]
 * @property {ComponentChildren} [extra] more buttons
 * @property {(result: Answers[Name]) => ?Toast} done
 */

/**
 * A dialog's form for one action. It streams the output of project hooks, and shows the daemon's questions.
 * Closing it while it waits has the same effect as Ctrl-C on the command.
 * @template {keyof Answers} Name
 * @param {Action<Name>} action
 * @param {ComponentChildren[]} body
 */
export function useActionForm(action, ...body) {
  const { id, stop } = useMemo(() => ({ id: crypto.randomUUID(), stop: new AbortController() }), []);
  const [busy, setBusy] = useState(false);
  const [refusal, setRefusal] = useState(/** @type {?Refusal} */ (null));
  const [agreed, setAgreed] = useState(/** @type {string[]} */ ([]));
  const [lines, setLines] = useState(/** @type {string[]} */ ([]));
  useEffect(
    () => progress.listen((said) => said.call === id && setLines((last) => [...last, said.line].slice(-MAX_LINES))),
    [id],
  );
  useEffect(() => () => stop.abort(), [stop]);
  const question = refusal?.question;
  // Any other question asks for the approval of a project's commands.
  const objection = question?.endsWith(" anyway?");

  /** @param {Event} event */
  async function submit(event) {
    event.preventDefault();
    const answers = question ? [...agreed, question] : agreed;
    setAgreed(answers);
    setBusy(true);
    setRefusal(null);
    setLines([]);
    try {
      const { result, notes } = await call(action.name, { ...action.args, call: id, agreed: answers }, stop.signal);
      closeDialog();
      const toast = action.done(result);
      if (toast) {
        tell({
          ...toast,
          warnings: [...(toast.warnings ?? []), ...notes.filter((note) => note.startsWith("warning: "))],
        });
      }
    } catch (error) {
      setRefusal(/** @type {Refusal} */ (error));
      setBusy(false);
    }
    changes.set(null);
  }

  /** @param {KeyboardEvent} event */
  function submitByKey(event) {
    const ready = !busy && !action.disabled && !question;
    if (ready && event.key === "Enter" && (event.ctrlKey || event.metaKey) && !event.repeat) {
      submit(event);
    }
  }

  const output = refusal?.notes ?? lines;
  return form(
    { onSubmit: submit, onKeyDown: submitByKey, "aria-busy": busy },
    h2("", action.title),
    div({ class: "fields", inert: busy }, ...body),
    output.length > 0 && div("output tail", pre("", output.join("\n"))),
    question
      ? div(
          "notice warn question",
          pre("", question),
          !objection && p("dim", "ait remembers the answer until the commands change."),
        )
      : refusal && failure(refusal),
    div(
      "buttons",
      action.extra,
      button({ type: "button", onClick: closeDialog }, busy ? "Stop waiting" : "Cancel"),
      // A new button for a question, so that a held or repeated Enter does not answer it.
      button(
        {
          key: question,
          class: action.dangerous ? "danger" : "primary",
          autofocus: !question,
          disabled: busy || action.disabled,
        },
        busy
          ? "Working…"
          : objection
            ? `${action.verb} anyway`
            : question
              ? `Allow and ${action.verb.toLowerCase()}`
              : action.verb,
      ),
    ),
  );
}
