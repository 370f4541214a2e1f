"""Write a file whole or not at all."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from searough.errors import InputError

PathLike = str | os.PathLike[str]


@contextmanager
def whole_file(path: PathLike) -> Iterator[Path]:
    """Yield a scratch path to write to; it replaces `path` only if the block ends cleanly."""
    target = Path(path)
    try:
        if target.exists() and not (target.is_file() or target.is_dir()):
            # A device or a pipe, such as /dev/null, must be written to and never replaced.
            yield target
            return
        target = target.resolve()
        # The suffix is kept because writers choose their format by it.
        scratch = target.with_name(f".{secrets.token_hex(6)}.part{target.suffix}")
        scratch.touch(exist_ok=False)
        try:
            yield scratch
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"Cannot write {path}: {error.strerror or error}. "
            "Name a file in a folder that exists and that you may write to."
        ) from error


def write_text(path: PathLike, text: str) -> None:
    with whole_file(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="\n")
