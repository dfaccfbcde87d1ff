// All that the page shows is in its address, so every state has a link.
//
// A browser refuses changes of the address that come too quickly. So the page goes by its own copy, and
// the address bar catches up when it can.

/* exported here, address, go, goTo, note, followAddress */

/** In milliseconds. */
const RETRY_DELAY = 1000;

const here = {
  hash: location.hash,
  /** What the history's entry holds besides, which is in no link. @type {any} */
  state: history.state,
  retry: 0,
};

/** @param {Record<string, string>} changes An empty value removes its parameter. */
function address(changes) {
  const parameters = new URLSearchParams(here.hash.slice(1));
  for (const [name, value] of Object.entries(changes)) {
    if (value) parameters.set(name, value);
    else parameters.delete(name);
  }
  return parameters.size > 0 ? `#${parameters}` : "";
}

/** @param {"pushState" | "replaceState"} method */
function writeAddress(method) {
  clearTimeout(here.retry);
  const isWritten = () =>
    location.hash === here.hash && JSON.stringify(history.state) === JSON.stringify(here.state);
  try {
    if (!isWritten()) history[method](here.state, "", here.hash || "#");
  } catch {
    // Safari throws, where other browsers only ignore the change.
  }
  if (!isWritten()) here.retry = window.setTimeout(() => writeAddress(method), RETRY_DELAY);
}

/**
 * Shows what `hash` asks for, with a new entry in the history.
 * @param {string} hash
 */
function goTo(hash, state = here.state) {
  Object.assign(here, { hash, state });
  writeAddress("pushState");
  render();
}

/** @param {Record<string, string>} changes */
function go(changes) {
  goTo(address(changes));
}

/**
 * Puts in the address what the page shows already, with no new entry in the history.
 * @param {Record<string, string>} changes
 */
function note(changes, state = here.state) {
  Object.assign(here, { hash: address(changes), state });
  writeAddress("replaceState");
  const main = document.querySelector("main");
  if (main?.getAttribute("aria-busy") === "false") main.setAttribute("data-address", here.hash);
}

/** The user has gone back or forward, or has typed an address. */
function followAddress() {
  clearTimeout(here.retry);
  Object.assign(here, { hash: location.hash, state: history.state });
  render();
}
