// Runs the compiler away from the page. The first message is its module, and the others are requests.

import { instantiate } from "./compiler.js";

/** @type {ReturnType<typeof instantiate> | undefined} */
let compiler;

addEventListener("message", async ({ data }) => {
  if (!compiler) compiler = instantiate(data);
  else postMessage(await (await compiler)(data));
});
