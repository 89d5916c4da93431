import { useCall } from "../core/calls.js";
import { a, code, div, h2, p, pre, section, span } from "../core/dom.js";
import { firstLine, some } from "../core/format.js";
import { href } from "../core/route.js";
import { ago, tone } from "../parts/badges.js";
import { searchBox } from "../parts/controls.js";
import { empty, loaded } from "../parts/states.js";

/** @import { Hit, Note } from "../core/types.js" */

/** @type {Record<string, string>} */
const STANDINGS = { settled: "settled", open: "not landed", dropped: "tried and dropped" };

/** @param {import("../core/route.js").Route} at */
export function MemoryView({ params }) {
  const reading = useCall("memory", { search: params.q }, { delay: params.q ? 150 : 0 });
  return div(
    "page",
    div("bar search", searchBox("Search notes, prompts, files, commits and transcripts", params.q)),
    loaded(reading, ({ hits, notes }) => {
      if (hits.length + notes.length > 0) {
        return [notes.length > 0 && h2("", "Newest notes"), [...hits, ...notes.map(asHit)].map(showHit)];
      }
      return params.q?.trim()
        ? empty("Nothing is remembered about that", "Try other words, or a file's name.")
        : empty("No notes yet", "Each run leaves one, and ", code("", "ait memory note add TEXT"), " adds your own.");
    }),
  );
}

/**
 * @param {Note} note
 * @returns {Hit}
 */
function asHit({ id, topic, body, source, standing, attempt_id, files, updated_at }) {
  return {
    kind: attempt_id ? "attempt" : (topic ?? "note"),
    id,
    title: firstLine(body),
    text: body,
    source,
    metadata: { standing, stale: false, attempt_id, changed_files: files, updated_at },
  };
}

/** @param {Hit} hit */
function showHit({ kind, id, title, text, metadata: { standing, stale, attempt_id, changed_files, updated_at } }) {
  const address = attempt_id ? href("attempt", attempt_id) : kind === "intent" && href("compare", id);
  const rest = (text.startsWith(title) ? text.slice(title.length) : text).trim();
  return section(
    { class: "card pad memory", key: kind + id },
    div(
      "bar",
      address
        ? a({ class: "item title grow", href: address }, title)
        : span({ class: "item title grow", tabIndex: -1 }, title),
      stale && span({ class: "badge warn", title: "Its files have been rewritten since" }, "stale"),
      span(`badge ${tone(standing)}`, STANDINGS[standing]),
      span("dim", kind),
      ago(updated_at),
    ),
    rest && pre("", rest),
    changed_files.some((path) => !text.includes(path)) && p("path dim", some(changed_files)),
  );
}
