// The editor of the program, with errors, hovers, completion, formatting and verdicts.

import type { CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, linter, lintKeymap } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import {
  EditorView,
  highlightSpecialChars,
  hoverTooltip,
  keymap,
  lineNumbers,
  type Tooltip,
} from "@codemirror/view";
import { annotations, setMark, setVerdicts } from "./annotations.js";
import { completion } from "./completion.js";
import { button, byId, element, notify, onClick, withCode } from "./dom.js";
import { Cancelled, Engine, messageOf } from "./engine.js";
import type { Range, SourceFile, Verdict } from "./protocol.js";
import { syntax } from "./syntax.js";

/** How long typing must pause before the slower analyses start, in milliseconds. */
export const TYPING_PAUSE = 250;

interface Surroundings {
  /** Answers the quick questions. */
  analyst: Engine;
  name: () => string;
  edited: (text: string) => void;
  run: (entry: string) => void;
}

export class ProgramEditor {
  private readonly view = new EditorView({ parent: byId("editor", HTMLDivElement) });
  private readonly status = byId("problems", HTMLDivElement);
  /** Verdicts can take long, so they have a worker of their own, which the next edit ends. */
  private readonly judge = new Engine();
  private verdicts: Verdict[] = [];
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly around: Surroundings) {
    onClick("format", () => this.format());
  }

  /** Shows another file, with a fresh history of changes. */
  open(text: string): void {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions() }));
    this.view.scrollDOM.scrollTo(0, 0);
    this.status.replaceChildren();
    this.judgeAfter(0);
  }

  mark(place: Range | null): void {
    const fitting =
      place !== null && place.from < place.to && place.to <= this.view.state.doc.length ? place : null;
    this.view.dispatch({ effects: setMark.of(fitting) });
    if (fitting !== null)
      this.view.dispatch({ effects: EditorView.scrollIntoView(fitting.from, { yMargin: 40 }) });
  }

  focusLine(line: number | null): void {
    const { doc, selection } = this.view.state;
    this.focusAt(line === null ? selection.main.head : doc.line(Math.min(line, doc.lines)).from);
  }

  private focusAt(anchor: number): void {
    this.view.dispatch({
      selection: { anchor: Math.min(anchor, this.view.state.doc.length) },
      scrollIntoView: true,
    });
    this.view.focus();
  }

  private file(): SourceFile {
    return { name: this.around.name(), text: this.view.state.doc.toString() };
  }

  private extensions(): Extension {
    const format = () => {
      this.format();
      return true;
    };
    return [
      syntax,
      lineNumbers(),
      history(),
      bracketMatching(),
      highlightSpecialChars(),
      annotations(this.around.run),
      linter(() => this.problems(), { delay: 120 }),
      hoverTooltip((_, at) => this.hover(at).catch(() => null)),
      completion((context) => this.complete(context)),
      keymap.of([
        { key: "Shift-Alt-f", run: format },
        ...defaultKeymap,
        ...historyKeymap,
        ...searchKeymap,
        ...lintKeymap,
      ]),
      EditorState.tabSize.of(8),
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (!docChanged) return;
        this.around.edited(state.doc.toString());
        this.judgeAfter(TYPING_PAUSE);
      }),
    ];
  }

  private async problems(): Promise<Diagnostic[]> {
    try {
      const problems = await this.around.analyst.call("problems", { file: this.file() });
      const first = problems.find(({ severity }) => severity === "error") ?? problems[0];
      if (first === undefined) {
        this.status.replaceChildren(element("span", "faint", "No errors"));
      } else {
        const { doc } = this.view.state;
        const line = doc.lineAt(Math.min(first.from, doc.length)).number;
        const more = problems.length > 1 ? ` (and ${problems.length - 1} more)` : "";
        const words = withCode(`Line ${line}: ${first.message.split("\n")[0]}${more}`);
        this.status.replaceChildren(
          button(
            `link ${first.severity === "error" ? "bad" : "doubtful"}`,
            () => this.focusAt(first.from),
            ...words,
          ),
        );
      }
      return problems.map((problem) => ({
        ...problem,
        severity: problem.severity === "note" ? "info" : problem.severity,
        renderMessage: () => element("span", "", ...withCode(problem.message)),
      }));
    } catch (error) {
      this.status.replaceChildren(element("span", "bad", `Not checked: ${messageOf(error)}`));
      return [];
    }
  }

  private async hover(at: number): Promise<Tooltip | null> {
    const hover = await this.around.analyst.call("hover", { file: this.file(), at });
    if (hover === null) return null;
    const dom = element(
      "div",
      "hover",
      element("pre", "", hover.code),
      ...hover.remarks.map((remark) => element("p", "remark", remark)),
    );
    const known = this.verdicts.find(({ name }) => name === hover.function);
    if (known !== undefined) {
      dom.append(
        element("p", "remark", element("strong", "", known.verdict), ": ", ...withCode(known.reason)),
      );
      dom.append(element("p", "remark", "With only the sets it needs: ", element("code", "", known.type)));
    }
    return { pos: hover.from, end: hover.to, above: true, create: () => ({ dom }) };
  }

  private async complete(context: CompletionContext): Promise<CompletionResult | null> {
    const word = context.matchBefore(/[\p{L}_][\p{L}\p{N}_']*$/u);
    const isInComment = context.matchBefore(/--.*/) !== null;
    if (!context.explicit && (word === null || isInComment)) return null;
    const options = await this.around.analyst.call("complete", { file: this.file(), at: context.pos });
    return { from: word?.from ?? context.pos, options, validFor: /^[\p{L}\p{N}_']*$/u };
  }

  private async format(): Promise<void> {
    const file = this.file();
    const formatted = await this.around.analyst.call("format", { file }).catch(() => null);
    if (formatted === null) {
      notify("problem", "A program with a syntax error cannot be formatted.");
    } else if (formatted !== file.text && file.text === this.file().text) {
      const anchor = Math.min(this.view.state.selection.main.head, formatted.length);
      this.view.dispatch({
        changes: { from: 0, to: file.text.length, insert: formatted },
        selection: { anchor },
      });
    }
  }

  private judgeAfter(delay: number): void {
    this.verdicts = [];
    this.judge.cancel();
    clearTimeout(this.timer);
    this.timer = setTimeout(async () => {
      try {
        this.verdicts = await this.judge.call("verdicts", { file: this.file() });
      } catch (error) {
        if (error instanceof Cancelled) return;
        this.status.append(element("span", "doubtful", ` No verdicts: ${messageOf(error)}`));
      }
      this.view.dispatch({ effects: setVerdicts.of(this.verdicts) });
    }, delay);
  }
}
