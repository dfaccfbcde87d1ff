// Makes the page of `schist explore` into the playground, in which the program can be edited.

/* exported openProgram, saveAttempt */

/** In milliseconds: slower work waits until typing has paused for this long. */
const PAUSE = 250;

/** The program in the editor. */
let draft = new Draft(newWork({ flags: data.pipelines[0].flags }));
const progress = {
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

/**
 * Lets the worker start while the page is busy. Whoever needs the answer asks again, and hears of any failure.
 * @param {Promise<unknown>} answer
 */
function inAdvance(answer) {
  answer.catch(() => {});
}

/**
 * An entry of the history knows which program it showed. So going back finds that program as it now is,
 * while a link opens the text that it holds.
 * @param {URLSearchParams} parameters
 * @returns {Promise<Work>}
 */
async function workAt(parameters) {
  const { id = "", saved = 0 } = here.state ?? {};
  const known = id === draft.work.id ? draft.work : shelf.get(id);
  if (known && known.saved >= saved) return known;
  const [text, given] = [await fromLink(parameters.get("program") ?? ""), parameters.get("input") ?? ""];
  if (text === null) throw new Error("the program in this link is damaged; part of the link may be missing");
  const same = [draft.work, ...shelf.all()].find((it) => it.text === text && it.input === given && !it.pass);
  return same ?? newWork({ ...known, text, input: given, flags: currentPlace().pipeline.flags });
}

/** @param {Work} work */
function edit(work) {
  draft = new Draft(work);
  shown.key = "";
  lastSeen.trace = null;
  editor.open(work.text);
  input.value = work.input;
  if (work.input) input.parentElement?.setAttribute("open", "");
}

/** @param {Work} work */
async function openProgram(work, pass = currentPlace().parameters.get("pass") ?? "convert-closures") {
  const cleared = ["chosen", "moment", "steps", "procedure", "with", "beside"].map((name) => [name, ""]);
  const place = { pipeline: work.flags, pass, program: await toLink(work.text), input: work.input };
  edit(work);
  goTo(address({ ...Object.fromEntries(cleared), ...place }), { id: work.id });
}

/** @param {Partial<Work>} changes */
function changeProgram(changes) {
  draft.change(changes);
  // The draft may have become another, which the next drawing must not go back from.
  here.state = { id: draft.work.id };
}

/**
 * @param {string} key
 * @param {string} text
 */
function saveAttempt(key, text) {
  changeProgram({ attempts: { ...draft.work.attempts, [key]: text } });
  note({});
}

function onEdit() {
  compiler.turnTo(editor.text, input.value);
  inAdvance(askForMessages());
  changeProgram({ text: editor.text, input: input.value });
  here.hash = address({ chosen: "" });
  lastSeen.trace = null;
  render();
}

/**
 * In a run, the keys go to the stepper once an expression is chosen. A second click leaves them with the editor.
 * @param {number} position
 */
function onClick(position) {
  if (progress.listing.text !== editor.text) return;
  const origin = progress.listing.originAt(position);
  if (origin[0] < origin[1] && `${origin}` !== `${marks.chosen}`)
    document.getElementById("moment")?.focus({ preventScroll: true });
  choose(origin);
}

host.answer = (question) => compiler.ask(question);

host.arrive = async (isLatest) => {
  const work = await workAt(currentPlace().parameters);
  if (!isLatest()) return;
  if (work.id !== draft.work.id) edit(work);
  draft.setFlags(currentPlace().pipeline.flags);
  editor.setSyntax(isCompiled(currentPlace().pipeline) ? "scheme" : "assembly");
  const link = await toLink(work.text);
  if (isLatest()) note({ program: link, input: work.input }, { id: work.id, saved: work.saved });
};

host.compiles = async ({ pipeline: { flags } }) => {
  compiler.turnTo(editor.text, input.value);
  if (progress.ran.subject === compiler.subject && progress.ran.flags === flags) return true;
  progress.ran = {};
  const messages = await askForMessages();
  editor.underline(messages);
  const compiles = !messages.some(({ isError }) => isError);
  if (!compiles) announce("error", messages.map((it) => it.report).join("\n"));
  return compiles;
};

host.beforeView = () => {
  if (!progress.ran.subject) inAdvance(askForOutput(QUICK_STEPS));
};

host.afterView = async () => {
  if (progress.ran.subject) return;
  const [{ subject }, { flags }] = [compiler, currentPlace().pipeline];
  const isOver = await run(QUICK_STEPS);
  await new Promise((resolve) => setTimeout(resolve, PAUSE));
  if (subject !== compiler.subject || flags !== currentPlace().pipeline.flags) throw new Superseded();
  if (!isOver) await run(USUAL_STEPS);
  progress.ran = { subject, flags };
};

host.source = (listing) => {
  progress.listing = listing;
  return {
    reveal: () => editor.mark("chosen", marks.chosen),
    follow: (range) => editor.mark("current", range),
  };
};

host.onFailure = (error) => {
  report(error);
  if (error instanceof Superseded) return;
  progress.ran = {};
  document.body.classList.add("stale");
};

/** An address with no program gets the latest of the user's, or else the first example. */
function fillAddress() {
  const [{ parameters }, [example]] = [currentPlace(), data.examples ?? []];
  if (parameters.has("program")) return;
  const asked = data.pipelines.find(({ flags }) => flags === parameters.get("pipeline"));
  const isAsked = (/** @type {Pipeline} */ it) =>
    it.dialect === asked?.dialect && it.chapter === asked.chapter;
  const fits = (/** @type {Work} */ { flags }) =>
    !asked || data.pipelines.some((it) => it.flags === flags && isAsked(it));
  const { program, flags } = (asked && exampleFor(asked)) ?? example;
  const work = shelf.all().find((it) => !it.pass && fits(it)) ?? newWork({ text: program, flags });
  edit(work);
  note(
    { pipeline: asked?.flags ?? work.flags, pass: parameters.get("pass") ?? example.pass },
    { id: work.id },
  );
}

async function startPlayground() {
  document.body.classList.add("live");
  VIEWS.push(
    { name: "practice", title: "Practice", make: practiceView, followsPass: true, suits: isCompiled },
    { name: "write", title: "Write the pass", make: writingView, followsPass: true, suits: isCompiled },
  );
  byId("source").append(outputPane());
  const [module, compiled] = await Promise.all([loadEditor(), loadCompiler(), migrate()]);
  [Editor, compiler] = [module.Editor, new Compiler(compiled)];
  editor = new Editor("Program", onEdit, onClick);
  byId("source").prepend(editor.element);
  byId("command").after(fileButtons());
  document.querySelector("header")?.append(shelf.warning);
  input.addEventListener("input", onEdit);
  fillAddress();
  start();
}

startPlayground().catch(report);
