// The view in which you write a pass as code, try it on your program, and have it graded.

/* exported writingView, openPass */

/** @typedef {{handout: string, starter: string, file: string, command: string}} Kit */
/** @typedef {{messages: Message[], text?: string, isRight?: boolean, progress?: [number, number]}} Result */

/** By flags and pass. Each lasts as long as the page, so editing the program does not disturb it.
 * @type {Map<string, Workbench>} */
const workbenches = new Map();

class Workbench {
  /**
   * @param {Work} work
   * @param {number} index Of the pass.
   * @param {Kit} kit
   */
  constructor(work, index, kit) {
    this.index = index;
    this.draft = new Draft(work);
    /** It has a worker of its own, so that the rest of the page goes on during a grade. */
    this.grader = /** @type {Compiler | null} */ (null);
    this.status = html("span", { id: "marks", class: "status", role: "status" });
    this.sheet = html("pre", {
      id: "result",
      class: "sheet",
      tabindex: 0,
      "aria-label": "Handout and results",
    });
    this.pad = new Editor(`Your ${work.pass}`, () => {
      this.draft.change({ text: this.pad.text });
      this.stop();
      if (this.status.textContent) this.status.textContent = "The code has changed since.";
      this.status.className = "status";
    });
    this.pad.open(work.text);
    this.show("", kit.handout);
    this.content = [
      html("section", { class: "pane practice workbench" }, html("h3", {}, kit.file), this.pad.element),
      html("section", { class: "pane" }, html("h3", {}, "Handout and results", this.status), this.sheet),
    ];
    this.stopper = button("Stop", "Stop running your pass", () => this.stop());
    this.stopper.hidden = true;
    this.controls = [
      button("Handout", "What the pass must do", () => this.show("", kit.handout)),
      button("Try it", "Run your pass on the program in the editor", () => this.run("try")),
      button("Grade", "Run it on all the programs that `schist grade` uses", () => this.run("grade")),
      this.stopper,
      button("Save the pass", `Download ${kit.file}, to hand in`, () => saveAsFile(kit.file, this.pad.text)),
      button("Start again", "Go back to the starter; your code is kept under Open", () =>
        this.open(newWork({ flags: work.flags, pass: work.pass, text: kit.starter })),
      ),
    ];
  }

  /** @param {Work} work */
  open(work) {
    this.stop();
    this.draft = new Draft(work);
    this.pad.open(work.text);
    this.show("", "");
  }

  /**
   * @param {string} status
   * @param {string} text
   */
  show(status, text, kind = "") {
    this.status.textContent = status;
    this.status.className = `status ${kind}`;
    this.sheet.textContent = text;
    this.sheet.scrollTo(0, 0);
  }

  stop() {
    if (this.grader?.running) this.grader.stop(new Stopped());
  }

  /** @param {"try" | "grade"} ask */
  async run(ask) {
    this.stop();
    const grader = (this.grader ??= new Compiler(compiler.module));
    const seed = Math.floor(Number(currentPlace().parameters.get("seed"))) || 0;
    const question = {
      flags: this.draft.work.flags,
      index: this.index,
      code: this.pad.text,
      seed,
      ...compiler.subject,
    };
    this.show("Running…", "");
    this.stopper.hidden = false;
    try {
      /** @type {Result} */
      let result = await grader.send({ ...question, ask }, true);
      for (; result.progress; result = await grader.send({ ...question, ask: "grade more" }, true))
        this.show(`Running… ${result.progress.join(" of ")} programs`, "");
      const { messages, text = "", isRight } = result;
      const lines = text.trimEnd().split("\n");
      this.pad.underline(messages);
      if (messages.length > 0)
        this.show("It does not compile.", messages.map((it) => it.report).join("\n"), "error");
      else
        this.show(
          ask === "grade" ? lines[lines.length - 1] : isRight ? "Right" : "Not right",
          text,
          isRight ? "right" : "error",
        );
    } catch (error) {
      if (!(error instanceof Stopped)) this.show("It could not be run.", `${error}`, "error");
      else if (!grader.running) this.show("Stopped.", "");
    }
    this.stopper.hidden = !grader.running;
  }
}

/** The work that the next workbench for its pass is to have. @type {Work | null} */
let passToOpen = null;

/** @param {Work} work */
function openPass(work) {
  [passToOpen, shown.key] = [work, ""];
  const hasDialect = (/** @type {Pipeline} */ it) =>
    it.flags === work.flags && it.dialect === currentPlace().pipeline.dialect;
  const example = data.examples?.find(({ flags }) => flags === work.flags);
  here.hash = address({ view: "write" });
  // The program in the editor may be in another language.
  if (data.pipelines.some(hasDialect) || !example) go({ pipeline: work.flags, pass: work.pass });
  else openProgram(newWork({ text: example.program, flags: work.flags }), work.pass);
}

/**
 * @param {Place} place
 * @returns {Promise<View>}
 */
async function writingView({ pipeline: { flags, steps }, index, parameters }) {
  const { name: pass } = steps[index];
  // A starter prints a dump, which is no use for the pass that prints assembly.
  /** @type {Kit | null} */
  const kit = index < steps.length - 1 ? await compiler.ask({ flags, ask: "kit", index }) : null;
  if (!kit) {
    const excuse =
      "This pass has no starter, since its input or its output is not plain nested expressions. Choose an earlier one.";
    return { content: [html("p", { class: "excuse" }, excuse)] };
  }
  const isThis = (/** @type {Work} */ work) => work.flags === flags && work.pass === pass;
  const bench =
    workbenches.get(`${flags} ${pass}`) ??
    new Workbench(shelf.all().find(isThis) ?? newWork({ flags, pass, text: kit.starter }), index, kit);
  workbenches.set(`${flags} ${pass}`, bench);
  if (passToOpen && isThis(passToOpen)) bench.open(passToOpen);
  passToOpen = null;
  const seed = parameters.has("seed") ? ` --seed=${parameters.get("seed")}` : "";
  return {
    content: bench.content,
    controls: bench.controls,
    caption: `Write \`${pass}\` in Scheme. The starter reads the pass's input, walks it and prints it, so change the cases
      that need it. *Try it* shows your output for the program in the editor. *Grade* gives the report that
      \`${kit.command}${seed}\` would.`,
  };
}
