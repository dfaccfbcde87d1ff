// Writes the rest of the site into the folder that has schist.wasm. The compiler itself makes the page.

import { build } from "esbuild";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { instantiate } from "./modules/compiler.js";

const [site, here] = [process.argv[2], fileURLToPath(new URL(".", import.meta.url))];
const read = (/** @type {string} */ path) => readFileSync(join(here, path), "utf8");

/** The title, the file, the flags, and the pass to open at. The first is for a newcomer. */
const EXAMPLES = [
  ["An adder", "../examples/adder.scm", "-O0", "convert-closures"],
  ["Counters", "../examples/counter.scm", "-O0", "convert-assignments"],
  ["Flat closures", "examples/flat.scm", "-O0", "convert-closures"],
  ["Flat environments", "examples/environments.scm", "-O0 --closures=env-flat", "convert-closures"],
  ["Shared environments", "../examples/scaler.scm", "-O0 --closures=env-shared", "convert-closures"],
  ["Known calls", "examples/known.scm", "-O0 --closures=env-known", "convert-closures"],
  ["L5 to L4", "examples/adder.L5", "-O0 --lang=l5", "convert-to-l4"],
  ["L4", "examples/adder.L4", "-O0 --lang=l4", "lower-l4"],
  ["Typed closures", "examples/adders.rkt", "-O0 --lang=typed", "convert-to-closures"],
  ["The course's passes", "examples/flat.scm", "-O0 --lang=p423", "convert-closures"],
  ["EoC: variables", "examples/variables.rkt", "-O0 --lang=eoc --chapter=variables", "uniquify"],
  ["EoC: loops", "examples/loops.rkt", "-O0 --lang=eoc --chapter=loops", "explicate-control"],
  ["EoC: tuples", "examples/tuples.rkt", "-O0 --lang=eoc --chapter=tuples", "expose-allocation"],
  ["EoC: lambda", "examples/adders.rkt", "-O0 --lang=eoc --chapter=lambda", "convert-to-closures"],
  ["The checking x86 machine", "examples/roots.s", "-O0 --lang=x86", "read-x86"],
  ["Streams", "../examples/streams.scm", "-O1", "lift-lambdas"],
  ["Flow-directed closures", "examples/flows.scm", "-O2", "defunctionalize"],
  ["Backtracking", "../examples/backtracking.scm", "-O2", "inline-procedures"],
];

const ask = await instantiate(await WebAssembly.compile(readFileSync(join(site, "schist.wasm"))));
const reply = await ask({
  ask: "page",
  style: read("page/playground.css"),
  script: "asking links shelf migration drafts output menus practice writing playground"
    .split(" ")
    .map((name) => read(`page/${name}.js`))
    .join("\n"),
  examples: EXAMPLES.map(([title, file, flags, pass]) => ({ title, flags, pass, program: read(file) })),
});
if (reply.failure) throw new Error(reply.failure);
writeFileSync(join(site, "index.html"), reply.answer);

const { metafile } = await build({
  absWorkingDir: here,
  entryPoints: ["modules/editor.js", "modules/worker.js"],
  outdir: site,
  bundle: true,
  minify: true,
  format: "esm",
  metafile: true,
  logLevel: "warning",
});
const packages = new Set(
  Object.keys(metafile.inputs).flatMap((path) => path.match(/^node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []),
);
const licences = [...packages].sort().map((folder) => {
  const file = readdirSync(join(here, folder)).find((name) => /^licen[sc]e/i.test(name));
  return `${folder.replace("node_modules/", "")}\n\n${file ? read(join(folder, file)) : ""}`;
});
writeFileSync(join(site, "editor-licences.txt"), licences.join("\n\n"));
