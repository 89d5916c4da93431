import { useCall } from "../core/calls.js";
import { a, button, div, td, tr } from "../core/dom.js";
import { firstLine, kindText } from "../core/format.js";
import { href } from "../core/route.js";
import { ago, badge } from "../parts/badges.js";
import { grid } from "../parts/controls.js";
import { empty, loaded } from "../parts/states.js";
import { startWork } from "../review/start.js";

export function SwarmsView() {
  return div(
    "page",
    loaded(useCall("swarms", {}, { watch: true }), (swarms) =>
      swarms.length
        ? grid("", ["State", "Task", "Kind", "Done", "Started"], swarms.map(showSwarm))
        : empty(
            "No swarms yet",
            "A swarm splits a task among agents, or races them. ",
            button({ onClick: () => startWork("best") }, "Start one"),
          ),
    ),
  );
}

/** @param {import("../core/types.js").Swarm} swarm */
function showSwarm({ name, task, kind, state, succeeded, subtasks, started_at }) {
  const done = subtasks.filter((subtask) => subtask.state === "done" || subtask.state === "merged");
  return tr(
    { key: name },
    td("", badge(succeeded ? "succeeded" : state)),
    td("main", a({ class: "item", href: href("swarm", name) }, firstLine(task))),
    td("dim", kindText({ kind, subtasks })),
    td("", `${done.length} of ${subtasks.length}`),
    td("", ago(started_at)),
  );
}
