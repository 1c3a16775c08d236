import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";

import { openTab, press, testsOnPages } from "./harness.js";

const onPage = testsOnPages();

onPage("an error shows while typing, and its repair can be applied and undone", async ({ column }) => {
  const program = column(0).getByLabel("Program");
  await program.fill("");
  await program.pressSequentially("{😀} begin if 1 < 2 writeln(7) end.");
  await column(0).getByText("expected then, but found writeln").waitFor();
  await column(0).getByText("Repair: inserted then").waitFor();
  await column(0).getByText("fsys", { exact: true }).last().click();
  assert.match(await column(0).locator(".problems dl").innerText(), /from if-statement|from program/);

  await press(column(0), "Apply");
  await column(0).getByText("No errors").waitFor();
  assert.equal(await program.inputValue(), "{😀} begin if 1 < 2 then writeln(7) end.");

  await press(column(0), "Undo");
  await column(0).getByText("1 error").waitFor();
  assert.equal(await program.inputValue(), "{😀} begin if 1 < 2 writeln(7) end.");
});

onPage("skipped text is struck out", async ({ column }) => {
  await column(1).getByLabel("Program").fill("var a; begin a := 1 ) * ; a := 2 end.");
  await column(1).getByText("1 skipped").waitFor();
  assert.equal(await column(1).locator(".skipped").innerText(), ")");
});

onPage("an example runs in all three dialects", async ({ page, column }) => {
  await page.locator("#example").selectOption("collatz");
  await page.getByRole("button", { name: "Run all" }).click();
  for (const [index, dialect] of ["pascal-s", "pl0", "minpas"].entries()) {
    await column(index).getByText("Finished in").waitFor();
    assert.equal(await column(index).getByLabel("Dialect").inputValue(), dialect);
    assert.equal(await column(index).locator(".panel .output").textContent(), "111 9232\n");
  }
});

onPage("a halt opens on its line, and can be stepped back from", async ({ page, column }) => {
  await page.locator("#example").selectOption("pascal-s/overrun");
  await press(column(0), "Run");
  await column(0).getByText("Halt: index 11 is not in 1..10").waitFor();
  assert.equal(await column(0).locator(".gutter .current").innerText(), "8");
  const valueOfI = column(0).locator("tr.variable", { has: page.getByText("i", { exact: true }) }).locator(".value");
  assert.equal(await valueOfI.innerText(), "11");
  assert.equal(await column(0).locator("svg .static.shaft, svg .dynamic.shaft, svg .shown.shaft").count(), 4);

  await column(0).getByText("step 90 of 90").waitFor();
  await press(column(0), "Back one order");
  await press(column(0), "Back one order");
  await column(0).getByText("step 88 of 90").waitFor();
  assert.match(await column(0).locator(".next").innerText(), /Push the content of i\./);
  await press(column(0), "Back one statement");
  await press(column(0), "Back one statement");
  await column(0).getByText("step 79 of 90").waitFor();
  assert.equal(await valueOfI.innerText(), "10");
});

onPage("a run stops at a breakpoint, and the slider reaches any step", async ({ column }) => {
  await column(1).locator(".gutter div").nth(9).click();
  await openTab(column(1), "Debug");
  await press(column(1), "Run to a breakpoint");
  await column(1).getByText("step 68 of 72").waitFor();
  assert.equal(await column(1).locator(".gutter .current").innerText(), "10");
  await column(1).getByRole("slider").fill("4");
  await column(1).getByText("step 4 of 72").waitFor();
  assert.equal(await column(1).locator(".gutter .current").innerText(), "5");
});

onPage("source text and output stay text", async ({ page, column }) => {
  const markup = "<script>document.title='x'</script><img src=x onerror=alert(1)>";
  await column(0).getByLabel("Program").fill(`{ ${markup} } begin write('${markup.replaceAll("'", "''")}') end.`);
  await press(column(0), "Run");
  await column(0).getByText("Finished in").waitFor();
  assert.equal(await column(0).locator(".panel .output").innerText(), markup);
  assert.ok((await column(0).locator(".colours .comment").first().innerText()).includes(markup));
  for (const tab of ["Tokens", "Tree", "Code", "Profile"]) {
    await openTab(column(0), tab);
    await column(0).locator(".panel").getByText("<script>").first().waitFor();
    assert.equal(await page.locator("main script, main img").count(), 0);
  }
  assert.equal(await page.title(), "wirthlab");
});

onPage("pointing at a line lights its orders, and the reverse", async ({ column }) => {
  await openTab(column(1), "Code");
  await column(1).locator(".run .line").first().waitFor();
  await column(1).locator(".gutter div").nth(3).hover();
  assert.match(await column(1).locator(".run.lit").innerText(), /read\(a, b\)[^]*opr 0 16[^]*RED/);
  await column(1).locator('.run[data-line="7"]').hover();
  assert.equal(await column(1).locator(".gutter .lit").innerText(), "7");
});

onPage("an endless program is stopped, and holds up no other column", async ({ column }) => {
  await column(1).getByLabel("Program").fill("while 1 = 1 do.");
  await press(column(1), "Run");
  await column(0).getByLabel("Program").fill("begin x end.");
  await column(0).getByText("x is not declared").waitFor();
  await column(1).getByText("Halt: the program has not ended").waitFor();
  assert.equal(await column(1).locator(".gutter .current").innerText(), "1");
});

onPage("a file in a code page computes in it, and is saved in it", async ({ page, column }) => {
  const buffer = Buffer.from("var c: char; begin c := 'é'; write('Größe':8, c) end.", "latin1");
  await column(0).locator("[type=file]").setInputFiles({ name: "mine.pas", mimeType: "text/plain", buffer });
  await column(0).locator(".colours").getByText("Größe").waitFor();
  await press(column(0), "Run");
  await column(0).getByText("Finished in").waitFor();
  assert.equal(await column(0).locator(".panel .output").textContent(), "   Größeé");
  const [download] = await Promise.all([page.waitForEvent("download"), press(column(0), "Save")]);
  assert.deepEqual(await readFile(await download.path()), buffer);
});

onPage("the keyboard is enough, and the page fits 1280 by 720", async ({ page, column }) => {
  await column(0).getByRole("tab", { name: "Output" }).press("ArrowRight");
  await column(0).locator(".panel").getByText("keyword").waitFor();
  await page.keyboard.press("Control+Enter");
  await column(2).getByText("Finished in 60 steps").waitFor();
  const overflows = (element) => element.scrollWidth > element.clientWidth || element.scrollHeight > element.clientHeight;
  for (const part of [page.locator("html"), page.locator("main"), column(0).locator(".settings")]) {
    assert.equal(await part.evaluate(overflows), false);
  }
});
