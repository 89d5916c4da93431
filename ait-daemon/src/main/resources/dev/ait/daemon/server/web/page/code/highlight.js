/** @typedef {{ text: string, kind: string }} Token */

/**
 * A slice is highlighted when its first line is shown. A comment that spans two slices loses its colour in the second.
 */
const SLICE_LINES = 300;

/** Longer lines are not highlighted, because minified code would block the page. */
const MAX_LINE = 2000;

/** @type {Record<string, string>} */
const ENTITIES = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"', "&#x27;": "'" };

const { hljs } = /** @type {{ hljs: import("highlight.js").HLJSApi }} */ (/** @type {unknown} */ (globalThis));

/** @type {WeakMap<string[], Token[][][]>} */
const known = new WeakMap();

/**
 * Parses the HTML from highlight.js into tokens, so that none of it reaches the document as markup.
 * @param {string} markup
 */
function readTokens(markup) {
  /** @type {Token[][]} */
  const lines = [[]];
  const kinds = [];
  for (const [piece, kind] of markup.matchAll(/<span class="([^"]*)">|<\/span>|\n|[^<\n]+/g)) {
    if (kind !== undefined) {
      kinds.push(kind);
    } else if (piece === "</span>") {
      kinds.pop();
    } else if (piece === "\n") {
      lines.push([]);
    } else {
      lines[lines.length - 1].push({
        text: piece.replace(/&[^;]+;/g, (entity) => ENTITIES[entity] ?? entity),
        kind: kinds.at(-1) ?? "",
      });
    }
  }
  return lines;
}

/**
 * @param {string} path its extension or name gives the language
 * @param {string[]} source
 * @param {number} index
 * @returns {Token[]}
 */
export function tokens(path, source, index) {
  const language = path.split(/[./]/).at(-1) ?? "";
  if (source[index].length > MAX_LINE || !hljs.getLanguage(language)) {
    return [{ text: source[index], kind: "" }];
  }
  const slices = known.get(source) ?? [];
  known.set(source, slices);
  const slice = Math.floor(index / SLICE_LINES);
  if (!slices[slice]) {
    const lines = source
      .slice(slice * SLICE_LINES, (slice + 1) * SLICE_LINES)
      .map((line) => (line.length > MAX_LINE ? "" : line));
    slices[slice] = readTokens(hljs.highlight(lines.join("\n"), { language, ignoreIllegals: true }).value);
  }
  return slices[slice][index % SLICE_LINES];
}
