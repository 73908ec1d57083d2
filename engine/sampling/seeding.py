"""The random generators of many streams at once.

A stream's chunk is drawn from PCG64, seeded by `SeedSequence(seed, spawn_key=(name, chunk))`. Making that sequence
costs more than a chunk's draws. So NumPy hashes the seed and the name once, and the rest of its hash, which it keeps
stable between versions, is done here for all streams together.
"""

import hashlib
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.random.bit_generator import ISeedSequence
from numpy.typing import NDArray

Words = NDArray[np.uint32]
States = NDArray[np.uint64]
_POOL_WORDS, _STATE_WORDS = 4, 8
# The constants of SeedSequence's hash: a first multiplier, and the factor from each to the next.
_INTO_POOL = 0x43B0D7E5, 0x931E8875
_OUT_OF_POOL = 0x8B51F9DD, 0x58F38DED
_MIX_OLD, _MIX_NEW = np.uint32(0xCA01F9DD), np.uint32(0x4973F715)


class _Hashed(ISeedSequence):
    """Hands a generator the state that was worked out for it."""

    def __init__(self, state: States) -> None:
        self._state = state

    def generate_state(self, n_words: int, dtype: Any = np.uint32) -> States:
        return self._state


class Seeds:
    def __init__(self, seed: int, streams: Sequence[str]) -> None:
        names = [int.from_bytes(hashlib.sha256(stream.encode()).digest()[:16], "little") for stream in streams]
        pools = [np.random.SeedSequence(seed, spawn_key=(name,)).pool for name in names]
        self._pools = np.array(pools, np.uint32).reshape(-1, _POOL_WORDS)
        # Each word so far has used one multiplier for each word of the pool. A short seed is padded to fill it.
        words_so_far = np.array([max(_POOL_WORDS, _words_in(seed)) + _words_in(name) for name in names], int)
        steps = _POOL_WORDS * words_so_far[:, None] + np.arange(_POOL_WORDS + 1)
        self._into_pool = _multipliers(*_INTO_POOL, steps.max(initial=0))[steps]
        self._out_of_pool = _multipliers(*_OUT_OF_POOL, _STATE_WORDS)

    def states(self, chunk: int) -> States:
        """A row for each stream, which `generator_from` takes."""
        pools = _folded(_MIX_OLD * self._pools - _MIX_NEW * _hashed(np.array(chunk, np.uint32), self._into_pool))
        words = _hashed(np.tile(pools, _STATE_WORDS // _POOL_WORDS), self._out_of_pool)
        return np.ascontiguousarray(words, "<u4").view("<u8").astype(np.uint64)


def generator_from(state: States) -> np.random.Generator:
    return np.random.Generator(np.random.PCG64(_Hashed(state)))  # type: ignore[arg-type]


def _words_in(number: int) -> int:
    return max(1, (int(number).bit_length() + 31) // 32)


def _multipliers(first: int, factor: int, steps: int) -> Words:
    return np.cumprod(np.array([first] + [factor] * steps, np.uint32), dtype=np.uint32)


def _hashed(words: Words, multipliers: Words) -> Words:
    return _folded((words ^ multipliers[..., :-1]) * multipliers[..., 1:])


def _folded(words: Words) -> Words:
    return words ^ (words >> np.uint32(16))
