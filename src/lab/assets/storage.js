// Stores the bench in the browser, and reports when that fails.

import { Archive, parseJson, trySetItem } from "./archive.js";
import { notify } from "./dom.js";
import { TEXT_FIELDS } from "./losses.js";

/** @typedef {import("./shapes.js").Settings} Settings */
/** @typedef {import("./shapes.js").Bench} Bench */
/** @typedef {import("./shapes.js").Catalog} Catalog */

/** An incompatible format must take a new key, and still read these. */
const BENCH_KEY = "wirthlab.bench.1";
/** A bench that came in a link is stored in its tab alone. */
const LINKED_KEY = "wirthlab.linked.1";

const QUOTA_MESSAGE =
  "The browser's storage is full, and nothing can be removed without losing your work. Your latest changes are not stored, " +
  "and will be lost when this tab closes. Save them to a file, or forget some texts under Recent.";
const UNAVAILABLE_MESSAGE = "The browser's storage is unavailable. Your changes will be lost when this tab closes, so save them to a file.";

export class BenchStore {
  /** @param {Catalog} catalog */
  constructor(catalog) {
    this.archive = new Archive(catalog);
    /** It is new on each load, because a duplicated tab inherits `sessionStorage`. */
    this.pageId = crypto.randomUUID();
    /** The bench that this page last wrote to `localStorage`. */
    this.lastWritten = "";
    this.hasUnstoredChanges = false;
    addEventListener("beforeunload", (event) => this.hasUnstoredChanges && event.preventDefault());
  }

  /**
   * Each tab has its own bench, and a new tab starts with the one that was changed last.
   * @returns {Partial<Bench>}
   */
  loadBench() {
    try {
      return JSON.parse(sessionStorage.getItem(BENCH_KEY) ?? localStorage.getItem(BENCH_KEY) ?? "{}") ?? {};
    } catch {
      notify("storage", "The bench that this browser had kept cannot be read.");
      return {};
    }
  }

  /**
   * Writes `bench` and the archive's queued entries.
   * @param {Bench} bench
   */
  saveBench(bench) {
    let message = UNAVAILABLE_MESSAGE;
    try {
      // The queue goes first, as it may hold what the stored bench is about to lose. A smaller bench may then make room for it.
      this.archive.flush();
      const results = [this.writeBench(bench), this.archive.flush()];
      message = results.every(Boolean) ? "" : QUOTA_MESSAGE;
    } catch (error) {
      if (!(error instanceof DOMException)) throw error;
    }
    this.hasUnstoredChanges = message !== "";
    notify("storage", message);
  }

  /**
   * Another tab's bench is overwritten only once its columns are in the archive.
   * @param {Bench} bench
   * @returns {boolean} Whether everything fit.
   */
  writeBench(bench) {
    const text = JSON.stringify({ ...bench, pageId: this.pageId });
    const [latest, own] = [localStorage, sessionStorage].map((storage) => storage.getItem(BENCH_KEY));
    const isInSession = trySetItem(sessionStorage, BENCH_KEY, text);
    const isOwn = latest === null || latest === this.lastWritten || (latest === own && wasReloaded());
    const isWritten = (isOwn || this.archiveBench(latest)) && this.archive.setItem(BENCH_KEY, text);
    if (isWritten) this.lastWritten = text;
    return isWritten && isInSession;
  }

  /**
   * A bench that cannot be parsed is archived verbatim, since its texts may still be in it.
   * @param {string} text
   * @returns {boolean} Whether everything fit.
   */
  archiveBench(text) {
    const defaults = { source: "", input: "", description: "", dialect: "", name: "unreadable bench" };
    const { columns, pageId = crypto.randomUUID() } = parseJson(text) ?? {};
    const parsedColumns = Array.isArray(columns) ? columns.map((column) => ({ ...defaults, ...column })) : undefined;
    const isReadable = parsedColumns?.every((column) => TEXT_FIELDS.every((field) => typeof column[field] === "string"));
    const storedColumns = parsedColumns && isReadable ? parsedColumns : [{ ...defaults, source: text }];
    return storedColumns.every((column, index) => this.archive.writeDraft(column, `${pageId}/${index}`));
  }
}

/** The store of a tab that has opened a link. It never modifies the user's own bench. */
export class LinkedBenchStore extends BenchStore {
  /**
   * @param {Catalog} catalog
   * @param {string} fragment
   * @param {Partial<Bench>} linkedBench The bench in `fragment`.
   */
  constructor(catalog, fragment, linkedBench) {
    super(catalog);
    this.fragment = fragment;
    this.linkedBench = linkedBench;
    /** The settings of each column when its draft was last written. @type {Settings[]} */
    this.drafts = [];
  }

  loadBench() {
    const stored = parseJson(sessionStorage.getItem(LINKED_KEY));
    return { theme: super.loadBench().theme, ...(stored?.fragment === this.fragment ? stored.bench : this.linkedBench) };
  }

  /**
   * The tab may be closed at any time, so each modified column also has a draft in the archive.
   * @param {Bench} bench
   */
  writeBench(bench) {
    const isInSession = trySetItem(sessionStorage, LINKED_KEY, JSON.stringify({ fragment: this.fragment, bench }));
    const results = bench.columns.map((settings, index) => {
      const baseline = this.drafts[index] ?? this.linkedBench.columns?.[index];
      if (TEXT_FIELDS.every((field) => settings[field] === (baseline?.[field] ?? ""))) return true;
      const isWritten = this.archive.writeDraft(settings, `${this.pageId}/${index}`);
      if (isWritten) this.drafts[index] = { ...settings };
      return isWritten;
    });
    return isInSession && results.every(Boolean);
  }
}

function wasReloaded() {
  return performance.getEntriesByType("navigation").some((entry) => entry instanceof PerformanceNavigationTiming && entry.type === "reload");
}
