// What the routes do to a model, apart from HTTP and from storage.
import type { Input } from "../core/data.js";
import { Forecast } from "../core/forecast.js";
import type { Label } from "../core/labels.js";
import type { AnyLearner } from "../core/learner.js";
import { Row, stage } from "../core/row.js";
import { capture, rewind } from "../core/snapshot.js";
import { describe } from "../errors.js";
import { Scoreboard } from "../evaluation/scoreboard.js";
import { savedSchema } from "../io/saved-schema.js";
import { call } from "../wasm/memory.js";
import { badMessage } from "./http.js";
import type { Ledger, Said } from "./ledger.js";
import { type Body, type Item, ItemReader, mapItems } from "./requests.js";

/** The answer of /predict for one row. */
export interface Prediction {
  /** `null` from a classifier that has learnt nothing. */
  prediction: Label | null;
  /** From a classifier whose probabilities are trained as such. */
  probabilities?: Record<string, number>;
  /** From a Bayesian regressor. */
  variance?: number;
}

export class Service {
  readonly scoreboard: Scoreboard;
  private readonly probabilistic: boolean;
  private readonly staged = new Row();
  private readonly reader: ItemReader;

  constructor(
    readonly model: AnyLearner,
    readonly ledger: Ledger,
  ) {
    this.reader = new ItemReader(savedSchema(model));
    this.scoreboard = new Scoreboard(model);
    this.probabilistic = Reflect.get(model, "probabilistic") === true;
    if (ledger.state.metrics) rewind(this.scoreboard.whole, capture(ledger.state.metrics));
    ledger.state.metrics = this.scoreboard.whole;
  }

  private ask(x: Input): Said {
    const { model, probabilistic } = this;
    const { label, value, variance, classes, probabilities } = call(() => {
      const row = stage(x, this.staged);
      model.admit(row);
      return model.forecast(row, probabilistic || !model.isClassifier);
    });
    const count = probabilistic ? classes.length : 0;
    return { label, value, variance, classes: classes.slice(0, count), probabilities: probabilities.slice(0, count) };
  }

  private answer({ label, value, variance, classes, probabilities }: Said): Prediction {
    if (!this.model.isClassifier)
      return Number.isNaN(variance) ? { prediction: value } : { prediction: value, variance };
    if (!this.probabilistic) return { prediction: label ?? null };
    const byLabel = Object.fromEntries(classes.map((name, i) => [name, probabilities[i]]));
    return { prediction: label ?? null, probabilities: byLabel };
  }

  /** Predicts each row, and lets those with an id wait for their labels. If one row is refused, none waits. */
  predict(body: Body): Prediction | Prediction[] {
    const items = Array.isArray(body) ? body : [body];
    const answers = mapItems(body, ({ x }) => this.ask(this.reader.row(x))).map((said, i) => {
      const { id, x } = items[i];
      if (id !== undefined) this.ledger.hold(String(id), { row: JSON.stringify(x), said });
      return this.answer(said);
    });
    return Array.isArray(body) ? answers : answers[0];
  }

  /** Learns every row or none, and scores what the model said of each before it knew the label. */
  learn(body: Body): { rows: number } {
    const { model, ledger } = this;
    const ids = new Set<string>();
    const resolve = ({ x, id, y: given, weight = 1 }: Item) => {
      const y = this.reader.target(given);
      if (id === undefined) {
        const input = this.reader.row(x);
        return { input, y, weight, said: this.ask(input) };
      }
      if (ids.has(String(id))) throw badMessage(`The id ${describe(id)} is in the batch twice. Label a row once.`);
      ids.add(String(id));
      const { row, said } = ledger.find(String(id));
      return { input: this.reader.row(JSON.parse(row)), y, weight, said };
    };
    const rows = mapItems(body, resolve);
    if (Array.isArray(body)) {
      model.learnMany(
        rows.map(({ input }) => input),
        rows.map(({ y }) => y),
        rows.map(({ weight }) => weight),
      );
    } else {
      model.learn(rows[0].input, rows[0].y, rows[0].weight);
    }
    for (const id of ids) ledger.release(id);
    for (const { said, y, weight } of rows)
      if (weight > 0) this.scoreboard.score(Object.assign(new Forecast(), said), y);
    return { rows: model.rows };
  }
}
