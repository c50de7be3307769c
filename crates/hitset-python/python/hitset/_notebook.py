"""Pictures and pages as a notebook shows them."""

import html

MAP_HEIGHT = 640
PAGE_HEIGHT = 900


def framed(page: str, height: int) -> str:
    """Put a page in a frame, from which its script cannot reach the notebook."""
    style = f"width:100%;height:{height}px;border:0"
    sandbox = "allow-scripts allow-downloads"
    return f'<iframe sandbox="{sandbox}" style="{style}" srcdoc="{html.escape(page)}"></iframe>'


def overview(lines: list[str], readings: list[str], map_page: str | None) -> str:
    """Show a result's lines, its map if it has one, and how its inputs were read."""
    text, small_print = ("\n".join(map(html.escape, own)) for own in (lines, readings))
    parts = [
        f'<pre style="white-space:pre-wrap">{text}</pre>',
        "" if map_page is None else framed(map_page, MAP_HEIGHT),
        f'<pre style="white-space:pre-wrap;font-size:85%">{small_print}</pre>' if readings else "",
    ]
    return "".join(parts)


class Document(str):
    """The text of a picture or a page, which a notebook shows as one."""

    def __repr__(self) -> str:
        return f"<hitset {type(self).__name__.lower()} of {len(self):,} characters>"


class Picture(Document):
    """SVG."""

    def _repr_svg_(self) -> str:
        return str(self)


class Page(Document):
    """HTML."""

    def _repr_html_(self) -> str:
        return framed(self, PAGE_HEIGHT)
