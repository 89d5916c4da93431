import { useState } from "preact/hooks";
import { useCall } from "../core/calls.js";
import { dd, dl, dt, p, span } from "../core/dom.js";
import { count } from "../core/format.js";
import { badge } from "../parts/badges.js";
import { checkbox } from "../parts/controls.js";
import { loaded } from "../parts/states.js";
import { useActionForm } from "./action.js";
import { undoButton } from "./dialogs.js";

/** @param {{ swarm: string }} props */
export function StopSwarmDialog({ swarm }) {
  return useActionForm(
    {
      name: "stop",
      args: { swarm },
      title: `Stop ${swarm}`,
      verb: "Stop",
      dangerous: true,
      done: () => ({ text: `Stopped ${swarm}` }),
    },
    p("", "Its agents end, and no more start. Their work is kept, and you can resume the swarm."),
  );
}

/** @param {{ swarm: string }} props */
export function ResumeSwarmDialog({ swarm }) {
  return useActionForm(
    {
      name: "resume",
      args: { swarm },
      title: `Resume ${swarm}`,
      verb: "Resume",
      done: () => ({ text: `Resumed ${swarm}` }),
    },
    p("", "What was stopped, failed or blocked runs again, from where it was. Finished subtasks are left alone."),
  );
}

/** @param {{ swarm: string, target: string }} props */
export function MergeDialog({ swarm, target }) {
  const [repair, setRepair] = useState(false);
  const predicted = useCall("queue", { swarm });
  return useActionForm(
    {
      name: "merge",
      args: { swarm, repair },
      title: `Merge ${swarm} into ${target}`,
      verb: "Merge",
      disabled: predicted.pending,
      done: ({ merge: { entries }, operation }) => {
        const left = entries.filter((entry) => entry.state !== "landed");
        const text = `Landed ${entries.length - left.length} of ${count(entries.length, "attempt")} on ${target}`;
        return {
          text,
          warnings: left.map((entry) => `${entry.attempt_name ?? entry.subtask}: ${entry.reason}`),
          action: undoButton(operation, text),
        };
      },
    },
    loaded(predicted, ({ entries }) =>
      dl(
        "facts",
        entries.map((entry) => [
          dt("", badge(entry.state)),
          dd("", entry.attempt_name ?? entry.subtask, entry.reason && span("dim", `: ${entry.reason}`)),
        ]),
      ),
    ),
    p("dim", "The checks run on the merged result first, and the branch moves once."),
    checkbox("Send what conflicts or fails back to its agent", repair, setRepair),
  );
}
