// Takes the README's picture: node screenshot.js ../../docs/lab.png

import { expectMarked, openTab, press, startLab } from "./harness.js";

const lab = await startLab();
const { page, column } = await lab.open();
await page.locator("#example").selectOption("factorial");
await press(column(0), "Translate");
await column(1).locator(".colours").getByText("function").waitFor();
for (let statement = 0; statement < 4; statement += 1) await press(page, "Forward together");
await page.waitForTimeout(1000);
await expectMarked(column(0), "current", [5]);

await openTab(column(1), "Code");
await column(1).locator(".run .line").first().waitFor();
await column(0).locator(".gutter div").nth(3).hover();
await page.waitForTimeout(500);
await page.screenshot({ path: process.argv[2] });
await lab.stop();
