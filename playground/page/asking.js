// Puts questions to the compiler, which is in a worker, so that it can be stopped whatever it is doing.

/* exported Compiler, Superseded, Stopped, loadCompiler, loadEditor */

/** In milliseconds: how long an answer may take, and how long once nobody wants it. */
const [PATIENCE, PATIENCE_FOR_STALE] = [20000, 100];

/** The program has changed since the question was asked. */
class Superseded extends Error {}
/** The answer has taken too long, for the user or for the page. */
class Stopped extends Error {}

/**
 * One of the site's files. A failure says why there is none.
 * @param {string} name
 */
async function download(name) {
  if (location.protocol === "file:")
    throw new Error("the playground must be served over HTTP, not opened as a file");
  const broken = () =>
    Promise.reject(new Error(`the connection failed while ${name} was loading; reload the page`));
  const response = await fetch(name).catch(broken);
  if (!response.ok)
    throw new Error(`the server has answered ${response.status} for ${name}, which the playground needs`);
  return response.arrayBuffer().catch(broken);
}

/**
 * For a file that the browser could not use.
 * @param {string} name
 * @returns {Promise<never>}
 */
async function explainFailure(name) {
  await download(name);
  throw new Error(`${name} is damaged or is served as the wrong type, or this browser is too old for it`);
}

async function loadCompiler() {
  return WebAssembly.compile(await download("schist.wasm")).catch(() => explainFailure("schist.wasm"));
}

/** @returns {Promise<typeof import("../modules/editor.js")>} */
function loadEditor() {
  return import(new URL("editor.js", location.href).href).catch(() => explainFailure("editor.js"));
}

class Compiler {
  /** @param {WebAssembly.Module} module */
  constructor(module) {
    this.module = module;
    this.subject = { program: "", input: "" };
    /** @type {Map<string, Promise<any>>} */
    this.answers = new Map();
    /** @typedef {{request: Question, isPatient: boolean, resolve: (answer: any) => void, reject: (error: Error) => void}} Job */
    /** @type {Job[]} */
    this.waiting = [];
    /** @type {Job | undefined} */
    this.running = undefined;
    /** Whether the question in hand is about an earlier program. */
    this.isStale = false;
    this.alarm = 0;
    /** @type {Worker | undefined} */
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
    worker.onerror = () =>
      explainFailure("worker.js").catch((error) => worker === this.worker && this.stop(error));
    return worker;
  }

  /** @param {Error} error For the question in hand. */
  stop(error) {
    this.running?.reject(error);
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.worker = undefined;
    this.next();
  }

  /**
   * @param {number} delay
   * @param {Error} error
   */
  stopAfter(delay, error) {
    clearTimeout(this.alarm);
    this.alarm = window.setTimeout(() => this.stop(error), delay);
  }

  next() {
    [this.running, this.isStale] = [this.waiting.shift(), false];
    clearTimeout(this.alarm);
    if (!this.running) return;
    const [{ request, isPatient }, time] = [this.running, `${PATIENCE / 1000} seconds`];
    const cause = ["output", "trace"].includes(request.ask)
      ? `the program was still running after ${time}`
      : `compiling has taken over ${time}; a program of this size needs Schist on your own machine`;
    if (!isPatient) this.stopAfter(PATIENCE, new Stopped(cause));
    (this.worker ??= this.spawn()).postMessage(request);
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

  /**
   * @param {Question} question
   * @param {boolean} isPatient Whether it has no time limit, since the user has a way to stop it.
   * @returns {Promise<any>}
   */
  send(question, isPatient) {
    return new Promise((resolve, reject) => {
      this.waiting.push({ request: { ...this.subject, ...question }, isPatient, resolve, reject });
      if (!this.running) this.next();
    });
  }

  /**
   * The same for a question whose answer can be kept.
   * @param {Question} question
   */
  ask(question) {
    const key = JSON.stringify(question);
    const answer = this.answers.get(key) ?? this.send(question, false);
    // Traces are large, so only the latest answers are kept.
    if (this.answers.size > 24) this.answers.clear();
    this.answers.set(key, answer);
    answer.catch(() => this.answers.get(key) === answer && this.answers.delete(key));
    return answer;
  }
}
