// Runs the program, and shows its output and how it ended.

/* exported outputPane, input, announce, report, askForMessages, askForOutput, run, QUICK_STEPS, USUAL_STEPS */

/** @typedef {{origin: Origin, isError: boolean, message: string, hint: string | null, report: string}} Message */

/** How many steps a run may take: as you type, once typing pauses, and when it is asked to go on. */
const [QUICK_STEPS, USUAL_STEPS, MOST_STEPS] = [3e5, 2e7, 2e8];
/** The end of a longer output is shown. */
const LONGEST_OUTPUT = 100000;

const printed = html("pre", { id: "printed", class: "sheet", tabindex: 0, "aria-label": "Output" });
const ending = html("pre", { id: "ending", role: "status" }, "Loading the compiler…");
const longer = button("Run longer", "Allow ten times as many steps", () => run(MOST_STEPS).catch(report));
const stopper = button("Stop", "Stop the run", () => compiler.stop(new Stopped("you have stopped the run")));
const input = html("textarea", { id: "input", rows: 2, spellcheck: "false", "aria-label": "Input" });

/** How the run ended is outside what scrolls, so no amount of output can hide it. */
function outputPane() {
  longer.hidden = stopper.hidden = true;
  return html(
    "section",
    { class: "pane" },
    html("h3", {}, "Output", longer, stopper),
    printed,
    ending,
    html("details", {}, html("summary", {}, "Input, for read and read-line"), input),
  );
}

/**
 * @param {string} kind
 * @param {string} text
 */
function announce(kind, text, output = "") {
  printed.textContent = output.length > LONGEST_OUTPUT ? `…${output.slice(-LONGEST_OUTPUT)}` : output;
  ending.className = `ending ${kind}`;
  ending.textContent = text;
  printed.scrollTop = printed.scrollHeight;
  longer.hidden = true;
  stopper.hidden = kind !== "running";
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
  const question = { flags: currentPlace().pipeline.flags, ask: "output", steps };
  return steps === MOST_STEPS ? compiler.send(question, true) : compiler.ask(question);
}

/**
 * Shows the output, and says whether that is all.
 * @param {number} steps
 */
async function run(steps) {
  const soFar = steps === QUICK_STEPS ? "" : (printed.textContent ?? "");
  if (steps !== QUICK_STEPS) announce("running", "Running…", soFar);
  const stopped = (/** @type {Error} */ error) => {
    if (!(error instanceof Stopped)) throw error;
    return {
      output: soFar,
      kind: "stopped",
      text: `Stopped: ${error.message}.`,
      origin: /** @type {Origin} */ ([0, 0]),
    };
  };
  const [warnings, { output, kind, text, origin }] = await Promise.all([
    askForMessages(),
    askForOutput(steps).catch(stopped),
  ]);
  if (kind === "cut" && steps === QUICK_STEPS) {
    announce("", "Running…", output);
    return false;
  }
  // What has gone wrong comes first, where it is in view.
  const lines = warnings.map((it) => it.report);
  announce(kind, (kind === "end" ? [...lines, text] : [text, ...lines]).join("\n"), output);
  longer.hidden = kind !== "stopped" && (kind !== "cut" || steps >= MOST_STEPS);
  if (kind === "error") editor.underline([...warnings, { origin, isError: true, message: text }]);
  return true;
}
