import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { div, pre } from "../core/dom.js";

/** As in code.css. */
const ROW_PIXELS = 20;

export const BLOCK_ROWS = 40;

/** @type {WeakMap<Element, (near: boolean) => void>} */
const listeners = new WeakMap();

const observer = new IntersectionObserver(
  (entries) => entries.forEach((entry) => listeners.get(entry.target)?.(entry.isIntersecting)),
  { rootMargin: "800px 0px" },
);

/**
 * Renders its rows only near the viewport. Elsewhere it keeps its height, and holds plain text for find-in-page.
 * @param {{ rows: number, text: string, needed: boolean, show: () => import("preact").ComponentChildren }} props
 */
export function Block({ rows, text, needed, show }) {
  const element = useRef(/** @type {?HTMLDivElement} */ (null));
  const measured = useRef({ rows, pixels: rows * ROW_PIXELS });
  const [near, setNear] = useState(false);
  useLayoutEffect(() => {
    const block = /** @type {HTMLDivElement} */ (element.current);
    listeners.set(block, setNear);
    observer.observe(block);
    return () => observer.unobserve(block);
  }, []);
  if (near || needed) {
    return div({ ref: element }, show());
  }
  if (element.current && !element.current.querySelector(".far")) {
    measured.current = { rows, pixels: element.current.offsetHeight };
  }
  const height = measured.current.rows === rows ? measured.current.pixels : rows * ROW_PIXELS;
  return div({ ref: element }, pre({ class: "far", style: { height: `${height}px` } }, text));
}

/**
 * @template T
 * @param {T[]} rows
 */
export function inBlocks(rows) {
  return Array.from({ length: Math.ceil(rows.length / BLOCK_ROWS) }, (_, index) =>
    rows.slice(index * BLOCK_ROWS, (index + 1) * BLOCK_ROWS),
  );
}

/**
 * Scrolls the selected row into view whenever the selection changes.
 * @param {unknown} selection
 */
export function useReveal(selection) {
  useLayoutEffect(() => {
    const row = document.querySelector(".code .selected");
    const box = row?.getBoundingClientRect();
    row?.scrollIntoView({
      block: box && (box.bottom < 0 || box.top > innerHeight + 2 * ROW_PIXELS) ? "center" : "nearest",
    });
  }, [selection]);
}
