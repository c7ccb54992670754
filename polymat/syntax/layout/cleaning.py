"""Remove what carries no entries: comments, prompts, declarations and labels.

Line ends are kept, so that a message can give the line.
"""

from __future__ import annotations

import re

from polymat.errors import ParseError
from polymat.syntax.layout.transcripts import PROMPT
from polymat.syntax.names import excerpt

_SPREADSHEET_ERROR = re.compile(r"#(?:NAME\?|N/A|[A-Z]{3,}(?:/0)?!|##+(?=[,;\t]))")
_PROMPT = re.compile(rf"(?m)^[ \t]*+(?:{PROMPT}|(?:%[0-9]+ =|```\w*)(?= |$))")
# Each pattern with the text that shows it may be needed, which is far quicker to look for.
_COMMENTS = {
    "(*": r"(?s)\(\*.*?(?:\*\)|\Z)",
    "/*": r"(?s)/\*.*?(?:\*/|\Z)",
    "#": r'(?m)^[ \t]*"#.*|#.*',
    "%": r"(?<![0-9])%.*",  # 5% is no comment
    # In Mathematica `// Transpose` changes the matrix, so only what keeps its value is dropped.
    "//": r"(?m)//[ \t]*+(?:\w+Form|(?:Full)?Simplify|Expand|Factor|Together|Normal)"
    r"(?=[ \t]*+(?:[=;]|//|$))"
    r"|(?:^|(?<=;)|(?<=[\]}])(?![ \t]*+//[ \t]*+[A-Z]\w*+[ \t]*+(?:[\[=;@]|//|$)))"
    r"[ \t]*+//(?![ \t]*[0-9(]).*",
    "--": r"(?m)(?:^|(?<=[;}])|(?<=\}\))|(?<=  ))[ \t]*+-- .*",
    "\\\\ ": r"(?m)^[ \t]*+\\\\ [^&\\\n]*$",
}
_COLOUR = re.compile(r"\x1b\[[0-9;]*+m")
_BANNER = re.compile(  # of Sage's LaTeX, and of Octave's symbolic matrices
    r"\\newcommand\{\\Bold\}\[1\]\{\\mathbf\{#1\}\}|\A\s*+\w+ = \(sym [0-9]+[×x][0-9]+ matrix\)"
)
_MATH_MODE = re.compile(
    r"\$(?!\.1)|(?<!\\)\\[][()]|\\(?:begin|end)\{(?:equation|displaymath|align|gather)\*?\}"
    r"|\\(?:label|tag)\{[^{}]*\}|\\nonumber|&(?= *+=)"
    r"|\\in *\\mathbb *\{?[QRC]\}?(?:\[\\?\w+\]|\(\\?\w+\))?\^\{[^{}]*\}"
)
_DECLARATION = re.compile(
    r"\s*+(?:sep=.|(?:syms|using|import|@variables|@syms|@polyvar) [\w ,.]+|restart|clc"
    r"|(?:clear|close)(?: all)?"
    r"|from [\w.]+ import [\w ,*]+|with\(\w+\)|var\([\w ,'\"]+\)"
    r"|[\w ,]{1,2000}+= *(?:\w+\.)?(?:symbols|Symbol|var|sym|tf)\(['\"][A-Za-z][\w ,]*['\"]\)"
    r"|[\w ,.<>()]{1,2000}+:?= *"
    r"(?P<ring>(?:Polynomial_?Ring|polynomial_ring|(?:Rational)?FunctionField"
    r"|GF|FiniteField|Rationals|RationalField|QQ|ZZ|frac|polygen)\b[^;\n]*)"
    r"|[\w ,.<>()]{1,2000}+= *(?P<over>\w+)\[(?:['\":]?\w+['\"]?)?\])"
    r"[ \t]*(?:[;:]|(?=\n))"
)
_LABEL = re.compile(
    r"\s*+(?:Out ?\[[0-9]+\](?://\w+)?[=:]"
    r"|(?:\{\w+\}|[^\W\d])\w*+ ?(?:[(\[] *\w+ *[)\]])?\s*(?::?=|:(?=\s*[\[{<]|\s*matrix)))"
)
_ECHO = re.compile(r"(?<=[)\]}])(?:[;:]|(?=\n))\s*+(\w+);?\s*\Z")
_MACAULAY_TYPE = re.compile(r"\n[ 0-9]*\n *o[0-9]+ : Matrix .*\s*\Z")


def without_decoration(text: str) -> str:
    """Return the text without a terminal's colours, and what a system puts before its output."""
    text = _COLOUR.sub("", text) if "\x1b" in text else text
    return _BANNER.sub("", text[:1000]) + text[1000:]


def without_comments(text: str) -> str:
    """Return the text without comments and prompts, and with continued lines joined."""
    if "#" in text and (error := _SPREADSHEET_ERROR.search(text)):
        line = text.count("\n", 0, error.start()) + 1
        raise ParseError(f"line {line}: {excerpt(error[0])} is a spreadsheet's error, not an entry")
    if text.lstrip().startswith(">>>"):
        text = re.sub(r"(?m)^\.\.\. ", "", text)
    text = _PROMPT.sub("", text)
    for mark, pattern in _COMMENTS.items():
        if mark in text:
            text = re.sub(pattern, _line_ends, text)
    if "<--" in text:
        text = _MACAULAY_TYPE.sub("", text)
    return re.sub(r"(?<!\\)\\\n", "", text) if "\\\n" in text else text


def without_math_mode(text: str) -> str:
    return _MATH_MODE.sub(" ", text) if "\\" in text else text


def without_declarations(text: str, rings: list[str]) -> str:
    """Drop leading statements that only declare names. Those that name a ring go to `rings`."""
    start = 0
    while match := _DECLARATION.match(text, start):
        if match["over"] and not rings:  # `R = F[z]` declares a ring only after F was declared
            break
        rings += filter(None, [match["ring"]])
        start = match.end()
    return "\n" * text.count("\n", 0, start) + text[start:]


def without_label(text: str) -> str:
    """Drop a leading `P =` or `Out[1]=`, or one after the other, and a last `; P` that shows it."""
    for _ in range(2):
        if match := _LABEL.match(text):
            text = _line_ends(match) + text[match.end() :]
            echo = _ECHO.search(text, max(len(text) - 100, 0))
            if echo and echo[1] == match[0].strip(" \n:="):
                text = text[: echo.start()]
    return text


def _line_ends(match: re.Match[str]) -> str:
    return "\n" * match[0].count("\n")
