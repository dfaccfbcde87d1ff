// Essentials of Compilation, in the page of `schist explore` and in the playground, which is in the folder $SITE.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import {
  explore,
  go,
  joined,
  open,
  pick,
  press,
  program,
  push,
  serve,
  settle,
  textIn,
  texts,
  visit,
  write,
} from "./support.js";

const home = await serve(process.env.SITE ?? "");
const ROOTS = readFileSync(new URL("../../playground/examples/roots.s", import.meta.url), "utf8");
/** The same, with its tuple where the collector cannot find it. */
const STALE = ROOTS.replace("%r11, -8(%r15)", "%r11, %rbx").replace("-8(%r15), %r11", "%rbx, %r11");

/**
 * @param {import("./support.js").Page} page
 * @param {string} name
 */
function register(page, name) {
  return joined(page, `.registers .entry:has(.name :text-is("${name}")) .slot`);
}

test("a page steps through assembly as it was written, and through a collection", () =>
  visit(explore(program("roots.s", ROOTS)), "moment=16", async (page) => {
    const root = () => page.locator(".stack .dot").getAttribute("data-target");
    const object = (/** @type {string} */ role) =>
      page.locator(`.${role}-group`).getAttribute("data-pointer");
    assert.deepEqual(await texts(page, "#views a"), ["Run", "Control flow"]);
    assert.equal(await joined(page, "#view .current"), "callq collect");
    assert.deepEqual(await texts(page, ".heap h3"), ["From-space", "To-space"]);
    assert.deepEqual(await texts(page, ".stack h4"), ["root stack", "main"]);
    assert.equal(await root(), await object("old"));
    await press(page, ".");
    assert.deepEqual(await texts(page, ".heap h4"), ["copied", "tuple"]);
    assert.deepEqual(await texts(page, ".object-group .slot"), ["0x3", "42"]);
    assert.equal(await root(), await object("object"));
    assert.equal(await register(page, "rdi"), "roots+8");
    await press(page, ".");
    assert.equal(await register(page, "rdi"), "");
    await push(page, "End");
    assert.equal(await register(page, "rax"), "42");
    assert.equal(await joined(page, ".state .ending"), "The program has exited with status 42.");
    await press(page, "2");
    assert.deepEqual(await texts(page, "#views [aria-current='true']"), ["Control flow"]);
  }));

test("the playground has each chapter's passes and pictures, and the machine's complaints", () =>
  open(`${home}#pipeline=-O0+--lang%3Deoc+--chapter%3Dtuples&view=ranges`, home, async (page) => {
    const choose = async (/** @type {string} */ chapter) => {
      await page.getByLabel("Chapter").selectOption(chapter);
      await settle(page);
    };
    assert.equal(await joined(page, "#ending"), "The program has exited with status 42.");
    assert.match(await joined(page, "#view"), /-8\(r15\)/);
    await choose("variables");
    assert.match(await textIn(page), /^\(let \(\[x /, "an untouched example gives way to the chapter's");
    await write(page, "(vector-ref (vector 1) 0)");
    assert.match(await joined(page, "#ending"), /chapter/);
    await write(page, "(let ([x (read)]) (let ([y (read)]) (- x y)))");
    assert.match(await joined(page, "#ending"), /no integer next in the input/);
    await page.getByText("Input, for").click();
    await page.fill("#input", "7 7");
    await settle(page);
    assert.equal(await joined(page, "#ending"), "The program has exited with status 0.");
    assert.ok((await texts(page, "#passes a")).includes("assign-homes"));
    assert.ok(!(await texts(page, "#views a")).includes("Conflicts"));
    await choose("registers");
    await go(page, { view: "conflicts" });
    assert.deepEqual(await texts(page, ".node text"), ["rbx", "x.1", "rcx", "y.2"]);

    await pick(page, /^The checking x86 machine$/);
    assert.equal(await joined(page, "#ending"), "The program has exited with status 42.");
    await write(page, STALE);
    assert.equal(await joined(page, ".cm-lintRange-error"), "movq %rbx, %r11");
    assert.match(
      await joined(page, "#ending"),
      /at line 25: .* outside the root stack.*\nLine 23: this collection/,
    );
    await push(page, "End");
    assert.equal(await register(page, "rbx"), "stale");
  }));
