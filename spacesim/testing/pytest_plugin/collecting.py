"""Flights that pytest collects with no test code: one test for each shot."""

from collections.abc import Iterator
from pathlib import Path

import pytest

from spacesim import limits
from spacesim.errors import UserError
from spacesim.files.disk.reading import read_bytes
from spacesim.files.flight_text import has_shots
from spacesim.testing.baselines.folders import flights_to_check
from spacesim.testing.checking import Settings
from spacesim.testing.pytest_plugin import scratch
from spacesim.testing.pytest_plugin.checking import check_in_pytest, failure_message
from spacesim.testing.pytest_plugin.run import current_run
from spacesim.testing.shots import Outcome


class FlightFile(pytest.File):
    """A collected flight. The first of its tests to run plays it for all of them."""

    def collect(self) -> Iterator["ShotTest"]:
        try:
            if not has_shots(read_bytes(self.path, limits.FLIGHT_BYTES)):  # such as a scene
                return
            (flight,) = flights_to_check([self.path], None, None)
        except UserError as error:
            raise self.CollectError(str(error)) from None
        run = current_run()
        assert run
        run.shots_found.update(flight.playable.flight.shots)
        for shot in flight.chosen_shots(run.shots):
            yield ShotTest.from_parent(self, name=shot)

    def play(self) -> dict[str, Outcome] | str:
        """Return the outcome of each shot that is selected, or an error's message."""
        run = current_run()
        assert run
        shots = [test.name for test in self.session.items if test.path == self.path]
        try:
            flights = flights_to_check([self.path], None, None)
            in_order = flights[0].chosen_shots(shots)
            outcomes = check_in_pytest(run, flights, Settings(run.writes, shots=shots), True)
        except UserError as error:
            return str(error)
        return dict(zip(in_order, outcomes, strict=True))


class ShotTest(pytest.Item):
    """One shot of a flight."""

    parent: FlightFile

    def runtest(self) -> None:
        run = current_run()
        assert run
        outcomes = scratch.once(
            scratch.file_for(run.scratch, self.path, ".outcomes"), self.parent.play
        )
        if isinstance(outcomes, str):
            pytest.fail(outcomes, pytrace=False)
        if not outcomes[self.name].passed:
            pytest.fail(failure_message([outcomes[self.name]]), pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, f"{self.path.name}: {self.name}"
