"""Template filters for times, marks and each simulator's own parts of a page."""

from datetime import datetime
from zoneinfo import ZoneInfo

from django import template
from django.template.loader import get_template

from simulators.kernel.events import clock_text

register = template.Library()
register.filter("clock", clock_text)


@register.filter
def number(value: float) -> str:
    """87.5 or 100, never 100.0."""
    return f"{round(value, 2):g}".replace("-", "\N{MINUS SIGN}")


@register.filter
def duration(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    parts = [f"{minutes} min" if minutes else "", f"{rest} s" if rest or not minutes else ""]
    return " ".join(filter(None, parts))


@register.filter
def in_zone(moment: datetime, zone: str) -> str:
    """An instant on a class's own clock, with the zone named."""
    local = moment.astimezone(ZoneInfo(zone))
    return f"{local:%a} {local.day} {local:%b %Y, %H:%M %Z}"


@register.filter
def day_in_zone(moment: datetime, zone: str) -> str:
    local = moment.astimezone(ZoneInfo(zone))
    return f"{local.day} {local:%b}"


@register.filter
def part_in(simulator: str, folder: str) -> str | None:
    """The name of a simulator's own template in that folder, if it has one."""
    name = f"{folder}/{simulator}.html"
    try:
        get_template(name)
    except template.TemplateDoesNotExist:
        return None
    return name


@register.filter
def is_local(host: str) -> bool:
    return host.startswith(("127.", "localhost", "[::1]"))
