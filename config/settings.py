import sys

import django_stubs_ext

from config import environment

django_stubs_ext.monkeypatch()

DATA_FOLDER = environment.data_folder()
BACKUP_FOLDER = environment.backup_folder(DATA_FOLDER)
SECRET_KEY = environment.secret_key(DATA_FOLDER)
REDIS_URL = environment.redis_url()
# Prefork workers close the pool around each task, so only the web process has one.
DATABASES = {"default": environment.database(DATA_FOLDER, pooled=sys.argv[1:2] == ["serve"])}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

# Loopback is always allowed, for health checks.
ALLOWED_HOSTS = [*environment.listed("ALLOWED_HOSTS"), "localhost", "127.0.0.1", "[::1]"]
# Behind a proxy that ends TLS, the browser's origin is https while the request is not.
CSRF_TRUSTED_ORIGINS = [
    f"https://{'*' if host.startswith('.') else ''}{host}"
    for host in environment.listed("ALLOWED_HOSTS")
    if host != "*"
]
CSRF_FAILURE_VIEW = "ingrade.ui.views.csrf_failure"

INSTALLED_APPS = [
    "config",
    "qc",
    "qc.insight",
    "qc.oversight",
    "qc.quantities",
    "qc.scl",
    "monitoring",
    "derivation",
    "derivation.end_use",
    "derivation.logs",
    "derivation.scl",
    "ingrade.desk",
    "ingrade.issued",
    "ingrade.setup",
    "ingrade.imports",
    "ingrade.alerts",
    "ingrade.mail",
    "ingrade.trail",
    "ingrade.backups",
    "ingrade.audit",
    "ingrade.jobs",
    "ingrade.ui",
    "ingrade.accounts",
    "ingrade.facts",
    "allauth",
    "allauth.account",
    "django_htmx",
    "ninja",  # so that the API's docs page needs no CDN
    "django.contrib.admin.apps.SimpleAdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "ingrade.ui.middleware.PageMiddleware",
]
ROOT_URLCONF = "config.urls"
FORM_RENDERER = "ingrade.ui.forms.Renderer"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["django.templatetags.i18n", "ingrade.ui.templatetags.ui"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "ingrade.ui.registry.navigation",
            ],
        },
    }
]
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True
# A qualification sample is one form, with several fields a piece.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 6000

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
PASSWORD_RESET_TIMEOUT = 24 * 3600
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "home"
ACCOUNT_ADAPTER = "ingrade.accounts.login.Adapter"
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_SESSION_REMEMBER = True
# A whole mill shares one address, so failures count against the account alone.
ACCOUNT_RATE_LIMITS = {"login": None, "login_failed": "5/5m/key"}

MAIL_SERVER = environment.mail_server()
EMAIL_FROM = environment.sender()
PUBLIC_URL = environment.public_url()

LANGUAGE_CODE = "en-us"
TIME_ZONE = "UTC"

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {"django.request": {"level": "ERROR"}, "waitress.queue": {"level": "ERROR"}},
}
