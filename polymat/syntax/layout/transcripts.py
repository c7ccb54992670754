"""A paste from an interactive session: commands after prompts, then the matrix that they show."""

from __future__ import annotations

import re

from polymat.syntax.layout.rings import mentioned_rings

PROMPT = r"(?:>{1,3}|sage:|\.{4}:|julia>|gp ?>|\?|In ?\[[0-9]+\]:=?|i[0-9]+ :)(?= |$)"
_LONGEST_COMMANDS = 100_000
_COMMAND = rf"[ \t]*+{PROMPT}[^\n]*+\n"
_RING_ECHO = r"(?:o[0-9]+ (?:= \w+|: \w*Ring)[ \t]*+|\(?Univariate [Pp]olynomial [^\n]*+)\n"
_COMMANDS = re.compile(rf"(?m)(?:{_COMMAND}|\.\.\. [^\n]*+\n|{_RING_ECHO}|[ \t]*+\n)++")
_LABELLED = re.compile(r"\s*+(?:[%\w]+ :?=|Out ?\[[0-9]+\]|[0-9]+×[0-9]+ [A-Z])")
_UNLABELLED = re.compile(r"\s*+(?:[\[{⎡]|\\(?:left|begin|pmatrix)|Matrix\()")
_NAMED_COMMAND = re.compile(rf"(?m)^[ \t]*+{PROMPT} *+(?=[^\W\d])[^\n]*[\w)\];:']\s*+\Z")


def shown_output(text: str, rings: list[str]) -> str:
    """Return the output with the commands blanked, or the text if it is not of that form.

    The output does not show its field, so the rings that the commands name go to `rings`.
    """
    match = _COMMANDS.match(text, 0, _LONGEST_COMMANDS)
    if match is None or not re.search(f"(?m)^{_COMMAND}", commands := match[0]):
        return text
    output = text[match.end() :]
    is_complete = sum(map(commands.count, "([{")) == sum(map(commands.count, ")]}"))
    # Without a label, the last line after a prompt could itself be a row.
    is_output = _LABELLED.match(output) or (
        _UNLABELLED.match(output) and _NAMED_COMMAND.search(commands)
    )
    if not (is_complete and is_output) or re.search(rf"(?m)^[ \t]*+{PROMPT}", output):
        return text
    rings += mentioned_rings(commands)
    return "\n" * commands.count("\n") + output
