"""Password hashing that a whole class can wait for at once."""

import os
import threading

from django.contrib.auth.hashers import Argon2PasswordHasher

# One core is left for the runs in progress.
_PLACES = threading.BoundedSemaphore(max((os.cpu_count() or 2) - 1, 1))


class ClassroomArgon2(Argon2PasswordHasher):
    """Argon2id with 19 MiB and two passes. Django's default takes 100 MiB for each sign-in."""

    time_cost = 2
    memory_cost = 19 * 1024
    parallelism = 1

    def encode(self, password: str, salt: str) -> str:
        with _PLACES:
            return super().encode(password, salt)

    def verify(self, password: str, encoded: str) -> bool:
        with _PLACES:
            return super().verify(password, encoded)
