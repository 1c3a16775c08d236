// A benchmark: how much of the page's time a key costs in a long program, over what it costs in a short one.
//
// That is all the work of the page's thread, from the key until the server's answer has been drawn.

import { openTab, programOf, startLab, write } from "./harness.js";

const [SHORT, LONG, ROUNDS, KEYS] = [15, 600, 5, [..."total := total + 1;", "Enter"]];

const lab = await startLab();
const { page, context, column } = await lab.open();
const session = await context.newCDPSession(page);
await session.send("Performance.enable", { timeDomain: "threadTicks" });

async function busyMilliseconds() {
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  const { metrics } = await session.send("Performance.getMetrics");
  return 1000 * metrics.find(({ name }) => name === "TaskDuration").value;
}

async function costOfKey(lines) {
  await write(column(0), programOf(lines));
  await column(0).getByLabel("Program").evaluate((area) => {
    const middle = area.value.indexOf("  total", area.value.length / 2);
    area.setSelectionRange(middle, middle);
  });
  await page.keyboard.press("Home");
  await page.waitForTimeout(300);
  const before = await busyMilliseconds();
  for (const key of KEYS) {
    const answered = page.waitForResponse("**/api/check");
    await page.keyboard.press(key);
    await (await answered).finished();
    await page.waitForTimeout(20);
  }
  return ((await busyMilliseconds()) - before) / KEYS.length;
}

console.log(`tab      ${SHORT} lines  ${LONG} lines  ratio`);
for (const tab of ["Output", "Tokens", "Tree", "Code", "Debug"]) {
  await openTab(column(0), tab);
  let [short, long] = [Infinity, Infinity];
  for (let round = 0; round < ROUNDS; round += 1) {
    short = Math.min(short, await costOfKey(SHORT));
    long = Math.min(long, await costOfKey(LONG));
  }
  const [first, second] = [short, long].map((cost) => `${cost.toFixed(1)} ms`.padStart(9));
  console.log(`${tab.padEnd(7)} ${first}  ${second}  ${(long / short).toFixed(2).padStart(5)}`);
}
await lab.stop();
