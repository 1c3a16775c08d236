// What is archived under Recent, and what happens when the storage quota is exceeded.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";

import { createLink, openRecent, press, saveFile, testsOnPages, write } from "./harness.js";

const onPage = testsOnPages();
const SOLUTION = "begin writeln('my solution') end.";

const readEntries = (page) =>
  page.evaluate(() => Object.keys(localStorage).flatMap((key) => (key.startsWith("wirthlab.recent.") ? [JSON.parse(localStorage[key])] : [])));

async function assertArchived(page, sources) {
  const archived = (await readEntries(page)).map(({ source }) => source);
  assert.deepEqual(sources.filter((source) => !archived.includes(source)), []);
}

const seedEntries = (page, entries) =>
  page.evaluate((all) => all.forEach((entry, index) => localStorage.setItem(`wirthlab.recent.1.seed-${index}`, JSON.stringify(entry))), entries);

/** Fills the rest of the quota with one program of the user's. */
const fillQuota = (page) =>
  page.evaluate(() => {
    for (let [length, step] = [0, 1 << 23]; step >= 1; step >>= 1) {
      try {
        localStorage.setItem("wirthlab.recent.1.large", JSON.stringify({ source: "x".repeat(length + step), input: "", name: "large", time: 0 }));
        length += step;
      } catch (error) {
        if (error.name !== "QuotaExceededError") throw error;
      }
    }
  });

/** Opens a tab with a copy of the `sessionStorage` of `page`, as the browser's Duplicate does. */
async function duplicateTab(page) {
  const [duplicate] = await Promise.all([page.context().waitForEvent("page"), page.evaluate(() => void open(location.href))]);
  await duplicate.locator(".verdict").getByText("error").nth(2).waitFor();
  return duplicate;
}

const REPLACEMENTS = {
  New: ({ column }) => press(column(0), "New"),
  Open: ({ column }) => column(0).locator("[type=file]").setInputFiles({ name: "a.pl0", mimeType: "text/plain", buffer: Buffer.from("! 1.") }),
  Translate: ({ column }) => press(column(1), "Translate"),
  "an example": ({ page }) => page.locator("#example").selectOption("collatz"),
};

for (const [name, replace] of Object.entries(REPLACEMENTS)) {
  onPage(`in a tab from a link, a solution survives ${name} and further typing`, async ({ lab, page, context }) => {
    const linked = await lab.open({ context, at: await createLink(page) });
    await write(linked.column(0), SOLUTION);
    await replace(linked);
    await linked.column(0).locator(".colours").getByText("my solution").waitFor({ state: "detached" });
    await linked.column(0).getByLabel("Program").press("x");
    await linked.page.close();
    await assertArchived(page, [SOLUTION]);
  });
}

for (const isLinked of [true, false]) {
  onPage(`a duplicate of a tab ${isLinked ? "from a link" : "with the user's bench"} does not overwrite the original's text`, async ({ lab, page, context }) => {
    const original = await lab.open({ context, ...(isLinked && { at: await createLink(page) }) });
    await write(original.column(0), SOLUTION);
    const duplicate = await duplicateTab(original.page);
    await original.page.close();
    await duplicate.getByLabel("Program").first().pressSequentially("{2}");
    await assertArchived(page, [SOLUTION]);
  });
}

onPage("a machine description typed in a tab from a link is archived, and so is one that is replaced", async ({ lab, page, context, column }) => {
  const descriptions = ['base = "textbook"\nheader = 4', 'base = "pm0" # my second machine'];
  const linked = await lab.open({ context, at: await createLink(page) });
  await press(linked.column(0), "New");
  await linked.column(0).getByLabel("Dialect").selectOption("pcode");
  await linked.column(0).getByLabel("Machine", { exact: true }).selectOption("own");
  await linked.column(0).getByLabel("The machine in TOML").fill(descriptions[0]);
  await linked.column(0).getByLabel("The machine in TOML").fill(descriptions[1]);
  await linked.page.close();
  for (const [index, text] of ["header = 4", "my second machine"].entries()) {
    await openRecent(page, text);
    assert.equal(await column(0).getByLabel("The machine in TOML").inputValue(), descriptions[index]);
  }
});

onPage("retyping an input adds no programs, and each input can be restored", async ({ page, column }) => {
  const input = column(0).getByLabel("Input");
  const inputs = ["111 222", "333 444", "555 666", "777 888"];
  for (const text of inputs) await input.fill(text);
  assert.deepEqual((await readEntries(page)).map((entry) => entry.source + entry.input).sort(), inputs.slice(0, -1));
  const expectedSource = await column(0).getByLabel("Program").inputValue();
  await press(page, "Recent");
  await page.getByText("3 earlier inputs").click();
  await press(page.getByRole("listitem").filter({ hasText: inputs[0] }), "Open in column 1");
  assert.deepEqual([await input.inputValue(), await column(0).getByLabel("Program").inputValue()], [inputs[0], expectedSource]);
});

onPage("a program that is replaced with different inputs has one entry, and no input is lost", async ({ page, column }) => {
  for (const input of ["1", "2"]) {
    await column(0).getByLabel("Program").fill(SOLUTION);
    await column(0).getByLabel("Input").fill(input);
    await press(column(0), "New");
  }
  assert.deepEqual((await readEntries(page)).map(({ source, input }) => [source, input]).sort(), [["", "1"], [SOLUTION, "2"]]);
});

onPage("the number of entries evicts none of the user's programs", async ({ page, column }) => {
  const sources = Array.from({ length: 250 }, (_, index) => `! ${index}.`);
  await seedEntries(page, sources.map((source, time) => ({ source, input: "", dialect: "pl0", name: "mine", time })));
  await column(0).getByLabel("Program").fill(SOLUTION);
  await press(column(0), "New");
  await assertArchived(page, [...sources, SOLUTION]);
});

onPage("versions from different tabs that differ by one character are all archived", async ({ lab, page, context }) => {
  const versions = [1, 2, 3].map((number) => `begin writeln('my solution', ${number}) end.`);
  const tabs = [await lab.open({ context }), await lab.open({ context }), await lab.open({ context })];
  for (const [index, tab] of tabs.entries()) {
    await tab.column(0).getByLabel("Program").fill(versions[index]);
    await tab.page.close();
  }
  await page.getByLabel("Theme").selectOption("dark");
  await assertArchived(page, versions);
});

onPage("a version that is pasted over a nearly equal one archives it", async ({ page, column }) => {
  await column(0).getByLabel("Program").fill(SOLUTION);
  await column(0).getByLabel("Program").fill(SOLUTION.replace("my", "her"));
  await assertArchived(page, [SOLUTION]);
});

onPage("a full quota evicts the oldest copies of examples, and stores the newest edit", async ({ lab, page, context, column }) => {
  const source = await column(0).getByLabel("Program").inputValue();
  await page.getByLabel("Theme").selectOption("dark");
  await seedEntries(page, [1, 2, 3].map((time) => ({ source, input: String(time).repeat(1000), dialect: "pascal-s", name: "gcd", time })));
  await fillQuota(page);
  const edited = `{ ${"my edit ".repeat(50)}}${source}`;
  await column(0).getByLabel("Program").fill(edited);
  assert.equal(await page.locator("#notice").innerText(), "");
  assert.deepEqual((await readEntries(page)).map(({ time }) => time).sort(), [0, 2, 3]);
  assert.equal(await (await lab.open({ context })).column(0).getByLabel("Program").inputValue(), edited);
});

onPage("a quota full of the user's work is reported, and what did not fit is stored once there is room", async ({ page, column }) => {
  const source = `{ ${"my edit ".repeat(200)}}`;
  await page.getByLabel("Theme").selectOption("dark");
  await fillQuota(page);
  await column(0).getByLabel("Program").fill(source);
  await press(column(0), "New");
  assert.match(await page.locator("#notice").innerText(), /storage is full.*will be lost when this tab closes/);
  assert.deepEqual((await readEntries(page)).map(({ name }) => name), ["large"]);
  assert.equal(await page.evaluate(() => dispatchEvent(new Event("beforeunload", { cancelable: true }))), false);

  page.on("dialog", (dialog) => dialog.accept());
  await press(page, "Recent");
  await page.getByRole("dialog").getByText("my edit").waitFor();
  await press(page.getByRole("listitem").filter({ hasText: "large" }), "Forget");
  assert.equal(await page.locator("#notice").innerText(), "");
  await assertArchived(page, [source]);
});

const readSample = async (name) => (await readFile(new URL(`../stored/${name}`, import.meta.url), "utf8")).trim();
const readFields = (column, names) => Promise.all(names.map((name) => column.locator(`[name=${name}]`).inputValue()));

onPage("a link's bench stored in format 1 opens whole, and editing it does not overwrite its old entry", async ({ page, column }) => {
  const fragment = await readSample("bench-link.txt");
  const settings = { source: "0 opr 0 0", encoding: "windows-1251", input: "8", name: "mine", dialect: "pcode" };
  const columns = [{ ...settings, machine: "own", description: 'base = "textbook"' }];
  const items = [JSON.stringify({ fragment, id: "visit", bench: { count: 1, columns } }), JSON.stringify({ ...settings, time: 1 })];
  await page.evaluate(([visit, entry]) => {
    sessionStorage.setItem("wirthlab.linked.1", visit);
    localStorage.setItem("wirthlab.recent.1.visit-0", entry);
  }, items);
  await page.goto(page.url() + fragment);
  await page.getByText("This bench came in a link").waitFor();
  const names = ["source", "input", "dialect", "machine", "description"];
  assert.deepEqual(await readFields(column(0), names), names.map((name) => columns[0][name]));
  await column(0).getByLabel("Program").press("End");
  await column(0).getByLabel("Program").pressSequentially(" ;");
  await page.keyboard.insertText("я");
  await assertArchived(page, [settings.source]);
  assert.deepEqual(await saveFile(column(0)), { name: "mine.pcode", bytes: Buffer.from("0 opr 0 0 ;\xff", "latin1") });
});

onPage("a bench and an entry in format 1 open whole with their optional keys", async ({ page, column }) => {
  const file = { name: "Mine.TXT", encoding: "windows-1251", base64: "e/99DQohIDcu" };
  const program = { source: "{я}\n! 7.", input: "", dialect: "pl0", name: "Mine", encoding: "windows-1251", file };
  const bench = { count: 1, columns: [{ ...program, savedSwitches: { "pl0/loose": { else: false } } }], pageId: "a" };
  const expected = { name: "Mine.TXT", bytes: Buffer.from("{\xff}\r\n! 7.", "latin1") };
  await page.evaluate((text) => localStorage.setItem("wirthlab.bench.1", text), JSON.stringify(bench));
  await seedEntries(page, [{ ...program, name: "entry", machine: "own", description: "header = 4", time: 1, draftId: "b/0/program" }]);
  await page.reload();
  assert.deepEqual(await saveFile(column(0)), expected);
  await column(0).getByLabel("Profile", { exact: true }).selectOption("loose");
  assert.equal(await column(0).locator("[value=else]").isChecked(), false);
  await press(column(0), "New");
  await openRecent(page, "entry PL/0");
  assert.deepEqual(await readFields(column(0), ["machine", "description"]), ["own", "header = 4"]);
  assert.deepEqual(await saveFile(column(0)), expected);
});
