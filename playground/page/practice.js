// The view in which you write a pass's output yourself, and have it checked.

/* exported practiceView */

const attempts = new Shelf("attempts", 60);
/** How many steps the source may take, when its behaviour is compared with the attempt's. */
const PRACTICE_STEPS = 300000;

/**
 * @param {Place} place
 * @returns {Promise<View>}
 */
async function practiceView({ pipeline: { flags, steps }, index, parameters }) {
  const { name, summary } = steps[index];
  /** @type {{given: string, made: string} | null} */
  const exercise = await compiler.ask({ flags, ask: "exercise", index });
  if (!exercise) {
    const excuse =
      "Checking assembly means running it, which needs Schist on x86-64 Linux. Choose an earlier pass.";
    return { content: [html("p", { class: "excuse" }, excuse)] };
  }
  const key = `${flags} ${name} ${parameters.get("program")}`;
  const verdict = html("pre", { id: "verdict", role: "status" });
  const say = (/** @type {string} */ kind, /** @type {string} */ text) => {
    verdict.className = `ending ${kind}`;
    verdict.textContent = text;
  };
  const pad = new Editor(`Your output of ${name}`, () => {
    attempts.keep({ key, text: pad.text, flags });
    say("", "");
  });
  pad.text = attempts.all().find((draft) => draft.key === key)?.text ?? exercise.given;

  const check = async () => {
    const attempt = pad.text;
    /** @type {{messages: Message[], notes: string[]}} */
    const { messages, notes } = await compiler.ask({
      flags,
      ask: "check",
      index,
      attempt,
      steps: PRACTICE_STEPS,
    });
    if (attempt !== pad.text) return;
    pad.underline(messages);
    const isLike = (/** @type {string} */ text) =>
      `${text.match(/[^\s()[\]]+/g)}` === `${attempt.match(/[^\s()[\]]+/g)}`;
    const rules = "It follows the grammar and its rules";
    if (messages.length > 0) say("error", messages.map(({ report }) => report).join("\n"));
    else if (notes.length > 0)
      say("cut", `${rules}, but its behaviour could not be compared: ${notes.join("; ")}.`);
    else if (isLike(exercise.made)) say("right", "Right. It is just what Schist makes.");
    else if (isLike(exercise.given))
      say("cut", `${rules}, but it is still the pass's input. Schist changes something here.`);
    else say("right", `Right. ${rules}, and behaves as the source does.`);
  };
  const [given, made] = [exercise.given, exercise.made].map(
    (text, at) => new Pane(at === 0 ? `Before ${name}` : "What Schist makes", new Listing({ text })),
  );
  made.element.hidden = true;
  const peek = button("Show the answer", "Put Schist's own output in place of the input", () => {
    [given.element.hidden, made.element.hidden] = [made.element.hidden, given.element.hidden];
    peek.textContent = made.element.hidden ? "Show the answer" : "Show the input";
  });
  const heading = html("h3", {}, html("span", { title: summary }, `Edit this into the output of ${name}`));
  return {
    content: [
      given.element,
      made.element,
      html("section", { class: "pane practice" }, heading, pad.element, verdict),
    ],
    controls: [
      button("Check", "Check it as `schist verify` would", () =>
        check().catch((error) => say("error", error.message)),
      ),
      button(
        "Start again",
        "Go back to the input; undo brings your text back",
        () => (pad.text = exercise.given),
      ),
      peek,
    ],
  };
}
