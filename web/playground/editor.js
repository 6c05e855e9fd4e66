// CodeMirror, as every pane uses it.

import { defaultKeymap, history, historyKeymap, indentLess, indentMore } from "@codemirror/commands";
import { bracketMatching, indentUnit } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { colours } from "./colours.js";

/** A set of decorations that follows the edits until it is replaced. */
function layer() {
  /** @type {import("@codemirror/state").StateEffectType<import("@codemirror/view").DecorationSet>} */
  const replace = StateEffect.define();
  const field = StateField.define({
    create: () => Decoration.none,
    update: (old, { effects, changes }) => effects.find((it) => it.is(replace))?.value ?? old.map(changes),
    provide: (own) => EditorView.decorations.from(own),
  });
  return { replace, field };
}

const LAYERS = { inks: layer(), linked: layer(), next: layer() };

export class Editor {
  /** Tab indents only after a click or an edit. So it passes through an editor that it has led to. */
  #isAtWork = false;

  /**
   * Without `onEdit`, it is only for reading.
   * @param {Element} parent @param {string} label
   * @param {{ onEdit?: (text: string) => void, onCursor?: (line: number) => void }} listeners
   */
  constructor(parent, label, { onEdit, onCursor }) {
    const indent = {
      key: "Tab",
      run: () => this.#isAtWork && indentMore(this.view),
      shift: () => this.#isAtWork && indentLess(this.view),
    };
    this.extensions = [
      lineNumbers(),
      highlightSpecialChars(),
      history(),
      bracketMatching(),
      indentUnit.of("  "),
      // Ctrl+Enter runs the program.
      keymap.of([indent, ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap, ...searchKeymap]),
      Object.values(LAYERS).map(({ field }) => field),
      EditorState.readOnly.of(!onEdit),
      EditorView.contentAttributes.of({ "aria-label": label }),
      EditorView.domEventObservers({
        click: () => void (this.#isAtWork = true),
        blur: () => void (this.#isAtWork = false),
      }),
      EditorView.updateListener.of(({ docChanged, selectionSet, state }) => {
        this.#isAtWork ||= docChanged;
        if (docChanged) onEdit?.(state.doc.toString());
        if (selectionSet && this.view.hasFocus) onCursor?.(this.cursorLine());
      }),
    ];
    this.view = new EditorView({ parent });
  }

  /** Starts on another text. @param {string} doc @param {string} extension */
  open(doc, extension) {
    this.view.setState(EditorState.create({ doc, extensions: [this.extensions, colours.get(extension) ?? []] }));
    this.view.scrollDOM.scrollTo(0, 0);
  }

  /** Replaces only what differs, so that the view stays where it is. @param {string} text */
  replace(text) {
    const old = this.view.state.doc.toString();
    let [start, end] = [0, 0];
    const shorter = Math.min(old.length, text.length);
    while (start < shorter && old[start] === text[start]) start++;
    while (start + end < shorter && old.at(-1 - end) === text.at(-1 - end)) end++;
    this.view.dispatch({ changes: { from: start, to: old.length - end, insert: text.slice(start, text.length - end) } });
  }

  cursorLine() {
    return this.view.state.doc.lineAt(this.view.state.selection.main.head).number;
  }

  /** @param {Stretch[]} stretches */
  paint(stretches) {
    const marks = stretches.map(([from, to, kind]) => Decoration.mark({ class: `ink-${kind}` }).range(from, to));
    this.view.dispatch({ effects: LAYERS.inks.replace.of(Decoration.set(marks)) });
  }

  /** @param {"linked" | "next"} kind @param {(number | null | undefined)[]} lines @param {boolean} scrolls */
  mark(kind, lines, scrolls) {
    const { doc } = this.view.state;
    const starts = lines.flatMap((line) => (line && line <= doc.lines ? [doc.line(line).from] : []));
    const marks = Decoration.set(starts.map((start) => Decoration.line({ class: kind }).range(start)));
    const scroll = scrolls && starts.length > 0 ? [EditorView.scrollIntoView(starts[0], { yMargin: 72 })] : [];
    this.view.dispatch({ effects: [LAYERS[kind].replace.of(marks), ...scroll] });
  }

  /** @param {Message[]} messages */
  underline(messages) {
    const diagnostics = messages.map(({ from, to, severity, text, help }) => ({
      from: this.#within(from),
      to: this.#within(to),
      severity,
      message: help ? `${text}\nhelp: ${help}` : text,
    }));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  /** @param {Place} place */
  select({ from, to }) {
    const [head, anchor] = [this.#within(from), this.#within(to)];
    this.view.focus();
    this.view.dispatch({ selection: { anchor, head }, effects: EditorView.scrollIntoView(head, { y: "center" }) });
  }

  /** @param {number} offset */
  #within(offset) {
    return Math.min(offset, this.view.state.doc.length);
  }
}
