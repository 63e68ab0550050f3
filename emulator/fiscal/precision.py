"""The decimal context of all our arithmetic. The user's own, or its default, may be any other."""

from collections.abc import Callable
from decimal import (
    ROUND_HALF_EVEN,
    Context,
    DivisionByZero,
    InvalidOperation,
    Overflow,
    localcontext,
    setcontext,
)
from functools import wraps
from typing import ParamSpec, TypeVar

A = ParamSpec("A")
R = TypeVar("R")

CONTEXT = Context(
    28, ROUND_HALF_EVEN, -999999, 999999, 1, 0, [], [InvalidOperation, DivisionByZero, Overflow]
)


def use_own_decimals() -> None:
    """For a thread of ours, as it starts."""
    setcontext(CONTEXT.copy())


def with_own_decimals(function: Callable[A, R]) -> Callable[A, R]:
    """For a public function or property that computes on the user's thread."""

    @wraps(function)
    def computed(*arguments: A.args, **options: A.kwargs) -> R:
        with localcontext(CONTEXT):
            return function(*arguments, **options)

    return computed
