import { useLayoutEffect, useRef } from "preact/hooks";

/** @typedef {Record<string, (() => unknown) | undefined>} Bindings */

/**
 * The newest components come first, so a view's keys override the application's.
 * @type {{ current: Bindings, order: number }[]}
 */
let layers = [];
let made = 0;
let prefix = "";

addEventListener("keydown", (event) => {
  if (
    event.ctrlKey ||
    event.metaKey ||
    (event.altKey && !/[[\]]/.test(event.key)) ||
    document.querySelector("dialog[open]")
  ) {
    return;
  }
  if (event.target instanceof HTMLElement && event.target.matches("input:not([type=checkbox]), textarea, select")) {
    if (event.key === "Escape") {
      event.preventDefault();
      event.target.blur();
    }
    return;
  }
  const keys = prefix + event.key;
  prefix = keys === "g" ? "g " : "";
  const bound = layers.find((layer) => layer.current[keys])?.current[keys];
  if (bound) {
    event.preventDefault();
    bound();
  }
});

/**
 * Binds keys, or `g` and a key, while the component is shown.
 * @param {Bindings} bindings
 */
export function useKeys(bindings) {
  const layer = useRef({ current: bindings, order: made++ }).current;
  layer.current = bindings;
  useLayoutEffect(() => {
    layers = [...layers, layer].sort((one, other) => other.order - one.order);
    return () => {
      layers = layers.filter((other) => other !== layer);
    };
  }, [layer]);
}

/**
 * Moves the focus among the links of a list, where Enter follows them.
 * @param {number} step
 */
export function focusItem(step) {
  const items = [.../** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("main .item"))];
  const at = items.findIndex((item) => item === document.activeElement);
  items[at < 0 ? 0 : at + step]?.focus();
}
