// Making pages with schist, and driving them.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

const folder = mkdtempSync(join(tmpdir(), "schist-pages-"));
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM,
  args: [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
  ],
});
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/**
 * The path of a new program.
 * @param {string} name
 * @param {string} text
 */
export function program(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

/**
 * The path of the page for `file`.
 * @param {string} file
 */
export function explore(file) {
  const page = join(folder, `${basename(file)}.html`);
  execFileSync(process.env.SCHIST ?? "schist", ["explore", file, "-o", page]);
  return page;
}

/**
 * Waits until the page shows what its address asks for.
 * @param {Page} page
 */
export async function settle(page) {
  const main = await page.locator("main").elementHandle();
  await page.waitForFunction((element) => element?.getAttribute("data-address") === location.hash, main);
}

/**
 * @param {Page} page
 * @param {string[]} keys
 */
export async function press(page, ...keys) {
  for (const key of keys) {
    await page.keyboard.press(key);
    await settle(page);
  }
}

/**
 * Runs `check` on the page at `path`, offline. Any error or request that the page makes is a failure.
 * @param {string} path
 * @param {string} hash
 * @param {(page: Page) => Promise<void>} check
 */
export async function visit(path, hash, check) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 1000 }, offline: true });
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.stack ?? error.message));
  page.on("console", (message) => faults.push(message.text()));
  page.on("request", (request) => request.isNavigationRequest() || faults.push(request.url()));
  try {
    await page.goto(`${pathToFileURL(path)}#${hash}`);
    await settle(page);
    await check(page);
  } finally {
    await page.close();
    assert.deepEqual(faults, []);
  }
}

/**
 * @param {Page} page
 * @param {string} selector
 */
export function texts(page, selector) {
  return page.locator(selector).allTextContents();
}
