"""Errors that any page may raise, and that the middleware explains to the user."""


class NotNowError(Exception):
    """The user may have this, but not at present. The message tells them why."""
