from typing import Any, cast

from django import forms
from django.db.models import QuerySet
from django.http import QueryDict

from railtrainer.courses.forms import CourseForm
from railtrainer.courses.models import Course
from railtrainer.lti.connection import why_unusable
from railtrainer.lti.models import LONGEST_ID, LONGEST_URL, Platform
from railtrainer.teaching.forms import CopyForm
from railtrainer.web.editing import EditingForm

MOST_DEPLOYMENTS = 500


def _address(label: str, help_text: str) -> forms.CharField:
    def check(url: str) -> None:
        if why := why_unusable(url, allows_this_machine=True):
            raise forms.ValidationError(why)

    return forms.CharField(
        label=label, help_text=help_text, max_length=LONGEST_URL, validators=[check]
    )


class PlatformForm(EditingForm):
    name = forms.CharField(
        max_length=120, help_text="Your own name for it, such as College Moodle."
    )
    issuer = forms.CharField(max_length=LONGEST_ID, help_text="Moodle calls it the Platform ID.")
    client_id = forms.CharField(label="Client ID", max_length=LONGEST_ID)
    login_url = _address("Authentication URL", "Also called the OpenID Connect endpoint.")
    token_url = _address("Access token URL", "Also called the OAuth 2 endpoint.")
    keys_url = _address("Key set URL", "Where the platform publishes its own keys.")
    audience = forms.CharField(
        label="OAuth 2 audience",
        required=False,
        max_length=LONGEST_URL,
        help_text="Brightspace gives one. For other platforms, leave this empty.",
    )
    deployments = forms.CharField(
        label="Deployment IDs",
        required=False,
        widget=forms.Textarea({"rows": 2}),
        help_text="One to a line. If you leave one out, you can allow it after its first launch.",
    )
    is_active = forms.BooleanField(label="Switched on", required=False, initial=True)

    def __init__(self, data: QueryDict | None, existing: Platform | None) -> None:
        stored = (
            vars(existing) | {"deployments": "\n".join(existing.deployments)} if existing else {}
        )
        super().__init__(data, initial=stored)
        self._others = Platform.objects.exclude(pk=existing.pk if existing else 0)

    def clean_deployments(self) -> list[str]:
        ids = list(dict.fromkeys(self.cleaned_data["deployments"].split()))
        if len(ids) > MOST_DEPLOYMENTS or any(len(each) > LONGEST_ID for each in ids):
            raise forms.ValidationError("Give at most 500, of up to 255 characters each.")
        return ids

    def clean(self) -> dict[str, Any]:
        names = {name: self.cleaned_data.get(name) for name in ("issuer", "client_id")}
        if self._others.filter(**names).exists():
            self.add_error(
                "client_id", "A platform with this issuer and client ID is here already."
            )
        return self.cleaned_data


class ClassForm(CourseForm, CopyForm):
    """Which class stands for a platform's course. Its `choice` is "new", "copy" or a class's id."""

    choice = forms.ChoiceField(label="For this course", widget=forms.RadioSelect)
    field_order = ["choice", "name", "time_zone", "first_day"]

    def __init__(
        self, data: QueryDict | None, title: str, own: QuerySet[Course], original: Course | None
    ) -> None:
        super().__init__(data, initial={"name": title, "choice": "copy" if original else "new"})
        choices = [("copy", f"Make a new class with the assignments of “{original}”")]
        choices = [*choices[: bool(original)], ("new", "Make a new, empty class")]
        choices += [(str(each.pk), f"Use my class “{each}”") for each in own]
        cast(forms.ChoiceField, self.fields["choice"]).choices = choices
        del self.fields["as_drafts"]
        day = self.fields["first_day"]
        day.required = bool(data and data.get("choice") == "copy")
        day.help_text = "For a copy. Every date in it moves by the same number of days."

    def clean_first_day(self) -> Any:
        return self.cleaned_data["first_day"] and super().clean_first_day()
