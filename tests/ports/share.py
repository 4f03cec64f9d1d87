"""A plugin for pytest that runs a share of the tests: the same on every run, whichever others are added."""
import zlib

import pytest


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--one-in", type=int, default=1, help="run one test in so many, chosen by its name")


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    items[:] = [item for item in items if zlib.crc32(item.name.encode()) % config.getoption("one_in") == 0]
