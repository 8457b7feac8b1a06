"""Forms that edit something which someone else may change while they are open."""

import hashlib
import json
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.text import Truncator

SEEN = "seen"
# The code of the error on a field that two people have changed.
STALE = "stale"


class EditingForm(forms.Form):
    """Its `initial` must be what is stored now, and its page must show `form.seen`.

    That hidden field tells what the form showed. A field that the user left alone then keeps any
    newer value. A field that both have changed is refused once, with the newer value named.
    """

    @property
    def seen(self) -> SafeString:
        shown = json.dumps({name: _digest(self._stored(name)) for name in self.fields})
        return format_html('<input type="hidden" name="{}" value="{}">', SEEN, shown)

    def changes(self) -> dict[str, Any]:
        """Only these should be written, so that a change made a moment ago is kept too."""
        return {name: self.cleaned_data[name] for name in self.changed_data}

    def full_clean(self) -> None:
        clashes = self._take_newer_values() if self.is_bound else []
        super().full_clean()
        for name in clashes:
            now = Truncator(", ".join(self._stored(name))).chars(80)
            problem = (
                f"Someone changed this {f'to “{now}” ' if now else ''}while your page was open. "
                "Nothing was saved. Save again if you want your own value."
            )
            self.add_error(name, forms.ValidationError(problem, STALE))

    def _take_newer_values(self) -> list[str]:
        """Gives the fields that the user and someone else have both changed."""
        try:
            seen = dict(json.loads(self.data.get(SEEN) or "{}"))
        except (ValueError, TypeError, RecursionError):
            seen = {}
        if not seen or not isinstance(self.data, QueryDict):
            return []
        data = self.data = self.data.copy()
        clashes = []
        for name in self.fields:
            stored, posted = self._stored(name), _texts(self[name].data)
            # A field that the page did not have cannot have been changed on it.
            shown = seen.get(name, _digest([]))
            if shown == _digest(stored) or posted == stored:
                continue
            if shown == _digest(posted):
                data.setlist(self.add_prefix(name), stored)
            else:
                clashes.append(name)
        return clashes

    def _stored(self, name: str) -> list[str]:
        """The field's initial value, as a browser would send it."""
        field, value = self.fields[name], self[name].initial
        if isinstance(field, forms.BooleanField):
            return _texts(bool(value))
        return _texts(field.widget.format_value(field.prepare_value(value)))


def _texts(value: Any) -> list[str]:
    if isinstance(value, bool):
        return ["on"] if value else []
    values = value if isinstance(value, list) else [value]
    texts = (str(each).replace("\r\n", "\n").strip() for each in values if each is not None)
    return sorted(filter(None, texts))


def _digest(texts: list[str]) -> str:
    return hashlib.blake2b(json.dumps(texts).encode(), digest_size=6).hexdigest()
