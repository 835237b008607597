from django.urls import path

from ingrade.imports.views import downloads, flow

app_name = "imports"
urlpatterns = [
    path("imports/<int:pk>/", flow.import_page, name="import"),
    path("imports/<int:pk>/progress/", flow.progress, name="progress"),
    path("imports/<int:pk>/void/", flow.void, name="void"),
    path("imports/<int:pk>/file/", downloads.original, name="original"),
    path("imports/errors/<uuid:uuid>.csv", downloads.problems, name="problems"),
    path("imports/template.<str:ending>", downloads.template, name="template"),
    path("exports/<slug:name>/<int:pk>.<str:ending>", downloads.export, name="export"),
]
