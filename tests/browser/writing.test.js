// Writing a pass in the playground.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { joined, open, program, push, serve, settle, write } from "./support.js";

const home = await serve(process.env.SITE ?? "");
const exercise = `${home}#pipeline=-O0+--lang%3Dp423&pass=uncover-free&view=write&seed=3`;
const ANSWER = readFileSync("examples/uncover-free.scm", "utf8");

/**
 * Pushes a button, and gives the result.
 * @param {import("./support.js").Page} page
 * @param {string} name
 */
async function result(page, name) {
  await push(page, name);
  await page.locator("#marks:is(.right, .error)").waitFor({ timeout: 100000 });
  return joined(page, "#result");
}

/**
 * The text of the file that the page saves.
 * @param {import("./support.js").Page} page
 */
async function saved(page) {
  const file = await page.evaluateHandle(() => ({
    text: new Promise((resolve) => {
      URL.createObjectURL = (blob) => (resolve(/** @type {Blob} */ (blob).text()), "");
      HTMLAnchorElement.prototype.click = () => {};
    }),
  }));
  await push(page, "Save the pass");
  return String(await file.evaluate(({ text }) => text));
}

test("a link sets a pass, which is tried on the program, and is kept", () =>
  open(exercise, home, async (page) => {
    assert.match(await joined(page, "#result"), /^uncover-free[^]*Grammar:/);
    assert.match(await result(page, "Try it"), /^Wrong for this program[^]*Your output:/);
    await write(page, "(lenth 1)", ".workbench");
    assert.match(await result(page, "Try it"), /unbound variable `lenth`/);
    await write(page, "(car (read))\n(length 5)", ".workbench");
    assert.match(await result(page, "Try it"), /length: expected[^]*at uncover-free.scm:2:1/);
    await write(page, "(let loop () (loop))", ".workbench");
    await push(page, "Grade");
    await push(page, "Stop");
    await page.locator("#marks", { hasText: "Stopped" }).waitFor();
    await write(page, ANSWER, ".workbench");
    await write(page, "(let ([n 1]) (lambda () n))");
    assert.match(await result(page, "Try it"), /^Right for this program[^]*\(free \(n\.1\)/);
    await page.reload();
    await settle(page);
    assert.equal(await saved(page), ANSWER);
  }));

test("the report is that of `schist grade` on the saved file", () =>
  open(exercise, home, async (page) => {
    await write(page, ANSWER.replace("(let letrec)", "(let)"), ".workbench");
    const report = await result(page, "Grade");
    const file = program("uncover-free.scm", await saved(page));
    const native = spawnSync(process.env.SCHIST ?? "schist", ["grade", "--seed=3", "uncover-free", file], {
      encoding: "utf8",
    });
    assert.equal(report, native.stdout);
    assert.match(report, /done {2}[^]*failed {2}[^]*uncover-free: [1-9]\d of 100\n$/);
  }));
