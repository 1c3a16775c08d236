import assert from "node:assert/strict";

import { eventually, expectMarked, openTab, press, testsOnPages, write } from "./harness.js";

const onPage = testsOnPages();

const CALLS = `var total: integer;
procedure add(var sum: integer; n: integer);
begin
  sum := sum + n;
  sum := sum + 1
end;
begin
  total := 5;
  add(total, 2);
  add(total, 3);
  writeln(total)
end.`;

async function debugging(column, text) {
  await write(column, text);
  await openTab(column, "Debug");
  await column.getByText("step 0 of").waitFor();
}

const valueOf = (column, name) => column.locator("tr", { has: column.page().locator("th").getByText(name, { exact: true }) }).locator(".value");

onPage("the code stands beside the stack, and the cells that a step changes are marked", async ({ column }) => {
  await debugging(column(0), CALLS);
  await press(column(0), "Forward one order");
  await column(0).getByText("step 1 of").waitFor();
  assert.match(await column(0).locator(".orders .current").innerText(), /LIT 5/);
  assert.deepEqual(await column(0).locator(".changed .value").allInnerTexts(), ["@total"]);
  await press(column(0), "Forward one statement");
  await column(0).getByText("step 3 of").waitFor();
  assert.deepEqual(await column(0).locator(".changed th").allInnerTexts(), ["total"]);
  await press(column(0), "Forward one order");
  await column(0).getByText("step 4 of").waitFor();
  assert.equal(await column(0).locator(".variable.changed").count(), 0);
});

onPage("keys step over, into and out, and a var parameter has its value and an arrow", async ({ page, column }) => {
  await debugging(column(0), CALLS);
  for (const [key, line] of [["F10", 9], ["n", 10], ["F11", 4]]) {
    await page.keyboard.press(key);
    await expectMarked(column(0), "current", [line]);
  }
  assert.equal(await valueOf(column(0), "sum").innerText(), "→total = 8");
  assert.equal(await column(0).locator("svg .pointer.shaft").count(), 1);
  for (const [key, line] of [["Shift+F11", 11], ["Shift+S", 5], ["F8", 12], ["Shift+F8", 8]]) {
    await page.keyboard.press(key);
    await expectMarked(column(0), "current", [line]);
  }
  await column(0).getByLabel("Program").press("n");
  assert.match(await column(0).getByLabel("Program").inputValue(), /end\.n$/);
});

onPage("arrays and records unfold, and stay so", async ({ column }) => {
  await debugging(column(0), "var a: array [1..500] of record x, y: integer end;\nbegin\na[234].y := 7;\nend.");
  for (const name of ["a", "[201..300]", "[231..240]", "[234]"]) await press(column(0), name);
  await valueOf(column(0), "y").waitFor();
  await press(column(0), "Forward one statement");
  await valueOf(column(0), "y").getByText("7").waitFor();
  assert.deepEqual(await column(0).locator(".changed th").allInnerTexts(), ["a", "[201..300]", "[231..240]", "[234]", "y"]);
});

onPage("the heap is drawn with an arrow for each pointer", async ({ column }) => {
  const list = "type link = ^node; node = record key: integer; next: link end;\nvar head, gone: link;\n";
  await debugging(column(0), `${list}begin new(head); new(head^.next); head^.next^.next := head; new(gone); dispose(gone) end.`);
  await press(column(0), "Run to a breakpoint");
  await column(0).getByText("The program has ended").waitFor();
  assert.deepEqual(await column(0).locator(".heap caption b").allInnerTexts(), ["@1^", "@2^"]);
  assert.equal(await column(0).locator("svg .pointer.shaft").count(), 3);
  assert.equal(await valueOf(column(0), "gone").innerText(), "@3 (disposed)");
});

onPage("input is asked for where the user is", async ({ page, column }) => {
  await column(0).getByLabel("Input").fill("");
  await write(column(0), "var name: string; n: integer;\nbegin\nwrite('Name? '); readln(name);\nread(n);\nwriteln(name, n)\nend.");
  await press(column(0), "Run");
  await column(0).locator(".panel").getByText("Name?").waitFor();
  await column(0).locator(".asking input:focus").waitFor();
  await page.keyboard.type("Ada\n");
  await column(0).locator(".asking input:focus").waitFor();
  assert.equal(await column(0).getByLabel("Input").inputValue(), "Ada\n");

  await openTab(column(0), "Debug");
  await press(column(0), "Run to a breakpoint");
  await expectMarked(column(0), "current", [4]);
  await column(0).locator(".asking input:focus").waitFor();
  await page.keyboard.type("36\n");
  await column(0).getByText("The program has ended").waitFor();
  assert.equal(await column(0).getByLabel("Output so far").textContent(), "Name? Ada36\n");
  assert.ok(await column(0).locator(".asking").isHidden());
});

onPage("a wrong line of input can be mended where the halt shows", async ({ column }) => {
  await column(1).getByLabel("Input").fill("12 x");
  await press(column(1), "Run");
  await column(1).getByText("Halt:").waitFor();
  await column(1).getByLabel("Input").fill("12 18");
  await press(column(1), "Run to a breakpoint");
  await column(1).getByText("The program has ended").waitFor();
});

onPage("the last step's number is the run's step count", async ({ column }) => {
  await press(column(2), "Run");
  await column(2).getByText("Finished in 60 steps").waitFor();
  await openTab(column(2), "Debug");
  await press(column(2), "Run to a breakpoint");
  await column(2).getByText("step 60 of 60").waitFor();
});

onPage("of several statements in a line the next is underlined, and a loop's cells have names", async ({ column }) => {
  await debugging(column(0), "var i, a, b: integer;\nbegin\n  for i := 1 to 2 do begin a := i; b := a end\nend.");
  for (const statement of ["for i := 1 to 2 do", "a := i;", "b := a"]) {
    const underlined = async () => (await column(0).locator(".upcoming").allTextContents()).join("");
    await eventually(column(0), underlined, statement);
    await press(column(0), "Forward one statement");
  }
  assert.deepEqual(await column(0).locator(".temporary th").allInnerTexts(), ["to", "from", "for"]);
});

onPage("a run that has stopped at a breakpoint still has its output", async ({ column }) => {
  await write(column(0), CALLS);
  await column(0).locator(".gutter div").nth(3).click();
  await press(column(0), "Run");
  await expectMarked(column(0), "current", [4]);
  await openTab(column(0), "Output");
  await column(0).locator(".panel .output").getByText("12").waitFor();
});

onPage("asking again gives the prompt the keyboard, and a wrong answer can be mended", async ({ page, column }) => {
  await column(0).getByLabel("Input").fill("");
  for (const name of ["Run", "Run"]) {
    await press(column(0), name);
    await column(0).locator(".asking input:focus").waitFor();
  }
  await openTab(column(0), "Debug");
  for (const name of ["Step over", "Run to a breakpoint"]) {
    await press(column(0), name);
    await column(0).locator(".asking input:focus").waitFor();
  }
  await page.keyboard.type("nn5\n");
  await column(0).getByText("Halt:").waitFor();
  assert.ok(await column(0).getByLabel("Input").isVisible());
});
