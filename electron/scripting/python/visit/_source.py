"""Reads and runs users' scripts, in Python 3 or Python 2."""

from __future__ import annotations

import codecs
import io
import os
import tokenize
import warnings
from types import CodeType
from typing import Any

from . import _link, _python2

# The files being run, outermost first.
RUNNING: list[str] = []


def decode(data: bytes) -> str:
    """A script as editors save it: in the encoding that it names, UTF-16, or else Latin-1."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = data.decode("utf-16")
    elif 0 in data[:2]:
        text = data.decode("utf-16-be" if data[0] == 0 else "utf-16-le")
    else:
        try:
            text = data.decode(tokenize.detect_encoding(io.BytesIO(data).readline)[0])
        except (SyntaxError, UnicodeDecodeError):
            text = data.decode("latin-1")
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def compile_script(text: str, name: str, python2: bool = False) -> CodeType:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", SyntaxWarning)
        failure = SyntaxError()
        try:
            if python2:
                return _python2.compile_source(text, name)
            code = compile(text, name, "exec", dont_inherit=True)
            if not _python2.gives_itself_away(text):
                return code
        except SyntaxError as error:
            failure = error
        try:
            code = _python2.compile_source(text, name)
        except SyntaxError as error:
            # Whichever version read further has found the real mistake.
            raise (error if (error.lineno or 0) > (failure.lineno or 0) else failure) from None
    _link.say(f"{name} is Python 2, and was converted as it loaded.")
    return code


def run_file(path: str, names: dict[str, Any], python2: bool = False) -> None:
    with open(path, "rb") as file:
        code = compile_script(decode(file.read()), path, python2)
    RUNNING.append(os.path.abspath(path))
    names.update(__visit_source_file__=RUNNING[-1])
    try:
        exec(code, names)
    finally:
        RUNNING.pop()
        names.update(__visit_source_file__=RUNNING[-1] if RUNNING else None)
