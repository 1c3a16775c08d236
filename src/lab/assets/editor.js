// A text area with see-through letters, over a coloured copy of the lines that are in sight.

import { fill, find, make, patch } from "./dom.js";
import { editForKey } from "./indenting.js";

/** @typedef {import("./shapes.js").Piece} Piece */
/** @typedef {import("./shapes.js").Span} Span */

/** The colours of so many lines before and after those in sight are asked for too. */
const LINES_AROUND = 25;

export class Editor {
  /**
   * @param {HTMLElement} root
   * @param {{ edited: (kind: string) => void, needsColours: () => void,
   *   pointed: (line: number) => void, toggled: (line: number) => void }} on
   */
  constructor(root, on) {
    this.on = on;
    this.area = find(root, "textarea", HTMLTextAreaElement);
    this.colours = find(root, ".colours", HTMLElement);
    this.gutter = find(root, ".gutter", HTMLElement);
    this.lines = [""];
    /** What is in sight, in pixels. To ask the text area would make the browser lay the page out. */
    this.sight = { top: 0, left: 0, height: 0, lineHeight: 20 };
    /** The lines that were coloured last, from the index `start`. @type {{ start: number, texts: string[], pieces: Piece[][] }} */
    this.painted = { start: 0, texts: [], pieces: [] };
    /** For each kind of mark, the lines that have it. @type {Map<string, number[]>} */
    this.marks = new Map();
    /** The statement that runs next, if its line has several. @type {Span | null} */
    this.statement = null;
    /** Tab leaves after Escape, and for someone who is only tabbing through. */
    this.tabLeaves = false;
    /** Whether the whole text was selected when the current edit began. */
    this.isReplacingAll = false;

    this.listenToKeys();
    this.area.addEventListener("scroll", () => this.look());
    new ResizeObserver(() => this.look()).observe(this.area);
    root.addEventListener("mousemove", (event) => on.pointed(this.lineAt(event)));
    root.addEventListener("mouseleave", () => on.pointed(0));
    this.gutter.addEventListener("click", (event) => on.toggled(this.lineAt(event)));
    this.gutter.addEventListener("wheel", ({ deltaY }) => this.area.scrollBy(0, deltaY), { passive: true });
  }

  listenToKeys() {
    const { area, on } = this;
    area.addEventListener("beforeinput", () => (this.isReplacingAll = area.selectionEnd - area.selectionStart === area.textLength));
    area.addEventListener("input", (event) => this.edited(event instanceof InputEvent ? event.inputType : ""));
    area.addEventListener("keydown", (event) => {
      const leaves = event.key === "Tab" && this.tabLeaves;
      if (event.key !== "Shift") this.tabLeaves = event.key === "Escape";
      // The way out is shown to someone who may be looking for it.
      area.classList.toggle("tabbed", event.key === "Tab");
      if (event.key === "F9") on.toggled(this.caretLine());
      const edit = leaves ? undefined : editForKey(event, area);
      if (!edit) return;
      event.preventDefault();
      area.setRangeText(edit.text, edit.start, edit.end, edit.selects ? "select" : "end");
      this.edited(event.key);
      if (event.key === "Enter") area.scrollLeft = 0;
      this.reveal(this.caretLine());
    });
    area.addEventListener("keyup", ({ key }) => /^(Arrow|Page)/.test(key) && on.pointed(this.caretLine()));
    area.addEventListener("pointerdown", () => (this.tabLeaves = false));
    document.addEventListener("keydown", ({ key, target }) => target !== area && (this.tabLeaves = key === "Tab"));
  }

  /** @param {string} kind */
  edited(kind) {
    this.lines = this.text.split("\n");
    this.draw();
    this.on.edited(kind);
    this.isReplacingAll = false;
  }

  get text() {
    return this.area.value;
  }

  set text(text) {
    this.area.value = text;
    this.lines = this.text.split("\n");
    this.draw();
  }

  /**
   * The indices of the lines in sight, and of some more.
   * @param {number} [around]
   */
  visible(around = LINES_AROUND) {
    const { top, height, lineHeight } = this.sight;
    return { start: Math.max(Math.floor(top / lineHeight) - around, 0), end: Math.ceil((top + height) / lineHeight) + around };
  }

  look() {
    const { scrollTop: top, scrollLeft: left, offsetHeight: height } = this.area;
    this.sight = { top, left, height, lineHeight: parseFloat(getComputedStyle(this.area).lineHeight) || this.sight.lineHeight };
    this.draw();
    const [{ start, end }, { painted }] = [this.visible(0), this];
    if (start < painted.start || Math.min(end, this.lines.length) > painted.start + painted.texts.length) this.on.needsColours();
  }

  /**
   * @param {number} start
   * @param {Piece[][]} pieces
   */
  paint(start, pieces) {
    this.painted = { start, pieces, texts: this.lines.slice(start, start + pieces.length) };
    this.draw();
  }

  /**
   * A line that has only moved keeps its colours, so that typing does not make it flicker.
   * @param {number} index
   */
  piecesOf(index) {
    const [text, { start, texts, pieces }] = [this.lines[index], this.painted];
    return pieces[texts[index - start] === text ? index - start : texts.indexOf(text)] ?? [];
  }

  draw() {
    const [{ start, end }, { top, left, lineHeight }] = [this.visible(0), this.sight];
    const rows = this.lines.slice(start, end).map((text, offset) => {
      const line = start + offset + 1;
      return { line, text, marks: [...this.marks].flatMap(([kind, lines]) => (lines.includes(line) ? [kind] : [])).join(" ") };
    });
    const coloured = rows.map(({ line, text, marks }) => ({ text, marks, pieces: this.piecesOf(line - 1), next: this.nextIn(line) }));
    patch(this.colours, coloured, colouredLine);
    patch(this.gutter, rows.map(({ line, marks }) => ({ line, marks })), ({ line, marks }) => make("div", marks, String(line)));
    // Setting a property to what it is costs nothing, where setting all of them would paint everything again.
    const shift = start * lineHeight - top;
    Object.assign(this.gutter.style, { translate: `0px ${shift}px`, width: `calc(${String(this.lines.length).length}ch + 2.3em)` });
    Object.assign(this.colours.style, { translate: `${-left}px ${shift}px`, width: `calc(100% + ${left}px)` });
  }

  /**
   * Gives these lines, and no others, the class `kind`.
   * @param {string} kind
   * @param {number[]} lines
   */
  mark(kind, lines) {
    if (String(this.marks.get(kind) ?? []) === String(lines)) return;
    this.marks.set(kind, lines);
    this.draw();
  }

  /** @param {{ line: number, statement: Span | null } | null} place Where the debugger stands, if anywhere. */
  markCurrent(place) {
    const earlier = this.statement;
    this.statement = place?.statement ?? null;
    this.mark("current", place ? [place.line] : []);
    if (this.statement !== earlier) this.draw();
  }

  /**
   * The columns in which a line has the statement that runs next.
   * @param {number} line
   */
  nextIn(line) {
    const span = this.statement;
    if (!span || line < span.line || span.end_line < line) return { start: 0, end: 0 };
    return { start: line === span.line ? span.column : 1, end: line === span.end_line ? span.end_column : Infinity };
  }

  /** @param {number} line */
  reveal(line) {
    if (line < 1) return;
    const [{ scrollTop, clientHeight }, { lineHeight }] = [this.area, this.sight];
    const room = clientHeight > 4 * lineHeight ? lineHeight : 0;
    this.area.scrollTop = Math.min(Math.max(scrollTop, line * lineHeight + room - clientHeight), (line - 1) * lineHeight - room);
    this.look();
  }

  /** Brings into sight what `markCurrent` has marked, also in a long line. */
  revealCurrent() {
    this.reveal(this.marks.get("current")?.[0] ?? 0);
    const [start, { clientWidth }] = [this.colours.querySelector(".upcoming"), this.area];
    const left = start instanceof HTMLElement ? start.offsetLeft : 0;
    this.area.scrollLeft = left > 0.7 * clientWidth ? left - 0.3 * clientWidth : 0;
  }

  /**
   * @param {number} start
   * @param {number} [end]
   */
  select(start, end = start) {
    this.area.focus();
    this.area.setSelectionRange(start, end);
    this.tabLeaves = false;
    this.reveal(this.caretLine());
  }

  /**
   * The server counts columns in characters, and JavaScript in UTF-16 units.
   * @param {Span} span
   * @returns {[number, number]}
   */
  offsets(span) {
    const offset = (/** @type {number} */ line, /** @type {number} */ column) =>
      [...this.lines.slice(0, line - 1), [...(this.lines[line - 1] ?? "")].slice(0, column - 1).join("")].join("\n").length;
    return [offset(span.line, span.column), offset(span.end_line, span.end_column)];
  }

  caretLine() {
    return this.text.slice(0, this.area.selectionStart).split("\n").length;
  }

  /**
   * The line under the pointer, or 0.
   * @param {MouseEvent} event
   */
  lineAt(event) {
    const line = Math.floor((event.clientY - this.area.getBoundingClientRect().top + this.sight.top) / this.sight.lineHeight) + 1;
    return line <= this.lines.length ? line : 0;
  }
}

/**
 * The letters are always the text area's own, as the server may have read a twin for one.
 * @param {{ text: string, marks: string, pieces: Piece[], next: import("./shapes.js").Range }} line
 */
function colouredLine({ text, marks, pieces, next }) {
  let [end, column] = [0, 1];
  const span = (/** @type {Piece} */ piece) => {
    const own = text.slice(end, (end += piece.text.length));
    const { skipped, faulty } = piece;
    const states = Object.entries({ skipped, faulty, upcoming: next.start <= column && column < next.end }).filter(([, holds]) => holds);
    column += [...own].length;
    return make("span", [piece.class, ...states.map(([state]) => state)].join(" "), own);
  };
  const row = make("div", marks);
  fill(row, pieces.map(span));
  row.append(text.slice(end));
  return row;
}
