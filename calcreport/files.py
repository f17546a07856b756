"""Writing a set of files so that all of them arrive whole, or nothing changes."""

import os
import secrets
import shutil
import signal
import threading
from collections.abc import Collection, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from calcreport.errors import CalcreportError


def read_file(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise CalcreportError(f"{path}: cannot be read: {error.strerror}") from error


def write_files(files: Mapping[Path, bytes], *, overwrite: bool = True, private: Collection[Path] = ()) -> None:
    """Write every file or none, making folders as needed. Only their owner can read `private` paths."""
    path = Path()
    try:
        with ExitStack() as cleanup, ExitStack() as undo:
            for path in files:
                _check_place(path, overwrite)
            staged = {}
            for path, content in files.items():
                _make_folder(path.parent, undo)
                staged[path] = _stage(path, content, path in private, undo)
            # From here on only names change, which is quick, so Ctrl-C can wait.
            with _interrupts_deferred():
                for path, temporary in staged.items():
                    _put_in_place(temporary, path, overwrite, undo, cleanup)
                undo.pop_all()
                cleanup.close()
    except OSError as error:
        raise CalcreportError(f"{path}: cannot be written: {error.strerror or error}") from error


def check_folder(folder: Path) -> None:
    """So that long work is not begun for a folder that plainly cannot take it."""
    nearest = next(filter(os.path.lexists, (folder, *folder.parents)), folder)
    if not os.path.isdir(nearest):  # noqa: PTH112  # is_dir can raise
        raise CalcreportError(f"{nearest}: is a file, where a folder is needed")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise CalcreportError(f"{folder}: cannot be written: {nearest} is read-only")


@contextmanager
def using_temporary_files() -> Iterator[None]:
    """Round work that keeps files in the system's temporary folder, so that a full disk is a plain error."""
    try:
        yield
    except OSError as error:
        place = f"{name}: " if (name := error.filename2 or error.filename) else ""
        raise CalcreportError(
            f"a working file cannot be used: {place}{error.strerror or error}; "
            "if the temporary folder is full or read-only, set TMPDIR to another"
        ) from error


def _check_place(path: Path, overwrite: bool) -> None:
    if os.path.lexists(path) and not overwrite:
        raise CalcreportError(f"{path}: exists already, and is not overwritten")
    if path.exists() and not path.is_file():
        raise CalcreportError(f"{path}: cannot be written: it is {'a folder' if path.is_dir() else 'special'}")


def _make_folder(folder: Path, undo: ExitStack) -> None:
    for missing in reversed([each for each in (folder, *folder.parents) if not each.is_dir()]):
        if missing.is_file():
            raise CalcreportError(f"{missing}: is a file, where a folder is needed")
        if not missing.is_dir():  # "new/.." exists as soon as "new" does
            undo.callback(_remove_folder, missing)
            missing.mkdir(exist_ok=True)


def _stage(path: Path, content: bytes, private: bool, undo: ExitStack) -> Path:
    temporary = _spare_name(path)
    undo.callback(_remove, temporary)
    mode = 0o600 if private else 0o666
    with open(temporary, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())  # a full disk may only show itself here
    return temporary


def _put_in_place(temporary: Path, path: Path, overwrite: bool, undo: ExitStack, cleanup: ExitStack) -> None:
    if overwrite and os.path.lexists(path):
        former = _spare_name(path)
        cleanup.callback(_remove, former)
        try:
            os.link(path, former)  # the old file keeps its name until the new one takes it
        except OSError:
            shutil.copy2(path, former)
        temporary.replace(path)
        undo.callback(former.replace, path)
    else:
        path.touch(mode=0o600, exist_ok=False)  # claims the name, or fails if it was taken meanwhile
        undo.callback(_remove, path)
        temporary.replace(path)


@contextmanager
def _interrupts_deferred() -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread() or signal.getsignal(signal.SIGINT) is None:
        yield
        return
    received: list[int] = []
    handler = signal.signal(signal.SIGINT, lambda number, frame: received.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        if received:
            signal.raise_signal(signal.SIGINT)


def _spare_name(path: Path) -> Path:
    return path.with_name(f".calcreport-{secrets.token_hex(8)}.tmp")


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def _remove_folder(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()
