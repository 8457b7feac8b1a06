"""The addresses that the server listens on and answers to."""

import errno
import ipaddress
import os
import socket

import ifaddr

EVERY_ADDRESS = ("0.0.0.0", "::")


def why_cannot_listen(host: str, port: int) -> str | None:
    try:
        with socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET) as probe:
            # On Windows this option would let the probe share a port that is in use.
            if os.name == "posix":
                probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            probe.bind((host, port))
    except OverflowError:
        return f"{port} is not a port. Give --port a number from 1 to 65535."
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            return (
                f"Port {port} on {host} is already in use, perhaps by another Railtrainer. "
                f"Stop that program, or choose another port with --port {port % 65535 + 1}."
            )
        return (
            f"Cannot listen on {host}, port {port}: {error.strerror}. --host must be an address "
            "of this machine, or 0.0.0.0 for all of them."
        )
    return None


def browser_hosts(host: str) -> list[str]:
    """What people type to reach a server that listens on `host`, the local address first."""
    if host not in EVERY_ADDRESS:
        return [f"[{host}]" if ":" in host else host]
    addresses = [ip.ip for adapter in ifaddr.get_adapters() for ip in adapter.ips]
    on_the_network = [
        each
        for each in addresses
        if isinstance(each, str) and not ipaddress.ip_address(each).is_loopback
    ]
    return ["127.0.0.1", *on_the_network]


def machine_names() -> list[str]:
    name = socket.gethostname().lower()
    return [name, f"{name}.local"]


def endpoint(host: str, port: int) -> str:
    """Twisted's default backlog of 50 is too few for a class that connects all at once."""
    interface = host.replace(":", r"\:")
    return f"tcp:port={port}:interface={interface}:backlog=4096"
