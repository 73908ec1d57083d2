"""A disk without room, for any user."""

import resource
from contextlib import contextmanager


@contextmanager
def room_for(size):
    """Stand in for a full disk: no file can grow beyond this size."""
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, usual[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)
