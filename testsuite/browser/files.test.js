// Open followed by Save gives the same file, and an edit only its own difference.

import assert from "node:assert/strict";
import { once } from "node:events";
import { inflateSync } from "node:zlib";

import { createLink, openFile, openRecent, press, saveFile, startServer, testsOnPages } from "./harness.js";

const onPage = testsOnPages();

const toBytes = (binaryString) => Buffer.from(binaryString, "latin1");
const toUtf16le = (text) => Buffer.from(text, "utf16le");
const toUtf16be = (text) => toUtf16le(text).swap16();
const CYRILLIC = "{ \xc2\xe2\xe5\xe4\xe8\xf2\xe5 \xf6\xe5\xeb\xee\xe5 \xf7\xe8\xf1\xeb\xee }\r\n! 1.\r\n";
const CHINESE = "\xc7\xeb\xca\xe4\xc8\xeb\xd2\xbb\xb8\xf6\xd5\xfb\xca\xfd";

async function editSource(column, edit) {
  const editor = column.getByLabel("Program");
  await editor.fill(edit(await editor.inputValue()));
}

async function selectEncoding(column, encoding) {
  await column.locator("[name=encoding]").click();
  const dialog = column.page().getByRole("dialog");
  await dialog.getByRole("combobox").selectOption(encoding);
  return dialog;
}

for (const [title, name, encoding, encode, content] of [
  ["CRLF and a byte order mark", "Mine.PL0", "UTF-8", Buffer.from, "\ufeff{ größer }\r\n! 1.\r\n"],
  ["mixed line ends", "a.b.txt", "UTF-8", Buffer.from, "{ a }\r\n\n{ b }\r! 1.\n\r\n{ c }"],
  ["a final Ctrl-Z", "program.p", "UTF-8", Buffer.from, "! 1.\r\n\x1a\x1a\r\n"],
  ["no extension", "README", "UTF-8", Buffer.from, "! 1.\r"],
  ["UTF-16LE", "le.pl0", "UTF-16LE", toUtf16le, "\ufeff{ größer 😀 \ud800 }\r\n! 1.\r\n"],
  ["UTF-16BE", "be.pl0", "UTF-16BE", toUtf16be, "\ufeff{ größer }\n! 1.\n"],
  ["windows-1251", "ru.pl0", "windows-1251", toBytes, CYRILLIC],
  ["GBK with two forms of the euro sign", "zh.pl0", "GBK", toBytes, `{ ${CHINESE} \x80 } ! 1. { ${CHINESE} \xa2\xe3 }\r\n`],
  ["malformed UTF-8", "bad.pl0", "UTF-8", toBytes, "\xef\xbb\xbf{ \xff\xe2\xc3\xa9 } ! 1. { \xef\xbf\xbd \xc3 }\n"],
]) {
  onPage(`a file with ${title} is saved unchanged, and after a reload with only its edit`, async ({ page, column }) => {
    await openFile(column(0), name, encode(content));
    assert.deepEqual(await saveFile(column(0)), { name, bytes: encode(content) });
    await page.reload();
    assert.equal(await column(0).locator("[name=encoding]").innerText(), encoding);
    await editSource(column(0), (source) => source.replace("! 1", "! 42"));
    assert.deepEqual(await saveFile(column(0)), { name, bytes: encode(content.replace("! 1", "! 42")) });
  });
}

onPage("inserted, deleted and moved lines leave the other bytes alone", async ({ column }) => {
  const cases = [
    ["a\r\nb\nc\r\nd\re\r\n", "new\nb\nc\nnew\nd\ne2\n", "new\r\nb\nc\r\nnew\r\nd\re2\r\n"],
    ["a\rb\nc", "a\n\nc", "a\r\r\nc"],
    ["\xef\xbb\xbf\xff\na\nb\nc\n", "a\nb\nc\n\ufffd\n", "\xef\xbb\xbfa\nb\nc\n\xff\n"],
    ["a\r\n\x1a", "a\nb\n", "a\r\nb\r\n\x1a"],
  ];
  for (const [index, [original, edited, expected]] of cases.entries()) {
    await openFile(column(0), `${index}.txt`, toBytes(original));
    await column(0).getByLabel("Program").fill(edited);
    assert.equal((await saveFile(column(0))).bytes.toString("latin1"), expected);
  }
});

onPage("large edits at both ends leave the line ends between them alone", async ({ column }) => {
  const original = Array.from({ length: 600 }, (_, index) => `{ ${index} }${index % 3 ? "\n" : "\r\n"}`).join("");
  const block = "x\n".repeat(700);
  await openFile(column(0), "long.txt", toBytes(original));
  await editSource(column(0), (source) => `${block}${source}y`);
  assert.equal((await saveFile(column(0))).bytes.toString(), `${block}${original}y`);
});

onPage("Save needs no server, even for a character that the file did not have", async ({ lab }) => {
  const { server, address } = await startServer();
  try {
    const { column } = await lab.open({ at: address });
    await openFile(column(0), "ru.pl0", toBytes(CYRILLIC));
    await openFile(column(1), "zh.pl0", toBytes(`{ ${CHINESE} }`));
    server.kill();
    await once(server, "exit");
    await editSource(column(0), (source) => `${source}{ я }`);
    await editSource(column(1), (source) => `${source}你`);
    assert.deepEqual((await saveFile(column(0))).bytes, toBytes(`${CYRILLIC}{ \xff }`));
    assert.deepEqual((await saveFile(column(1))).bytes, toBytes(`{ ${CHINESE} }\xc4\xe3`));
  } finally {
    server.kill();
  }
});

onPage("a character that the code page lacks stops Save, which offers UTF-8", async ({ page, column }) => {
  let downloadCount = 0;
  page.on("download", () => (downloadCount += 1));
  await openFile(column(0), "ru.pl0", toBytes(CYRILLIC));
  await editSource(column(0), (source) => `${source}{ ö }`);
  await press(column(0), "Save");
  assert.match(await page.getByRole("alert").innerText(), /windows-1251 has no character "ö" \(U\+00F6\), which is in line 3/);
  const { bytes } = await saveFile(page.getByRole("dialog"), "Save as UTF-8");
  assert.equal(bytes.toString(), "{ Введите целое число }\r\n! 1.\r\n{ ö }");
  assert.equal(await column(0).locator("[name=encoding]").innerText(), "UTF-8");
  assert.equal(downloadCount, 1);
});

onPage("a file is reread in another encoding with its edits, and Undo takes that back", async ({ column }) => {
  const editor = column(0).getByLabel("Program");
  await openFile(column(0), "dos.pas", toBytes("{ Gr\x94\xe1e }\r\n"));
  await editSource(column(0), (source) => `${source}{ é }`);
  const misread = await editor.inputValue();
  await press(await selectEncoding(column(0), "cp850"), "Reread as cp850");
  assert.equal(await editor.inputValue(), "{ Größe }\n{ é }");
  assert.deepEqual((await saveFile(column(0))).bytes, toBytes("{ Gr\x94\xe1e }\r\n{ \x82 }"));
  await press(column(0), "Undo");
  assert.equal(await editor.inputValue(), misread);
  assert.notEqual(await column(0).locator("[name=encoding]").innerText(), "cp850");
});

onPage("Save as converts the characters, and preserves the line ends", async ({ column }) => {
  await openFile(column(0), "mine.pl0", Buffer.from("\ufeff{ я }\r\n! 1.\n"));
  for (const [encoding, expected] of [
    ["UTF-16BE", toUtf16be("\ufeff{ я }\r\n! 1.\n")],
    ["IBM866", toBytes("{ \xef }\r\n! 1.\n")],
    ["Shift_JIS", toBytes("{ \x84\x91 }\r\n! 1.\n")],
  ]) {
    assert.deepEqual((await saveFile(await selectEncoding(column(0), encoding), `Save as ${encoding}`)).bytes, expected);
  }
});

onPage("arbitrary bytes survive every encoding", async ({ page }) => {
  const { encodingCount, failures } = await page.evaluate(async () => {
    const [{ decodeFile, encodeDocument }, { ask }] = await Promise.all([import("/roundtrip.js"), import("/server.js")]);
    const catalog = await ask("catalog");
    const bytes = Array.from({ length: 4001 }, (_, index) => String.fromCharCode((index * index + (index >> 3)) % 256)).join("");
    const encodings = Object.keys(catalog.encodings);
    const failures = encodings.filter((encoding) => {
      const file = { name: "random", encoding, base64: btoa(bytes) };
      return encodeDocument(catalog, { source: decodeFile(catalog, file), file }, encoding) !== bytes;
    });
    return { encodingCount: encodings.length, failures };
  });
  assert.deepEqual({ encodingCount, failures }, { encodingCount: 51, failures: [] });
});

onPage("a file's format follows its text through Recent and compiled code, but not into a new text or a link", async ({ page, column }) => {
  const expected = { name: "Ru.TXT", bytes: toBytes(CYRILLIC) };
  await openFile(column(0), expected.name, expected.bytes);
  await column(0).getByLabel("Dialect").selectOption("pl0");
  await column(0).getByText("No errors").waitFor();
  await press(column(0), "New");
  await column(0).getByLabel("Program").fill("! 2.\n");
  assert.deepEqual(await saveFile(column(0)), { name: "program.pl0", bytes: toBytes("! 2.\n") });
  await openRecent(page, "Введите");
  await column(0).locator(".colours .comment").getByText("Введите").waitFor();
  await column(0).getByLabel("Dialect").selectOption("pcode");
  await column(0).getByText("Compiled.").waitFor();
  assert.equal((await saveFile(column(0))).name, "Ru.pcode");
  await column(0).getByLabel("Dialect").selectOption("pl0");
  assert.deepEqual(await saveFile(column(0)), expected);
  const sharedBench = JSON.parse(inflateSync(Buffer.from((await createLink(page)).split("#bench=1.")[1], "base64url")));
  assert.equal(sharedBench.columns[0].file, undefined);
});
