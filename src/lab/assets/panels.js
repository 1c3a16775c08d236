// The tabs and their contents. What is long comes in chunks, which the browser lays out only when they are in sight.

import { counted, find, make, patch } from "./dom.js";

/** @typedef {import("./shapes.js").CodeRow} CodeRow */

const LINES_IN_CHUNK = 60;
const ROWS_IN_CHUNK = 12;

export class Tabs {
  /**
   * @param {HTMLElement} root The column.
   * @param {{ opened: (tab: string) => void, pointed: (line: number) => void }} on
   */
  constructor(root, on) {
    this.panel = find(root, ".panel", HTMLElement);
    this.tabs = [...find(root, "[role=tablist]", HTMLElement).querySelectorAll("button")];
    for (const tab of this.tabs) {
      tab.addEventListener("click", () => on.opened(tab.value));
      tab.addEventListener("keydown", ({ key }) => {
        const shown = this.tabs.filter((other) => !other.hidden);
        const neighbour = shown[shown.indexOf(tab) + Number(key === "ArrowRight") - Number(key === "ArrowLeft")];
        if (!neighbour || neighbour === tab) return;
        neighbour.focus();
        neighbour.click();
      });
    }
    this.panel.addEventListener("mouseover", ({ target }) => {
      on.pointed(Number((target instanceof Element && target.closest("[data-line]")?.getAttribute("data-line")) || 0));
    });
    this.panel.addEventListener("mouseleave", () => on.pointed(0));
    // The page's own fragment may hold a bench, so a link to a rule must not be followed.
    this.panel.addEventListener("click", (event) => {
      const link = event.target instanceof Element && event.target.closest("a");
      if (!link) return;
      event.preventDefault();
      this.panel.children[Number(/\d+$/.exec(link.getAttribute("xlink:href") ?? link.getAttribute("href") ?? ""))]?.scrollIntoView();
    });
  }

  /**
   * Opens a tab, or else the first that this kind of column has, and gives that one.
   * @param {string} wanted
   */
  open(wanted) {
    const shown = this.tabs.filter((tab) => !tab.hidden);
    const chosen = shown.find((tab) => tab.value === wanted) ?? shown[0];
    if (chosen.ariaSelected === "true") return chosen.value;
    for (const tab of this.tabs) [tab.ariaSelected, tab.tabIndex] = [String(tab === chosen), tab === chosen ? 0 : -1];
    this.panel.replaceChildren();
    this.panel.hidden = chosen.value === "debug";
    return chosen.value;
  }

  /**
   * @param {string} tab
   * @param {import("./shapes.js").Checked} checked
   * @param {import("./shapes.js").Ran | null} ran
   */
  show(tab, checked, ran) {
    if (checked.text) return this.showText(checked.text);
    if (checked.diagrams) return patch(this.panel, checked.diagrams, rule);
    if (checked.errors > 0) return this.showHint("This shows once the text has no errors.");
    if (tab === "code") return this.showCode(checked.code ?? []);
    if (!ran) return this.showHint("Run the program to see this.");
    if (tab === "profile") return this.showText(ran.profile ?? "");
    const ending = ran.dump ? make("pre", "dump", ran.dump) : make("p", "hint", `Finished in ${counted(ran.steps, "step")}.`);
    this.panel.replaceChildren(make("pre", "output", ran.output ?? ""), ...(ran.needs_input ? [] : [ending]));
    if (ran.needs_input) this.panel.scrollTop = this.panel.scrollHeight;
  }

  /** @param {string} text */
  showHint(text) {
    patch(this.panel, [text], () => make("p", "hint", text));
  }

  /** @param {string} text */
  showText(text) {
    const chunks = inChunks(text.split("\n"), LINES_IN_CHUNK).map((lines) => `${lines.join("\n")}\n`);
    patch(this.panel, chunks, (lines) => chunk(make("pre", "", lines), LINES_IN_CHUNK));
  }

  /** @param {CodeRow[]} rows */
  showCode(rows) {
    const hasPcode = rows.some((row) => row.pcode.length > 0);
    const run = (/** @type {CodeRow} */ row) => {
      const sides = (hasPcode ? [row.pcode, row.orders] : [row.orders]).map((side) => make("pre", "", side.join("\n")));
      const element = make("div", "run", make("pre", "line", row.source), ...sides);
      element.dataset.line = String(row.line);
      return element;
    };
    patch(this.panel, [...(hasPcode ? [null] : []), ...inChunks(rows, ROWS_IN_CHUNK)], (own) => {
      if (!own) return make("div", "run hint", make("span", "", "p-code"), make("span", "", "common machine"));
      return chunk(make("div", "", ...own.map(run)), own.reduce((lines, row) => lines + row.orders.length + 1, 0));
    });
  }

  /**
   * Lights the orders of a line, and gives the first of them.
   * @param {number} line
   */
  light(line) {
    for (const run of this.panel.querySelectorAll(".lit")) run.classList.remove("lit");
    const runs = this.panel.querySelectorAll(`[data-line="${line}"]`);
    for (const run of runs) run.classList.add("lit");
    return runs.item(0);
  }
}

/**
 * @template Item
 * @param {Item[]} items
 * @param {number} size
 */
function inChunks(items, size) {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) => items.slice(index * size, (index + 1) * size));
}

/**
 * @param {HTMLElement} element
 * @param {number} lines About how high it is.
 */
function chunk(element, lines) {
  element.classList.add("chunk");
  element.style.containIntrinsicHeight = `auto ${lines}lh`;
  return element;
}

/**
 * The server has escaped the grammar's text in this, as for `grammar --html`.
 * @param {string} html
 */
function rule(html) {
  const section = find(new DOMParser().parseFromString(html, "text/html"), "section", HTMLElement);
  section.removeAttribute("id");
  return section;
}
