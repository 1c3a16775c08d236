// Stepping through a run. The server replays the program for each move, so there is little state here.

import { find, make, patch, prose } from "./dom.js";
import { Unusable, ask, oneAtATime } from "./server.js";
import { drawStore } from "./stack.js";

/** @typedef {import("./shapes.js").Moment} Moment */

export class Debugger {
  /**
   * @param {HTMLElement} root
   * @param {() => import("./shapes.js").Settings} question
   * @param {import("./prompt.js").Prompt} prompt
   * @param {import("./editor.js").Editor} editor
   */
  constructor(root, question, prompt, editor) {
    this.root = root;
    this.question = question;
    this.prompt = prompt;
    this.editor = editor;
    this.slider = find(root, "input", HTMLInputElement);
    this.state = find(root, ".state", HTMLElement);
    this.step = 0;
    /** The step since which changed cells are marked. @type {number | undefined} */
    this.since = undefined;
    /** Whether the user has moved since the last answer, rather than edited. Only then is the line brought into sight. */
    this.hasMoved = true;
    /** The keys of the arrays and records that are open. @type {Set<string>} */
    this.unfolded = new Set();
    /** The moves that wait for their turn. A number is a step to go to. @type {(string | number)[]} */
    this.moves = [];
    /** @type {Moment | null} */
    this.moment = null;
    this.makeMoves = oneAtATime(async () => {
      for (let move = this.moves.shift(); move !== undefined; move = this.moves.shift()) await this.make(move);
    });

    for (const control of root.querySelectorAll("button")) {
      control.addEventListener("click", () => this.go(control.value));
    }
    this.slider.addEventListener("input", () => this.go(this.slider.valueAsNumber));
    new ResizeObserver(() => root.hidden || this.drawStore()).observe(this.state);
  }

  /**
   * Sets the step that the next answer is to show.
   * @param {number} step
   * @param {number} [since]
   */
  moveTo(step, since) {
    Object.assign(this, { step, since, hasMoved: true });
  }

  /** @param {string | number} move */
  go(move) {
    this.moves = typeof move === "number" ? [move] : [...this.moves, move];
    return this.makeMoves();
  }

  /** @param {string | number} move */
  async make(move) {
    const from = this.step;
    const [step, motion] =
      typeof move === "number" ? [move, "stay"]
      : move === "next-order" ? [from + 1, "stay"]
      : move === "previous-order" ? [Math.max(from - 1, 0), "stay"]
      : [from, move];
    const since = move === "stay" ? this.since : undefined;
    const answer = await ask("debug", { ...this.question(), step, motion, since, unfolded: [...this.unfolded] });
    // `moveTo` may have overtaken this move.
    if (answer === undefined || from !== this.step) return;
    const moment = answer instanceof Unusable ? null : /** @type {Moment | null} */ (answer);
    this.hasMoved ||= move !== "stay";
    if (this.root.hidden) return;
    // A move asks anew, which gives the prompt the keyboard.
    if (!moment?.needs_input || move !== "stay") this.prompt.withdraw();
    if (moment?.needs_input && this.hasMoved) this.prompt.ask(() => this.again(from, move));
    this.show(moment);
  }

  /**
   * @param {number} from
   * @param {string | number} move
   */
  again(from, move) {
    this.moveTo(from);
    this.slider.focus();
    this.go(move);
  }

  /** @param {Moment | null} moment */
  show(moment) {
    const [next, output] = [".next", ".output"].map((part) => find(this.root, part, HTMLElement));
    const halt = moment?.needs_input ? null : moment?.halt;
    this.moment = moment;
    this.editor.markCurrent(moment);
    next.classList.toggle("halted", Boolean(halt));
    // The box for the input stays until the tab is left, or the buttons would move under the pointer.
    if (moment?.has_invalid_input) this.root.classList.add("blames-input");
    const outOf = moment?.needs_input ? ", waiting" : ` of ${moment?.last_step}`;
    find(this.root, "output", HTMLOutputElement).value = moment ? `step ${moment.step}${outOf}` : "";
    output.textContent = moment?.output ?? "";
    output.scrollTop = output.scrollHeight;
    this.drawCode();
    this.drawStore();
    if (!moment) return next.replaceChildren("Only a correct program can be stepped.");
    if (this.hasMoved) this.editor.revealCurrent();
    Object.assign(this, { step: moment.step, since: moment.since, hasMoved: false });
    this.slider.max = String(moment.last_step);
    // While the slider is being dragged, it is ahead of the answers.
    if (!this.moves.some((move) => typeof move === "number")) this.slider.value = String(moment.step);
    next.replaceChildren(make("code", "order", moment.order), " ", ...(halt ? prose(`✗ Halt: ${halt}.`) : [moment.next]));
  }

  /** The orders around the next one, with a rule where the source line changes. */
  drawCode() {
    const [list, code] = [find(this.root, ".orders", HTMLElement), this.moment?.code ?? []];
    const rows = code.map((order, index) => {
      const marks = `${order.address === this.moment?.address ? "current" : ""} ${order.line === code[index - 1]?.line ? "" : "first"}`;
      return { ...order, marks };
    });
    patch(list, rows, ({ address, mnemonic, operands, comment, marks }) =>
      make("div", marks, make("span", "address", String(address)), ` ${mnemonic} ${operands} `, make("span", "comment", comment)),
    );
    const current = list.querySelector(".current");
    if (!(current instanceof HTMLElement) || !this.hasMoved) return;
    const place = (current.offsetTop - list.scrollTop) / list.clientHeight;
    if (place < 0.1 || place > 0.8) list.scrollTop = current.offsetTop - list.clientHeight / 3;
  }

  drawStore() {
    if (!this.moment) return this.state.replaceChildren();
    drawStore(this.state, this.moment, (key) => {
      if (!this.unfolded.delete(key)) this.unfolded.add(key);
      this.go("stay");
    });
  }
}
