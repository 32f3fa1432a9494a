import os
import socket

import click

from hcrlab.errors import InputError
from hcrlab.network import SHARED_URL_VARIABLE, network_addresses

_USUAL_PORT = 8501


@click.command()
@click.option("--port", type=click.IntRange(1, 65535), help="Default: the first free from 8501.")
@click.option("--no-browser", is_flag=True, help="Do not open a browser window.")
@click.option("--share", is_flag=True, help="Let others on your network join, as for a workshop.")
def command(port: int | None, no_browser: bool, share: bool) -> None:
    """Start the app. Only this computer can reach it, unless you give --share."""
    from hcrlab.ui import server

    address = "0.0.0.0" if share else "127.0.0.1"
    port = _free_port([port] if port else list(range(_USUAL_PORT, _USUAL_PORT + 100)))
    url = f"http://127.0.0.1:{port}"
    click.echo(f"hcrlab is starting at {url} (Ctrl+C stops it).")
    if share:
        shared = [f"http://{host}:{port}" for host in network_addresses()]
        if shared:
            os.environ.setdefault(SHARED_URL_VARIABLE, shared[0])
            click.echo(f"The address to hand out is {os.environ[SHARED_URL_VARIABLE]}")
        else:
            click.echo("This computer is not on a network, so nobody else can join yet.")
        if shared[1:]:
            click.echo(f"If people cannot reach it, try {' or '.join(shared[1:])}")
    server.serve(address, port, None if no_browser else url)


def _free_port(candidates: list[int]) -> int:
    for port in candidates:
        try:
            socket.create_server(("127.0.0.1", port)).close()
        except OSError:
            continue
        return port
    raise InputError(f"Port {candidates[0]} is in use or not allowed. Choose another with --port.")
