import { useLayoutEffect, useState } from "preact/hooks";
import { call } from "./api.js";
import { changes } from "./live.js";

/** @import { Refusal } from "./api.js" */
/** @import { Answers } from "./types.js" */

const MIN_REST_MS = 200;

/** The pause between reads, as a multiple of the last read's duration. It limits the page's load on the daemon. */
const REST_FACTOR = 4;

/**
 * `data` is the last answer. It is kept while a call with new arguments is `pending`, and after the daemon stops.
 * @template T
 * @typedef {{ data?: T, error?: Refusal, pending: boolean }} Reading
 */

/**
 * @typedef {object} Options
 * @property {boolean | string} [watch] reads again after any change, or after those of one id
 * @property {boolean} [whileHidden] keeps reading while the tab is hidden
 * @property {number} [delay] waits first, for arguments that change with every key
 */

/**
 * Reads from the daemon, unless `args` is null. `look` is set unless a change notice caused the read.
 * @template {keyof Answers} Name
 * @param {Name} name
 * @param {?object} args
 * @param {Options} options
 * @returns {Reading<Answers[Name]>}
 */
export function useCall(name, args, { watch = false, whileHidden = false, delay = 0 } = {}) {
  const key = JSON.stringify(args);
  const [state, setState] = useState(/** @type {{ key?: string, data?: Answers[Name], error?: Refusal }} */ ({}));
  useLayoutEffect(() => {
    if (!args) {
      return;
    }
    const stop = new AbortController();
    let [due, look, busy] = [true, true, true];
    let timer = setTimeout(rested, delay);

    function rested() {
      busy = false;
      read();
    }

    async function read() {
      if (!due || busy || (document.hidden && !whileHidden && !look)) {
        return;
      }
      const started = performance.now();
      const asked = call(name, { ...args, look }, stop.signal);
      [due, look, busy] = [false, false, true];
      const outcome = await asked.then(
        ({ result }) => ({ data: result, error: undefined }),
        (/** @type {Refusal} */ error) => ({ data: undefined, error }),
      );
      if (!stop.signal.aborted) {
        setState((last) =>
          outcome.error?.code === "daemon_unavailable" && last.key === key ? last : { key, ...outcome },
        );
        timer = setTimeout(rested, Math.max(MIN_REST_MS, REST_FACTOR * (performance.now() - started)));
      }
    }

    const unlisten = changes.listen((ids) => {
      look ||= !ids;
      due ||= !ids || watch === true || ids.some((id) => id === watch);
      read();
    });
    document.addEventListener("visibilitychange", read, { signal: stop.signal });
    return () => {
      stop.abort();
      clearTimeout(timer);
      unlisten();
    };
  }, [name, key, watch]);
  const pending = state.key !== key;
  return { data: args ? state.data : undefined, error: pending ? undefined : state.error, pending };
}
