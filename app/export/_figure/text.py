"""A panel of text as a figure: its tables as Plotly's, and the rest as lines of type."""

import html
import re
from collections.abc import Iterator
from itertools import zip_longest

from ...views import style
from ...views.panel import Json
from .lettering import SIZE, plain, width_of, wrapped

LINE, ROW, MARGIN = 1.3 * SIZE, 30, 20  # pixels
WIDEST_INLINE = 4  # columns of a matrix
_FROM_THE_CORNER = {"xref": "paper", "yref": "paper", "xanchor": "left", "yanchor": "top"}
_MATRIX = re.compile(r'<span class="matrix" style="--columns:(\d+)">((?:<span[^>]*>.*?</span>)*?)</span>')
_BREAK = re.compile(r"</?(?:p|li|ul|ol|h3|div|section|summary|details)\b[^>]*>|<br>")
_UNKNOWN_TAG = re.compile(r"<(?!/?(?:i|b|sub|sup)>)[^>]*>")


def text_figure(markup: str, step_mark: str | None, width: int, top: int) -> tuple[list[Json], Json]:
    """Return the data and the layout. The figure is as tall as its text needs."""
    blocks = list(_blocks(markup, step_mark, width - 2 * MARGIN))
    total, edge = sum(height for height, _ in blocks), 1.0
    tables, notes = list[Json](), list[Json]()
    for height, block in blocks:
        if "cells" in block:
            tables.append(block | {"domain": {"y": [max(0.0, edge - height / total), edge]}})
        else:
            notes.append(block | {"x": 0, "y": edge, **_FROM_THE_CORNER})
        edge -= height / total
    widest = max((sum(each["columnwidth"]) for each in tables), default=0)
    size = {"width": max(width, widest + 2 * MARGIN), "height": top + total + MARGIN}
    margin, no_axis = {"l": MARGIN, "r": MARGIN, "t": top, "b": MARGIN}, {"visible": False}
    return tables, {**size, "margin": margin, "annotations": notes, "xaxis": no_axis, "yaxis": no_axis}


def _blocks(markup: str, step_mark: str | None, width: int) -> Iterator[tuple[float, Json]]:
    """Yield each table, listing and paragraph, with its height."""
    markup = re.sub(r"<details.*?</details>", "", markup, flags=re.DOTALL)  # what is folded away
    for part in re.split(r"(<table.*?</table>|<pre.*?</pre>)", _MATRIX.sub(_matrix, markup), flags=re.DOTALL):
        if part.startswith("<table"):
            yield _table(part)
        elif part.startswith("<pre"):
            yield _listing(part, step_mark)
        else:
            part = re.sub("<h3>(.*?)</h3>", r"<p><b>\1</b></p>", part).replace("</b><", "</b> <")
            paragraphs = map(_for_plotly, _BREAK.split(part.replace("</span><b>", "<br><b>")))
            yield from (_lines(wrapped(each, width)) for each in paragraphs if plain(each).strip())


def _matrix(found: re.Match[str]) -> str:
    """Return a matrix on one line, as in [1, 2; 3, 4], or a wide one as a table."""
    cells, count = re.findall(r"<span[^>]*>(.*?)</span>", found[2]), int(found[1])
    rows = [cells[k : k + count] for k in range(0, len(cells), count)]
    if count > WIDEST_INLINE:
        return f"<table>{''.join('<tr><td>' + '<td>'.join(row) for row in rows)}</table>"
    return f"[{'; '.join(map(', '.join, rows))}]"


def _listing(markup: str, step_mark: str | None) -> tuple[float, Json]:
    """Return the lines of code. Of a whole file only the method is kept, with the lines of the step in bold."""
    lines = markup.splitlines()
    method = [k for k, line in enumerate(lines) if "data-step" in line] or [0, len(lines)]
    shown = []
    for line in lines[method[0] : method[-1] + 1]:
        words = html.escape(plain(line), quote=False).replace(" ", "\u00a0")
        is_marked = step_mark and re.search(f'data-step="(every|{step_mark})"', line)
        shown.append(f"<b>{words}</b>" if is_marked else words)
    height, note = _lines(shown)
    return 0.8 * height, note | {"font": {"family": "monospace", "size": 0.8 * SIZE}}


def _for_plotly(markup: str) -> str:
    """Return the markup with only the tags and entities that Plotly knows."""
    kept = _UNKNOWN_TAG.sub("", re.sub("<(/?)mark>", r"<\1b>", markup))
    return re.sub(r"&(?!amp;|lt;|gt;)#?\w+;", lambda entity: html.unescape(entity[0]), kept).strip()


def _lines(lines: list[str]) -> tuple[float, Json]:
    return LINE * len(lines) + 8, {"text": "<br>".join(lines), "showarrow": False, "align": "left"}


def _table(markup: str) -> tuple[float, Json]:
    rows = [list(map(_for_plotly, re.split(r"<t[hd]\b[^>]*>", row)[1:])) for row in re.split("<tr[^>]*>", markup)[1:]]
    columns = [list(column) for column in zip_longest(*rows, fillvalue="")]
    look = {"align": ["left", "right"], "height": ROW, "line": {"color": style.GRID}}
    if "<th" in markup:
        header = {"values": [[f"<b>{column[0]}</b>"] for column in columns], "fill": {"color": style.GRID}, **look}
        cells = {"values": [column[1:] for column in columns], **look}
    else:  # a matrix
        header, cells = {"height": 0, "line": {"width": 0}}, {"values": columns, **look, "align": "center"}
    widths = [round(24 + max(map(width_of, column))) for column in columns]
    return (ROW + 8) * len(rows) + 12, {"type": "table", "header": header, "cells": cells, "columnwidth": widths}
