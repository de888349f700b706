// What the editor shows beside the text: verdicts, buttons for the queries in comments, and one marked place.

import { type Extension, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  MatchDecorator,
  ViewPlugin,
  WidgetType,
} from "@codemirror/view";
import { button } from "./dom.js";
import type { Range, Verdict } from "./protocol.js";

export const setVerdicts = StateEffect.define<Verdict[]>();
export const setMark = StateEffect.define<Range | null>();

class Chip extends WidgetType {
  constructor(
    private readonly className: string,
    private readonly text: string,
    private readonly description: string,
    private readonly action: () => void,
  ) {
    super();
  }

  override eq(other: Chip): boolean {
    return this.description === other.description;
  }

  override toDOM(): HTMLElement {
    // The style sheet shows `data-text`, so that copying the program does not copy the chip.
    const chip = button(`chip ${this.className}`, this.action);
    chip.dataset.text = this.text;
    chip.title = this.description;
    chip.setAttribute("aria-label", this.description);
    return chip;
  }
}

/** `run` takes an entry for the prompt. */
export function annotations(run: (entry: string) => void): Extension {
  const chip = ({ name, at, verdict, reason }: Verdict) => {
    const widget = new Chip(verdict, verdict, `${name} is ${verdict}: ${reason.replaceAll("`", "")}`, () =>
      run(`:det ${name}`),
    );
    return Decoration.widget({ widget, side: 1 }).range(at);
  };
  const verdicts = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (old, { effects, changes }) => {
      const fresh = effects.find((effect) => effect.is(setVerdicts));
      return fresh === undefined ? old.map(changes) : Decoration.set(fresh.value.map(chip), true);
    },
    provide: (field) => EditorView.decorations.from(field),
  });
  // Verdicts of an older text are shown as outdated, since they may be false by now.
  const outdated = StateField.define<boolean>({
    create: () => false,
    update: (old, { effects, docChanged }) =>
      !effects.some((effect) => effect.is(setVerdicts)) && (old || docChanged),
    provide: (field) => EditorView.editorAttributes.from(field, (is) => ({ class: is ? "outdated" : "" })),
  });
  const mark = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (old, { effects, docChanged }) => {
      const place = effects.find((effect) => effect.is(setMark))?.value;
      if (place === undefined) return docChanged ? Decoration.none : old;
      return place === null
        ? Decoration.none
        : Decoration.set(Decoration.mark({ class: "marked" }).range(place.from, place.to));
    },
    provide: (field) => EditorView.decorations.from(field),
  });
  const queries = new MatchDecorator({
    regexp: /^-- > (.+)$/g,
    decorate: (add, _from, to, [, entry = ""]) => {
      add(
        to,
        to,
        Decoration.widget({ widget: new Chip("query", "run", `Run ${entry}`, () => run(entry)), side: 1 }),
      );
    },
  });
  const queryButtons = ViewPlugin.define(
    (view) => ({
      decorations: queries.createDeco(view),
      update(update) {
        if (update.docChanged || update.viewportChanged) this.decorations = queries.createDeco(update.view);
      },
    }),
    { decorations: (plugin) => plugin.decorations },
  );
  return [verdicts, outdated, mark, queryButtons];
}
