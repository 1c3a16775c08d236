// A column's input, machine description and extension switches.

import assert from "node:assert/strict";

import { press, testsOnPages, write } from "./harness.js";

const onPage = testsOnPages();

const getSources = (page) => page.locator("[name=source]").evaluateAll((areas) => areas.map((area) => area.value));

onPage("readln and eoln prompt at the end of the input, so each answer reaches its own read", async ({ page, column }) => {
  await write(column(0), "var a, b: integer; begin readln(a); write('pause'); readln; write('?'); if not eoln then read(b); write(a + b) end.");
  await column(0).getByLabel("Input").fill("1");
  await press(column(0), "Run");
  for (const [output, answer] of [["pause", "100"], ["pause?", "2"]]) {
    await column(0).locator(".panel .output").getByText(output, { exact: true }).waitFor();
    await column(0).getByLabel("Waiting for a line").fill(answer);
    await page.keyboard.press("Enter");
  }
  await column(0).getByText("Finished in").waitFor();
  assert.equal(await column(0).locator(".panel .output").innerText(), "pause?3");
});

for (const label of ["Input", "The machine in TOML", "Waiting for a line"]) {
  onPage(`Ctrl-Z in the field "${label}" changes only that field`, async ({ page, column }) => {
    await press(column(0), "New");
    // The reload empties the undo histories, so that the third undo below has no step left.
    await page.reload();
    await column(0).getByLabel("Dialect").selectOption("pcode");
    await write(column(0), "0 int 0 4\n1 opr 0 16\n2 opr 0 0");
    await press(column(0), "Run");
    await column(0).getByLabel("Waiting for a line").waitFor();
    if (label === "The machine in TOML") await column(0).getByLabel("Machine", { exact: true }).selectOption("own");
    const field = column(0).getByLabel(label);
    await field.pressSequentially("one two");
    await column(1).getByLabel("Program").pressSequentially("{ edit }");
    const expectedSources = await getSources(page);
    for (const [key, expected] of [["z", "one "], ["z", ""], ["z", ""], ["y", "one "]]) {
      await field.press(`Control+${key}`);
      assert.deepEqual(await getSources(page), expectedSources);
      assert.equal(await field.inputValue(), expected);
    }
  });
}

onPage("Ctrl-Z outside the columns changes no program, and an undone input is stored", async ({ page, column }) => {
  const input = column(0).getByLabel("Input");
  const expectedInput = await input.inputValue();
  await input.fill("9 9");
  await column(1).getByLabel("Program").pressSequentially("{ edit }");
  const expectedSources = await getSources(page);
  await page.getByRole("button", { name: "Run all" }).press("Control+z");
  await input.press("Control+z");
  await page.reload();
  assert.equal(await input.inputValue(), expectedInput);
  assert.deepEqual(await getSources(page), expectedSources);
});

for (const [setting, other, original] of [["profile", "loose", "default"], ["dialect", "minpas", "pl0"]]) {
  onPage(`extension switches survive another ${setting} and a reload`, async ({ page, column }) => {
    const [select, checkbox] = [column(1).locator(`[name=${setting}]`), column(1).locator("[value=else]")];
    await press(column(1), "More");
    await checkbox.uncheck();
    await select.selectOption(other);
    assert.equal(await column(1).locator(".switched").count(), 0);
    await page.reload();
    await select.selectOption(original);
    assert.equal(await checkbox.isChecked(), false);
  });
}
