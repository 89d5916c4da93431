import { code, span, strong } from "../core/dom.js";

/** Fenced blocks, which stay as they are, and then code, bold text and headings. */
const MARKUP = /(^```[^]*?^```|`[^`\n]+`|\*\*[^*\n]+\*\*|^#{1,6} .+)/m;

/**
 * Shows the little Markdown that agents write in every answer. Links and HTML stay text.
 * @param {string} text
 * @returns {import("preact").ComponentChildren[]}
 */
export const emphasized = (text) =>
  text.split(MARKUP).map((part, index) => {
    if (index % 2 === 0 || part.startsWith("```")) {
      return span("", part);
    }
    return part.startsWith("`")
      ? code("", part.slice(1, -1))
      : strong("", emphasized(part.startsWith("#") ? part.replace(/^[# ]+/, "") : part.slice(2, -2)));
  });
