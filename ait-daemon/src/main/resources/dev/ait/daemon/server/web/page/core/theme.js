import { keptCell } from "./cell.js";

const THEMES = ["auto", "light", "dark"];

export const theme = keptCell("theme", "auto");

export function nextTheme() {
  theme.set(THEMES[(THEMES.indexOf(theme.value) + 1) % THEMES.length]);
}

function apply() {
  document.documentElement.dataset.theme = theme.value;
}

theme.listen(apply);
apply();
