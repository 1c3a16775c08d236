// Making and finding elements. Text only ever goes in as text nodes, so a program cannot become markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/**
 * @template {Element} Kind
 * @param {ParentNode} root
 * @param {string} selector
 * @param {new () => Kind} kind
 * @returns {Kind}
 */
export function find(root, selector, kind) {
  const element = root.querySelector(selector);
  if (!(element instanceof kind)) throw new Error(`the page lacks ${selector}`);
  return element;
}

/**
 * @param {string} label
 * @param {() => void} action
 */
export function button(label, action) {
  const element = make("button", "", label);
  element.addEventListener("click", action);
  return element;
}

/**
 * Replaces the children, of which there may be too many to pass as arguments.
 * @param {Element} parent
 * @param {Node[]} children
 */
export function fill(parent, children) {
  const fragment = document.createDocumentFragment();
  for (const child of children) fragment.append(child);
  parent.replaceChildren(fragment);
}

/** What each element that `patch` has made was made from. @type {WeakMap<Element, string>} */
const keys = new WeakMap();

/**
 * Gives `parent` a child for each item, and makes only those anew whose items have changed.
 * @template Item
 * @param {Element} parent
 * @param {Item[]} items
 * @param {(item: Item) => Element} build
 */
export function patch(parent, items, build) {
  const old = [...parent.children];
  items.forEach((item, index) => {
    const key = typeof item === "string" ? item : JSON.stringify(item);
    if (old[index] && keys.get(old[index]) === key) return;
    const child = build(item);
    keys.set(child, key);
    if (old[index]) old[index].replaceWith(child);
    else parent.append(child);
  });
  for (const child of old.slice(items.length)) child.remove();
}

/**
 * A message, with what it quotes set as code.
 * @param {string} message
 */
export function prose(message) {
  return message.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? make("code", "", part) : part));
}

/** What is wrong at present, by topic. @type {Map<string, string>} */
const notices = new Map();

/**
 * @param {string} topic
 * @param {string} message An empty one takes back the last on this topic.
 */
export function notify(topic, message) {
  notices.set(topic, message);
  const [notice, text] = [find(document, "#notice", HTMLElement), [...notices.values()].join(" ").trim()];
  if (notice.textContent !== text) notice.textContent = text;
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
