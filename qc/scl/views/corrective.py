from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from ingrade.ui.forms import errors_on, form_page, posted, use_zone
from ingrade.ui.requests import PageRequest
from qc.permissions import ENTER_TESTS
from qc.scl.actions.corrective import record_corrective_action
from qc.scl.forms.decisions import FailureActionForm
from qc.scl.views.common import scl_line


def corrective_action(request: PageRequest, code: str) -> HttpResponse:
    line = scl_line(request, code)
    request.actor.require(ENTER_TESTS, line)
    failures = line.failures.filter(corrected_at=None, episode__cause_gone=False)
    if not failures.exists():
        messages.info(request, _("No failure awaits a corrective action."))
        return redirect(line)
    form = FailureActionForm(posted(request), failures.order_by("-needs_correction", "-pk"))
    use_zone(form, line.plant.zone)
    if form.is_valid():
        with errors_on(form):
            record_corrective_action(request.actor, **form.cleaned_data)
            return redirect(line)
    return form_page(
        request,
        form,
        _("Corrective action on %(line)s") % {"line": line},
        intro=_("It also answers the lots that failed in a row with this one. It releases none."),
        submit=_("Record"),
        back=line.get_absolute_url(),
    )
