from django.urls import include, path

from qc.views import decisions, history, line, plans, samples, setup

app_name = "qc"
_of_line = [
    path("", line.line_page, name="line"),
    path("live/", line.live, name="live"),
    path("history/", history.history, name="history"),
    path("import/", samples.import_file, name="import"),
    path("plan/", plans.plan_page, name="plan"),
    path("plan/new/", plans.propose, name="propose_plan"),
    path("plan/<int:number>/", plans.plan_page, name="plan_version"),
    path("plan/<int:number>/letter/", plans.letter, name="plan_letter"),
    path("corrective-action/", decisions.corrective_action, name="corrective_action"),
    path("witness/", decisions.witness, name="witness"),
]
urlpatterns = [
    path("lines/", line.lines, name="lines"),
    path("lines/<str:code>/", include(_of_line)),
    path("samples/<uuid:uuid>/", samples.sample_page, name="sample"),
    path("samples/<uuid:uuid>/correct/", samples.correct, name="correct"),
    path("samples/<uuid:uuid>/void/", samples.void, name="void"),
    path("holds/<int:pk>/lift/", decisions.lift_hold, name="lift_hold"),
    path("grades/", setup.grades, name="grades"),
    path("grades/new/", setup.new_grade, name="new_grade"),
    path("setup/new-line/", setup.new_line, name="new_line"),
    path("setup/lines/<str:code>/", setup.change_line, name="change_line"),
    path("setup/lines/<str:code>/open/", setup.open_line, name="open_line"),
]
