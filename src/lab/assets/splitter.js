// The bar between a column's text and its tabs, which the pointer or the arrow keys move.

const [LEAST, MOST, STEP] = [15, 85, 5];

/**
 * @param {HTMLElement} bar
 * @param {HTMLElement} text
 * @param {HTMLElement} views
 */
export function makeSplitter(bar, text, views) {
  const percentAt = (/** @type {number} */ y) => {
    const [top, bottom] = [text.getBoundingClientRect().top, views.getBoundingClientRect().bottom];
    return (100 * (y - top)) / (bottom - top);
  };
  const moveTo = (/** @type {number} */ percent) => {
    const share = Math.round(Math.min(Math.max(percent, LEAST), MOST));
    bar.ariaValueNow = String(share);
    text.parentElement?.style.setProperty("--chosen-split", `minmax(0, ${share}fr) minmax(0, ${100 - share}fr)`);
  };
  bar.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    bar.setPointerCapture(event.pointerId);
  });
  bar.addEventListener("pointermove", ({ pointerId, clientY }) => bar.hasPointerCapture(pointerId) && moveTo(percentAt(clientY)));
  bar.addEventListener("keydown", ({ key }) => {
    const direction = Number(key === "ArrowDown") - Number(key === "ArrowUp");
    if (direction !== 0) moveTo(percentAt(text.getBoundingClientRect().bottom) + direction * STEP);
  });
}
