// Converts between a file's bytes and the editor's text, which has only LF line ends and no byte order mark or final Ctrl-Z.
// Saving compares the text with the opened file, and copies the bytes of every token that was not edited.

import { getCodec } from "./codec.js";
import { matchTokens } from "./diff.js";

/** @typedef {import("./shapes.js").Catalog} Catalog */
/** @typedef {import("./shapes.js").OpenedFile} OpenedFile */
/** @typedef {Pick<import("./shapes.js").Settings, "source" | "file">} Document */
/** @typedef {{ text: string, bytes?: string }} Token It has `bytes` if it comes from the opened file. */

const BYTE_ORDER_MARK = "\ufeff";
/** A line end, a run of printable ASCII, or any other character. */
const TOKEN = /\r\n?|\n|[\t -~]+|[^]/gu;
// eslint-disable-next-line no-control-regex -- DOS editors end a file with Ctrl-Z.
const END_MARK = /\x1a+\s*$/;

/** The text cannot be saved in the encoding. */
export class EncodingError extends Error {}

/**
 * Returns the editor's text for `file`.
 * @param {Catalog} catalog
 * @param {OpenedFile} file
 */
export function decodeFile(catalog, file) {
  return toEditorText(getCodec(catalog, file.encoding).decode(atob(file.base64)).text);
}

/**
 * Returns the bytes of `source` in `encoding`, or throws an `EncodingError`.
 * @param {Catalog} catalog
 * @param {Document} document
 * @param {string} encoding
 */
export function encodeDocument(catalog, { source, file }, encoding) {
  const codec = getCodec(catalog, encoding);
  let tokens = mergeEdits(catalog, { source, file });
  if (codec.name !== file?.encoding) {
    const content = tokens.filter(({ text }, index) => index > 0 || text !== BYTE_ORDER_MARK).map(({ text }) => ({ text }));
    tokens = codec.isUtf16 ? [{ text: BYTE_ORDER_MARK }, ...content] : content;
  }
  const encodeToken = (/** @type {Token} */ { text, bytes = codec.encode(text) }, /** @type {number} */ index) => {
    if (bytes !== undefined) return bytes;
    const character = [...text].find((candidate) => codec.encode(candidate) === undefined) ?? "";
    const codePoint = character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0");
    const line = tokens.slice(0, index).filter(isLineEnd).length + 1;
    throw new EncodingError(`${codec.name} has no character "${character}" (U+${codePoint}), which is in line ${line}`);
  };
  const bytes = tokens.map(encodeToken).join("");
  // A malformed byte can combine with an edit next to it into another character.
  if (codec.decode(bytes).text !== tokens.map(({ text }) => text).join("")) {
    throw new EncodingError(`the text has a malformed character, and would be read back differently from ${codec.name}`);
  }
  return bytes;
}

/**
 * Returns the editor's text with the file's bytes decoded as `encoding`. The edits made since it was opened are preserved.
 * @param {Catalog} catalog
 * @param {Document & { file: OpenedFile }} document
 * @param {string} encoding
 */
export function redecodeDocument(catalog, document, encoding) {
  const [oldCodec, newCodec] = [document.file.encoding, encoding].map((name) => getCodec(catalog, name));
  let [decoded, pendingBytes] = ["", ""];
  for (const { text, bytes } of mergeEdits(catalog, document)) {
    // An edited run of ASCII may start with the second byte of a character in `encoding`.
    const tokenBytes = bytes ?? (text < "\x80" ? oldCodec.encode(text) : undefined);
    if (tokenBytes !== undefined) pendingBytes += tokenBytes;
    else [decoded, pendingBytes] = [decoded + newCodec.decode(pendingBytes).text + text, ""];
  }
  return toEditorText(decoded + newCodec.decode(pendingBytes).text);
}

/**
 * Returns the tokens of the file to be saved. An inserted line gets the file's most frequent line end.
 * @param {Catalog} catalog
 * @param {Document} document
 * @returns {Token[]}
 */
function mergeEdits(catalog, { source, file }) {
  const edited = source.match(TOKEN) ?? [];
  if (!file) return edited.map((text) => ({ text }));
  const { prefix, body, suffix } = tokenizeFile(catalog, file);
  const matches = matchTokens(body.map(({ text }) => normalizeLineEnds(text)), edited);
  const countTokens = (/** @type {string} */ text) => body.filter((token) => token.text === text).length;
  const [lineEnd] = ["\n", "\r\n", "\r"].sort((first, second) => countTokens(second) - countTokens(first));

  // A token that was moved shows as deleted and inserted, and must keep its bytes too.
  const matched = new Set(matches);
  /** @type {Map<string, Token[]>} */
  const deleted = new Map(body.map(({ text }) => [text, []]));
  for (const token of body.filter((_, index) => !matched.has(index)).reverse()) deleted.get(token.text)?.push(token);

  const tokens = edited.map((text, index) => body[matches[index]] ?? (text === "\n" ? { text: lineEnd } : (deleted.get(text)?.pop() ?? { text })));
  // CR followed by LF would be read as one line end.
  const separated = tokens.map((token, index) => (token.text === "\n" && tokens[index - 1]?.text === "\r" ? { text: "\r\n" } : token));
  return [...prefix, ...separated, ...suffix];
}

/**
 * @param {Catalog} catalog
 * @param {OpenedFile} file
 */
function tokenizeFile(catalog, file) {
  const bytes = atob(file.base64);
  const { text, offsets } = getCodec(catalog, file.encoding).decode(bytes);
  /** @type {(start: number, end: number) => Token[]} */
  const tokenizeRange = (start, end) =>
    Array.from(text.slice(start, end).matchAll(TOKEN), ({ 0: match, index }) => ({
      text: match,
      bytes: bytes.slice(offsets[start + index], offsets[start + index + match.length]),
    }));
  const [start, end] = findBody(text);
  return { prefix: tokenizeRange(0, start), body: tokenizeRange(start, end), suffix: tokenizeRange(end, text.length) };
}

/**
 * Returns the start and end of `text` without its byte order mark and end mark.
 * @param {string} text
 */
function findBody(text) {
  return [text.startsWith(BYTE_ORDER_MARK) ? 1 : 0, END_MARK.exec(text)?.index ?? text.length];
}

/** @param {string} text */
function toEditorText(text) {
  return normalizeLineEnds(text.slice(...findBody(text)));
}

/** @param {string} text */
export function normalizeLineEnds(text) {
  return text.replace(/\r\n?/g, "\n");
}

/** @param {Token} token */
function isLineEnd({ text }) {
  return /^[\r\n]/.test(text);
}
