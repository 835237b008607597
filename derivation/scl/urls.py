from django.urls import path

from derivation.scl.models import LabReport, SpecimenSet
from derivation.scl.views import evidence, products, qualifications

app_name = "scl"
urlpatterns = [
    path("", products.index, name="index"),
    path("new/", products.add, name="add"),
    path("<int:pk>/", products.product, name="product"),
    path("<int:pk>/versions/<int:version>/", products.product, name="version"),
    path("<int:pk>/certificate/", products.certificate, name="certificate"),
    path("<int:pk>/change/", products.change, name="change"),
    path("<int:pk>/qualify/", qualifications.start, name="start"),
    path("qualifications/<int:pk>/", qualifications.qualification, name="qualification"),
    path("qualifications/<int:pk>/values/<slug:name>/", qualifications.working, name="working"),
    path("qualifications/<int:pk>/archive.zip", qualifications.archive, name="archive"),
    path("qualifications/<int:pk>/choices/", qualifications.choices, name="choices"),
    path("qualifications/<int:pk>/override/<slug:key>/", qualifications.waive, name="waive"),
    path("qualifications/<int:pk>/certify/", qualifications.certify, name="certify"),
    path("qualifications/<int:pk>/upload/<slug:name>/", evidence.upload, name="upload"),
    path("qualifications/<int:pk>/report/", evidence.report, name="report"),
    path("sets/<int:pk>/", evidence.specimen_set, name="set"),
    path("sets/<int:pk>/file/", evidence.original, {"model": SpecimenSet}, name="set_file"),
    path("sets/<int:pk>/export.<str:ending>", evidence.export, name="set_export"),
    path("reports/<int:pk>/file/", evidence.original, {"model": LabReport}, name="report_file"),
]
