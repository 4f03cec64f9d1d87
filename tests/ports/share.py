"""A plugin for pytest that runs the end-to-end tests, or a share of them, on a port."""
import zlib
from collections.abc import Generator
from typing import Any

import pytest

# What tests/web/odfmp.mjs says of an option or a format that the npm package lacks.
NOT_IN_THE_PACKAGE = "this is beyond the npm package"


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--one-in", type=int, default=1, help="run one test in so many, chosen by its name")


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    items[:] = [item for item in items if zlib.crc32(item.name.encode()) % config.getoption("one_in") == 0]


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item: pytest.Item, call: pytest.CallInfo[None]) -> Generator[None, Any, None]:
    report = (yield).get_result()
    if call.excinfo and NOT_IN_THE_PACKAGE in str(call.excinfo.value):
        report.outcome, report.longrepr = "skipped", (str(item.path), 0, NOT_IN_THE_PACKAGE)
