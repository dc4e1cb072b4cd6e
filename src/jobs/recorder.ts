import type { EventKind, Observer, Silhouette } from "../engine/observer";
import { labels, seriesLabels } from "./catalogue";
import type { Form, Progress, Series, Stage, Trace, TraceEvent } from "./result";

const MOST_STEPS = 1024;
const MOST_CURVES = 32;
const MOST_EVENTS_OF_A_KIND = 256;
const FORM_COLUMNS = 64;
const REPORT_INTERVAL_MILLISECONDS = 100;

export interface Listener {
  onProgress?(progress: Progress): void;
  /** Polled by solvers that can stop early and keep what has converged. */
  stopRequested?(): boolean;
}

/** Keeps evenly spaced items of a sequence of unknown length, and always its last. */
class Thinned<Item> {
  private kept: Item[] = [];
  latest?: Item;
  private spacing = 1;
  total = 0;

  constructor(private readonly capacity: number) {}

  add(item: Item): void {
    this.latest = item;
    if (this.total++ % this.spacing !== 0) return;
    if (this.kept.push(item) < this.capacity) return;
    this.kept = this.kept.filter((_, i) => i % 2 === 0);
    this.spacing *= 2;
  }

  items(): Item[] {
    const { kept, latest } = this;
    return latest === undefined || kept.at(-1) === latest ? [...kept] : [...kept, latest];
  }
}

class History {
  readonly steps = new Thinned<{ step: number; values: number[] }>(MOST_STEPS);
  readonly events = new Map<EventKind, Thinned<TraceEvent>>();

  addEvent(kind: EventKind, value?: number): void {
    if (!this.events.has(kind)) this.events.set(kind, new Thinned(MOST_EVENTS_OF_A_KIND));
    const step = this.steps.latest?.step ?? 1;
    this.events.get(kind)?.add(Number.isFinite(value) ? { kind, step, value } : { kind, step });
  }

  toSeries(id: string): Series {
    const kept = this.steps.items();
    const width = Math.max(...kept.map(({ values }) => values.length));
    return {
      id,
      ...(seriesLabels[id] ?? { title: id, step: "Step", value: id, scale: "log" }),
      steps: kept.map(({ step }) => step),
      curves: Array.from({ length: width }, (_, curve) =>
        kept.map(({ values }) => (Number.isFinite(values[curve]) ? values[curve] : null)),
      ),
      events: [...this.events.values()]
        .flatMap((events) => events.items())
        .sort((a, b) => a.step - b.step),
    };
  }
}

/** The observer that builds a result's trace and reports progress. */
export class Recorder implements Observer {
  /** Whether the method at work heeds `stopRequested`. */
  stoppable = false;
  private readonly finished: Stage[] = [];
  private current?: { id: string; start: number };
  private fraction = 0;
  private readonly histories = new Map<string, History>();
  private latestHistory?: History;
  /** Events that came before their stage's first step, and will be marked on it. */
  private early: [EventKind, number | undefined][] = [];
  private readonly counts: Record<string, number> = {};
  private readonly forms = new Map<string, Form>();
  private lastReport = -Infinity;

  constructor(private readonly listener: Listener = {}) {}

  stage(id: string): void {
    if (this.current?.id === id) return;
    this.finished.splice(0, Infinity, ...this.stages());
    this.current = { id, start: performance.now() };
    this.latestHistory = undefined;
    this.progress(0);
  }

  progress(fraction: number): void {
    this.fraction = Math.max(0, Math.min(1, fraction));
    this.report();
  }

  step(series: string, value: number | ArrayLike<number>, position?: number): void {
    const history = this.histories.get(series) ?? new History();
    this.histories.set(series, history);
    this.latestHistory = history;
    const values = typeof value === "number" ? [value] : Array.from(value).slice(0, MOST_CURVES);
    history.steps.add({ step: position ?? history.steps.total + 1, values });
    for (const event of this.early.splice(0)) history.addEvent(...event);
    this.count(series, 1);
    this.report();
  }

  event(kind: EventKind, value?: number): void {
    this.count(kind, 1);
    if (this.latestHistory) this.latestHistory.addEvent(kind, value);
    else if (!this.early.some(([seen]) => seen === kind)) this.early.push([kind, value]);
  }

  count(id: string, amount: number): void {
    this.counts[id] = (this.counts[id] ?? 0) + amount;
  }

  form(id: string, silhouette: Silhouette): void {
    const { rows, cols } = silhouette;
    const samples = Math.min(cols, FORM_COLUMNS);
    const spans = Array.from({ length: samples }, (_, sample) => {
      const col = Math.round((sample * (cols - 1)) / Math.max(1, samples - 1));
      return [col, ...silhouette.span(col)] as const;
    });
    this.forms.set(id, { id, label: labels[id] ?? id, rows, cols, spans });
  }

  stopRequested(): boolean {
    return this.listener.stopRequested?.() ?? false;
  }

  /** Reports now, however recent the last report was. */
  flush(): void {
    this.lastReport = -Infinity;
    this.report();
  }

  trace(): Trace {
    return {
      stages: this.stages(),
      series: [...this.histories].map(([id, history]) => history.toSeries(id)),
      counts: { ...this.counts },
      forms: [...this.forms.values()],
    };
  }

  /** A stage that is entered again adds to its earlier time, which bounds the list. */
  private stages(): Stage[] {
    if (!this.current) return [];
    const { id, start } = this.current;
    const seconds = (performance.now() - start) / 1000;
    if (!this.finished.some((stage) => stage.id === id)) {
      return [...this.finished, { id, label: labels[id] ?? id, seconds }];
    }
    return this.finished.map((stage) =>
      stage.id === id ? { ...stage, seconds: stage.seconds + seconds } : stage,
    );
  }

  private report(): void {
    if (!this.listener.onProgress || !this.current) return;
    const now = performance.now();
    if (now - this.lastReport < REPORT_INTERVAL_MILLISECONDS) return;
    this.lastReport = now;
    const stage = labels[this.current.id] ?? this.current.id;
    const { fraction, stoppable } = this;
    this.listener.onProgress({ stage, fraction, stoppable, trace: this.trace() });
  }
}
