from django.urls import path

from derivation.logs.views import grades, pieces, species

app_name = "logs"
urlpatterns = [
    path("", grades.grades, name="grades"),
    *(
        path(f"{kind}/{tail}", grades.design, {"kind": kind}, name=kind)
        for kind in ("wall", "beam")
        for tail in ("", "like/<int:like>/")
    ),
    path("check/", pieces.check, name="check"),
    path("<int:pk>/", grades.grade, name="grade"),
    path("<int:pk>/rules.pdf", grades.sheet, name="sheet"),
    path("<int:pk>/archive.zip", grades.archive, name="archive"),
    path("<int:pk>/withdraw/", grades.withdraw, name="withdraw"),
    path("species/", species.species_list, name="species_list"),
    path("species/new/", species.keep, name="keep"),
    path("species/<int:pk>/", species.species, name="species"),
    path("species/<int:pk>/correct/", species.keep, name="correct"),
]
