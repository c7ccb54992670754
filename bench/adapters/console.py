"""Talk to a system that runs as a program of its own."""

import shutil
import subprocess

from adapters import Answer


def program(name: str) -> str:
    """Return the path of a program. A missing one counts like a missing module."""
    if (path := shutil.which(name)) is None:
        raise ImportError(f"{name} is not on the PATH")
    return path


class Console:
    """The program starts each line that it means for us with `@`, and ends a reply with `@@`."""

    def __init__(self, command: list[str], end_reply: str) -> None:
        self._end_reply = end_reply
        pipe = subprocess.PIPE
        self._process = subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=subprocess.STDOUT, text=True
        )

    def ask(self, text: str, lines: int) -> list[str]:
        """Run the text, which should print this many marked lines, and return them."""
        self._process.stdin.write(f"{text}\n{self._end_reply}\n")
        self._process.stdin.flush()
        marked, others = [], []
        for line in self._process.stdout:
            if line.rstrip().endswith("@@"):
                break
            (marked if line.startswith("@") else others).append(line.strip("@ \n"))
        if len(marked) != lines:
            raise RuntimeError(" ".join(others).strip()[-200:] or "the program has ended")
        return marked

    def seconds(self, text: str) -> float:
        """Run the text, which prints microseconds."""
        return int(self.ask(text, 1)[0]) / 1e6

    def matrix(self, text: str, height: int, width: int) -> Answer:
        """Run the text, which prints the coefficients of each entry with commas between them."""
        entries = [line.split(",") for line in self.ask(text, height * width)]
        return [entries[i * width : (i + 1) * width] for i in range(height)]
