import { div, h2, p, pre } from "../core/dom.js";
import { sentence } from "../core/format.js";

/** @import { ComponentChildren } from "preact" */

/**
 * An empty state: says why there is nothing to show, and what to do about it.
 * @param {string} title
 * @param {ComponentChildren[]} advice
 */
export function empty(title, ...advice) {
  return div("empty", h2("", title), p("", ...advice));
}

/**
 * Leaves out hints that name an option but no command, which make sense only on the command line.
 * @param {string} hint
 */
const suitsThePage = (hint) => !/(^| )--\w/.test(hint) || /\b(ait|git) /.test(hint);

/** @param {import("../core/api.js").Refusal} error */
export function failure(error) {
  return div(
    { class: "notice bad", role: "alert" },
    pre("", sentence(error.message)),
    error.hints.filter(suitsThePage).map((hint) => p("dim", sentence(hint))),
  );
}

/**
 * @template T
 * @param {import("../core/calls.js").Reading<T>} reading
 * @param {(data: T) => ComponentChildren} show
 */
export function loaded({ data, error, pending }, show) {
  if (error) {
    return failure(error);
  }
  return data === undefined
    ? div({ class: "loading", "aria-busy": true }, "Loading…")
    : div({ "aria-busy": pending }, show(data));
}
