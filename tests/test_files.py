import pytest

from searough.errors import InputError
from searough.files import whole_file, write_text


def test_an_interrupted_write_leaves_the_old_file_and_nothing_else(tmp_path):
    target = tmp_path / "out.csv"
    write_text(target, "old")

    def write_half():
        with whole_file(target) as scratch:
            scratch.write_text("half")
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_half()
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out.csv", "old")]


def test_an_unwritable_path_is_named(tmp_path):
    with pytest.raises(InputError, match=r"Cannot write .*absent"):
        write_text(tmp_path / "absent" / "out.csv", "text")
