// One column of the bench: a text with its settings, its problems and its tabs.

import { moved, snapped } from "./breakpoints.js";
import { Builder } from "./building.js";
import { getCodec } from "./codec.js";
import { Debugger } from "./debugger.js";
import { counted, find } from "./dom.js";
import { Editor } from "./editor.js";
import { showEncodingDialog } from "./encoding.js";
import * as files from "./files.js";
import { History, difference } from "./history.js";
import { isSaveKey, nameKeys } from "./keys.js";
import { BY_GRAMMAR, GRAMMAR, languages } from "./languages.js";
import { LossDetector } from "./losses.js";
import { Tabs } from "./panels.js";
import { showProblems, verdict } from "./problems.js";
import { Prompt } from "./prompt.js";
import { EncodingError } from "./roundtrip.js";
import { Unusable, ask, oneAtATime } from "./server.js";
import { SettingsForm } from "./settings.js";
import { makeSplitter } from "./splitter.js";
import { swapSwitches } from "./switches.js";
import { addUndoHistory, handleUndo } from "./undo.js";

/** @typedef {import("./shapes.js").Checked} Checked */
/** @typedef {import("./shapes.js").Ran} Ran */
/** @typedef {import("./shapes.js").Settings} Settings */

/**
 * What a column needs of the bench.
 * @typedef {object} Host
 * @property {() => void} save
 * @property {(settings: Settings, field: import("./losses.js").TextField) => void} archive The next `save` stores it.
 * @property {(source: string) => boolean} isExample
 * @property {(column: Column) => void} changed
 * @property {(column: Column, input: string) => Column[]} sharingInput The linked columns that have this input too.
 * @property {(column: Column, line: number) => void} pointed
 * @property {(column: Column) => string | undefined} grammarFor
 * @property {(column: Column) => void} checkBeside
 * @property {(column: Column) => void} translate
 */

/** After so many milliseconds without an answer, the last verdict no longer stands. */
const PATIENCE = 700;

export class Column {
  /**
   * @param {Settings} settings The column keeps them up to date.
   * @param {import("./shapes.js").Catalog} catalog
   * @param {Host} host
   */
  constructor(settings, catalog, host) {
    const template = find(document, "#column", HTMLTemplateElement);
    this.root = find(document.importNode(template.content, true), "section", HTMLElement);
    this.settings = settings;
    this.catalog = catalog;
    this.languages = languages(catalog);
    this.host = host;
    this.history = new History(settings);
    this.losses = new LossDetector(settings, host.archive);
    /** Counts the changes, so that an answer about an older text can be dropped. */
    this.version = 0;
    /** What is known of this version. @type {{ checked?: Checked, ran?: Ran, remarks?: string[] }} */
    this.known = {};
    this.pointedLine = 0;
    this.refresh = oneAtATime(() => this.check());

    const builder = new Builder(this);
    this.form = new SettingsForm(this.root, catalog, this.languages, settings, (changes) =>
      changes.input === undefined ? builder.choose(changes) : this.changeInput(changes.input),
    );
    this.tabs = new Tabs(this.root, { opened: (tab) => this.openTab(tab), pointed: (line) => this.point(line, false) });
    this.editor = new Editor(find(this.root, ".editor", HTMLElement), {
      edited: (kind) => this.type(kind),
      needsColours: () => this.refresh(),
      pointed: (line) => this.point(line, true),
      toggled: (line) => this.toggleBreakpoint(line),
    });
    this.prompt = new Prompt(find(this.root, ".asking", HTMLFormElement), (line) => this.answer(line));
    this.debugger = new Debugger(find(this.root, ".debugger", HTMLElement), () => this.question(), this.prompt, this.editor);
    makeSplitter(find(this.root, ".splitter", HTMLElement), find(this.root, ".text", HTMLElement), find(this.root, ".views", HTMLElement));
    this.showSettings();
    this.listen();
    nameKeys(this.root);
  }

  get language() {
    return this.languages.find(({ name }) => name === this.settings.dialect) ?? this.languages[0];
  }

  get canRun() {
    return !this.button("run").hidden;
  }

  listen() {
    const chooser = find(this.root, "[type=file]", HTMLInputElement);
    chooser.addEventListener("change", () => this.open(chooser));
    const actions = {
      run: () => this.run(),
      undo: () => this.travel("undo"),
      redo: () => this.travel("redo"),
      new: () => this.load({ source: "", input: "", name: files.NAMELESS }).then(() => this.editor.select(0)),
      open: () => chooser.click(),
      save: () => this.save(),
      encoding: () => showEncodingDialog(this),
      translate: () => this.host.translate(this),
      "check-beside": () => this.host.checkBeside(this),
      widen: () => this.widen(!this.root.classList.contains("wide")),
    };
    for (const [name, action] of Object.entries(actions)) this.button(name).addEventListener("click", action);
    this.root.addEventListener("keydown", (event) => {
      if (!isSaveKey(event)) return;
      event.preventDefault();
      this.save();
    });
    handleUndo(this.root, (direction) => this.travel(direction));
    for (const name of ["input", "description"]) addUndoHistory(find(this.root, `[name=${name}]`, HTMLTextAreaElement));
    addUndoHistory(this.prompt.field);
  }

  /** @param {string} name */
  button(name) {
    return find(this.root, `[name=${name}]`, HTMLButtonElement);
  }

  /** @param {boolean} isWide */
  widen(isWide) {
    this.button("widen").ariaPressed = String(this.root.classList.toggle("wide", isWide));
  }

  showSettings() {
    const { settings } = this;
    this.form.show(this.language);
    settings.tab = this.tabs.open(settings.tab);
    if (this.editor.text !== settings.source) this.editor.text = settings.source;
    this.editor.mark("breakpoint", settings.breakpoints);
    this.button("undo").disabled = this.history.past.length === 0;
    this.button("redo").disabled = this.history.future.length === 0;
    this.showFile();
    if (this.root.dataset.tab === settings.tab) return;
    this.root.dataset.tab = settings.tab;
    this.debugger.root.hidden = settings.tab !== "debug";
    this.debugger.root.classList.remove("blames-input");
  }

  showFile() {
    const { file, encoding } = this.settings;
    const [name, button] = [find(this.root, ".file span", HTMLElement), this.button("encoding")];
    const [fileName, encodingName] = [file?.name ?? "", getCodec(this.catalog, encoding).name];
    if (name.textContent !== fileName) name.textContent = fileName;
    if (button.textContent !== encodingName) button.textContent = encodingName;
    find(this.root, ".file", HTMLElement).classList.toggle("default", !file && encodingName === "UTF-8");
  }

  /** @param {Partial<Settings>} changes */
  update(changes) {
    Object.assign(this.settings, changes);
    this.showSettings();
    this.host.save();
    return this.refresh();
  }

  /**
   * A change to the text or its settings, after which nothing that was known of it counts.
   * @param {Partial<Settings>} changes
   */
  change(changes) {
    this.losses.archiveLosses({ ...this.settings, ...changes });
    this.known = {};
    this.version += 1;
    this.prompt.withdraw();
    const updated = this.update({ ...swapSwitches(this.settings, changes), ...changes });
    this.host.changed(this);
    return updated;
  }

  /**
   * Linked columns are compared on one input, so a change to it is theirs too.
   * @param {string} input
   */
  changeInput(input) {
    for (const column of [this, ...this.host.sharingInput(this, this.settings.input)]) column.change({ input });
  }

  /** @param {string} line What the user has given at the prompt. */
  answer(line) {
    const { input } = this.settings;
    const waiting = [...this.host.sharingInput(this, input), this].filter(({ prompt }) => prompt.isAsking);
    this.changeInput(`${input.replace(/([^\n])$/, "$1\n")}${line}\n`);
    for (const { prompt } of waiting) prompt.resume();
  }

  /** @param {string} kind The browser's word for what was done. */
  type(kind) {
    const [before, source] = [this.settings.source, this.editor.text];
    if (source === before) return;
    // A version that is pasted over the whole text may differ from it by too little to be detected as a loss.
    if (this.editor.isReplacingAll) this.losses.archiveField("source");
    const edit = difference(before, source, this.editor.area.selectionEnd);
    const breakpoints = moved(this.settings.breakpoints, before, source, edit);
    // A text that is typed over is another program, without the twins and the name of the example that stood here.
    const isTypedOver = edit.endBefore - edit.start > before.length / 2;
    const changes = { source, breakpoints, ...(isTypedOver && this.settings.isLinked && { isLinked: false }) };
    if (isTypedOver && this.host.isExample(before)) Object.assign(changes, { name: files.NAMELESS });
    // Undo moves breakpoints back by itself, but could not bring back one that is gone.
    if (isTypedOver || breakpoints.length < this.settings.breakpoints.length) this.history.record(changes);
    else this.history.recordTyping(source, kind, edit);
    this.change(changes);
  }

  /**
   * Puts another text in the place of this one, which Undo and the recent programs then still have.
   * @param {Partial<Settings>} changes
   */
  replace(changes) {
    this.losses.archiveField("source");
    this.history.record(changes);
    this.debugger.moveTo(0);
    return this.change(changes);
  }

  /**
   * The same for a text that has nothing to do with this one.
   * @param {Partial<Settings>} program
   */
  load(program) {
    const loaded = this.replace({ encoding: "", file: null, breakpoints: [], isLinked: false, ...program });
    this.editor.area.scrollLeft = 0;
    this.editor.reveal(1);
    return loaded;
  }

  /** @param {HTMLInputElement} chooser */
  async open(chooser) {
    const program = chooser.files?.[0] && (await files.readFile(this.catalog, chooser.files[0]));
    chooser.value = "";
    // A grammar's programs may have any extension.
    const staysByGrammar = this.settings.dialect === BY_GRAMMAR && program?.dialect !== GRAMMAR;
    if (program) await this.load(staysByGrammar ? { ...program, dialect: BY_GRAMMAR } : program);
  }

  /** @param {string} [encoding] It becomes the column's encoding if the text can be saved in it. */
  save(encoding = this.settings.encoding) {
    try {
      files.saveFile(this.catalog, { ...this.settings, encoding }, this.language.extension);
    } catch (error) {
      if (error instanceof EncodingError) return showEncodingDialog(this, error.message);
      throw error;
    }
    if (encoding !== this.settings.encoding) this.change({ encoding });
  }

  /** @param {"undo" | "redo"} direction */
  travel(direction) {
    const [before, step] = [this.settings.source, this.history[direction]()];
    if (!step) return;
    // Typing in these fields is not in this history, so a later edit would lose it.
    for (const field of /** @type {const} */ (["input", "description"])) {
      if (field in step && step[field] !== this.settings[field]) this.losses.archiveField(field);
    }
    const edit = difference(before, step.source ?? before);
    this.change({ breakpoints: moved(this.settings.breakpoints, before, step.source ?? before, edit), ...step });
    this.editor.select(edit.endAfter);
  }

  /** @param {import("./shapes.js").Repair} repair */
  apply(repair) {
    const [before, [start, endBefore]] = [this.editor.text, this.editor.offsets(repair)];
    const source = before.slice(0, start) + repair.replacement + before.slice(endBefore);
    const edit = { start, endBefore, endAfter: start + repair.replacement.length };
    this.replace({ source, breakpoints: moved(this.settings.breakpoints, before, source, edit) });
    this.editor.select(start, edit.endAfter);
  }

  /** @param {string} tab */
  async openTab(tab) {
    this.prompt.withdraw();
    this.debugger.hasMoved = true;
    await this.update({ tab });
    if (tab === "profile" && !this.known.ran) await this.run();
  }

  /** @param {string[]} remarks They stand above the problems until the text changes. */
  remark(remarks) {
    this.known.remarks = remarks;
    return this.refresh();
  }

  question() {
    const grammar = this.settings.dialect === BY_GRAMMAR ? this.host.grammarFor(this) : undefined;
    return { ...this.settings, file: null, may_ask: true, grammar };
  }

  async check() {
    const [version, question] = [this.version, { ...this.question(), visible: this.editor.visible() }];
    if (question.dialect === BY_GRAMMAR && question.grammar === undefined) {
      return this.showUnchecked("? Not checked", "No column that is shown holds a grammar.");
    }
    if (!question.source.trim() && question.dialect !== BY_GRAMMAR) return this.showUnchecked("Empty");
    const patience = setTimeout(() => this.showUnchecked("Checking…"), PATIENCE);
    const checked = /** @type {Checked | Unusable | undefined} */ (await ask("check", question));
    clearTimeout(patience);
    if (!checked || checked instanceof Unusable) return this.showUnchecked("? Not checked", checked?.message);
    if (version !== this.version || question.tab !== this.settings.tab) return;
    this.known.checked = checked;
    if (checked.errors === 0) this.losses.lastValid = { source: question.source, dialect: question.dialect };
    this.editor.paint(question.visible.start, checked.lines);
    const caveat = `The grammar has ${counted(checked.conflicts ?? 0, "conflict")}, so a text that it allows may be refused.`;
    this.showFindings(checked, ...verdict(checked), checked.conflicts ? caveat : undefined);
    this.snapBreakpoints(checked);
    if (question.tab === "debug") await this.debugger.go("stay");
    else this.showTab(checked);
  }

  /** @param {Checked} checked */
  showTab(checked) {
    const { tab } = this.settings;
    this.editor.markCurrent(null);
    this.tabs.show(tab, checked, this.known.ran ?? null);
    if (tab === "output" && this.known.ran?.needs_input) this.prompt.ask(() => this.run());
  }

  /**
   * Takes away what was said of an earlier text.
   * @param {string} state
   * @param {string} [reason]
   */
  showUnchecked(state, reason) {
    this.showFindings({ diagnostics: [], incidents: [], repairs: [] }, state, "unknown", reason);
    if (!this.known.ran) this.tabs.showHint("");
    if (state !== "Checking…") this.debugger.show(null);
  }

  /**
   * @param {Pick<Checked, "diagnostics" | "incidents" | "repairs">} findings
   * @param {string} text The verdict.
   * @param {string} kind
   * @param {string} [reason]
   */
  showFindings(findings, text, kind, reason) {
    const label = find(this.root, ".verdict", HTMLElement);
    if (label.textContent !== text) Object.assign(label, { textContent: text, className: `verdict ${kind}` });
    for (const [mark, severity] of [["wrong", "error"], ["warned", "warning"]]) {
      this.editor.mark(mark, findings.diagnostics.filter((found) => found.severity === severity).map((found) => found.line));
    }
    showProblems(find(this.root, ".problems", HTMLElement), findings, reason ? [reason] : (this.known.remarks ?? []), {
      select: (span) => this.editor.select(...this.editor.offsets(span)),
      apply: (repair) => this.known.checked && this.apply(repair),
    });
  }

  /** A breakpoint or a halt opens in the debugger. */
  async run() {
    if (!this.canRun) return;
    const [version, { tab }] = [this.version, this.settings];
    this.button("run").textContent = "Running…";
    const ran = /** @type {Ran | Unusable | undefined} */ (await ask("run", this.question()));
    this.button("run").textContent = "Run";
    if (!ran || ran instanceof Unusable || version !== this.version) return;
    const breakpoint = tab === "profile" ? undefined : (ran.breakpoint ?? undefined);
    const hasHalted = ran.status === "halted" && !ran.needs_input;
    this.known.ran = ran;
    this.prompt.withdraw();
    this.debugger.moveTo(breakpoint ?? (hasHalted ? ran.steps : 0));
    const isProfiled = tab === "profile" && !ran.needs_input;
    await this.update({ tab: isProfiled ? tab : hasHalted || breakpoint !== undefined ? "debug" : "output" });
  }

  /**
   * Lights a source line and its orders.
   * @param {number} line
   * @param {boolean} isInEditor
   */
  point(line, isInEditor) {
    if (line === this.pointedLine) return;
    this.pointedLine = line;
    const first = this.tabs.light(line);
    this.editor.mark("lit", first ? [line] : []);
    if (isInEditor) first?.scrollIntoView({ block: "nearest" });
    else this.editor.reveal(line);
    this.host.pointed(this, line);
  }

  /** @param {number} line */
  toggleBreakpoint(line) {
    if (line === 0 || !this.canRun) return;
    const { breakpoints } = this.settings;
    const [own] = breakpoints.includes(line) ? [line] : snapped([line], this.known.checked?.lines_with_code ?? []);
    this.update({ breakpoints: breakpoints.includes(own) ? breakpoints.filter((other) => other !== own) : [...breakpoints, own] });
  }

  /** @param {Checked} checked */
  snapBreakpoints({ lines_with_code }) {
    const { settings, editor } = this;
    if (settings.breakpoints.length === 0) return;
    const typedLine = document.activeElement === editor.area ? editor.caretLine() : undefined;
    settings.breakpoints = snapped(settings.breakpoints, lines_with_code, typedLine);
    editor.mark("breakpoint", settings.breakpoints);
  }
}
