// Nothing that the user has written is lost.

import assert from "node:assert/strict";
import { once } from "node:events";

import { openRecent, press, startServer, testsOnPages } from "./harness.js";

const onPage = testsOnPages();
const MINE = "begin writeln('my own work') end.";

onPage("a reload loses nothing, and neither does a hidden column", async ({ page, column }) => {
  await column(2).getByLabel("Program").fill("my unfinished work");
  await column(0).getByLabel("Profile", { exact: true }).selectOption("classic");
  await page.getByLabel("Columns").selectOption("1");
  await page.reload();
  assert.equal(await column(0).getByLabel("Profile", { exact: true }).inputValue(), "classic");
  await page.getByLabel("Columns").selectOption("3");
  assert.equal(await column(2).getByLabel("Program").inputValue(), "my unfinished work");
});

onPage("a bench stored in format 1 opens whole", async ({ page, column }) => {
  const settings = { source: "! 7.", input: "8", name: "mine", dialect: "pl0", profile: "default", recovery: "panic" };
  const columns = [{ ...settings, scheme: "p4", tab: "tokens", breakpoints: [1] }];
  await page.evaluate((text) => localStorage.setItem("wirthlab.bench.1", text), JSON.stringify({ count: 1, theme: "dark", columns }));
  await page.reload();
  await column(0).locator(".panel").getByText("bang").waitFor();
  const fields = ["source", "input", "dialect", "recovery", "scheme"].map((name) => column(0).locator(`[name=${name}]`).inputValue());
  assert.deepEqual(await Promise.all(fields), ["! 7.", "8", "pl0", "panic", "p4"]);
  assert.equal(await page.locator(".breakpoint").count(), 2);
});

onPage("a recent program stored in format 1 opens whole", async ({ page, column }) => {
  const kept = '{"source":"! 7.","input":"8","dialect":"pl0","name":"mine","time":1797745200000}';
  await page.evaluate((text) => localStorage.setItem("wirthlab.recent.1.a", text), kept);
  await openRecent(page, "mine PL/0");
  const fields = ["source", "input", "dialect"].map((name) => column(0).locator(`[name=${name}]`).inputValue());
  assert.deepEqual(await Promise.all(fields), ["! 7.", "8", "pl0"]);
});

onPage("a click in a second tab does not lose the first one's text", async ({ lab, page, context, column }) => {
  const second = await lab.open({ context });
  await column(0).getByLabel("Program").fill(MINE);
  await second.column(1).getByRole("tab", { name: "Tree" }).click();
  await Promise.all([page.close(), second.page.close()]);
  const third = await lab.open({ context });
  await openRecent(third.page, MINE);
  assert.equal(await third.column(0).getByLabel("Program").inputValue(), MINE);
});

onPage("a text that an example or a paste replaces survives a reload", async ({ page, column }) => {
  const program = column(0).getByLabel("Program");
  await program.fill(MINE);
  await page.locator("#example").selectOption("collatz");
  await program.fill("{ something else of mine }");
  await program.fill("x");
  await page.reload();
  for (const text of [MINE, "{ something else of mine }"]) {
    await openRecent(page, text);
    assert.equal(await program.inputValue(), text);
  }
  await press(page, "Recent");
  assert.equal(await page.getByRole("dialog").getByRole("listitem").count(), 3);
});

onPage("Ctrl-Z takes back a repair, and then the paste before it", async ({ page, column }) => {
  const [program, slip] = [column(0).getByLabel("Program"), "begin if 1 < 2 writeln(7) end."];
  const first = await program.inputValue();
  await program.fill(slip);
  await press(column(0), "Apply");
  await column(0).getByText("No errors").waitFor();
  await page.keyboard.press("Control+z");
  await column(0).getByText("1 error").waitFor();
  assert.equal(await program.inputValue(), slip);
  await page.keyboard.press("Control+z");
  assert.equal(await program.inputValue(), first);
  await page.keyboard.press("Control+Shift+z");
  await page.keyboard.press("Control+y");
  assert.equal(await program.inputValue(), slip.replace("2", "2 then"));
});

onPage("Undo goes back through the typing before it takes back an example", async ({ page, column }) => {
  const program = column(1).getByLabel("Program");
  const texts = [await program.inputValue()];
  await page.locator("#example").selectOption("collatz");
  texts.push(await program.inputValue());
  for (const key of ["a", "Enter", "b"]) {
    await program.press(key);
    texts.push(await program.inputValue());
  }
  for (const [name, expected] of [["Undo", texts.toReversed().slice(1)], ["Redo", texts.slice(1)]]) {
    for (const text of expected) {
      await press(column(1), name);
      assert.equal(await program.inputValue(), text);
    }
    assert.ok(await column(1).getByRole("button", { name }).isDisabled());
  }
});

onPage("a bench that cannot be read is kept as it is", async ({ page, column }) => {
  await page.evaluate(() => localStorage.setItem("wirthlab.bench.1", '{"columns":[{"source":"half of my'));
  await page.reload();
  await column(1).getByLabel("Program").fill("! 1.");
  await openRecent(page, "unreadable bench");
  assert.match(await column(0).getByLabel("Program").inputValue(), /half of my$/);
});

onPage("without its server the page claims nothing, and with it again it goes on", async ({ lab }) => {
  const servers = [await startServer()];
  try {
    const { page, column } = await lab.open({ at: servers[0].address });
    servers[0].server.kill();
    await once(servers[0].server, "exit");
    await column(0).getByLabel("Program").fill("begin x end.");
    await column(0).getByText("Not checked").waitFor();
    assert.equal(await page.getByText("No errors").count(), 0);
    assert.match(await page.locator("#notice").innerText(), /does not answer/);
    servers.push(await startServer(new URL(servers[0].address).port));
    await column(0).getByText("1 error").waitFor();
    assert.equal(await page.locator("#notice").innerText(), "");
  } finally {
    servers.forEach(({ server }) => server.kill());
  }
});

onPage("what is undone or deleted key by key is kept, and so is a replaced input", async ({ page, column }) => {
  const [program, lines] = [column(0).getByLabel("Program"), "alpha := 1;\nbeta := 2;\ngamma := 3;\n"];
  await program.fill("");
  await program.pressSequentially(lines);
  for (let step = 0; step < 6; step += 1) await program.press("Control+z");
  await program.pressSequentially("{ the second of my texts }");
  for (let key = 0; key < 30; key += 1) await program.press("Backspace");
  await column(0).getByLabel("Input").fill("1 2 3 4 5 6 7 8 9 10 11 12");
  await column(0).getByLabel("Input").fill("0");
  await page.reload();
  const kept = await page.evaluate(() => Object.values(localStorage).join());
  for (const text of [JSON.stringify(lines), "{ the second of my texts }", "10 11 12"]) assert.ok(kept.includes(text), text);
});

onPage("two busy tabs do not flood the recent programs", async ({ lab, page, context, column }) => {
  const second = await lab.open({ context });
  for (let round = 0; round < 8; round += 1) {
    await column(0).getByLabel("Program").press("a");
    await second.column(0).getByLabel("Program").press("b");
  }
  await press(page, "Recent");
  assert.ok((await page.getByRole("dialog").getByRole("listitem").count()) <= 2);
});

onPage("an input that undo takes away is kept, and an example that is typed over loses its name", async ({ page, column }) => {
  await page.locator("#example").selectOption("gcd");
  await column(0).getByLabel("Input").fill("777777");
  await press(column(0), "Undo");
  await column(0).getByLabel("Program").fill("{ my first } program mine; begin end.");
  await press(column(0), "New");
  await press(page, "Recent");
  await page.getByText("1 earlier input").click();
  await page.locator("#recent .inputs").getByText("777777").waitFor();
  assert.match(await page.locator("#recent .programs .title").first().innerText(), /^mine /);
});
