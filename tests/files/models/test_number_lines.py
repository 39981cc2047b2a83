"""Numbers in text."""

import numpy as np
import pytest

from spacesim.files.models import number_lines

LINES = 400


@pytest.fixture(autouse=True)
def in_several_pieces(monkeypatch):
    monkeypatch.setattr(number_lines, "PIECE", 500)


def test_numbers_are_those_that_python_reads():
    rng = np.random.default_rng(0)
    rows = [rng.normal(size=size).tolist() for size in rng.integers(0, 4, LINES)]
    text = "".join("\t".join(map(repr, row)) + " \n" for row in rows)
    values, counts = number_lines.numbers(text.encode())
    assert values.tolist() == [value for row in rows for value in row]
    assert counts.tolist() == [len(row) for row in rows]


@pytest.mark.parametrize("word", ["1..2", "-", "1-2", "0x10", "1_000", "½"])
def test_a_word_that_is_no_number_is_named_with_its_line(word):
    with pytest.raises(number_lines.BadLine) as fault:
        number_lines.numbers(b"1 2 3\n" * LINES + f"4 {word}\n".encode())
    assert (fault.value.index, fault.value.cause) == (LINES, f"{word!r} is not a number")
