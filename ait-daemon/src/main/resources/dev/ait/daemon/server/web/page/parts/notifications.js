import { useEffect, useRef } from "preact/hooks";
import { keptCell, useCell } from "../core/cell.js";
import { button } from "../core/dom.js";
import { firstLine } from "../core/format.js";
import { go, href } from "../core/route.js";
import { tell } from "./toasts.js";

/** @import { Summary } from "../core/types.js" */

/** @typedef {{ title: string, body: string, address: string }} News */

const wanted = keptCell("notifications", false);

const allowed = () => globalThis.Notification?.permission === "granted";

async function toggle() {
  if (wanted.value && allowed()) {
    return wanted.set(false);
  }
  await globalThis.Notification?.requestPermission();
  wanted.set(allowed());
  tell({
    text: allowed()
      ? "While this tab is in the background, it tells you when an agent needs you or has ended"
      : "The browser does not allow notifications from this page",
  });
}

/**
 * What has happened between two summaries. A swarm's agents make no news of their own.
 * @param {Summary} before
 * @param {Summary} now
 * @returns {News[]}
 */
function news(before, now) {
  const inSwarm = new Set(
    now.swarms
      .filter(({ name }) => !before.swarms.some((old) => old.name === name && old.ended))
      .flatMap((swarm) => swarm.attempt_ids),
  );
  const attempts = before.running
    .filter((old) => old.attempt.state === "working" && !inSwarm.has(old.attempt.id))
    .flatMap((old) => {
      const row = now.running.find((each) => each.attempt.id === old.attempt.id);
      const title = row ? `${row.name} needs input` : `${old.name} has ended`;
      return row?.attempt.state === "working"
        ? []
        : [
            {
              title,
              body: row?.activity?.waits_for ?? firstLine(old.title),
              address: href("attempt", (row ?? old).name),
            },
          ];
    });
  const swarms = now.swarms
    .filter(({ name, ended }) => ended && before.swarms.some((old) => old.name === name && !old.ended))
    .map(({ name, succeeded }) => ({
      title: `${name} has ended`,
      body: succeeded ? "The swarm succeeded" : "Not all of the swarm succeeded",
      address: href("swarm", name),
    }));
  return [...attempts, ...swarms];
}

/** @param {News} item */
function notify({ title, body, address }) {
  // With a tag, several open tabs show one notification between them.
  const shown = new Notification(title, { body, tag: title, icon: "/icon.svg" });
  shown.onclick = () => {
    focus();
    go(address);
    shown.close();
  };
}

/**
 * The button that turns notifications on and off. It also sends them.
 * @param {{ summary?: Summary }} props
 */
export function Notifications({ summary }) {
  const on = useCell(wanted) && allowed();
  const last = useRef(summary);
  useEffect(() => {
    if (on && last.current && summary && !document.hasFocus()) {
      news(last.current, summary).forEach(notify);
    }
    last.current = summary ?? last.current;
  }, [summary]);
  return button(
    { class: "quiet", "aria-pressed": on, onClick: toggle, title: "Browser notifications" },
    `Notify: ${on ? "on" : "off"}`,
  );
}
