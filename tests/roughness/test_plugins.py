import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from searough.errors import InputError, SearoughError
from searough.roughness.registry import backend_names, get_backend, plugin_problems

EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "plugin"

MODULE = """
from searough.roughness.backend import Backend

def steady(hs, tp):
    return 1e-4 * hs

class Careless(Backend):
    def solve(self, states):
        return states.hs

NUMBER = 3
"""
ENTRIES = {
    "steady": "mixed_plugins:steady",
    "careless": "mixed_plugins:Careless",
    "missing": "no_such_module:Model",
    "exits": "exiting_plugin:Model",
    "number": "mixed_plugins:NUMBER",
    "charnock": "mixed_plugins:steady",
}


def declare(folder, package, entries):
    info = folder / f"{package}-1.0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {package}\nVersion: 1.0\n")
    lines = [f"{name} = {target}" for name, target in entries.items()]
    (info / "entry_points.txt").write_text("\n".join(["[searough.roughness]", *lines]))


@pytest.fixture
def mixed(tmp_path, monkeypatch):
    (tmp_path / "mixed_plugins.py").write_text(MODULE)
    (tmp_path / "exiting_plugin.py").write_text("raise SystemExit('no licence')")
    declare(tmp_path, "mixed", ENTRIES)
    monkeypatch.syspath_prepend(tmp_path)
    return tmp_path


def run(folder, *arguments):
    paths = os.pathsep.join(filter(None, [str(folder), os.environ.get("PYTHONPATH")]))
    command = [sys.executable, "-m", "searough", *arguments, "--format", "json"]
    environment = os.environ | {"PYTHONPATH": paths}
    return json.loads(subprocess.check_output(command, env=environment))


def test_the_example_installs_and_runs_in_table_beside_broken_plugins(tmp_path):
    options = ["--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--no-compile"]
    install = [sys.executable, "-m", "pip", "install", *options, "--target", tmp_path, EXAMPLE]
    subprocess.run(install, check=True)
    declare(tmp_path, "broken", {"missing": ENTRIES["missing"]})
    choice = ["--roughness", "iec-charnock", "--set", "coastal=true", "--u10", "20"]
    table = run(tmp_path, "table", *choice, "-T", "10")
    assert len(table["rows"]) == 3
    for row in table["rows"]:
        assert row["z0"] == pytest.approx(0.034 * 20**2 * row["c10"] / 9.81, rel=1e-4)
    listing = run(tmp_path, "backends")
    assert "iec-charnock" in [row["name"] for row in listing["rows"]]
    assert any("'missing' cannot be loaded" in line for line in listing["warnings"])


def test_broken_plugins_leave_the_rest_working(mixed):
    names = backend_names()
    assert {"steady", "careless", "charnock"} == set(names) & set(ENTRIES)
    assert names.count("charnock") == 1
    problems = plugin_problems()
    assert [line.split("'")[1] for line in problems] == ["charnock", "exits", "missing", "number"]
    assert not any("\n" in line for line in problems)
    assert get_backend("steady")(2, 8).z0 == pytest.approx(2e-4)
    assert get_backend("charnock").needs_wind


def test_choosing_a_broken_plugin_names_it(mixed):
    with pytest.raises(InputError, match=r"'missing' cannot be loaded.*uninstall mixed"):
        get_backend("missing")
    with pytest.raises(SearoughError, match=r"'careless' failed.*must return a Solution"):
        get_backend("careless")(2, 8, 10)


def test_two_packages_cannot_share_a_name(mixed):
    declare(mixed, "rival", {"steady": "mixed_plugins:Careless"})
    with pytest.raises(InputError, match="both mixed and rival"):
        get_backend("steady")
