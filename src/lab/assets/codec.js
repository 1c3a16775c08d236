// Encoding and decoding in the page, so that saving needs no server. Bytes are binary strings, as for `atob`.

const REPLACEMENT_CHARACTER = "\ufffd";
const MAX_SEQUENCE_LENGTH = 4;

/** @type {Map<string, Codec>} */
const codecs = new Map();

/**
 * @param {import("./shapes.js").Catalog} catalog
 * @param {string} name A key of `catalog.encodings`, or "" for UTF-8.
 */
export function getCodec({ encodings }, name) {
  name ||= "UTF-8";
  const codec = codecs.get(name) ?? new Codec(name, encodings[name]);
  codecs.set(name, codec);
  return codec;
}

export class Codec {
  /**
   * @param {string} name
   * @param {(string | null)[] | null} byteTable The character of each byte, for a code page that `TextDecoder` lacks.
   */
  constructor(name, byteTable) {
    this.name = name;
    this.byteTable = byteTable;
    this.decoder = byteTable ? null : new TextDecoder(name, { ignoreBOM: true });
    this.isUtf16 = name.startsWith("UTF-16");
    this.isUnicode = name.startsWith("UTF-");
    /** From character to bytes, built on first use. @type {Map<string, string> | undefined} */
    this.encodingTable = undefined;
  }

  /**
   * Decodes `bytes`, with U+FFFD for each malformed code unit. `offsets` has the byte offset of each index of `text`, and of its end.
   * @param {string} bytes
   */
  decode(bytes) {
    const unitSize = this.isUtf16 ? 2 : 1;
    let [text, offset, malformedCount] = ["", 0, 0];
    const offsets = [0];
    while (offset < bytes.length) {
      let [length, character] = [0, /** @type {string | undefined} */ (undefined)];
      while (!character && length < MAX_SEQUENCE_LENGTH) character = this.decodeSequence(bytes.slice(offset, offset + (length += unitSize)));
      if (!character) [length, character, malformedCount] = [unitSize, REPLACEMENT_CHARACTER, malformedCount + 1];
      text += character;
      offset = Math.min(offset + length, bytes.length);
      while (offsets.length <= text.length) offsets.push(offset);
    }
    return { text, offsets, malformedCount };
  }

  /**
   * Returns undefined if the encoding lacks a character of `text`.
   * @param {string} text
   */
  encode(text) {
    if (this.isUtf16) {
      const units = new DataView(new ArrayBuffer(2 * text.length));
      for (let index = 0; index < text.length; index += 1) units.setUint16(2 * index, text.charCodeAt(index), this.name === "UTF-16LE");
      return toBinaryString(new Uint8Array(units.buffer));
    }
    if (this.isUnicode) return toBinaryString(new TextEncoder().encode(text));
    const table = (this.encodingTable ??= this.buildEncodingTable());
    const sequences = Array.from(text, (character) => table.get(character));
    return sequences.includes(undefined) ? undefined : sequences.join("");
  }

  /**
   * Returns undefined if `sequence` is incomplete or malformed.
   * @param {string} sequence The bytes of one character.
   */
  decodeSequence(sequence) {
    const firstByte = sequence.charCodeAt(0);
    if (!this.decoder) return this.byteTable?.[firstByte] ?? undefined;
    if (firstByte < 0x80 && !this.isUtf16) return sequence;
    const text = this.decoder.decode(toByteArray(sequence));
    const isValid = !text.includes(REPLACEMENT_CHARACTER) || (this.isUnicode && sequence === this.encode(REPLACEMENT_CHARACTER));
    return isValid ? text : undefined;
  }

  /** `TextEncoder` supports only UTF-8, so this inverts the decoder on all sequences of one or two bytes. */
  buildEncodingTable() {
    const allBytes = Array.from({ length: 256 }, (_, byte) => String.fromCharCode(byte));
    const leadBytes = allBytes.filter((byte) => !this.decodeSequence(byte));
    // The first sequence of a character wins. Big5's lead bytes below 0xA1 are an extension that repeats standard characters.
    if (this.name === "Big5") leadBytes.sort((first, second) => Number(first < "\xa1") - Number(second < "\xa1"));
    const sequences = [...allBytes, ...leadBytes.flatMap((lead) => allBytes.map((trail) => lead + trail))];
    /** @type {Map<string, string>} */
    const table = new Map();
    for (const sequence of sequences) {
      const character = this.decodeSequence(sequence);
      if (character && !table.has(character)) table.set(character, sequence);
    }
    return table;
  }
}

/** @param {Uint8Array} bytes */
export function toBinaryString(bytes) {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}

/** @param {string} binaryString */
export function toByteArray(binaryString) {
  return Uint8Array.from(binaryString, (character) => character.charCodeAt(0));
}
