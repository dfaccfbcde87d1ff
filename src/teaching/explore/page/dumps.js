// The views that put two listings side by side.

/* exported changeView, compareView, counterpart */

/**
 * What the address asks for.
 * @typedef {object} Place
 * @property {Pipeline} pipeline
 * @property {number} index Of the step.
 * @property {URLSearchParams} parameters
 * @property {(changes: Record<string, string>) => void} go
 */

/**
 * @typedef {object} View
 * @property {Element[]} content
 * @property {Pane[]} [panes]
 * @property {Element[]} [controls]
 * @property {string} [caption] Shown in place of the pass's explanation.
 * @property {(place: Place) => void} [update] Called once it is in the page, and as the address changes.
 * @property {() => boolean} [isStale] Whether the chosen expression calls for it to be made again.
 * @property {Record<string, () => void>} [keys]
 */

/**
 * Two listings that scroll together, with their differences marked.
 * @param {[string, Listing][]} sides
 * @param {(word: string) => string} [essence]
 */
function sideBySide(sides, essence) {
  // Source, a dump and assembly have little in common, and what they do share is chance.
  const areAlike = sides[0][1].form === sides[1][1].form;
  const changes = areAlike ? difference(sides[0][1], sides[1][1], essence) : [];
  const panes = sides.map(([title, listing], side) => new Pane(title, listing, changes[side]));
  for (const [leader, follower] of areAlike ? [panes, [panes[1], panes[0]]] : []) {
    leader.scroller.addEventListener(
      "scroll",
      () => (follower.scroller.scrollTop = leader.scroller.scrollTop),
    );
  }
  return { content: panes.map((pane) => pane.element), panes };
}

/**
 * @param {Place} place
 * @returns {Promise<View>}
 */
async function changeView({ pipeline, index }) {
  const [before, after] = await Promise.all([
    listingAfter(pipeline, index - 1),
    listingAfter(pipeline, index),
  ]);
  return sideBySide([
    ["Before", before],
    [`After ${pipeline.steps[index].name}`, after],
  ]);
}

/**
 * The step of `other` that has got as far as step `index` of `pipeline`: the last that both have by then.
 * @param {Pipeline} pipeline
 * @param {number} index
 * @param {Pipeline} other
 */
function counterpart(pipeline, index, other) {
  const positions = pipeline.steps
    .slice(0, index + 1)
    .map(({ name }) => other.steps.findIndex((step) => step.name === name));
  return Math.max(0, ...positions);
}

/**
 * @param {Place} place
 * @returns {Promise<View>}
 */
async function compareView({ pipeline, index, parameters, go }) {
  const others = comparable(pipeline);
  const other = others.find(({ flags }) => flags === parameters.get("with")) ?? others[0] ?? pipeline;
  /** @type {(one: Pipeline, at: number) => Promise<[string, Listing]>} */
  const side = async (one, at) => [`${one.flags}, after ${one.steps[at].name}`, await listingAfter(one, at)];
  const sides = await Promise.all([side(pipeline, index), side(other, counterpart(pipeline, index, other))]);
  const menu = chooser(
    "Compare with",
    others.map(({ flags }) => flags),
    other.flags,
    (flags) => go({ with: flags }),
  );
  // Each pipeline numbers its names in its own order.
  const unnumbered = (/** @type {string} */ word) => word.replace(/(?<=\D[.$]|\$)\d+/g, "");
  return { ...sideBySide(sides, unnumbered), controls: [menu] };
}
