"""The API: each app's routes under one schema, one login and one shape of error."""

from django.contrib.auth.decorators import login_not_required
from django.urls import URLPattern, URLResolver
from ninja import NinjaAPI

from derivation.api.archives import router as design_archives
from derivation.api.routes import router as design_values
from ingrade import __version__
from ingrade.accounts.api import TokenAuth
from ingrade.alerts.api import router as alerts
from ingrade.imports.api import router as imports
from ingrade.issued.api.routes import router as reports
from ingrade.trail.api import router as trail
from ingrade.ui.api_errors import handle_errors
from monitoring.api.programs import router as programs
from qc.api.archives import router as line_archives
from qc.api.imports import router as qc_imports
from qc.api.lines import router as lines
from qc.api.lots import router as lots
from qc.scl.api import router as scl_lines

api = NinjaAPI(title="InGrade", version=__version__, urls_namespace="api", auth=TokenAuth())
handle_errors(api)
api.add_router("", lines)
api.add_router("", lots)
api.add_router("", qc_imports)
api.add_router("", imports)
api.add_router("", scl_lines)
api.add_router("", design_values)
api.add_router("", programs)
api.add_router("", reports)
api.add_router("", alerts)
api.add_router("", trail)
api.add_router("", line_archives)
api.add_router("", design_archives)


def urls() -> tuple[list[URLResolver | URLPattern], str, str]:
    routes = api.urls
    for route in routes[0]:
        if route.callback:
            login_not_required(route.callback)  # these take a token instead
    return routes
