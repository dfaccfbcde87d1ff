// The graph that the register allocator colours, with its nodes on a circle.

/* exported conflictsView */

/** A larger graph is drawn with only its most connected nodes. */
const MOST_NODES = 48;
const NODE_RADIUS = 19;

/** @param {Procedure["conflicts"]} conflicts */
function conflictPicture({ nodes, moves }) {
  const busiest = nodes.toSorted((one, other) => other.neighbours.length - one.neighbours.length);
  const drawn = busiest.slice(0, MOST_NODES).sort((one, other) => one.place.localeCompare(other.place));
  const registers = [...new Set(drawn.map(({ place }) => place))].filter((place) => !isSlot(place));
  const radius = Math.max(100, drawn.length * NODE_RADIUS * 0.36);
  const point = (/** @type {ConflictNode} */ node, distance = radius) => {
    const angle = (2 * Math.PI * drawn.indexOf(node)) / drawn.length;
    return [distance * Math.sin(angle), -distance * Math.cos(angle)];
  };
  const edge = (/** @type {string} */ kind, /** @type {number[]} */ ...ends) => {
    const [one, other] = ends.map((end) => nodes[end]);
    if (one === other || !drawn.includes(one) || !drawn.includes(other)) return [];
    const [[x1, y1], [x2, y2]] = [point(one), point(other)];
    return [{ ends: [one, other], line: svg("line", { class: kind, x1, y1, x2, y2 }) }];
  };
  const edges = [
    ...nodes.flatMap(({ neighbours }, from) =>
      neighbours.flatMap((to) => (to > from ? edge("conflict", from, to) : [])),
    ),
    ...moves.flatMap(([from, to]) => edge("move", from, to)),
  ];
  const dots = drawn.map((node) => {
    const [[x, y], [outX, outY]] = [point(node), point(node, radius + NODE_RADIUS + 5)];
    const colour = registers.indexOf(node.place);
    const barred = node.forbidden.length > 0 ? `, and may not have ${node.forbidden.join(" or ")}` : "";
    // Names point outwards, so that they cannot run into each other.
    const anchor = outX >= 0 ? "start" : "end";
    const transform = `rotate(${(Math.atan(outY / outX) * 180) / Math.PI} ${outX} ${outY})`;
    const dot = svg(
      "g",
      { class: colour < 0 ? "node spilled" : "node", tabindex: 0, ...markable(null, node.variable) },
      svg("title", {}, `${node.variable} has ${node.neighbours.length} conflicts${barred}`),
      svg("circle", {
        cx: x,
        cy: y,
        r: NODE_RADIUS,
        style: `--hue: ${(colour * 360) / registers.length + 210}`,
      }),
      // A place such as `-8(r15)` needs two lines.
      node.place
        .split(/(?=\()/)
        .map((part, line, { length }) =>
          svg("text", { x, y: y + 6 * (2 * line + 1 - length), "text-anchor": "middle" }, part),
        ),
      svg("text", { x: outX, y: outY, transform, "text-anchor": anchor }, node.variable),
    );
    for (const event of ["pointerenter", "pointerleave", "focus", "blur"]) {
      const isOn = ["pointerenter", "focus"].includes(event);
      dot.addEventListener(event, () =>
        edges.forEach(({ ends, line }) => line.classList.toggle("lit", isOn && ends.includes(node))),
      );
    }
    return dot;
  });
  const longest = drawn.reduce((most, { variable }) => Math.max(most, variable.length), 0);
  const width = 2 * (radius + 2 * NODE_RADIUS + longest * FLOW.letter);
  const height = width;
  const viewBox = `${-width / 2} ${-height / 2} ${width} ${height}`;
  return svg(
    "svg",
    { class: "conflicts", width, viewBox },
    edges.map(({ line }) => line),
    dots,
  );
}

/**
 * @param {Place} place
 * @returns {Promise<View>}
 */
async function conflictsView(place) {
  const { procedure, menu, isStale } = chosenProcedure(await unpack(place.pipeline.procedures), place);
  const count = procedure.conflicts.nodes.length;
  const part =
    count > MOST_NODES ? `Only the ${MOST_NODES} most connected of its ${count} variables are drawn.` : "";
  const picture = count > 0 ? conflictPicture(procedure.conflicts) : "This procedure has no variables.";
  const pass = isTheBooks(place.pipeline) ? "allocate-registers" : "assign-registers";
  return {
    content: [html("div", { class: "picture", tabindex: 0 }, part ? html("p", {}, part) : [], picture)],
    controls: [menu],
    isStale,
    caption: `The graph that \`${pass}\` colours for \`${procedure.name}\`. A line joins two variables if one is set
      while the other is live, so they need different registers. Each colour is a register, and a hollow node was left
      ${isTheBooks(place.pipeline) ? "on a stack" : "in the frame"}.\n\nA dashed line is a move, which vanishes if its ends get one colour. Point at a node to see its own lines.`,
  };
}
