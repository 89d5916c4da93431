import { useLayoutEffect, useRef } from "preact/hooks";
import { Cell, useCell } from "../core/cell.js";
import { dialog } from "../core/dom.js";

/** @import { ComponentChild } from "preact" */

const content = new Cell(/** @type {ComponentChild} */ (null));

/** @param {ComponentChild} shown */
export const openDialog = (shown) => content.set(shown);

export const closeDialog = () => content.set(null);

const BUSY = "form[aria-busy=true]";

// Close on navigation, or the dialog would appear over a different attempt from the one it acts on.
addEventListener("hashchange", () => document.querySelector(`dialog ${BUSY}`) || closeDialog());

/** Escape does not close a dialog whose action is under way. */
export function DialogHost() {
  const shown = useCell(content);
  const element = useRef(/** @type {?HTMLDialogElement} */ (null));
  useLayoutEffect(() => (shown ? element.current?.showModal() : element.current?.close()), [shown]);
  return dialog(
    {
      ref: element,
      onClose: (event) => event.currentTarget.open || closeDialog(),
      onCancel: (event) => event.currentTarget.querySelector(BUSY) && event.preventDefault(),
    },
    shown,
  );
}
