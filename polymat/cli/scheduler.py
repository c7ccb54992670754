"""The connection behind `--scheduler`."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from polymat.config import settings
from polymat.errors import ExecutorError, InputError
from polymat.interop.optional import require

CONNECT_SECONDS = 10


@contextmanager
def on_scheduler(address: str | None) -> Iterator[None]:
    """Make the Dask cluster at this address, if one is given, the executor of the block."""
    if address is None:
        yield
        return
    with _connect(address) as client, settings(executor=client):
        # Not an error: an adaptive cluster starts its workers when tasks arrive.
        if not client.nthreads():
            warnings.warn(f"{address} has no workers; large jobs wait for one", stacklevel=1)
        yield


def _connect(address: str) -> Any:
    import asyncio

    distributed, comm = require("distributed"), require("distributed.comm")

    async def greet() -> None:
        security = distributed.Security().get_connection_args("client")
        await (await comm.connect(address, timeout=CONNECT_SECONDS, **security)).close()

    try:
        host, port = comm.get_address_host_port(address)
        if not host or not 0 < port < 2**16:
            raise ValueError("a host or a port is missing")
    except (ValueError, NotImplementedError) as error:
        raise InputError(f"--scheduler takes tcp://HOST:PORT, not {address!r}") from error
    try:
        # The client's own timeout does not cover a server that accepts and then says nothing.
        asyncio.run(asyncio.wait_for(greet(), CONNECT_SECONDS))
        return distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except Exception as error:  # what answers on that port may be anything
        reason = f" within {CONNECT_SECONDS} s" if isinstance(error, TimeoutError) else f": {error}"
        raise ExecutorError(f"no Dask scheduler answers at {address}{reason}") from error
