// The data that src/explore/ gathers. Positions count UTF-16 units.

/* exported data, unpack */

/** @typedef {[start: number, end: number]} Origin A part of the source; empty for the library. */

/**
 * @template T
 * @typedef {string & {unpacked?: T}} Packed Compressed JSON, in base 64.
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
 * @typedef {object} Change
 * @property {[number, number, number, number][]} hunks Old lines from and to, then new lines.
 * @property {number[]} removed The start of each word that went, as the distance from the last.
 * @property {number[]} added
 */

/**
 * @typedef {object} Step
 * @property {string} name
 * @property {string} stage
 * @property {string} prose
 * @property {[string, string]} example
 * @property {string} languages
 * @property {string[]} grammar Each rule starts with a space, `-` or `+`.
 * @property {Packed<ListingData> | null} listing Null if the pass changed nothing.
 * @property {Packed<Change> | null} change Null if one side is not a dump.
 */

/**
 * @typedef {object} HeapObject
 * @property {string} name
 * @property {string} role
 * @property {string} kind
 * @property {Origin} origin
 * @property {{role: "code" | "length" | "value", text: string, init?: string | null}[]} words
 */

/** @typedef {{text: string, origin: Origin}} Line */
/** @typedef {{label: string, isCold: boolean, successors: number[], lines: Line[]}} Block */

/**
 * @typedef {object} LiveRange Moment 2n is just before line n of the procedure, and 2n + 1 just after.
 * @property {string | null} variable Null for an argument or a result in its fixed register.
 * @property {string} place
 * @property {[from: number, to: number][]} stretches
 */

/** @typedef {{name: string, blocks: Block[], ranges: LiveRange[]}} Procedure */

/**
 * @typedef {object} Pipeline
 * @property {string} flags
 * @property {Packed<ListingData>} source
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

/** @type {{file: string, command: string, tags: Tags, pipelines: Pipeline[]}} */
const data = JSON.parse(document.getElementById("data")?.textContent ?? "");

/**
 * @template T
 * @param {Packed<T>} packed
 * @returns {Promise<T>}
 */
function unpack(packed) {
  const letters = atob(packed);
  const bytes = new Uint8Array(letters.length).map((_, at) => letters.charCodeAt(at));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
}
