from django.urls import URLPattern

app_name = "scl"
urlpatterns: list[URLPattern] = []
