import { h } from "preact";
import { useEffect, useErrorBoundary } from "preact/hooks";
import { refusedToken, token } from "./core/api.js";
import { useCall } from "./core/calls.js";
import { useCell } from "./core/cell.js";
import { useClock } from "./core/clock.js";
import { a, button, code, div, header, img, main, nav, span } from "./core/dom.js";
import { focusItem, useKeys } from "./core/keys.js";
import { connection } from "./core/live.js";
import { keepPlaceInLists } from "./core/place.js";
import { go, href, route } from "./core/route.js";
import { nextTheme, theme } from "./core/theme.js";
import { DialogHost, openDialog } from "./parts/dialog.js";
import { Help } from "./parts/help.js";
import { Notifications } from "./parts/notifications.js";
import { empty } from "./parts/states.js";
import { Toasts } from "./parts/toasts.js";
import { startWork } from "./review/start.js";
import { AttemptView } from "./views/attempt.js";
import { BlameView } from "./views/blame.js";
import { CompareView } from "./views/compare.js";
import { HistoryView } from "./views/history.js";
import { MemoryView } from "./views/memory.js";
import { Overview } from "./views/overview.js";
import { QueryView } from "./views/query.js";
import { StatsView } from "./views/stats.js";
import { SwarmView } from "./views/swarm.js";
import { SwarmsView } from "./views/swarms.js";

/** @import { Route } from "./core/route.js" */

/** @type {Map<string, import("preact").FunctionComponent<Route>>} */
const VIEWS = new Map([
  ["", Overview],
  ["attempt", AttemptView],
  ["compare", CompareView],
  ["swarms", SwarmsView],
  ["swarm", SwarmView],
  ["blame", BlameView],
  ["memory", MemoryView],
  ["query", QueryView],
  ["stats", StatsView],
  ["history", HistoryView],
]);

const SECTIONS = [
  { label: "Attempts", key: "a", views: ["", "attempt", "compare"] },
  { label: "Swarms", key: "w", views: ["swarms", "swarm"] },
  { label: "Blame", key: "b", views: ["blame"] },
  { label: "Memory", key: "m", views: ["memory"] },
  { label: "Query", key: "q", views: ["query"] },
  { label: "Stats", key: "s", views: ["stats"] },
  { label: "History", key: "h", views: ["history"] },
];

keepPlaceInLists();

const showHelp = () => openDialog(h(Help, { sections: SECTIONS }));

export function App() {
  const at = useCell(route);
  useClock(30_000);
  useKeys({
    ...Object.fromEntries(SECTIONS.map(({ key, views }) => [`g ${key}`, () => go(href(views[0]))])),
    j: () => focusItem(1),
    k: () => focusItem(-1),
    "/": () => document.querySelector("main")?.querySelector("input")?.select(),
    N: () => startWork(),
    t: nextTheme,
    "?": showHelp,
  });
  const state = useCell(connection);
  if ([useCell(refusedToken), ""].includes(useCell(token))) {
    return empty(
      "This browser has not been let in",
      "Run ",
      code("", "ait ui"),
      " in the repository. Each address that it prints works once.",
    );
  }
  // Wait for the connection, because a change between the first read and connecting would be missed.
  if (state === "connecting") {
    return null;
  }
  return [
    h(TopBar, at),
    state === "offline" && offline(),
    main("", h(Page, { ...at, key: `${at.view}/${at.subject}` })),
    h(DialogHost, null),
    h(Toasts, null),
  ];
}

/** @param {Route} at */
function Page(at) {
  const [error] = useErrorBoundary(console.error);
  const view = VIEWS.get(at.view);
  if (error) {
    return empty("This view has a bug", String(error));
  }
  return view ? h(view, at) : empty("There is no such page", a({ href: href("") }, "Go to the attempts"));
}

/** @param {Route} at */
function TopBar(at) {
  const summary = useCall("summary", {}, { watch: true, whileHidden: true }).data;
  const state = useCell(connection);
  const look = useCell(theme);
  const waiting = summary?.running.filter((row) => row.attempt.state === "waiting") ?? [];
  const working = (summary?.running.length ?? 0) - waiting.length;
  const place =
    (at.view === "compare" ? "" : at.subject) || SECTIONS.find(({ views }) => views.includes(at.view))?.label;
  useEffect(() => {
    document.title =
      (waiting.length ? `(${waiting.length}) ` : "") + [place, summary?.repository, "ait"].filter(Boolean).join(" · ");
  });
  return header(
    "top",
    a({ class: "brand", href: href("") }, img({ src: "/icon.svg", alt: "ait" }), summary?.repository),
    nav(
      { "aria-label": "Sections" },
      SECTIONS.map(({ label, views }) =>
        a({ href: href(views[0]), "aria-current": views.includes(at.view) && "page" }, label),
      ),
    ),
    span("grow"),
    waiting.length > 0 &&
      a(
        {
          class: "badge warn",
          href: waiting.length > 1 ? href("") : href("attempt", waiting[0].name, { tab: "timeline" }),
        },
        `${waiting.length} waiting for input`,
      ),
    working > 0 && a({ class: "badge busy", href: href("") }, `${working} working`),
    span(`connection ${state}`, state),
    button({ onClick: () => startWork(), title: "N" }, "New task"),
    h(Notifications, { summary }),
    button(
      { class: "quiet", onClick: nextTheme, title: "Switch between automatic, light and dark (t)" },
      `Theme: ${look}`,
    ),
    button({ class: "quiet", onClick: showHelp, title: "Keyboard shortcuts (?)" }, "Keys"),
  );
}

function offline() {
  return div(
    { class: "banner", role: "alert" },
    "The daemon that served this page has stopped. Run ",
    code("", "ait ui"),
    " again, and this tab goes on from here. Unsent comments are kept.",
  );
}
