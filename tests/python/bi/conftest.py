import pytest

from support.postgres import INITDB, running_server


@pytest.fixture(scope="session")
def server_url():
    if not INITDB:
        pytest.skip("PostgreSQL's server is not installed; on Debian, apt-get install postgresql")
    with running_server() as url:
        yield url
