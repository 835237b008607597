from django.urls import path

from ingrade.trail import views

app_name = "trail"
urlpatterns = [
    path("", views.events, name="events"),
    path("<int:pk>/", views.event, name="event"),
    path("head/", views.head, name="head"),
]
