// The picture of one moment: registers and frames on the left, and the heap as boxes and arrows.

/* exported MemoryPicture */

/** Longer data are cut short, though names never are. */
const LONGEST_VALUE = 26;
/** In pixels: what is kept in view around a change. */
const MARGIN = 24;
/** In the order in which they are drawn. */
const MACHINE_REGISTERS = "rax rbx rcx rdx rsi rdi r8 r9 r10 r11 r12 r13 r14 r15 rsp rbp free_ptr".split(" ");

/**
 * Rows of objects, those nearest to the newest frame first. Each object is followed by what its last
 * pointer leads to, which lays a list out in a line.
 * @param {Group[]} objects
 * @param {Shown[]} values
 */
function heapRows(objects, values) {
  const unplaced = new Map(objects.map((object) => [object[4], object]));
  const next = (/** @type {Group} */ [, title, cells]) => {
    const link = cells.findLast(
      ([name, value]) => values[value][2] === "link" && (title !== "pair" || name === "cdr"),
    );
    return link && unplaced.get(values[link[1]][1]);
  };
  const followers = new Set(objects.filter((object) => next(object) !== object).map(next));
  const rows = [];
  for (const head of [...objects.filter((object) => !followers.has(object)), ...objects]) {
    const row = [];
    for (let object = unplaced.get(head[4]); object; object = next(object)) {
      unplaced.delete(object[4]);
      row.push(object);
    }
    if (row.length > 0) rows.push(row);
  }
  const nearest = (/** @type {Group[]} */ row) => Math.min(...row.map((object) => objects.indexOf(object)));
  return rows.sort((one, other) => nearest(one) - nearest(other));
}

/**
 * The path from a pointer's dot to the first word of its object.
 * @param {DOMRect} dot
 * @param {DOMRect} box
 * @param {boolean} isBeside Whether nothing lies to the left of the box, between it and the dot.
 */
function arrowPath(dot, box, isBeside) {
  const [x, y] = [dot.x + dot.width / 2, dot.y + dot.height / 2];
  if (isBeside && box.left > x) {
    const [end, bend] = [box.bottom - 12, Math.min(60, (box.left - x) / 2)];
    return `M ${x} ${y} C ${x + bend} ${y} ${box.left - bend} ${end} ${box.left - 1} ${end}`;
  }
  const [end, side] = [box.left + 10, box.top > y ? -1 : 1];
  const edge = side < 0 ? box.top : box.bottom;
  return `M ${x} ${y} C ${x + 20} ${y + (box.top - y > 0 || y < box.bottom ? 36 : -36)} ${end} ${edge + 36 * side} ${end} ${edge + side}`;
}

/**
 * The registers of the book's machine, which it gives first, and then its stacks. The root stack goes above
 * the frames, which could push it out of view.
 * @param {Group[]} groups
 */
function machineParts(groups) {
  const stacks = groups.slice(1);
  const withRole = (/** @type {string} */ wanted) => stacks.filter(([role]) => role === wanted);
  return [groups.slice(0, 1), [...withRole("aside"), ...withRole("frame")]];
}

/** @param {TraceData} recorded */
function registersUsed({ moments, groups }) {
  const used = new Set(moments.flatMap((moment) => groups[moment[4][0]][2].map(([name]) => name)));
  return MACHINE_REGISTERS.filter((name) => used.has(name));
}

class MemoryPicture {
  /** @param {Trace} trace */
  constructor(trace) {
    this.trace = trace;
    this.scene = html("div", { class: trace.recorded.hasSpaces ? "scene machine" : "scene" });
    this.word = html("div", { class: "word", hidden: "" });
    this.element = html(
      "div",
      { class: "memory", tabindex: 0, role: "region", "aria-label": "Memory" },
      this.scene,
    );
    /** Each register that the run uses keeps one place, even while it has nothing. */
    this.registers = trace.recorded.hasSpaces ? registersUsed(trace.recorded) : [];
    if (!trace.recorded.hasTags) return;
    this.word.hidden = false;
    for (const event of ["pointerover", "focusin"]) {
      this.scene.addEventListener(event, (it) => this.showBits(Number(attributeAt(it, "data-value") ?? -1)));
    }
  }

  /** @param {number} value Its position among the trace's, or -1. */
  showBits(value) {
    const [text, word, nature] = this.trace.recorded.values[value] ?? [];
    const bits = word
      ? BigInt(`0x${word}`)
          .toString(2)
          .padStart(8 * data.tags.wordBytes, "0")
      : "";
    const tag = bits.slice(-data.tags.tagBits);
    const sample = data.tags.samples.find((one) => one.bits.endsWith(tag));
    const pointer = data.tags.pointers.find((one) => one.tag === parseInt(tag, 2));
    const width = sample?.tagBits ?? data.tags.tagBits;
    const kind = pointer
      ? `a pointer to ${pointer.kind === "other object" ? "an object with a header" : `a ${pointer.kind}`}`
      : width > data.tags.tagBits
        ? "a constant"
        : `a ${sample?.kind}`;
    const meaning = {
      value: `The tag ${tag} marks ${kind}: ${text}.`,
      link: `The tag ${tag} marks ${kind}.`,
      code: `It is the address of the code of ${text}, and has no tag.`,
      float: `It is the raw float ${text}, and has no tag.`,
      raw: "Here it is only a number, and need not be a value.",
    }[nature];
    const advice = "Point at a word to see its bits. A number in brackets is the word itself.";
    const isTagged = nature === "value" || nature === "link";
    this.word.replaceChildren(
      html("p", {}, word ? `The word is 0x${word}. ${meaning}` : advice),
      html("div", { class: "bits" }, isTagged ? wordBits(bits, width) : bitCells(bits, "payload")),
    );
  }

  /**
   * @param {Group} group
   * @param {Group | undefined} earlier The same, a moment ago.
   * @param {Set<string | null>} drawn The pointers to the objects in the picture.
   */
  group([role, title, cells, leftOut, pointer], earlier, drawn) {
    const { values, hasTags } = this.trace.recorded;
    const words = cells.map(([name, value]) => {
      const [text, word, nature] = values[value] ?? ["", null, "raw"];
      const isLink = nature === "link";
      const isSame =
        !name || !earlier || value < 0 || earlier[2].some((cell) => cell[0] === name && cell[1] === value);
      const contents =
        isLink && drawn.has(word)
          ? html("i", {
              class: "dot",
              "data-target": word ?? "",
              role: "img",
              "aria-label": `pointer to a ${text}`,
            })
          : isLink
            ? `${text}…`
            : text.length > LONGEST_VALUE && /\s/.test(text) && nature === "value"
              ? `${text.slice(0, LONGEST_VALUE)}…`
              : text;
      // The code now has the word where the source had the value.
      const raw =
        hasTags && nature === "value" && word && word.length <= 4 && word !== "0"
          ? html("small", {}, ` (${parseInt(word, 16)})`)
          : [];
      const kinds = `slot${isSame ? "" : " fresh"}${text ? "" : " unset"}`;
      const attributes = {
        class: kinds,
        "data-value": value,
        title: text || (value < 0 ? "Nothing of use is here" : "Nothing has been put here yet"),
      };
      return html(
        "div",
        { class: "entry" },
        html("span", { class: "name" }, pointer && !name.includes(".") ? name : name ? coloured(name) : []),
        html("span", { ...attributes, ...(hasTags ? { tabindex: 0 } : {}) }, contents, raw),
      );
    });
    const more = leftOut > 0 ? html("small", {}, `${leftOut} more`) : [];
    const kinds = `group ${role}-group${role === "aside" && !cells[0]?.[0] ? " nameless" : ""}${role === "object" && !earlier ? " new" : ""}`;
    const heading = html("h4", {}, title, role === "library" ? html("small", {}, " in the library") : []);
    return html(
      "div",
      { class: kinds, "data-pointer": pointer ?? "" },
      heading,
      html("div", { class: "entries" }, words, more),
    );
  }

  /**
   * @param {Group} group
   * @returns {Group}
   */
  withEveryRegister([role, title, cells]) {
    const held = new Map(cells);
    return [role, title, this.registers.map((name) => [name, held.get(name) ?? -1]), 0, null];
  }

  /** @param {number} at */
  draw(at) {
    const { moments, recorded } = this.trace;
    const groupsAt = (/** @type {number} */ it) =>
      moments[it]?.[4].map((group) => recorded.groups[group]) ?? [];
    const [groups, before] = [groupsAt(at), groupsAt(at - 1)];
    const [objects, old] = ["object", "old"].map((kind) => groups.filter(([role]) => role === kind));
    const drawn = new Set([...objects, ...old].map((object) => object[4]));
    const picture = (/** @type {Group} */ group) => {
      const same = before.includes(group)
        ? group
        : before.find((it) => it[1] === group[1] && it[4] === group[4]);
      const drawing = this.group(
        registers.includes(group) ? this.withEveryRegister(group) : group,
        same,
        drawn,
      );
      // The machine lists a stack's words as they were pushed.
      if (recorded.hasSpaces && stacks.includes(group))
        drawing.lastElementChild?.prepend(...[...drawing.querySelectorAll(".entry")].reverse());
      return drawing;
    };
    const outside = groups.filter((group) => !group[4]);
    const [registers, stacks] = recorded.hasSpaces ? machineParts(outside) : [[], outside];
    const deeper = moments[at]?.[3] ? html("small", {}, "More frames lie beneath these.") : [];
    const space = (/** @type {string} */ title, /** @type {Group[]} */ inside) => [
      html("h3", {}, title),
      // The book's collector scans a space in order, so that is how it is drawn.
      ...(recorded.hasSpaces ? [inside] : heapRows(inside, recorded.values)).map((row) =>
        html("div", { class: "chain" }, row.map(picture)),
      ),
    ];
    const empty = html("small", {}, recorded.hasSpaces ? "Nothing is here." : "Nothing is reached.");
    const heap = [
      ...(old.length > 0 ? space("From-space", old) : []),
      ...space(old.length > 0 ? "To-space" : recorded.hasSpaces ? "From-space" : "Heap", objects),
      ...(objects.length > 0 ? [] : [empty]),
    ];
    const head = svg("marker", {
      id: "point",
      viewBox: "0 0 8 8",
      refX: 7,
      refY: 4,
      markerWidth: 5,
      markerHeight: 5,
      orient: "auto",
    });
    const arrows = svg(
      "svg",
      { "aria-hidden": "true" },
      fill(head, {}, [svg("path", { d: "M 0 0 L 8 4 L 0 8 z" })]),
    );
    const stackTitle = `${recorded.hasSpaces ? "Stacks" : "Stack"}, newest first`;
    const stack = html("div", { class: "stack" }, html("h3", {}, stackTitle), stacks.map(picture), deeper);
    this.scene.replaceChildren(
      ...registers.map((group) =>
        html("div", { class: "registers" }, html("h3", {}, "Registers"), picture(group)),
      ),
      stack,
      html("div", { class: "heap" }, heap),
      arrows,
    );
    const corner = this.scene.getBoundingClientRect();
    const place = (/** @type {Element} */ element) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      return new DOMRect(x - corner.x, y - corner.y, width, height);
    };
    const paths = [...this.scene.querySelectorAll(".dot")].flatMap((dot) => {
      const target = this.scene.querySelector(`[data-pointer="${dot.getAttribute("data-target")}"]`);
      if (!target?.lastElementChild) return [];
      const startsRow = place(target).left === place(target.parentElement ?? target).left;
      const isBeside = (startsRow ? stack : target.previousElementSibling)?.contains(dot) ?? false;
      const path = svg("path", {
        class: dot.matches(":is(.frame-group, .library-group) ~ .frame-group .dot") ? "waiting" : "",
        d: arrowPath(place(dot), place(target.lastElementChild), isBeside),
        "marker-end": "url(#point)",
      });
      dot.parentElement?.addEventListener("pointerenter", () => path.classList.add("lit"));
      dot.parentElement?.addEventListener("pointerleave", () => path.classList.remove("lit"));
      return path;
    });
    arrows.append(...paths);
    marks.paint(this.scene);
    if (recorded.hasTags) this.showBits(-1);
    this.reveal();
  }

  /** Scrolls the picture, and nothing around it, to what the last step has changed. */
  reveal() {
    const changed =
      this.scene.querySelector(".heap .fresh") ??
      this.scene.querySelector(".new") ??
      this.scene.querySelector(".fresh");
    if (!changed) return this.element.scrollTo(this.element.scrollLeft, 0);
    const [part, { left, top }] = [changed.getBoundingClientRect(), this.element.getBoundingClientRect()];
    const shift = (/** @type {number} */ start, /** @type {number} */ size, /** @type {number} */ room) =>
      Math.min(start - MARGIN, Math.max(0, start + size + MARGIN - room));
    this.element.scrollBy(
      shift(part.left - left, part.width, this.element.clientWidth),
      shift(part.top - top, part.height, this.element.clientHeight),
    );
  }
}
