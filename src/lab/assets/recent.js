// The Recent dialog, which restores an archived program, input or machine description into any column.

import { getKind } from "./archive.js";
import { button, counted, fill, find, make } from "./dom.js";
import { nameOf } from "./files.js";
import { restoreColumn } from "./restore.js";
import { OWN_MACHINE } from "./settings.js";

/** @typedef {import("./archive.js").Entry} Entry */
/** @typedef {import("./column.js").Column} Column */

const MAX_PREVIEW_LENGTH = 2000;
const MAX_SUMMARY_LENGTH = 80;

/**
 * @param {import("./archive.js").Archive} archive
 * @param {Column[]} columns Those that are shown.
 * @param {() => void} onRemoved Called when storage has been freed.
 */
export function showRecent(archive, columns, onRemoved) {
  const dialog = find(document, "#recent", HTMLDialogElement);
  const createItem = (/** @type {import("./archive.js").StoredEntry} */ { key, entry }) => {
    const { source, input, description, dialect, time } = entry;
    const [kind, name] = [getKind(entry), nameOf(entry)];
    const openers = columns.map((column, index) =>
      button(`Open in column ${index + 1}`, () => {
        dialog.close();
        openEntry(entry, column);
      }),
    );
    const forget = button("Forget", () => {
      if (!confirm(`Forget this ${kind} of ${name} for good?`)) return;
      archive.remove(key);
      item.remove();
      onRemoved();
    });
    const language = columns[0].languages.find((known) => known.name === dialect)?.title ?? dialect;
    const label = { program: language, input: "input", description: "machine description" }[kind];
    const title = make("span", "title", make("b", "", name), ` ${label}, ${new Date(time).toLocaleString()}`);
    const preview = Object.assign(make("pre", "", (source || description || input).slice(0, MAX_PREVIEW_LENGTH)), { tabIndex: 0 });
    const details = Object.entries({ Input: input, Machine: description }).filter(([, text]) => source && text.trim());
    const hints = details.map(([heading, text]) => make("p", "hint", `${heading}: ${text.slice(0, MAX_SUMMARY_LENGTH)}`));
    const item = make("li", "", make("div", "", title, ...openers, forget), preview, ...hints);
    return item;
  };
  const entries = archive.listEntries();
  const inputs = entries.filter(({ entry }) => getKind(entry) === "input");
  fill(find(dialog, ".programs", HTMLElement), entries.filter(({ entry }) => getKind(entry) !== "input").map(createItem));
  fill(find(dialog, ".inputs", HTMLElement), inputs.map(createItem));
  find(dialog, "summary", HTMLElement).textContent = counted(inputs.length, "earlier input");
  find(dialog, "details", HTMLElement).hidden = inputs.length === 0;
  dialog.showModal();
}

/**
 * @param {Entry} entry
 * @param {Column} column
 */
function openEntry(entry, column) {
  const kind = getKind(entry);
  const restored = restoreColumn(column.catalog, { ...column.settings, encoding: "" }, entry);
  const { source, input, description, dialect, name, encoding, machine, file } = restored;
  if (kind === "program") return column.load({ source, input, dialect, name, encoding, file, machine, ...(description && { description }) });
  column.losses.archiveField(kind);
  return kind === "input" ? column.changeInput(input) : column.change({ description, machine: OWN_MACHINE });
}
