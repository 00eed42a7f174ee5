from tests.published import published
from xlsolv.mortality import dav2008t


def test_dav_2008_t():
    assert {"male": list(dav2008t().male), "female": list(dav2008t().female)} == published("dav2008t")
