"""Slowing down the guessing of codes and passwords."""

from collections.abc import Callable
from datetime import timedelta
from typing import TypeVar

from django.http import HttpRequest
from django.utils import timezone

from railtrainer.accounts.codes import hashed
from railtrainer.accounts.known_browsers import browser_id
from railtrainer.accounts.models import WrongGuess

T = TypeVar("T")

MOST_WRONG_GUESSES = 10
WINDOW = timedelta(minutes=5)


class TooManyGuessesError(Exception):
    pass


class Guesser:
    """An account, or else a browser. Never an address, as a whole class may share one.

    A browser can shed its cookie, so the codes open to anyone are also too long to guess.
    """

    def __init__(self, request: HttpRequest, what: str) -> None:
        who = request.user.pk or browser_id(request) or hashed(request.META.get("CSRF_COOKIE", ""))
        self._name = f"{what} {who}"

    def attempt(self, look_up: Callable[[], T]) -> T:
        """What `look_up` finds. If it finds nothing, that counts as a wrong guess."""
        self.check()
        found = look_up()
        if not found:
            self.count_wrong_guess()
        return found

    def check(self) -> None:
        recent = WrongGuess.objects.filter(guesser=self._name, made_at__gt=timezone.now() - WINDOW)
        if recent.count() >= MOST_WRONG_GUESSES:
            raise TooManyGuessesError(
                "You have typed too many wrong codes. Try again in five minutes."
            )

    def count_wrong_guess(self) -> None:
        WrongGuess.objects.filter(made_at__lte=timezone.now() - WINDOW).delete()
        WrongGuess.objects.create(guesser=self._name)
