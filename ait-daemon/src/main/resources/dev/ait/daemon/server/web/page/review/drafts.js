import { keptCell } from "../core/cell.js";

/**
 * A comment that has not been sent. `line` is a line's name in the diff, and `code` its text when the comment was made.
 * @typedef {{ attempt: string, path: string, line: string, code: string, text: string }} Draft
 */

const MAX_QUOTED = 300;

export const drafts = keptCell("drafts", /** @type {Draft[]} */ ([]));

/**
 * @param {Draft} one
 * @param {Draft} other
 */
export const samePlace = (one, other) =>
  one.attempt === other.attempt && one.path === other.path && one.line === other.line && one.code === other.code;

/**
 * Replaces the comment at its place. One without text is removed.
 * @param {Draft} draft
 */
export function keep(draft) {
  drafts.set([...drafts.value.filter((other) => !samePlace(draft, other)), ...(draft.text ? [draft] : [])]);
}

/**
 * Removes the drafts that were sent, except any that were edited since, as in another tab.
 * @param {Draft[]} sent
 */
export function forget(sent) {
  drafts.set(
    drafts.value.filter((draft) => !sent.some((other) => samePlace(draft, other) && draft.text === other.text)),
  );
}

/** @param {Draft} draft */
export const placeOf = ({ path, line }) => `${path}:${line.slice(1)}${line.startsWith("L") ? " (removed)" : ""}`;

/**
 * Builds the prompt for the agent. Its first line becomes the subject of the agent's commit.
 * @param {Draft[]} comments
 * @param {string} note
 */
export function asPrompt(comments, note) {
  const parts = comments
    .toSorted((one, other) => placeOf(one).localeCompare(placeOf(other), "en", { numeric: true }))
    .map((draft) => `${placeOf(draft)}\n> ${draft.code.slice(0, MAX_QUOTED)}\n${draft.text.trim()}`);
  return [comments.length ? "Address the review comments" : "", note.trim(), ...parts].filter(Boolean).join("\n\n");
}
