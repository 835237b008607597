import shutil
from pathlib import Path

import pytest

from tests.production import servers
from tests.production.stack import Stack, compose_config, compose_services
from tests.service import passwords_in


def pytest_collection_modifyitems(items):
    for item in items:
        if Path(__file__).parent in item.path.parents:
            item.add_marker("production")


@pytest.fixture(scope="session")
def compose():
    if not shutil.which("docker-compose"):
        pytest.skip("docker-compose is not on PATH")
    return compose_config


@pytest.fixture(scope="session")
def services(compose):
    return compose_services()


@pytest.fixture(scope="session")
def programs(compose):
    for program in ("initdb", "redis-server"):
        if not servers.find(program):
            pytest.skip(f"{program} is not on PATH")


@pytest.fixture(scope="module")
def stack(programs, tmp_path_factory):
    with Stack(tmp_path_factory.mktemp("production")) as started:
        started.prepare()
        started.passwords = passwords_in(started.ingrade("demo"))
        started.up()
        yield started
