// Making pages with schist, and driving them.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { basename, extname, join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium, firefox } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

const folder = mkdtempSync(join(tmpdir(), "schist-pages-"));
export const isFirefox = Boolean(process.env.FIREFOX);
// Over WebDriver BiDi, Playwright can drive an ordinary Firefox.
const browser = isFirefox
  ? await firefox.launch({ channel: "moz-firefox", executablePath: process.env.FIREFOX })
  : await chromium.launch({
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
  await page.waitForFunction(
    (element) => element?.ariaBusy === "false" && element.getAttribute("data-address") === location.hash,
    main,
  );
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
 * Changes the address, as a link does.
 * @param {Page} page
 * @param {Record<string, string>} changes
 */
export async function go(page, changes) {
  await page.evaluate((entries) => {
    const parameters = new URLSearchParams(location.hash.slice(1));
    for (const [name, value] of entries) parameters.set(name, value);
    location.hash = String(parameters);
  }, Object.entries(changes));
  await settle(page);
}

/**
 * Runs `check` on the page at `url`. Any error is a failure, and so is a request for anything outside `home`.
 * @param {string} url
 * @param {string} home
 * @param {(page: Page) => Promise<void>} check
 */
export async function open(url, home, check) {
  await withPage(async (page) => {
    /** @type {string[]} */
    const faults = [];
    // That is how Firefox speaks of a worker that has been stopped.
    const isStop = (/** @type {Error} */ { message }) =>
      isFirefox && /^(uncaught exception: )?undefined$/.test(message);
    page.on("pageerror", (error) => isStop(error) || faults.push(error.stack ?? error.message));
    page.on("console", (message) => faults.push(message.text()));
    page.on(
      "request",
      (request) => request.url().replace("blob:", "").startsWith(home) || faults.push(request.url()),
    );
    try {
      await page.goto(url);
      await settle(page);
      await check(page);
    } finally {
      assert.deepEqual(faults, []);
    }
  });
}

/**
 * Gives `work` a blank page, in a browser that has stored nothing.
 * @param {(page: Page) => Promise<void>} work
 */
export async function withPage(work) {
  const context = await browser.newContext({ viewport: { width: 1440, height: 1000 } });
  context.setDefaultTimeout(Number(process.env.PATIENCE ?? 60000));
  await context
    .newPage()
    .then(work)
    .finally(() => context.close());
}

/**
 * Chooses from the playground's Open the first entry that has `text`.
 * @param {Page} page
 * @param {string | RegExp} text
 */
export async function pick(page, text) {
  const before = await page.evaluate(() => history.state.id);
  await page.click("#open");
  await page.locator("#open-list li > :first-child", { hasText: text }).first().click();
  await page.waitForFunction((id) => history.state.id !== id, before);
  await settle(page);
}

/**
 * @param {Page} page
 * @param {string} name
 */
export function push(page, name) {
  return page.getByRole("button", { name, exact: true }).click();
}

/**
 * The text of an editor.
 * @param {Page} page
 */
export async function textIn(page, editor = "#source") {
  return (await texts(page, `${editor} .cm-line`)).join("\n");
}

/**
 * Whether all of the first element for `selector` is in the window, and in each box that it scrolls in.
 * @param {Page} page
 * @param {string} selector
 */
export function isInView(page, selector) {
  return page
    .locator(selector)
    .first()
    .evaluate(
      (element) =>
        new Promise((resolve) =>
          new IntersectionObserver(([seen]) => resolve(seen.intersectionRatio > 0.98)).observe(element),
        ),
    );
}

/**
 * The same for the file at `path`, which may load nothing else.
 * @param {string} path
 * @param {string} hash
 * @param {(page: Page) => Promise<void>} check
 */
export function visit(path, hash, check) {
  return open(`${pathToFileURL(path)}#${hash}`, String(pathToFileURL(path)), check);
}

/**
 * Serves the files of a folder on the loopback interface, and gives its address.
 * @param {string} site
 * @param {Record<string, Buffer | undefined>} faults What to serve in place of some files.
 */
export async function serve(site, faults = {}) {
  const files = new Map(readdirSync(site).map((name) => [`/${name}`, readFileSync(join(site, name))]));
  for (const [name, bytes] of Object.entries(faults)) {
    if (bytes) files.set(`/${name}`, Buffer.from(bytes));
    else files.delete(`/${name}`);
  }
  const server = createServer(({ url }, response) => {
    const path = url === "/" || !url ? "/index.html" : url;
    const type =
      { ".html": "text/html", ".js": "text/javascript" }[extname(path)] ?? "application/octet-stream";
    response.writeHead(files.has(path) ? 200 : 404, { "content-type": type }).end(files.get(path));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(null)).unref());
  return `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}/`;
}

/**
 * Replaces the text of an editor, as pasting does.
 * @param {Page} page
 * @param {string} text
 */
export async function write(page, text, editor = "#source") {
  await page.locator(`${editor} .cm-content`).focus();
  await page.keyboard.press("Control+a");
  await page.locator(`${editor} .cm-content`).evaluate((content, pasted) => {
    const clipboardData = { getData: () => pasted };
    content.dispatchEvent(Object.assign(new Event("paste", { bubbles: true }), { clipboardData }));
  }, text);
  await settle(page);
}

/**
 * A program of four lines for each of `count` procedures.
 * @param {number} count
 */
export function longProgram(count) {
  const procedure = (/** @type {unknown} */ _, /** @type {number} */ n) =>
    `(define (f${n} x)\n  (if (pair? x)\n      (lambda (y) (+ y ${n} (car x)))\n      (f${(n + 1) % count} (cons x x))))\n`;
  return `${Array.from({ length: count }, procedure).join("")}(map car '())\n((f0 5) 1)`;
}

/**
 * @param {Page} page
 * @param {string} selector
 */
export async function joined(page, selector) {
  return (await texts(page, selector)).join("");
}

/**
 * @param {Page} page
 * @param {string} selector
 */
export function texts(page, selector) {
  return page.locator(selector).allTextContents();
}
