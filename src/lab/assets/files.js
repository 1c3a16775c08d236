// Opening and saving a column's text.

import { toBinaryString, toByteArray } from "./codec.js";
import { make } from "./dom.js";
import { decodeFile, encodeDocument } from "./roundtrip.js";
import { ask } from "./server.js";

/** @typedef {import("./shapes.js").Catalog} Catalog */
/** @typedef {import("./shapes.js").Settings} Settings */

export const NAMELESS = "program";

/**
 * A new text goes by its heading, or by its first rule.
 * @param {Pick<Settings, "source" | "name">} program
 */
export function nameOf({ source, name }) {
  const heading = /\bprogram\s+(\w+)\s*[(;]/i.exec(source) ?? /^\s*<?(\w+)>?\s*(?:=|::=|->)/.exec(source);
  return name === NAMELESS ? (heading?.[1] ?? name) : name;
}

/**
 * The server detects the file's encoding and dialect, as the command line would.
 * @param {Catalog} catalog
 * @param {File} upload
 * @returns {Promise<Pick<Settings, "source" | "encoding" | "dialect" | "name" | "file"> | undefined>}
 */
export async function readFile(catalog, upload) {
  const response = await ask(`detect/${/\.(\w+)$/.exec(upload.name)?.[1] ?? ""}`, upload);
  if (!response) return undefined;
  const { encoding, dialect } = /** @type {Pick<Settings, "encoding" | "dialect">} */ (response);
  const file = { name: upload.name, encoding, base64: btoa(toBinaryString(new Uint8Array(await upload.arrayBuffer()))) };
  return { source: decodeFile(catalog, file), encoding, dialect, name: upload.name.replace(/\.\w+$/, ""), file };
}

/**
 * Downloads the text in `settings.encoding`, or throws an `EncodingError`.
 * @param {Catalog} catalog
 * @param {Settings} settings
 * @param {string} extension For a text that was not opened from a file.
 */
export function saveFile(catalog, settings, extension) {
  const bytes = toByteArray(encodeDocument(catalog, settings, settings.encoding));
  const link = make("a", "");
  // With a text type, the browser would append `.txt` to a name that has no extension.
  link.href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  link.download = settings.file?.name ?? `${nameOf(settings)}.${extension}`;
  link.click();
  URL.revokeObjectURL(link.href);
}
