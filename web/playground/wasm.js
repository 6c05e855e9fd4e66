// Calls the functions of `src/playground/exports.rs`.

/** @typedef {{ memory: WebAssembly.Memory, sdtc_buffer(length: number): number, sdtc_length(): number, sdtc_answer(): void }} Exports */

/**
 * Gives a function from a request to its answer. Once that has thrown, it must not be called again.
 * @param {WebAssembly.Module} module
 * @returns {<Name extends keyof Requests>(name: Name, request: Requests[Name][0]) => Answer<Requests[Name][1]>}
 */
export function instantiate(module) {
  const engine = /** @type {Exports} */ (new WebAssembly.Instance(module).exports);
  const buffer = (/** @type {number} */ length) => {
    // The memory may grow, and an address past 2 GiB arrives negative.
    const address = engine.sdtc_buffer(length) >>> 0;
    return new Uint8Array(engine.memory.buffer, address, length);
  };
  const read = () => new TextDecoder().decode(buffer(engine.sdtc_length()));
  // Rust refuses half of a surrogate pair.
  const mended = (/** @type {string} */ _, /** @type {unknown} */ value) =>
    typeof value === "string" ? value.toWellFormed() : value;

  return (name, request) => {
    const bytes = new TextEncoder().encode(JSON.stringify({ ask: name, ...request }, mended));
    buffer(bytes.length).set(bytes);
    try {
      engine.sdtc_answer();
    } catch (cause) {
      const usual = cause instanceof WebAssembly.RuntimeError ? "it ran out of memory" : "it ran out of stack";
      throw new Error(read() || usual, { cause });
    }
    return JSON.parse(read());
  };
}
