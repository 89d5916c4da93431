import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { useCall } from "../core/calls.js";
import { button, code, div, label, option, p, pre, select, span, textarea } from "../core/dom.js";
import { count } from "../core/format.js";
import { useActionForm } from "./action.js";
import { asPrompt, forget, keep } from "./drafts.js";

/** @import { Draft } from "./drafts.js" */

/**
 * Saves the draft on every keystroke, so that closing the tab loses nothing.
 * @param {{ draft: Draft, onClose: () => void }} props
 */
export function CommentEditor({ draft, onClose }) {
  const field = useRef(/** @type {?HTMLTextAreaElement} */ (null));
  useLayoutEffect(() => field.current?.focus(), []);
  return div(
    "comment",
    textarea({
      ref: field,
      rows: 3,
      value: draft.text,
      placeholder: "What should the agent change here?",
      "aria-label": "Comment",
      onInput: (event) => keep({ ...draft, text: event.currentTarget.value }),
      onKeyDown: (event) =>
        (event.key === "Escape" || (event.key === "Enter" && (event.ctrlKey || event.metaKey))) && onClose(),
    }),
    div(
      "buttons",
      span("dim grow", "Kept in this browser until you send it"),
      button({ class: "primary", onClick: onClose, title: "Ctrl+Enter" }, "Done"),
    ),
  );
}

/**
 * @param {Draft} draft
 * @param {() => void} edit
 */
export function comment(draft, edit) {
  return div(
    "comment bar",
    pre("grow", draft.text),
    button({ class: "quiet", onClick: edit }, "Edit"),
    button({ class: "quiet", onClick: () => keep({ ...draft, text: "" }) }, "Delete"),
  );
}

/** @param {{ attempt: import("../core/types.js").Attempt, comments: Draft[], suggestion?: string }} props */
export function SendDialog({ attempt, comments, suggestion = "" }) {
  const [note, setNote] = useState(suggestion);
  const [chosen, choose] = useState("");
  const [copied, setCopied] = useState("");
  const agents = useCall("agents", { attempt: attempt.id }).data;
  const agent = chosen || agents?.[0];
  const prompt = asPrompt(comments, note);
  const copy = () => navigator.clipboard.writeText(prompt).then(() => setCopied(prompt));
  return useActionForm(
    {
      name: "prompt",
      args: { attempt: attempt.id, agent, prompt },
      verb: "Send",
      disabled: !agent || !prompt,
      title: comments.length ? `Send ${count(comments.length, "comment")} as the next prompt` : "Send the next prompt",
      extra: button(
        { type: "button", onClick: copy, disabled: !prompt },
        prompt && copied === prompt ? "Copied" : "Copy the prompt",
      ),
      done: () => {
        forget(comments);
        return { text: `${agent} is working on it in ${attempt.name}` };
      },
    },
    textarea({
      rows: 3,
      value: note,
      autofocus: true,
      "aria-label": "Note",
      placeholder: comments.length ? "Anything else?" : "What should the agent do next?",
      onInput: (event) => setNote(event.currentTarget.value),
    }),
    comments.length > 0 && pre("output", prompt),
    agents?.length === 0
      ? p("notice warn", "No agent that ait can start was on the PATH of ", code("", "ait ui"), ".")
      : label(
          "",
          "Agent",
          select(
            { value: agent, onChange: (event) => choose(event.currentTarget.value) },
            agents?.map((name) => option({ value: name }, name)),
          ),
          span("dim", "It works unattended in the attempt's worktree."),
        ),
    attempt.reported_status === "running" &&
      p(
        "notice warn",
        "An agent is still running here. The prompt goes out when that run ends, while this stays open. If the agent is waiting in your terminal, copy the prompt and paste it there.",
      ),
  );
}
