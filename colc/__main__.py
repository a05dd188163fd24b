import sys

from .commands import dispatch
from .runtime.command.reporting import conduct


def main() -> int:
    return conduct(lambda: dispatch(sys.argv[1:]))


if __name__ == "__main__":
    sys.exit(main())
