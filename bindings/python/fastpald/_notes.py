"""What the command would say in a note."""

import inspect
import warnings


class InputWarning(UserWarning):
    """The input was mended, or may not be read as you meant."""


def note(message: str) -> None:
    """Warn, at the line that called the package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, InputWarning, stacklevel=level)
