// What Enter, Tab and Shift-Tab do in the editor.

/** @typedef {{ start: number, end: number, text: string, selects?: boolean }} Edit */

/**
 * @param {KeyboardEvent} event
 * @param {HTMLTextAreaElement} area
 * @returns {Edit | undefined} Nothing for a key that is left to the browser.
 */
export function editForKey({ key, shiftKey, ctrlKey, metaKey, altKey, isComposing }, area) {
  if ((key !== "Enter" && key !== "Tab") || ctrlKey || metaKey || altKey || isComposing) return undefined;
  const { value, selectionStart: start, selectionEnd: end } = area;
  const lineStart = start === 0 ? 0 : value.lastIndexOf("\n", start - 1) + 1;
  if (key === "Enter") return { start, end, text: `\n${/^[ \t]*/.exec(value.slice(lineStart, start))?.[0]}` };

  const unit = /^\t/m.test(value) ? "\t" : "  ";
  if (start === end && !shiftKey) return { start, end, text: unit.slice((start - lineStart) % unit.length) };
  // A selection that ends at the start of a line does not take that line in.
  const last = end > start && value[end - 1] === "\n" ? end - 1 : end;
  const linesEnd = start === end ? lineStart + value.slice(lineStart).search(/[^ \t]|$/) : `${value}\n`.indexOf("\n", last);
  const lines = value.slice(lineStart, linesEnd);
  const text = shiftKey ? lines.replace(/^(\t| {1,2})/gm, "") : lines.replace(/^(?=.)/gm, unit);
  return { start: lineStart, end: linesEnd, text, selects: start < end };
}
