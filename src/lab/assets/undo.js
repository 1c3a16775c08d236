// Routes undo and redo to the focused element. The browser has one undo stack for the whole page, so its undo in one
// field would modify another.

import { History, difference } from "./history.js";
import { historyKey } from "./keys.js";

/** @typedef {"undo" | "redo"} Direction */

/** Replaces the browser's undo and redo, from keys or menus, with a bubbling event of that name on the focused element. */
export function interceptUndo() {
  const redirectEvent = (/** @type {Event} */ event, /** @type {Direction | undefined} */ direction) => {
    if (!direction) return;
    event.preventDefault();
    document.activeElement?.dispatchEvent(new Event(direction, { bubbles: true }));
  };
  /** @type {Record<string, Direction>} */
  const directions = { historyUndo: "undo", historyRedo: "redo" };
  document.addEventListener("keydown", (event) => redirectEvent(event, historyKey(event)));
  document.addEventListener("beforeinput", (event) => redirectEvent(event, directions[event.inputType]));
}

/**
 * Calls `handler` for undo and redo within `element`, unless a descendant handles them.
 * @param {Element} element
 * @param {(direction: Direction) => void} handler
 */
export function handleUndo(element, handler) {
  for (const direction of /** @type {const} */ (["undo", "redo"])) {
    element.addEventListener(direction, (event) => {
      event.stopPropagation();
      handler(direction);
    });
  }
}

/**
 * Gives `field` its own undo history. A value that a script assigns between two edits is one step.
 * @param {HTMLInputElement | HTMLTextAreaElement} field
 */
export function addUndoHistory(field) {
  const state = { source: field.value };
  const history = new History(state);
  const recordAssignment = () => {
    if (field.value !== state.source) history.record({ source: field.value });
    state.source = field.value;
  };
  field.addEventListener("beforeinput", recordAssignment);
  field.addEventListener("input", (event) => {
    if (field.value === state.source) return;
    const edit = difference(state.source, field.value, field.selectionEnd ?? undefined);
    history.recordTyping(field.value, event instanceof InputEvent ? event.inputType : "", edit);
    state.source = field.value;
  });
  handleUndo(field, (direction) => {
    recordAssignment();
    const source = history[direction]()?.source;
    if (source === undefined) return;
    const caret = difference(state.source, source).endAfter;
    field.value = state.source = source;
    field.setSelectionRange(caret, caret);
    field.dispatchEvent(new Event("input", { bubbles: true }));
  });
}
