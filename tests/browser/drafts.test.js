// Nothing that is typed in the playground is lost.

import assert from "node:assert/strict";
import { test } from "node:test";
import { deflateRawSync } from "node:zlib";
import { go, joined, open, pick, push, serve, settle, textIn, texts, withPage, write } from "./support.js";

/** @typedef {import("./support.js").Page} Page */

const home = await serve(process.env.SITE ?? "", { "blank.html": Buffer.from("<p>") });
const PRACTICE = { view: "practice", pass: "uncover-free" };

/** @param {(page: Page) => Promise<void>} check */
function play(check) {
  return open(home, home, check);
}

/**
 * What Open lists of the user's own, in the order of the alphabet.
 * @param {Page} page
 */
async function kept(page) {
  await page.click("#open");
  await page.locator("#open-list button:focus").waitFor();
  const titles = await texts(page, "#open-list li:has(small) > :first-child");
  await page.keyboard.press("Escape");
  return titles.sort();
}

/**
 * Types at the end of an editor.
 * @param {Page} page
 * @param {string} text
 */
async function append(page, text, editor = "#source") {
  await page.locator(`${editor} .cm-content`).focus();
  await page.keyboard.press("Control+End");
  await page.keyboard.type(text);
}

/**
 * @param {Page} page
 * @param {string} url
 */
async function arrive(page, url) {
  await page.goto("about:blank");
  await page.goto(url);
  await settle(page);
  return page;
}

test("a program keeps its input and its language, and New starts another", () =>
  play(async (page) => {
    await write(page, "(+ (read) 100)");
    await page.selectOption("#language", "Typed");
    await page.getByText("Input, for").click();
    await page.fill("#input", "5");
    await settle(page);
    await push(page, "New");
    await page.locator("#source .cm-focused").waitFor();
    assert.deepEqual([await textIn(page), await page.inputValue("#input")], ["", ""]);
    await write(page, "(+ 1 1)");
    await page.selectOption("#language", "Scheme");
    await settle(page);
    await arrive(page, home);
    assert.equal(await joined(page, "#printed"), "2\n");
    await pick(page, "(read)");
    assert.deepEqual(
      [await joined(page, "#printed"), await page.inputValue("#language")],
      ["105\n", "Typed"],
    );
  }));

test("a program that is typed over, or rubbed out, is kept", () =>
  play(async (page) => {
    await write(page, "(* 6 7 100)");
    await arrive(page, home);
    await write(page, "(list 'second 'one)");
    for (let left = 19; left > 0; left--) await page.keyboard.press("Backspace");
    await page.keyboard.type("(+ 3 4)");
    await settle(page);
    assert.deepEqual(await kept(page), ["(* 6 7 100)", "(+ 3 4)", "(list 'second 'one)"]);
  }));

test("undoing stops at Open", () =>
  play(async (page) => {
    await write(page, "(list 'first)");
    await write(page, "(vector 'another 2)");
    await pick(page, "first");
    await page.locator("#source .cm-content").focus();
    await page.keyboard.press("Control+z");
    assert.equal(await textIn(page), "(list 'first)");
    assert.deepEqual(await kept(page), ["(list 'first)", "(vector 'another 2)"]);
  }));

test("two tabs on one program, or on one exercise, each keep their own", () =>
  play(async (page) => {
    await write(page, "(list 'shared)");
    const other = await arrive(await page.context().newPage(), page.url());
    await append(other, " 2");
    await page.bringToFront();
    await append(page, " 1");
    await settle(page);
    assert.deepEqual(await kept(page), ["(list 'shared) 1", "(list 'shared) 2"]);
    await go(page, PRACTICE);
    await other.bringToFront();
    await arrive(other, page.url());
    await append(other, ";two", ".practice");
    await page.bringToFront();
    await append(page, ";one", ".practice");
    for (const [tab, ending] of /** @type {[Page, RegExp][]} */ ([
      [page, /;one$/],
      [other, /;two$/],
    ])) {
      await tab.bringToFront();
      await tab.reload();
      await settle(tab);
      assert.match(await textIn(tab, ".practice"), ending);
    }
  }));

test("an attempt outlasts an edit of the source", () =>
  play(async (page) => {
    await go(page, PRACTICE);
    await append(page, ";mine", ".practice");
    await append(page, " 1");
    await settle(page);
    assert.match(await textIn(page, ".practice"), /;mine$/);
  }));

test("Back changes the view and not the text, and a link keeps the text that it had", () =>
  play(async (page) => {
    await write(page, "(list 'before)");
    const link = page.url();
    await page.click("#views a:nth-child(2)");
    await append(page, " 'after");
    await settle(page);
    await page.evaluate(() => history.back());
    await page.locator("#views a:first-child[aria-current=true]").waitFor();
    await settle(page);
    assert.equal(await textIn(page), "(list 'before) 'after");
    assert.equal(await textIn(await arrive(page, link)), "(list 'before)");
    assert.deepEqual(await kept(page), ["(list 'before) 'after"]);
  }));

test("full storage is warned of, and costs nothing that was saved", () =>
  play(async (page) => {
    await write(page, "(list 'saved)");
    await page.evaluate(() => {
      for (let size = 1 << 22; size > 0; size >>= 1) {
        try {
          for (;;) localStorage.setItem(`filler ${Math.random()}`, "x".repeat(size));
        } catch {
          continue;
        }
      }
    });
    await append(page, " ;a comment that is too long for the room that is left");
    await settle(page);
    assert.match(await page.innerText("#warning:visible"), /storage is full/);
    await page.evaluate(() =>
      Object.keys(localStorage).forEach((key) => key.startsWith("filler") && localStorage.removeItem(key)),
    );
    await append(page, "!");
    await settle(page);
    assert.equal(await page.locator("#warning:visible").count(), 0);
    assert.match(await textIn(await arrive(page, home)), /^\(list 'saved\) ;a comment.*left!$/);
  }));

test("typing goes on while the browser refuses to change the address", () =>
  play(async (page) => {
    await write(page, "(+ 1 2)");
    await page.evaluate(() => {
      history.replaceState = history.pushState = () => {
        throw new DOMException("too many", "SecurityError");
      };
    });
    await append(page, " (* 6 7)");
    await page.locator("#printed:text-is('42')").waitFor();
    await page.click("#views a:nth-child(2)");
    await page.locator("#moment").waitFor();
    assert.deepEqual(await kept(page), ["(+ 1 2) (* 6 7)"]);
    await page.evaluate(() =>
      ["replaceState", "pushState"].forEach((name) => Reflect.deleteProperty(history, name)),
    );
    await settle(page);
    await open(page.url(), home, async (other) => assert.equal(await joined(other, "#printed"), "42\n"));
  }));

test("drafts, attempts and links of format 1 open whole", () =>
  withPage(async (page) => {
    const link = (/** @type {string} */ text) => deflateRawSync(text).toString("base64url");
    const programs = [
      { key: "0.1", text: "(print 7)", flags: "-O1 --lang=l5" },
      { key: "0.2", text: "(list 'old)", flags: "-O0" },
    ];
    const attempts = ["(list 'old)", "(list 'gone)"].map((text) => ({
      key: `-O0 uncover-free ${link(text)}`,
      text: `;for ${text}`,
      flags: "-O0",
    }));
    await page.goto(`${home}blank.html`);
    await page.evaluate(
      (lists) =>
        Object.entries(lists).forEach(([name, list]) => localStorage.setItem(name, JSON.stringify(list))),
      { "schist programs": programs, "schist attempts": attempts },
    );
    await arrive(page, home);
    assert.deepEqual([await joined(page, "#printed"), await page.inputValue("#level")], ["7\n", "-O1"]);
    for (const text of ["(list 'old)", "(list 'gone)"]) {
      await arrive(page, `${home}#pipeline=-O0&pass=uncover-free&view=practice&program=${link(text)}`);
      assert.equal(await textIn(page, ".practice"), `;for ${text}`);
    }
    assert.deepEqual(await kept(page), ["(list 'gone)", "(list 'old)", "(print 7)"]);
  }));
