import { token } from "./api.js";
import { Cell } from "./cell.js";

/** Enough retries to outlast a sleep or a broken tunnel. More would not help, because a new daemon has a new token. */
const RETRY_MS = [200, 1000, 5000];

export const connection = new Cell(/** @type {"connecting" | "live" | "offline"} */ ("connecting"));

/** The ids of the attempts, intents and swarms that have just changed, or null if anything may have. */
export const changes = new Cell(/** @type {?string[]} */ (null));

/** The latest line that an action has printed. */
export const progress = new Cell({ call: "", line: "" });

/** @type {?WebSocket} */
let socket = null;

/** @param {number} failures */
function open(failures) {
  socket?.close();
  socket = null;
  if (!token.value) {
    return;
  }
  const own = new WebSocket(`ws://${location.host}/live`, ["ait", token.value]);
  socket = own;
  let failed = failures;
  own.onopen = () => {
    const missedSome = connection.value !== "connecting";
    failed = 0;
    connection.set("live");
    if (missedSome) {
      changes.set(null);
    }
  };
  own.onmessage = (event) => {
    const message = JSON.parse(event.data);
    if (message.changed) {
      changes.set(message.changed);
    } else {
      progress.set(message);
    }
  };
  own.onclose = () => {
    if (socket === own) {
      // One dropped connection does not mean that the daemon has gone.
      if (failed > 0) {
        connection.set("offline");
      }
      if (failed < RETRY_MS.length) {
        setTimeout(() => socket === own && open(failed + 1), RETRY_MS[failed]);
      }
    }
  };
}

export function connect() {
  token.listen(() => open(0));
  // Reload on focus: the daemon sees changes made in an editor or with plain git only when it checks.
  addEventListener("focus", () => (connection.value === "offline" ? open(RETRY_MS.length) : changes.set(null)));
  open(0);
}
