from django.urls import path

from qc.quantities.views import chart, definitions, measurements

app_name = "quantities"
urlpatterns = [
    path("", definitions.index, name="index"),
    path("new/", definitions.define, name="define"),
    path("<int:pk>/", chart.quantity_page, name="quantity"),
    path("<int:pk>/change/", definitions.change, name="change"),
    path("<int:pk>/freeze/", definitions.freeze, name="freeze"),
    path("<int:pk>/import/", measurements.import_file, name="import"),
    path("measurements/<int:pk>/", measurements.measurement_page, name="measurement"),
    path("measurements/<int:pk>/correct/", measurements.correct, name="correct"),
    path("measurements/<int:pk>/void/", measurements.void, name="void"),
]
