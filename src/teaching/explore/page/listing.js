// A text cut into lines and tokens, each of which knows the source expression that it came from.

/* exported floorIndex, Listing, listingAfter, tokenElement */

/**
 * @typedef {object} Token
 * @property {number} start
 * @property {string} text
 * @property {string} kind The class that colours it.
 * @property {string} name What to mark when it is pointed at; empty for nothing.
 * @property {boolean} isBinding
 * @property {Origin} origin
 */

const SCHEME_TOKEN = new RegExp(
  [
    /(?<space>\s+)/,
    /(?<comment>;.*|#\|[^]*?\|#)/,
    /(?<literal>"(?:[^"\\]|\\[^])*"|#\\[^][^\s()[\]]*)/,
    /(?<bracket>#?[([]|[)\]'`]|,@?)/,
    /(?<word>\|(?:[^|\\]|\\[^])*\||[^\s()[\]";]+|[^])/,
  ]
    .map((part) => part.source)
    .join("|"),
  "g",
);
const ASSEMBLY_TOKEN =
  /(?<space>\s+)|(?<comment>#.*)|(?<literal>"(?:[^"\\]|\\.)*")|(?<word>\$-\d+|[\w.$@]+)|(?<bracket>[^])/g;

/** What each kind of word looks like. The first that fits is taken. */
const WORD_KINDS = Object.entries({
  literal: /^(?:[-+]?\.?\d|#|\$-?\d)/,
  label: /\$\d+(?:\.entry)?$|^:.|^\.L/,
  variable: /\.\d+f?\|?$/,
  register: /^(?:[re](?:[abcd]x|[sd]i|[sb]p)|r\d+[bd]?|[abcd]l|xmm\d+|fv\d+f?)$/,
});

/**
 * The last position in `sorted` whose value is at most `value`.
 * @param {number[]} sorted
 * @param {number} value
 */
function floorIndex(sorted, value) {
  let [low, high] = [0, sorted.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}

class Listing {
  /**
   * @param {Partial<ListingData> & {text: string}} listing
   * @param {"source" | "dump" | "assembly"} form
   */
  constructor({ text, runs = [0, 0, 0], bindings = [], renamings = [], hidden = [] }, form = "dump") {
    this.text = text;
    this.form = form;
    this.hidden = hidden;
    this.lines = text.replace(/\n$/, "").split("\n");
    this.isLate = form === "dump" && this.lines.some((line) => /^\((procedure|x86-program) /.test(line));
    /** The book's labels look like any other word. */
    this.labels = new Set(form === "assembly" ? text.match(/^[\w.$]+(?=:)/gm) : []);
    this.bindings = new Set(bindings);
    this.renamings = new Map(renamings);
    let end = 0;
    this.lineStarts = this.lines.map((line) => (end += line.length + 1) - line.length - 1);
    /** @type {number[]} */
    this.runStarts = [];
    /** @type {Origin[]} */
    this.origins = [];
    for (let index = 0, at = 0; index < runs.length; index += 3) {
      this.runStarts.push((at += runs[index]));
      this.origins.push([runs[index + 1], runs[index + 2]]);
    }
    /** @type {Token[][]} */
    this.lexed = [];
    // Only in source can a string or a comment span lines. The rest is cut up as it comes into view.
    if (form === "source") {
      this.lexed = this.lines.map(() => []);
      for (const token of this.lex(text, 0)) this.lexed[this.lineAt(token.start)]?.push(token);
    }
  }

  /** @param {number} position */
  lineAt(position) {
    return floorIndex(this.lineStarts, position);
  }

  /** @param {number} position */
  originAt(position) {
    return this.origins[floorIndex(this.runStarts, position)];
  }

  /** @param {number} line */
  tokens(line) {
    return (this.lexed[line] ??= this.lex(this.lines[line], this.lineStarts[line]));
  }

  /**
   * @param {string} text
   * @param {number} base Where `text` starts.
   */
  lex(text, base) {
    /** @type {Token[]} */
    const tokens = [];
    for (const match of text.matchAll(this.form === "assembly" ? ASSEMBLY_TOKEN : SCHEME_TOKEN)) {
      const group = Object.entries(match.groups ?? {}).find(([, found]) => found)?.[0] ?? "word";
      const before = text.slice(Math.max(0, match.index - 6), match.index);
      let start = base + match.index;
      const kind = group === "word" ? this.wordKind(match[0], start, before) : group;
      const isNamed = ["variable", "label", "register"].includes(kind);
      const name = isNamed ? (this.renamings.get(start) ?? match[0]) : "";
      // Late languages have no binding forms, so there the places that set a name stand in.
      const isSet = this.isLate && before === "(set! ";
      const isBinding = this.bindings.has(start) || isSet || (this.form === "assembly" && match.index === 0);
      for (const piece of match[0].split("\n")) {
        const origin = this.originAt(start);
        if (piece) tokens.push({ start, text: piece, kind, name, isBinding, origin });
        start += piece.length + 1;
      }
    }
    return tokens;
  }

  /**
   * @param {string} word
   * @param {number} start
   * @param {string} before The last few characters before it.
   * @returns {string}
   */
  wordKind(word, start, before) {
    if (this.renamings.has(start)) return "variable";
    const kind = WORD_KINDS.find(([, pattern]) => pattern.test(word))?.[0];
    if (kind && (kind === "literal" || this.form !== "source")) return kind;
    if (before.endsWith("'")) return "literal";
    if (this.form !== "assembly") return before.endsWith("(") ? "keyword" : "word";
    if (this.labels.has(word)) return "label";
    return /^\s+$/.test(before) ? "keyword" : "word";
  }

  /**
   * The lines that have a part whose origin passes `test`, in order.
   * @param {(origin: Origin) => boolean} test
   */
  linesFrom(test) {
    /** @type {Set<number>} */
    const lines = new Set();
    this.origins.forEach((origin, run) => {
      if (!test(origin)) return;
      const last = this.lineAt((this.runStarts[run + 1] ?? Infinity) - 1);
      for (let line = this.lineAt(this.runStarts[run]); line <= last; line++) lines.add(line);
    });
    return [...lines];
  }
}

/** @param {Token} token */
function tokenElement({ text, kind, name, isBinding, origin }) {
  return html(
    "span",
    { class: isBinding && name ? `${kind} binding` : kind, ...markable(origin, name) },
    text,
  );
}

/**
 * The program after step `index` of `pipeline`. Before the first step it is the source.
 * @param {Pipeline} pipeline
 * @param {number} index
 * @returns {Promise<Listing>}
 */
async function listingAfter(pipeline, index) {
  if (index < 0)
    return new Listing(await unpack(pipeline.source), isCompiled(pipeline) ? "source" : "assembly");
  const packed = pipeline.steps[index].listing;
  if (!packed) return listingAfter(pipeline, index - 1);
  return new Listing(await unpack(packed), index === pipeline.steps.length - 1 ? "assembly" : "dump");
}
