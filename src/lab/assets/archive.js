// The entries under Recent. Only the user deletes their own work; examples are evicted when the storage quota is exceeded.

/** @typedef {import("./shapes.js").Settings} Settings */

/**
 * A program, or with an empty `source` just an input or a machine description.
 * @typedef {object} Entry
 * @property {string} source
 * @property {string} input
 * @property {string} description
 * @property {string} dialect
 * @property {string} name
 * @property {number} time
 * @property {string} [encoding]
 * @property {string} [machine]
 * @property {Settings["file"]} [file]
 * @property {boolean} [isExampleInput] Whether this is only an input, typed for an unmodified example.
 * @property {string} [draftId] The column of a tab that may overwrite this entry with its next state.
 */
/** @typedef {{ key: string, entry: Entry }} StoredEntry */

/** Each entry has its own key with this prefix, so that tabs do not overwrite each other's. */
const KEY_PREFIX = "wirthlab.recent.1.";

export class Archive {
  /** @param {import("./shapes.js").Catalog} catalog */
  constructor({ examples, benches }) {
    const programs = Object.values(examples).flatMap(({ sources, input }) => Object.values(sources).map((source) => ({ source, input })));
    const allExamples = [...programs, ...Object.values(benches).flat()];
    this.exampleSources = new Set(allExamples.map(({ source }) => source));
    this.exampleInputs = new Set(allExamples.map(({ input }) => input));
    /** The entries that did not fit into the storage, held in memory until `flush` succeeds. @type {Map<string, Entry>} */
    this.pending = new Map();
    this.lastTime = 0;
  }

  /**
   * Returns the entries that preserve the user's work in a column: in all of it for "source", or else in that one field.
   * @param {Omit<Entry, "time">} settings
   * @param {import("./losses.js").TextField} [field]
   * @returns {Entry[]}
   */
  createEntries({ source, input, description, dialect, name, encoding, machine, file }, field = "source") {
    const isExample = this.exampleSources.has(source);
    this.lastTime = Math.max(Date.now(), this.lastTime + 1);
    const empty = { source: "", input: "", description: "", dialect, name, time: this.lastTime };
    if (field === "source" && source.trim() && !isExample) return [{ ...empty, source, input, description, encoding, machine, file }];
    const hasInput = field !== "description" && input.trim() && !this.exampleInputs.has(input);
    const hasDescription = field !== "input" && description.trim();
    return [...(hasInput ? [{ ...empty, input, isExampleInput: isExample }] : []), ...(hasDescription ? [{ ...empty, description }] : [])];
  }

  /**
   * Queues the entries of `createEntries` for `flush`.
   * @param {Settings} settings
   * @param {import("./losses.js").TextField} field
   */
  enqueue(settings, field) {
    for (const entry of this.createEntries(settings, field)) {
      const duplicateKey = [...this.pending].find(([, other]) => isDuplicate(entry, other))?.[0];
      this.pending.set(duplicateKey ?? crypto.randomUUID(), entry);
    }
  }

  /** Writes the queued entries, and returns whether all of them fit. */
  flush() {
    for (const [key, entry] of this.pending) if (this.writeEntry(entry)) this.pending.delete(key);
    return this.pending.size === 0;
  }

  /**
   * Stores the state of a column that is still being edited, in place of its previous draft. Returns whether it fit.
   * @param {Settings} settings
   * @param {string} columnId Unique among all page loads.
   */
  writeDraft(settings, columnId) {
    const results = this.createEntries(settings).map((entry) => this.writeEntry({ ...entry, draftId: `${columnId}/${getKind(entry)}` }));
    return results.every(Boolean);
  }

  /**
   * @param {Entry} entry
   * @returns {boolean} Whether it fit.
   */
  writeEntry(entry) {
    const stored = this.readEntries();
    const write = (/** @type {string} */ key, /** @type {Entry} */ value) => this.setItem(key, JSON.stringify(value));
    const previous = stored.find(({ entry: other }) => other.draftId === entry.draftId && (entry.draftId || isSameProgram(entry, other)));
    const duplicate = stored.find((other) => isDuplicate(entry, other.entry));
    if (duplicate && (duplicate !== previous || !entry.draftId)) {
      // The entry now stands for more than one column's state, so no draft may overwrite it.
      const isExampleInput = entry.isExampleInput && duplicate.entry.isExampleInput;
      const isWritten = write(duplicate.key, { ...entry, isExampleInput, draftId: undefined });
      if (isWritten && entry.draftId && previous) this.remove(previous.key);
      return isWritten;
    }
    // A program has one entry, with its latest input. The input that this replaces gets an entry of its own.
    const replacedInputs = previous && !entry.draftId ? this.createEntries(previous.entry, "input") : [];
    return replacedInputs.every((input) => this.writeEntry(input)) && write(previous?.key ?? KEY_PREFIX + crypto.randomUUID(), entry);
  }

  /**
   * Writes to `localStorage`, evicting the oldest examples as necessary. Returns whether `value` fit.
   * @param {string} key
   * @param {string} value
   */
  setItem(key, value) {
    if (trySetItem(localStorage, key, value)) return true;
    const evictable = this.readEntries().filter(({ entry }) => this.isEvictable(entry));
    return evictable.reverse().some((oldest) => {
      this.remove(oldest.key);
      return trySetItem(localStorage, key, value);
    });
  }

  /** @param {Entry} entry */
  isEvictable({ source, description, isExampleInput }) {
    return !description && (isExampleInput || this.exampleSources.has(source));
  }

  /** Returns the stored and the queued entries, the latest first. */
  listEntries() {
    return [...Array.from(this.pending, ([key, entry]) => ({ key, entry })).reverse(), ...this.readEntries()];
  }

  /** @returns {StoredEntry[]} The latest first. */
  readEntries() {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(KEY_PREFIX));
    const stored = keys.map((key) => ({ key, entry: { input: "", description: "", ...parseJson(localStorage.getItem(key)) } }));
    return stored.filter(({ entry }) => typeof entry.source === "string").sort((first, second) => second.entry.time - first.entry.time);
  }

  /** @param {string} key */
  remove(key) {
    this.pending.delete(key);
    localStorage.removeItem(key);
  }
}

/** @param {Entry} entry */
export function getKind({ source, description }) {
  return source ? "program" : description ? "description" : "input";
}

/**
 * Whether two entries are the same program from the same file, whatever their inputs.
 * @param {Entry} first
 * @param {Entry} second
 */
function isSameProgram(first, second) {
  return first.source !== "" && isDuplicate(first, { ...second, input: first.input });
}

/**
 * @param {Entry} first
 * @param {Entry} second
 */
function isDuplicate(first, second) {
  const hasSameTexts = first.source === second.source && first.input === second.input && first.description === second.description;
  return hasSameTexts && first.file?.name === second.file?.name && first.file?.base64 === second.file?.base64;
}

/**
 * Returns false if the quota is exceeded.
 * @param {Storage} storage
 * @param {string} key
 * @param {string} value
 */
export function trySetItem(storage, key, value) {
  try {
    storage.setItem(key, value);
    return true;
  } catch (error) {
    if (error instanceof DOMException && error.name === "QuotaExceededError") return false;
    throw error;
  }
}

/**
 * Returns undefined if `text` is not JSON.
 * @param {string | null} text
 */
export function parseJson(text) {
  try {
    return JSON.parse(text ?? "");
  } catch {
    return undefined;
  }
}
