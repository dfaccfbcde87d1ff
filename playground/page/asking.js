// Puts questions to the compiler, which is in a worker, so that it can be stopped whatever it is doing.

/* exported Compiler, Superseded */

/** In milliseconds: how long an answer may take, and how long once nobody wants it. */
const [PATIENCE, PATIENCE_FOR_STALE] = [20000, 100];

/** The program has changed since the question was asked. */
class Superseded extends Error {}

class Compiler {
  /** @param {WebAssembly.Module} module */
  constructor(module) {
    this.module = module;
    this.subject = { program: "", input: "" };
    /** @type {Map<string, Promise<any>>} */
    this.answers = new Map();
    /** @typedef {{request: object, resolve: (answer: any) => void, reject: (error: Error) => void}} Job */
    /** @type {Job[]} */
    this.waiting = [];
    /** @type {Job | undefined} */
    this.running = undefined;
    /** Whether the question in hand is about an earlier program. */
    this.isStale = false;
    this.alarm = 0;
    this.worker = this.spawn();
  }

  spawn() {
    const worker = new Worker("worker.js", { type: "module" });
    worker.postMessage(this.module);
    worker.onmessage = ({ data: { answer, failure, hasCrashed } }) => {
      if (hasCrashed) return this.stop(new Error(failure));
      if (failure) this.running?.reject(new Error(failure));
      else this.running?.resolve(answer);
      this.next();
    };
    return worker;
  }

  /** @param {Error} error For the question in hand. */
  stop(error) {
    this.running?.reject(error);
    this.worker.onmessage = null;
    this.worker.terminate();
    this.worker = this.spawn();
    this.next();
  }

  /**
   * @param {number} delay
   * @param {Error} error
   */
  stopAfter(delay, error) {
    clearTimeout(this.alarm);
    if (this.running) this.alarm = window.setTimeout(() => this.stop(error), delay);
  }

  next() {
    [this.running, this.isStale] = [this.waiting.shift(), false];
    const cause = `stopped after ${PATIENCE / 1000} seconds: a macro may never end, or the program may be too large for a browser`;
    this.stopAfter(PATIENCE, new Error(cause));
    if (this.running) this.worker.postMessage(this.running.request);
  }

  /**
   * Later questions are about these, and earlier ones are dropped.
   * @param {string} program
   * @param {string} input
   */
  turnTo(program, input) {
    if (program === this.subject.program && input === this.subject.input) return;
    this.subject = { program, input };
    this.answers.clear();
    if (this.running && !this.isStale) this.stopAfter(PATIENCE_FOR_STALE, new Superseded());
    this.isStale = true;
    for (const job of [...this.waiting.splice(0), this.running]) job?.reject(new Superseded());
  }

  /** @param {Question} question */
  ask(question) {
    const key = JSON.stringify(question);
    const answer =
      this.answers.get(key) ??
      new Promise((resolve, reject) => {
        this.waiting.push({ request: { ...question, ...this.subject }, resolve, reject });
        if (!this.running) this.next();
      });
    // Traces are large, so only the latest answers are kept.
    if (this.answers.size > 24) this.answers.clear();
    this.answers.set(key, answer);
    return answer;
  }
}
