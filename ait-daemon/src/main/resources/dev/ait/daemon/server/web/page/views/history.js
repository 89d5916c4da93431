import { h } from "preact";
import { useCall } from "../core/calls.js";
import { button, div, span, td, tr } from "../core/dom.js";
import { ago } from "../parts/badges.js";
import { grid, pager } from "../parts/controls.js";
import { openDialog } from "../parts/dialog.js";
import { empty, loaded } from "../parts/states.js";
import { UndoDialog } from "../review/dialogs.js";

/** @param {import("../core/route.js").Route} at */
export function HistoryView({ params }) {
  const offset = Number(params.offset) || 0;
  return div(
    "page",
    loaded(useCall("history", { offset }, { watch: true }), ({ rows, more, page_size }) => [
      rows.length
        ? grid("", ["Operation", "What", "When", ""], rows.map(showOperation))
        : empty(
            "Nothing to undo",
            "Promotions, discards and rewinds show here, whether made on this page or in a terminal.",
          ),
      pager(offset, page_size, more),
    ]),
  );
}

/** @param {import("../core/types.js").Operation} operation */
function showOperation({ number, summary, at, undone_by }) {
  const undo = () => openDialog(h(UndoDialog, { number, summary }));
  return tr(
    { key: number },
    td("dim", number),
    td({ class: undone_by ? "main dim" : "main", title: summary }, summary),
    td("", ago(at)),
    td("", undone_by ? span("dim", `undone by ${undone_by}`) : button({ class: "item", onClick: undo }, "Undo")),
  );
}
