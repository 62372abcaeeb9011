export const MODELS = new URL("../fixtures/models/", import.meta.url);

/** Plain data in which every list is cut to its first few items, to keep the stored answers small. */
function abridged(value) {
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value.slice(0, 5), abridged);
  if (typeof value !== "object" || value === null) return value ?? null;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, abridged(item)]));
}

/** What a model says, and what it says after learning more, which depends on the state of its generator too. */
export function behaviour(model, driver) {
  const before = abridged(driver.probe(model));
  driver.feed(model, driver.examples(80, 2));
  return { before, after: abridged(driver.probe(model)) };
}
