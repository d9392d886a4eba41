"""Asking for an estimate, and what a result says about being one."""

import numbers
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from . import _abi


@dataclass(frozen=True, kw_only=True)
class Approximation:
    """Says that a result is an estimate, and how good."""

    error: float
    """The likely root-mean-square error of a listed tie's cohesion, as a share of the threshold.

    It is an estimate too.
    """
    list_size: int
    """The neighbours in each of a point's lists."""
    seed: int
    """The seed that chose the samples."""

    def __str__(self) -> str:
        return f"an estimate, with cohesion off by about {100 * self.error:.2g}% of the threshold"


class Sampling(NamedTuple):
    """The fields of pald_options that ask for an estimate."""

    approximate: bool
    list_size: int
    seed: int


EXACT = Sampling(False, 0, 0)


def is_integer(value: object, least: int, most: int) -> bool:
    # True is an integer to Python, but pca=True is not a wish for one component.
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        return False
    return least <= int(value) <= most


def sampling_of(approximate: object, list_size: int | None, seed: int | None) -> Sampling:
    if not isinstance(approximate, bool | np.bool_):
        raise ValueError(f"approximate is {approximate!r}; use True or False")
    for name, value in ("list_size", list_size), ("seed", seed):
        if value is not None and not approximate:
            raise ValueError(
                f"{name} is only for an estimate; add approximate=True, or leave it out"
            )
    if list_size is not None and not is_integer(list_size, 16, 16384):
        raise ValueError(
            f"list_size is {list_size!r}; use an integer from 16 to 16384, or None for the default"
        )
    return Sampling(bool(approximate), int(list_size or 0), seed_of(seed))


def seed_of(seed: int | None) -> int:
    if seed is not None and not is_integer(seed, 0, 2**64 - 1):
        raise ValueError(f"seed is {seed!r}; use an integer from 0 to 2**64 - 1")
    return int(seed or 0)


def approximation_of(found: _abi.Approximation, seed: int) -> Approximation | None:
    if found.list_size == 0:
        return None
    return Approximation(error=found.error, list_size=found.list_size, seed=seed)
