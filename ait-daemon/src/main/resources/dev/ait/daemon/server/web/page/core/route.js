import { Cell } from "./cell.js";

/** Browsers limit how often a page may rewrite its address, and a held key would go over that. */
const WRITE_DELAY_MS = 120;

/**
 * An address is `#/VIEW/SUBJECT?PARAMS`.
 * @typedef {{ view: string, subject: string, params: Record<string, string | undefined> }} Route
 * @typedef {Record<string, string | number | null | undefined>} Params
 */

/**
 * @param {string} hash
 * @returns {Route}
 */
function parse(hash) {
  const [, view = "", subject = "", query = ""] = /^#\/([^/?]*)\/?([^?]*)\??(.*)$/.exec(hash) ?? [];
  const params = Object.fromEntries(new URLSearchParams(query));
  try {
    return { view, subject: decodeURIComponent(subject), params };
  } catch {
    return { view, subject, params };
  }
}

export const route = new Cell(parse(location.hash));

let writer = 0;

addEventListener("hashchange", () => {
  clearTimeout(writer);
  const [last, next] = [route.value, parse(location.hash)];
  route.set(next);
  if (next.view !== last.view || next.subject !== last.subject || next.params.offset !== last.params.offset) {
    scrollTo(0, 0);
  }
});

/**
 * Empty parameters are left out.
 * @param {string} view
 * @param {Params} params
 */
export function href(view, subject = "", params = {}) {
  const query = String(
    new URLSearchParams(Object.entries(params).flatMap(([name, value]) => (value ? [[name, String(value)]] : []))),
  );
  const tail = subject && `/${encodeURIComponent(subject.toWellFormed())}`;
  return `#/${view}${tail}${query && `?${query}`}`.replaceAll("%2F", "/");
}

/**
 * The present address with some parameters changed.
 * @param {Params} params
 */
export function here(params) {
  return href(route.value.view, route.value.subject, { ...route.value.params, ...params });
}

/** @param {string} address */
export function go(address, { replace = false } = {}) {
  clearTimeout(writer);
  if (replace) {
    history.replaceState(null, "", address);
    route.set(parse(address));
  } else {
    location.hash = address;
  }
}

/**
 * Changes parameters without a new step in the browser's history.
 * @param {Params} params
 */
export function amend(params) {
  const address = here(params);
  route.set(parse(address));
  clearTimeout(writer);
  writer = setTimeout(() => history.replaceState(null, "", address), WRITE_DELAY_MS);
}
