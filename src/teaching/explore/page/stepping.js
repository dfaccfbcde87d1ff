// The view that steps through a run, in one pipeline or in two at the same moment.

/* exported runView */

/** How many moments the playground records at first, and at most. */
const [USUAL_MOMENTS, MOST_MOMENTS] = [2000, 32000];
/** A longer expression has only its first line marked in the source. */
const MOST_MARKED = 240;

const MACHINE_NOTE = `The machine does the worst that the conventions allow. A call leaves *junk* in each caller-saved
  register, which is then hatched. Nearly every test of the heap finds it full. A collection takes a
  step for each pointer that it follows, and one that it has missed is *stale*. A *link* is a return address.`;

/** The latest moment seen, which is found again after a change of pass or of pipeline. */
const lastSeen = { trace: /** @type {Trace | null} */ (null), at: 0 };

/** A listing, the memory and the output, for one pipeline. */
class Run {
  /**
   * @param {string} title
   * @param {Trace} trace
   * @param {Listing | null} source Assembly as it was written, to be followed in place of its dump.
   */
  constructor(title, trace, source) {
    this.trace = trace;
    this.followsSource = source !== null;
    this.pane = new Pane(title, source ?? trace.listing);
    this.memory = new MemoryPicture(trace);
    this.output = html("pre", { class: "printed", tabindex: 0, "aria-label": "Output so far" });
    this.ending = html("p", { role: "status" });
    const state = html(
      "section",
      { class: "state" },
      this.memory.element,
      this.memory.word,
      this.output,
      this.ending,
    );
    this.element = html("div", { class: source ? "run of-source" : "run" }, this.pane.element, state);
  }

  /** @param {number} at */
  show(at) {
    const { moments, end, recorded } = this.trace;
    const { output, kind, text } = recorded.outcome;
    // At the end nothing is about to happen, but an error stays where it was.
    const moment = moments[at] ?? (kind === "end" ? undefined : moments[this.trace.culprit()]);
    if (this.followsSource) this.pane.follow(this.trace.origins[at] ?? recorded.outcome.origin);
    else this.pane.follow(moment ? [moment[0], moment[1]] : null);
    this.memory.draw(Math.min(at, end - 1));
    this.output.textContent = output.slice(0, this.trace.printed(at));
    this.output.scrollTop = this.output.scrollHeight;
    this.ending.className = `ending ${kind}`;
    this.ending.textContent = at === end ? text : "";
  }
}

/**
 * @param {Place} place
 * @returns {Promise<View>}
 */
async function runView({ pipeline, index, parameters, go }) {
  const others = comparable(pipeline);
  const other = others.find(({ flags }) => flags === parameters.get("beside"));
  const most = Math.min(
    MOST_MOMENTS,
    Math.max(USUAL_MOMENTS, Math.floor(Number(parameters.get("steps"))) || 0),
  );
  const start = async (/** @type {Pipeline} */ one, /** @type {number} */ at) => {
    const source = isCompiled(one) ? null : await listingAfter(one, -1);
    const title = source ? data.file : `${one.flags}, after ${one.steps[at].name}`;
    return new Run(title, await traceAfter(one, at, most), source);
  };
  const runs = await Promise.all([
    start(pipeline, index),
    ...(other ? [start(other, counterpart(pipeline, index, other))] : []),
  ]);
  const { trace } = runs[0];
  const isCut = trace.recorded.outcome.kind === "cut";
  const alignments = runs.map((run) => new Alignment(trace, run.trace));

  let at = 0;
  const slider = html("input", { id: "moment", type: "range", min: 0, max: trace.end, "aria-label": "Step" });
  const count = html("span", { id: "count", role: "status" });
  const show = (/** @type {number} */ wanted) => {
    at = Math.max(0, Math.min(wanted, trace.end));
    Object.assign(lastSeen, { trace, at });
    slider.value = String(at);
    count.textContent = `${at} of ${trace.end}${isCut ? ", cut short" : ""}`;
    runs.forEach((run, side) => run.show(alignments[side].counterpart(at)));
    const [from, to] = trace.origins[at] ?? trace.recorded.outcome.origin;
    shown.source?.follow([from, to - from > MOST_MARKED ? from + 1 : to]);
  };
  const move = (/** @type {number} */ wanted) => {
    show(wanted);
    note({ moment: String(at) });
  };
  slider.addEventListener("input", () => show(Number(slider.value)));
  slider.addEventListener("change", () => move(at));
  const toChosen = () => {
    const next = trace.nextChosen(at);
    if (next >= 0) move(next);
    else
      count.textContent = marks.chosen
        ? "The trace does not come to it again."
        : "Click an expression first.";
  };
  const keys = { ",": () => move(at - 1), ".": () => move(at + 1), r: toChosen };
  const further = () => go({ steps: String(4 * most), moment: String(at) });
  const stepper = html(
    "div",
    { class: "stepper" },
    button("Start", "Go to the first step", () => move(0)),
    button("Back", "Step back ( , )", keys[","]),
    button("Step", "Step forward ( . )", keys["."]),
    button("To chosen", "Run to the expression that you have clicked ( r )", toChosen),
    button("End", "Go to the last step", () => move(trace.end)),
    slider,
    count,
    isCut && host.answer && most < MOST_MOMENTS
      ? button("Record more", "Record four times as many steps", further)
      : [],
  );
  const choices = ["nothing", ...others.map(({ flags }) => flags)];
  const menu = chooser("Beside", choices, other?.flags ?? choices[0], (flags) => go({ beside: flags }));
  const hasEnvironments = [pipeline, other].some((one) => one && one.closures !== "flat");
  const sharing = hasEnvironments
    ? " Until `introduce-procedure-primitives`, a closure and its environment are drawn as one box."
    : "";
  const subject = isCompiled(pipeline)
    ? `The program as it is after \`${pipeline.steps[index].name}\`, run by the interpreter that \`schist verify\` uses.
      The marked form acts next`
    : "The program, run by the machine that `schist verify` uses. The marked instruction acts next";
  const library = isTheBooks(pipeline) ? "" : ` Library code is stepped over.${sharing}`;
  const manner = trace.recorded.hasSpaces ? `\n\n${MACHINE_NOTE}` : library;
  const beside = others.length > 0 ? ", or a pipeline to put *beside* this one," : "";
  const advice = isCompiled(pipeline)
    ? `Choose another pass${beside} to see the same moment there. Click an expression`
    : "Click an instruction";
  return {
    content: runs.map((run) => run.element),
    panes: runs.map((run) => run.pane),
    controls: [stepper, ...(others.length > 0 ? [menu] : [])],
    keys,
    update: ({ parameters: now }) => {
      const asked = Math.floor(Number(now.get("moment") ?? NaN));
      move(
        asked >= 0
          ? asked
          : new Alignment(lastSeen.trace ?? trace, trace).counterpart(lastSeen.trace ? lastSeen.at : 0),
      );
    },
    caption: `${subject}, and a word that has just changed is green.${manner}\n\n${advice} and press \`r\` to run to it${host.answer ? "; a second click lets you edit there" : ""}.${host.answer || !isCut ? "" : " `schist explore --steps` records more."}`,
  };
}
