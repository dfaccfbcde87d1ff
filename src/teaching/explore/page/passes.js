// The list of passes, and the explanation of one.

/* exported passList, markIdle, filterPasses, explanation, paragraphs, coloured */

/**
 * @param {Pipeline} pipeline
 * @param {Step} current
 */
function passList(pipeline, current) {
  /** @type {Map<string, HTMLElement>} */
  const stages = new Map();
  for (const step of pipeline.steps) {
    const stage = stages.get(step.stage) ?? html("section", {}, html("h2", {}, step.stage));
    stages.set(step.stage, stage);
    const link = html("a", { href: "#", title: step.summary }, step.name);
    if (step === current) link.setAttribute("aria-current", "page");
    stage.append(link);
  }
  return [...stages.values()];
}

/** @param {boolean[]} idle Whether each pass changed nothing. */
function markIdle(idle) {
  byId("passes")
    .querySelectorAll("a")
    .forEach((link, index) => link.classList.toggle("idle", idle[index]));
  byId("explanation").classList.toggle("idle", byId("passes").querySelector(".idle[aria-current]") !== null);
}

/**
 * Hides the passes whose names lack `query`, or if that is all of them, those whose summaries lack it.
 * @param {string} query
 */
function filterPasses(query) {
  const links = [...byId("passes").querySelectorAll("a")];
  const has = (/** @type {string} */ text) => text.toLowerCase().includes(query.trim().toLowerCase());
  const isName = links.some((link) => has(link.text));
  for (const link of links) link.hidden = !has(isName ? link.text : link.title);
}

/**
 * Prose as a pass's header has it: paragraphs, with `code` and *emphasis*.
 * @param {string} prose
 */
function paragraphs(prose) {
  const part = (/** @type {string} */ text, /** @type {number} */ index) =>
    index % 2 === 0 ? text : html(text.startsWith("`") ? "code" : "em", {}, text.slice(1, -1));
  return prose
    .trim()
    .split(/\n\n+|\n(?=- )/)
    .map((text) => html("p", {}, text.split(/(`[^`]+`|\*\w[\w ]*\*)/).map(part)));
}

/**
 * A line of a dump, highlighted.
 * @param {string} text
 * @param {Origin} origin
 */
function coloured(text, origin = [0, 0]) {
  return new Listing({ text, runs: [0, ...origin] }).tokens(0).map(tokenElement);
}

/**
 * @param {string} name
 * @param {About} step
 */
function explanation(name, step) {
  const rule = (/** @type {string} */ text) =>
    html("div", { class: text[0] === "+" ? "added" : text[0] === "-" ? "removed" : "" }, text);
  const example = (/** @type {string} */ text) =>
    html(
      "pre",
      {},
      text
        .trimEnd()
        .split("\n")
        .map((line) => html("div", {}, coloured(line))),
    );
  const piece = (/** @type {[string, string]} */ [style, text]) => html("span", { class: style }, text);
  const folded = (/** @type {string} */ title, /** @type {(Node | string)[]} */ ...parts) =>
    html("details", {}, html("summary", {}, title), parts);
  const changes = step.grammar.filter((text) => text[0] !== " ").map((text) => text.replace(/ +::=/, " ::="));
  return [
    html(
      "h2",
      {},
      name,
      html("small", {}, step.languages, html("span", { class: "if-idle" }, "; it changed nothing here")),
    ),
    ...paragraphs(step.prose),
    ...(changes.length > 0 ? [html("pre", {}, changes.map(rule))] : []),
    folded("Example", example(step.example[0]), "becomes", example(step.example[1])),
    folded("Code", html("code", {}, step.path), html("pre", {}, html("div", {}, step.code.map(piece)))),
    folded("Whole grammar", html("pre", {}, step.grammar.map(rule))),
  ];
}
