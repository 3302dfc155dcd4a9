"""How a call can end."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


class Result(NamedTuple):
    """The outcome for one right-hand side, or one eigenpair."""

    reason: str
    """"converged", or why not, such as "max-iterations"."""
    iterations: int
    residual: float
    """Relative, and recomputed in double precision."""
    stale: bool
    """Whether a kept or refreshed preconditioner did much worse than when it was new."""


class RapnetError(RuntimeError):
    """A fault of the environment, or the base of the other errors."""


class InputError(RapnetError, ValueError):
    """A bad matrix, vector or option. All ranks raise it, and the solver is as it was."""


class NotConvergedError(RapnetError):
    """``x`` holds the best iterate, and ``results`` the outcome for each of its columns."""

    def __init__(self, message: str, x: Floats, results: list[Result]) -> None:
        super().__init__(message, x, results)
        self.x = x
        self.results = results

    @property
    def reason(self) -> str:
        return next(each.reason for each in self.results if each.reason != "converged")

    def __str__(self) -> str:
        return str(self.args[0])
