"""Best CPU times of interleaved runs, with every result checked."""

import gc
import time


def best_times(entrants, rounds):
    """`entrants` maps a name to (function, text, right result). Gives each name's best time in seconds."""
    best = dict.fromkeys(entrants, float("inf"))
    for _ in range(rounds):
        for name, (function, text, expected) in entrants.items():
            gc.collect()
            gc.freeze()  # No entrant pays for collections that walk over the others' data.
            start = time.process_time()
            result = function(text)
            best[name] = min(best[name], time.process_time() - start)
            if result != expected:
                raise SystemExit(f"{name} gave a wrong result")
            del result
    return best
