from django.urls import include, path

from monitoring.views import decisions, planner, programs, record, rounds

app_name = "monitoring"
_of_program = [
    path("", programs.overview, name="program"),
    path("amend/", programs.amend, name="amend"),
    path("values/", programs.state_values, name="values"),
    path("data/", rounds.add_data, name="add_data"),
    path("rounds/<int:number>/", rounds.round_page, name="round"),
    path("rounds/<int:number>/archive.zip", rounds.archive, name="archive"),
    path("trend/", record.trend, name="trend"),
    path("timeline/", record.timeline_page, name="timeline"),
    path("timeline/<int:number>/file/", record.entry_file, name="entry_file"),
    path("report.pdf", record.report, name="report"),
    path("<slug:slug>/", decisions.decide, name="decide"),
]
urlpatterns = [
    path("", programs.index, name="programs"),
    path("new/", programs.new, name="new"),
    path("planner/", planner.planner, name="planner"),
    path("planner/mills/", planner.draw, name="draw"),
    path("<int:pk>/", include(_of_program)),
]
