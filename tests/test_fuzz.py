"""A short, seeded form of `make fuzz`, without atheris."""

import random

import pytest

from support.fuzz_targets import TARGETS, seeds


@pytest.mark.parametrize("name", TARGETS)
def test_mangled_input_does_no_harm(name):
    target, chance = TARGETS[name], random.Random(name)
    originals = seeds(target)
    for _ in range(500):
        data = bytearray(chance.choice(originals))
        for _ in range(chance.randint(1, 3)):
            place = chance.randrange(1, len(data))
            data[place : place + chance.randint(0, 2)] = chance.choice(
                [chance.randbytes(1), b"9" * 7, b"|", b"-"]
            )
        target(bytes(data))  # which asserts
