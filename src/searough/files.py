"""Write a file whole or not at all."""

import os
import secrets
from collections.abc import Iterable, Iterator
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


def check_targets(targets: Iterable[Path | None], inputs: Iterable[str | Path] = ()) -> None:
    """Refuse, before any work, to write where it will fail, over an input, or twice to a file."""
    sources = [Path(each) for each in inputs if Path(each).exists()]
    seen: set[Path] = set()
    for target in filter(None, targets):
        if target.is_dir() or not target.resolve().parent.is_dir():
            cause = "it is a folder" if target.is_dir() else "its folder does not exist"
            raise InputError(f"Cannot write {target}: {cause}. Name a file in an existing folder.")
        if target.resolve() in seen:
            raise InputError(f"{target} is named for two outputs. Give each its own file.")
        seen.add(target.resolve())
        if target.exists() and any(_holds(source, target) for source in sources):
            raise InputError(
                f"{target} is an input, or in a folder of inputs, and is left as it is. "
                "Name another file."
            )


def _holds(source: Path, target: Path) -> bool:
    files = source.rglob("*") if source.is_dir() else [source]
    return any(file.exists() and file.samefile(target) for file in files)
