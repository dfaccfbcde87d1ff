// What a reader can do with the page of `schist explore`.

import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { test } from "node:test";
import { explore, press, program, settle, texts, visit } from "./support.js";

const counter = explore("examples/counter.scm");
const CURRENT = "#passes [aria-current]";
const AFTER = "#view .pane:last-child";

/**
 * @param {import("./support.js").Page} page
 * @param {string} selector
 */
async function joined(page, selector) {
  return (await texts(page, selector)).join("");
}

test("passes are listed by stage, linked, and stepped with the arrow keys", () =>
  visit(counter, "pass=uncover-free", async (page) => {
    assert.match(await joined(page, "#command"), /^schist explore examples\/counter.scm -o /);
    assert.deepEqual(await texts(page, "#passes h2"), ["front", "closures", "representation", "back"]);
    await press(page, "ArrowRight");
    assert.equal(await joined(page, CURRENT), "convert-closures");
    assert.match(page.url(), /#pass=convert-closures$/);
    await press(page, "ArrowLeft", "Shift+ArrowLeft");
    assert.equal(await joined(page, CURRENT), "remove-anonymous-lambda");
    assert.ok((await texts(page, "#passes .idle")).includes("optimize-direct-call"));
    await page.goBack();
    await settle(page);
    assert.equal(await joined(page, CURRENT), "uncover-free");
  }));

test("a pass is found by its name", () =>
  visit(counter, "", async (page) => {
    await press(page, "/", ..."regis");
    assert.deepEqual(await texts(page, "#passes a:visible"), ["assign-registers"]);
    await press(page, "Enter");
    assert.equal(await joined(page, CURRENT), "assign-registers");
  }));

test("the change is marked and explained", () =>
  visit(counter, "pass=uncover-free", async (page) => {
    assert.deepEqual((await texts(page, `${AFTER} .changed`)).sort(), ["count.5", "free", "free", "step.4"]);
    assert.match(
      await joined(page, "#explanation"),
      /free variables[^]*\+ Lambda ::= \(lambda Formals \(free/,
    );
  }));

test("pointing at a variable marks its binding and uses, and not its namesakes", () =>
  visit(explore(program("shadow.scm", "(let ([x 1]) (cons (let ([x 2]) x) (+ x x)))")), "", async (page) => {
    await page.locator("#source .variable").last().hover();
    assert.deepEqual(await texts(page, "#source .pointed"), ["x", "x", "x"]);
    assert.deepEqual(await texts(page, `${AFTER} .pointed`), ["x.1", "x.1", "x.1"]);
    for (const pane of ["#source", AFTER]) {
      assert.match(
        (await page.locator(`${pane} .variable`).first().getAttribute("class")) ?? "",
        /binding pointed/,
      );
      assert.equal(await page.locator(`${pane} .pointed.binding`).count(), 1);
    }
  }));

test("a chosen expression is marked in every pass, down to its assembly", () =>
  visit(counter, "", async (page) => {
    await page.locator("#source").getByText("+", { exact: true }).click();
    await settle(page);
    assert.equal(await joined(page, "#source .chosen"), "(+ count step)");
    assert.equal(await joined(page, `${AFTER} .chosen`), "(+ count.5 step.4)");
    for (const name of (await texts(page, "#passes a")).slice(1)) {
      await press(page, "ArrowRight");
      assert.notEqual(await joined(page, `${AFTER} .chosen`), "", name);
    }
    assert.match(await joined(page, `${AFTER} .chosen`), /add .*jo /);
  }));

test("the keyboard can point and choose", () =>
  visit(explore(program("keys.scm", "(define (twice n)\n  (* n 2))\n(twice 4)")), "", async (page) => {
    await press(page, "j", "Shift+J", "j");
    assert.deepEqual(await texts(page, "#source .pointed"), ["n", "n"]);
    await press(page, "Enter");
    assert.equal(await joined(page, "#source .chosen"), "(* n 2)");
    await press(page, "Escape");
    assert.equal(await page.locator(".chosen").count(), 0);
  }));

test("closures are drawn with what they point to, in each style", () =>
  visit(counter, "view=closures", async (page) => {
    const counting = "figure:has(.cell [data-name='count.5'])";
    assert.deepEqual(await texts(page, `${counting} .cell`), ["code", "step.4", "count.5", "'0"]);
    assert.deepEqual(await texts(page, `${counting} .offset`), ["-2", "+6", "+14", "-1"]);
    await page.selectOption("#pipeline", "-O0 --closures=env-flat");
    await settle(page);
    assert.deepEqual(await texts(page, `${counting} .title b`), ["closure", "environment", "box"]);
  }));

test("tag bits are drawn", () =>
  visit(counter, "view=tags", async (page) => {
    assert.match(await joined(page, "tr:first-child .bits"), /^0{58}101000$/);
    assert.equal(await joined(page, "tr:has(th:text-is('procedure')) .tag"), "010");
  }));

test("a loop has an edge back, and its variables have registers", () =>
  visit(explore("benches/c/sum.scm"), "pipeline=-O2&view=flow", async (page) => {
    assert.ok((await page.locator(".edge.back").count()) > 0);
    assert.ok((await texts(page, ".sense")).includes("true"));
    await press(page, "6");
    assert.ok((await texts(page, ".place:has(.held) h4")).includes("rdi"));
  }));

test("a value that outlives a call is drawn in a frame slot", () =>
  visit(counter, "view=ranges", async (page) => {
    assert.ok((await texts(page, ".spilled")).includes("ones.2"));
  }));

test("two pipelines stand side by side", () =>
  visit(counter, "pass=convert-closures&view=compare", async (page) => {
    await page.selectOption("#compare-with", "-O0 --closures=env-shared");
    await settle(page);
    assert.match(await joined(page, "#view .pane:first-child"), /bind-free/);
    assert.match(await joined(page, AFTER), /make-env/);
  }));

test("the colours follow the system, and can be switched", () =>
  visit(counter, "", async (page) => {
    const paper = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const light = await paper();
    await page.emulateMedia({ colorScheme: "dark" });
    assert.notEqual(await paper(), light);
    await press(page, "t");
    assert.equal(await paper(), light);
  }));

test("program text stays text", () => {
  const text = `(cons "</script><img src=x onerror=alert(1)><!-- λ𝄞" (car '(<b>)))`;
  return visit(explore(program("markup.scm", text)), "", async (page) => {
    assert.equal(await joined(page, "#source .row"), text);
    assert.equal(await page.locator("img, .code b").count(), 0);
    await page.locator("#source").getByText("car").click();
    await settle(page);
    assert.equal(await joined(page, `${AFTER} .chosen`), "(car '(<b>))");
  });
});

test("an address that makes no sense shows the first pass", () =>
  visit(counter, "pass=none&view=none&pipeline=none&chosen=none", async (page) => {
    assert.equal(await joined(page, CURRENT), "parse-scheme");
  }));

for (const file of ["tests/dumps/l5-adder.L5", "tests/dumps/typed-adders.rkt"]) {
  test(`every pass and view works for ${file}`, () =>
    visit(explore(file), "", async (page) => {
      await page.locator("#source").getByText("+", { exact: true }).first().click();
      for (const name of await texts(page, "#passes a")) {
        await settle(page);
        assert.notEqual(await joined(page, `${AFTER} .chosen`), "", name);
        await press(page, "ArrowRight");
      }
      for (const [key, part] of Object.entries({
        2: ".row",
        3: ".arrow",
        4: ".bits",
        5: ".block",
        6: ".range",
      })) {
        await press(page, key);
        assert.ok((await page.locator(`#view ${part}`).count()) > 0, part);
      }
    }));
}

test("a 1,000-line program makes a small file, and only what is in view is drawn", () => {
  const procedure = (/** @type {unknown} */ _, /** @type {number} */ n) =>
    `(define (f${n} x)\n  (if (pair? x)\n      (lambda (y) (+ y ${n} (car x)))\n      (f${(n + 1) % 250} (cons x x))))\n`;
  const path = explore(
    program("long.scm", `${Array.from({ length: 250 }, procedure).join("")}((f0 (read)) 1)`),
  );
  assert.ok(statSync(path).size < 8e6);
  return visit(path, "pass=select-instructions", async (page) => {
    await page.locator(`${AFTER} .code`).evaluate((code) => code.scrollTo(0, code.scrollHeight));
    const lines = parseInt(await joined(page, `${AFTER} .status`));
    assert.ok(lines > 10000);
    await page.locator(`${AFTER} [data-line="${lines}"]`).waitFor();
    assert.ok((await page.locator(".row").count()) < 400);
  });
});
