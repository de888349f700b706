// Completion as both editors offer it. Nothing is chosen until the user says so, since Enter must not change a word.

import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
  moveCompletionSelection,
  selectedCompletion,
} from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { type Command, keymap, tooltips } from "@codemirror/view";

/** Without an open list, Tab moves the focus as it does everywhere. */
const acceptFirst: Command = (view) =>
  (selectedCompletion(view.state) !== null || moveCompletionSelection(true)(view)) && acceptCompletion(view);

export function completion(
  source: (context: CompletionContext) => Promise<CompletionResult | null>,
): Extension {
  return [
    // Outside the pane, which would clip the list.
    tooltips({ parent: document.body }),
    autocompletion({
      override: [(context) => source(context).catch(() => null)],
      selectOnOpen: false,
      interactionDelay: 0,
    }),
    keymap.of([{ key: "Tab", run: acceptFirst }]),
  ];
}
