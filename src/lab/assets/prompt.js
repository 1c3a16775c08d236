// Asking for a line of input, under whatever the user is looking at.

import { find } from "./dom.js";

export class Prompt {
  /**
   * @param {HTMLFormElement} form
   * @param {(line: string) => void} answered
   */
  constructor(form, answered) {
    this.form = form;
    this.field = find(form, "input", HTMLInputElement);
    this.resume = () => {};
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      answered(this.field.value);
      this.field.value = "";
    });
  }

  get isAsking() {
    return !this.form.hidden;
  }

  /** @param {() => void} resume Does again what has met the end of the input. */
  ask(resume) {
    this.resume = resume;
    if (this.isAsking) return;
    this.form.hidden = false;
    // Of several columns that ask, the first keeps the keyboard.
    if (!document.activeElement?.matches(".asking:not([hidden]) input")) this.field.focus();
  }

  withdraw() {
    this.form.hidden = true;
  }
}
