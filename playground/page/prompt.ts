// The line where entries are typed, with history and completion.

import type { CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { history, historyKeymap, insertNewline, standardKeymap } from "@codemirror/commands";
import { Prec } from "@codemirror/state";
import { EditorView, keymap, placeholder } from "@codemirror/view";
import { completion } from "./completion.js";
import { byId, onClick } from "./dom.js";
import type { Engine } from "./engine.js";
import type { SourceFile } from "./protocol.js";
import { syntax } from "./syntax.js";

interface Surroundings {
  analyst: Engine;
  /** The program that entries are about. */
  file: () => SourceFile;
  history: () => string[];
  /** Gets no entries for an empty line. */
  submit: (text: string, entries: string[]) => void;
  stop: () => void;
}

export class Prompt {
  private readonly view: EditorView;
  /** How far back in the history the text is; 0 for the draft. */
  private age = 0;
  private draft = "";
  /** Only the module knows whether a line is finished. Lines wait here for its answer, in order. */
  private lines: Promise<void> = Promise.resolve();
  private waiting = 0;
  private unfinished = "";

  constructor(private readonly around: Surroundings) {
    const always = (action: () => void) => () => {
      action();
      return true;
    };
    this.view = new EditorView({
      parent: byId("prompt", HTMLDivElement),
      extensions: [
        syntax,
        history(),
        placeholder("an expression, or :help"),
        completion((context) => this.complete(context)),
        Prec.high(
          keymap.of([
            { key: "Enter", run: always(() => this.enter("if finished")), shift: insertNewline },
            { key: "ArrowUp", run: () => this.recall(1) },
            { key: "ArrowDown", run: () => this.recall(-1) },
            { key: "Escape", run: always(around.stop) },
          ]),
        ),
        keymap.of([...standardKeymap, ...historyKeymap]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "Expression", enterkeyhint: "go" }),
      ],
    });
    onClick("run", () => this.enter("now"));
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  set text(text: string) {
    const insert = this.view.state.toText(text);
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert },
      selection: { anchor: insert.length },
    });
  }

  focus(): void {
    this.view.focus();
  }

  private enter(when: "now" | "if finished"): void {
    const line = this.text;
    this.text = "";
    this.age = 0;
    this.waiting += 1;
    this.lines = this.lines.then(async () => {
      const text = this.unfinished + line;
      const whole = { entries: [text], goesOn: false };
      const { entries, goesOn } = await this.around.analyst
        .call("split", { file: this.around.file(), text })
        .catch(() => whole);
      this.unfinished = goesOn && when === "if finished" ? `${text}\n` : "";
      if (this.unfinished === "") this.around.submit(text.trimEnd(), entries);
      this.waiting -= 1;
      if (this.waiting === 0 && this.unfinished !== "") {
        this.text = this.unfinished + this.text;
        this.unfinished = "";
      }
    });
  }

  /** Moves through the history, if the cursor would otherwise leave the text. */
  private recall(step: 1 | -1): boolean {
    const { doc, selection } = this.view.state;
    if (doc.lineAt(selection.main.head).number !== (step === 1 ? 1 : doc.lines)) return false;
    if (this.age === 0) this.draft = this.text;
    const recalled = [this.draft, ...this.around.history().toReversed()][this.age + step];
    if (recalled === undefined) return false;
    this.age += step;
    this.text = recalled;
    return true;
  }

  private async complete(context: CompletionContext): Promise<CompletionResult | null> {
    if (!context.explicit && context.matchBefore(/(?:^:|=|[\p{L}_][\p{L}\p{N}_']+)$/u) === null) return null;
    const typed = context.state.sliceDoc(0, context.pos);
    const { from, words } = await this.around.analyst.call("completeEntry", {
      file: this.around.file(),
      typed,
    });
    const isDone = words.length === 1 && words[0] === typed.slice(from);
    return isDone ? null : { from, options: words.map((label) => ({ label })) };
  }
}
