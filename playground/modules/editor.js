// The editor: CodeMirror, with colours for Scheme and for assembly, the compiler's messages and the page's marks.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { StreamLanguage, bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { scheme } from "@codemirror/legacy-modes/mode/scheme";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tagHighlighter, tags } from "@lezer/highlight";

/** The classes of src/teaching/explore/page/code.css. */
const COLOURS = tagHighlighter([
  { tag: [tags.keyword, tags.standard(tags.variableName)], class: "keyword" },
  { tag: [tags.literal, tags.atom], class: "literal" },
  { tag: tags.comment, class: "comment" },
  { tag: tags.bracket, class: "bracket" },
  { tag: tags.labelName, class: "label" },
  { tag: tags.propertyName, class: "register" },
]);

/** @param {import("@codemirror/language").StringStream} stream */
function assemblyToken(stream) {
  if (stream.eatSpace()) return null;
  const startsLine = stream.string.slice(0, stream.pos).trim() === "";
  if (stream.match(/^#.*/)) return "comment";
  if (stream.match(/^%\w+/)) return "propertyName";
  if (stream.match(/^\$?-?\d\w*/)) return "number";
  if (stream.match(/^[\w.$]+:/)) return "labelName";
  if (stream.match(/^[\w.$]+/)) return startsLine ? "keyword" : null;
  stream.next();
  return "bracket";
}

const SYNTAXES = {
  scheme: StreamLanguage.define({ ...scheme, tokenTable: { symbol: tags.variableName } }),
  assembly: StreamLanguage.define({ token: assemblyToken, languageData: { commentTokens: { line: "#" } } }),
};
const SYNTAX = new Compartment();

/**
 * A range that has a class, until the text changes.
 * @param {string} kind
 */
function marker(kind) {
  /** @type {import("@codemirror/state").StateEffectType<[number, number] | null>} */
  const effect = StateEffect.define();
  const field = StateField.define({
    create: () => Decoration.none,
    update(marked, change) {
      for (const { value } of change.effects.filter((it) => it.is(effect))) {
        marked = value
          ? Decoration.set(Decoration.mark({ class: kind }).range(value[0], value[1]))
          : Decoration.none;
      }
      return change.docChanged ? Decoration.none : marked;
    },
    provide: (it) => EditorView.decorations.from(it),
  });
  return { effect, field };
}

const MARKERS = { chosen: marker("is-chosen"), current: marker("is-current") };

/**
 * The position of the character under the pointer. The nearest gap between two may be after it.
 * @param {MouseEvent} event
 * @param {EditorView} view
 */
function characterAt(event, view) {
  const gap = view.posAtCoords(event, false);
  const isLeftOfGap = event.clientX < (view.coordsAtPos(gap)?.left ?? 0);
  return isLeftOfGap && gap > view.state.doc.lineAt(gap).from ? gap - 1 : gap;
}

export class Editor {
  /**
   * @param {string} label
   * @param {() => void} onEdit
   * @param {(position: number) => void} [onClick]
   */
  constructor(label, onEdit, onClick) {
    this.extensions = [
      EditorView.lineWrapping,
      lineNumbers(),
      lintGutter(),
      history(),
      bracketMatching(),
      SYNTAX.of(SYNTAXES.scheme),
      syntaxHighlighting(COLOURS),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      Object.values(MARKERS).map(({ field }) => field),
      EditorView.contentAttributes.of({ "aria-label": label }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onEdit()),
      // Matching a bracket redraws it while the button is down, after which no `click` comes.
      EditorView.domEventHandlers({
        mouseup: (event, view) => {
          if (event.button === 0 && view.state.selection.main.empty) onClick?.(characterAt(event, view));
        },
      }),
    ];
    this.view = new EditorView({ extensions: this.extensions });
    this.element = this.view.dom;
  }

  get text() {
    return this.view.state.doc.toString();
  }

  /**
   * Starts afresh on another text. That is no edit, and undoing cannot bring the last one back.
   * @param {string} doc
   */
  open(doc) {
    this.view.setState(EditorState.create({ doc, extensions: this.extensions }));
  }

  /** @param {keyof typeof SYNTAXES} name It holds until another text is opened. */
  setSyntax(name) {
    if (SYNTAX.get(this.view.state) !== SYNTAXES[name])
      this.view.dispatch({ effects: SYNTAX.reconfigure(SYNTAXES[name]) });
  }

  /**
   * An edit of the whole text.
   * @param {string} insert
   */
  replace(insert) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
  }

  focus() {
    this.view.focus();
  }

  /** @param {{origin: [number, number], isError: boolean, message: string, hint?: string | null}[]} messages */
  underline(messages) {
    const { doc } = this.view.state;
    const placed = messages.map(({ origin, isError, message, hint }) => {
      const from = Math.min(origin[0], doc.length);
      // The first line of a long form is enough to find it.
      const to = Math.min(origin[1], doc.lineAt(from).to);
      const severity = /** @type {"error" | "warning"} */ (isError ? "error" : "warning");
      return { from, to, severity, message: hint ? `${message}\n${hint}` : message };
    });
    this.view.dispatch(
      setDiagnostics(
        this.view.state,
        placed.filter((_, at) => messages[at].origin[1] > 0),
      ),
    );
  }

  /**
   * Marks a range, and brings it into view unless the user is typing.
   * @param {keyof typeof MARKERS} kind
   * @param {[number, number] | null} range
   */
  mark(kind, range) {
    const fits = range && range[0] < range[1] && range[1] <= this.view.state.doc.length;
    this.view.dispatch({ effects: MARKERS[kind].effect.of(fits ? range : null) });
    if (!fits || this.view.hasFocus) return;
    // CodeMirror's own way would scroll the whole page too.
    const [{ top, bottom }, scroller] = [this.view.lineBlockAt(range[0]), this.view.scrollDOM];
    if (top < scroller.scrollTop || bottom > scroller.scrollTop + scroller.clientHeight) {
      scroller.scrollTop = top - scroller.clientHeight / 3;
    }
  }
}
