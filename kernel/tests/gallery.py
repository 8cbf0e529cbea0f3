"""Makes the pictures of docs/gallery.md by running that page."""

from session import ROOT, start
from test_documents import JAVA_BLOCK

if __name__ == "__main__":
    with start(ROOT / "docs") as session:
        for block in JAVA_BLOCK.findall((ROOT / "docs" / "gallery.md").read_text()):
            session.run(block)
