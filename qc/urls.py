from django.urls import include, path

from qc.views import (
    decisions,
    history,
    line,
    lots,
    machines,
    plans,
    samples,
    setup,
    sheet,
    shipping,
)
from qc.views.common import by_kind

app_name = "qc"
_of_line = [
    path("", by_kind(line.line_page), name="line"),
    path("live/", by_kind(line.live), name="live"),
    path("history/", by_kind(history.history), name="history"),
    path("archive.zip", history.archive, name="archive"),
    path("import/", samples.import_file, name="import"),
    path("lots/", lots.lots, name="lots"),
    path("lots/import/", lots.import_lots, name="import_lots"),
    path("sheet/", by_kind(sheet.blank_sheet), name="sheet"),
    path("plan/", by_kind(plans.plan_page), name="plan"),
    path("plan/new/", by_kind(plans.propose), name="propose_plan"),
    path("plan/<int:number>/", by_kind(plans.plan_page), name="plan_version"),
    path("plan/<int:number>/letter/", plans.letter, name="plan_letter"),
    path("corrective-action/", by_kind(decisions.corrective_action), name="corrective_action"),
    path("witness/", by_kind(decisions.witness), name="witness"),
]
urlpatterns = [
    path("lines/", line.lines, name="lines"),
    path("lines/<str:code>/", include(_of_line)),
    path("samples/<uuid:uuid>/", by_kind(samples.sample_page), name="sample"),
    path("samples/<uuid:uuid>/correct/", by_kind(samples.correct), name="correct"),
    path("samples/<uuid:uuid>/void/", samples.void, name="void"),
    path("holds/<int:pk>/lift/", decisions.lift_hold, name="lift_hold"),
    path("", include("qc.insight.urls")),
    path("lots/", shipping.look_up, name="look_up"),
    path("lots/<int:pk>/", shipping.lot_page, name="lot"),
    path("lots/<int:pk>/correct/", shipping.correct, name="correct_lot"),
    path("machines/", machines.machine_list, name="machines"),
    path("machines/<int:pk>/", machines.machine_page, name="machine"),
    path("machines/<int:pk>/start/", machines.start_run, name="start_run"),
    path("machines/<int:pk>/end/", machines.end_run, name="end_run"),
    path("machines/<int:pk>/setting/", machines.setting, name="setting"),
    path("machines/<int:pk>/calibrate/", machines.calibrate, name="calibrate"),
    path("calibrations/<int:pk>/void/", machines.void_calibration, name="void_calibration"),
    path("setup/machines/new/", machines.set_up, name="new_machine"),
    path("setup/machines/<int:pk>/", machines.set_up, name="change_machine"),
    path("grades/", setup.grades, name="grades"),
    path("grades/new/", setup.new_grade, name="new_grade"),
    path("setup/new-line/", setup.new_line, name="new_line"),
    path("setup/lines/<str:code>/", setup.change_line, name="change_line"),
    path("setup/lines/<str:code>/open/", setup.open_line, name="open_line"),
]
