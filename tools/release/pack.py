"""Packs the dist files, their notices and the examples into a tarball that needs no checkout.

Usage: pack.py TARBALL DIST_FOLDER FILE_OR_FOLDER_IN_IT...
"""
from __future__ import annotations  # macOS has Python 3.9

import sys
import tarfile
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


def as_shipped(member: tarfile.TarInfo) -> tarfile.TarInfo | None:
    member.uid = member.gid = 0
    member.uname = member.gname = "root"
    is_for_the_demo = member.name.endswith("examples/samples")
    return None if is_for_the_demo else member


def main() -> None:
    tarball, dist = Path(sys.argv[1]), Path(sys.argv[2])
    top = tarball.name.removesuffix(".tar.gz")
    with tarfile.open(tarball, "w:gz", compresslevel=6) as archive:
        for path in [*(dist / name for name in sys.argv[3:]), EXAMPLES]:
            archive.add(path, f"{top}/{path.name}", filter=as_shipped)


if __name__ == "__main__":
    main()
