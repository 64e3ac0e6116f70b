"""What every HTML page shares: it is one file, which can load nothing and run only its script."""

import json
from base64 import b64encode
from collections.abc import Iterable, Sequence
from hashlib import sha256
from html import escape
from importlib.resources import files
from pathlib import Path
from string import Template

from clanmor.errors import ClanmorError

_SIGNATURE = b'<meta name="generator" content="clanmor">'


def whole_page(title: str, body: str, styles: Sequence[str], scripts: Sequence[str] = ()) -> str:
    """`title` is text and `body` is HTML; the others name assets.

    The content security policy admits these assets alone, so `style="..."` has no effect.
    """
    style = "".join(map(_asset, ("frame.css", *styles)))
    script = "".join(map(_asset, scripts))
    return filled(
        "frame.html",
        title=escape(title),
        body=body,
        style=style,
        style_source=_source(style),
        script=script and f"<script>{script}</script>\n",
        script_source=_source(script) if script else "'none'",
    )


def filled(template: str, **html: str) -> str:
    """An asset with HTML in place of each `$name`."""
    return Template(_asset(template)).substitute(html)


def table_row(cells: Iterable[str], tag: str = "td") -> str:
    return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"


def script_data(value: object) -> str:
    """JSON with no "<" left in it, so that no text can close the element that holds it."""
    return json.dumps(value, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")


def refuse_foreign_page(path: Path) -> None:
    """A page that the user did not name replaces none but one of ours."""
    if path.is_file():
        with path.open("rb") as file:
            if _SIGNATURE not in file.read(500):
                cause = "this is another program's page, so nothing was written over it."
                raise ClanmorError(cause, path, remedy="Name the page with --out.")


def _asset(name: str) -> str:
    return (files("clanmor.export.html") / "assets" / name).read_text(encoding="utf-8")


def _source(text: str) -> str:
    return f"'sha256-{b64encode(sha256(text.encode()).digest()).decode()}'"
