"""Reads and prints the programs that a pass takes and gives.

A symbol is a str, an integer an int, #t and #f are True and False, and a list is a list. So
(if x.1 '2 '#f) is ["if", "x.1", ["quote", 2], ["quote", False]]. Take care: in Python, True == 1.
The classes below hold all else.
"""

import itertools
import re
import sys
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

Datum = Any


@dataclass
class Dotted:
    """(item ... . tail)"""

    items: list[Datum]
    tail: Datum


@dataclass
class Vector:
    """#(item ...), or a bytevector."""

    items: list[Datum]
    opener: str = "#("


@dataclass
class Literal:
    """A string, a character or a number that is not an integer, as it was written."""

    text: str


_TOKEN = re.compile(
    r"""\s+ | ;[^\n]* | ( \#(?:u8)?\( | [()\[\]'] | "(?:\\.|[^\\"])*" | \|(?:\\.|[^\\|])*\|
    | \#\\.[^\s()\[\]]* | [^\s()\[\]";]+ )""",
    re.VERBOSE | re.DOTALL,
)
_NUMBER = re.compile(r"[+-]?(\.?\d[\d./e+\-@i]*|(inf|nan)\.0.*)|[+-]i")
_numbers = itertools.count(1)


def is_uvar(datum: Datum) -> bool:
    """Whether it is a variable, such as x.1."""
    return isinstance(datum, str) and re.search(r"\.\d+\Z", datum) is not None


def is_label(datum: Datum) -> bool:
    """Whether it is a label, such as f$2."""
    return isinstance(datum, str) and re.search(r"\$\d+\Z", datum) is not None


def is_integer(datum: Datum) -> bool:
    return isinstance(datum, int) and not isinstance(datum, bool)


def unique_name(stem: str) -> str:
    """A variable that is not yet in the program: unique_name("tmp") might give "tmp.17"."""
    return f"{stem}.{next(_numbers)}"


def unique_label(uvar: str) -> str:
    """The label that goes with a variable: unique_label("f.2") gives "f$2"."""
    return "$".join(uvar.rsplit(".", 1))


def read(text: str) -> list[Datum]:
    """All the data in text."""
    tokens = (found[1] for found in _TOKEN.finditer(text) if found[1])
    return [_datum(token, tokens) for token in tokens]


def _datum(token: str, tokens: Iterator[str]) -> Datum:
    if token == "'":
        return ["quote", _datum(next(tokens), tokens)]
    if token in ("(", "[", "#(", "#u8("):
        items, tail = [], []
        while (inner := next(tokens)) not in (")", "]"):
            if inner == ".":
                tail = _datum(next(tokens), tokens)
            else:
                items.append(_datum(inner, tokens))
        if token.startswith("#"):
            return Vector(items, token)
        return items + tail if isinstance(tail, list) else Dotted(items, tail)
    if token in ("#t", "#true", "#f", "#false"):
        return token[1] == "t"
    if re.fullmatch(r"[+-]?\d+", token):
        return int(token)
    if token.startswith("|"):
        return re.sub(r"\\(.)", r"\1", token[1:-1])
    return Literal(token) if token[0] in '"#' or _NUMBER.fullmatch(token) else token


def show(datum: Datum) -> str:
    """The text of a datum, on one line."""
    match datum:
        case bool():
            return "#t" if datum else "#f"
        case int():
            return str(datum)
        case str() if _NUMBER.fullmatch(datum) or re.search(
            r"""\A\Z|\A#|[\s()\[\]|\\";'`,]""", datum
        ):
            return "|" + re.sub(r"([|\\])", r"\\\1", datum) + "|"
        case str():
            return datum
        case Literal(text):
            return text
        case Vector(items, opener):
            return opener + " ".join(map(show, items)) + ")"
        case Dotted(items, tail):
            return "(" + " ".join(map(show, items)) + " . " + show(tail) + ")"
        case list() | tuple():
            return "(" + " ".join(map(show, datum)) + ")"
    raise TypeError(f"{datum!r} is not a datum")


def run(transform: Callable[[list[Datum]], list[Datum]]) -> None:
    """Reads the forms of a program from standard input, and prints what transform makes of them."""
    global _numbers
    text = sys.stdin.read()
    _numbers = itertools.count(1 + max(map(int, re.findall(r"[.$](\d{1,9})\b", text)), default=0))
    lines: list[list[str]] = []
    # A program's definitions nest, and may do so more deeply than Python's usual stack allows.
    sys.setrecursionlimit(1_000_000)
    threading.stack_size(256 << 20)
    worker = threading.Thread(
        target=lambda: lines.append([show(it) for it in transform(read(text))])
    )
    worker.start()
    worker.join()
    if not lines:
        sys.exit(1)
    print("\n".join(lines[0]))
