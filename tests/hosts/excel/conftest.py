import pytest

from tests.hosts.excel.stand_ins import xlwings_as_on_windows
from xlsolv import addin_build

INTERPRETER = "C:\\Users\\Zoë O'Neil\\py env\\Scripts\\python.exe"


@pytest.fixture(scope="module")
def xlwings():
    with xlwings_as_on_windows() as module:
        yield module


@pytest.fixture(scope="session")
def addin(tmp_path_factory):
    return addin_build(tmp_path_factory.mktemp("addin"), interpreter=INTERPRETER)[0].read_bytes()
