"""Writing a file so that a failure leaves the one that was there."""

import errno
import os
import secrets
import stat
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from ..study.errors import BowknotError

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_NO_RIGHT = (errno.EACCES, errno.EPERM, errno.EROFS)
# A file that is mounted on its own, as in a container, is busy.
_NOT_REPLACEABLE = (*_NO_RIGHT, errno.EBUSY)


def write_file(path: Path, content: bytes, sources: Sequence[Path] = ()) -> None:
    """Give the file this content, or raise and leave it as it was. It must not be one of the `sources`."""
    try:
        if path.exists() and any(path.samefile(source) for source in sources):
            raise BowknotError(str(path), "it is also an input, and would be lost", "Choose another name.")
        _write(path, content)
    except OSError as error:
        raise not_written(str(path), error) from None


def not_written(place: str, error: OSError) -> BowknotError:
    """Explain why the system refused to write."""
    if error.errno in _NO_ROOM:
        cure = "Free some space, or write to another disk."
    elif error.errno in _NO_RIGHT:
        cure = "Check the rights of the file and its folder, or write somewhere else."
    else:
        cure = "Check the path."
    return BowknotError(place, f"it cannot be written ({error.strerror})", cure)


def _write(path: Path, content: bytes) -> None:
    target = Path(os.path.realpath(path))
    try:
        old = path.stat()
    except FileNotFoundError:
        _replace(target, content, None)
        return
    if not stat.S_ISREG(old.st_mode) or _names_a_descriptor(path):
        path.write_bytes(content)
        return
    # A rename asks only for the folder's rights, and would replace a read-only file.
    os.close(os.open(target, os.O_WRONLY))
    try:
        _replace(target, content, old)
    except OSError as error:
        if error.errno not in _NOT_REPLACEABLE:
            raise
        _overwrite(target, content)


def _names_a_descriptor(path: Path) -> bool:
    """Whether it is like /dev/stdout. Whoever holds that file open would not see a new one of the same name."""
    folder = Path(os.path.realpath(path.parent))
    if folder.match("/dev/fd") or folder.match("/proc/*/fd"):
        return True
    return path.is_symlink() and _names_a_descriptor(folder / path.readlink())


def _replace(target: Path, content: bytes, old: os.stat_result | None) -> None:
    """Write a draft beside the target, and rename it once it is safely on the disk."""
    # The target's own name may already be as long as a name can be.
    draft = target.with_name(f".bowknot-{secrets.token_hex(6)}.tmp")
    mode = 0o600 if old else 0o666
    file = open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode))  # noqa: SIM115
    try:
        with file:
            if old:
                _copy_rights(target, old, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except BaseException:
        draft.unlink(missing_ok=True)
        raise
    # This makes the rename last through a power cut. Windows and some network disks cannot do it.
    with suppress(OSError):
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def _copy_rights(target: Path, old: os.stat_result, draft: Path) -> None:
    """Give the draft the old file's owner, mode and access list. Only root may do so with another user's file."""
    new = draft.stat()
    if (new.st_uid, new.st_gid) != (old.st_uid, old.st_gid):
        os.chown(draft, old.st_uid, old.st_gid)
    draft.chmod(stat.S_IMODE(old.st_mode))
    if hasattr(os, "getxattr"):
        # Most files have no access list.
        with suppress(OSError):
            os.setxattr(draft, "system.posix_acl_access", os.getxattr(target, "system.posix_acl_access"))


def _overwrite(target: Path, content: bytes) -> None:
    """Write into a file that cannot be replaced. It grows first, so a full disk shows before anything old is lost."""
    with open(target, "wb", buffering=0, opener=lambda name, flags: os.open(name, flags & ~os.O_TRUNC)) as file:

        def write_at(start: int, part: bytes) -> None:
            file.seek(start)
            while part:
                part = part[file.write(part) :]
            os.fsync(file.fileno())

        old_size = file.seek(0, os.SEEK_END)
        try:
            write_at(old_size, content[old_size:])
        except BaseException:
            file.truncate(old_size)
            raise
        write_at(0, content[:old_size])
        file.truncate(len(content))
        os.fsync(file.fileno())
