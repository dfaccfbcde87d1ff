// The data that src/teaching/explore/ gathers. Positions count UTF-16 units.

/* exported data, host, unpack, comparable, isTheBooks, isCompiled */

/** @typedef {[start: number, end: number]} Origin A part of the source; empty for the library. */

/** @typedef {{flags: string, ask: string} & Record<string, string | number>} Question */

/**
 * @template T
 * @typedef {(string | number | Question) & {unpacked?: T}} Packed Compressed JSON in base 64, or the
 *   position of that in `data.shared`, or in the playground the question that it answers.
 */

/**
 * @typedef {object} ListingData
 * @property {string} text
 * @property {number[]} runs Triples: the distance from the last run, then an origin.
 * @property {number[]} bindings Where names are bound.
 * @property {[number, string][]} renamings The unique name of the source variable at each position.
 * @property {string[]} hidden The library procedures that are left out.
 */

/**
 * @typedef {object} About
 * @property {string} prose
 * @property {[string, string]} example
 * @property {string} path Of the pass's file.
 * @property {[style: string, text: string][]} code The pass's own, in pieces.
 * @property {string} languages
 * @property {string[]} grammar Each rule starts with a space, `-` or `+`.
 */

/**
 * @typedef {object} Outcome
 * @property {string} output
 * @property {"end" | "error" | "native" | "cut" | "memory"} kind
 * @property {string} text How the run ended.
 * @property {Origin} origin Of an error.
 */

/**
 * @typedef {[start: number, end: number, printed: number, isDeeper: boolean, groups: number[]]} Moment
 *   Its start and end are in the pass's listing.
 * @typedef {[kind: "call" | "store" | "make", first: number, last: number, fills: number[]]} Deed
 * @typedef {[text: string, word: string | null, nature: "value" | "link" | "code" | "float" | "raw"]} Shown
 *   A word is in hexadecimal.
 * @typedef {[role: "frame" | "library" | "aside" | "object" | "old", title: string,
 *   cells: [name: string, value: number][], leftOut: number, pointer: string | null]} Group
 * @typedef {{outcome: Outcome, hasTags?: boolean, hasSpaces?: boolean, moments: Moment[], deeds: Deed[],
 *   values: Shown[], groups: Group[]}} TraceData See src/interpreter/trace/.
 */

/**
 * @typedef {object} Step
 * @property {string} name
 * @property {string} stage
 * @property {string} summary
 * @property {Packed<About>} about
 * @property {Packed<ListingData> | null} listing Null if it is that of the step before.
 * @property {Packed<TraceData> | null} trace The same.
 */

/**
 * @typedef {object} HeapObject
 * @property {string} name
 * @property {string} role
 * @property {string} kind
 * @property {Origin} origin
 * @property {boolean} isWritten Whether it comes from a form in the user's text.
 * @property {{role: "code" | "type" | "length" | "value", text: string, init?: string | null}[]} words
 */

/** @typedef {{text: string, origin: Origin}} Line */

/**
 * @typedef {object} LiveRange Moment 2n is just before line n of the procedure, and 2n + 1 just after.
 * @property {string | null} variable Null for an argument or a result in its fixed register.
 * @property {string} place
 * @property {[from: number, to: number][]} stretches
 */

/**
 * @typedef {object} Procedure As it is after `assign-frame`.
 * @property {string} name
 * @property {{label: string, lines: Line[]}[]} blocks
 * @property {LiveRange[]} ranges
 * @property {{nodes: ConflictNode[], moves: [number, number][]}} conflicts
 */

/** @typedef {{variable: string, place: string, neighbours: number[], forbidden: string[]}} ConflictNode */

/**
 * @typedef {object} Pipeline
 * @property {string} flags
 * @property {string} dialect
 * @property {string} level
 * @property {string} closures
 * @property {string} chapter
 * @property {Packed<ListingData>} source
 * @property {Packed<boolean[]>} idle Whether each step changed nothing.
 * @property {Step[]} steps
 * @property {Packed<HeapObject[]>} objects
 * @property {Packed<Procedure[]>} procedures
 */

/**
 * @typedef {object} Tags
 * @property {number} wordBytes
 * @property {number} tagBits
 * @property {{kind: string, tag: number, words: string}[]} pointers
 * @property {{kind: string, text: string, bits: string, tagBits: number}[]} samples
 */

/** @typedef {{title: string, flags: string, pass: string, program: string}} Example */

/**
 * @type {{file: string, command: string, tags: Tags, pipelines: Pipeline[], shared: string[],
 *   examples?: Example[]}}
 */
const data = JSON.parse(document.getElementById("data")?.textContent ?? "");

/**
 * What the playground does differently. It fills this in before the page starts.
 * @type {{
 *   answer?: (question: Question) => Promise<any>,
 *   arrive?: (isLatest: () => boolean) => Promise<void>,
 *   compiles?: (place: Place) => Promise<boolean>,
 *   beforeView?: () => void,
 *   afterView?: () => Promise<void>,
 *   source?: (listing: Listing) => SourceView,
 *   choices?: (place: Place) => Element[],
 *   onFailure?: (error: unknown) => void,
 * }}
 */
const host = {};

/**
 * @template T
 * @param {Packed<T>} packed
 * @param {Record<string, string | number>} details What the playground adds to the question.
 * @returns {Promise<T>}
 */
async function unpack(packed, details = {}) {
  if (typeof packed === "object") return host.answer?.({ ...packed, ...details });
  const letters = atob(typeof packed === "number" ? data.shared[packed] : packed);
  const bytes = new Uint8Array(letters.length).map((_, at) => letters.charCodeAt(at));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
}

/**
 * The other pipelines for the same program, those most like `pipeline` first.
 * @param {Pipeline} pipeline
 */
function comparable(pipeline) {
  const distance = (/** @type {Pipeline} */ { level, closures }) =>
    2 * Number(level !== pipeline.level) + Number(closures !== pipeline.closures);
  return data.pipelines
    .filter((other) => other !== pipeline && other.dialect === pipeline.dialect)
    .filter((other) => other.chapter === pipeline.chapter)
    .sort((one, other) => distance(one) - distance(other));
}

/**
 * Whether it ends in the x86 of Essentials of Compilation.
 * @param {Pipeline} pipeline
 */
function isTheBooks({ dialect }) {
  return ["eoc", "x86"].includes(dialect);
}

/**
 * Whether there is anything to compile. If not, the source is assembly.
 * @param {Pipeline} pipeline
 */
function isCompiled({ dialect }) {
  return dialect !== "x86";
}
