// A recorded run.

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
    this.isCut = ["cut", "memory"].includes(recorded.outcome.kind);
    this.origins = this.moments.map(([start]) => listing.originAt(start));
  }

  /**
   * How much has been printed by moment `at`.
   * @param {number} at
   */
  printed(at) {
    return this.moments[at]?.[2] ?? this.recorded.outcome.output.length;
  }

  /** The moment to blame for an error. The book's machine may blame an earlier instruction than its last. */
  culprit() {
    const { hasSpaces, outcome } = this.recorded;
    const blamed = this.origins.findLastIndex((origin) => `${origin}` === `${outcome.origin}`);
    return hasSpaces && outcome.kind === "error" && blamed >= 0 ? blamed : this.end - 1;
  }

  /**
   * The first word of the form that acts at moment `at`.
   * @param {number} at
   */
  keyword(at) {
    const [start, end] = this.moments[at];
    return this.listing.text.slice(start, end).match(/[^\s()[\]]+/)?.[0];
  }

  /**
   * An object that has been begun by moment `at`, and is not yet whole.
   * @param {number} at
   */
  unfinished(at) {
    return this.recorded.deeds.find(([, first, last]) => first < at && at <= last);
  }

  /**
   * The next moment after `at` at which the run comes into the chosen expression, or -1.
   * @param {number} at
   */
  nextChosen(at) {
    const calls = new Set(this.recorded.deeds.flatMap(([kind, step]) => (kind === "call" ? step : [])));
    const isInside = (/** @type {number} */ it) => marks.isChosen(this.origins[it] ?? null);
    return this.moments.findIndex(
      (_, it) => it > at && isInside(it) && (!isInside(it - 1) || calls.has(it - 1)),
    );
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
