import { button, dd, div, dl, dt, h2, kbd, section } from "../core/dom.js";
import { closeDialog } from "./dialog.js";

const KEYS = {
  Anywhere: {
    "j k": "Next or previous item",
    Enter: "Open it",
    "/": "Search",
    N: "New task",
    t: "Theme",
    "?": "This list",
  },
  "A dialog": { "Ctrl+Enter": "Do it", Esc: "Leave it" },
  "An attempt": {
    "1 2 3 4": "Diff, timeline, checks, output",
    v: "Compare",
    P: "Promote",
    D: "Discard",
    S: "Send the comments",
  },
  "A diff": {
    "j k": "Next or previous line",
    "n p": "Next or previous change",
    "] [": "Next or previous file",
    c: "Comment on the line",
    x: "Mark the file as viewed",
    s: "Unified or side by side",
    Esc: "Let the line go",
  },
};

/** @param {{ sections: { key: string, label: string }[] }} props */
export function Help({ sections }) {
  const groups = { ...KEYS, "Go to": Object.fromEntries(sections.map(({ key, label }) => [`g ${key}`, label])) };
  return [
    div(
      "help",
      Object.entries(groups).map(([title, keys]) =>
        section(
          "",
          h2("", title),
          dl(
            "facts",
            Object.entries(keys).map(([typed, effect]) => [
              dt(
                "",
                typed.split(" ").map((key) => kbd("", key)),
              ),
              dd("", effect),
            ]),
          ),
        ),
      ),
    ),
    div("buttons", button({ onClick: closeDialog }, "Close")),
  ];
}
