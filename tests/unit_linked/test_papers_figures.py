"""The figures that the worked examples are compared with are the paper's."""

import pytest

from tests.published import published
from workbooks.kochanski import PUBLISHED


@pytest.mark.parametrize("premium_type", ["single", "regular"])
def test_kochanskis_published_figures(premium_type):
    ours, printed = PUBLISHED[premium_type], published("kochanski")[premium_type]
    for part, rows in printed.items():
        assert {name: ours[part][name] for name in rows} == rows
