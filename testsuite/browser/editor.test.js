import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";

import { createLink, expectMarked, openTab, press, programOf, testsOnPages, write } from "./harness.js";

const onPage = testsOnPages();
const COUNTING = "var n;\nbegin\n  n := 1;\n\n  n := n + 1;\n  ! n\nend.";

const putCaret = (program, start, end = start) => program.evaluate((area, range) => (area.focus(), area.setSelectionRange(...range)), [start, end]);

onPage("only the lines in sight are drawn, and a key draws only its own again", async ({ page, column }) => {
  await write(column(0), programOf(600));
  await page.keyboard.press("Enter");
  await column(0).locator(".colours .comment", { hasText: "step 595" }).waitFor();
  await column(0).getByLabel("Program").evaluate((area) => (area.scrollTop = 6000));
  await column(0).locator(".colours .comment", { hasText: "step 300" }).waitFor();
  const rows = column(0).locator(".colours > div");
  assert.ok((await rows.count()) < 25);
  assert.equal(await column(0).locator(".gutter div").first().innerText(), "301");

  await rows.evaluateAll((all) => all.forEach((row) => (row.dataset.old = "yes")));
  await putCaret(column(0).getByLabel("Program"), programOf(600).indexOf("step 300"));
  await page.keyboard.type("next ");
  await column(0).locator(".colours .comment", { hasText: "next step 300" }).waitFor();
  assert.equal(await column(0).locator(".colours > div:not([data-old])").count(), 1);
});

onPage("Enter keeps the indentation, Tab indents, and Escape lets it out", async ({ page, column }) => {
  const program = column(1).getByLabel("Program");
  await program.fill("begin\n   a");
  for (const key of ["Enter", "b", "Enter", "Tab", "c"]) await page.keyboard.press(key);
  assert.equal(await program.inputValue(), "begin\n   a\n   b\n    c");
  await putCaret(program, 2, 11);
  await page.keyboard.press("Tab");
  assert.equal(await program.inputValue(), "  begin\n     a\n   b\n    c");
  await page.keyboard.press("Shift+Tab");
  await page.keyboard.press("Shift+Tab");
  assert.equal(await program.inputValue(), "begin\n a\n   b\n    c");
  await page.keyboard.press("Escape");
  await page.keyboard.press("Tab");
  assert.equal(await page.locator(":focus").innerText(), "Undo");
});

onPage("tabbing through the page changes no program", async ({ page }) => {
  const texts = () => page.locator("[name=source]").evaluateAll((all) => all.map((area) => area.value));
  const before = await texts();
  for (let key = 0; key < 70; key += 1) await page.keyboard.press("Tab");
  assert.deepEqual(await texts(), before);
});

onPage("undo goes by words", async ({ page, column }) => {
  const program = column(1).getByLabel("Program");
  await program.fill("");
  await program.pressSequentially("while count < 10 do");
  for (const text of ["while count < 10 ", "while count < ", "while ", ""]) {
    await page.keyboard.press("Control+z");
    assert.equal(await program.inputValue(), text);
  }
});

onPage("a breakpoint snaps to code, moves with its line, and stops Run", async ({ page, column }) => {
  const program = column(1).getByLabel("Program");
  await write(column(1), COUNTING);
  await column(1).locator(".gutter div").nth(3).click();
  await expectMarked(column(1), "breakpoint", [5]);
  await putCaret(program, COUNTING.indexOf("n := n"));
  await page.keyboard.press("Enter");
  await expectMarked(column(1), "breakpoint", [6]);
  await page.keyboard.press("Control+z");
  await expectMarked(column(1), "breakpoint", [5]);

  await press(column(1), "Run");
  await expectMarked(column(1), "current", [5]);
  assert.equal(await column(1).locator("tr.variable .value").innerText(), "1");
  await putCaret(program, COUNTING.indexOf("  n := n"), COUNTING.indexOf("  ! n"));
  await page.keyboard.press("Delete");
  await expectMarked(column(1), "breakpoint", []);
  await page.keyboard.press("Control+z");
  await expectMarked(column(1), "breakpoint", [5]);
});

onPage("a breakpoint on the very first statement stops Run too", async ({ column }) => {
  await write(column(1), COUNTING);
  await column(1).locator(".gutter div").first().click();
  await expectMarked(column(1), "breakpoint", [3]);
  await press(column(1), "Run");
  await column(1).getByText("step 0 of").waitFor();
});

onPage("New empties a column, and loses nothing", async ({ page, column }) => {
  await write(column(1), COUNTING);
  await press(column(1), "New");
  await column(1).getByText("Empty").waitFor();
  await page.keyboard.type("! 1.");
  assert.equal(await column(1).getByLabel("Program").inputValue(), "! 1.");
  await press(page, "Recent");
  await page.getByRole("dialog").getByText("n := n + 1").waitFor();
});

onPage("a link holds the bench, and opening one replaces nobody's work", async ({ lab, page, context, column }) => {
  const teacher = await lab.open();
  await write(teacher.column(1), "{ größer 😀 } ! 7.");
  await teacher.column(1).getByLabel("Recovery").selectOption("panic");
  await teacher.column(2).getByLabel("Program").fill("the solution");
  await teacher.page.getByLabel("Columns").selectOption("2");
  const link = await createLink(teacher.page);

  await write(column(1), COUNTING);
  await page.goto(link);
  await page.getByText("This bench came in a link").waitFor();
  assert.equal(await column(1).getByLabel("Program").inputValue(), "{ größer 😀 } ! 7.");
  assert.equal(await column(1).getByLabel("Recovery").inputValue(), "panic");
  await write(column(1), "{ my answer } ! 8.");
  await page.reload();
  assert.equal(await column(1).getByLabel("Program").inputValue(), "{ my answer } ! 8.");
  await page.getByLabel("Columns").selectOption("3");
  assert.notEqual(await column(2).getByLabel("Program").inputValue(), "the solution");

  await page.getByRole("link", { name: "your own" }).click();
  for (const own of [{ page, column }, await lab.open({ context })]) {
    await own.column(1).locator(".colours").getByText("begin").waitFor();
    assert.equal(await own.column(1).getByLabel("Program").inputValue(), COUNTING);
  }
  await press(page, "Recent");
  await page.getByRole("dialog").getByText("my answer").waitFor();
  await teacher.context.close();
});

onPage("a link in format 1 opens whole, and a damaged one says so", async ({ page, column }) => {
  const fragment = (await readFile(new URL("../stored/bench-link.txt", import.meta.url), "utf8")).trim();
  await page.goto(page.url() + fragment);
  await column(0).getByText("needs the extension").waitFor();
  const fields = ["source", "input", "dialect", "recovery"].map((name) => column(0).locator(`[name=${name}]`).inputValue());
  assert.deepEqual(await Promise.all(fields), ["repeat\n! 7\nuntil 1 = 1.", "8", "pl0", "panic"]);
  await expectMarked(column(0), "breakpoint", [2]);
  await page.goto(page.url().slice(0, -20));
  await page.getByText("This link cannot be read").waitFor();
  await column(2).getByText("No errors").waitFor();
});

onPage("each setting has a label in sight, and a sentence of help", async ({ column }) => {
  for (const label of ["Dialect", "Profile", "Recovery", "Scheme"]) {
    assert.ok(await column(0).locator(".settings label", { hasText: label }).isVisible());
  }
  await column(0).getByLabel("Recovery").selectOption("panic");
  await press(column(0), "More");
  assert.match(await column(0).locator(".more dl").innerText(), /Recovery\nSkip to the end of the statement[^]*Scheme\nWirth's/);
});

onPage("axe-core finds nothing serious, in either theme", async ({ page, column }) => {
  const axe = await readFile(new URL("node_modules/axe-core/axe.min.js", import.meta.url), "utf8");
  const audit = async () => {
    for (const colorScheme of ["light", "dark"]) {
      await page.emulateMedia({ colorScheme });
      await page.evaluate(axe);
      const { violations } = await page.evaluate("axe.run()");
      const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
      assert.deepEqual(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${colorScheme} ${id}: ${html}`)), []);
    }
  };
  await write(column(0), "type p = ^r; r = record n: p end;\nvar a: p; v: array [1..3] of integer;\nbegin new(a); read(v[1]) end.");
  await column(0).getByLabel("Input").fill("");
  await press(column(0), "More");
  await openTab(column(0), "Debug");
  await press(column(0), "Run to a breakpoint");
  await column(0).getByLabel("Waiting for a line").waitFor();
  await write(column(1), "var a; begin a := 1 ) ; if a = 1 a := 2 end.", "errors");
  await openTab(column(2), "Code");
  await audit();
  await page.locator("#example").selectOption("grammars/turtle");
  await column(0).locator("svg").first().waitFor();
  await audit();
  await press(column(0), "UTF-8");
  await audit();
  await press(page, "Close");
  await press(page, "Recent");
  await audit();
  await page.goto(`${page.url()}manual/docs/commands.md`);
  await audit();
});

onPage("the bar under the text gives it more room, by pointer or by key", async ({ page, column }) => {
  const height = async () => (await column(0).getByLabel("Program").boundingBox()).height;
  const [bar, before] = [column(0).getByRole("separator"), await height()];
  await bar.hover();
  await page.mouse.down();
  await page.mouse.move(100, (await bar.boundingBox()).y + 100);
  await page.mouse.up();
  const dragged = await height();
  await bar.press("ArrowUp");
  assert.ok(dragged > before + 80 && (await height()) < dragged);
});

onPage("a new text is saved and kept under its own name and dialect", async ({ page, column }) => {
  await press(column(0), "New");
  await write(column(0), "program tree; begin end.");
  const [download] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Control+s")]);
  assert.equal(download.suggestedFilename(), "tree.pas");
  await column(0).getByLabel("Dialect").selectOption("ebnf");
  await press(column(0), "New");
  await press(page, "Recent");
  assert.match(await page.locator("#recent .title").first().innerText(), /^tree Pascal-S/);
});
