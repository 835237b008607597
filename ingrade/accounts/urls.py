"""Only the parts of allauth that are offered: administrators create the users."""

from allauth.account import views
from allauth.account.decorators import reauthentication_required
from allauth.mfa.base import views as codes
from allauth.mfa.recovery_codes import views as recovery
from allauth.mfa.totp import views as totp
from allauth.socialaccount.views import connections
from csp.decorators import csp_replace
from django.urls import path
from django.views.generic import RedirectView

from ingrade.accounts import oidc

# A browser applies form-action to redirects too, and a provider may redirect anywhere.
_to_provider = csp_replace({"form-action": None})
_confirmed = reauthentication_required(app="allauth.socialaccount")

urlpatterns = [
    path("login/", _to_provider(views.login), name="account_login"),
    path("logout/", views.logout, name="account_logout"),
    path("inactive/", views.account_inactive, name="account_inactive"),
    path("password/", views.password_change, name="account_change_password"),
    path("confirm/", views.reauthenticate, name="account_reauthenticate"),
    path("confirm/code/", codes.reauthenticate, name="mfa_reauthenticate"),
    path("login/code/", codes.authenticate, name="mfa_authenticate"),
    path("two-step/", RedirectView.as_view(pattern_name="setup:profile"), name="mfa_index"),
    path("two-step/on/", totp.activate_totp, name="mfa_activate_totp"),
    path("two-step/off/", totp.deactivate_totp, name="mfa_deactivate_totp"),
    path("recovery-codes/", recovery.view_recovery_codes, name="mfa_view_recovery_codes"),
    path(
        "recovery-codes/new/", recovery.generate_recovery_codes, name="mfa_generate_recovery_codes"
    ),
    path("connections/", _to_provider(_confirmed(connections)), name="socialaccount_connections"),
    path("<slug:provider_id>/login/", oidc.login, name="openid_connect_login"),
    path("<slug:provider_id>/callback/", oidc.callback, name="openid_connect_callback"),
]
