"""Settings. What differs between installations comes from the data folder and the environment."""

import os
from datetime import timedelta
from typing import Any
from urllib.parse import urlsplit

import dj_database_url

from railtrainer.storage import data_folder

DATA_DIR = data_folder.location()
SECRET_KEY = os.environ.get("RAILTRAINER_SECRET_KEY") or data_folder.secret_key()
DEBUG = False
ALLOWED_HOSTS = [
    "localhost",
    "127.0.0.1",
    "[::1]",
    *os.environ.get("RAILTRAINER_HOSTS", "").replace(",", " ").split(),
]

# The address that people use, when a proxy stands in front.
PUBLIC_URL = os.environ.get("RAILTRAINER_URL", "").rstrip("/")
if PUBLIC_URL:
    ALLOWED_HOSTS.append(urlsplit(PUBLIC_URL).hostname or "")
    CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]
IS_BEHIND_TLS = PUBLIC_URL.startswith("https://")
if IS_BEHIND_TLS:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^health/$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

INSTALLED_APPS = [
    "daphne",
    "railtrainer",
    "railtrainer.jobs",
    "railtrainer.accounts",
    "railtrainer.courses",
    "railtrainer.exercises",
    "railtrainer.assignments",
    "railtrainer.runs",
    "railtrainer.grades",
    "railtrainer.reports",
    "railtrainer.lti",
    "railtrainer.materials.frames",
    "railtrainer.materials.timetables",
    "railtrainer.materials.layouts",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django_htmx",
    "axes",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "railtrainer.web.middleware.ExplainNotNow",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
    "railtrainer.accounts.known_browsers.remember_browsers",
    "railtrainer.web.middleware.page_headers",
    "railtrainer.web.middleware.refuse_null_characters",
    "railtrainer.runs.closures.CloseDuringAnExam",
    "railtrainer.jobs.requests.JobMiddleware",
]
ROOT_URLCONF = "railtrainer.urls"
ASGI_APPLICATION = "railtrainer.asgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [data_folder.ASSETS / "templates"],
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": ["railtrainer.web.formatting", "django.templatetags.static"],
        },
    }
]

DATABASES: dict[str, Any] = {
    "default": {
        "ENGINE": "railtrainer.storage.sqlite",
        "NAME": DATA_DIR / "railtrainer.sqlite3",
        "CONN_MAX_AGE": None,
        "OPTIONS": {
            # A deferred read-then-write fails at once when another writer is busy; this waits.
            "transaction_mode": "IMMEDIATE",
            "timeout": 20,
            # On macOS, only `fullfsync` makes the drive really store a commit.
            "init_command": (
                "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA fullfsync=ON"
            ),
        },
    }
}
if database_url := os.environ.get("DATABASE_URL"):
    DATABASES["default"] = dj_database_url.parse(database_url, conn_health_checks=True)
    if "postgresql" not in DATABASES["default"]["ENGINE"]:
        raise SystemExit("DATABASE_URL must be a postgres:// address. Leave it unset for SQLite.")
    options = DATABASES["default"].setdefault("OPTIONS", {})
    options["pool"] = {"min_size": 1, "max_size": 16, "timeout": 5, "max_idle": 60}
    # The pool doubles its wait after each failed attempt to connect. If it gives up early, the next
    # request starts afresh, and so finds the database as soon as it is back.
    options["pool"]["reconnect_timeout"] = 4
REDIS_URL = os.environ.get("REDIS_URL", "")
if REDIS_URL:
    # It is not the default layer, to which Channels would subscribe each socket.
    redis = {"address": REDIS_URL, "socket_connect_timeout": 2, "health_check_interval": 10}
    CHANNEL_LAYERS = {
        "notifications": {
            "BACKEND": "channels_redis.pubsub.RedisPubSubChannelLayer",
            "CONFIG": {"hosts": [redis]},
        }
    }
# How many daily backups are kept. With 0, none is made.
if not (_kept := os.environ.get("RAILTRAINER_DAILY_BACKUPS") or "7").isdecimal():
    raise SystemExit("RAILTRAINER_DAILY_BACKUPS must be a whole number, such as 7.")
DAILY_BACKUPS = int(_kept)
# The exercise editor has about ten fields for each of up to 500 items.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
PASSWORD_HASHERS = ["railtrainer.accounts.hashing.ClassroomArgon2"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = "sign_in"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "sign_in"
# Classroom machines are shared.
SESSION_EXPIRE_AT_BROWSER_CLOSE = True

# Each browser has a low limit of its own, in accounts/guessing.py. This one is for a program that
# drops its cookies. It is by login and address together, because a class may share one address.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_USERNAME_CALLABLE = "railtrainer.accounts.forms.attempted_login"
AXES_WHITELIST_CALLABLE = "railtrainer.accounts.forms.is_from_a_known_browser"
AXES_FAILURE_LIMIT = 100
AXES_COOLOFF_TIME = timedelta(hours=1)
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_DISABLE_ACCESS_LOG = True
AXES_LOCKOUT_TEMPLATE = "accounts/locked_out.html"

LANGUAGE_CODE = "en-gb"
TIME_ZONE = "UTC"
USE_TZ = True

STATIC_URL = f"/static/{data_folder.static_version()}/"
STATICFILES_DIRS = [data_folder.ASSETS / "static"]

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "{asctime} {levelname} {message}", "style": "{"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    # While Redis is away, channels_redis would log a traceback each second.
    "loggers": {"django": {"level": "ERROR"}, "channels_redis": {"level": "CRITICAL"}},
}
