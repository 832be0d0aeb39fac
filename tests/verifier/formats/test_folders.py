"""Folders that must be written whole."""

from pathlib import Path

import pytest

from verifier import InputError
from verifier.formats.folders import write_folder

EARLIER = {"a": "old a", "b": "old b", "notes": "mine"}


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


def filled(folder, texts):
    for name, text in texts.items():
        (folder / name).write_text(text)


def failing():
    yield "half"
    raise OSError(28, "No space left on device")


def test_a_new_folder_is_made_whole_or_not_at_all(tmp_path):
    with pytest.raises(InputError, match="No space"):
        write_folder(tmp_path / "out", {"a": ["1"], "b": failing()})
    assert not any(tmp_path.iterdir())
    write_folder(tmp_path / "out", {"a": iter("123"), "b": []})
    assert contents(tmp_path / "out") == {"a": "123", "b": ""}


def test_earlier_files_are_replaced_together_and_others_are_kept(tmp_path):
    filled(tmp_path, EARLIER)
    with pytest.raises(InputError, match="No space"):
        write_folder(tmp_path, {"a": ["1"], "b": failing()})
    assert contents(tmp_path) == EARLIER
    write_folder(tmp_path, {"a": ["1"], "b": ["2"]})
    assert contents(tmp_path) == {"a": "1", "b": "2", "notes": "mine"}


@pytest.mark.parametrize("moves", range(4))
def test_a_stop_between_two_moves_is_undone(tmp_path, monkeypatch, moves):
    filled(tmp_path, EARLIER)
    rename, count = Path.rename, iter(range(100))

    def stopping(source, target):
        if next(count) == moves:
            raise KeyboardInterrupt
        rename(source, target)

    monkeypatch.setattr(Path, "rename", stopping)
    with pytest.raises(KeyboardInterrupt):
        write_folder(tmp_path, {"a": ["1"], "b": ["2"]})
    assert contents(tmp_path) == EARLIER


def test_a_file_that_only_shares_a_name_is_not_lost(tmp_path):
    filled(tmp_path, {"a": "mine", "c": ""})
    with pytest.raises(InputError, match="its a would be lost"):
        write_folder(tmp_path, {"a": ["1"], "b": ["2"]})
    with pytest.raises(InputError, match="Not a directory"):
        write_folder(tmp_path / "a", {"b": ["2"]})
    write_folder(tmp_path, {"a": ["1"], "b": ["2"]}, marks=["c"])
    assert contents(tmp_path) == {"a": "1", "b": "2", "c": ""}
