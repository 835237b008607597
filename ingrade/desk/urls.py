from django.urls import path

from ingrade.desk import views

app_name = "desk"
urlpatterns = [
    path("", views.dashboard, name="dashboard"),
    path("plants/", views.plants, name="plants"),
    path("plants/<int:pk>/", views.plant_page, name="plant"),
    path("plants/<int:pk>/wall/", views.wall, name="wall"),
    path("search/", views.search, name="search"),
]
