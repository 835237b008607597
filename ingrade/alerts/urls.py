from django.urls import path

from ingrade.alerts import views

app_name = "alerts"
urlpatterns = [
    path("", views.inbox, name="inbox"),
    path("<int:pk>/", views.review, name="alert"),
    path("files/<int:pk>/", views.file, name="file"),
    path("mail/", views.mail, name="mail"),
]
