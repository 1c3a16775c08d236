// A link that holds a bench in its fragment, which a browser sends to no server.

import { toBinaryString, toByteArray } from "./codec.js";
import { find, notify } from "./dom.js";

/** @typedef {import("./shapes.js").Bench} Bench */

/** After this comes the bench as JSON, deflated, in base64url. A later format must take a new number, and still read this. */
const START = "#bench=1.";
const LARGEST_BENCH = 4 << 20;

/**
 * The columns that are hidden stay out of it, as one may hold the solution. So may the original bytes of an opened file.
 * @param {Bench} bench
 */
export async function showLink({ count, columns }) {
  const json = new Blob([JSON.stringify({ count, columns: columns.slice(0, count).map((settings) => ({ ...settings, file: undefined })) })]);
  const bytes = new Uint8Array(await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer());
  const text = btoa(toBinaryString(bytes));
  const dialog = find(document, "#link", HTMLDialogElement);
  const [field, copy] = [find(dialog, "textarea", HTMLTextAreaElement), find(dialog, "button", HTMLButtonElement)];
  field.value = `${location.origin}/${START}${text.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
  copy.textContent = "Copy";
  copy.onclick = () => navigator.clipboard.writeText(field.value).then(() => (copy.textContent = "Copied"), () => field.select());
  dialog.showModal();
  field.select();
}

/**
 * @param {string} fragment
 * @returns {Promise<Partial<Bench> | undefined>} Nothing if there is none in it.
 */
export async function benchIn(fragment) {
  if (!fragment.startsWith("#bench=")) return undefined;
  try {
    if (!fragment.startsWith(START)) throw new Error("a later format");
    const text = atob(fragment.slice(START.length).replaceAll("-", "+").replaceAll("_", "/"));
    const deflated = new Blob([toByteArray(text)]).stream();
    const { count, columns } = await new Response(deflated.pipeThrough(new DecompressionStream("deflate")).pipeThrough(capped())).json();
    if (!Array.isArray(columns)) throw new Error("no columns");
    return { count, columns };
  } catch {
    notify("link", "This link cannot be read. It may have been cut short, or be from a later wirthlab. Here is your own bench.");
    document.addEventListener("input", () => notify("link", ""), { once: true });
    return undefined;
  }
}

/** A short link can unpack to more than any tab could hold. */
function capped() {
  let size = 0;
  return new TransformStream({
    transform(bytes, controller) {
      size += bytes.length;
      if (size > LARGEST_BENCH) controller.error(new Error("too large"));
      else controller.enqueue(bytes);
    },
  });
}
