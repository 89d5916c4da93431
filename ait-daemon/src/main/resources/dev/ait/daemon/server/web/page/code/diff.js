import { h } from "preact";
import { useMemo, useState } from "preact/hooks";
import { button, div, header, section, span } from "../core/dom.js";
import { lineCounts } from "../parts/badges.js";
import { checkbox } from "../parts/controls.js";
import { Block, inBlocks } from "../parts/lazy.js";
import { codeText } from "./text.js";

/** @import { ComponentChildren } from "preact" */
/** @import { FilePatch, Hunk, Line } from "./patch.js" */

/**
 * A hunk's heading, one line, or the old and the new line side by side.
 * @typedef {{ hunk?: Hunk, cells: (Line | undefined)[] }} DiffRow
 */

/**
 * @typedef {object} Props
 * @property {FilePatch} file
 * @property {boolean} [split]
 * @property {boolean} [viewed] it then starts folded
 * @property {() => void} [onViewed]
 * @property {Line} [selected]
 * @property {(file: FilePatch, line: Line) => void} [onSelect]
 * @property {(file: FilePatch, line: Line) => ComponentChildren} [below] what goes under a line
 */

const SIGNS = { same: "", added: "+", removed: "−" };

/**
 * @param {Hunk} hunk
 * @param {boolean} split
 * @returns {DiffRow[]}
 */
function rowsOf(hunk, split) {
  const rows = hunk.lines.flatMap((line) => {
    if (!split) {
      return [{ cells: [line] }];
    }
    if (line.kind === "added") {
      return line.partner ? [] : [{ cells: [undefined, line] }];
    }
    return [{ cells: [line, line.kind === "same" ? line : line.partner] }];
  });
  const first = hunk.lines.at(0);
  return first && Math.max(first.old, first.now) > 1 ? [{ hunk, cells: [] }, ...rows] : rows;
}

/**
 * @param {DiffRow} row
 * @param {Props} props
 */
function showRow({ hunk, cells }, { file, selected, onSelect, below }) {
  if (hunk) {
    return div("hunk", span("", "⋯"), hunk.heading);
  }
  const shown = cells.map((line, side) => {
    if (!line) {
      return div("line absent");
    }
    const numbers = cells.length > 1 ? [side ? line.now : line.old] : [line.old, line.now];
    return div(
      {
        class: `line ${line.kind}${line === selected ? " selected" : ""}`,
        onClick: () => getSelection()?.type !== "Range" && onSelect?.(file, line),
      },
      numbers.map((each) => span("number", each || "")),
      span("sign", SIGNS[line.kind]),
      codeText(file.path, line),
    );
  });
  return [div("row", shown), [...new Set(cells)].map((line) => line && below?.(file, line))];
}

/**
 * One file's changes. A file that is new or deleted has only one side, and is never split.
 * @param {Props} props
 */
export function FileDiff(props) {
  const { file, selected, onSelect } = props;
  const split = Boolean(props.split) && !file.notes.some((note) => note === "new" || note === "deleted");
  const [folded, setFolded] = useState(Boolean(props.viewed));
  const blocks = useMemo(
    () =>
      inBlocks(file.hunks.flatMap((hunk) => rowsOf(hunk, split))).map((rows) => {
        const lines = new Set(rows.flatMap((row) => row.cells));
        return { rows, lines, text: [...lines].map((line) => line?.text).join("\n") };
      }),
    [file, split],
  );
  const open = !folded || selected !== undefined;
  return section(
    `card file${onSelect ? " selectable" : ""}`,
    header(
      "",
      button(
        { class: "quiet", "aria-expanded": open, "aria-label": "Fold or unfold", onClick: () => setFolded(open) },
        open ? "▾" : "▸",
      ),
      span("path", file.oldPath === file.path ? file.path : `${file.oldPath} → ${file.path}`),
      file.notes.map((note) => span("badge plain", note)),
      span("grow"),
      lineCounts(file),
      props.onViewed && checkbox("Viewed", Boolean(props.viewed), props.onViewed),
    ),
    open &&
      div(
        "code",
        blocks.map(({ rows, lines, text }) =>
          h(Block, {
            rows: rows.length,
            text,
            needed: selected !== undefined && lines.has(selected),
            show: () => rows.map((row) => showRow(row, props)),
          }),
        ),
      ),
  );
}
