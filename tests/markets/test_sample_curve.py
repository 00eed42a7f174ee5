from tests.published import published
from xlsolv.markets.curves import sample_curve


def test_the_sample_curve_is_eiopas():
    assert list(sample_curve().maturities) == list(range(1, 151))
    assert list(sample_curve().rates) == published("eiopa_curves")["whole_curve"]
