// What a student can do in the playground, which is in the folder $SITE.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { go, joined, longProgram, open, program, serve, settle, texts, write } from "./support.js";

const site = process.env.SITE ?? "";
const home = await serve(site);
const AFTER = "#view .pane:last-child";

/** @param {(page: import("./support.js").Page) => Promise<void>} check */
function play(check) {
  return open(home, home, check);
}

/**
 * @param {import("./support.js").Page} page
 * @param {string} label
 */
async function pick(page, label) {
  const before = page.url();
  await page.selectOption("#open", { label });
  await page.waitForURL((url) => url.href !== before);
  await settle(page);
}

test("the site is under 4 MB compressed", () => {
  const sizes = readdirSync(site).map((name) => gzipSync(readFileSync(join(site, name))).length);
  assert.ok(sizes.reduce((sum, size) => sum + size) < 4e6);
});

test("for each example, every dump of every pipeline and the output are the native compiler's", () =>
  play(async (page) => {
    /** @type {{examples: Example[], pipelines: Pipeline[]}} */
    const { examples, pipelines } = JSON.parse(await joined(page, "#data"));
    const schist = (/** @type {string} */ file, /** @type {string[]} */ ...words) =>
      execFileSync(process.env.SCHIST ?? "schist", words, {
        cwd: dirname(file),
        encoding: "utf8",
        maxBuffer: 1e8,
      });
    for (const example of examples) {
      const { dialect } = pipelines.filter(({ flags }) => flags === example.flags)[0];
      const name = `program.${{ l5: "L5", l4: "L4", typed: "rkt" }[dialect] ?? "scm"}`;
      const file = program(name, example.program);
      for (const [position, { flags, steps }] of pipelines.filter((it) => it.dialect === dialect).entries()) {
        const folder = join(dirname(file), `dumps-${examples.indexOf(example)}-${position}`);
        schist(file, ...flags.split(" "), "--emit=all", "-o", folder, name);
        const dumps = readdirSync(folder)
          .sort()
          .map((dump) => readFileSync(join(folder, dump), "utf8").replace(/^.*\n(;; Library.*\n)?/, ""));
        const questions = steps.map((_, index) => ({
          flags,
          ask: "listing",
          index,
          program: example.program,
        }));
        /** @type {string[]} */
        const answers = await page.evaluate(async (all) => {
          const state = /** @type {{tested?: Worker}} */ (window);
          if (!state.tested) {
            state.tested = new Worker("worker.js", { type: "module" });
            state.tested.postMessage(
              await WebAssembly.compile(await (await fetch("schist.wasm")).arrayBuffer()),
            );
          }
          const [worker, replies] = [state.tested, []];
          for (const question of all) {
            worker.postMessage(question);
            replies.push(
              await new Promise(
                (resolve) => (worker.onmessage = ({ data }) => resolve(data.failure ?? data.answer.text)),
              ),
            );
          }
          return replies;
        }, questions);
        steps.forEach((step, at) =>
          assert.equal(answers[at], dumps[at], `${example.title}, ${flags}, ${step.name}`),
        );
      }
      if (example !== examples[0]) await pick(page, example.title);
      assert.equal(await joined(page, "#passes [aria-current]"), example.pass);
      assert.equal(
        await joined(page, "#printed"),
        schist(file, "run", ...example.flags.split(" "), name),
        example.title,
      );
    }
  }));

test("dumps, output and messages follow the text", () =>
  play(async (page) => {
    await write(page, '(display (string-append "λ𝄞" (number->string (/ (sqrt 16) 6))))');
    assert.equal(await joined(page, "#printed"), "λ𝄞2/3");
    assert.match(await joined(page, AFTER), /sqrt '16/);
    assert.ok((await texts(page, "#source .literal")).includes("16"));
    await page.keyboard.type(" (lenth '())");
    await settle(page);
    assert.equal(await joined(page, ".cm-lintRange-error"), "lenth");
    assert.match(await joined(page, "#ending"), /unbound variable `lenth`[^]*did you mean `length`/);
    assert.equal(await joined(page, ".cm-matchingBracket"), "()");
    await write(page, "(display 1)\n(vector-ref (vector) 0)");
    assert.equal(await joined(page, ".cm-lintRange-error"), "(vector-ref (vector) 0)");
    assert.equal(await joined(page, "#printed"), "1");
  }));

test("a program reads its input, and numbers have any size", () =>
  play(async (page) => {
    await write(
      page,
      "(let* ([n (read)] [rest (read)]) (list (/ (expt n 30) 7) (inexact (/ (expt n 30) 7)) rest))",
    );
    await page.getByText("Input, for").click();
    await page.fill("#input", "10 (a . b)");
    await settle(page);
    assert.equal(await joined(page, "#printed"), `(1${"0".repeat(30)}/7 1.4285714285714285e29 (a . b))\n`);
  }));

test("a link holds the program and the view, and its text stays text", () =>
  play(async (page) => {
    const markup = "</script><img src=x onerror=alert(1)>";
    await write(page, `(define |<b>x| "${markup}") (display |<b>x|) (list |<b>x|)`);
    await page.selectOption("#level", "-O1");
    await settle(page);
    await go(page, { view: "run", pass: "lift-letrec", moment: "1" });
    await open(page.url(), home, async (other) => {
      assert.equal(await joined(other, "#source .cm-line"), await joined(page, "#source .cm-line"));
      assert.equal(await joined(other, "#view"), await joined(page, "#view"));
      assert.match(await joined(other, "#view h3"), /-O1, after lift-letrec/);
      assert.ok((await joined(other, "#printed")).startsWith(markup));
      assert.equal(await other.locator("img[src], main b").count(), 0);
    });
    await go(page, { program: "not-a-program" });
    assert.match(await joined(page, "#ending"), /link is damaged/);
  }));

test("work survives a reload, and the opening of something else", () =>
  play(async (page) => {
    await write(page, "(* 6 7 100)");
    await page.goto("about:blank");
    await page.goto(home);
    await page.getByText("4200").waitFor();
    await pick(page, "Counters");
    await write(page, "(+ 1 1)");
    await page.reload();
    await page.locator("#printed:text-is('2')").waitFor();
    await pick(page, "(* 6 7 100)");
    assert.equal(await joined(page, "#printed"), "4200\n");
  }));

test("what cannot finish, or needs a native host, says so, and the page lives on", () =>
  play(async (page) => {
    for (const [text, ending] of Object.entries({
      "(let loop () (loop))": /Cut short: the program is still running/,
      "(make-vector 100000000)": /filled the interpreter's memory/,
      "(define-syntax m (syntax-rules () ((_) (m)))) (m)": /^error: /,
      "(define-syntax m (syntax-rules () ((_ x) (list (m (x x)))))) (m 1)": /^error: /,
      [`${"(list ".repeat(20000)}${")".repeat(20000)}`]: /too deeply nested for a browser/,
      "(define-macro (m) 1) (m)": /needs x86-64 Linux/,
      '(include "other.scm")': /playground has no files/,
      '(open-input-file "a")': /only a native executable has/,
    })) {
      await write(page, text);
      assert.match(await joined(page, "#ending"), ending, text.slice(0, 80));
      await write(page, "(+ 1 2)");
      assert.equal(await joined(page, "#printed"), "3\n");
    }
  }));

test("a long run is dropped when the text changes", () =>
  play(async (page) => {
    await write(page, "(let loop () (loop))");
    await page.getByRole("button", { name: "Run longer" }).click();
    assert.equal(await joined(page, "#ending"), "Running…");
    await write(page, longProgram(250));
    assert.equal(await joined(page, "#printed"), "7\n");
  }));

test("a pass's output, written by hand, is checked", () =>
  play(async (page) => {
    await write(page, "(let ([x 1]) ((lambda (f) (f 2)) (lambda (y) (+ x y))))");
    await go(page, { view: "practice", pass: "uncover-free" });
    const verdict = async (/** @type {string} */ free, /** @type {string} */ operator) => {
      await write(
        page,
        `(let ([x.1 '1]) (letrec ([f.2 (lambda (y.3) (free (${free}) (${operator} x.1 y.3)))]) (f.2 '2)))`,
        ".practice",
      );
      await page.getByRole("button", { name: "Check" }).click();
      return page.locator("#verdict:not(:empty)").innerText();
    };
    assert.match(await verdict("", "+"), /`x.1` is missing from this `free` list/);
    assert.equal(await joined(page, ".practice .cm-lintRange-error"), "()");
    assert.match(await verdict("x.1", "*"), /the source prints "3\\n"/);
    assert.match(await verdict("x.1", "+"), /^Right/);
    await page.reload();
    await page.locator(".practice .cm-line:has-text('(free (x.1)')").waitFor();
  }));

test("a narrow playground does not overflow", () =>
  play(async (page) => {
    await page.setViewportSize({ width: 420, height: 800 });
    for (const view of ["change", "run", "compare", "flow", "practice"]) {
      await go(page, { view });
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 420, view);
    }
  }));
