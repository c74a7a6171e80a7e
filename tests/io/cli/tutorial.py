"""Follows a tutorial of the manual, once its first step has installed netbody."""

import os
import re
import subprocess
from pathlib import Path

from harness import ROOT


def follow(name: str, folder: Path, **variables: str) -> int:
    """Saves each block that has a title, and runs each command of a console block. Returns their number.

    What a command prints must hold the lines that the tutorial shows, in that order.
    """
    text = (ROOT / f"docs/tutorials/{name}.md").read_text()
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"} | variables
    commands = 0
    for language, title, block in re.findall(r'^```(\w+)(?: title="(.*?)")?\n(.*?)^```', text, re.S | re.M):
        if title:
            (folder / title).write_text(block)
        for step in block.split("$ ")[1:] if language == "console" else ():
            command, *shown = step.splitlines()
            done = subprocess.run(
                command, shell=True, cwd=folder, env=environment, capture_output=True, encoding="utf-8"
            )
            assert done.returncode == 0, done.stdout + done.stderr
            printed = iter(done.stdout.splitlines())
            assert [line for line in shown if line != "…" and line not in printed] == [], done.stdout
            commands += 1
    return commands
