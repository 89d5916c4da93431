import { a, button, div, input, label, nav, span, table, tbody, th, thead, tr } from "../core/dom.js";
import { number } from "../core/format.js";
import { focusItem } from "../core/keys.js";
import { amend, here } from "../core/route.js";

/** @import { ComponentChildren } from "preact" */

/** @param {{ label: string, href: string, current: boolean, count?: number }[]} choices */
export function tabs(choices) {
  return nav(
    "tabs",
    choices.map(({ label, href, current, count }) =>
      a({ href, "aria-current": current && "page" }, label, count !== undefined && span("count", number(count))),
    ),
  );
}

/**
 * A segmented control: picks one of a few choices that are all visible.
 * @param {string} name
 * @param {[value: string, label: string][]} choices
 * @param {string} chosen
 * @param {(value: string) => void} choose
 */
export function segments(name, choices, chosen, choose) {
  return div(
    { class: "segments", role: "group", "aria-label": name },
    choices.map(([value, label]) =>
      button({ type: "button", "aria-pressed": value === chosen, onClick: () => choose(value) }, label),
    ),
  );
}

/**
 * Keeps its text in the address, as `q`. Enter moves to the first result.
 * @param {string} placeholder
 * @param {string} words
 */
export function searchBox(placeholder, words = "") {
  return input({
    type: "search",
    placeholder: `${placeholder}  ( / )`,
    "aria-label": placeholder,
    value: words,
    spellcheck: false,
    onInput: (event) => amend({ q: event.currentTarget.value, offset: null }),
    onKeyDown: (event) => {
      if (event.key === "Enter" || event.key === "ArrowDown") {
        event.preventDefault();
        focusItem(1);
      }
    },
  });
}

/**
 * @param {number} offset
 * @param {number} size
 * @param {boolean} more
 */
export function pager(offset, size, more) {
  return (
    (offset > 0 || more) &&
    nav(
      { class: "pager", "aria-label": "Pages" },
      offset > 0 && a({ class: "button item", href: here({ offset: Math.max(0, offset - size) }) }, "← Previous"),
      span("dim", `Page ${number(Math.floor(offset / size) + 1)}`),
      more && a({ class: "button item", href: here({ offset: offset + size }) }, "Next →"),
    )
  );
}

/**
 * @param {string} kind its class
 * @param {string[]} headings
 * @param {ComponentChildren} rows
 */
export function grid(kind, headings, rows) {
  return div(
    "card scrolls",
    table(
      kind,
      thead(
        "",
        tr(
          "",
          headings.map((heading) => th({ scope: "col" }, heading)),
        ),
      ),
      tbody("", rows),
    ),
  );
}

/**
 * @param {string} text
 * @param {boolean} checked
 * @param {(checked: boolean) => void} set
 */
export const checkbox = (text, checked, set) =>
  label("", input({ type: "checkbox", checked, onChange: (event) => set(event.currentTarget.checked) }), text);
