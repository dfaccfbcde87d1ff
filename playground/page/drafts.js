// A piece of work while it is being edited. No edit destroys what was saved: if another tab has changed the
// work, or the edit replaces most of it, then the old and the new go on as two.

/* exported Draft, contents */

/** A shorter text is not worth an entry of its own. */
const SHORTEST_KEPT = 5;

/**
 * All that has been typed into `work`.
 * @param {Work} work
 */
function contents({ text, input, attempts }) {
  return JSON.stringify([text, input, attempts]);
}

/**
 * How much of `before` one edit has left, if that has made it into `after`.
 * @param {string} before
 * @param {string} after
 */
function lengthKept(before, after) {
  const most = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < most && before[start] === after[start]) start++;
  while (start + end < most && before.at(-1 - end) === after.at(-1 - end)) end++;
  return start + end;
}

class Draft {
  /** @param {Work} work It is not saved until it is changed. */
  constructor(work) {
    this.work = work;
    /** The text before the deletions that have come since it last grew. */
    this.fullest = work.text;
  }

  /** @param {Partial<Work>} changes */
  change(changes) {
    const [stored, { text = this.work.text }] = [shelf.get(this.work.id), changes];
    const isContested = stored && contents(stored) !== contents(this.work);
    const lost = this.lostBy(text);
    if (stored && lost && !isContested) shelf.put({ ...this.work, text: lost });
    if (lost === this.work.text || text.length > this.work.text.length) this.fullest = text;
    else if (lost) this.fullest = "";
    const work = { ...this.work, ...changes, saved: Math.max(Date.now(), this.work.saved + 1) };
    this.work = isContested || (stored && lost) ? newWork(work) : work;
    shelf.put(this.work);
  }

  /**
   * The earlier text of which less than half is left in `text`, if there is one.
   * @param {string} text
   */
  lostBy(text) {
    const isLost = (/** @type {string} */ old) =>
      old.trim().length >= SHORTEST_KEPT && 2 * lengthKept(old, text) < old.length;
    if (isLost(this.work.text)) return this.work.text;
    return 2 * text.length < this.fullest.length && isLost(this.fullest) ? this.fullest : "";
  }

  /**
   * Looking at a program with other flags is no edit, so this saves nothing new.
   * @param {string} flags
   */
  setFlags(flags) {
    const stored = shelf.get(this.work.id);
    if (stored && flags !== this.work.flags) shelf.put({ ...stored, flags });
    this.work = { ...this.work, flags };
  }
}
