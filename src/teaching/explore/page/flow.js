// A procedure's control-flow graph, drawn in layers so that control runs down the page.

/* exported flowView, chosenProcedure */

/** Sizes in pixels. pictures.css gives the text of a block the font that they assume. */
const FLOW = { letter: 7.25, line: 17, padding: 8, across: 22, down: 42, lane: 2 };
const SIZES = ["100%", "70%", "50%", "25%"];
/** A longer instruction goes on in the next row. */
const LONGEST_INSTRUCTION = 46;

/**
 * A block, or a lane that an edge takes through a layer.
 * @typedef {{width: number, height: number, x: number, y: number, above: Box[]}} Box
 */

/**
 * The procedure that the address names. Otherwise it is the one with the most code from the chosen
 * expression, or failing that the most blocks.
 * @template {{name: string, blocks: {lines: Line[]}[]}} P
 * @param {P[]} procedures
 * @param {Place} place
 */
function chosenProcedure(procedures, { go }) {
  const chosenLines = (/** @type {P} */ { blocks }) =>
    blocks.flatMap(({ lines }) => lines).filter(({ origin }) => marks.isChosen(origin)).length;
  const best = (/** @type {(procedure: P) => number} */ interest) =>
    procedures.reduce((one, other) => (interest(other) > interest(one) ? other : one));
  const named = () => currentPlace().parameters.get("procedure")?.replace(".", "$");
  const procedure =
    procedures.find(({ name }) => name.replace(".", "$") === named()) ??
    best(chosenLines(best(chosenLines)) > 0 ? chosenLines : ({ blocks }) => blocks.length);
  // A click in the picture is on this procedure, whichever other has more of that expression.
  const isStale = () =>
    !named() && !byId("view").matches(":hover") && chosenLines(best(chosenLines)) > chosenLines(procedure);
  const menu = chooser(
    "Procedure",
    procedures.map(({ name }) => name),
    procedure.name,
    (name) => go({ procedure: name }),
  );
  return { procedure, menu, isStale };
}

/**
 * Puts each block in the layer beneath all that lead to it, leaving aside jumps back round a loop.
 * @param {Block[]} blocks
 */
function layers(blocks) {
  const [postorder, seen, stack] = [/** @type {number[]} */ ([]), new Set([0]), [{ block: 0, next: 0 }]];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const successor = blocks[top.block].successors[top.next++];
    if (successor === undefined) {
      postorder.push(top.block);
      stack.pop();
    } else if (!seen.has(successor)) {
      seen.add(successor);
      stack.push({ block: successor, next: 0 });
    }
  }
  const [layerOf, passed] = [blocks.map(() => 0), new Set()];
  for (const block of postorder.reverse()) {
    passed.add(block);
    for (const next of blocks[block].successors.filter((successor) => !passed.has(successor))) {
      layerOf[next] = Math.max(layerOf[next], layerOf[block] + 1);
    }
  }
  return layerOf;
}

/**
 * Places each box as nearly beneath the boxes above it as its neighbours allow.
 * @param {Box[][]} rows
 */
function arrange(rows) {
  let y = FLOW.down / 2;
  for (const row of rows) {
    const wish = (/** @type {Box} */ { above }) =>
      above.reduce((sum, box) => sum + box.x, 0) / Math.max(1, above.length);
    // A lane with nothing above it starts a jump back, and keeps to the right.
    const wishes = new Map(row.map((box) => [box, box.above.length > 0 ? wish(box) : Infinity]));
    row.sort((one, other) => Math.sign((wishes.get(one) ?? 0) - (wishes.get(other) ?? 0)) || 0);
    let [edge, drift] = [-Infinity, 0];
    for (const box of row) {
      box.x = Math.max(box.above.length > 0 || edge === -Infinity ? wish(box) : edge, edge + box.width / 2);
      edge = box.x + box.width / 2 + FLOW.across;
      drift += box.above.length > 0 ? (box.x - wish(box)) / row.length : 0;
    }
    const height = row.reduce((most, box) => Math.max(most, box.height), 0);
    for (const box of row) Object.assign(box, { x: box.x - drift, y });
    for (const lane of row.filter((box) => box.height === 0)) lane.height = height;
    y += height + FLOW.down;
  }
  return y;
}

/**
 * The path from the foot of `from`, through `lanes`, to the head of `to`.
 * @param {Box} from
 * @param {number} x Where it leaves.
 * @param {number} floor The foot of the layer that it leaves.
 * @param {Box[]} lanes From the top down.
 * @param {Box} to
 */
function edgePath(from, x, floor, lanes, to) {
  const bend = FLOW.down * 0.6;
  const direction = to.y <= from.y ? -1 : 1;
  let [path, at, leaving] = [`M ${x} ${from.y + from.height} V ${floor}`, [x, floor], 1];
  const curve = (/** @type {number} */ endX, /** @type {number} */ endY, /** @type {number} */ arriving) =>
    ` C ${at[0]} ${at[1] + leaving * bend} ${endX} ${endY - arriving * bend} ${endX} ${endY}`;
  for (const lane of direction < 0 ? [...lanes].reverse() : lanes) {
    const [entry, exit] = direction < 0 ? [lane.y + lane.height, lane.y] : [lane.y, lane.y + lane.height];
    path += `${curve(lane.x, entry, direction)} V ${exit}`;
    [at, leaving] = [[lane.x, exit], direction];
  }
  return path + curve(direction < 0 ? to.x + to.width / 4 : to.x, to.y - 1, 1);
}

/**
 * The rows of a block. No word is broken.
 * @param {Line[]} lines
 * @returns {Line[]}
 */
function wrapped(lines) {
  return lines.flatMap(({ text, origin }) => {
    const rows = text.length <= LONGEST_INSTRUCTION ? [text] : [];
    for (const word of rows.length > 0 ? [] : text.split(" ")) {
      if (rows.length > 0 && `${rows.at(-1)} ${word}`.length <= LONGEST_INSTRUCTION)
        rows.push(`${rows.pop()} ${word}`);
      else rows.push(rows.length > 0 ? `   ${word}` : word);
    }
    return rows.map((row) => ({ text: row, origin }));
  });
}

/** @param {Block[]} whole */
function flowPicture(whole) {
  const blocks = whole.map((block) => ({ ...block, lines: wrapped(block.lines) }));
  const layerOf = layers(blocks);
  /** @type {Box[][]} */
  const rows = [];
  const add = (/** @type {number} */ layer, /** @type {number} */ width, /** @type {number} */ height) => {
    /** @type {Box} */
    const box = { width, height, x: 0, y: 0, above: [] };
    (rows[layer] ??= []).push(box);
    return box;
  };
  const boxes = blocks.map(({ label, lines }, block) => {
    const letters = lines.reduce(
      (most, { text }) => Math.max(most, text.length),
      Math.max(label.length + 7, blocks[block].successors.length * 10),
    );
    return add(
      layerOf[block],
      letters * FLOW.letter + 2 * FLOW.padding,
      (lines.length + 1) * FLOW.line + FLOW.padding,
    );
  });
  const edges = blocks.flatMap(({ successors }, from) =>
    successors.map((to, index) => {
      const isBack = layerOf[to] <= layerOf[from];
      const [first, last] = isBack ? [layerOf[to], layerOf[from]] : [layerOf[from] + 1, layerOf[to] - 1];
      const lanes = Array.from({ length: last - first + 1 }, (_, step) => add(first + step, FLOW.lane, 0));
      const chain = isBack ? lanes : [boxes[from], ...lanes, boxes[to]];
      chain.slice(1).forEach((box, step) => box.above.push(chain[step]));
      const next = (isBack ? lanes.at(-1) : lanes[0]) ?? boxes[to];
      return {
        from,
        to,
        lanes,
        next,
        isBack,
        sense: successors.length === 2 ? ["true", "false"][index] : "",
      };
    }),
  );
  const height = arrange(rows);
  const left = rows.reduce((least, row) => Math.min(least, row[0].x - row[0].width / 2), 0) - FLOW.across;
  const width =
    rows.flat().reduce((most, box) => Math.max(most, box.x + box.width / 2), 0) + FLOW.across - left;

  const arrows = edges.flatMap(({ from, to, lanes, next, isBack, sense }, index) => {
    // The two arms of a branch leave on the sides that they are heading for.
    const sibling = sense ? edges[sense === "true" ? index + 1 : index - 1].next : next;
    const source = boxes[from];
    const x = source.x + (Math.sign(next.x - sibling.x) * source.width) / 4;
    const floor = rows[layerOf[from]].reduce((most, box) => Math.max(most, box.y + box.height), 0);
    const d = edgePath(source, x, floor, lanes, boxes[to]);
    return [
      svg("path", { d, class: isBack ? "edge back" : "edge", "marker-end": "url(#head)" }),
      svg(
        "text",
        { x: x + (x < source.x ? 6 : -32), y: source.y + source.height + 12, class: "sense" },
        sense,
      ),
    ];
  });
  const head = svg("marker", {
    id: "head",
    viewBox: "0 0 8 8",
    refX: 7,
    refY: 4,
    markerWidth: 6,
    markerHeight: 6,
    orient: "auto",
  });
  head.append(svg("path", { d: "M 0 0 L 8 4 L 0 8 z" }));
  const drawn = blocks.map(({ label, isCold, lines }, block) => {
    const { x, y, width: wide, height: high } = boxes[block];
    return html(
      "div",
      {
        class: isCold ? "block cold" : "block",
        style: `left: ${x - wide / 2 - left}px; top: ${y}px; width: ${wide}px; height: ${high}px`,
      },
      html("b", {}, coloured(label || " "), isCold ? " (cold)" : ""),
      lines.map(({ text, origin }) => html("div", {}, coloured(text, origin))),
    );
  });
  const canvas = svg(
    "svg",
    { width, height, viewBox: `${left} 0 ${width} ${height}`, "aria-hidden": "true" },
    head,
    arrows,
  );
  return html("div", { class: "flow", style: `width: ${width}px; --row: ${FLOW.line}px` }, canvas, drawn);
}

/**
 * @param {Place} place
 * @returns {Promise<View>}
 */
async function flowView(place) {
  const { pipeline } = place;
  // Assembly is the same instructions as the dump before it, in another notation.
  const index = Math.min(place.index, pipeline.steps.length - 2);
  const listing = await listingAfter(pipeline, index);
  const { procedure, menu, isStale } = chosenProcedure(graphsOf(listing, pipeline), place);
  const [maker, cold] = isTheBooks(pipeline)
    ? ["explicate-control", ""]
    : [
        "expose-basic-blocks",
        "A dashed block is *cold*: it is not expected to run often, and is placed out of the way. A `check` that fails does not come back, so it needs no edge.",
      ];
  const note = listing.isLate
    ? cold
    : `This language has no blocks yet. These are the paths through its conditionals and loops, which \`${maker}\` will make explicit.`;
  const size = SIZES.find((one) => one === place.parameters.get("size")) ?? SIZES[0];
  const picture = flowPicture(procedure.blocks);
  picture.style.zoom = size;
  return {
    content: [html("div", { class: "picture", tabindex: 0 }, picture)],
    controls: [chooser("Size", SIZES, size, (one) => place.go({ size: one })), menu],
    isStale,
    caption: `The basic blocks of \`${procedure.name}\` after \`${pipeline.steps[index].name}\`. Control enters a block only at its
      top, and leaves only by its last line. A coloured arrow goes back round a loop.\n\n${note}`,
  };
}
