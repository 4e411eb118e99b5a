"""What each release promised, as `pin` wrote it. No promise is ever changed or removed."""

from pathlib import Path

RELEASES = sorted(Path(__file__).parent.glob("[0-9]*.*.*"))
