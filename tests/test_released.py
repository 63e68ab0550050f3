"""What a release offered is still there. Never edit a release's list: add the next one's."""

from pathlib import Path

import pytest

from support.surface import surface

RELEASES = sorted(Path(__file__).with_name("fixtures").glob("released-*.txt"))


@pytest.mark.parametrize("release", RELEASES, ids=lambda file: file.stem)
def test_no_public_name_option_or_route_is_missing(release):
    offered = set(release.read_text("utf-8").splitlines())
    assert "fiscalemu serve --state" in offered
    assert sorted(offered - surface()) == []
