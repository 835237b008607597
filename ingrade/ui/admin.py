"""The Django admin, on the service's own login, scoping and actions.

A model registered as `ReadOnlyAdmin` can only be looked at. One registered as `SetUpAdmin` is
changed by the same form and action as on its own page. Nothing is ever deleted here.
"""

from collections.abc import Callable
from typing import Any, ClassVar, cast

from django import forms
from django.contrib import admin
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import Model, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.decorators import method_decorator
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models import Role, User
from ingrade.errors import Refused
from ingrade.standards import InputError
from ingrade.ui.forms import errors_on
from ingrade.ui.requests import PageRequest


class Site(admin.AdminSite):
    site_title = _("InGrade")
    site_header = _("InGrade (times in UTC)")
    index_title = _("Set-up data can be changed here. Results can only be read.")

    def has_permission(self, request: HttpRequest) -> bool:
        return isinstance(request.user, User) and request.user.has_role(Role.ADMINISTRATOR)

    @method_decorator(login_not_required)
    def login(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        """Django's own form would get round the limit on failed logins, and any second step."""
        if not request.user.is_authenticated:
            return redirect_to_login(request.GET.get("next") or reverse("admin:index"))
        if not self.has_permission(request):
            raise PermissionDenied(_("Only an administrator may browse the tables."))
        return redirect("admin:index")

    def password_change(self, request: HttpRequest, extra_context: Any = None) -> Any:
        return redirect("account_change_password")

    def get_urls(self) -> list[Any]:
        # This one would give any record's address, whoever owns it.
        return [url for url in super().get_urls() if getattr(url, "name", "") != "view_on_site"]


site = Site()


class ReadOnlyAdmin(admin.ModelAdmin[Any]):
    # With no `fields`, Django would show every column.
    fields: ClassVar[Any]
    list_display: Any
    actions = None
    change_form_template = "ui/admin_record.html"
    list_per_page = 50
    show_full_result_count = False

    def records(self, user: User) -> QuerySet[Any]:
        return cast("QuerySet[Any]", self.model.objects.visible_to(user))

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        records = self.records(cast(PageRequest, request).user)
        return records.order_by(*self.ordering) if self.ordering else records

    def lookup_allowed(self, lookup: str, value: Any, request: Any = None) -> bool:
        """Filtering on any column would let a password's hash be guessed letter by letter."""
        offered = [each[0] if isinstance(each, tuple) else each for each in self.list_filter]
        return any(
            lookup in (f"{name}__exact", f"{name}__id__exact", f"{name}__isnull")
            for name in offered
        )

    def get_view_on_site_url(self, obj: Any = None) -> str | None:
        has_page = self.view_on_site and hasattr(obj, "get_absolute_url")
        return obj.get_absolute_url() if has_page else None

    def has_module_permission(self, request: HttpRequest) -> bool:
        return site.has_permission(request)

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return site.has_permission(request)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> Any:
        raise Http404  # the audit trail is the history


class SetUpAdmin(ReadOnlyAdmin):
    """`records` must hold only what the user may set up. Adding is done on `add_page`."""

    add_page: str

    def form_for(self, request: PageRequest, data: Any, record: Any) -> forms.ModelForm[Any]:
        raise NotImplementedError

    def save(self, request: PageRequest, form: forms.ModelForm[Any]) -> None:
        raise NotImplementedError

    def has_add_permission(self, request: HttpRequest) -> bool:
        return site.has_permission(request)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return site.has_permission(request)

    def add_view(self, request: HttpRequest, form_url: str = "", extra_context: Any = None) -> Any:
        return redirect(self.add_page)

    def get_form(self, request: Any, obj: Any = None, change: bool = False, **options: Any) -> Any:
        if obj is None:  # "save as new"
            raise PermissionDenied

        def make(data: Any = None, files: Any = None, instance: Any = None) -> forms.BaseForm:
            form = self.form_for(request, data, instance)
            if refusal := getattr(request, "refusal", None):
                with errors_on(form):
                    raise refusal
            return form

        return make

    def change_view(self, request: Any, *args: Any, **options: Any) -> HttpResponse:
        view: Callable[..., HttpResponse] = super().change_view
        try:
            return view(request, *args, **options)
        except (InputError, Refused, ValidationError) as refusal:
            request.refusal = refusal  # all is rolled back; show the form again, as it was typed
            return view(request, *args, **options)

    def save_model(self, request: Any, obj: Model, form: Any, change: bool) -> None:
        self.save(request, form)

    def log_change(self, request: HttpRequest, obj: Model, message: Any) -> Any:
        """The action has written the audit event."""
