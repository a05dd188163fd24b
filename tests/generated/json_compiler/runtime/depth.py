"""Room for deep nesting, for as long as a translation runs in any thread.

Calls between Python functions use no C stack, so the recursion limit can be raised safely. The cycle collector is
paused too: a translation makes many containers and little garbage, and the collector would go over them in vain.
"""

from __future__ import annotations

import gc
import sys
from _thread import allocate_lock

RECURSION_LIMIT = 500_000


class _Room:
    def __init__(self) -> None:
        self.lock = allocate_lock()
        self.users = 0
        self.before = (0, False)

    def __enter__(self) -> None:
        with self.lock:
            if not self.users:
                self.before = (sys.getrecursionlimit(), gc.isenabled())
                sys.setrecursionlimit(max(RECURSION_LIMIT, self.before[0]))
                gc.disable()
            self.users += 1

    def __exit__(self, *_: object) -> None:
        with self.lock:
            self.users -= 1
            if not self.users:
                sys.setrecursionlimit(self.before[0])
                if self.before[1]:
                    gc.enable()


# Each generated package has its own copy of this module, and all of them must count their users together.
ROOM: _Room = vars(sys).setdefault("_colc_room", _Room())
