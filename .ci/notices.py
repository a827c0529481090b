"""Usage: notices.py [--check]. Writes the notices that the wheel and the binaries carry.

They are python/LICENSE-CRATES, from the licence files of the crates that are linked in, and
python/LICENSE-FONTS, from the files beside the fonts. With --check, it fails if either is stale.
"""

import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
FONTS = ROOT / "crates/rd-chart/fonts"
TARGETS = [
    "x86_64-unknown-linux-gnu",
    "aarch64-unknown-linux-gnu",
    "x86_64-apple-darwin",
    "aarch64-apple-darwin",
    "x86_64-pc-windows-msvc",
]
# A crate under any other licence needs a maintainer's decision.
ALLOWED = {"MIT", "Apache-2.0", "BSD-2-Clause", "BSD-3-Clause", "Zlib", "Unicode-3.0", "Unlicense", "0BSD"}
RULE = "\n" + "=" * 100 + "\n"


def cargo(*arguments: str) -> str:
    return subprocess.check_output(["cargo", "--locked", *arguments], cwd=ROOT, encoding="utf-8")


def linked() -> list[dict[str, Any]]:
    """The crates of others that end up in the command or the wheel, on any released platform."""
    built = ["--package=rdfig", "--package=rdfig-python", "--all-features", *(f"--target={t}" for t in TARGETS)]
    tree = cargo("tree", *built, "--edges=normal,no-proc-macro", "--prefix=none")
    used = set(re.findall(r"^(\S+) v(\S+)", tree, re.MULTILINE))
    metadata = cargo("metadata", "--all-features", "--format-version=1", *(f"--filter-platform={t}" for t in TARGETS))
    return [p for p in json.loads(metadata)["packages"] if p["source"] and (p["name"], p["version"]) in used]


def is_allowed(expression: str) -> bool:
    choices = (re.split(r" OR |/", part.strip("()")) for part in expression.split(" AND "))
    return all(ALLOWED.intersection(choice) for choice in choices)


def texts(package: dict[str, Any]) -> list[str]:
    """Its licence files. Of two that it lets us choose from, the MIT one, which has its copyright."""
    folder, expression = Path(package["manifest_path"]).parent, package["license"]
    files = sorted(f for f in folder.iterdir() if f.is_file() and re.match("(?i)(un)?licen[cs]e|copy|notice", f.name))
    if any("MIT" in file.name.upper() for file in files):
        files = [file for file in files if "APACHE" not in file.name.upper() or "AND Apache" in expression]
    if files:
        return [file.read_text(encoding="utf-8") for file in files]
    # Its package has no such file, so the licence's standard text goes with what its manifest says.
    authors = ", ".join(re.sub(r" *<.*>", "", name) for name in package["authors"])
    if "MIT" in expression:
        terms = (ROOT / "LICENSE-MIT").read_text(encoding="utf-8").partition("Permission is")
        return [f"Copyright (c) {authors or 'the authors of ' + package['repository']}\n\n{terms[1]}{terms[2]}"]
    if expression == "Apache-2.0":
        return [(ROOT / "LICENSE-APACHE").read_text(encoding="utf-8")]
    sys.exit(f"{package['name']} has no licence file.")


def crates() -> str:
    users: dict[str, set[str]] = defaultdict(set)
    for package in linked():
        if not is_allowed(package["license"] or ""):
            sys.exit(f"{package['name']} is under {package['license']}, which is not among the allowed licences.")
        for text in texts(package):
            tidy = "\n".join(line.rstrip() for line in text.strip("\n").splitlines())
            users[tidy].add(f"{package['name']} ({package['license']})")
    sections = sorted("\n".join(sorted(names)) + f"\n\n{text}\n" for text, names in users.items())
    heading = (
        "rdfig's binaries and wheels contain the Rust crates below, each followed by its licence.\n"
        "They also contain Rust's standard library, copyright the Rust Project contributors, which is\n"
        "under the terms of LICENSE-MIT or LICENSE-APACHE, with data under the Unicode licence.\n"
    )
    return RULE.join([heading, *sections])


def fonts() -> str:
    files = ["NOTICES.txt", "OFL.txt", "GUST-FONT-LICENSE.txt", "LPPL.txt"]
    return RULE.join((FONTS / file).read_text(encoding="utf-8") for file in files)


def main(is_check: bool) -> None:
    for name, text in [("LICENSE-CRATES", crates()), ("LICENSE-FONTS", fonts())]:
        path = ROOT / "python" / name
        if not is_check:
            path.write_text(text, encoding="utf-8")
        elif path.read_text(encoding="utf-8") != text:
            sys.exit(f"python/{name} is stale; run python3 .ci/notices.py")


if __name__ == "__main__":
    if sys.argv[1:] not in ([], ["--check"]):
        sys.exit(__doc__)
    main(is_check=len(sys.argv) > 1)
