"""The addresses that the server listens on and answers to."""

import errno
import ipaddress
import socket

import ifaddr

EVERY_ADDRESS = ("0.0.0.0", "::")


def listen(host: str, port: int) -> socket.socket:
    """The long queue is for a whole hall that connects at once."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    both = host == "::" and socket.has_dualstack_ipv6()
    return socket.create_server((host, port), family=family, backlog=4096, dualstack_ipv6=both)


def why_cannot_listen(host: str, port: int) -> str | None:
    try:
        listen(host, port).close()
    except OverflowError:
        return f"{port} is not a port. Give --port a number from 1 to 65535."
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            return (
                f"Port {port} on {host} is already in use, perhaps by another Railtrainer. "
                f"Stop that program, or choose another port with --port {port % 65535 + 1}."
            )
        cause = str(error.strerror).partition(" (while")[0]
        return (
            f"Cannot listen on {host}, port {port}: {cause}. --host must be an address "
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
