"""What the package raises and warns of."""

import re
import warnings
from collections.abc import Iterable, Mapping
from typing import Any


class Error(Exception):
    """The base of the package's own exceptions."""


class BadInputError(Error, ValueError):
    """A scenario, setting or file is wrong. The message is the tool's own."""


class EngineError(Error, RuntimeError):
    """The engine could not start, failed, or died."""


class ScenarioWarning(UserWarning):
    """Something that a reader of the figures should know. `code` says which kind it is, and `keys` are the scenario keys it names."""

    def __init__(self, *args: object, code: str = "", keys: Iterable[str] = ()) -> None:
        super().__init__(*args)
        self.code, self.keys = code, list(keys)


def printable(text: str) -> str:
    """Writes control characters and direction overrides as escapes, as the tool does, so that a name cannot steer the screen."""
    return re.sub("[\0-\t\v-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]", lambda found: f"\\u{ord(found[0]):04x}", text)


def warn(details: Iterable[Mapping[str, Any]], stacklevel: int) -> None:
    """Raises each of the engine's `warning_details` once, for the line that is `stacklevel` calls above the caller."""
    for text, detail in {detail["text"]: detail for detail in details}.items():
        warnings.warn(ScenarioWarning(printable(text), code=detail["code"], keys=detail["keys"]), stacklevel=stacklevel + 2)
