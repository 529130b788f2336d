"""The binary operators of lib/ and algorithms/, and how to swap one in the source.

This relies on the project's format, in which just the binary operators have white space on both sides.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

SWAPS = {"<": "<=", "<=": "<", ">": ">=", ">=": ">", "==": "!=", "!=": "==", "&&": "||", "||": "&&",
         "+": "-", "-": "+", "*": "+"}
OPERATOR = re.compile(r"(?<= )(?:%s)(?=\s)" % "|".join(map(re.escape, SWAPS)))
NOT_CODE = re.compile(r"""//.*|/\*.*?\*/|^#(?:.*\\\n)*.*|"(?:\\.|[^"\\])*"|(?<!\w)'(?:\\.|[^'\\])'""", re.MULTILINE)
BEFORE_EXPRESSION = re.compile(r"(?:[,;]|\s(?:[-+*/|&^]?=|\?|:)\s|\breturn\s|\}\n)\Z")
AFTER_EXPRESSION = re.compile(r"[,;]|\s[?:]\s")


@dataclass(frozen=True)
class Swap:
    file: str
    line: int
    at: int
    old: str
    start: int  # of the expression around it
    end: int
    constant: bool  # the expression may be evaluated while compiling

    def __str__(self) -> str:
        return f"{self.file}:{self.line} {self.old} to {SWAPS[self.old]}"

    def plain(self) -> tuple[int, int, str]:
        """The range of the source to replace, and its replacement."""
        return self.at, self.at + len(self.old), SWAPS[self.old]

    def switched(self, text: str, condition: str) -> tuple[int, int, str]:
        """Likewise, where the swap applies only under a condition. No line moves."""
        swapped = text[self.start:self.at] + SWAPS[self.old] + text[self.at + len(self.old):self.end]
        swapped = " ".join(re.sub(r"//.*", "", swapped).split("\n"))
        return self.start, self.end, f" ({condition} ? ({swapped}) : ({text[self.start:self.end]}))"


def extent(code: str, at: int) -> tuple[int, int]:
    start, depth = at, 0
    while depth > 0 or not (code[start - 1] in "([{" or BEFORE_EXPRESSION.search(code, start - 8, start)):
        start -= 1
        depth += (code[start] in ")]}") - (code[start] in "([{")
    end = at
    while depth > 0 or not (code[end] in ")]}" or AFTER_EXPRESSION.match(code, end)):
        depth += (code[end] in "([{") - (code[end] in ")]}")
        end += 1
    return start, end


def heads(code: str) -> Iterator[tuple[int, list[str]]]:
    """For each operator, its statement up to there and those that enclose it, innermost last."""
    starts, enclosing = [0], []
    for mark in re.finditer(r"[{};]|" + OPERATOR.pattern, code):
        if mark[0] == "{":
            enclosing.append(code[starts[-1]:mark.start()])
            starts.append(mark.end())
        elif mark[0] == "}":
            enclosing.pop()
            starts.pop()
        elif mark[0] != ";":
            yield mark.start(), [*enclosing, code[starts[-1]:mark.start()]]
        if mark[0] == ";" or (mark[0] == "}" and code[mark.end()] in "\n "):
            starts[-1] = mark.end()


def swaps_in(file: str, text: str) -> Iterator[Swap]:
    """Leaves out constraints and assertions, which only say what compiles."""
    code = NOT_CODE.sub(lambda match: re.sub(".", "_" if match[0][0] in "\"'" else " ", match[0]), text)
    for at, statements in heads(code):
        if not re.search(r"\b(requires|concept|static_assert)\b", statements[-1]):
            constant = any(re.search(r"(?<!if )constexpr", head) for head in statements)
            old = code[at:].split(maxsplit=1)[0]
            yield Swap(file, code.count("\n", 0, at) + 1, at, old, *extent(code, at), constant)
