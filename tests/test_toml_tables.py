from dataclasses import dataclass

import pytest

from searough.errors import SiteFileError
from searough.toml_tables import load_toml

TEXT = 'format_version = 1\nname = "Ål\u00a0A"\nhours = 3\n'


@dataclass(frozen=True)
class Settings:
    name: str
    hours: float


@pytest.mark.parametrize(
    "content",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.replace("\n", "\r\n").encode("utf-16"),
        TEXT.replace(" = ", "\u00a0=\u00a0").encode(),
    ],
)
def test_resaved_files_give_the_same_settings(content, tmp_path):
    (tmp_path / "a.toml").write_bytes(content)
    assert load_toml(tmp_path / "a.toml", Settings, 1) == Settings("Ål\u00a0A", 3.0)


@pytest.mark.parametrize(
    ("content", "cause"),
    [(TEXT.encode("cp1252"), "line 2 is not UTF-8"), (b'format_version = "1"', "in quotes")],
)
def test_cause_is_named(content, cause, tmp_path):
    (tmp_path / "a.toml").write_bytes(content)
    with pytest.raises(SiteFileError, match=cause):
        load_toml(tmp_path / "a.toml", Settings, 1)
