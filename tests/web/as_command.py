"""A plugin for pytest that has the npm package answer for the command that ODFMP names.

One node serves many tests, since its start would take most of the time.
"""
import json
import os
import subprocess
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def node():
    with subprocess.Popen(["node", Path(__file__).with_name("odfmp.mjs")], encoding="utf-8",
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        yield process


@pytest.fixture(autouse=True)
def package_as_command(node, monkeypatch):
    def run(command, **options):
        if command[0] != os.environ["ODFMP"]:
            return real_run(command, **options)
        print(json.dumps({"folder": os.getcwd(), "words": command[1:]}), file=node.stdin, flush=True)
        done = json.loads(node.stdout.readline())
        if not done:
            pytest.skip("the package lacks this option or format")
        return subprocess.CompletedProcess(command, **done)

    real_run = subprocess.run
    monkeypatch.setattr(subprocess, "run", run)
