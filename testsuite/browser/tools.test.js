// Translations, code, grammars, extensions and warnings on the bench, and the manual behind it.

import assert from "node:assert/strict";

import { expectMarked, openTab, press, testsOnPages, write } from "./harness.js";

const onPage = testsOnPages();
const SUMMING = "var i, sum: integer;\nbegin\n  sum := 0;\n  for i := 1 to 2 do\n    sum := sum + i;\n  writeln(sum)\nend.";

const lineWith = async (column, text) => (await column.getByLabel("Program").inputValue()).split("\n").findIndex((line) => line.includes(text)) + 1;

onPage("one click translates, and the statements then light up and step together", async ({ page, column }) => {
  await page.getByLabel("Columns").selectOption("1");
  await write(column(0), SUMMING);
  await press(column(0), "Translate");
  await column(2).locator(".colours").getByText("sum").first().waitFor();
  const inAll = async (mark, text) => {
    for (const index of [0, 1, 2]) await expectMarked(column(index), mark, [await lineWith(column(index), text)]);
  };
  await column(0).locator(".gutter div").nth(4).hover();
  await inAll("twin", "sum + i");

  for (const [key, text, sum] of [["F6", "sum + i", "0"], ["F6", "sum + i", "1"], ["F6", "(sum)", "3"], ["Shift+F6", "sum + i", "1"]]) {
    await page.keyboard.press(key);
    for (const index of [0, 1, 2]) {
      await column(index).locator("tr", { has: page.getByText("sum", { exact: true }) }).getByText(sum, { exact: true }).waitFor();
    }
    await inAll("current", text);
  }
});

onPage("a dialect that cannot hold the program says why, and keeps its text", async ({ column }) => {
  const before = await column(2).getByLabel("Program").inputValue();
  await write(column(1), "var a[3]; begin a[1] := 2; ! a[1] end.");
  await press(column(1), "Translate");
  await column(2).getByText(/Not translated: MINPAS cannot express .*array/).waitFor();
  await column(0).locator(".colours").getByText("array").waitFor();
  assert.equal(await column(2).getByLabel("Program").inputValue(), before);
});

onPage("p-code is stepped on its own machine", async ({ column }) => {
  await column(0).getByLabel("Dialect").selectOption("pcode");
  await write(column(0), "0 int 0 4\n1 lit 0 7\n2 opr 0 40\n3 opr 0 0", "1 error");
  await column(0).getByLabel("Machine", { exact: true }).selectOption("own");
  await column(0).getByLabel("The machine in TOML").fill("base = 3");
  await column(0).getByText("the machine's description has an error").waitFor();
  await column(0).getByLabel("The machine in TOML").fill('base = "textbook"\n[opr]\n40 = "write"');
  await column(0).getByText("No errors").waitFor();
  await openTab(column(0), "Debug");
  for (const sentence of ["Move the top of the stack by 4.", "Push 7.", "Write 7."]) {
    await column(0).getByText(sentence).waitFor();
    await press(column(0), "Forward one order");
  }
  await column(0).getByLabel("Output so far").getByText("7").waitFor();
});

onPage("an object file is opened as one, and stepped", async ({ column }) => {
  await column(0).locator("[type=file]").setInputFiles(new URL("../../examples/code/square.orders", import.meta.url).pathname);
  await column(0).locator(".colours").getByText("wirthlab orders").waitFor();
  assert.equal(await column(0).getByLabel("Dialect").inputValue(), "orders");
  await openTab(column(0), "Debug");
  await press(column(0), "Run to a breakpoint");
  await column(0).getByText("The program has ended").waitFor();
});

onPage("a grammar has its sets and diagrams, and checks the column beside it", async ({ page, column }) => {
  await column(0).getByLabel("Dialect").selectOption("ebnf");
  await write(column(0), 's = "<b>" | "if" name "then" s [ "else" s ] .', "1 LL(1) conflict");
  await column(0).locator("svg").getByText("conflict 1").waitFor();
  assert.equal(await column(0).locator(".panel b").count(), 0);
  await column(0).locator("svg a").first().click();
  assert.equal(new URL(page.url()).hash, "");
  await openTab(column(0), "Sets");
  await column(0).locator(".panel").getByText("FOLLOW  else <end>").waitFor();

  await press(column(0), "Check the next column");
  await write(column(1), "if a then <b> fi", "1 error");
  await write(column(0), 's = "<b>" | "if" name "then" s "fi" .', "✓ LL(1)");
  await column(1).getByText("No errors").waitFor();
  await write(column(0), 's = s "x" | "y" .', "1 error");
  await column(1).getByText("the grammar cannot be used: s is left-recursive").waitFor();
});

onPage("an extension can be switched, and a warning shows", async ({ page, column }) => {
  await write(column(1), "var n; begin n := 1; if n = 1 then ! 1 else ! 2 end.");
  await press(column(1), "More");
  await column(1).locator("[value=else]").uncheck();
  await column(1).getByText("this needs the extension else").waitFor();
  await page.reload();
  await column(1).getByText("the box else under More switches it on").waitFor();

  await write(column(0), "var n: integer;\nbegin\n  writeln(n)\nend.", "1 warning");
  await column(0).getByText("warning 218").waitFor();
  await expectMarked(column(0), "warned", [3]);
});

onPage("the manual and the handouts open from the bench, without their answers", async ({ page, context }) => {
  const [manual] = await Promise.all([context.waitForEvent("page"), page.getByRole("link", { name: "Manual" }).click()]);
  await manual.getByRole("heading", { name: "The lab bench" }).waitFor();
  await manual.waitForFunction(() => document.querySelector("img").naturalWidth > 0);
  await manual.getByRole("link", { name: "Lab 3" }).click();
  await manual.getByRole("main").getByRole("link", { name: "Follow sets" }).click();
  assert.equal(await manual.locator(":target").innerText(), "Follow sets");
  assert.equal((await manual.request.get(new URL("/manual/docs/answers/3-follow-sets.md", page.url()).href)).status(), 404);
});

onPage("a program is compiled for a course's machine by choosing it, and comes back", async ({ column }) => {
  const [text, dialect] = [column(1).getByLabel("Program"), column(1).getByLabel("Dialect")];
  const program = await text.inputValue();
  await dialect.selectOption("pcode");
  await column(1).locator(".colours").getByText("jmp").first().waitFor();
  const forTextbook = await text.inputValue();
  await column(1).getByLabel("Machine", { exact: true }).selectOption("pm0");
  await column(1).locator(".colours").getByText("jmp").first().waitFor({ state: "detached" });
  assert.notEqual(await text.inputValue(), forTextbook);
  await press(column(1), "Run");
  await column(1).locator(".panel .output").getByText("252").waitFor();
  await dialect.selectOption("orders");
  await column(1).locator(".colours").getByText("wirthlab orders").waitFor();
  await dialect.selectOption("pl0");
  assert.equal(await text.inputValue(), program);

  await column(0).getByLabel("Dialect").selectOption("pcode");
  await column(0).getByText("Not compiled: Pascal-S is not compiled to p-code").waitFor();
  await column(0).getByLabel("Dialect").selectOption("orders");
  await column(0).locator(".colours").getByText("wirthlab orders").waitFor();
});

onPage("one line of input serves all linked columns", async ({ page, column }) => {
  await press(column(1), "New");
  await write(column(1), "var n;\nbegin\nread(n);\nn := n + 1;\nwrite(n)\nend.");
  await press(column(1), "Translate");
  await column(2).locator(".colours").getByText("+").waitFor();
  await press(page, "Forward together");
  for (const index of [0, 1, 2]) await column(index).getByText(", waiting").waitFor();
  await page.keyboard.type("3\n");
  for (const text of ["n + 1", "write"]) {
    for (const index of [0, 1, 2]) await expectMarked(column(index), "current", [await lineWith(column(index), text)]);
    await press(page, "Forward together");
  }
});

onPage("Translate says where the text that it replaces has gone, and a refusal ends the link", async ({ page, column }) => {
  await write(column(1), "var mine; mine := 1.");
  await press(column(0), "Translate");
  await column(1).getByText("Your text is under Recent").waitFor();
  assert.equal(await column(2).getByText("Your text is under Recent").count(), 0);
  await page.getByLabel("Columns").selectOption("2");
  await write(column(0), (await column(0).getByLabel("Program").inputValue()).replace("writeln(", "writeln(1.5, "));
  assert.ok(await page.getByText("Step together").isVisible());
  await press(column(0), "Translate");
  await page.getByText("Step together").waitFor({ state: "hidden" });
});

onPage("a text that a grammar refuses is told of the grammar's conflicts", async ({ column }) => {
  await column(0).getByLabel("Dialect").selectOption("ebnf");
  await write(column(0), 's = name ":=" number | name "(" ")" .', "1 LL(1) conflict");
  await press(column(0), "Check the next column");
  await write(column(1), "f()", "error");
  await column(1).getByText("The grammar has 1 conflict").waitFor();
});

onPage("a column that is typed over is linked no longer, and has its input to itself", async ({ column }) => {
  await write(column(0), "var word: string; begin readln(word) end.");
  await column(0).getByLabel("Input").fill("mine");
  await column(1).getByLabel("Input").fill("4 6");
  assert.deepEqual(await Promise.all([0, 2].map((index) => column(index).getByLabel("Input").inputValue())), ["mine", "4 6"]);
});

onPage("arrow keys reach the code by way of another dialect, and undo does not lose the program", async ({ column }) => {
  const [text, dialect] = [column(1).getByLabel("Program"), column(1).getByLabel("Dialect")];
  const program = await text.inputValue();
  await dialect.press("ArrowDown");
  await column(1).locator(".verdict.wrong").waitFor();
  await dialect.press("ArrowDown");
  await column(1).locator(".colours").getByText("jmp").first().waitFor();
  await dialect.press("ArrowDown");
  await column(1).locator(".colours").getByText("wirthlab orders").waitFor();
  await press(column(1), "Undo");
  await dialect.selectOption("pl0");
  assert.equal(await text.inputValue(), program);
});
