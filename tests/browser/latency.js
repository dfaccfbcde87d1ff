// Measures how long after a keystroke the playground in $SITE has drawn the new dumps and output.

import { readFileSync } from "node:fs";
import { test } from "node:test";
import { longProgram, open, serve, settle, write } from "./support.js";

const home = await serve(process.env.SITE ?? "");
const PROGRAMS = { "streams.scm": readFileSync("examples/streams.scm", "utf8"), generated: longProgram(250) };
const KEYSTROKES = 21;

await test("latency", () =>
  open(home, home, async (page) => {
    for (const [name, text] of Object.entries(PROGRAMS)) {
      await write(page, `${text}\n;`);
      const times = [];
      while (times.length < KEYSTROKES) {
        // The output is written last, and the frame after that shows it all.
        const watch = await page.evaluateHandle(() => ({
          time: new Promise((resolve) => {
            const onKey = (/** @type {Event} */ { timeStamp }) =>
              new MutationObserver((_, observer) => {
                observer.disconnect();
                requestAnimationFrame(() => resolve(performance.now() - timeStamp));
              }).observe(document.querySelector("#ending") ?? document, { childList: true });
            addEventListener("keydown", onKey, { once: true, capture: true });
          }),
        }));
        await page.keyboard.press("x");
        times.push(Number(await watch.evaluate(({ time }) => time)));
        await settle(page);
      }
      times.sort((one, other) => one - other);
      const [median, longest] = [times[KEYSTROKES >> 1], times[KEYSTROKES - 1]].map(Math.round);
      console.log(`${name}, ${text.split("\n").length} lines: median ${median} ms, longest ${longest} ms`);
    }
  }));
