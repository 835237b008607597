"""The API: each app's routes under one schema, one gate and one shape of error."""

from django.utils.module_loading import import_string

from ingrade.api.service import Api

_MODULES = (
    *(f"qc.api.{name}" for name in ("lines", "samples", "lots", "holds", "plans", "machines")),
    *("qc.quantities.api.definitions", "qc.quantities.api.measurements"),
    *("qc.api.imports", "ingrade.imports.api", "ingrade.alerts.api", "ingrade.issued.api.routes"),
    *("qc.scl.api.results", "qc.scl.api.evaluations", "qc.scl.api.records"),
    *(f"derivation.scl.api.{name}" for name in ("products", "qualifications", "evidence")),
    *("derivation.api.data_sets", "derivation.api.derivations", "monitoring.api.programs"),
    *("derivation.logs.api.species", "derivation.logs.api.grades"),
    *("ingrade.setup.api.organisations", "qc.api.setup", "ingrade.setup.api.people"),
    *("ingrade.trail.api", "qc.api.archives", "derivation.api.archives"),
)

api = Api()
for _router in [import_string(f"{module}.router") for module in _MODULES]:
    api.add_router("", _router)
