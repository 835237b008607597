from django.urls import include, path

from qc.scl.views import evaluations, records, setup

app_name = "scl_qc"
_of_line = [
    path("evaluations/", evaluations.evaluations, name="evaluations"),
    path("evaluations/<int:number>/", evaluations.evaluation_page, name="evaluation"),
    path("evaluations/<int:number>/pdf/", evaluations.evaluation_file, name="evaluation_file"),
    path("evaluations/<int:number>/archive.zip", evaluations.archive, name="archive"),
    path("records/", records.records, name="records"),
    path("records/<int:pk>/file/", records.record_file, name="record_file"),
    path("records/new/<str:kind>/", records.new_record, name="new_record"),
    path("records/<int:pk>/new/<str:kind>/", records.new_record, name="reply"),
]
urlpatterns = [
    path("lines/<str:code>/", include(_of_line)),
    path("products/<int:pk>/line/", setup.new_line, name="new_line"),
]
