// Arrows between the boxes of the store.

const SVG = "http://www.w3.org/2000/svg";
const BARB = 7;

/** For each kind, how far it swings out to the right, and how far from the middle of its target it arrives. */
const SHAPES = { static: [46, 4], dynamic: [22, -4], pointer: [34, 0], shown: [0, 0] };

export class Arrows {
  /** @param {HTMLElement} parent */
  constructor(parent) {
    this.parent = parent;
    this.origin = parent.getBoundingClientRect();
    this.picture = document.createElementNS(SVG, "svg");
  }

  /**
   * An arrow goes to the left side of what stands further right, and else swings round to the right side.
   * @param {keyof typeof SHAPES} kind
   * @param {Element | null | undefined} from
   * @param {Element | null | undefined} to
   */
  add(kind, from, to) {
    if (!from || !to) return;
    const [start, end, { left, top }] = [from.getBoundingClientRect(), to.getBoundingClientRect(), this.origin];
    const [[bulge, offset], isAhead] = [SHAPES[kind], end.left > start.right];
    const [x, y] = [start.right - left, (start.top + start.bottom) / 2 - top];
    const [tipX, tipY] = [(isAhead ? end.left - 1 : end.right + 1) - left, (end.top + end.bottom) / 2 - top + offset];
    const [bend, barb] = isAhead ? [(x + tipX) / 2, tipX - BARB] : [Math.max(x, tipX) + bulge, tipX + BARB];
    const arrow = this.picture.appendChild(document.createElementNS(SVG, "g"));
    // Among many arrows, the one from the row under the pointer stands out.
    for (const event of ["mouseenter", "mouseleave"]) {
      from.addEventListener(event, () => [arrow, to].forEach((part) => part.classList.toggle("followed", event === "mouseenter")));
    }
    for (const [shape, path] of [
      ["shaft", `M${x} ${y} C${bend} ${y} ${bend} ${tipY} ${barb} ${tipY}`],
      ["head", `M${tipX} ${tipY} L${barb} ${tipY - BARB / 2} L${barb} ${tipY + BARB / 2} Z`],
    ]) {
      const element = arrow.appendChild(document.createElementNS(SVG, "path"));
      element.setAttribute("d", path);
      element.setAttribute("class", `${kind} ${shape}`);
    }
  }

  /** The picture joins the page last, so that all arrows are measured in one layout. */
  draw() {
    this.parent.append(this.picture);
  }
}
