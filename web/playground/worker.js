// The thread that the engine runs on. Its first message is the compiled module.

import { instantiate } from "./wasm.js";

self.onmessage = ({ data: module }) => {
  const ask = instantiate(module);
  self.onmessage = ({ data: { name, request } }) => {
    try {
      self.postMessage({ answer: ask(name, request) });
    } catch (error) {
      self.postMessage({ crash: /** @type {Error} */ (error).message });
    }
  };
};
