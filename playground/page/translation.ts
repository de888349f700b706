// The SaLT translation beside the source.

import { EditorState } from "@codemirror/state";
import { EditorView, lineNumbers } from "@codemirror/view";
import { byId, coloured, download, onClick } from "./dom.js";
import { Cancelled, Engine, messageOf } from "./engine.js";
import { type Attempt, type Level, languageOf, type SourceFile } from "./protocol.js";
import { syntax } from "./syntax.js";

export function saltName(file: SourceFile): string {
  return `${file.name.replace(/\.(cumin|salt)$/i, "")}.salt`;
}

export class TranslationView {
  private readonly engine = new Engine();
  private readonly message = byId("salt-message", HTMLPreElement);
  private readonly saveButton = onClick("save-salt", () =>
    download(this.name, "text/plain", this.view.state.doc.toString()),
  );
  private name = "";
  private readonly view = new EditorView({
    parent: byId("salt", HTMLDivElement),
    extensions: [
      syntax,
      lineNumbers(),
      EditorView.lineWrapping,
      EditorState.readOnly.of(true),
      EditorView.contentAttributes.of({ "aria-label": "SaLT translation" }),
    ],
  });

  async show(file: SourceFile, level: Level): Promise<void> {
    this.engine.cancel();
    let outcome: Attempt<string> = { error: "This file is SaLT already." };
    try {
      if (languageOf(file) === "cumin") outcome = await this.engine.call("translate", { file, level });
    } catch (error) {
      if (error instanceof Cancelled) return;
      outcome = { error: `error: ${messageOf(error)}` };
    }
    this.name = saltName(file);
    this.saveButton.disabled = "error" in outcome;
    this.message.replaceChildren("error" in outcome ? coloured(outcome.error) : "");
    const { scrollTop } = this.view.scrollDOM;
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: "error" in outcome ? "" : outcome.value },
    });
    this.view.scrollDOM.scrollTop = scrollTop;
  }
}
