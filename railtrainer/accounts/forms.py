from collections.abc import Mapping
from typing import Any

from django import forms
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.password_validation import validate_password
from django.http import HttpRequest

from railtrainer.accounts.guessing import Guesser
from railtrainer.accounts.known_browsers import digest_of, has_signed_in_here
from railtrainer.accounts.models import Role, User, canonical_login


def attempted_login(request: HttpRequest, credentials: Mapping[str, Any] | None) -> str:
    """The login that a failed sign-in counts against, however it was capitalised."""
    return canonical_login(str((credentials or request.POST).get("username", "")))[:150]


def is_from_a_known_browser(request: HttpRequest, credentials: Mapping[str, Any] | None) -> bool:
    """If it is, the limit for a whole address does not apply."""
    return has_signed_in_here(request, attempted_login(request, credentials))


class SignInForm(AuthenticationForm):
    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": "That login and password do not match an account.",
    }

    def clean(self) -> dict[str, Any]:
        """Raises TooManyGuessesError if this browser must wait before it tries this login."""
        assert self.request
        guesser = Guesser(self.request, digest_of(attempted_login(self.request, self.data)))
        guesser.check()
        try:
            return super().clean()
        except forms.ValidationError:
            guesser.count_wrong_guess()
            raise


class NewPasswordForm(forms.Form):
    password = forms.CharField(
        label="Password",
        max_length=200,
        strip=False,
        help_text="Use at least 8 characters. Do not use a common password.",
        validators=[validate_password],
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )
    password_again = forms.CharField(
        strip=False, widget=forms.PasswordInput({"autocomplete": "new-password"})
    )

    def clean_password_again(self) -> str:
        again: str = self.cleaned_data["password_again"]
        if again != self.cleaned_data.get("password", again):
            raise forms.ValidationError("The two passwords are not the same.")
        return again


def code_field(label: str, help_text: str) -> forms.CharField:
    widget = forms.TextInput({"autocomplete": "off", "autocapitalize": "characters"})
    return forms.CharField(label=label, max_length=40, help_text=help_text, widget=widget)


class SlipForm(NewPasswordForm):
    code = code_field("Code on your slip", "The code has twelve letters and digits. It works once.")
    field_order = ["code"]


class NewAccountForm(NewPasswordForm):
    name = forms.CharField(
        label="Full name", max_length=200, widget=forms.TextInput({"autocomplete": "name"})
    )
    username = forms.CharField(
        label="Login",
        max_length=150,
        help_text="This is what you will type to sign in.",
        widget=forms.TextInput({"autocomplete": "username", "autocapitalize": "none"}),
    )
    field_order = ["name", "username"]

    def clean_username(self) -> str:
        user = User(username=canonical_login(self.cleaned_data["username"]))
        try:
            user.full_clean(exclude=["name", "password"])
        except forms.ValidationError as error:
            raise forms.ValidationError(error.messages) from None
        return user.username

    def create(self, role: Role) -> User | None:
        """Make the account, or add an error if its login was taken a moment ago."""
        data = self.cleaned_data
        draft = User()
        draft.set_password(data["password"])
        user, created = User.objects.get_or_create(
            username=data["username"],
            defaults={"name": data["name"], "role": role, "password": draft.password},
        )
        if not created:
            self.add_error("username", "Someone already has that login.")
        return user if created else None
