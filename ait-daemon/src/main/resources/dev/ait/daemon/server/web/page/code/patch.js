/**
 * @typedef {object} Line
 * @property {"same" | "added" | "removed"} kind
 * @property {number} old its number before the change, or 0
 * @property {number} now its number after the change, or 0
 * @property {string} text
 * @property {string[]} source the hunk's lines of its side, which are highlighted together
 * @property {number} index its place in `source`
 * @property {boolean} [unended] whether it is the last, and has no line feed
 * @property {Line} [partner] the line that it replaces, or is replaced by
 */

/**
 * @typedef {{ heading: string, lines: Line[] }} Hunk
 * @typedef {{ path: string, oldPath: string, blobs: string, notes: string[], hunks: Hunk[], insertions: number, deletions: number }} FilePatch
 */

/** @type {Record<string, string>} */
const ESCAPES = { a: "%07", b: "%08", t: "%09", n: "%0A", v: "%0B", f: "%0C", r: "%0D" };

/** @type {[RegExp, string][]} */
const NOTES = [
  [/^new file mode 120000/, "new link"],
  [/^new file/, "new"],
  [/^deleted file/, "deleted"],
  [/^Binary files/, "binary"],
  [/^new mode 100755/, "now executable"],
  [/^new mode 100644/, "no longer executable"],
];

/**
 * Reads a path as git writes it: in quotes with C's escapes if it has unusual bytes.
 * @param {string} written
 */
function unquote(written) {
  if (!written.startsWith('"')) {
    return written;
  }
  const encoded = written
    .slice(1, -1)
    .replaceAll("%", "%25")
    .replace(/\\([0-7]{3}|.)/g, (_, /** @type {string} */ escape) =>
      escape.length > 1 ? `%${parseInt(escape, 8).toString(16).padStart(2, "0")}` : (ESCAPES[escape] ?? escape),
    );
  try {
    return decodeURIComponent(encoded);
  } catch {
    return written.slice(1, -1);
  }
}

/**
 * Splits the header in the middle: its two names are the same, unless `rename` lines follow.
 * @param {string} names
 * @returns {FilePatch}
 */
function startFile(names) {
  const path = unquote(names.slice(0, Math.floor(names.length / 2))).slice("a/".length);
  return { path, oldPath: path, blobs: "", notes: [], hunks: [], insertions: 0, deletions: 0 };
}

/**
 * @param {FilePatch} file
 * @param {string} line
 */
function readHeader(file, line) {
  const [, end, name] = /^rename (from|to) (.*)/s.exec(line) ?? [];
  if (end) {
    file[end === "from" ? "oldPath" : "path"] = unquote(name);
  }
  file.blobs = /^index (\w{7})\w*(\.\.\w{7})/.exec(line)?.slice(1).join("") ?? file.blobs;
  file.notes.push(
    ...NOTES.filter(([pattern]) => pattern.test(line))
      .slice(0, 1)
      .map(([, note]) => note),
  );
}

/**
 * @param {FilePatch} file
 * @param {string} text
 */
function readHunk(file, text) {
  const [header, ...rows] = text.split("\n");
  const [, oldStart, nowStart, heading] = /^@@ -(\d+)\S* \+(\d+)\S* @@ ?(.*)/s.exec(header) ?? [];
  const [before, after] = /** @type {string[][]} */ ([[], []]);
  /** @type {Line[]} */
  const lines = [];
  /** @type {Line[]} */
  let removed = [];
  let paired = 0;
  for (const row of rows.filter(Boolean)) {
    if (row[0] === "\\") {
      lines[lines.length - 1].unended = true;
      continue;
    }
    const kind = row[0] === "+" ? "added" : row[0] === "-" ? "removed" : "same";
    const old = kind === "added" ? 0 : Number(oldStart) + before.push(row.slice(1)) - 1;
    const now = kind === "removed" ? 0 : Number(nowStart) + after.push(row.slice(1)) - 1;
    const source = kind === "removed" ? before : after;
    /** @type {Line} */
    const line = { kind, old, now, text: row.slice(1), source, index: source.length - 1 };
    if (kind === "same") {
      [removed, paired] = [[], 0];
    } else if (kind === "removed") {
      removed.push(line);
      file.deletions++;
    } else {
      line.partner = removed[paired++];
      if (line.partner) {
        line.partner.partner = line;
      }
      file.insertions++;
    }
    lines.push(line);
  }
  file.hunks.push({ heading: heading ?? "", lines });
}

/**
 * Reads git's patch format. Every line of content starts with a sign or a space, so none looks like a header.
 * @param {string} patch
 */
export function parsePatch(patch) {
  return `\n${patch}`
    .split("\ndiff --git ")
    .slice(1)
    .map((text) => {
      const [head, ...hunks] = text.split(/\n(?=@@ )/);
      const [names, ...headers] = head.split("\n");
      const file = startFile(names);
      headers.forEach((line) => readHeader(file, line));
      hunks.forEach((hunk) => readHunk(file, hunk));
      return file;
    });
}

/**
 * A line's name in an address: L and its old number if it was removed, else R and its new one.
 * @param {Line} line
 */
export const lineName = (line) => (line.kind === "removed" ? `L${line.old}` : `R${line.now}`);
