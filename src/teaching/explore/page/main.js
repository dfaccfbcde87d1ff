// Draws what the address asks for.

/* exported render, switchPipeline, viewsOf */

/**
 * @type {{name: string, title: string, make: (place: Place) => Promise<View>, followsPass?: boolean,
 *   suits?: (pipeline: Pipeline) => boolean}[]} A view is not offered where it would have nothing to show.
 */
const VIEWS = [
  { name: "change", title: "Before and after", make: changeView, followsPass: true, suits: isCompiled },
  { name: "run", title: "Run", make: runView, followsPass: true },
  {
    name: "compare",
    title: "Two pipelines",
    make: compareView,
    followsPass: true,
    suits: (pipeline) => !isTheBooks(pipeline) || comparable(pipeline).length > 0,
  },
  { name: "closures", title: "Closures", make: closuresView, suits: inChaptersWith("convert-to-closures") },
  { name: "tags", title: "Tag bits", make: tagsView, suits: (pipeline) => !isTheBooks(pipeline) },
  { name: "flow", title: "Control flow", make: flowView, followsPass: true },
  { name: "ranges", title: "Live ranges", make: rangesView, suits: inChaptersWith("uncover-live") },
  { name: "conflicts", title: "Conflicts", make: conflictsView, suits: inChaptersWith("build-interference") },
];

/**
 * For a view that every pipeline has, but for those of the book's that come before `pass`.
 * @param {string} pass
 * @returns {(pipeline: Pipeline) => boolean}
 */
function inChaptersWith(pass) {
  return (pipeline) => !isTheBooks(pipeline) || pipeline.steps.some(({ name }) => name === pass);
}

/**
 * A pane, or the playground's editor.
 * @typedef {{reveal: () => void, follow: (range: [number, number] | null) => void}} SourceView
 */

const search = /** @type {HTMLInputElement} */ (byId("search"));

/** What is on the page. A view is kept while only the chosen expression or the moment changes. */
const shown = {
  /** Counts the renders that have begun. */
  turn: 0,
  key: "",
  sourceKey: "",
  listsKey: "",
  explanationKey: "",
  /** @type {SourceView | null} */
  source: null,
  /** @type {View | null} */
  view: null,
  /** @type {Pane[]} */
  panes: [],
  /** @type {boolean[]} */
  idle: [],
};

/** @returns {Place} */
function currentPlace() {
  const parameters = new URLSearchParams(here.hash.slice(1));
  const pipeline =
    data.pipelines.find(({ flags }) => flags === parameters.get("pipeline")) ?? data.pipelines[0];
  const index = Math.max(
    0,
    pipeline.steps.findIndex(({ name }) => name === parameters.get("pass")),
  );
  return { pipeline, index, parameters, go };
}

/** @param {Pipeline} pipeline */
function viewsOf(pipeline) {
  return VIEWS.filter(({ suits }) => suits?.(pipeline) ?? true);
}

/** @param {Place} place */
function viewAt({ pipeline, parameters }) {
  const views = viewsOf(pipeline);
  return views.find(({ name }) => name === parameters.get("view")) ?? views[0];
}

/**
 * Going to a pass leaves a view that does not depend on the pass.
 * @param {Step} step
 */
function towards(step) {
  const kind = viewAt(currentPlace());
  return { pass: step.name, view: kind.followsPass && kind !== VIEWS[0] ? kind.name : "", moment: "" };
}

/** @param {Pipeline} other */
function switchPipeline(other) {
  const { pipeline, index } = currentPlace();
  const pass = other.steps[counterpart(pipeline, index, other)].name;
  go({ pipeline: other.flags, pass, procedure: "", moment: "" });
}

/**
 * @param {string} id
 * @param {Element[]} children
 */
function replace(id, children) {
  const parent = byId(id);
  // What is there already keeps its scrolling.
  if (children.length > 0 && children.every((child, at) => child === parent.children[at])) return;
  const focusable = () => [...parent.querySelectorAll("a, button, input, select, [tabindex]")];
  const focused = focusable().findIndex((element) => element === document.activeElement);
  parent.replaceChildren(...children);
  const successor = focusable()[focused];
  if (successor instanceof HTMLElement) successor.focus({ preventScroll: true });
}

/**
 * The menus and the lists, which need no answers.
 * @param {Place} place
 */
function drawFrame(place) {
  const [{ pipeline, index }, kind] = [place, viewAt(place)];
  document.title = `${pipeline.steps[index].name} · ${data.file} · Schist`;
  const all = data.pipelines.map(({ flags }) => flags);
  const pick = (/** @type {string} */ flags) => switchPipeline(data.pipelines[all.indexOf(flags)]);
  replace("choices", host.choices?.(place) ?? [chooser("Pipeline", all, pipeline.flags, pick)]);
  const key = `${pipeline.flags} ${index} ${kind.name}`;
  if (key !== shown.listsKey) drawLists(place);
  shown.listsKey = key;
  // The links hold the rest of the address, and so change far more often than the lists.
  for (const [at, link] of byId("passes").querySelectorAll("a").entries())
    link.href = address(towards(pipeline.steps[at]));
  for (const [at, link] of byId("views").querySelectorAll("a").entries())
    link.href = address({ view: viewsOf(pipeline)[at].name, moment: "" });
}

/** @param {Place} place */
function drawLists(place) {
  const { pipeline, index } = place;
  replace("passes", passList(pipeline, pipeline.steps[index]));
  filterPasses(search.value);
  const link = (/** @type {(typeof VIEWS)[0]} */ kind) =>
    html("a", { href: "#", "aria-current": String(kind === viewAt(place)) }, kind.title);
  replace("views", viewsOf(pipeline).map(link));
  for (const list of [byId("passes"), byId("views")]) {
    const current = list
      .querySelector("[aria-current='page'], [aria-current='true']")
      ?.getBoundingClientRect();
    const box = list.getBoundingClientRect();
    // Only the list may move, or a narrow page would jump at each keystroke.
    if (current && (current.top < box.top || current.bottom > box.bottom))
      list.scrollTop += current.top - box.top - box.height / 2;
    if (current && (current.left < box.left || current.right > box.right))
      list.scrollLeft += current.left - box.left - box.width / 3;
  }
}

/** @param {Listing} listing */
function sourcePane(listing) {
  const pane = new Pane(data.file, listing);
  replace("source", [pane.element]);
  pane.scrollTo(listing.linesFrom(([start, end]) => start < end)[0]);
  return pane;
}

/** @param {View} view */
function drawView(view) {
  replace("view", view.content);
  replace("controls", view.controls ?? []);
  shown.source?.follow(null);
}

/**
 * An explanation that stays the same keeps its place, as it does while the program is edited.
 * @param {string} key
 * @param {() => Element[]} make
 */
function drawExplanation(key, make) {
  if (key === shown.explanationKey) return;
  shown.explanationKey = key;
  replace("explanation", make());
  byId("explanation").scrollTop = 0;
}

/**
 * Scrolls a picture, and nothing around it, to its chosen part or its first block.
 * @param {boolean} isNew
 */
function revealInPicture(isNew) {
  const picture = byId("view").querySelector(".picture");
  const part = picture?.querySelector(".chosen") ?? (isNew ? picture?.querySelector(".block") : null);
  if (!picture || !part || (!isNew && picture.matches(":hover"))) return;
  const [box, { x, y, width }] = [picture.getBoundingClientRect(), part.getBoundingClientRect()];
  picture.scrollBy(x + width / 2 - box.x - box.width / 2, y - box.y - box.height / 3);
}

/** @param {() => boolean} isLatest */
async function draw(isLatest) {
  await host.arrive?.(isLatest);
  if (!isLatest()) return;
  const place = currentPlace();
  const [{ pipeline, index, parameters }, kind] = [place, viewAt(place)];
  const [key, sourceKey] = [
    `${kind.name} ${address({ chosen: "", moment: "" })}`,
    `${pipeline.flags} ${parameters.get("program")}`,
  ];
  marks.chosen = marks.parse(parameters.get("chosen"));
  drawFrame(place);
  if (sourceKey === shown.sourceKey) markIdle(shown.idle);
  // The last program that compiled stays in view, dimmed.
  const compiles = (await host.compiles?.(place)) ?? true;
  if (!isLatest()) return;
  document.body.classList.toggle("stale", !compiles);
  if (!compiles) return;
  const [view, source, about] = await Promise.all([
    key === shown.key && !shown.view?.isStale?.() ? null : kind.make(place),
    sourceKey === shown.sourceKey ? null : listingAfter(pipeline, -1),
    unpack(pipeline.steps[index].about),
  ]);
  if (!isLatest()) return;

  host.beforeView?.();
  if (source) Object.assign(shown, { sourceKey, source: (host.source ?? sourcePane)(source) });
  if (view) {
    Object.assign(shown, { key, view, panes: view.panes ?? [] });
    const [{ caption }, { name }] = [view, pipeline.steps[index]];
    drawView(view);
    drawExplanation(JSON.stringify([pipeline.flags, name, caption]), () =>
      caption ? [html("h2", {}, kind.title), ...paragraphs(caption)] : explanation(name, about),
    );
  }
  for (const pane of [shown.source, ...shown.panes]) pane?.reveal();
  shown.view?.update?.(place);
  marks.paint(document);
  revealInPicture(view !== null);
  await host.afterView?.();
  const idle = await unpack(pipeline.idle);
  if (isLatest()) markIdle((shown.idle = idle));
}

async function render() {
  const [turn, main] = [++shown.turn, document.querySelector("main")];
  const isLatest = () => turn === shown.turn;
  main?.setAttribute("aria-busy", "true");
  await draw(isLatest).catch((error) => {
    if (!host.onFailure) throw error;
    if (isLatest()) host.onFailure(error);
  });
  if (!isLatest()) return;
  main?.setAttribute("aria-busy", "false");
  main?.setAttribute("data-address", here.hash);
}
