// Runs entries one after another, and shows their output in the log.

import { button, byId, coloured, element, onClick, withCode } from "./dom.js";
import { Cancelled, Engine, messageOf } from "./engine.js";
import type { Context, Language, Sequel } from "./protocol.js";

const PAGE = 20;
const LARGE_PAGE = 500;
/** How long work gets to end by itself after Stop, in milliseconds. Only a search listens, and then says what it found. */
const GRACE = { search: 300, other: 40 };
/** How long work may take before its progress is shown, in milliseconds. */
const PATIENCE = 400;
/** Older entries leave the log, which would otherwise slow the page down. */
const MOST_ENTRIES = 200;

export interface Job {
  language: Language;
  entry: string;
}

interface Surroundings {
  /** What the entry runs in, or else the coloured message that says why there is nothing. */
  context: (language: Language, engine: Engine) => Promise<Context | string>;
  ran: (job: Job, context: Context, next: Sequel) => void;
}

export class Runner {
  private readonly engine = new Engine();
  private readonly log = byId("log", HTMLDivElement);
  private readonly progress = byId("progress", HTMLDivElement);
  private readonly stopButton = onClick("stop", () => this.stop());
  private readonly queue: Job[] = [];
  private current: Job | undefined;
  private isStopping = false;
  private isSearching = false;
  /** Tells a paused search how many more results are wanted. */
  private resume: ((results: number) => void) | undefined;

  constructor(private readonly around: Surroundings) {
    this.engine.prepare();
    onClick("clear", () => {
      this.stop();
      this.log.replaceChildren();
    });
  }

  /** The job waits for those before it, but not for a search that has paused. */
  submit(job: Job): void {
    this.queue.push(job);
    this.resume?.(0);
    if (this.current === undefined) this.work();
  }

  more(): void {
    this.resume?.(PAGE);
  }

  stop(): void {
    const stopped = this.current;
    if (stopped === undefined) return;
    this.isStopping = true;
    for (const job of this.queue.splice(0))
      this.begin(job).append(element("span", "doubtful", "not run, because of Stop"));
    this.resume?.(0);
    setTimeout(
      () => this.current === stopped && this.engine.cancel(),
      this.isSearching ? GRACE.search : GRACE.other,
    );
  }

  private async work(): Promise<void> {
    this.stopButton.disabled = false;
    for (let job = this.queue.shift(); job !== undefined; job = this.queue.shift()) {
      this.current = job;
      this.isStopping = false;
      this.isSearching = false;
      const output = this.begin(job);
      const timer = setTimeout(
        () => this.resume === undefined && this.progress.replaceChildren("Working…"),
        PATIENCE,
      );
      try {
        await this.run(job, output);
      } catch (error) {
        const isStop = error instanceof Cancelled;
        this.show(
          output,
          element(
            "span",
            isStop ? "doubtful" : "bad",
            isStop ? "the work was interrupted" : `error: ${messageOf(error)}`,
          ),
        );
      }
      clearTimeout(timer);
      this.progress.replaceChildren();
    }
    this.current = undefined;
    this.stopButton.disabled = true;
  }

  /** Adds the job to the log, and returns the place for its output. */
  private begin({ language, entry }: Job): HTMLElement {
    const output = element("pre", "output");
    this.log.append(element("div", "entry", element("pre", `typed ${language}`, entry), output));
    if (this.log.childElementCount > MOST_ENTRIES) this.log.firstElementChild?.remove();
    this.log.scrollTop = this.log.scrollHeight;
    return output;
  }

  /** Follows the output, unless the user has scrolled up to read. */
  private show(place: HTMLElement, content: Node): void {
    const isAtEnd = this.log.scrollTop + this.log.clientHeight >= this.log.scrollHeight - 40;
    place.append(content);
    if (isAtEnd) this.log.scrollTop = this.log.scrollHeight;
  }

  private async run(job: Job, output: HTMLElement): Promise<void> {
    const context = await this.around.context(job.language, this.engine);
    if (typeof context === "string") return this.show(output, coloured(context));
    const { next, ...ran } = await this.engine.call("run", { context, entry: job.entry });
    this.show(output, coloured(ran.output));
    output.classList.toggle("report", next.kind !== "search");
    // A report is read from its beginning.
    const entry = output.parentElement;
    if (entry !== null && entry.offsetHeight > this.log.clientHeight) this.log.scrollTop = entry.offsetTop;
    this.around.ran(job, { file: context.file, settings: ran.settings, definitions: ran.definitions }, next);
    if (next.kind === "search") await this.search(output);
  }

  private async search(output: HTMLElement): Promise<void> {
    this.isSearching = true;
    let [wanted, isDeclined, since] = [PAGE, false, performance.now()];
    for (;;) {
      const slice = await (this.isStopping || isDeclined
        ? this.engine.call("stop", {})
        : this.engine.call("advance", { results: wanted }));
      if (slice.output !== "") this.show(output, coloured(slice.output));
      wanted -= slice.results;
      if (slice.state === "ended") {
        if (slice.end === "memory") this.engine.retire();
        return;
      }
      if (slice.state === "paused") {
        wanted = this.isStopping || this.queue.length > 0 ? 0 : await this.pause(output);
        isDeclined = wanted === 0;
        since = performance.now();
      } else if (performance.now() - since > PATIENCE) {
        const advice = slice.advice === null ? [] : [element("div", "", ...withCode(slice.advice))];
        this.progress.replaceChildren(`Searching: ${slice.progress}`, ...advice);
      }
    }
  }

  private async pause(output: HTMLElement): Promise<number> {
    this.progress.replaceChildren();
    const more = (results: number) => button("", () => this.resume?.(results), `${results} more`);
    const pager = element("div", "pager", more(PAGE), more(LARGE_PAGE));
    const wanted = await new Promise<number>((resolve) => {
      this.resume = resolve;
      this.show(output, pager);
    });
    this.resume = undefined;
    // The buttons go, so the keyboard needs another place.
    if (pager.contains(document.activeElement)) this.log.focus({ preventScroll: true });
    pager.remove();
    return wanted;
  }
}
