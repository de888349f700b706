// Connects the parts of the page.

import { content, type Trial } from "./content.js";
import { button, byId, element, notify, onClick } from "./dom.js";
import { ProgramEditor, TYPING_PAUSE } from "./editor.js";
import { Engine, messageOf, module } from "./engine.js";
import { Files } from "./files.js";
import { decode, encode } from "./link.js";
import { Prompt } from "./prompt.js";
import { type Context, LANGUAGES, type Language, LEVELS, languageOf, type Sequel } from "./protocol.js";
import { type Job, Runner } from "./runner.js";
import { type State, Store, THEMES } from "./store.js";
import { Tabs } from "./tabs.js";
import { Tour } from "./tour.js";
import { saltName, TranslationView } from "./translation.js";
import { TreeView } from "./tree.js";

const HISTORY_LENGTH = 200;

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const store = new Store();
const analyst = new Engine();
const files = new Files(store, analyst, fileOpened);
const editor = new ProgramEditor({
  analyst,
  name: () => files.current.name,
  edited: (text) => {
    files.edit(text);
    clearTimeout(redrawTimer);
    redrawTimer = setTimeout(redraw, TYPING_PAUSE);
  },
  run: (entry) => runForUser({ language: languageOf(files.current), entry }),
});
const runner = new Runner({ context, ran });
const prompt = new Prompt({
  analyst,
  file: () => (language() === "salt" ? { ...files.current, name: saltName(files.current) } : files.current),
  history: () => store.state.history,
  submit: (text, entries) => {
    if (entries.length === 0) return runner.more();
    remember(text);
    for (const entry of entries) runner.submit({ language: language(), entry });
  },
  stop: () => runner.stop(),
});
const tabs = new Tabs(redraw);
const translation = new TranslationView();
const tree = new TreeView({
  mark: (place) => editor.mark(place),
  showDerivation: () => tabs.focus("derivation"),
});
const tour = new Tour(store, runTrial);

const menus = {
  language: byId("language", HTMLSelectElement),
  strategy: byId("strategy", HTMLSelectElement),
  level: byId("level", HTMLSelectElement),
  theme: byId("theme", HTMLSelectElement),
};

/** The last CuMin expression, whose tree is shown. */
let expression: string | undefined;
/** The last entry about the open file that was neither a setting nor a definition. A link holds it. */
let lastQuestion = "";
/** What the tree in the page was drawn from, so that it keeps its unfolded parts until that changes. */
let drawn = "";
/** The settings as they were before a lesson changed them. */
let beforeLesson: Pick<State, "lesson" | "settings"> | undefined;
let redrawTimer: ReturnType<typeof setTimeout> | undefined;

/** The language of the prompt. A CuMin file can be asked in SaLT too, through its translation. */
function language(): Language {
  return languageOf(files.current) === "salt" ? "salt" : store.state.language;
}

function change(state: Partial<State>): void {
  store.update(state);
  const { settings, level, theme } = store.state;
  menus.language.value = language();
  menus.language.disabled = languageOf(files.current) === "salt";
  menus.strategy.value = settings.match(/\bstrategy=(\w+)/)?.[1] ?? "bfs";
  menus.level.value = level;
  menus.theme.value = theme;
  byId("settings", HTMLElement).textContent = settings.replace(/\bstrategy=\w+/, "").trim();
  byId("prompt", HTMLDivElement).className = language();
  document.documentElement.dataset.theme = theme === "system" && prefersDark.matches ? "dark" : theme;
}

function fileOpened(): void {
  expression = undefined;
  lastQuestion = "";
  change({ cuminDefinitions: [], saltDefinitions: [], language: "cumin" });
  editor.open(files.current.text);
  redraw();
}

/** Brings the visible tab up to date. */
function redraw(): void {
  const { settings, cuminDefinitions: definitions, level } = store.state;
  if (tabs.current === "salt") translation.show(files.current, level);
  if (tabs.current !== "tree") return;
  const request =
    expression === undefined
      ? undefined
      : { context: { file: files.current, settings, definitions }, expression, opened: [] };
  const key = JSON.stringify([request, languageOf(files.current)]);
  if (key === drawn) return;
  drawn = key;
  if (languageOf(files.current) === "salt") tree.explain("Search trees are drawn for CuMin files.");
  else if (request === undefined) tree.explain("Run an expression, and its search tree appears here.");
  else tree.show(request);
}

async function context(asked: Language, engine: Engine): Promise<Context | string> {
  const { settings, level, cuminDefinitions, saltDefinitions } = store.state;
  const [file, definitions] = [files.current, asked === "cumin" ? cuminDefinitions : saltDefinitions];
  if (asked === "cumin" || languageOf(file) === "salt") return { file, settings, definitions };
  const translated = await engine.call("translate", { file, level });
  return "error" in translated
    ? translated.error
    : { file: { name: saltName(file), text: translated.value }, settings, definitions };
}

function ran(job: Job, { settings, definitions }: Context, next: Sequel): void {
  change(
    job.language === "cumin"
      ? { settings, cuminDefinitions: definitions }
      : { settings, saltDefinitions: definitions },
  );
  if (next.kind === "search" || /^\s*:(?!(s|se|set|l|load|h|help)\b)/.test(job.entry))
    lastQuestion = job.entry;
  const asked = job.language === "cumin" ? job.entry.match(/^\s*:tree?\s(.*)/s)?.[1] : undefined;
  if (asked !== undefined) {
    expression = asked;
    tabs.select("tree");
  } else if (next.kind === "search" && job.language === "cumin") {
    expression = next.expression;
    if (tabs.current === "derivation") tabs.select("tree");
  } else if (next.kind === "edit") {
    editor.focusLine(next.line);
  } else if (next.kind === "load") {
    if (files.openNamed(next.name)) notify("note", `Loaded ${files.current.name}.`);
    else notify("problem", `There is no file ${next.name} here. Open brings one in from your computer.`);
  }
  if (tabs.current === "tree") redraw();
}

function remember(text: string): void {
  store.update({
    history: [...store.state.history.filter((old) => old !== text), text].slice(-HISTORY_LENGTH),
  });
}

/** Runs an entry that the user has clicked on, as if it had been typed. */
function runForUser(job: Job): void {
  change({ language: job.language });
  remember(job.entry);
  runner.stop();
  runner.submit(job);
  byId("console", HTMLElement).scrollIntoView({ block: "nearest" });
}

function runTrial({ language, entry }: Trial): void {
  // What one lesson has set must not change the results of the next.
  if (beforeLesson !== undefined && beforeLesson.lesson !== store.state.lesson) {
    change({ settings: beforeLesson.settings });
    beforeLesson = undefined;
  }
  if (entry.startsWith(":set"))
    beforeLesson ??= { lesson: store.state.lesson, settings: store.state.settings };
  if (store.state.origin !== content.program.name) files.openBuiltIn(content.program.name);
  tabs.select(language === "salt" || entry.startsWith(":translate") ? "salt" : "tree");
  runForUser({ language, entry });
}

async function share(): Promise<void> {
  const { settings, level, cuminDefinitions, saltDefinitions } = store.state;
  const definitions = language() === "cumin" ? cuminDefinitions : saltDefinitions;
  const { name, text: program } = files.current;
  const url = new URL(location.href);
  try {
    url.hash = await encode({
      name,
      program,
      expression: prompt.text || lastQuestion,
      settings,
      definitions,
      language: language(),
      level,
    });
  } catch (error) {
    return notify("problem", `This link ${messageOf(error)}.`);
  }
  const field = element("input", "link-field");
  Object.assign(field, { value: url.href, readOnly: true, ariaLabel: "Link" });
  const status = element("span", "", "A link to this program, with the expression and the settings:");
  notify("note", status, field);
  field.select();
  // A page that is served without HTTPS has no clipboard. The link can still be copied from the field.
  await navigator.clipboard?.writeText(url.href).then(
    () => status.replaceChildren("Copied a link to this program, with the expression and the settings:"),
    () => {},
  );
}

async function followLink(): Promise<void> {
  const fragment = location.hash.slice(1);
  if (fragment === "") return;
  // From here on the program is a file like any other, and a reload must show it with its changes.
  history.replaceState(null, "", location.pathname + location.search);
  try {
    const { name, program, expression, settings, definitions, language, level } = await decode(fragment);
    const before = store.state;
    files.add({ name, text: program });
    change({
      settings,
      language,
      level,
      ...(language === "cumin" ? { cuminDefinitions: definitions } : { saltDefinitions: definitions }),
    });
    tour.hide();
    prompt.text = expression;
    prompt.focus();
    const back = () => {
      files.openOwn(before.file);
      change({ ...before, history: store.state.history, showsTour: store.state.showsTour });
      notify("note", `You are back in ${before.file}. The link's program is among your files.`);
    };
    const way =
      before.isOwn && before.file !== files.current.name
        ? [" Your own work is kept. ", button("", back, `Back to ${before.file}`)]
        : [];
    notify("note", `The link's program is open as ${files.current.name}.`, ...way);
  } catch (error) {
    notify("problem", `This link ${messageOf(error)}. Nothing has changed.`);
  }
}

function chosen<T extends string>(
  menu: HTMLSelectElement,
  choices: readonly T[],
  action: (choice: T) => void,
): void {
  menu.addEventListener("change", () => {
    const choice = choices.find((it) => it === menu.value);
    if (choice !== undefined) action(choice);
  });
}

chosen(menus.theme, THEMES, (theme) => change({ theme }));
chosen(menus.level, LEVELS, (level) => {
  change({ level });
  redraw();
});
chosen(menus.language, LANGUAGES, (language) => {
  change({ language });
  if (language === "salt") tabs.select("salt");
});
menus.strategy.addEventListener("change", () =>
  runForUser({ language: language(), entry: `:set strategy=${menus.strategy.value}` }),
);
onClick("run-salt", () => {
  change({ language: "salt" });
  prompt.focus();
});
prefersDark.addEventListener("change", () => change({}));
const enlarge = onClick("enlarge", () => {
  enlarge.textContent = document.body.classList.toggle("enlarged") ? "Shrink" : "Enlarge";
  tree.fit("readable");
});
onClick("share", share);
addEventListener("hashchange", followLink);
module.catch((error) =>
  notify(
    "problem",
    `The playground cannot start: ${messageOf(error)}. It must be opened through a web server.`,
  ),
);

byId("notice", HTMLDivElement).replaceChildren();
change({});
editor.open(files.current.text);
tabs.select("tree");
followLink();
