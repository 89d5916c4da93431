// The script of `ait graph --html`. It is inlined whole and allowed by its hash, so it imports nothing.

/**
 * @typedef {{oid: string, subject: string, insertions: number, deletions: number}} Commit
 * @typedef {{id: string, name: string, agent: string, model: string | null, status: string, outcome: string,
 *   reasons: string[], started_at: string, ended_at: string | null, files: number[], file_count: number,
 *   commits: Commit[], prompts: string[]}} Attempt
 * @typedef {{title: string, status: string, created_at: string, attempts: Attempt[]}} Intent
 * @typedef {{repository: string, generated_at: string, intent_count: number, truncated: boolean,
 *   filters: Record<string, string>, intents: Intent[], paths: string[]}} Data
 * @typedef {{q: string, file: string, agent: string, status: string}} Filter
 */

const INTENTS_AT_ONCE = 40;
const ATTEMPTS_AT_ONCE = 50;
const RANKED = 8;
const STATUSES = ["promoted", "succeeded", "failed", "discarded", "running", "created", "finished", "crashed"];
/** @type {Filter} */
const NO_FILTER = { q: "", file: "", agent: "", status: "" };
const DATE = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/** @type {Data} */
const data = JSON.parse(byId("data").textContent ?? "");
const everyAttempt = data.intents.flatMap((intent) => intent.attempts);
/** @type {Map<Attempt, string>} */
const searched = new Map();
let filter = NO_FILTER;
/** @type {Intent[]} */
let matching = [];
let expanded = false;

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {"q" | "file" | "agent"} id */
function field(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

/**
 * Strings become text nodes, never markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string | false)} children
 */
function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children.filter((child) => child !== false));
  return element;
}

/** @type {(className: string, action: () => void, ...children: (Node | string | false)[]) => HTMLButtonElement} */
function button(className, action, ...children) {
  const element = make("button", className, ...children);
  element.addEventListener("click", action);
  return element;
}

/** @type {(number: number, noun: string) => string} */
function count(number, noun) {
  return `${number.toLocaleString()} ${noun}${number === 1 ? "" : "s"}`;
}

/** @type {<Key>(keys: Key[]) => [Key, number][]} The most frequent first. */
function tally(keys) {
  const counts = new Map();
  keys.forEach((key) => counts.set(key, (counts.get(key) ?? 0) + 1));
  return [...counts].sort((one, other) => other[1] - one[1]);
}

/** @type {(attempt: Attempt, intent: Intent) => string} */
function wordsOf(attempt, intent) {
  if (!searched.has(attempt)) {
    const commits = attempt.commits.flatMap((commit) => [commit.oid, commit.subject]);
    const about = [intent.title, attempt.id, attempt.name, attempt.agent, attempt.model, attempt.outcome];
    const files = attempt.files.map((file) => data.paths[file]);
    searched.set(attempt, [...about, ...commits, ...files, ...attempt.prompts].join("\n").toLowerCase());
  }
  return searched.get(attempt) ?? "";
}

/** @param {Filter} by */
function select({ q, file, agent, status }) {
  const words = q.toLowerCase().split(/\s+/).filter(Boolean);
  const part = file.trim().toLowerCase();
  const named = part ? data.paths.map((path) => path.toLowerCase().includes(part)) : null;
  return data.intents.flatMap((intent) => {
    const attempts = intent.attempts.filter(
      (attempt) =>
        (!status || attempt.status === status) &&
        (!agent || attempt.agent === agent) &&
        (!named || attempt.files.some((each) => named[each])) &&
        words.every((word) => wordsOf(attempt, intent).includes(word)),
    );
    const alone = !status && !agent && !named && words.every((word) => intent.title.toLowerCase().includes(word));
    return attempts.length > 0 || alone ? [{ ...intent, attempts }] : [];
  });
}

/** @param {Partial<Filter>} change */
function refine(change) {
  const chosen = Object.entries({ ...filter, ...change }).filter(([, value]) => value);
  history.replaceState(null, "", `#${new URLSearchParams(chosen)}`);
  followAddress();
}

function followAddress() {
  filter = { ...NO_FILTER, ...Object.fromEntries(new URLSearchParams(location.hash.slice(1))) };
  for (const id of /** @type {const} */ (["q", "file", "agent"])) {
    if (field(id).value !== filter[id]) {
      field(id).value = filter[id];
    }
  }
  matching = select(filter);
  const attempts = matching.flatMap((intent) => intent.attempts);
  byId("count").textContent = `${count(matching.length, "intent")}, ${count(attempts.length, "attempt")}`;
  showStatuses();
  showSummary(attempts);
  byId("intents").replaceChildren(...(matching.length > 0 ? [] : [emptyState()]));
  showMore();
  scrollTo(0, 0);
}

/** Each status has the count that choosing it would give. */
function showStatuses() {
  const others = filter.status ? select({ ...filter, status: "" }) : matching;
  const counts = new Map(tally(others.flatMap((intent) => intent.attempts.map((attempt) => attempt.status))));
  for (const chip of byId("statuses").querySelectorAll("button")) {
    chip.setAttribute("aria-pressed", String(chip.value === filter.status));
    chip.lastElementChild?.replaceChildren((counts.get(chip.value) ?? 0).toLocaleString());
  }
}

/** @param {Attempt[]} attempts */
function showSummary(attempts) {
  const files = tally(attempts.flatMap((attempt) => attempt.files)).slice(0, RANKED);
  const agents = tally(attempts.map((attempt) => attempt.agent)).slice(0, RANKED);
  byId("summary").replaceChildren(
    ...ranking("Agents", "agent", agents),
    ...ranking(
      "Most changed files",
      "file",
      files.map(([file, times]) => [data.paths[file], times]),
    ),
  );
}

/** @type {(title: string, key: "agent" | "file", rows: [string, number][]) => HTMLElement[]} */
function ranking(title, key, rows) {
  const bars = rows.map(([name, times]) => {
    const label = make("span", "", make("bdi", "", name));
    const bar = button("bar", () => refine({ [key]: name }), label, make("b", "", times.toLocaleString()));
    bar.title = name;
    bar.style.setProperty("--share", `${(100 * times) / rows[0][1]}%`);
    return bar;
  });
  return bars.length > 0 ? [make("section", "", make("h2", "", title), ...bars)] : [];
}

function emptyState() {
  if (data.intents.length > 0) {
    const advice = make("p", "", `None of the page's ${count(everyAttempt.length, "attempt")} passes all the filters.`);
    const clear = button("", () => refine(NO_FILTER), "Clear the filters");
    return make("div", "empty", make("h2", "", "Nothing matches"), advice, clear);
  }
  const [title, advice, command] =
    data.intent_count > 0
      ? ["Nothing matched when this page was written", "For a page with everything, run ", "ait graph --html"]
      : ["No attempts yet", "Run an agent, then write this page again: ", "ait run -- claude"];
  return make("div", "empty", make("h2", "", title), make("p", "", advice, make("code", "", command)));
}

function showMore() {
  const shown = byId("intents").querySelectorAll(".intent").length;
  byId("intents").append(...matching.slice(shown, shown + INTENTS_AT_ONCE).map(intentCard));
  byId("more").hidden = shown + INTENTS_AT_ONCE >= matching.length;
}

/** @param {Intent} intent */
function intentCard(intent) {
  const when = make("span", "dim", `${intent.status} · ${DATE.format(new Date(intent.created_at))}`);
  const card = make("section", "intent", make("div", "heading", make("h2", "", intent.title), when));
  if (intent.attempts.length === 0) {
    card.append(make("p", "dim", "No attempts"));
  }
  appendAttempts(card, intent.attempts);
  return card;
}

/** @type {(card: HTMLElement, attempts: Attempt[]) => void} */
function appendAttempts(card, attempts) {
  card.append(...attempts.slice(0, ATTEMPTS_AT_ONCE).map(attemptRow));
  const rest = attempts.slice(ATTEMPTS_AT_ONCE);
  if (rest.length > 0) {
    const more = button(
      "rest",
      () => {
        more.remove();
        appendAttempts(card, rest);
      },
      `${count(rest.length, "more attempt")}`,
    );
    card.append(more);
  }
}

/** @param {Attempt} attempt */
function attemptRow(attempt) {
  const summary = make(
    "summary",
    "",
    make("span", `status ${attempt.status}`, attempt.status),
    make("span", "name", attempt.name),
    make("span", "dim agent", attempt.agent),
    make("span", "dim size", attempt.file_count > 0 && count(attempt.file_count, "file")),
    lines(attempt.commits),
  );
  const row = make("details", "attempt", summary);
  row.addEventListener("toggle", () => row.append(details(attempt)), { once: true });
  row.open = expanded;
  return row;
}

/** @param {Commit[]} commits */
function lines(commits) {
  const added = commits.reduce((sum, commit) => sum + commit.insertions, 0);
  const removed = commits.reduce((sum, commit) => sum + commit.deletions, 0);
  const both = [make("span", "plus", `+${added}`), " ", make("span", "minus", `−${removed}`)];
  return make("span", "lines", ...(added + removed > 0 ? both : []));
}

/** @param {Attempt} attempt */
function details(attempt) {
  const files = attempt.files.map((file) => pathButton(data.paths[file]));
  const unlisted = attempt.file_count - files.length;
  const commits = attempt.commits.map((commit) =>
    make("div", "commit", make("code", "", commit.oid.slice(0, 8)), make("span", "", commit.subject), lines([commit])),
  );
  /** @type {[string, (Node | string)[]][]} */
  const facts = [
    ["Outcome", [`${attempt.outcome.replaceAll("_", " ")}: ${attempt.reasons.join("; ")}`]],
    ["Ran", [[DATE.format(new Date(attempt.started_at)), took(attempt), attempt.model].filter(Boolean).join(" · ")]],
    ["Prompts", attempt.prompts.map((prompt) => make("pre", "", prompt))],
    ["Files", unlisted > 0 ? [...files, `and ${count(unlisted, "more file")}`] : files],
    ["Commits", commits],
    ["Id", [make("code", "", attempt.id)]],
  ];
  const known = facts.filter(([, values]) => values.length > 0);
  return make("dl", "", ...known.flatMap(([label, values]) => [make("dt", "", label), make("dd", "", ...values)]));
}

/** @param {string} path */
function pathButton(path) {
  const element = button("path", () => refine({ file: path }), make("bdi", "", path));
  element.title = path;
  return element;
}

/** @param {Attempt} attempt */
function took({ started_at, ended_at }) {
  const seconds = ended_at ? (Date.parse(ended_at) - Date.parse(started_at)) / 1000 : 0;
  return seconds > 0 && (seconds < 120 ? `${seconds} s` : `${Math.round(seconds / 60)} min`);
}

/** @param {number} by */
function step(by) {
  const current = document.activeElement?.closest("details");
  if (!byId("more").hidden && current?.parentElement === byId("intents").lastElementChild) {
    showMore();
  }
  const rows = [...document.querySelectorAll("details")];
  rows[current ? rows.indexOf(current) + by : 0]?.querySelector("summary")?.focus();
}

function expandAll() {
  expanded = !expanded;
  document.querySelectorAll("details").forEach((row) => row.toggleAttribute("open", expanded));
}

function switchTheme() {
  const { dataset } = document.documentElement;
  const dark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = dark ? "light" : "dark";
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  /** @type {Record<string, () => void>} */
  const keys =
    event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement
      ? { Escape: () => byId(document.activeElement?.id ?? "q").blur(), Enter: () => step(1) }
      : {
          j: () => step(1),
          k: () => step(-1),
          e: expandAll,
          t: switchTheme,
          f: () => field("file").focus(),
          "/": () => field("q").focus(),
          Escape: () => refine(NO_FILTER),
        };
  if (Object.hasOwn(keys, event.key) && !event.ctrlKey && !event.metaKey && !event.altKey && !event.isComposing) {
    event.preventDefault();
    keys[event.key]();
  }
}

/** @param {string} status */
function statusChip(status) {
  const choose = () => refine({ status: filter.status === status ? "" : status });
  const chip = button("chip", choose, make("span", `status ${status}`, status), make("b", ""));
  chip.value = status;
  return chip;
}

function start() {
  document.title = `${data.repository} · ait graph`;
  byId("repository").textContent = data.repository;
  byId("about").textContent = [
    `Work recorded by ait, as of ${DATE.format(new Date(data.generated_at))}`,
    ...Object.entries(data.filters).map(([name, value]) => `only ${name} ${value}`),
    ...(data.truncated ? [`the newest ${count(data.intents.length, "intent")}`] : []),
  ].join(" · ");
  const present = new Set(everyAttempt.map((attempt) => attempt.status));
  byId("statuses").append(...STATUSES.filter((status) => present.has(status)).map(statusChip));
  const agents = [...new Set(everyAttempt.map((attempt) => attempt.agent))].sort();
  byId("agent").append(new Option("Every agent", ""), ...agents.map((agent) => new Option(agent, agent)));
  document.body.classList.toggle("bare", data.intents.length === 0);
  for (const id of /** @type {const} */ (["q", "file", "agent"])) {
    field(id).addEventListener("input", () => refine({ [id]: field(id).value }));
  }
  byId("theme").addEventListener("click", switchTheme);
  byId("more").addEventListener("click", showMore);
  const nearEnd = new IntersectionObserver(([more]) => more.isIntersecting && showMore(), { rootMargin: "600px" });
  nearEnd.observe(byId("more"));
  addEventListener("keydown", onKey);
  addEventListener("hashchange", followAddress);
  followAddress();
}

start();
