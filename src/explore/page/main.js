// Draws what the address asks for. All state is in the address, so every state has a link.

/** @type {{name: string, title: string, make: (place: Place) => Promise<View>}[]} */
const VIEWS = [
  { name: "change", title: "Before and after", make: changeView },
  { name: "compare", title: "Two pipelines", make: compareView },
  { name: "closures", title: "Closures", make: closuresView },
  { name: "tags", title: "Tag bits", make: tagsView },
  { name: "flow", title: "Control flow", make: flowView },
  { name: "ranges", title: "Live ranges", make: rangesView },
];

const search = /** @type {HTMLInputElement} */ (byId("search"));
const pipelineMenu = /** @type {HTMLSelectElement} */ (byId("pipeline"));

/** What is on the page. A view is kept while only the chosen expression changes. */
const shown = {
  key: "",
  /** @type {Pipeline | null} */
  pipeline: null,
  /** @type {Pane | null} */
  source: null,
  /** @type {Pane[]} */
  panes: [],
};

/** @param {Record<string, string>} changes An empty value removes its parameter. */
function address(changes) {
  const parameters = new URLSearchParams(location.hash.slice(1));
  for (const [name, value] of Object.entries(changes)) {
    if (value) parameters.set(name, value);
    else parameters.delete(name);
  }
  return `#${parameters}`;
}

/** @param {Record<string, string>} changes */
function go(changes) {
  location.hash = address(changes);
}

/** @returns {Place} */
function currentPlace() {
  const parameters = new URLSearchParams(location.hash.slice(1));
  const pipeline =
    data.pipelines.find(({ flags }) => flags === parameters.get("pipeline")) ?? data.pipelines[0];
  const index = Math.max(
    0,
    pipeline.steps.findIndex(({ name }) => name === parameters.get("pass")),
  );
  return { pipeline, index, parameters, go };
}

/**
 * The pictures do not depend on the pass, so going to a pass leaves them.
 * @param {Step} step
 */
function towards(step) {
  return { pass: step.name, view: currentPlace().parameters.get("view") === "compare" ? "compare" : "" };
}

/**
 * @param {string} id
 * @param {Element[]} children
 */
function replace(id, children) {
  const parent = byId(id);
  const focusable = () => [...parent.querySelectorAll("a, select, [tabindex]")];
  const focused = focusable().findIndex((element) => element === document.activeElement);
  parent.replaceChildren(...children);
  const successor = focusable()[focused];
  if (successor instanceof HTMLElement) successor.focus({ preventScroll: true });
}

async function render() {
  const [place, hash, main] = [currentPlace(), location.hash, document.querySelector("main")];
  const { pipeline, index, parameters } = place;
  const [step, kind] = [
    pipeline.steps[index],
    VIEWS.find(({ name }) => name === parameters.get("view")) ?? VIEWS[0],
  ];
  const key = address({ chosen: "" });
  main?.setAttribute("aria-busy", "true");
  marks.chosen = marks.parse(parameters.get("chosen"));
  const [view, source] = await Promise.all([
    key === shown.key ? null : kind.make(place),
    pipeline === shown.pipeline ? null : listingAfter(pipeline, -1),
  ]);
  // A later address has its own render under way.
  if (hash !== location.hash) return;

  document.title = `${step.name} · ${data.file} · Schist`;
  pipelineMenu.value = pipeline.flags;
  replace(
    "passes",
    passList(pipeline, step, (other) => address(towards(other))),
  );
  filterPasses(search.value);
  replace(
    "views",
    VIEWS.map(({ name, title }) =>
      html("a", { href: address({ view: name }), "aria-current": String(name === kind.name) }, title),
    ),
  );
  if (source) {
    const pane = new Pane(data.file, source);
    Object.assign(shown, { pipeline, source: pane });
    replace("source", [pane.element]);
    pane.scrollTo(source.linesFrom(([start, end]) => start < end)[0]);
  }
  if (view) {
    Object.assign(shown, { key, panes: view.panes ?? [] });
    replace("view", view.content);
    replace("controls", view.controls ?? []);
    replace(
      "explanation",
      view.caption ? [html("h2", {}, kind.title), ...paragraphs(view.caption)] : explanation(step),
    );
    byId("explanation").scrollTop = 0;
    byId("passes").querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
  }
  for (const pane of [shown.source, ...shown.panes]) pane?.reveal();
  marks.paint(document);
  const picture = byId("view").querySelector(".picture");
  if (view) picture?.querySelector(".block")?.scrollIntoView({ block: "nearest", inline: "center" });
  if (view || !picture?.matches(":hover"))
    picture?.querySelector(".chosen")?.scrollIntoView({ block: "center" });
  main?.setAttribute("aria-busy", "false");
  main?.setAttribute("data-address", hash);
}

/**
 * Choosing what is already chosen clears the choice.
 * @param {Origin | null} origin
 */
function choose(origin) {
  const chosen = origin && origin[0] < origin[1] ? origin.join("-") : "";
  go({ chosen: chosen === marks.chosen?.join("-") ? "" : chosen });
}

/**
 * @param {1 | -1} direction
 * @param {boolean} skipsIdle
 */
function stepPass(direction, skipsIdle) {
  const { pipeline, index } = currentPlace();
  const ahead = direction > 0 ? pipeline.steps.slice(index + 1) : pipeline.steps.slice(0, index).reverse();
  const next = ahead.find((step) => step.listing || !skipsIdle);
  if (next) go(towards(next));
}

function switchTheme() {
  const { style } = document.documentElement;
  const isDark = style.colorScheme
    ? style.colorScheme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
}

/**
 * What a key does, if anything.
 * @param {KeyboardEvent} event
 * @returns {(() => unknown) | undefined}
 */
function action({ key, shiftKey, target }) {
  if (target === search) {
    const leave = () => {
      search.value = "";
      filterPasses("");
      search.blur();
    };
    const open = () => {
      /** @type {HTMLElement | null} */ (byId("passes").querySelector("a:not([hidden])"))?.click();
      leave();
    };
    return { Enter: open, Escape: leave }[key];
  }
  if (target instanceof HTMLSelectElement || byId("keys").matches(":popover-open")) return undefined;
  const focused = [shown.source, ...shown.panes].find((pane) => pane?.scroller === target);
  const move = (/** @type {1 | -1} */ direction) => () => {
    const pane = focused ?? shown.source;
    pane?.scroller.focus();
    pane?.moveCursor(direction, shiftKey);
  };
  const view = VIEWS[Number(key) - 1];
  if (view) return () => go({ view: view.name });
  return {
    ArrowLeft: () => stepPass(-1, shiftKey),
    ArrowRight: () => stepPass(1, shiftKey),
    "/": () => search.focus(),
    "?": () => byId("keys").showPopover(),
    j: move(1),
    J: move(1),
    k: move(-1),
    K: move(-1),
    Enter: focused ? () => choose(focused.cursor?.origin ?? null) : undefined,
    Escape: () => choose(null),
    n: () => (focused ?? shown.panes.at(-1))?.revealNext(),
    s: () => (byId("context").hidden = !byId("context").hidden),
    t: switchTheme,
  }[key];
}

/**
 * @param {Event} event
 * @param {string} name
 */
function attributeAt({ target }, name) {
  return target instanceof Element ? target.closest(`[${name}]`)?.getAttribute(name) : null;
}

byId("command").textContent = data.command;
byId("theme").addEventListener("click", switchTheme);
search.addEventListener("input", () => filterPasses(search.value));
pipelineMenu.append(...data.pipelines.map(({ flags }) => html("option", {}, flags)));
pipelineMenu.addEventListener("change", () => {
  const { pipeline, index } = currentPlace();
  const other = data.pipelines[pipelineMenu.selectedIndex];
  go({ pipeline: other.flags, pass: other.steps[counterpart(pipeline, index, other)].name, procedure: "" });
});
document.addEventListener("mousemove", (event) => marks.point(attributeAt(event, "data-name") ?? ""));
document.addEventListener("click", (event) => {
  const origin = marks.parse(attributeAt(event, "data-origin"));
  // Dragging to copy some text chooses nothing.
  if (origin && getSelection()?.type !== "Range") choose(origin);
});
document.addEventListener("keydown", (event) => {
  const act = event.ctrlKey || event.metaKey || event.altKey ? undefined : action(event);
  if (act) event.preventDefault();
  act?.();
});
addEventListener("hashchange", render);
render();
