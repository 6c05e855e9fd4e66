// What `web/bundler` has put in the page.

import { XzReadableStream } from "xz-decompress";
import { byId } from "./dom.js";

/** The two modules are in xz, in base 64. @type {{ engine: string, oniguruma: string, worker: string, catalogue: Catalogue }} */
export const packed = JSON.parse(byId("packed").textContent ?? "");

/** @param {string} text */
export function fromBase64(text) {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = characters.charCodeAt(index);
  return bytes;
}

/** @param {string} text */
export const unpack = (text) => new Response(new XzReadableStream(new Blob([fromBase64(text)]).stream())).arrayBuffer();
