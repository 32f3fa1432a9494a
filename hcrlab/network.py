"""How other people on the local network can reach this computer."""

from ipaddress import IPv4Address

import ifaddr

SHARED_URL_VARIABLE = "HCRLAB_URL"  # The address in a workshop's links and QR code.
_VIRTUAL = (
    "docker",
    "br-",
    "veth",
    "virbr",
    "vmnet",
    "vmware",
    "virtual",
    "tun",
    "utun",
    "hyper-v",
)


def network_addresses() -> list[str]:
    """This computer's IPv4 addresses, the likeliest first. Nothing is sent to find them."""
    ranked = [
        (any(word in adapter.nice_name.lower() for word in _VIRTUAL), address.is_link_local, ip.ip)
        for adapter in ifaddr.get_adapters()
        for ip in adapter.ips
        if isinstance(ip.ip, str) and not (address := IPv4Address(ip.ip)).is_loopback
    ]
    return [address for *_, address in sorted(ranked, key=lambda rank: rank[:2])]
