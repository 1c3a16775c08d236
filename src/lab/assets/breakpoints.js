// Breakpoints are numbers of lines. They move with their lines, and stand only where there is code.

/**
 * Where they are after an edit. That of a line which is deleted goes with it.
 * @param {number[]} breakpoints
 * @param {string} before
 * @param {string} after
 * @param {import("./history.js").Difference} difference
 */
export function moved(breakpoints, before, after, { start, endBefore, endAfter }) {
  const lineEnds = (/** @type {string} */ text) => text.split("\n").length - 1;
  const [removed, added] = [before.slice(start, endBefore), after.slice(start, endAfter)].map(lineEnds);
  if (removed === added || breakpoints.length === 0) return breakpoints;
  const ahead = before.slice(0, start).split("\n");
  const [first, last] = [ahead.length, ahead.length + removed];
  const [keepsFirst, keepsLast] = [ahead[first - 1], before.slice(endBefore).split("\n", 1)[0]].map((rest) => rest.trim() !== "");
  const move = (/** @type {number} */ line) =>
    line < first || (line === first && keepsFirst) ? [line]
    : line > last || (line === last && keepsLast) ? [line + added - removed]
    : [];
  return [...new Set(breakpoints.flatMap(move))];
}

/**
 * Each goes to the next line that has code, or else to the last.
 * @param {number[]} breakpoints
 * @param {number[]} linesWithCode None while the program has errors.
 * @param {number} [typedLine] One on this line stays, as its code may be about to come back.
 */
export function snapped(breakpoints, linesWithCode, typedLine) {
  const snap = (/** @type {number} */ line) => linesWithCode.find((other) => other >= line) ?? linesWithCode.at(-1) ?? line;
  return [...new Set(breakpoints.map((line) => (line === typedLine ? line : snap(line))))];
}
