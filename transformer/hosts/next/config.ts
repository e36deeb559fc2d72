/** Changes a config, and keeps its form: an object, a promise of one, or a function that gives either. */
export function mapConfig<Config>(given: unknown, change: (config: Config) => Config): unknown {
  if (typeof given === "function") return (...args: unknown[]) => mapConfig(given(...args), change);
  return given instanceof Promise ? given.then((config) => mapConfig(config, change)) : change((given ?? {}) as Config);
}
