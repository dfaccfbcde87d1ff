// What a student can do in the playground, which is in the folder $SITE.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import {
  go,
  isFirefox,
  isInView,
  joined,
  longProgram,
  open,
  pick,
  press,
  program,
  push,
  serve,
  settle,
  textIn,
  texts,
  withPage,
  write,
} from "./support.js";

const site = process.env.SITE ?? "";
const home = await serve(site);
const AFTER = "#view .pane:last-child";

/** @param {(page: import("./support.js").Page) => Promise<void>} check */
function play(check) {
  return open(home, home, check);
}

test("the site is under 4 MB compressed", () => {
  const sizes = readdirSync(site).map((name) => gzipSync(readFileSync(join(site, name))).length);
  assert.ok(sizes.reduce((sum, size) => sum + size) < 4e6);
});

test(
  "for each example, every dump of every pipeline and the output are the native compiler's",
  { skip: isFirefox && "one engine is enough for this" },
  () =>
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
        const { dialect, chapter } = pipelines.filter(({ flags }) => flags === example.flags)[0];
        const name = `program.${{ l5: "L5", l4: "L4", typed: "rkt", eoc: "rkt", x86: "s" }[dialect] ?? "scm"}`;
        const file = program(name, example.program);
        for (const [position, { flags, steps }] of pipelines
          .filter((it) => it.dialect === dialect && it.chapter === chapter)
          .entries()) {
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
        if (example !== examples[0]) await pick(page, new RegExp(`^${example.title}$`));
        assert.equal(await joined(page, "#passes [aria-current]"), example.pass);
        // Assembly is for the machine, whose tests are in eoc.test.js.
        if (dialect === "x86") continue;
        const { stdout, status } = spawnSync(
          process.env.SCHIST ?? "schist",
          ["run", ...example.flags.split(" "), file],
          { encoding: "utf8" },
        );
        assert.equal(await joined(page, "#printed"), stdout, example.title);
        if (status !== 0)
          assert.equal(await joined(page, "#ending"), `The program has exited with status ${status}.`);
      }
    }),
);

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
      return page.locator("#verdict:is(.right, .error, .cut)").innerText();
    };
    assert.match(await verdict("", "+"), /`x.1` is missing from this `free` list/);
    assert.equal(await joined(page, ".practice .cm-lintRange-error"), "()");
    assert.match(await verdict("x.1", "*"), /the source prints "3\\n"/);
    assert.match(await verdict("x.1", "+"), /^Right/);
    await page.reload();
    await page.locator(".practice .cm-line:has-text('(free (x.1)')").waitFor();
    await push(page, "Check");
    await page.locator("#verdict.right").waitFor();
    await push(page, "Start again");
    assert.equal(await joined(page, "#verdict"), "");
  }));

test("an answer is right however long the program runs", () =>
  play(async (page) => {
    await write(page, "(letrec ([f (lambda (n) (if (= n 0) 0 (f (- n 1))))]) (f 100000))");
    await go(page, { view: "practice", pass: "uncover-free" });
    const answer =
      "(letrec ([g.1 (lambda (m.2) (free (g.1) (if (= m.2 '0) '0 (g.1 (- m.2 '1)))))]) (g.1 '100000))";
    await write(page, answer, ".practice");
    await push(page, "Check");
    assert.match(
      await page.locator("#verdict:is(.right, .error, .cut)").innerText(),
      /^Right.*as the source does\.$/,
    );
  }));

test("an error is in view after much output, with its line, and is marked", () =>
  play(async (page) => {
    await page.setViewportSize({ width: 1280, height: 800 });
    await write(page, "(do ([n 0 (+ n 1)]) ((= n 500)) (display n) (newline))\n(zero? '())");
    assert.equal(
      await joined(page, "#ending"),
      "error: zero?: expected a number, but got ()\n  at program.scm:2:1",
    );
    assert.equal(await joined(page, ".cm-lintRange-error"), "(zero? '())");
    assert.ok(await isInView(page, "#ending"));
  }));

test("a long run can be stopped", () =>
  play(async (page) => {
    await write(page, "(let loop () (loop))");
    await push(page, "Run longer");
    await push(page, "Stop");
    await page.locator("#ending", { hasText: "you have stopped the run" }).waitFor();
    await write(page, "(+ 1 2)");
    assert.equal(await joined(page, "#printed"), "3\n");
  }));

test("a run that takes too long is not blamed on a macro", () =>
  play(async (page) => {
    await page.evaluate(() => {
      const wait = window.setTimeout;
      Object.assign(window, {
        setTimeout: (/** @type {() => void} */ act, delay = 0) => wait(act, delay > 10000 ? 700 : delay),
      });
    });
    await write(page, "(let loop () (expt 7 9000) (loop))");
    assert.match(await joined(page, "#ending"), /the program was still running after 20 seconds/);
  }));

test("a file that cannot be loaded is named, with the cause", async () => {
  for (const [name, bytes, cause] of /** @type {[string, Buffer | undefined, string][]} */ ([
    ["schist.wasm", undefined, "answered 404 for schist.wasm"],
    ["schist.wasm", Buffer.from("junk"), "schist.wasm is damaged"],
    ["editor.js", undefined, "answered 404 for editor.js"],
    ["worker.js", undefined, "answered 404 for worker.js"],
  ])) {
    await withPage(async (page) => {
      await page.goto(await serve(site, { [name]: bytes }));
      await page.locator("#ending.error").waitFor();
      assert.match(await joined(page, "#ending"), new RegExp(cause));
    });
  }
});

test("a click on a bracket chooses its form, and then `r` runs to that", () =>
  play(async (page) => {
    const text = "(let ([f (lambda (x) (+ x 1))]) (f 2))";
    await write(page, text);
    await go(page, { view: "run" });
    await page.locator("#source .bracket").filter({ hasText: /^\($/ }).nth(3).click();
    await settle(page);
    assert.equal(await joined(page, "#source .is-chosen"), "(+ x 1)");
    await press(page, "r");
    assert.equal(await textIn(page), text);
    assert.match(await joined(page, "#view .current"), /^\(\+ x/);
  }));

test("the arrow keys go through Open", () =>
  play(async (page) => {
    await page.focus("#open");
    await page.keyboard.press("Enter");
    await page.locator("#open-list button:focus").waitFor();
    for (const key of ["ArrowDown", "ArrowDown", "ArrowDown", "ArrowUp"]) await page.keyboard.press(key);
    assert.equal(await joined(page, "#open-list :focus"), "Flat closures");
    await page.keyboard.press("Enter");
    await page.locator("#source .cm-line", { hasText: "one free variable" }).waitFor();
  }));

test("the pictures fit at 1280 by 800, and across a phone", () =>
  play(async (page) => {
    await pick(page, "Counters");
    for (const [width, height] of [
      [1280, 800],
      [390, 800],
    ]) {
      await page.setViewportSize({ width, height });
      for (const view of ["tags", "ranges", "closures"].slice(0, width > 1000 ? 3 : 1)) {
        await go(page, { view });
        assert.equal(
          await page.locator(".picture").evaluate((it) => it.scrollWidth - it.clientWidth),
          0,
          view,
        );
      }
    }
    await page.setViewportSize({ width: 1280, height: 800 });
    await go(page, {
      view: "run",
      pass: "introduce-procedure-primitives",
      beside: "-O0 --closures=env-flat",
    });
    for (let step = 0, seen = 0; seen < 4; step++) {
      assert.ok(step < 40);
      await press(page, ".");
      for (const change of [".run:first-child .heap .fresh", ".run:last-child .heap .fresh"]) {
        if ((await page.locator(change).count()) > 0)
          assert.ok(++seen && (await isInView(page, change)), `step ${step}`);
      }
    }
  }));

test("a narrow playground does not overflow", () =>
  play(async (page) => {
    await page.setViewportSize({ width: 420, height: 800 });
    for (const view of ["change", "run", "compare", "flow", "practice", "write", "tags"]) {
      await go(page, { view });
      assert.equal(await page.locator("html").evaluate((it) => it.scrollWidth - it.clientWidth), 0, view);
    }
  }));
