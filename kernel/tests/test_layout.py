"""Rules of the source tree that span its modules."""

from collections import Counter

from session import ROOT

SOURCES = [
    *ROOT.glob("library/*/src/main/java/dev/**/*.java"),
    *ROOT.glob("kernel/src/main/java/dev/**/*.java"),
]


def test_no_class_name_is_used_twice() -> None:
    counts = Counter(file.stem for file in SOURCES if file.stem != "package-info")
    assert len(counts) > 100
    assert [name for name, count in counts.items() if count > 1] == []


def test_every_package_says_what_lives_there() -> None:
    folders = {file.parent for file in SOURCES}
    assert [folder for folder in folders if not (folder / "package-info.java").exists()] == []
