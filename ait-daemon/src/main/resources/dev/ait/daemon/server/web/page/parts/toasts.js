import { Cell, useCell } from "../core/cell.js";
import { button, div, span } from "../core/dom.js";

const SHOWN_MS = 12_000;

/** @typedef {{ text: string, warnings?: string[], action?: { label: string, run: () => void } }} Toast */

const current = new Cell(/** @type {?Toast} */ (null));

const dismiss = () => current.set(null);

/**
 * Shows a toast. One with warnings stays until it is dismissed.
 * @param {Toast} toast
 */
export function tell(toast) {
  current.set(toast);
  if (!toast.warnings?.length) {
    setTimeout(() => current.value === toast && dismiss(), SHOWN_MS);
  }
}

export function Toasts() {
  const toast = useCell(current);
  const action = toast?.action;
  return div(
    { role: "status" },
    toast &&
      div(
        "toast",
        div(
          "",
          span("", toast.text),
          toast.warnings?.map((warning) => div("warn", warning)),
        ),
        action && button({ onClick: action.run }, action.label),
        button({ class: "quiet", onClick: dismiss, "aria-label": "Dismiss" }, "×"),
      ),
  );
}
