"""What the Python peers share: the request on standard input, the timing rule of bench/timing.js, and the reply."""

import json
import sys
import warnings
from time import perf_counter

# A deprecation notice on every call would be timed too.
warnings.simplefilter("ignore", FutureWarning)


def request():
    return json.load(sys.stdin)


def reply(result):
    json.dump(result, sys.stdout)


def time(work, units=1, seconds=0.5):
    """Nanoseconds for each of the units that one call handles: the best of many runs."""
    best, runs, end = float("inf"), 0, perf_counter() + seconds
    while runs < 3 or perf_counter() < end:
        start = perf_counter()
        work()
        best = min(best, perf_counter() - start)
        runs += 1
    return 1e9 * best / units
