"""Every example with its picture, each a link into the Lab."""

from html import escape
from itertools import groupby

import streamlit as st

from ..gallery import Exhibit, exhibits
from ..settings import Settings
from ..settings.links import to_link
from ..stage import files_version
from .component import add_styles


def gallery_page() -> None:
    add_styles("gallery")
    st.title("Gallery", anchor=False)
    for section, group in groupby(exhibits().values(), lambda exhibit: exhibit.shelf):
        st.header(section, anchor=False)
        st.html(f'<div class="ipm-gallery">{"".join(map(_card, group))}</div>')


def link_to(exhibit: Exhibit) -> str:
    return to_link(Settings.from_fields({"example": exhibit.name, **exhibit.fields}))


def _card(exhibit: Exhibit) -> str:
    picture = f'<img src="stage/{files_version()}/{exhibit.name}.webp" alt="" loading="lazy">'
    words = f"<b>{escape(exhibit.title)}</b><span>{escape(exhibit.blurb)}</span>"
    return f'<a href="./{escape(link_to(exhibit))}">{picture}{words}</a>'
