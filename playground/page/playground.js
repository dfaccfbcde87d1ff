// Makes the page of `schist explore` into the playground: an editor, the output, and menus.

/** @typedef {{origin: Origin, isError: boolean, message: string, hint: string | null, report: string}} Message */

/** How many steps a run may take: as you type, once typing pauses, and when it is asked to go on. */
const [QUICK_STEPS, USUAL_STEPS, MOST_STEPS] = [3e5, 2e7, 2e8];
/** In milliseconds: slower work waits until typing has paused for this long. */
const PAUSE = 250;
/** The end of a longer output is shown. */
const LONGEST_OUTPUT = 100000;
const DIALECTS = { scheme: "Scheme", l5: "L5", l4: "L4", typed: "Typed", p423: "P423" };

const drafts = new Shelf("programs", 20);
const examples = data.examples ?? [];
const work = {
  /** The address's form of the editor's text. */
  link: "",
  /** The key of the draft that edits go to. */
  draft: "",
  edits: 0,
  listing: new Listing({ text: "" }),
  /** What the output is from. @type {{subject?: object, flags?: string}} */
  ran: {},
};

/** @type {typeof import("../modules/editor.js").Editor} */
let Editor;
/** @type {InstanceType<typeof Editor>} */
let editor;
/** @type {Compiler} */
let compiler;

const printed = html("pre", { id: "printed" });
const ending = html("pre", { id: "ending", role: "status" }, "Loading the compiler…");
const longer = button("Run longer", "Allow ten times as many steps", () => run(MOST_STEPS).catch(report));
const input = html("textarea", { id: "input", rows: 2, spellcheck: "false", "aria-label": "Input" });

/**
 * @param {string} kind
 * @param {string} text
 */
function announce(kind, text, output = "") {
  printed.textContent = output.length > LONGEST_OUTPUT ? `…${output.slice(-LONGEST_OUTPUT)}` : output;
  ending.className = `ending ${kind}`;
  ending.textContent = text;
  longer.hidden = true;
}

/** @param {unknown} error */
function report(error) {
  if (!(error instanceof Superseded))
    announce("error", `error: ${error instanceof Error ? error.message : error}`);
}

/**
 * Compiles the program as far as the view needs.
 * @returns {Promise<Message[]>}
 */
function askForMessages() {
  const place = currentPlace();
  const index = viewAt(place).followsPass ? place.index : place.pipeline.steps.length - 1;
  return compiler.ask({ flags: place.pipeline.flags, ask: "messages", index });
}

/**
 * @param {number} steps
 * @returns {Promise<Outcome>}
 */
function askForOutput(steps) {
  return compiler.ask({ flags: currentPlace().pipeline.flags, ask: "output", steps });
}

/**
 * Lets the worker start while the page is busy. Whoever needs the answer asks again, and hears of any failure.
 * @param {Promise<unknown>} answer
 */
function inAdvance(answer) {
  answer.catch(() => {});
}

/**
 * Shows the output, and says whether that is all.
 * @param {number} steps
 */
async function run(steps) {
  if (steps === MOST_STEPS) announce("", "Running…");
  const [warnings, { output, kind, text, origin }] = await Promise.all([
    askForMessages(),
    askForOutput(steps),
  ]);
  if (kind === "cut" && steps === QUICK_STEPS) {
    announce("", "Running…", output);
    return false;
  }
  announce(kind, [...warnings.map((it) => it.report), text].join("\n"), output);
  longer.hidden = kind !== "cut" || steps >= MOST_STEPS;
  if (kind === "error") editor.underline([...warnings, { origin, isError: true, message: text }]);
  return true;
}

/**
 * Takes the program from the address, unless the editor has it already.
 * @param {URLSearchParams} parameters
 */
async function load(parameters) {
  const link = parameters.get("program") ?? "";
  if (document.activeElement !== input) input.value = parameters.get("input") ?? "";
  if (link === work.link) return;
  const text = await fromLink(link);
  if (text === null) throw new Error("the program in this link is damaged; part of the link may be missing");
  editor.text = text;
  // Edits go on in the same draft only if that is this very text.
  const same = drafts.all().find((draft) => draft.text === editor.text);
  Object.assign(work, { link, draft: same?.key ?? String(Math.random()) });
}

async function onEdit() {
  const [edit, { text }] = [++work.edits, editor];
  // Whatever is being drawn is out of date.
  shown.turn++;
  compiler.turnTo(text, input.value);
  inAdvance(askForMessages());
  drafts.keep({ key: work.draft, text, flags: currentPlace().pipeline.flags });
  document.querySelector("main")?.setAttribute("aria-busy", "true");
  const link = await toLink(text);
  if (edit !== work.edits) return;
  work.link = link;
  lastSeen.trace = null;
  note({ program: link, input: input.value, chosen: "" });
  await render();
}

/** @param {{program: string, flags: string, pass?: string}} example */
async function addressOf({
  program,
  flags,
  pass = currentPlace().parameters.get("pass") ?? "convert-closures",
}) {
  lastSeen.trace = null;
  const cleared = Object.fromEntries(
    ["chosen", "moment", "steps", "procedure", "with", "beside"].map((name) => [name, ""]),
  );
  return address({ ...cleared, pipeline: flags, pass, program: await toLink(program) });
}

function openMenu() {
  const menu = html(
    "select",
    { id: "open", "aria-label": "Open a program" },
    html("option", { value: "" }, "Open…"),
  );
  /** @type {Parameters<typeof addressOf>[0][]} */
  const programs = [];
  const option = (/** @type {string} */ title, /** @type {(typeof programs)[0]} */ program) =>
    html("option", { value: programs.push(program) - 1 }, title);
  const gist = (/** @type {string} */ text) =>
    text.replace(/;.*/g, "").replace(/\s+/g, " ").trim().slice(0, 40);
  const own = drafts
    .all()
    .map(({ text, flags }) => option(gist(text) || "(empty)", { program: text, flags }));
  menu.append(
    html(
      "optgroup",
      { label: "Examples" },
      examples.map((example) => option(example.title, example)),
    ),
  );
  if (own.length > 0) menu.append(html("optgroup", { label: "Your programs" }, own));
  menu.addEventListener("change", async () => {
    if (menu.value) location.hash = await addressOf(programs[Number(menu.value)]);
    menu.value = "";
  });
  return menu;
}

host.choices = ({ pipeline }) => {
  /** @type {(label: string, part: "dialect" | "level" | "closures", names?: Record<string, string>) => Element[]} */
  const menu = (label, part, names = {}) => {
    const others = part === "dialect" ? data.pipelines : [pipeline, ...comparable(pipeline)];
    const name = (/** @type {Pipeline} */ one) => names[one[part]] ?? one[part];
    const choices = [...new Set(data.pipelines.filter((one) => others.includes(one)).map(name))];
    const pick = (/** @type {string} */ choice) => {
      const fitting = others.filter((one) => name(one) === choice);
      switchPipeline(fitting.find(({ level }) => level === pipeline.level) ?? fitting[0]);
    };
    return choices.length > 1 ? [chooser(label, choices, name(pipeline), pick)] : [];
  };
  return [
    openMenu(),
    ...menu("Language", "dialect", DIALECTS),
    ...menu("Level", "level"),
    ...menu("Closures", "closures"),
  ];
};

host.answer = (question) => compiler.ask(question);

host.compiles = async ({ pipeline: { flags }, parameters }) => {
  await load(parameters);
  compiler.turnTo(editor.text, input.value);
  if (work.ran.subject === compiler.subject && work.ran.flags === flags) return true;
  work.ran = {};
  const messages = await askForMessages();
  editor.underline(messages);
  const compiles = !messages.some(({ isError }) => isError);
  if (!compiles) announce("error", messages.map((it) => it.report).join("\n"));
  return compiles;
};

host.beforeView = () => {
  if (!work.ran.subject) inAdvance(askForOutput(QUICK_STEPS));
};

host.afterView = async () => {
  if (work.ran.subject) return;
  const [{ subject }, { flags }] = [compiler, currentPlace().pipeline];
  const isOver = await run(QUICK_STEPS);
  await new Promise((resolve) => setTimeout(resolve, PAUSE));
  if (subject !== compiler.subject || flags !== currentPlace().pipeline.flags) throw new Superseded();
  if (!isOver) await run(USUAL_STEPS);
  work.ran = { subject, flags };
};

host.source = (listing) => {
  work.listing = listing;
  return {
    reveal: () => editor.mark("chosen", marks.chosen),
    follow: (range) => editor.mark("current", range),
  };
};

host.onFailure = (error) => {
  report(error);
  if (error instanceof Superseded) return;
  work.ran = {};
  document.body.classList.add("stale");
};

async function startPlayground() {
  document.body.classList.add("live");
  VIEWS.push({ name: "practice", title: "Practice", make: practiceView, followsPass: true });
  const share = button("Copy link", "The link holds the program and the view", async () => {
    const copied = navigator.clipboard?.writeText(location.href).then(() => "Copied");
    share.textContent = (await copied?.catch(() => undefined)) ?? "Copy the address";
    setTimeout(() => (share.textContent = "Copy link"), 1500);
  });
  byId("theme").before(share);
  const reading = html("details", {}, html("summary", {}, "Input, for read and read-line"), input);
  const console = html(
    "div",
    { class: "console", tabindex: 0, "aria-label": "Output" },
    printed,
    ending,
    longer,
  );
  longer.hidden = true;
  byId("source").append(html("section", { class: "pane" }, html("h3", {}, "Output"), console, reading));

  const [module, bytes] = await Promise.all([
    import(new URL("editor.js", location.href).href),
    fetch("schist.wasm").then((response) => response.arrayBuffer()),
  ]).catch(() => {
    throw new Error(
      "the playground could not load its files; it must be served over HTTP, not opened as a file",
    );
  });
  [Editor, compiler] = [module.Editor, new Compiler(await WebAssembly.compile(bytes))];
  const onClick = (/** @type {number} */ position) => {
    if (work.listing.text === editor.text) choose(work.listing.originAt(position));
  };
  editor = new Editor("Program", onEdit, onClick);
  byId("source").prepend(editor.element);
  input.addEventListener("input", onEdit);
  const { parameters } = currentPlace();
  reading.open = parameters.has("input");
  if (!parameters.has("program")) {
    const [draft] = drafts.all();
    history.replaceState(
      null,
      "",
      await addressOf(draft ? { program: draft.text, flags: draft.flags } : examples[0]),
    );
  }
  start();
}

startPlayground().catch(report);
