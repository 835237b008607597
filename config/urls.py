from django.contrib import admin
from django.urls import include, path

from config.api import api
from ingrade.jobs.views import healthz
from ingrade.ui.admin import site
from ingrade.ui.views import home

admin.autodiscover()  # here, so that commands and workers don't pay for it

urlpatterns = [
    path("", home, name="home"),
    path("healthz", healthz, name="healthz"),
    path("api/v1/", api.routes()),
    path("admin/", site.urls),
    path("accounts/", include("ingrade.accounts.urls")),
    path("", include("ingrade.setup.urls")),
    path("alerts/", include("ingrade.alerts.urls")),
    path("reports/", include("ingrade.issued.urls")),
    path("audit/", include("ingrade.trail.urls")),
    path("", include("ingrade.imports.urls")),
    path("", include("qc.urls")),
    path("dashboard/", include("ingrade.desk.urls")),
    path("dashboard/", include("qc.oversight.urls")),
    path("", include("qc.scl.urls")),
    path("monitoring/", include("monitoring.urls")),
    path("design-values/logs/", include("derivation.logs.urls")),
    path("design-values/end-use/", include("derivation.end_use.urls")),
    path("design-values/", include("derivation.urls")),
    path("quantities/", include("qc.quantities.urls")),
    path("products/", include("derivation.scl.urls")),
]
