import os
import sys

import django_stubs_ext

from config import environment, logs

django_stubs_ext.monkeypatch()

DATA_FOLDER = environment.data_folder()
BACKUP_FOLDER = environment.backup_folder(DATA_FOLDER)
REDIS_URL = environment.redis_url()
# A worker process runs one task at a time, so only the web process has a pool.
DATABASES = {"default": environment.database(DATA_FOLDER, pooled=sys.argv[1:2] == ["serve"])}
SECRET_KEY = environment.secret_key(DATA_FOLDER)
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

# Naming the proxy that ends TLS makes the service HTTPS only. `serve` takes that proxy's word for
# a request's scheme, and nobody else's.
TRUSTED_PROXY = environment.trusted_proxy()
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = bool(TRUSTED_PROXY)
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if TRUSTED_PROXY else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = bool(TRUSTED_PROXY)
SECURE_REDIRECT_EXEMPT = [r"^healthz$", r"^metrics$"]  # asked for from behind the proxy
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "data:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}
METRICS_TOKEN = os.environ.get("METRICS_TOKEN", "").strip()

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
    "ingrade.api",
    "ingrade.backups",
    "ingrade.audit",
    "ingrade.jobs",
    "ingrade.ui",
    "ingrade.accounts",
    "ingrade.facts",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.openid_connect",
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
    "csp.middleware.CSPMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "ingrade.ui.middleware.log_requests",
    "ingrade.api.errors.ErrorMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "ingrade.accounts.middleware.SecondStepMiddleware",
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
# The failures are counted here. With Django's 300 entries, other names could push a lock out.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.locmem.LocMemCache",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    }
}
ACCOUNT_REAUTHENTICATION_REQUIRED = True
MFA_ADAPTER = "ingrade.accounts.second_step.Adapter"
MFA_TOTP_ISSUER = "InGrade"
MFA_TOTP_TOLERANCE = 1  # a plant PC's clock may be half a minute out
MFA_RECOVERY_CODES_SHOW_ONCE = True
SOCIALACCOUNT_ADAPTER = "ingrade.accounts.oidc.Adapter"
SOCIALACCOUNT_PROVIDERS = environment.login_providers()

API_RATE = environment.api_rate()
NINJA_PAGINATION_CLASS = "ingrade.api.lists.Pages"

MAIL_SERVER = environment.mail_server()
EMAIL_FROM = environment.sender()
PUBLIC_URL = environment.public_url()

LANGUAGE_CODE = "en-us"
TIME_ZONE = "UTC"

LOGGING = logs.configuration(SECRET_KEY)
