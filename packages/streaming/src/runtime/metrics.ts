import { Counter, Gauge, Histogram, Registry } from "prom-client";

const PREFIX = "laspeyres_";
const SECONDS = [0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 60];

/** One process's metrics. Asking twice for a name gives the same metric, so shards and restores share it. */
export class Metrics {
  readonly registry = new Registry();

  counter(name: string, help: string, labelNames: readonly string[] = []): Counter {
    const found = this.registry.getSingleMetric(PREFIX + name);
    return found instanceof Counter ? found : new Counter(this.#settings(name, help, labelNames));
  }

  gauge(name: string, help: string, labelNames: readonly string[] = []): Gauge {
    const found = this.registry.getSingleMetric(PREFIX + name);
    return found instanceof Gauge ? found : new Gauge(this.#settings(name, help, labelNames));
  }

  seconds(name: string, help: string, labelNames: readonly string[] = []): Histogram {
    const found = this.registry.getSingleMetric(PREFIX + name);
    return found instanceof Histogram
      ? found
      : new Histogram({ ...this.#settings(name, help, labelNames), buckets: SECONDS });
  }

  #settings(name: string, help: string, labelNames: readonly string[]) {
    return { name: PREFIX + name, help, labelNames, registers: [this.registry] };
  }
}
