// A recorded run, and how its moments answer to those of another.

/* exported Trace, traceAfter */

class Trace {
  /**
   * @param {TraceData} recorded
   * @param {Listing} listing
   */
  constructor(recorded, listing) {
    this.recorded = recorded;
    this.listing = listing;
    this.moments = recorded.moments;
    /** The position after the last moment stands for the end of the run. */
    this.end = this.moments.length;
    this.origins = this.moments.map(([start]) => listing.originAt(start));
  }

  /**
   * The moments since the latest call before `at`, and up to the next.
   * @param {number} calls
   */
  between(calls) {
    const positions = [];
    for (let at = 0; at < this.end && this.moments[at][2] <= calls; at++) {
      if (this.moments[at][2] === calls) positions.push(at);
    }
    return positions;
  }

  /**
   * The moment that has got as far as moment `at` of `other`.
   *
   * Closure styles and most passes make the same calls in the same order. So it comes after as many
   * calls, in the same visit to the same source expression, or failing that just after the latest
   * expression that both runs have.
   * @param {Trace} other
   * @param {number} at
   */
  counterpart(other, at) {
    if (at === 0 || other.recorded === this.recorded) return at;
    if (at >= other.end && other.recorded.outcome.kind !== "cut") return this.end;
    at = Math.min(at, other.end - 1);
    const calls = other.moments[at][2];
    const [theirs, ours] = [other.between(calls).filter((it) => it <= at), this.between(calls)];
    const startsVisit =
      (/** @type {Trace} */ trace, /** @type {string} */ key) => (/** @type {number} */ it) =>
        `${trace.origins[it]}` === key &&
        (`${trace.origins[it - 1]}` !== key || trace.moments[it - 1][2] < calls);
    const shared = new Set(ours.map((it) => `${this.origins[it]}`));
    const latest = theirs.findLast((it) => shared.has(`${other.origins[it]}`));
    if (latest === undefined) {
      const next = this.moments.findIndex((moment) => moment[2] >= calls);
      return next < 0 ? this.end : next;
    }
    const key = `${other.origins[latest]}`;
    const [before, visits] = [theirs.filter(startsVisit(other, key)), ours.filter(startsVisit(this, key))];
    const start = visits[Math.min(before.length, visits.length) - 1];
    let last = start;
    while (`${this.origins[last + 1]}` === key && this.moments[last + 1][2] === calls) last++;
    return latest === at
      ? Math.min(start + at - before[before.length - 1], last)
      : Math.min(last + 1, this.end);
  }

  /**
   * The next moment after `at` at which the run comes into the chosen expression, or -1.
   * @param {number} at
   */
  nextChosen(at) {
    const isInside = (/** @type {number} */ it) => marks.isChosen(this.origins[it] ?? null);
    const isEntry = (/** @type {number} */ it) =>
      !isInside(it - 1) || this.moments[it - 1][2] < this.moments[it][2];
    return this.moments.findIndex((_, it) => it > at && isInside(it) && isEntry(it));
  }
}

/**
 * The run of the program after step `index` of `pipeline`.
 * @param {Pipeline} pipeline
 * @param {number} index
 * @param {number} moments How many to ask the playground for.
 * @returns {Promise<Trace>}
 */
async function traceAfter(pipeline, index, moments) {
  const packed = pipeline.steps[index].trace;
  if (!packed) return traceAfter(pipeline, index - 1, moments);
  return new Trace(...(await Promise.all([unpack(packed, { moments }), listingAfter(pipeline, index)])));
}
