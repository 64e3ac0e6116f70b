"""Python 3.11.2's `re` mishandles possessive quantifiers and atomic groups: it must get none."""

import ast
import re
from importlib import import_module
from pathlib import Path

import pytest

import clanmor
from clanmor.chat.wildcards import star_pattern

PACKAGE = Path(clanmor.__file__).parent
SOURCES = sorted(path for path in PACKAGE.rglob("*.py") if path.stem != "__main__")


def is_unsafe(pattern):
    try:
        parsed = repr(re._parser.parse(pattern))
    except re.error:
        return False
    return "POSSESSIVE_REPEAT" in parsed or "ATOMIC_GROUP" in parsed


def compiled_in(value):
    if isinstance(value, re.Pattern):
        yield value.pattern
    elif isinstance(value, list | tuple | dict):
        for member in value.values() if isinstance(value, dict) else value:
            yield from compiled_in(member)


def unsafe_literals(source):
    """Pieces of patterns that are put together at run time, in a module that has only `re`."""
    if not re.search(r"(?m)^\s*import re$", source) or "import regex" in source:
        return []
    constants = [n.value for n in ast.walk(ast.parse(source)) if isinstance(n, ast.Constant)]
    texts = [c.decode("latin-1") if isinstance(c, bytes) else c for c in constants]
    unsafe = re.compile(r"\(\?>|(?:[\])]|\\[wsdWSD]|(?<!\\)\.)(?:[*+?]|\{[0-9,]+\})\+")
    return [text for text in texts if isinstance(text, str) and unsafe.search(text)]


@pytest.mark.parametrize("pattern", [r"[ab]*+c", r"(?:a|b)++", r"(?>a)", r"\w{2,}+", r".?+"])
def test_unsafe_patterns_are_recognised(pattern):
    assert is_unsafe(pattern)
    assert unsafe_literals(f"import re\nre.match({pattern!r}, text)") == [pattern]


def test_no_compiled_pattern_is_possessive_or_atomic():
    patterns = [star_pattern("*a*b*", "c*d*").pattern]
    for path in SOURCES:
        name = ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)
        module = import_module(name.removesuffix(".__init__"))
        patterns += compiled_in([v for k, v in vars(module).items() if not k.startswith("__")])
    assert len(patterns) > 50
    assert list(filter(is_unsafe, patterns)) == []


def test_no_piece_of_a_pattern_is_possessive_or_atomic():
    found = {path.name: unsafe_literals(path.read_text("utf-8")) for path in SOURCES}
    assert {name: texts for name, texts in found.items() if texts} == {}
