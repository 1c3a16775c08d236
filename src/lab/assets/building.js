// Choosing P-code or Orders for a column that holds a program compiles that, and choosing anything else brings it back.

import { CODE_FORMS } from "./languages.js";
import { Unusable, ask } from "./server.js";

/** @typedef {import("./shapes.js").Settings} Settings */

export class Builder {
  /** @param {import("./column.js").Column} column */
  constructor(column) {
    this.column = column;
    /** The program of each code that has been made here. @type {Map<string, Settings>} */
    this.programs = new Map();
  }

  /** The program that the column's text is, or has been compiled from. Code that has been edited is the user's own. */
  origin() {
    const { settings, languages, losses } = this.column;
    // Arrow keys pass other dialects on their way, in which the text has errors.
    const { source, dialect } = losses.lastValid;
    const isProgram = source === settings.source && languages.some(({ name, kind }) => name === dialect && kind === "program");
    return isProgram ? { ...settings, dialect } : this.programs.get(settings.source);
  }

  /** @param {Partial<Settings>} changes To the settings. */
  async choose(changes) {
    const { column } = this;
    const [program, wanted] = [this.origin(), { ...column.settings, ...changes }];
    const choosesCode = CODE_FORMS.includes(wanted.dialect) && ["dialect", "machine", "description"].some((name) => name in changes);
    if (program && choosesCode) return this.build(program, changes);
    if (!program || program.source === wanted.source || !changes.dialect) return column.change(changes);
    const { source, dialect, breakpoints, isLinked, file, encoding } = program;
    return column.replace({ ...changes, source, breakpoints, file, encoding, ...(dialect === changes.dialect && { isLinked }) });
  }

  /**
   * @param {Settings} program
   * @param {Partial<Settings>} changes
   */
  async build(program, changes) {
    const { column } = this;
    const before = { ...column.settings };
    column.change(changes);
    const { version } = column;
    const request = { program: { ...program, file: null }, target: column.question() };
    const code = /** @type {string | Unusable | undefined} */ (await ask("build", request));
    if (code === undefined || code === before.source || version !== column.version) return;
    if (code instanceof Unusable) return column.remark([`Not compiled: ${code.message}.`]);
    // Undo then takes back the choice together with the text.
    Object.assign(column.settings, before);
    this.programs.set(code, program);
    column.load({ ...changes, source: code, encoding: program.encoding });
    const title = column.languages.find(({ name }) => name === program.dialect)?.title;
    column.remark([`Compiled. Choosing ${title} brings the text back.`]);
  }
}
