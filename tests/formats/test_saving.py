"""A save leaves the new file whole or the old one as it was, and changes nothing else about it."""

import errno
import os
import stat
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

from engine import BowknotError, load, save
from engine.cli import main
from engine.formats.saving import write_file
from tests.full_disk import room_for

NOBODY = 65534


@contextmanager
def unprivileged():
    """Root may write anywhere, so it acts as another user for a while."""
    user, group = os.geteuid(), os.getegid()
    if user == 0:
        os.setegid(NOBODY)
        os.seteuid(NOBODY)
    try:
        yield
    finally:
        os.seteuid(user)
        os.setegid(group)


@pytest.fixture
def old():
    """A file in a folder that every user can reach, unlike pytest's."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o777)
        path = Path(folder) / "old.json"
        path.write_bytes(b"what was there")
        yield path


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("name", ["old.json", "new.json"])
def test_a_full_disk_changes_nothing(old, name):
    study = load("tank_overfill")
    with pytest.raises(BowknotError, match=f"{name}: it cannot be written .* Free some space"), room_for(100):
        save(study, old.with_name(name))
    assert contents(old.parent) == {"old.json": b"what was there"}


@pytest.mark.parametrize("command", [["convert", "tank_overfill"], ["report", "pump_renewal", "--samples", "50", "-o"]])
def test_commands_keep_the_old_file_too(old, command, capsys):
    with room_for(100):
        status = main([*command, str(old)])
    assert status == 2 and "Free some space" in capsys.readouterr().err
    assert contents(old.parent) == {"old.json": b"what was there"}


def test_a_failure_that_only_syncing_shows_keeps_the_old_file(old, monkeypatch):
    def fail(_):
        raise OSError(errno.EDQUOT, "Disk quota exceeded")

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(BowknotError, match="quota"):
        write_file(old, b"new")
    assert contents(old.parent) == {"old.json": b"what was there"}


def test_links_are_followed_even_to_a_file_that_is_not_there_yet(old):
    for target in ("old.json", "new.json"):
        link = old.with_name(f"to {target}")
        link.symlink_to(target)
        write_file(link, b"new")
        assert link.is_symlink() and old.with_name(target).read_bytes() == b"new"


def test_a_loop_of_links_is_refused(tmp_path):
    (tmp_path / "loop").symlink_to("loop")
    with pytest.raises(BowknotError, match="symbolic links"):
        write_file(tmp_path / "loop", b"new")


def test_a_file_keeps_its_rights_and_a_new_one_gets_the_usual(old):
    usual, new = old.stat().st_mode, old.with_name("n" * 255)
    old.chmod(0o640)
    if os.geteuid() == 0:
        os.chown(old, NOBODY, NOBODY)
    before = old.stat()
    for path in (old, new):
        write_file(path, b"new")
    assert (stat.S_IMODE(old.stat().st_mode), old.stat().st_uid) == (0o640, before.st_uid)
    assert new.stat().st_mode == usual
    assert contents(old.parent) == {old.name: b"new", new.name: b"new"}


def test_a_read_only_file_is_refused(old):
    old.chmod(0o444)
    with pytest.raises(BowknotError, match="Check the rights"), unprivileged():
        write_file(old, b"new")
    assert contents(old.parent) == {"old.json": b"what was there"}


@pytest.mark.parametrize("folder_mode", [0o555, 0o777])
def test_a_writable_file_is_written_in_any_folder_and_keeps_its_owner(old, folder_mode):
    owner = old.stat().st_uid
    old.chmod(0o666)
    old.parent.chmod(folder_mode)
    with unprivileged():
        with pytest.raises(BowknotError, match="Free some space"), room_for(100):
            write_file(old, b"long" * 100)
        assert contents(old.parent) == {"old.json": b"what was there"}
        for content in (b"longer than what was there", b"short"):
            write_file(old, content)
            assert contents(old.parent) == {"old.json": content}
    assert old.stat().st_uid == owner


def test_a_named_pipe_stays_one(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with os.fdopen(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_file(tmp_path / "pipe", b"new")
        assert reader.read() == b"new"


def test_a_link_like_dev_stdout_reaches_whoever_holds_the_file_open(old):
    with old.open("rb") as held:
        old.with_name("stdout").symlink_to(f"/dev/fd/{held.fileno()}")
        write_file(old.with_name("stdout"), b"new")
        assert held.read() == b"new"
