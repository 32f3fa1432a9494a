import pytest

from hcrlab.wording import number


@pytest.mark.parametrize(
    ("share", "text"),
    [
        (0, "0%"),
        (0.0004, "<0.1%"),
        (0.052, "5.2%"),
        (0.314, "31%"),
        (0.996, "99.6%"),
        (0.9999, ">99.9%"),
        (1 - 1e-12, "100%"),
        (1.004, "100%"),
        (12.5, "1,250%"),
    ],
)
def test_a_share_is_never_rounded_to_none_or_all(share, text):
    assert number(share, "%") == text
