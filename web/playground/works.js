// The examples, and the short form in which storage and links hold a work.

import { menus } from "./engine.js";
import { packed } from "./packed.js";

export const { examples } = packed.catalogue;
export const grammars = new Map([
  ...menus.languages.map(({ name, grammar }) => /** @type {const} */ ([name, grammar])),
  ...Object.entries(packed.catalogue.grammars),
]);

/** @param {Example} example @returns {Work} */
export const workOf = ({ title, base, program }) => ({ title, base, program, grammar: grammars.get(base) ?? [] });

/** It may have folders, but none that leads out of a saved archive. @param {string} name */
export const isFileName = (name) =>
  name.length <= 200 && name.split("/").every((part) => /^(?!\.+$)[^\\:\p{Cc}]+$/u.test(part));

/** @param {TextFile} file @param {string} base */
const isShipped = (file, base) => grammars.get(base)?.some(({ name, text }) => name === file.name && text === file.text);

/** The shipped grammar that some of these files are copies from. @param {TextFile[]} files */
export const baseOf = (files) => [...grammars.keys()].find((base) => files.some((file) => isShipped(file, base))) ?? "";

/** A file that is as it was shipped is only named. @param {Work} work */
export function shorten({ title, base, program, grammar }) {
  return { title, base, program, grammar: grammar.map((file) => (isShipped(file, base) ? file.name : file)) };
}

/** @param {Work} one @param {Work} other */
export const isSame = (one, other) => JSON.stringify(shorten(one)) === JSON.stringify(shorten(other));

/** Anyone may have written `short`. It throws why that is no work. @param {any} short @returns {Work} */
export function restore(short) {
  const [title, base] = [short?.title, short?.base];
  if (typeof title !== "string" || typeof base !== "string" || !Array.isArray(short.grammar)) throw new Error("it is damaged");
  /** @param {any} file @returns {TextFile} */
  const restoreFile = (file) => {
    if (typeof file === "string") {
      const shipped = grammars.get(base)?.find(({ name }) => name === file);
      if (!shipped) throw new Error(`it needs the file ${file} of ${base}, which this version of the page lacks`);
      return shipped;
    }
    if (typeof file?.name !== "string" || typeof file.text !== "string" || !isFileName(file.name)) throw new Error("it is damaged");
    return { name: file.name, text: file.text.replace(/\r\n?/g, "\n") };
  };
  const [program, ...grammar] = [short.program, ...short.grammar].map(restoreFile);
  if (new Set([program, ...grammar].map(({ name }) => name)).size <= grammar.length) throw new Error("two of its files have one name");
  return { title: title.slice(0, 80), base, program, grammar };
}
