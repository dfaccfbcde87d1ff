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
 */

/**
 * The line in each row of each side, with gaps that keep unchanged lines level.
 * @param {Change["hunks"]} hunks
 * @param {number} oldCount
 * @param {number} newCount
 */
function align(hunks, oldCount, newCount) {
  /** @type {[number[], number[]]} */
  const [left, right] = [[], []];
  let [oldLine, newLine] = [0, 0];
  for (const [oldStart, oldEnd, , newEnd] of [...hunks, [oldCount, oldCount, newCount, newCount]]) {
    while (oldLine < oldStart || oldLine < oldEnd || newLine < newEnd) {
      left.push(oldLine < oldEnd ? oldLine++ : GAP);
      right.push(newLine < newEnd ? newLine++ : GAP);
    }
  }
  return [left, right];
}

/**
 * @param {Place} place
 * @returns {Promise<View>}
 */
async function changeView({ pipeline, index }) {
  const step = pipeline.steps[index];
  const [before, after, change] = await Promise.all([
    listingAfter(pipeline, index - 1),
    listingAfter(pipeline, index),
    step.change ? unpack(step.change) : null,
  ]);
  const [left, right] = change ? align(change.hunks, before.lines.length, after.lines.length) : [];
  const panes = [
    new Pane("Before", before, { rows: left, changed: change?.removed, sign: "removed" }),
    new Pane(`After ${step.name}`, after, { rows: right, changed: change?.added, sign: "added" }),
  ];
  if (change) {
    for (const [leader, follower] of [panes, [panes[1], panes[0]]]) {
      leader.scroller.addEventListener(
        "scroll",
        () => (follower.scroller.scrollTop = leader.scroller.scrollTop),
      );
    }
  }
  return { content: panes.map((pane) => pane.element), panes };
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
  const others = data.pipelines.filter((other) => other !== pipeline);
  const other = others.find(({ flags }) => flags === parameters.get("with")) ?? others[0] ?? pipeline;
  const side = async (/** @type {Pipeline} */ one, /** @type {number} */ at) =>
    new Pane(`${one.flags}, after ${one.steps[at].name}`, await listingAfter(one, at));
  const panes = await Promise.all([side(pipeline, index), side(other, counterpart(pipeline, index, other))]);
  const menu = chooser(
    "Compare with",
    others.map(({ flags }) => flags),
    other.flags,
    (flags) => go({ with: flags }),
  );
  return { content: panes.map((pane) => pane.element), panes, controls: [menu] };
}
