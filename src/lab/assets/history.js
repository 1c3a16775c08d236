// One undo history for all that changes a column's program: typing, repairs, examples and opened files.

/** @typedef {import("./shapes.js").Settings} Settings */
/** @typedef {Partial<Settings>} Step What some settings were, or are to be again. */

/** @typedef {{ start: number, endBefore: number, endAfter: number }} Difference */
/** @typedef {{ kind: string, caret: number, isInWord: boolean }} Typing The last key, which the next may go on from. */

export class History {
  /** @param {Pick<Settings, "source">} settings The live state whose changes are recorded. */
  constructor(settings) {
    this.settings = settings;
    /** @type {Step[]} */
    this.past = [];
    /** @type {Step[]} */
    this.future = [];
    /** @type {Typing | null} */
    this.typing = null;
  }

  /**
   * Call this before the changes are made.
   * @param {Step} changes
   */
  record(changes) {
    this.past.push(this.inverse(changes));
    [this.future, this.typing] = [[], null];
  }

  /**
   * The same for typing. A step is a word with the signs and blanks after it, typed or deleted in one place.
   * @param {string} source
   * @param {string} kind The browser's word for what was done, such as `insertText`.
   * @param {Difference} difference
   */
  recordTyping(source, kind, { start, endBefore, endAfter }) {
    const [last, before] = [this.typing, this.settings.source];
    const text = source.slice(start, endAfter) || before.slice(start, endBefore);
    const isInWord = /[\p{L}\p{N}_]/u.test(text);
    const isKey = /^(insertText|deleteContent)/.test(kind) && endBefore - start <= 2;
    const goesOn = isKey && last?.kind === kind && start <= last.caret && last.caret <= endBefore && (last.isInWord || !isInWord);
    // What an input method shows while a character is being chosen is no step.
    if (!goesOn && !(kind === "insertCompositionText" && last?.kind === kind)) this.record({ source });
    this.typing = { kind, caret: endAfter, isInWord };
  }

  /** Gives the changes that take back the last step. */
  undo() {
    return this.move(this.past, this.future);
  }

  redo() {
    return this.move(this.future, this.past);
  }

  /**
   * @param {Step[]} from
   * @param {Step[]} to
   */
  move(from, to) {
    const step = from.pop();
    if (step) to.push(this.inverse(step));
    this.typing = null;
    return step;
  }

  /**
   * @param {Step} changes
   * @returns {Step}
   */
  inverse(changes) {
    return Object.fromEntries(Object.entries(this.settings).filter(([key]) => key in changes));
  }
}

/**
 * The one stretch in which two texts differ: where it starts, and where it ends in each.
 * @param {string} before
 * @param {string} after
 * @param {number} [caret] Where the edit has ended, which decides among equal letters.
 * @returns {Difference}
 */
export function difference(before, after, caret = after.length) {
  let [start, endBefore, endAfter] = [0, before.length, after.length];
  const trimEnd = (/** @type {number} */ least) => {
    while (start < endBefore && least < endAfter && before[endBefore - 1] === after[endAfter - 1]) {
      endBefore -= 1;
      endAfter -= 1;
    }
  };
  trimEnd(caret);
  while (start < endBefore && start < endAfter && before[start] === after[start]) start += 1;
  trimEnd(start);
  return { start, endBefore, endAfter };
}

/**
 * Whether going from one text to the other loses more than a slip of the pen.
 * @param {string} before
 * @param {string} after
 */
export function losesMuch(before, after) {
  const MUCH = 20;
  const { start, endBefore } = difference(before, after);
  return endBefore - start >= Math.max(2, Math.min(MUCH, before.length / 2));
}
