// What differs between two listings, word by word, whatever their layout.
//
// The reader chooses which two to compare, and a page cannot hold the answer for every pair. So this
// cannot be left to the compiler, as the difference that `schist explain` prints is.
//
// Short stretches get a longest common subsequence. Long ones are first cut up at runs of words that
// occur once on each side, as in a patience diff. Runs are used since few single words are unique.

/* exported difference */

/** The largest product of two lengths to fill a table for. */
const LARGEST_TABLE = 1 << 18;
/** The lengths of run to try, in turn. */
const RUN_LENGTHS = [8, 3, 1, 24];

/** @typedef {[oldStart: number, oldEnd: number, newStart: number, newEnd: number]} Stretch */

/**
 * @param {number[]} old
 * @param {number[]} fresh
 * @param {Stretch} stretch
 * @param {Int32Array} partners
 */
function matchByTable(old, fresh, [oldStart, oldEnd, newStart, newEnd], partners) {
  const [height, width] = [oldEnd - oldStart, newEnd - newStart + 1];
  const longest = new Uint16Array((height + 1) * width);
  for (let row = height - 1; row >= 0; row--) {
    for (let column = width - 2, at = row * width + column; column >= 0; column--, at--) {
      const isSame = old[oldStart + row] === fresh[newStart + column];
      longest[at] = isSame ? longest[at + width + 1] + 1 : Math.max(longest[at + 1], longest[at + width]);
    }
  }
  for (let row = 0, column = 0; row < height && column < width - 1;) {
    const at = row * width + column;
    if (old[oldStart + row] === fresh[newStart + column]) partners[oldStart + row++] = newStart + column++;
    else if (longest[at + width] >= longest[at + 1]) row++;
    else column++;
  }
}

/**
 * Where each run of `length` words starts, by its hash, or -1 if it comes more than once.
 * @param {number[]} words
 * @param {number} start
 * @param {number} end
 * @param {number} length
 */
function runsOf(words, start, end, length) {
  /** @type {Map<number, number>} */
  const runs = new Map();
  for (let at = start; at + length <= end; at++) {
    let hash = 0;
    for (let next = at; next < at + length; next++) hash = (Math.imul(hash, 0x9e3779b1) + words[next]) | 0;
    runs.set(hash, runs.has(hash) ? -1 : at);
  }
  return runs;
}

/**
 * The most pairs of matching positions that are in order on both sides.
 * @param {number[]} old
 * @param {number[]} fresh
 * @param {Stretch} stretch
 * @param {number} length
 */
function anchorsOf(old, fresh, [oldStart, oldEnd, newStart, newEnd], length) {
  /** @typedef {{from: number, to: number, before?: Anchor}} Anchor */
  const inFresh = runsOf(fresh, newStart, newEnd, length);
  const [piles, tops] = [/** @type {Anchor[]} */ ([]), [-1]];
  for (const [hash, from] of runsOf(old, oldStart, oldEnd, length)) {
    const to = inFresh.get(hash) ?? -1;
    if (from < 0 || to < 0 || old[from] !== fresh[to]) continue;
    const pile = floorIndex(tops, to);
    [piles[pile], tops[pile + 1]] = [{ from, to, before: piles[pile - 1] }, to];
  }
  const anchors = [];
  for (let anchor = piles.at(-1); anchor; anchor = anchor.before) anchors.push(anchor);
  return anchors.reverse();
}

/**
 * For each of the `old` words, the position of the `fresh` one that it has become, or -1.
 * @param {number[]} old
 * @param {number[]} fresh
 */
function matchWords(old, fresh) {
  const partners = new Int32Array(old.length).fill(-1);
  /** @type {Stretch[]} */
  const work = [[0, old.length, 0, fresh.length]];
  for (let next = work.pop(); next; next = work.pop()) {
    let [from, oldEnd, to, newEnd] = next;
    while (from < oldEnd && to < newEnd && old[from] === fresh[to]) partners[from++] = to++;
    while (from < oldEnd && to < newEnd && old[oldEnd - 1] === fresh[newEnd - 1])
      partners[--oldEnd] = --newEnd;
    if (from === oldEnd || to === newEnd) continue;
    /** @type {Stretch} */
    const stretch = [from, oldEnd, to, newEnd];
    if ((oldEnd - from) * (newEnd - to) <= LARGEST_TABLE) {
      matchByTable(old, fresh, stretch, partners);
      continue;
    }
    /** @type {{from: number, to: number}[]} */
    let anchors = [];
    for (const length of RUN_LENGTHS)
      if (anchors.length === 0) anchors = anchorsOf(old, fresh, stretch, length);
    for (const anchor of anchors) {
      work.push([from, anchor.from, to, anchor.to]);
      partners[anchor.from] = anchor.to;
      [from, to] = [anchor.from + 1, anchor.to + 1];
    }
    if (anchors.length === 0) {
      // With nothing to go by, the middles are taken to correspond.
      const middles = [(from + oldEnd) >> 1, (to + newEnd) >> 1];
      work.push([from, middles[0], to, middles[1]]);
      [from, to] = middles;
    }
    work.push([from, oldEnd, to, newEnd]);
  }
  return partners;
}

/**
 * For each side, the line in each row, with gaps that keep matching lines level, and the changed words.
 * @param {Listing} old
 * @param {Listing} fresh
 * @param {(word: string) => string} essence What must be the same in words that match.
 */
function difference(old, fresh, essence = (word) => word) {
  /** @type {Map<string, number>} */
  const numbers = new Map();
  const [left, right] = [old, fresh].map((listing) => {
    const [words, starts, opened] = /** @type {number[][]} */ ([[], [], []]);
    listing.lines.forEach((text, line) => {
      let isFirst = true;
      for (const match of text.matchAll(/[^\s()[\]',]+/g)) {
        const word = essence(match[0]);
        if (!numbers.has(word)) numbers.set(word, numbers.size + 1);
        words.push(numbers.get(word) ?? 0);
        starts.push(listing.lineStarts[line] + match.index);
        opened.push(isFirst ? line : -1);
        isFirst = false;
      }
    });
    return { words, starts, opened, rows: /** @type {number[]} */ ([]), next: 0 };
  });
  const level = (/** @type {number} */ oldLine, /** @type {number} */ newLine) => {
    while (left.next < oldLine || right.next < newLine) {
      left.rows.push(left.next < oldLine ? left.next++ : GAP);
      right.rows.push(right.next < newLine ? right.next++ : GAP);
    }
  };
  const [partners, isKept] = [matchWords(left.words, right.words), new Uint8Array(right.words.length)];
  partners.forEach((to, from) => {
    if (to < 0) return;
    isKept[to] = 1;
    if (left.opened[from] >= 0 && right.opened[to] >= 0) level(left.opened[from], right.opened[to]);
  });
  level(old.lines.length, fresh.lines.length);
  return [
    { rows: left.rows, changed: left.starts.filter((_, at) => partners[at] < 0), sign: "removed" },
    { rows: right.rows, changed: right.starts.filter((_, at) => !isKept[at]), sign: "added" },
  ];
}
