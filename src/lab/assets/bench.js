// The bench as a whole: its columns, and what passes between them.

import { Column } from "./column.js";
import { find } from "./dom.js";
import { columnsOf, listExamples } from "./examples.js";
import { buttonFor, nameKeys } from "./keys.js";
import { BY_GRAMMAR, GRAMMAR } from "./languages.js";
import { benchIn, showLink } from "./link.js";
import { showRecent } from "./recent.js";
import { MOST_COLUMNS, restore } from "./restore.js";
import { ask, server, watchServer } from "./server.js";
import { BenchStore, LinkedBenchStore } from "./storage.js";
import { Twins, translate } from "./twins.js";
import { interceptUndo } from "./undo.js";

/** @typedef {import("./shapes.js").Catalog} Catalog */

class Bench {
  /**
   * @param {Catalog} catalog
   * @param {BenchStore} store
   */
  constructor(catalog, store) {
    this.catalog = catalog;
    this.store = store;
    this.state = restore(catalog, store.loadBench());
    this.twins = new Twins(() => this.shown());
    this.together = find(document, "#together", HTMLElement);
    /** @type {Column[]} */
    this.columns = this.state.columns.map(
      (settings) =>
        new Column(settings, catalog, {
          save: () => store.saveBench(this.state),
          archive: (snapshot, field) => store.archive.enqueue(snapshot, field),
          isExample: (text) => Object.values(catalog.examples).some(({ sources }) => Object.values(sources).includes(text)),
          changed: (column) => this.changed(column),
          sharingInput: (column, input) => this.sharingInput(column, input),
          pointed: (column, line) => this.twins.point(column, line),
          grammarFor: (column) => this.nearest(column, ({ settings }) => settings.dialect === GRAMMAR)?.settings.source,
          checkBeside: (column) => this.checkBeside(column),
          translate: (column) => translate(column, this.columns, store.archive, () => this.showAtLeast(MOST_COLUMNS)),
        }),
    );
    this.listen();
    this.arrange();
  }

  shown() {
    return this.columns.slice(0, this.state.count);
  }

  listen() {
    const { state, store, catalog } = this;
    const [picker, count, theme] = ["#example", "#count", "#theme"].map((id) => find(document, id, HTMLSelectElement));
    for (const choice of [count, theme]) {
      choice.addEventListener("change", () => {
        [state.count, state.theme] = [Number(count.value), theme.value];
        store.saveBench(state);
        this.arrange();
      });
    }
    listExamples(picker, catalog);
    picker.addEventListener("change", () => {
      const programs = picker.value ? columnsOf(catalog, picker.value, this.shown().map(({ settings }) => settings)) : [];
      this.showAtLeast(programs.length);
      programs.forEach((program, index) => this.columns[index].load(program));
    });
    const actions = {
      "#show-recent": () => showRecent(store.archive, this.shown(), () => store.hasUnstoredChanges && store.saveBench(state)),
      "#show-link": () => showLink(state),
      "#run-all": () => this.runAll(),
    };
    for (const [id, action] of Object.entries(actions)) find(document, id, HTMLElement).addEventListener("click", action);
    for (const control of this.together.querySelectorAll("button")) {
      control.addEventListener("click", () => this.twins.step(control.value === "back"));
    }
    nameKeys(this.together);
    interceptUndo();
    document.addEventListener("keydown", (event) => this.pressed(event));
    server.addEventListener("gone", () => this.columns.forEach((column) => column.showUnchecked("? Not checked")));
    server.addEventListener("back", () => this.shown().forEach((column) => column.refresh()));
  }

  arrange() {
    const [main, { count, theme }] = [find(document, "main", HTMLElement), this.state];
    // A column that stays must not be moved, or it would lose its place in the text.
    this.columns.forEach(({ root }, index) => (index >= count ? root.remove() : root.isConnected || main.append(root)));
    find(document, "#count", HTMLSelectElement).value = String(count);
    find(document, "#theme", HTMLSelectElement).value = theme;
    document.documentElement.style.colorScheme = theme;
    this.together.hidden = this.twins.linked().length === 0;
    this.shown().forEach((column) => column.refresh());
  }

  /** @param {number} count */
  showAtLeast(count) {
    this.state.count = Math.max(this.state.count, count);
    for (const column of count > 1 ? this.columns : []) column.widen(false);
    this.arrange();
  }

  runAll() {
    this.shown().forEach((column) => column.run());
  }

  /**
   * The debugger's keys go to the column that has the keyboard, or else to the first that is being debugged.
   * @param {KeyboardEvent} event
   */
  pressed(event) {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) return this.runAll();
    if (document.querySelector("dialog[open]")) return;
    const runnable = this.shown().filter((column) => column.canRun);
    const column =
      runnable.find(({ root }) => root.contains(document.activeElement)) ??
      runnable.find(({ settings }) => settings.tab === "debug") ??
      runnable[0];
    const [shared, own] = [!this.together.hidden && buttonFor(event, this.together), column && buttonFor(event, column.root)];
    if (shared || own) event.preventDefault();
    if (shared) shared.click();
    else if (own && column.settings.tab !== "debug") column.openTab("debug");
    else if (own) own.click();
  }

  /** @param {Column} column */
  changed(column) {
    this.together.hidden = this.twins.linked().length === 0;
    for (const other of this.shown()) {
      if (other !== column && other.settings.dialect === BY_GRAMMAR && column.settings.dialect !== BY_GRAMMAR) other.refresh();
    }
  }

  /**
   * Hidden columns count too, or they would come back with an input of the past.
   * @param {Column} column
   * @param {string} input
   */
  sharingInput(column, input) {
    const shares = (/** @type {Column} */ { settings }) => settings.isLinked && settings.input === input;
    return column.settings.isLinked ? this.columns.filter((other) => other !== column && shares(other)) : [];
  }

  /**
   * Of two that are as near, the left.
   * @param {Column} column
   * @param {(other: Column) => boolean} isWanted
   */
  nearest(column, isWanted) {
    const distance = (/** @type {Column} */ other) => Math.abs(this.columns.indexOf(other) - this.columns.indexOf(column));
    return this.shown().filter(isWanted).sort((first, second) => distance(first) - distance(second)).at(0);
  }

  /** @param {Column} grammar */
  checkBeside(grammar) {
    const own = this.columns.indexOf(grammar);
    const next = own + 1 < MOST_COLUMNS ? own + 1 : own - 1;
    this.showAtLeast(Math.max(next + 1, 2));
    this.columns[next].change({ dialect: BY_GRAMMAR, tab: "tree" });
  }
}

const catalog = /** @type {Catalog | undefined} */ (await ask("catalog"));
const given = await benchIn(location.hash);
find(document, "#from-link", HTMLElement).hidden = !given;
document.body.inert = false;
addEventListener("hashchange", () => location.reload());
if (catalog) {
  new Bench(catalog, given ? new LinkedBenchStore(catalog, location.hash, given) : new BenchStore(catalog));
  watchServer();
}
