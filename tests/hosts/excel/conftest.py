import pytest

from tests.hosts.excel.stand_ins import xlwings_as_on_windows
from xlsolv.hosts.excel.addin import addin_bytes

INTERPRETER = "C:\\Users\\Zoë O'Neil\\py env\\Scripts\\python.exe"


@pytest.fixture(scope="module")
def xlwings():
    with xlwings_as_on_windows() as module:
        yield module


@pytest.fixture(scope="session")
def addin():
    return addin_bytes(INTERPRETER)
