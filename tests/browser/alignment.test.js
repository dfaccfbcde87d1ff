// At every step of every example, what the page finds in the next pass and in the one before is the same moment.
// It needs no browser: the page's scripts are run here, on the answers of the site's compiler.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { instantiate } from "../../playground/modules/compiler.js";

/** A longer run is followed this far. */
const MOMENTS = 400;

const inSite = (/** @type {string} */ name) => readFileSync(join(process.env.SITE ?? "", name));
const ask = await instantiate(await WebAssembly.compile(inSite("schist.wasm")));
/** @type {{examples: Example[], pipelines: Pipeline[]}} */
const { examples, pipelines } = JSON.parse(
  `${inSite("index.html")}`.match(/id="data"[^>]*>(.*)<\/script>/)?.[1] ?? "",
);
const scripts = ["listing", "trace", "alignment"].map((name) =>
  readFileSync(`src/teaching/explore/page/${name}.js`, "utf8"),
);
/** @type {{Listing: typeof Listing, Trace: typeof Trace, Alignment: typeof Alignment}} */
const page = new Function(`${scripts.join("\n")}; return { Listing, Trace, Alignment };`)();

/**
 * How many deeds of a kind a run has finished by moment `at`.
 * @param {Trace} trace
 * @param {Deed[0]} kind
 */
function count(trace, kind, at = Infinity) {
  return trace.recorded.deeds.filter((deed) => deed[0] === kind && deed[2] < at).length;
}

/**
 * Whether the picture has an object with a word that is not filled.
 * @param {Trace} trace
 * @param {number} at
 */
function hasHole({ moments, recorded: { groups, values } }, at) {
  const objects = (moments[at]?.[4] ?? []).map((it) => groups[it]).filter(([role]) => role === "object");
  return objects.some(([, , cells]) => cells.some(([, value]) => values[value][0] === ""));
}

/**
 * @param {Trace} theirs
 * @param {Trace} ours
 * @param {string} title
 */
function compare(theirs, ours, title) {
  const alignment = new page.Alignment(theirs, ours);
  const agree = (/** @type {Deed[0]} */ kind) =>
    !theirs.isCut && !ours.isCut && count(theirs, kind) === count(ours, kind);
  // Until objects are made in steps, a hole is a variable of a `letrec` that has yet to get its value.
  const isPiecemeal = ours.recorded.deeds.some(([, first, last]) => first < last);
  for (let at = 0; at < theirs.end; at++) {
    const found = alignment.counterpart(at);
    const where = `${title}, from ${at} to ${found}`;
    // What a trace was making when it was cut short is not known to be unfinished.
    if (ours.end === 0 || Math.max(at, found) > MOMENTS - 10) continue;
    assert.equal(ours.printed(found), theirs.printed(at), where);
    if (agree("store")) assert.equal(count(ours, "store", found), count(theirs, "store", at), where);
    if (theirs.unfinished(at)) continue;
    assert.ok(!(isPiecemeal && hasHole(ours, found)), where);
    // One step of ours, such as `list`, may make several of their objects.
    const isSeveral = count(ours, "make", found + 1) > count(ours, "make", found) + 1;
    if (agree("make") && !isSeveral)
      assert.ok(count(ours, "make", found) >= count(theirs, "make", at), where);
  }
}

for (const { title, flags, program } of examples) {
  test(`${title}: each moment is found again, and marks no comment`, async () => {
    let before;
    for (const [index, { name }] of (pipelines.find((it) => it.flags === flags)?.steps ?? []).entries()) {
      const answer = async (/** @type {string} */ what) =>
        (await ask({ flags, program, index, ask: what, moments: MOMENTS })).answer;
      const trace = new page.Trace(await answer("trace"), new page.Listing(await answer("listing")));
      trace.moments.forEach(([start, end], at) => {
        assert.match(trace.listing.text.slice(start, end), /^[^;#]|^#[^ ]/, `${name}, at ${at}`);
        assert.doesNotMatch(program.slice(...trace.origins[at]), /^\s*(;|#lang)/, `${name}, at ${at}`);
      });
      if (before) compare(before, trace, `into ${name}`);
      if (before) compare(trace, before, `back from ${name}`);
      before = trace;
    }
    assert.ok(before?.end);
  });
}
