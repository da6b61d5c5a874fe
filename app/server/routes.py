"""What the server answers besides Streamlit's own pages: the stage's files, the gallery's pictures, and scenes."""

import gc
import gzip
import socket
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from functools import cache
from importlib.resources import files
from pathlib import Path

from starlette.requests import Request
from starlette.responses import FileResponse, PlainTextResponse, Response, StreamingResponse
from starlette.routing import Route
from threadpoolctl import threadpool_limits

from ipm import InputError
from ipm.problems import limits

from ..stage import PLOTLY, STYLES, modules
from . import service
from .dispatch import WORKER, lines_for

LONGEST_BODY = 6 * limits.FILE_BYTES  # a link and a new text, each escaped
PICTURES = Path(str(files("ipm.assets"))) / "gallery"
COMPILE_HINT = b"//# allFunctionsCalledOnLoad\n"  # Chromium then compiles the script beside the page's other work
KINDS = {".js": "text/javascript", ".css": "text/css", ".webp": "image/webp"}


def _served() -> dict[str, Path]:
    own = [STYLES, *(STYLES.with_name(name) for name in modules()), *PICTURES.glob("*.webp")]
    return {path.name: path for path in (PLOTLY, *own)}


SERVED = _served()


@cache
def compressed_plotly() -> bytes:
    """Return Plotly's script, gzipped once. Streamlit would compress these five megabytes anew for every student."""
    return gzip.compress(COMPILE_HINT + PLOTLY.read_bytes(), compresslevel=5)


async def file(request: Request) -> Response:
    """Serve one of the files in SERVED. The address holds the version of the files, so a browser may keep them."""
    if (path := SERVED.get(request.path_params["name"])) is None:
        return PlainTextResponse("There is no such file.", 404)
    headers = {"Cache-Control": "max-age=31536000, immutable"}
    if path == PLOTLY and "gzip" in request.headers.get("accept-encoding", ""):
        headers |= {"Content-Encoding": "gzip", "Vary": "Accept-Encoding"}
        return Response(compressed_plotly(), media_type=KINDS[path.suffix], headers=headers)
    return FileResponse(path, media_type=KINDS[path.suffix], headers=headers)


async def scene(request: Request) -> Response:
    """Answer a request of the stage with lines of JSON.

    Only JSON is taken, which a browser will not send from another site without leave.
    """
    if not request.headers.get("content-type", "").startswith("application/json"):
        return PlainTextResponse("Send JSON.", 415)
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > LONGEST_BODY:
            return Response(service.refusal(InputError("The problem is too large to send.")), 413)

    async def lines() -> AsyncIterator[bytes]:
        async for line in lines_for(bytes(body)):
            yield line.encode(errors="replace") + b"\n"

    headers = {"Cache-Control": "no-store", "X-Accel-Buffering": "no", "Content-Encoding": "identity"}
    return StreamingResponse(lines(), media_type="application/x-ndjson", headers=headers)


def _send_without_delay() -> None:
    """Switch off Nagle's algorithm, by which the end of every answer would wait up to 40 ms for an acknowledgement.

    Streamlit leaves it on and does not hand out its socket, so that is looked for. Its connections inherit the option.
    """
    for each in gc.get_objects():
        if type(each) is socket.socket:
            with suppress(OSError):  # closed, or not TCP
                each.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)


@asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
    """Get ready before the first request, and stop the worker after the last."""
    threadpool_limits(1)  # tiny matrices are slower with threads
    service.answer(service.Request(""))  # the first visitor finds the caches warm
    compressed_plotly()
    _send_without_delay()
    yield
    WORKER.stop()


# The prefix is whatever `server.baseUrlPath` or a proxy puts in front.
ROUTES = [
    Route("/{prefix:path}stage/scene", scene, methods=["POST"]),
    Route("/{prefix:path}stage/{version}/{name}", file),
]
