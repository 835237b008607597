from django.urls import path

from qc.insight import boundary, performance, trends

urlpatterns = [
    path("lines/<str:code>/trends/", trends.trends_page, name="trends"),
    path("lines/<str:code>/plan/new/performance/", performance.of_form, name="form_performance"),
    path(
        "lines/<str:code>/plan/<int:number>/performance/",
        performance.of_version,
        name="plan_performance",
    ),
    path("grades/boundary/", boundary.boundary_page, name="boundary"),
]
