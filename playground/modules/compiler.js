// Speaks to the compiler's WebAssembly module. src/teaching/playground/exports.rs is the other side.

/** @typedef {{answer?: any, failure?: string, hasCrashed?: boolean}} Reply */

/**
 * A function from requests to replies. After a crash it must not be used again.
 * @param {WebAssembly.Module} module
 * @returns {Promise<(request: object) => Promise<Reply>>}
 */
export async function instantiate(module) {
  /** @typedef {{memory: WebAssembly.Memory, buffer: (length: number) => number, buffer_length: () => number, answer: () => void}} Exports */
  const compiler = /** @type {Exports} */ ((await WebAssembly.instantiate(module)).exports);
  const bytes = (/** @type {number} */ length) => {
    const start = compiler.buffer(length) >>> 0;
    return new Uint8Array(compiler.memory.buffer, start, length);
  };
  const reply = () => new TextDecoder().decode(bytes(compiler.buffer_length()));
  // Where a browser has this, it runs the function on a stack that is larger than a worker's own.
  const { promising } = /** @type {{promising?: (answer: () => void) => () => Promise<void>}} */ (
    WebAssembly
  );
  const answer = promising?.(compiler.answer) ?? compiler.answer;
  return async (request) => {
    const text = new TextEncoder().encode(JSON.stringify(request));
    bytes(text.length).set(text);
    try {
      await answer();
    } catch {
      // A panic leaves a report. Running out of stack or of memory leaves none.
      const failure =
        "the program is too large or too deeply nested for a browser; it needs Schist on your own machine";
      return { ...JSON.parse(reply() || JSON.stringify({ failure })), hasCrashed: true };
    }
    return JSON.parse(reply());
  };
}
