from django.urls import path

from qc.insight import boundary, performance, trends
from qc.views.common import by_kind

urlpatterns = [
    path("lines/<str:code>/trends/", by_kind(trends.trends_page), name="trends"),
    path(
        "lines/<str:code>/plan/new/performance/",
        by_kind(performance.of_form),
        name="form_performance",
    ),
    path(
        "lines/<str:code>/plan/<int:number>/performance/",
        by_kind(performance.of_version),
        name="plan_performance",
    ),
    path("grades/boundary/", boundary.boundary_page, name="boundary"),
]
