"""Sums up Maven's and pytest's reports, and names every test that was skipped."""

import argparse
import re
import sys
from pathlib import Path
from xml.etree import ElementTree

# What no package registry can supply.
ALLOWED_SKIPS = ("needs a GPU", "needs classic IJava")


def reason_for(skipped: ElementTree.Element) -> str:
    text = f"{skipped.get('message', '')}\n{skipped.text or ''}".strip()
    needs = re.search(r"needs .*", text)
    return needs.group() if needs else text.partition("\n")[0]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--no-skips",
        action="store_true",
        help="a skip is a failure, unless it " + " or ".join(ALLOWED_SKIPS),
    )
    strict = parser.parse_args().no_skips
    here = Path()
    reports = [
        *here.glob("library/*/target/surefire-reports/TEST-*.xml"),
        *here.glob("kernel/target/surefire-reports/TEST-*.xml"),
        *here.glob("target/pytest.xml"),
    ]
    passed = failed = skipped = 0
    for case in (case for file in reports for case in ElementTree.parse(file).iter("testcase")):
        name = f"{case.get('classname')}.{case.get('name')}"
        skip = case.find("skipped")
        if case.find("failure") is not None or case.find("error") is not None:
            print(f"FAILED {name}")
            failed += 1
        elif skip is None:
            passed += 1
        elif strict and not reason_for(skip).startswith(ALLOWED_SKIPS):
            print(f"FAILED {name} was skipped: {reason_for(skip)}")
            failed += 1
        else:
            print(f"SKIPPED {name}: {reason_for(skip)}")
            skipped += 1
    print(f"{passed} passed, {failed} failed, {skipped} skipped")
    return 1 if failed or not passed else 0


if __name__ == "__main__":
    sys.exit(main())
