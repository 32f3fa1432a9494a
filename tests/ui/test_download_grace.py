import pytest
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.media_file_storage import MediaFileStorageError
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage

from hcrlab.ui import download_grace


def test_an_old_button_and_its_file_last_through_the_grace_and_no_longer(monkeypatch):
    def sweep_at(seconds):
        monkeypatch.setattr(download_grace, "monotonic", lambda: seconds)
        files.remove_orphaned_files()

    files = MediaFileManager(MemoryMediaFileStorage("/media"))
    download_grace.give_grace(files)
    old = files.add_deferred(lambda: "old", "text/csv", "here")
    made = files.execute_deferred(old).removeprefix("/media/")
    unused = files.add_deferred(lambda: "unused", "text/csv", "here")
    new = files.add_deferred(lambda: "new", "text/csv", "here")

    for seconds in (100, 101, 99 + download_grace.GRACE_SECONDS):
        sweep_at(seconds)
    assert files.read_file(made).content == b"old"
    assert files.execute_deferred(unused)

    sweep_at(100 + download_grace.GRACE_SECONDS)
    assert files.read_file(made) is None
    with pytest.raises(MediaFileStorageError):
        files.execute_deferred(old)
    assert files.execute_deferred(new)
