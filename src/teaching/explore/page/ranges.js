// Live ranges: a column for each register and frame slot, and a bar while a variable needs it.

/* exported rangesView, isSlot */

/** @param {string} place */
function isSlot(place) {
  return place.startsWith("fv") || place.includes("(");
}

/** @param {Procedure} procedure */
function rangesPicture({ blocks, ranges }) {
  const lines = blocks.flatMap(({ label, lines: inside }) =>
    inside.map(({ text, origin }, index) =>
      html(
        "div",
        { class: index === 0 ? "step first" : "step", title: text },
        html("span", { class: "leader" }, index === 0 ? coloured(label) : []),
        coloured(text, origin),
      ),
    ),
  );
  const places = [...new Set(ranges.map(({ place }) => place))].sort(
    (one, other) =>
      Number(isSlot(one)) - Number(isSlot(other)) || one.localeCompare(other, "en", { numeric: true }),
  );
  const columns = places.map((place) => {
    const bars = ranges
      .filter((range) => range.place === place)
      .flatMap(({ variable, stretches }) =>
        stretches.map(([from, to]) => {
          const kind = !variable ? "fixed" : isSlot(place) ? "spilled" : "held";
          const style = `--from: ${from}; --to: ${to}`;
          const title = `${variable ?? "an argument or result"} in ${place}`;
          const text = variable && to - from > 1 ? variable : "";
          return html(
            "div",
            { class: `range ${kind}`, style, title, ...markable(null, variable ?? place) },
            text,
          );
        }),
      );
    return html(
      "div",
      { class: "place" },
      html("h4", {}, coloured(place)),
      html("div", { class: "bars" }, bars),
    );
  });
  return html(
    "div",
    { class: "ranges" },
    html("div", { class: "steps" }, html("h4", {}, "Instruction"), lines),
    columns,
  );
}

/**
 * @param {Place} place
 * @returns {Promise<View>}
 */
async function rangesView(place) {
  const { procedure, menu, isStale } = chosenProcedure(await unpack(place.pipeline.procedures), place);
  const [moment, calls] = isTheBooks(place.pipeline)
    ? [
        "once they have homes",
        "What outlives a call needs a callee-saved register, or a slot beneath `rbp`. A pointer that outlives a collection needs one beneath `r15`. `rax` and `r11` are scratch registers.",
      ]
    : [
        "after `assign-frame`",
        "A call may change every register, so what outlives one waits in a frame slot: `fv0`, `fv1` and so on.",
      ];
  return {
    content: [html("div", { class: "picture flush", tabindex: 0 }, rangesPicture(procedure))],
    controls: [menu],
    isStale,
    caption: `Where the variables of \`${procedure.name}\` live, ${moment}. A bar runs from the instruction that
      sets a variable to the last that reads it. Variables that are live at once with different values must be in different
      columns.\n\n${calls} A hatched bar is an argument or a result, in the register that the calling convention fixes.`,
  };
}
