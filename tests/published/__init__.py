"""Other people's figures, to test against: a file for each source, with its credit at the top.

Take a figure from its source, never from the package's data or results: these are to be independent of both.
"""

import tomllib
from pathlib import Path


def published(source):
    return tomllib.loads(Path(__file__).with_name(f"{source}.toml").read_text("utf-8"))
