from django.urls import path

from ingrade.issued.views import reports, schedules

app_name = "reports"
urlpatterns = [
    path("", reports.index, name="index"),
    path("new/<slug:name>/", reports.ask, name="ask"),
    path("<int:pk>/", reports.report_page, name="report"),
    path("<int:pk>/progress/", reports.progress, name="progress"),
    path("<int:pk>/again/", reports.ask_again, name="again"),
    path("<int:pk>/issues/<int:number>/<str:ending>", reports.issue_file, name="file"),
    path("schedules/", schedules.schedules, name="schedules"),
    path("schedules/new/<slug:name>/", schedules.start, name="start"),
    path("schedules/<int:pk>/stop/", schedules.stop, name="stop"),
]
