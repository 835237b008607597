from django.urls import path

from derivation.end_use.views import adjust

app_name = "end_use"
urlpatterns = [path("", adjust, name="adjust")]
