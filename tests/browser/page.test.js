// What a reader can do with the page of `schist explore`.

import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { test } from "node:test";
import {
  explore,
  go,
  isFirefox,
  joined,
  longProgram,
  press,
  program,
  settle,
  texts,
  visit,
} from "./support.js";

const counter = explore("examples/counter.scm");
const CURRENT = "#passes [aria-current]";
const AFTER = "#view .pane:last-child";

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
      /free variables[^]*\+ Lambda ::= \(lambda Formals \(free[^]*pub fn uncover_free/,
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
    assert.match(await joined(page, ".sample:first-child .bits"), /^0{58}101000$/);
    assert.equal(await joined(page, ".sample:has(b:text-is('procedure')) .tag"), "010");
  }));

test("a loop has an edge back, and its variables have registers", () =>
  visit(explore("benches/c/sum.scm"), "pipeline=-O2&view=flow&pass=assign-frame", async (page) => {
    assert.ok((await page.locator(".edge.back").count()) > 0);
    assert.ok((await texts(page, ".sense")).includes("true"));
    await press(page, "7");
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
    const marked = await texts(page, `${AFTER} .changed`);
    assert.ok(marked.includes("make-env") && !marked.includes("unbox"), marked.join(" "));
  }));

test(
  "the colours follow the system, and can be switched",
  { skip: isFirefox && "it cannot be told to be dark" },
  () =>
    visit(counter, "", async (page) => {
      const paper = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
      const light = await paper();
      await page.emulateMedia({ colorScheme: "dark" });
      assert.notEqual(await paper(), light);
      await press(page, "t");
      assert.equal(await paper(), light);
    }),
);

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
        2: ".current",
        3: ".row",
        4: ".arrow",
        5: ".bits",
        6: ".block",
        7: ".range",
        8: ".node",
      })) {
        await press(page, key);
        assert.ok((await page.locator(`#view ${part}`).count()) > 0, part);
      }
    }));
}

test("control flow is that of the chosen pass", () =>
  visit(explore("benches/c/sum.scm"), "pipeline=-O2&view=flow", async (page) => {
    for (const [pass, part] of Object.entries({
      "inline-procedures": /\(goto /,
      "expose-basic-blocks": /\(branch /,
      "flatten-program": /\(jump-(if|unless) /,
      "select-instructions": /\(cmp /,
    })) {
      await go(page, { pass });
      assert.match(await joined(page, ".block"), part);
      assert.ok((await page.locator(".edge.back").count()) > 0, pass);
    }
  }));

test("variables that conflict have different colours", () =>
  visit(
    explore(program("live.scm", "(define (f a b) (cons (+ a b) (* a b)))\n(f 1 2)")),
    "view=conflicts&procedure=f$1",
    async (page) => {
      const ends = await page.evaluate(() => {
        const at = (/** @type {Element} */ line, /** @type {number} */ end) =>
          document.querySelector(
            `circle[cx="${line.getAttribute(`x${end}`)}"][cy="${line.getAttribute(`y${end}`)}"] + text`,
          )?.textContent;
        return [...document.querySelectorAll("line.conflict")].map((line) => [at(line, 1), at(line, 2)]);
      });
      assert.ok(ends.length >= 3);
      for (const [one, other] of ends) assert.ok(one && other && one !== other);
    },
  ));

test("a narrow page does not overflow", () =>
  visit(counter, "", async (page) => {
    await page.setViewportSize({ width: 420, height: 800 });
    for (const key of "12345678") {
      await press(page, key);
      assert.equal(await page.locator("html").evaluate((it) => it.scrollWidth - it.clientWidth), 0, key);
    }
  }));

const long = explore(program("long.scm", longProgram(275)));

test("in a long program, what is chosen comes into view, and only changed words are marked", () =>
  visit(long, "pass=uncover-free", async (page) => {
    const start = longProgram(275).indexOf("(+ y 200 ");
    await go(page, { chosen: `${start}-${start + "(+ y 200 (car x))".length}` });
    assert.equal(await page.locator("#view .pane:first-child .changed").count(), 0);
    assert.ok(!(await texts(page, `${AFTER} .changed`)).includes("lambda"));
    for (const pass of ["convert-closures", "introduce-procedure-primitives", "specify-representation"]) {
      await go(page, { pass });
      for (const pane of await page.locator("#view .code").all()) {
        const [box, word] = [await pane.boundingBox(), await pane.locator(".chosen").first().boundingBox()];
        assert.ok(box && word && box.x < word.x && word.x + word.width < box.x + box.width, pass);
      }
    }
    await press(page, "4");
    assert.match((await texts(page, "figure:visible"))[0], /anon/);
    assert.match(await joined(page, ".picture summary"), /primitives used as values/);
  }));

test("a 1,100-line program makes a small file, and only what is in view is drawn", () => {
  const path = long;
  assert.ok(statSync(path).size < 8e6);
  return visit(path, "pass=select-instructions", async (page) => {
    await page.locator(`${AFTER} .code`).evaluate((code) => code.scrollTo(0, code.scrollHeight));
    const lines = parseInt(await joined(page, `${AFTER} .status`));
    assert.ok(lines > 10000);
    await page.locator(`${AFTER} [data-line="${lines}"]`).waitFor();
    assert.ok((await page.locator(".row").count()) < 400);
  });
});
