from django.urls import include, path

from derivation.views import data_sets, decisions, derivations, downloads, lists, uploads, working

app_name = "derivation"
_of_data_set = [
    path("", data_sets.screening, name="data_set"),
    path("pieces/", data_sets.pieces, name="pieces"),
    path("pieces/<int:number>/", data_sets.piece, name="piece"),
    path("record/", data_sets.record, name="data_set_record"),
    path("file/", data_sets.original, name="original"),
    path("correct/", uploads.correct, name="correct"),
    path("void/", uploads.void, name="void"),
    path("export.<str:ending>", uploads.export, name="export"),
]
_of_derivation = [
    path("", derivations.overview, name="derivation"),
    path("progress/", derivations.progress, name="progress"),
    path("record/", derivations.record, name="record"),
    path("sizes/", working.sizes, name="sizes"),
    path("values/<str:grade>/<str:size>/<str:name>/", working.value, name="value"),
    path("characteristic/", working.characteristic, name="characteristic"),
    path("cells/", working.cells, name="cells"),
    path("cells/<int:place>/", working.cell, name="cell"),
    path("compare/", working.choose_comparison, name="choose_comparison"),
    path("checks/", decisions.checks, name="checks"),
    path("approve/", decisions.approve, name="approve"),
    path("withdraw/", decisions.withdraw, name="withdraw"),
    path("report.pdf", downloads.report, name="report"),
    path("report.xlsx", downloads.workbook, name="workbook"),
    path("archive.zip", downloads.archive, name="archive"),
    path("workbook/", downloads.workbook_wait, name="workbook_wait"),
]
urlpatterns = [
    path("", lists.published, name="published"),
    path("data-sets/", lists.data_sets, name="data_sets"),
    path("data-sets/new/", uploads.upload, name="upload"),
    path("data-sets/<int:pk>/", include(_of_data_set)),
    path("derivations/", lists.derivations, name="derivations"),
    path("derivations/new/", derivations.start, name="start"),
    path("derivations/<int:pk>/", include(_of_derivation)),
    path("compare/<int:old>/<int:new>/", working.compare, name="compare"),
]
