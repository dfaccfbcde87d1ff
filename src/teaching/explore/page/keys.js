// What the keyboard and the pointer do, and the start of the page.

/* exported start, attributeAt, choose, ifStored */

const THEME_KEY = "schist theme";

/**
 * Choosing what is already chosen clears the choice.
 * @param {Origin | null} origin
 */
function choose(origin) {
  const chosen = origin && origin[0] < origin[1] ? origin.join("-") : "";
  if (!chosen || chosen === marks.chosen?.join("-")) go({ chosen: "" });
  // A picture of one procedure follows a click that is outside it.
  else go({ chosen, ...(byId("view").matches(":hover") ? {} : { procedure: "" }) });
}

/**
 * @param {1 | -1} direction
 * @param {boolean} skipsIdle
 */
function stepPass(direction, skipsIdle) {
  const { pipeline, index } = currentPlace();
  const ahead = direction > 0 ? pipeline.steps.slice(index + 1) : pipeline.steps.slice(0, index).reverse();
  const next = ahead.find((step) => !skipsIdle || !shown.idle[pipeline.steps.indexOf(step)]);
  if (next) go(towards(next));
}

function switchTheme() {
  const { style } = document.documentElement;
  const isDark = style.colorScheme
    ? style.colorScheme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
  ifStored(() => localStorage.setItem(THEME_KEY, style.colorScheme));
}

/**
 * Does `work`, unless the browser refuses it the storage that it needs.
 * @param {() => void} work
 */
function ifStored(work) {
  try {
    work();
  } catch {
    return;
  }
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
  const isTyping = target instanceof Element && target.closest("select, textarea, .cm-editor");
  const takesArrows = target instanceof Element && target.closest("input, .picture, .memory, .sheet");
  if (isTyping || (takesArrows && key.startsWith("Arrow")) || document.querySelector(":popover-open"))
    return undefined;
  const source = shown.source instanceof Pane ? shown.source : undefined;
  const focused = [source, ...shown.panes].find((pane) => pane?.scroller === target);
  const move = (/** @type {1 | -1} */ direction) => () => {
    const pane = focused ?? source ?? shown.panes[0];
    pane?.scroller.focus();
    pane?.moveCursor(direction, shiftKey);
  };
  const view = viewsOf(currentPlace().pipeline)[Number(key) - 1];
  if (view) return () => go({ view: view.name, moment: "" });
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
    s: () => document.body.classList.toggle("bare"),
    t: switchTheme,
    ...shown.view?.keys,
  }[key];
}

/**
 * @param {Event} event
 * @param {string} name
 */
function attributeAt({ target }, name) {
  return target instanceof Element ? target.closest(`[${name}]`)?.getAttribute(name) : null;
}

function start() {
  byId("command").textContent = data.command;
  ifStored(() => (document.documentElement.style.colorScheme = localStorage.getItem(THEME_KEY) ?? ""));
  byId("theme").addEventListener("click", switchTheme);
  search.addEventListener("input", () => filterPasses(search.value));
  document.addEventListener("mousemove", (event) => marks.point(attributeAt(event, "data-name") ?? ""));
  document.addEventListener("click", (event) => {
    const [link, origin] = [attributeAt(event, "href"), marks.parse(attributeAt(event, "data-origin"))];
    if (link?.startsWith("#") && !event.ctrlKey && !event.metaKey && !event.shiftKey) {
      event.preventDefault();
      goTo(link);
    }
    // Dragging to copy some text chooses nothing.
    if (origin && getSelection()?.type !== "Range") choose(origin);
  });
  document.addEventListener("keydown", (event) => {
    const act = event.ctrlKey || event.metaKey || event.altKey ? undefined : action(event);
    if (act) event.preventDefault();
    act?.();
  });
  addEventListener("popstate", followAddress);
  render();
}
