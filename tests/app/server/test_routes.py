"""What the server prepares before its first request."""

import asyncio
import socket

from threadpoolctl import threadpool_limits

from ipm.app.server.routes import lifespan


def test_connections_to_a_socket_that_was_bound_before_the_start_send_without_delay():
    async def start_and_stop():
        async with lifespan(None):
            pass

    with threadpool_limits(), socket.create_server(("127.0.0.1", 0)) as listening:
        asyncio.run(start_and_stop())
        with socket.create_connection(listening.getsockname()), listening.accept()[0] as accepted:
            assert accepted.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)
