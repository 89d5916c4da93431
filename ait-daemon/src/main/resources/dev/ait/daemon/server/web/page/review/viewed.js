import { keptCell } from "../core/cell.js";

/** @import { FilePatch } from "../code/patch.js" */

const MAX_KEPT = 5000;

/** The files that the user has marked as viewed, oldest first. */
export const viewed = keptCell("viewed", /** @type {string[]} */ ([]));

/**
 * Includes the file's content, so that a file which changes again is no longer viewed.
 * @param {string} attempt
 * @param {FilePatch} file
 */
export const viewedKey = (attempt, file) => [attempt, file.blobs, file.notes, file.path].join(" ");

/** @param {string} key */
export function toggleViewed(key) {
  const others = viewed.value.filter((other) => other !== key);
  viewed.set(others.length < viewed.value.length ? others : [...others, key].slice(-MAX_KEPT));
}
