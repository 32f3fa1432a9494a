import os
import re
import socket

import click

from hcrlab.errors import InputError
from hcrlab.network import SHARED_URL_VARIABLE, network_addresses
from hcrlab.ui.warming import load_streamlit

_USUAL_PORT = 8501


@click.command()
@click.option("--port", type=click.IntRange(1, 65535), help="Default: the first free from 8501.")
@click.option("--no-browser", is_flag=True, help="Do not open a browser window.")
@click.option("--share", is_flag=True, help="Let others on your network join, as for a workshop.")
@click.option("--prefix", default="", metavar="PATH", help="Serve under a path, such as /hcr.")
def command(port: int | None, no_browser: bool, share: bool, prefix: str = "") -> None:
    """Start the app. Only this computer can reach it, unless you give --share."""
    prefix = prefix.strip("/")
    if prefix and not re.fullmatch(r"[\w~-][\w.~-]*(/[\w~-][\w.~-]*)*", prefix, re.ASCII):
        raise InputError("--prefix takes a path of letters, digits and dashes, such as /hcr.")
    folder = f"/{prefix}" if prefix else ""
    address = "0.0.0.0" if share else "127.0.0.1"
    port = _free_port(address, [port] if port else list(range(_USUAL_PORT, _USUAL_PORT + 100)))
    url = f"http://127.0.0.1:{port}{folder}"
    click.echo(f"hcrlab is starting at {url} (Ctrl+C stops it).")
    if share:
        shared = [f"http://{host}:{port}{folder}" for host in network_addresses()]
        if shared:
            os.environ.setdefault(SHARED_URL_VARIABLE, shared[0])
            click.echo(f"The address to hand out is {os.environ[SHARED_URL_VARIABLE]}")
        else:
            click.echo("This computer is not on a network, so nobody else can join yet.")
        if shared[1:]:
            click.echo(f"If people cannot reach it, try {' or '.join(shared[1:])}")
    load_streamlit()
    from hcrlab.ui import server

    server.serve(address, port, None if no_browser else url, prefix)


def _free_port(address: str, candidates: list[int]) -> int:
    for port in candidates:
        try:
            # macOS and Windows would share a port between the two, and the link go elsewhere.
            for host in {address, "127.0.0.1"}:
                socket.create_server((host, port)).close()
        except OSError:
            continue
        return port
    raise InputError(f"Port {candidates[0]} is in use or not allowed. Choose another with --port.")
