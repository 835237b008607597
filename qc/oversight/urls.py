from django.urls import path

from qc.oversight.aids.views import review_aids
from qc.oversight.compare import compare

app_name = "oversight"
urlpatterns = [
    path("compare/", compare, name="compare"),
    path("look-at/", review_aids, name="review_aids"),
]
