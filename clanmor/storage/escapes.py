"""Text from users' files, made safe to show: a terminal would obey its control characters."""

import re

# Tabs and line ends stay, and so do CHAT's bullets and attribute marks, which no terminal obeys.
_OBEYED = re.compile("[\x00\x03-\x08\x0b\x0c\x0e-\x14\x16-\x1f\x7f-\x9f\u202d\u202e]|\r(?!\n)")


def escaped(text: str) -> str:
    r"""With an escape written out as `\x1b`. What JSON leaves unescaped gets JSON's `\u009b`."""
    return _OBEYED.sub(_written_out, text)


def _written_out(match: re.Match[str]) -> str:
    code = ord(match[0])
    return f"\\x{code:02x}" if code < 0x20 else f"\\u{code:04x}"
