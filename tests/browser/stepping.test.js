// Stepping through a run, in the page of `schist explore`.

import assert from "node:assert/strict";
import { test } from "node:test";
import { explore, go, joined, press, program, settle, texts, visit } from "./support.js";

const adder = explore("examples/adder.scm");
const CURRENT = "#view .run:first-child .current";

/**
 * Steps on until the form that is about to act matches.
 * @param {import("./support.js").Page} page
 * @param {RegExp} form
 */
async function stepTo(page, form) {
  for (let steps = 0; !form.test(await joined(page, CURRENT)); steps++) {
    assert.ok(steps < 60, `the run does not come to ${form}`);
    await press(page, ".");
  }
}

test("make-procedure allocates, procedure-set! fills, and stepping back undoes it", () =>
  visit(adder, "view=run&pass=introduce-procedure-primitives", async (page) => {
    const slots = () => texts(page, ".object-group:has-text('anon') .slot");
    await stepTo(page, /make-procedure anon/);
    assert.deepEqual(await slots(), []);
    await stepTo(page, /procedure-set!/);
    assert.deepEqual(await slots(), ["anon$4", ""]);
    assert.equal(await joined(page, "#source .current"), "(lambda (y) (+ x y))");
    await press(page, ".");
    assert.deepEqual(await slots(), ["anon$4", "40"]);
    assert.ok((await page.locator(".scene > svg > path").count()) >= 2);
    await press(page, ",");
    assert.deepEqual(await slots(), ["anon$4", ""]);
  }));

test("a run goes to the chosen expression, and stays there in every pass", () =>
  visit(adder, "view=run", async (page) => {
    await page.locator("#source").getByText("+", { exact: true }).click();
    await settle(page);
    await press(page, "r");
    assert.equal(await joined(page, CURRENT), "(+ x.2 y.3)");
    assert.match(await joined(page, ".frame-group"), /x\.240y\.32/);
    for (const name of (await texts(page, "#passes a")).slice(1)) {
      await press(page, "ArrowRight");
      assert.equal(await joined(page, "#source .current"), "(+ x y)", name);
      assert.equal(await joined(page, ".printed"), "");
    }
    assert.match(await joined(page, ".aside-group"), /r\w+40 \(320\)/);
    await page.getByRole("button", { name: "End" }).click();
    assert.equal(await joined(page, ".printed"), "42\n");
  }));

test("pointing at a word shows its tag bits, once there are any", () =>
  visit(adder, "view=run&pass=lift-letrec", async (page) => {
    assert.equal(await page.locator(".state .word:visible").count(), 0);
    await go(page, { pass: "specify-representation", moment: "6" });
    await page.locator(".slot:has(.dot)").first().hover();
    assert.equal(await joined(page, ".state .tag"), "010");
    assert.match(await joined(page, ".state .word"), /pointer to a procedure/);
  }));

test("one moment is seen under two closure styles", () => {
  const text = "(define (f n) (lambda (m) (* n m)))\n(define g (f 3))\n(list (g 1) (g 2) (g 5))";
  return visit(
    explore(program("styles.scm", text)),
    "view=run&pass=introduce-procedure-primitives",
    async (page) => {
      await page.selectOption("#beside", "-O0 --closures=env-flat");
      await settle(page);
      for (const operands of ["31", "32", "35"]) {
        await press(page, ".");
        await stepTo(page, /^\(\* /);
        assert.match(await joined(page, ".run:last-child .current"), /^\(\* /);
        for (const run of await texts(page, ".nameless .entries")) assert.equal(run, operands);
      }
      assert.equal(await page.locator(".run:first-child .object-group:has-text('vector')").count(), 0);
      assert.ok((await page.locator(".run:last-child .object-group:has-text('vector')").count()) > 0);
    },
  );
});

test("a run that is cut short, or that fails, says so", async () => {
  for (const [text, ending] of Object.entries({
    "(let loop ([n 0]) (+ 1 (loop n)))": /trace stops here, after 1000 steps/,
    "(car 5)": /error: car: expected a pair, but got 5/,
    "(current-jiffy)": /needs `current-jiffy`, which only a native executable has/,
  })) {
    await visit(explore(program("ending.scm", text)), "view=run&moment=99999", async (page) => {
      assert.match(await joined(page, ".ending"), ending);
    });
  }
});

test("the line of bits goes with its step, and a raw word has no tag", () =>
  visit(adder, "view=run&pass=specify-representation&moment=6", async (page) => {
    await page.locator(".heap .slot", { hasText: "$" }).first().hover();
    assert.match(await joined(page, ".state .word p"), /address of the code of .*, and has no tag/);
    assert.equal(await page.locator(".state .tag").count(), 0);
    await page.mouse.move(0, 0);
    await press(page, ".");
    assert.match(await joined(page, ".state .word"), /^Point at a word[^01]*$/);
  }));

test("an arrow ends at the first word of its pair", () =>
  visit(
    explore(program("pairs.scm", "(let* ([p (cons 1 2)] [q (cons p p)] [r (cons p q)]) (car r))")),
    "view=run",
    async (page) => {
      await stepTo(page, /^\(car/);
      const misses = await page.locator(".scene").evaluate((scene) => {
        const corner = scene.getBoundingClientRect();
        const paths = /** @type {SVGPathElement[]} */ ([...scene.querySelectorAll(":scope > svg > path")]);
        return [...scene.querySelectorAll(".dot")].map((dot, at) => {
          const car = scene.querySelector(`[data-pointer="${dot.getAttribute("data-target")}"] .entry`);
          return (
            corner.x + paths[at].getPointAtLength(paths[at].getTotalLength()).x >=
            (car?.getBoundingClientRect().right ?? 0)
          );
        });
      });
      assert.ok(misses.length >= 7 && !misses.includes(true), `${misses}`);
    },
  ));

test("a variable that an environment copies has its name", () =>
  visit(
    explore(program("copies.scm", "((((lambda (a) (lambda (b) (lambda (c) (+ a (+ b c))))) 1) 2) 3)")),
    "view=run&pipeline=-O0+--closures%3Denv-flat&pass=convert-closures",
    async (page) => {
      await stepTo(page, /^\(\+/);
      assert.match(await joined(page, ".object-group .name"), /^codea\.\db\.\d$/);
    },
  ));

test("the arrow keys scroll a picture that has the focus", () =>
  visit(adder, "view=flow&pass=generate-x86-64", async (page) => {
    await page.setViewportSize({ width: 1100, height: 500 });
    await page.locator(".flow").evaluate((flow) => (flow.style.width = "3000px"));
    await page.focus(".picture");
    await page.locator(".picture").evaluate((picture) => (picture.scrollLeft = 500));
    await page.keyboard.press("ArrowLeft");
    await page.waitForFunction(() => (document.querySelector(".picture")?.scrollLeft ?? 500) < 500);
    assert.equal(await joined(page, "#passes [aria-current]"), "generate-x86-64");
  }));

test("control flow follows a click, and long names are whole", () => {
  const name = "a-procedure-with-a-name-that-is-longer-than-any-line-of-a-block";
  const text = `(define (${name} n) (* n n))\n(define (other m) (if m (${name} (car m)) 0))\n(other '(1))`;
  return visit(
    explore(program("names.scm", text)),
    "view=flow&pass=convert-closures&procedure=other$2",
    async (page) => {
      assert.match(await joined(page, ".flow"), new RegExp(name));
      await page.locator("#source").getByText("*", { exact: true }).click();
      await settle(page);
      assert.ok((await page.inputValue("#procedure")).startsWith(name));
    },
  );
});

test("the theme is remembered", () =>
  visit(adder, "", async (page) => {
    await press(page, "t");
    const theme = () => page.evaluate(() => document.documentElement.style.colorScheme);
    const chosen = await theme();
    await page.reload();
    await settle(page);
    assert.ok(chosen && chosen === (await theme()));
  }));
