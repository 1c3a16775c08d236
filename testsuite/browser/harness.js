// Starts the lab and a headless Chromium.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { delimiter, join } from "node:path";
import { after, before, test } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const BINARY = process.env.WIRTHLAB ?? fileURLToPath(new URL("../../target/debug/wirthlab", import.meta.url));

function findChromium() {
  const folders = process.env.PATH.split(delimiter);
  const places = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = process.env.CHROMIUM ?? places.find((path) => existsSync(path));
  if (!found) throw new Error("install Chromium, or name it in CHROMIUM");
  return found;
}

/** Gives the process, and the address that it serves. */
export async function startServer(port = "0") {
  const server = spawn(BINARY, ["lab", "--port", port], { stdio: ["ignore", "pipe", "inherit"] });
  const [greeting] = await once(server.stdout, "data");
  return { server, address: /http:\S+/.exec(greeting)[0] };
}

export async function startLab() {
  const { server, address } = await startServer();
  const browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu", "--disable-quic"] });
  return {
    /** A page with empty storage, or another tab of `context`. `failures` collects whatever its scripts throw. */
    async open({ context, at = address } = {}) {
      context ??= await browser.newContext({ viewport: { width: 1280, height: 720 } });
      const page = await context.newPage();
      const failures = [];
      page.on("pageerror", (error) => failures.push(error.message));
      page.setDefaultTimeout(20_000);
      await page.goto(at);
      await page.locator(".verdict").getByText("error").nth(2).waitFor();
      return { page, context, failures, column: (index) => page.locator(".column").nth(index) };
    },
    async stop() {
      await browser.close();
      server.kill();
    },
  };
}

/** Gives a function that declares a test on a fresh page, during which no script may throw. */
export function testsOnPages() {
  let lab;
  before(async () => (lab = await startLab()));
  after(() => lab.stop());
  return (name, body) =>
    test(name, async () => {
      const bench = await lab.open();
      await body({ ...bench, lab });
      assert.deepEqual(bench.failures, []);
      await bench.context.close();
    });
}

export const press = (part, name) => part.getByRole("button", { name, exact: true }).click();

export const openTab = (column, name) => column.getByRole("tab", { name }).click();

/** Puts a text into a column, and waits for the verdict on it. */
export async function write(column, text, verdict = "No errors") {
  const page = column.page();
  const answered = page.waitForResponse((response) => response.url().endsWith("/check") && response.request().postDataJSON().source === text);
  await column.getByLabel("Program").fill(text);
  await answered;
  await column.locator(".verdict").getByText(verdict).waitFor();
}

/** Waits until `read` gives what is `expected` of a part of the page. */
export async function eventually(part, read, expected) {
  for (let tries = 0; tries < 200 && String(await read()) !== String(expected); tries += 1) await part.page().waitForTimeout(25);
  assert.deepEqual(await read(), expected);
}

/** The numbers of the lines in sight that have a mark, once they are these. */
export function expectMarked(column, mark, lines) {
  return eventually(column, async () => (await column.locator(`.gutter .${mark}`).allInnerTexts()).map(Number), lines);
}

/** A Pascal-S program of so many lines. */
export function programOf(lines) {
  const statements = Array.from({ length: lines - 4 }, (_, index) => `  total := total + ${index} * (count - 1); { step ${index} }`);
  return ["program long;", "var total, count: integer;", "begin total := 0; count := 2;", ...statements, "end."].join("\n");
}

/** Returns the link that Share gives. */
export async function createLink(page) {
  await press(page, "Share");
  await page.getByRole("dialog").waitFor();
  const link = await page.getByLabel("Link", { exact: true }).inputValue();
  await press(page, "Close");
  return link;
}

/** Opens in the first column the latest entry under Recent that contains `text`. */
export async function openRecent(page, text) {
  await press(page, "Recent");
  await press(page.getByRole("dialog").getByRole("listitem").filter({ hasText: text }).first(), "Open in column 1");
}

/** Opens a file in `column`, and waits until it is loaded. */
export async function openFile(column, name, buffer) {
  await column.locator("[type=file]").setInputFiles({ name, mimeType: "text/plain", buffer });
  await column.locator(".file").getByText(name).waitFor();
}

/** Presses `button` in `part`, and returns the name and the bytes of the download. */
export async function saveFile(part, button = "Save") {
  const [download] = await Promise.all([part.page().waitForEvent("download"), press(part, button)]);
  return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
}
