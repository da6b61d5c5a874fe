"""What an address opens. A link with a version means what it says; one without may leave the pictures to us."""

from dataclasses import replace
from urllib.parse import parse_qsl

from ..gallery import exhibit_named
from .links import FOREIGN, from_link
from .settings import Settings

FIRST_EXAMPLE = "bend"


def opened(link: str) -> Settings:
    """Return the settings for an address.

    A bare one opens the first example. One that names an example, but no version and no views, gets the example's.
    """
    query, _, fragment = link.partition("#")
    pairs = parse_qsl(query.rpartition("?")[2]) + parse_qsl(fragment)
    names, settings = {name for name, _ in pairs if not name.startswith(FOREIGN)}, from_link(link)
    if not names:
        return Settings.from_fields({"example": FIRST_EXAMPLE, **exhibit_named(FIRST_EXAMPLE).fields})
    if names & {"v", "views"} or "example" not in names or not settings.source.example:
        return settings
    own = exhibit_named(settings.source.example).fields
    return replace(settings, views=Settings.from_fields({"views": own.get("views", "")}).views)
