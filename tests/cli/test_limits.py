"""The limit that a count's error states is the one that holds."""

import pytest

TEMPERATURES = "--temperature-min 1e8 --temperature-max 1e9"


@pytest.mark.parametrize(
    ("line", "limit"),
    [
        ("crust --b-star-max 10", "2 to 20,000,"),
        ("heat --b-star-max 10", "2 to 20,000,"),
        ("capture 56Fe --b-star-max 10", "2 to 200,000,"),
        (f"capture 56Fe --b-star-max 10 {TEMPERATURES}", "each of 2 ranges"),
        ("rates 56Fe --b-star-max 10 --temperature 1e8 --density 1e9", "2 to 1,000,000,"),
        ("rates 56Fe --b-star 0 --temperature 1e8 --temperature 2e8", "2 to 500,000,"),
        (f"rates 56Fe --b-star-max 10 {TEMPERATURES} --density 1e9", "2 to 1,000,"),
        ("eos --b-star 0", "2 to 1,000,000,"),
        ("eos --b-star 0 --format lal", "2 to 100,000,"),
        ("eos --b-star 0 --format nscool", "reads at most 499 rows"),
    ],
)
def test_too_many_points(cli, line, limit):
    assert limit in " ".join(cli(f"{line} --points 1e9").err.split())
