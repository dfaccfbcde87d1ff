// The view in which you write a pass's output yourself, and have it checked.

/* exported practiceView */

/**
 * @param {Place} place
 * @returns {Promise<View>}
 */
async function practiceView({ pipeline, index }) {
  const { flags, steps } = pipeline;
  const { name, summary } = steps[index];
  /** @type {{given: string, made: string} | null} */
  const exercise = await compiler.ask({ flags, ask: "exercise", index });
  if (!exercise) {
    const excuse = isTheBooks(pipeline)
      ? "To check assembly, set the language to EoC's x86 and paste it into the editor."
      : "Checking assembly means running it, which needs Schist on x86-64 Linux. Choose an earlier pass.";
    return { content: [html("p", { class: "excuse" }, excuse)] };
  }
  const key = `${flags} ${name}`;
  const verdict = html("pre", { id: "verdict", role: "status" });
  const say = (/** @type {string} */ kind, /** @type {string} */ text) => {
    verdict.className = `ending ${kind}`;
    verdict.textContent = text;
  };
  const pad = new Editor(`Your output of ${name}`, () => {
    saveAttempt(key, pad.text);
    say("", "");
  });
  pad.open(draft.work.attempts[key] ?? exercise.given);

  const stop = button("Stop", "Stop checking", () => compiler.stop(new Stopped("The check was stopped.")));
  stop.hidden = true;
  const check = async () => {
    const attempt = pad.text;
    say("", "Checking…");
    stop.hidden = false;
    /** @type {{messages: Message[], notes: string[], isPartial?: boolean}} */
    const { messages, notes, isPartial } = await compiler
      .send({ flags, ask: "check", index, attempt, steps: USUAL_STEPS }, true)
      .finally(() => (stop.hidden = true));
    if (attempt !== pad.text) return;
    pad.underline(messages);
    const isLike = (/** @type {string} */ text) =>
      `${text.match(/[^\s()[\]]+/g)}` === `${attempt.match(/[^\s()[\]]+/g)}`;
    const rules = "It follows the grammar and its rules";
    if (messages.length > 0) say("error", messages.map(({ report }) => report).join("\n"));
    else if (isLike(exercise.made)) say("right", "Right. It is just what Schist makes.");
    else if (notes.length > 0)
      say("cut", `${rules}, but its behaviour could not be compared: ${notes.join("; ")}.`);
    else if (isLike(exercise.given))
      say("cut", `${rules}, but it is still the pass's input. Schist changes something here.`);
    else
      say(
        "right",
        `Right. ${rules}, and behaves as the source does${isPartial ? ", as far as that could be run" : ""}.`,
      );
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
      stop,
      button("Start again", "Go back to the input; undo brings your text back", () =>
        pad.replace(exercise.given),
      ),
      peek,
    ],
  };
}
