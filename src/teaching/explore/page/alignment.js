// Finds a moment of one run in another run of the same program, as after another pass.
//
// The two must have done the same things to the output and the heap. So each deed of one run is paired with
// the other's: the fifth store from some source expression with the fifth from that expression. A moment lies
// between two such landmarks, and so must its counterpart. Between them, it is in the same visit to the same
// expression.

/* exported Alignment */

/** @typedef {[theirs: number, ours: number]} Landmark Two steps that do the same thing. */

/** Where the landmarks of two kinds disagree, as when a pass has moved a closure, the earlier kind decides. */
const DEED_KINDS = ["store", "call", "make"];

/**
 * The deeds of each kind from each expression, in order.
 * @param {Trace} trace
 */
function deedsByOrigin({ recorded, origins }) {
  /** @type {Map<string, Deed[]>} */
  const deeds = new Map();
  for (const deed of recorded.deeds) {
    const key = `${deed[0]} ${origins[deed[1]]}`;
    if (!deeds.get(key)?.push(deed)) deeds.set(key, [deed]);
  }
  return deeds;
}

/**
 * The moments from `first` to `last`, by expression and visit. A visit ends when a form of it acts again.
 * @param {Trace} trace
 * @param {number} first
 * @param {number} last
 */
function visitsIn({ moments, origins, end }, first, last) {
  /** @type {Map<string, {forms: Set<number>, number: number}>} */
  const latest = new Map();
  const names = [];
  for (let at = first; at <= Math.min(last, end - 1); at++) {
    const [origin, form] = [`${origins[at]}`, moments[at][0]];
    let visit = latest.get(origin);
    if (!visit || visit.forms.has(form)) visit = { forms: new Set(), number: (visit?.number ?? 0) + 1 };
    latest.set(origin, visit);
    visit.forms.add(form);
    names.push(`${origin} ${visit.number}`);
  }
  return names;
}

class Alignment {
  /**
   * @param {Trace} theirs
   * @param {Trace} ours
   */
  constructor(theirs, ours) {
    this.theirs = theirs;
    this.ours = ours;
    /** @type {Landmark[][]} */
    this.landmarks = DEED_KINDS.map(() => []);
    const own = deedsByOrigin(ours);
    for (const [key, deeds] of deedsByOrigin(theirs)) {
      const partners = own.get(key) ?? [];
      // An optimisation has removed some of them, and there is no telling which.
      if (deeds.length !== partners.length && !(deeds.length < partners.length ? theirs : ours).isCut)
        continue;
      deeds.slice(0, partners.length).forEach(([kind, first, last, fills], count) => {
        const [partner, pairs] = [partners[count], this.landmarks[DEED_KINDS.indexOf(kind)]];
        pairs.push([first, partner[1]], [last, partner[2]]);
        if (fills.length === partner[3].length)
          fills.forEach((fill, at) => pairs.push([fill, partner[3][at]]));
      });
    }
  }

  /**
   * Our moment that has got as far as their moment `at`.
   * @param {number} at
   */
  counterpart(at) {
    const { theirs, ours } = this;
    if (at === 0 || theirs.recorded === ours.recorded) return at;
    if (at >= theirs.end && !theirs.isCut) return ours.end;
    const isWhole = !theirs.unfinished(at);
    const [since, until, low, high] = this.stretch(at, isWhole);
    const hasDoneMore = theirs.recorded.deeds.some(([, first]) => since <= first && first < at);
    if (ours.isCut && high === ours.end && hasDoneMore) return high;
    const isLandmark = this.landmarks.some((landmarks) => landmarks.some(([their]) => their === at));
    let found = isLandmark ? high : this.inSameVisit(at, since, until, low, high);
    for (let deed; isWhole && (deed = ours.unfinished(found));) found = deed[2] + 1;
    return found;
  }

  /**
   * Their first and last moments that have done just what `at` has, and then ours.
   * @param {number} at
   * @param {boolean} isWhole Whether every object is. If so, doing too much is better than too little.
   */
  stretch(at, isWhole) {
    const { theirs, ours } = this;
    const alike = (/** @type {Trace} */ trace) => {
      let [first, last] = [0, trace.end];
      while (first < trace.end && trace.printed(first) < theirs.printed(at)) first++;
      while (last > first && trace.printed(last) > theirs.printed(at)) last--;
      return [first, last];
    };
    let [[since, until], [low, high]] = [alike(theirs), alike(ours)];
    for (const landmarks of this.landmarks) {
      let [done, next] = [low, high];
      for (const [their, our] of landmarks) {
        if (their < at) [since, done] = [Math.max(since, their + 1), Math.max(done, our + 1)];
        else [until, next] = [Math.min(until, their), Math.min(next, our)];
      }
      [done, next] = [Math.min(done, high), Math.max(next, low)];
      [low, high] = done <= next ? [done, next] : isWhole ? [done, done] : [next, next];
    }
    return [since, until, low, high];
  }

  /**
   * An expression may have steps both before and after those of its operands, so what came before it counts too.
   * @param {number} at
   * @param {number} since
   * @param {number} until
   * @param {number} low
   * @param {number} high
   */
  inSameVisit(at, since, until, low, high) {
    const [theirs, ours] = [visitsIn(this.theirs, since, until), visitsIn(this.ours, low, high)];
    const shared = new Set(ours);
    const latest = theirs.findLastIndex((visit, it) => it <= at - since && shared.has(visit));
    if (latest < 0) return low;
    const visit = theirs[latest];
    const group = (/** @type {string[]} */ visits, /** @type {number} */ inside) => {
      let [first, last] = [inside, inside];
      while (visits[first - 1] === visit) first--;
      while (visits[last + 1] === visit) last++;
      return [first, last];
    };
    const [start] = group(theirs, latest);
    const earlier = theirs.findLast((other, it) => it < start && shared.has(other));
    const next = ours.indexOf(visit, earlier === undefined ? 0 : ours.indexOf(earlier));
    const [first, last] = group(ours, next < 0 ? ours.lastIndexOf(visit) : next);
    if (latest < at - since) return Math.min(high, low + last + 1);
    const keyword = this.theirs.keyword(at);
    const alike = (/** @type {Trace} */ trace, /** @type {number} */ from, /** @type {number} */ to) =>
      Array.from({ length: to - from + 1 }, (_, it) => from + it).filter(
        (it) => trace.keyword(it) === keyword,
      );
    const count = alike(this.theirs, since + start, at).length;
    return (
      alike(this.ours, low + first, low + last)[count - 1] ?? low + Math.min(first + latest - start, last)
    );
  }
}
