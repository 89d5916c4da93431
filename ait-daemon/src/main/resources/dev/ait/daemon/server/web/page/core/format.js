const COMPACT = new Intl.NumberFormat("en", { notation: "compact", maximumFractionDigits: 1 });

/** @type {[seconds: number, unit: string][]} */
const UNITS = [
  [86_400, "d"],
  [3600, "h"],
  [60, "min"],
];

/** @param {number} value */
export const number = (value) => value.toLocaleString("en");

/** @param {?number} value */
export const compact = (value) => (value === null ? "" : COMPACT.format(value));

/** @param {?number} dollars */
export function cost(dollars) {
  if (dollars === null) {
    return "";
  }
  return dollars > 0 && dollars < 0.005 ? "<$0.01" : `$${dollars.toFixed(2)}`;
}

/** @param {string} oid */
export const shortOid = (oid) => oid.slice(0, 8);

/** @param {string} text */
export const firstLine = (text) => text.trim().split("\n", 1)[0];

/** @param {string} text */
export const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/**
 * @param {number} amount
 * @param {string} noun
 */
export const count = (amount, noun) => `${number(amount)} ${noun}${amount === 1 ? "" : "s"}`;

/** @param {string[]} items */
export const some = (items, shown = 5) =>
  items.slice(0, shown).join(", ") + (items.length > shown ? ` and ${items.length - shown} more` : "");

/** @param {number} milliseconds */
export function duration(milliseconds) {
  const seconds = milliseconds / 1000;
  const [size, unit] = UNITS.find(([each]) => seconds >= 2 * each) ?? [1, "s"];
  return `${seconds < 10 ? Number(seconds.toFixed(1)) : Math.round(seconds / size)} ${unit}`;
}

/** @param {string} time */
export function age(time) {
  const seconds = (Date.now() - Date.parse(time)) / 1000;
  const unit = UNITS.find(([size]) => seconds >= size);
  return unit ? `${Math.floor(seconds / unit[0])} ${unit[1]} ago` : "just now";
}

/** @param {{ kind: string, subtasks: unknown[] }} swarm */
export const kindText = ({ kind, subtasks }) => (kind === "best_of" ? `best of ${subtasks.length}` : kind);
