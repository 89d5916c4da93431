import { diffWordsWithSpace } from "diff";
import { span } from "../core/dom.js";
import { number } from "../core/format.js";
import { tokens } from "./highlight.js";

/** @import { Line } from "./patch.js" */

const MAX_COMPARED = 400;
const MAX_SHOWN = 10_000;

/** Lines with less in common than this are different lines, and marking their words would only be noise. */
const MIN_SHARED = 0.4;

/** @type {WeakMap<object, boolean[]>} */
const known = new WeakMap();

/**
 * For each character, whether the line's partner lacks its word.
 * @param {Pick<Line, "text" | "partner">} line
 */
function changedCharacters(line) {
  const other = line.partner?.text;
  if (!other || Math.max(other.length, line.text.length) > MAX_COMPARED) {
    return [];
  }
  let changed = known.get(line);
  if (!changed) {
    const parts = diffWordsWithSpace(other, line.text).filter((part) => !part.removed);
    const shared = parts.reduce((sum, part) => sum + (part.added ? 0 : part.value.trim().length), 0);
    const alike = shared >= MIN_SHARED * Math.max(other.trim().length, line.text.trim().length);
    changed = alike ? parts.flatMap((part) => Array(part.value.length).fill(Boolean(part.added))) : [];
    known.set(line, changed);
  }
  return changed;
}

/**
 * Highlights a line and marks its changed words. A final carriage return shows only if it was added or removed.
 * @param {string} path
 * @param {Pick<Line, "text" | "source" | "index" | "partner" | "unended">} line
 */
export function codeText(path, line) {
  const changed = changedCharacters(line);
  const returns = line.text.endsWith("\r");
  const length = Math.min(line.text.length - Number(returns), MAX_SHOWN);
  const pieces = [];
  let start = 0;
  for (const { text, kind } of tokens(path, line.source, line.index)) {
    const limit = Math.min(start + text.length, length);
    while (start < limit) {
      const flip = changed.indexOf(!changed[start], start);
      const end = flip < 0 ? limit : Math.min(flip, limit);
      pieces.push(span(changed[start] ? `${kind} word` : kind, line.text.slice(start, end)));
      start = end;
    }
  }
  const cut = line.text.length - MAX_SHOWN;
  return span(
    "text",
    pieces,
    cut > 0 && span("aside", `${number(cut)} more characters`),
    returns && line.partner?.text.endsWith("\r") === false && span("aside", "carriage return"),
    line.unended && span("aside", "no line feed"),
  );
}
