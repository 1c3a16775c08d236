// The machine's store as boxes: the stack with the newest frame on top, and the heap beside it.

import { Arrows } from "./arrows.js";
import { button, counted, make } from "./dom.js";

/** @typedef {import("./shapes.js").Place} Place */
/** @typedef {import("./shapes.js").Frame} Frame */

/**
 * @param {HTMLElement} parent
 * @param {import("./shapes.js").Moment} moment
 * @param {(key: string) => void} toggle Folds or unfolds an array or a record.
 */
export function drawStore(parent, { frames, link_offsets, display, heap }, toggle) {
  const rows = new Rows(toggle);
  const entries = display.map((base, index) => make("div", "entry", `[${index + 1}] ${base}`));
  const boxes = new Map(frames.map((frame) => [frame.base, rows.frame(frame, link_offsets)]));
  const pile = make("div", "frames");
  frames.forEach((frame, index) => {
    const hidden = frame.depth - (frames[index - 1]?.depth ?? -1) - 1;
    if (hidden > 0) pile.prepend(make("p", "hint", `⋮ ${counted(hidden, "more frame")}`));
    pile.prepend(boxes.get(frame.base) ?? "");
  });
  const stack = make("div", "stack", pile);
  if (display.length > 0) stack.prepend(make("div", "display", make("b", "", "display"), ...entries.toReversed()));
  const store = make("div", "store", stack);
  if (heap.variables.length > 0) {
    const more = heap.omitted_count > 0 ? make("p", "hint", `⋮ ${counted(heap.omitted_count, "more variable")}`) : "";
    store.append(make("div", "heap", make("b", "", "heap"), ...heap.variables.map((place) => rows.heapVariable(place)), more));
  }
  const focused = parent.contains(document.activeElement) && document.activeElement?.getAttribute("value");
  parent.replaceChildren(store);
  [...store.querySelectorAll("button")].find((own) => own.value === focused)?.focus({ preventScroll: true });

  const arrows = new Arrows(store);
  const caption = (/** @type {number | null} */ base) => boxes.get(base ?? -1)?.caption;
  display.forEach((base, index) => arrows.add("shown", entries[index], caption(base)));
  for (const { base, static_link, dynamic_link } of frames) {
    arrows.add("static", boxes.get(base)?.querySelector(".static"), caption(static_link));
    arrows.add("dynamic", boxes.get(base)?.querySelector(".dynamic"), caption(dynamic_link));
  }
  for (const { element, cells } of rows.pointers) arrows.add("pointer", element, rows.holding(cells));
  arrows.draw();
}

/** Makes the rows, and remembers which cells each stands for and which it points at. */
class Rows {
  /** @param {(key: string) => void} toggle */
  constructor(toggle) {
    this.toggle = toggle;
    /** @type {{ element: Element, cells: import("./shapes.js").Range }[]} */
    this.places = [];
    /** @type {{ element: Element, cells: import("./shapes.js").Range }[]} */
    this.pointers = [];
  }

  /**
   * The smallest row that has all these cells.
   * @param {import("./shapes.js").Range} wanted
   */
  holding(wanted) {
    const around = this.places.filter(({ cells }) => cells.start <= wanted.start && wanted.end <= cells.end);
    return around.sort((first, second) => first.cells.end - first.cells.start - (second.cells.end - second.cells.start))[0]?.element;
  }

  /**
   * @param {Frame} frame
   * @param {number[]} linkOffsets
   */
  frame(frame, linkOffsets) {
    /** @type {[string, string, number | null][]} */
    const links = [
      ["mark static", "static link", frame.static_link],
      ["mark dynamic", "dynamic link", frame.dynamic_link],
      ["mark", "return address", frame.return_address],
    ];
    const marks = links.flatMap(([kind, name, value], index) => {
      const place = { address: frame.base + linkOffsets[index], cells: 1, name, type: "", value: String(value), changed: false };
      return value === null ? [] : [{ kind, place: { ...place, points_to: null, referent: null, key: null, children: [] } }];
    });
    const all = [
      ...frame.temporaries.map((place) => ({ kind: "temporary", place })),
      ...frame.variables.map((place) => ({ kind: "variable", place })),
      ...marks,
    ].sort((first, second) => second.place.address - first.place.address);
    const caption = make("caption", "", make("b", "", frame.routine), ` at ${frame.base}, line ${frame.line}`);
    return make("table", "frame", caption, make("tbody", "", ...all.flatMap(({ kind, place }) => this.of(place, kind, 0, true))));
  }

  /** @param {Place} place */
  heapVariable(place) {
    const caption = make("caption", place.changed ? "changed" : "", make("b", "", place.name), ` ${place.type}`);
    this.places.push({ element: caption, cells: { start: place.address, end: place.address + place.cells } });
    const fields = place.key === null && place.children.length > 0 ? place.children : [{ ...place, name: place.key ? "all" : "" }];
    return make("table", "frame", caption, make("tbody", "", ...fields.flatMap((field) => this.of(field, "variable", 0, true))));
  }

  /**
   * The row of a place, and those of its parts.
   * @param {Place} place
   * @param {string} kind
   * @param {number} depth
   * @param {boolean} isOwn Not so for the parts of what a `var` parameter stands for, which lie elsewhere.
   * @returns {HTMLElement[]}
   */
  of({ address, cells, name, type, value, changed, points_to, referent, key, children }, kind, depth, isOwn) {
    const shown = children.length > 0 ? [] : [referent ?? value];
    // The value of a `var` parameter itself is `@` and the name of its variable.
    const text = (referent === null ? shown : [`→${value.slice(1)}`, ...shown]).join(" = ");
    const content = Object.assign(make("td", "value", text), { title: `${type} ${text}` });
    const row = make("tr", `${kind}${changed ? " changed" : ""}`, make("td", "address", String(address)), content, make("td", "type", type));
    if (name || key) {
      const opener = key && Object.assign(button(name || "value", () => this.toggle(key)), { value: key });
      if (opener) opener.ariaExpanded = String(children.length > 0);
      const label = make("th", "", opener || name);
      label.style.paddingLeft = `${0.3 + 0.6 * depth}em`;
      content.before(label);
    }
    if (isOwn) this.places.push({ element: row, cells: { start: address, end: address + cells } });
    if (points_to) this.pointers.push({ element: row, cells: points_to });
    return [row, ...children.flatMap((part) => this.of(part, `${kind} part`, depth + 1, isOwn && referent === null))];
  }
}
