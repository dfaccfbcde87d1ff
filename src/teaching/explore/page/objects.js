// Pictures of values: closures with what they point to, and the bits of a word.

/* exported closuresView, tagsView, wordBits, bitCells */

/** One picture opens up this many environments and boxes, and only names the rest. */
const MOST_OPENED = 12;

/** @param {number} tag */
function tagBits(tag) {
  return tag.toString(2).padStart(data.tags.tagBits, "0");
}

/**
 * An object's words, each with an arrow to what it points to.
 * @param {HeapObject} object
 * @param {Map<string, HeapObject>} named
 * @param {Set<HeapObject>} opened Those already drawn in this picture.
 * @returns {HTMLDivElement}
 */
function objectPicture(object, named, opened) {
  opened.add(object);
  // The book's pointers have none.
  const tag = data.tags.pointers.find(({ kind }) => kind === object.kind)?.tag;
  const isToOpen = (/** @type {HeapObject} */ target) =>
    !target.role.endsWith("closure") && !opened.has(target) && opened.size < MOST_OPENED;
  const rows = object.words.map((word, index) => {
    const target = word.role === "value" ? named.get(word.text) : undefined;
    const leaf = (/** @type {string} */ kind, /** @type {string} */ text) =>
      html("div", { class: `target ${kind}` }, html("small", {}, `${kind} `), coloured(text));
    let beyond = html("div", { class: "aside" }, word.init ? ["= ", ...coloured(word.init)] : []);
    if (word.role === "code") beyond = leaf("instructions", word.text);
    else if (word.role === "type") beyond = leaf("descriptor", word.text);
    else if (target && isToOpen(target)) beyond = objectPicture(target, named, opened);
    else if (target) beyond = leaf(target === object ? "itself" : target.role, target.name);
    const offset = index * data.tags.wordBytes - (tag ?? 0);
    const contents = {
      code: ["code"],
      type: ["type"],
      length: [`length ${word.text}`],
      value: coloured(word.text),
    }[word.role];
    const isPointer = target || word.role === "code" || word.role === "type";
    return [
      html("div", { class: "offset" }, offset < 0 ? `${offset}` : `+${offset}`),
      html("div", { class: `cell ${word.role}-word` }, html("span", {}, contents)),
      html("div", { class: isPointer ? "beyond arrow" : "beyond" }, beyond),
    ];
  });
  const title = [
    html("b", {}, object.role),
    " ",
    ...coloured(object.name),
    html("small", {}, tag === undefined ? "" : ` tag ${tagBits(tag)}`),
  ];
  return html("div", { class: "object" }, html("div", { class: "title" }, title), rows.flat());
}

/**
 * @param {Place} place
 * @returns {Promise<View>}
 */
async function closuresView({ pipeline }) {
  const objects = await unpack(pipeline.objects);
  const named = new Map(objects.map((object) => [object.name, object]));
  const closures = objects.filter(({ role }) => role.endsWith("closure"));
  const owned = new Set(closures.map(({ words }) => words[1]?.text));
  const roots = objects.filter(
    ({ role, name }) => role.endsWith("closure") || (role === "environment" && !owned.has(name)),
  );
  const card = (/** @type {HeapObject} */ object) =>
    html("figure", markable(object.origin), objectPicture(object, named, new Set()));
  // Those that hold something are the more telling.
  const holds = (/** @type {HeapObject} */ { words }) => Number(words.length > 1);
  const own = roots.filter(({ isWritten }) => isWritten).sort((one, other) => holds(other) - holds(one));
  const others = roots.filter(({ isWritten }) => !isWritten);
  const none = html("p", {}, `With ${pipeline.flags}, no lambda of this program needs a closure.`);
  const summary = html(
    "summary",
    {},
    `${others.length} more for ${isTheBooks(pipeline) ? "top-level functions" : "the library, and for primitives used as values"}`,
  );
  const folded = html("details", {}, summary, html("div", { class: "closures" }, others.map(card)));
  const cards = html("div", { class: "closures" }, own.length > 0 ? own.map(card) : none);
  const layout = isTheBooks(pipeline)
    ? `A closure is a tuple, and its pointer has no tag. Its first word is the header, which has its length, its arity and
      which slots hold pointers.`
    : `The number beside a word is its offset from the *tagged* pointer, as
      in the assembly: the tag is subtracted by the same instruction that loads the word.\n\nA *record closure* has
      no code pointer: \`defunctionalize\` has found all of its calls, and they test its type.\n\nChoose another pipeline above to see
      the same closures in another style.`;
  return {
    content: [html("div", { class: "picture", tabindex: 0 }, cards, others.length > 0 ? folded : [])],
    caption: `Each closure that the program makes with \`${pipeline.flags}\`${isTheBooks(pipeline) ? "" : ", once closure optimisations are done"}. A cell is
      one word of memory, and an arrow is a pointer.\n\n${layout}`,
  };
}

/**
 * @param {string} bits
 * @param {string} kind
 */
function bitCells(bits, kind) {
  return [...bits].map((bit) => html("i", { class: `${kind} bit-${bit}` }, bit));
}

/**
 * The bits of a word, of which the last `width` say what it is.
 * @param {string} bits
 * @param {number} width
 */
function wordBits(bits, width) {
  return [
    ...bitCells(bits.slice(0, -width), "payload"),
    ...bitCells(bits.slice(-width, -data.tags.tagBits), "subtag"),
    ...bitCells(bits.slice(-data.tags.tagBits), "tag"),
  ];
}

/** @returns {Promise<View>} */
async function tagsView() {
  const row = (
    /** @type {string} */ kind,
    /** @type {(Node | string)[]} */ value,
    /** @type {Node[]} */ bits,
  ) =>
    html(
      "div",
      { class: "sample" },
      html("b", {}, kind),
      html("span", {}, value),
      html("div", { class: "bits" }, bits),
    );
  const samples = data.tags.samples.map(({ kind, text, bits, tagBits: width }) =>
    row(kind, coloured(text), wordBits(bits, width)),
  );
  const pointers = data.tags.pointers.map(({ kind, tag, words }) =>
    row(
      kind,
      [],
      [html("i", { class: "address" }, `address of: ${words}`), ...bitCells(tagBits(tag), "tag")],
    ),
  );
  return {
    content: [
      html("div", { class: "picture", tabindex: 0 }, html("div", { class: "tags" }, samples, pointers)),
    ],
    caption: `Every value is one ${8 * data.tags.wordBytes}-bit word, and its low ${data.tags.tagBits} bits say what it is.
      \n\nA fixnum's tag is zero, so fixnums add and compare as they are. Objects start at multiples of
      ${data.tags.wordBytes}, which leaves the low bits of an address free for the tag. The other constants share a tag,
      and the rest of their low byte tells them apart. Most flonums are rotated to make room for a tag, and need no memory.\n\n\`specify-representation\` is the pass that brings in these numbers.`,
  };
}
