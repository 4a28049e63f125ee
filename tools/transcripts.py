"""Run the commands shown in a page of the manual, and replace the documented output with the actual output.

A page's code blocks run in order, in a temporary directory that contains a copy of samples/. A block with no language
that starts with `$ ` contains `$ rccheck ...` or `$ cat FILE` commands, each followed by its output. A line of `...` in
an output marks omitted lines.

A `diff` block that starts with `--- FILE` edits that file: the text of each `-` line is replaced with the text of the
corresponding `+` line.
"""

import contextlib
import os
import re
import shlex
import shutil
import tempfile
from difflib import SequenceMatcher
from pathlib import Path
from typing import NamedTuple
from unittest import mock

from support import SAMPLES, run_rccheck

ELLIPSIS_LINE = "...\n"


class ReplayResult(NamedTuple):
    text: str
    exit_codes: list[tuple[str, int]]


def _find_most_similar_line(line: str, output_lines: list[str], start: int) -> int:
    return max(
        range(start, len(output_lines)), key=lambda index: SequenceMatcher(None, line, output_lines[index]).ratio()
    )


def abbreviate_output(previous: str, output: str) -> str:
    """Omit lines from ``output``, inserting "..." lines at the same positions as in the documented output ``previous``.

    Each section of ``previous`` between "..." lines is replaced by a range of ``output``, which starts and ends at the
    lines most similar to that section's first and last lines.
    """
    output_lines, parts, start = output.splitlines(keepends=True), re.split(r"(?m)^\.\.\.\n", previous), 0
    for index, part in enumerate(parts):
        if start == len(output_lines) or (not part and len(parts) > 1):
            parts[index] = ""
            continue
        previous_lines = part.splitlines(keepends=True)
        first = _find_most_similar_line(previous_lines[0], output_lines, start) if index else 0
        if index == len(parts) - 1:
            start = len(output_lines)
        elif output_lines[first : first + len(previous_lines)] == previous_lines:
            start = first + len(previous_lines)
        else:
            start = _find_most_similar_line(previous_lines[-1], output_lines, first) + 1
        parts[index] = "".join(output_lines[first:start])
    return ELLIPSIS_LINE.join(parts)


def _run_command(command: str) -> tuple[str, int]:
    match shlex.split(command):
        case ["cat", name]:
            return Path(name).read_text("utf-8"), 0
        case ["rccheck", *arguments]:
            result = run_rccheck(*arguments)
            return (result.stderr + result.stdout).replace("\r", "").replace(os.sep, "/"), result.exit_code
    raise ValueError(f"unsupported command '{command}': expected rccheck or cat")


def _apply_diff(diff: str) -> None:
    header, *lines = diff.splitlines()
    file = Path(header.removeprefix("--- "))
    text = file.read_text("utf-8")
    removed, added = ([line[1:].strip() for line in lines if line.startswith(sign)] for sign in "-+")
    for old, new in zip(removed, added, strict=True):
        if text.count(old) != 1:
            raise ValueError(f"'{old}' occurs {text.count(old)} times in {file}; a diff requires exactly one match")
        text = text.replace(old, new)
    file.write_text(text, "utf-8")


def replay_page(page: str) -> ReplayResult:
    """Run the code blocks of the Markdown text ``page``; return the updated text and the exit codes."""
    exit_codes = []

    def update_command_output(match: re.Match[str]) -> str:
        command, previous = match.groups()
        output, exit_code = _run_command(command)
        exit_codes.append((command, exit_code))
        return f"$ {command}\n{abbreviate_output(previous, output)}"

    def process_block(match: re.Match[str]) -> str:
        language, body = match.groups()
        if language == "diff" and body.startswith("--- "):
            _apply_diff(body)
        elif not language and body.startswith("$ "):
            body = re.sub(r"(?ms)^\$ ([^\n]*)\n(.*?)(?=^\$ |\Z)", update_command_output, body)
        return f"```{language}\n{body}```"

    with (
        tempfile.TemporaryDirectory() as directory,
        contextlib.chdir(directory),
        mock.patch.dict(os.environ, COLUMNS="80"),
    ):
        shutil.copytree(SAMPLES, "samples")
        return ReplayResult(re.sub(r"(?ms)^```(\w*)\n(.*?)^```", process_block, page), exit_codes)
