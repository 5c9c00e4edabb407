import pytest

from tests.service.mock import listening
from tests.service.server import Server


@pytest.fixture(scope="session")
def running_server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("service")) as server:
        yield server


@pytest.fixture
def server(running_server):
    """A service with the default settings and an empty store."""
    yield running_server
    http = running_server.http
    for document in http.get("/documents", params={"limit": 1000}).json()["documents"]:
        http.delete(f"/documents/{document['id']}").raise_for_status()
    for graph in http.get("/store").json()["graphs"]:
        assert http.delete("/store", params={"graph": graph["iri"]}).status_code in (204, 403)


@pytest.fixture
def mock():
    with listening() as mock:
        yield mock
