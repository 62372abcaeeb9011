// Timing that also runs in Deno and in a browser.

/**
 * Nanoseconds for each of the `units` (rows, say) that one call of `work` handles: the best of many short runs, since a
 * shared machine only ever adds time.
 */
export function time(work, units = 1, seconds = 0.5) {
  let calls = 1;
  let best = Number.POSITIVE_INFINITY;
  const end = performance.now() + 1000 * seconds;
  for (let runs = 0; runs < 3 || performance.now() < end; ) {
    const start = performance.now();
    for (let i = 0; i < calls; i++) work();
    const elapsed = performance.now() - start;
    if (elapsed < 2) {
      calls *= 2;
    } else {
      best = Math.min(best, elapsed / calls);
      runs++;
    }
  }
  return (1e6 * best) / units;
}

/** The times of two rivals, taken in turns so that a busy spell of the machine falls on both. */
export function race(ours, peer, units = 1, seconds = 0.5) {
  const turns = Array.from({ length: 5 }, () => [ours, peer].map((work) => time(work, units, seconds / 5)));
  const [first, second] = [0, 1].map((side) => Math.min(...turns.map((turn) => turn[side])));
  return { ours: first, peer: second };
}
