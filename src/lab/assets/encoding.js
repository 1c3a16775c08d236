// The dialog that rereads or saves a column's text in another encoding.

import { getCodec } from "./codec.js";
import { counted, find } from "./dom.js";
import { redecodeDocument } from "./roundtrip.js";

/**
 * @param {import("./column.js").Column} column
 * @param {string} [error] Why the text was not saved.
 */
export function showEncodingDialog(column, error = "") {
  const { catalog, settings } = column;
  const { file } = settings;
  const dialog = find(document, "#encoding", HTMLDialogElement);
  const select = find(dialog, "select", HTMLSelectElement);
  const [reread, save] = ["reread", "save-as"].map((name) => find(dialog, `[name=${name}]`, HTMLButtonElement));
  const updateLabels = () => {
    reread.textContent = `Reread as ${select.value}`;
    save.textContent = `Save as ${select.value}`;
  };
  select.replaceChildren(...Object.keys(catalog.encodings).map((name) => new Option(name)));
  select.value = error ? "UTF-8" : getCodec(catalog, settings.encoding).name;
  select.oninput = updateLabels;
  updateLabels();
  find(dialog, "[role=alert]", HTMLElement).textContent = error && `Not saved: ${error}. Edit the text, or save it in another encoding.`;
  find(dialog, ".origin", HTMLElement).textContent = file ? describeFile(catalog, file) : "This text was not opened from a file.";

  reread.disabled = !file || error !== "";
  reread.onclick = () => {
    if (!file) return;
    const encoding = select.value;
    column.replace({ source: redecodeDocument(catalog, { ...settings, file }, encoding), encoding, file: { ...file, encoding } });
    dialog.close();
  };
  save.onclick = () => {
    dialog.close();
    column.save(select.value);
  };
  dialog.showModal();
}

/**
 * @param {import("./shapes.js").Catalog} catalog
 * @param {import("./shapes.js").OpenedFile} file
 */
function describeFile(catalog, { name, encoding, base64 }) {
  const { malformedCount } = getCodec(catalog, encoding).decode(atob(base64));
  const summary = `${name} was read as ${encoding}.`;
  if (malformedCount === 0) return summary;
  return `${summary} It has ${counted(malformedCount, "malformed sequence")}, shown as \ufffd. Only saving as ${encoding} preserves those bytes.`;
}
