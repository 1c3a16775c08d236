// Keyboard shortcuts. A button's are those in its `aria-keyshortcuts`.

/**
 * The letter of a key, or else its name. On a keyboard for another alphabet, letters go by the keys' places.
 * @param {KeyboardEvent} event
 */
function nameOf({ key, code }) {
  return /^[a-z]$/i.test(key) ? key.toUpperCase() : code.startsWith("Key") ? code.slice(-1) : key;
}

/** @param {KeyboardEvent} event */
export function historyKey(event) {
  if (!(event.ctrlKey || event.metaKey) || event.altKey) return undefined;
  if (nameOf(event) === "Z") return event.shiftKey ? "redo" : "undo";
  return nameOf(event) === "Y" ? "redo" : undefined;
}

/** @param {KeyboardEvent} event */
export function isSaveKey(event) {
  return (event.ctrlKey || event.metaKey) && !event.altKey && nameOf(event) === "S";
}

/**
 * The button that a key stands for. A letter counts only where nothing is being typed, and for a button in sight.
 * @param {KeyboardEvent} event
 * @param {Element} root
 */
export function buttonFor(event, root) {
  if (event.ctrlKey || event.metaKey || event.altKey) return undefined;
  const [isLetter, shortcut] = [nameOf(event).length === 1, `${event.shiftKey ? "Shift+" : ""}${nameOf(event)}`];
  const isTyping = event.target instanceof Element && event.target.matches("textarea, select, input:not([type=range])");
  const own = [...root.querySelectorAll("button")].find((button) => button.ariaKeyShortcuts?.split(" ").includes(shortcut));
  return isLetter && (isTyping || !own?.offsetParent) ? undefined : own;
}

/**
 * Lets each button's tooltip name its keys.
 * @param {ParentNode} root
 */
export function nameKeys(root) {
  for (const button of root.querySelectorAll("button")) {
    if (button.ariaKeyShortcuts) button.title = `${button.ariaLabel}: ${button.ariaKeyShortcuts.replace(" ", " or ")}`;
  }
}
