#!/usr/bin/env python3
"""Copies the manual and every licence into a folder, for a package.

Usage: scripts/pack_docs.py TARGET FOLDER, where TARGET is such as x86_64-pc-windows-gnu.
"""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
# They keep their places, so that the links between them work.
FILES = ["README.md", "CHANGELOG.md", "CREDITS.md", "LICENSE", "assets/fonts/OFL.txt", "assets/ireland/coast-LICENSE.txt"]
LICENCE = re.compile(r"(^|/)((licen[cs]e|copying|copyright|notice)[^/]*|fonts/[^/]*\.txt)(?<!\.rs)$", re.IGNORECASE)


def cargo(*arguments: str) -> str:
    return subprocess.check_output(["cargo", *arguments, "--locked"], cwd=PROJECT, encoding="utf-8")


def crate_licences(target: str) -> str:
    """Each crate of other people's that is compiled in, with its licence files. A shared text is given once."""
    tree = cargo("tree", "--package=dispatch-console", "--edges=normal,no-proc-macro", "--prefix=none", f"--target={target}")
    used = {tuple(line.split()[:2]) for line in tree.splitlines()}
    crates = json.loads(cargo("metadata", "--format-version=1", f"--filter-platform={target}"))["packages"]
    parts = [
        "The Rust crates in Dispatch Console, and the fonts that come with them. Their sources are on crates.io.",
        "Rust's standard library is compiled in too, under the MIT and Apache 2.0 licences.",
    ]
    first_with: dict[str, str] = {}
    for crate in crates:
        if crate["source"] is None or (crate["name"], "v" + crate["version"]) not in used:
            continue
        parts.append(f"\n======== {crate['name']} {crate['version']}: {crate['license']}")
        folder = Path(crate["manifest_path"]).parent
        for path in sorted([*folder.glob("*"), *folder.glob("*/*")]):
            name = path.relative_to(folder).as_posix()
            if not path.is_file() or not LICENCE.search(name):
                continue
            text = path.read_text(encoding="utf-8", errors="replace")
            parts.append(f"---- {name}: as {first_with[text]}" if text in first_with else f"---- {name}\n{text}")
            first_with.setdefault(text, f"{name} of {crate['name']}")
    return "\n".join(parts) + "\n"


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    target, folder = sys.argv[1], Path(sys.argv[2])
    shutil.copytree(PROJECT / "docs", folder / "docs", dirs_exist_ok=True)
    for name in FILES:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(PROJECT / name, folder / name)
    (folder / "crate-licences.txt").write_text(crate_licences(target), encoding="utf-8")


if __name__ == "__main__":
    main()
