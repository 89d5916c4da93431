import { useEffect, useRef, useState } from "preact/hooks";
import { useCell } from "../core/cell.js";
import { canvas, div, h2, section } from "../core/dom.js";
import { compact } from "../core/format.js";
import { theme } from "../core/theme.js";

/** @typedef {{ label: string, colour: string, data: number[] }} Series `colour` names a variable of base.css */

const DARK = matchMedia("(prefers-color-scheme: dark)");

/** Loads the large bundle only for the first chart. It is not an ES module, and defines a global instead. */
async function library() {
  await import("chart.js/auto");
  return /** @type {{ Chart: typeof import("chart.js").Chart }} */ (/** @type {unknown} */ (globalThis)).Chart;
}

/**
 * Resolves a CSS colour variable through an element, because a canvas cannot use variables.
 * @param {HTMLElement} element
 * @param {string} name
 */
function resolve(element, name) {
  element.style.color = `var(--${name})`;
  return getComputedStyle(element).color;
}

/**
 * Stacked bars, upright or on their sides.
 * @param {{ title: string, labels: string[], series: Series[], upright?: boolean }} props
 */
export function BarChart({ title, labels, series, upright = false }) {
  const element = useRef(/** @type {?HTMLCanvasElement} */ (null));
  const [dark, setDark] = useState(DARK.matches);
  useEffect(() => {
    const follow = () => setDark(DARK.matches);
    DARK.addEventListener("change", follow);
    return () => DARK.removeEventListener("change", follow);
  }, []);
  useEffect(() => {
    const surface = /** @type {HTMLCanvasElement} */ (element.current);
    const drawn = library().then((Chart) => {
      const color = resolve(surface, "dim");
      const names = { stacked: true, grid: { display: false }, ticks: { color, maxRotation: 0, autoSkip: upright } };
      const amounts = {
        stacked: true,
        grid: { color: resolve(surface, "line") },
        ticks: {
          color,
          precision: 0,
          maxTicksLimit: 6,
          callback: (/** @type {unknown} */ value) => compact(Number(value)),
        },
      };
      return new Chart(surface, {
        type: "bar",
        data: {
          labels,
          datasets: series.map(({ label, colour, data }) => ({
            label,
            data,
            backgroundColor: resolve(surface, colour),
            maxBarThickness: 28,
          })),
        },
        options: {
          animation: false,
          maintainAspectRatio: false,
          indexAxis: upright ? "x" : "y",
          scales: upright ? { x: names, y: amounts } : { x: amounts, y: names },
          plugins: { legend: { position: "bottom", labels: { color, boxWidth: 12 } } },
        },
      });
    });
    return () => void drawn.then((chart) => chart.destroy());
  }, [JSON.stringify([labels, series]), useCell(theme), dark]);
  return section("card pad", h2("", title), div("chart", canvas({ ref: element, role: "img", "aria-label": title })));
}
