import shutil

import pytest

from tests.hosts.calc.office import Office, private_environment, xlsolv_command


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    """The environment of a user who has typed `xlsolv addin install`."""
    if not all(map(shutil.which, ("soffice", "Xvfb", "xdotool"))):
        pytest.skip("LibreOffice, Xvfb and xdotool are needed.")
    environment = private_environment(tmp_path_factory.mktemp("home é"))
    done = xlsolv_command(environment, "addin", "install")
    assert "Installed for Calc" in done.stdout, done.stderr
    return environment


@pytest.fixture(scope="module")
def calc(installed):
    with Office(installed) as office:
        yield office
