// Linked columns hold versions of one program. Their statements light up together, and they can step together.

import { notify } from "./dom.js";
import { Unusable, ask } from "./server.js";

/** @typedef {import("./column.js").Column} Column */
/** @typedef {(import("./shapes.js").Twin | null)[][]} Rows */

export class Twins {
  /** @param {() => Column[]} shown */
  constructor(shown) {
    this.shown = shown;
    /** Which lines belong together in these versions of the texts. @type {{ versions: string, rows: Promise<unknown> } | null} */
    this.aligned = null;
    /** Counts the pointings, so that a late answer lights nothing. */
    this.pointings = 0;
    this.stepped = Promise.resolve();
  }

  linked() {
    const linked = this.shown().filter(({ settings, language }) => settings.isLinked && language.kind === "program");
    return linked.length > 1 ? linked : [];
  }

  /**
   * @param {Column} column
   * @param {number} line
   */
  async point(column, line) {
    const [linked, pointing] = [this.linked(), (this.pointings += 1)];
    const own = linked.indexOf(column);
    const all = own >= 0 && line > 0 ? await this.rows(linked) : [];
    if (pointing !== this.pointings) return;
    const rows = all.filter(({ [own]: twin }) => twin && twin.first_line <= line && line <= twin.last_line);
    for (const other of this.shown()) {
      const twins = rows.flatMap((row) => row[linked.indexOf(other)] ?? []);
      const lines = twins.flatMap(({ first_line, last_line }) => Array.from({ length: last_line - first_line + 1 }, (_, n) => first_line + n));
      other.editor.mark("twin", lines);
      if (other !== column) other.editor.reveal(lines[0] ?? 0);
    }
  }

  /**
   * They are asked for only when somebody points, so typing pays nothing.
   * @param {Column[]} linked
   */
  async rows(linked) {
    const versions = this.shown().map((column) => (linked.includes(column) ? column.version : "")).join();
    if (this.aligned?.versions !== versions) {
      this.aligned = { versions, rows: ask("align", { columns: linked.map((column) => column.question()) }) };
    }
    const rows = await this.aligned.rows;
    return Array.isArray(rows) ? /** @type {Rows} */ (rows) : [];
  }

  /** @param {boolean} backwards */
  step(backwards) {
    this.stepped = this.stepped.then(async () => {
      const linked = this.linked();
      if (linked.length === 0) return;
      const columns = linked.map((column) => ({ ...column.question(), step: column.debugger.step }));
      const steps = await ask("together", { columns, backwards });
      notify("together", steps instanceof Unusable ? `Not stepped: ${steps.message}.` : "");
      if (!Array.isArray(steps)) return;
      linked.forEach((column, index) => column.debugger.moveTo(steps[index], columns[index].step));
      await Promise.all(linked.map((column) => column.openTab("debug")));
    });
  }
}

/** The texts that Translate has written. To replace one of these loses nothing. @type {Set<string>} */
const written = new Set();

/**
 * Fills the other columns with a program's translations. A column whose dialect has none stays as it is, and says why.
 * @param {Column} original
 * @param {Column[]} columns
 * @param {import("./archive.js").Archive} archive
 * @param {() => void} showAll
 */
export async function translate(original, columns, archive, showAll) {
  const { version } = original;
  const translations = /** @type {import("./shapes.js").Translation[] | undefined} */ (await ask("translate", original.question()));
  if (!translations || version !== original.version) return;
  const reasons = (/** @type {string[]} */ notes) => [...new Set(notes)].map((note) => `Not translated: ${note}.`);
  if (translations.every(({ source }) => source === null)) {
    original.change({ isLinked: false });
    return original.remark(reasons(translations.flatMap(({ notes }) => notes)));
  }

  showAll();
  const { name, input, encoding, profile, switches, scheme } = original.settings;
  const others = columns.filter((column) => column !== original);
  const free = others.filter(({ settings }) => !translations.some(({ dialect }) => dialect === settings.dialect));
  original.change({ isLinked: true });
  for (const { dialect, source, notes } of translations) {
    const column = others.find(({ settings }) => settings.dialect === dialect) ?? free.shift() ?? others.at(-1);
    if (!column) break;
    others.splice(others.indexOf(column), 1);
    if (source === null) {
      column.change({ isLinked: false });
      column.remark(reasons(notes));
      continue;
    }
    written.add(source);
    const hadWork = archive.createEntries(column.settings).some((entry) => entry.source) && !written.has(column.settings.source);
    column.load({ source, dialect, name, input, encoding, profile, switches, scheme, isLinked: true });
    column.remark([...notes.map((note) => `Note: ${note}.`), ...(hadWork ? ["Your text is under Recent, and Undo brings it back."] : [])]);
  }
}
