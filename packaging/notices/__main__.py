"""Print the third-party notices. Run `python3 -m notices` in the packaging folder."""

import sys

from .crates import shipped_crates
from .document import document
from .licences import LicenceError


def main() -> None:
    try:
        notices = document(shipped_crates())
    except LicenceError as error:
        sys.exit(f"The notices cannot be written.\n{error}")
    sys.stdout.buffer.write(notices.encode())


if __name__ == "__main__":
    main()
