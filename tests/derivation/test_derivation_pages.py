from datetime import timedelta

import pytest
from django.utils import timezone

from derivation.actions.derivations import start_derivation
from derivation.actions.exclusions import exclude_piece
from derivation.diagnostics import checks_of
from derivation.forms.derivations import DerivationForm, as_before
from derivation.models import Derivation
from ingrade.alerts.models import Alert
from ingrade.errors import Refused
from ingrade.jobs.models import Job
from ingrade.standards import d1990
from ingrade.standards.steps import Outcome
from tests.cast import browser_of, run_jobs
from tests.derivation.studies import derived, fresh, one_cell, published, reviewer_of, stored

START = "/design-values/derivations/new/"
DEFAULTS = {"name": "Study", "species": "Spruce"} | dict.fromkeys(
    ["gqi_method", "temperature_model", "moisture_model"], "d1990"
)


def start(cast, data_set, **fields):
    page = browser_of(cast.engineer).post(START, DEFAULTS | {"data_sets": [data_set.pk]} | fields)
    run_jobs()
    return page


def test_every_option_goes_from_the_form_to_the_library_and_back(cast):
    data_set = stored(cast, one_cell(moisture=14), meter="two-pin", loading="uniform")
    chosen = {"gqi_method": "gtr-2", "temperature_model": "handbook", "moisture_model": "compound"}
    group = {"group_no2_mor": "2,500", "group_no2_moe": "1.4", "group_no2_median": "1.38"}
    ticked = {"normalize": "on", "no1_as_no2": "on", "meter_a": "0.9", "meter_b": "0"}
    start(cast, data_set, **chosen, **group, **ticked, added_species="Fir")
    derivation = Derivation.objects.get()
    assert derivation.derivation_options == d1990.DerivationOptions(
        d1990.Adjustments("third-point", d1990.Meter(False, (0.9, 0)), "handbook", "compound"),
        "gtr-2",
        normalize=True,
        no1_as_no2=True,
        existing_group=d1990.ExistingGroup(
            {"No.2": {"mor": 2500, "moe": 1.4e6}}, {"No.2": 1.38e6}, "Fir"
        ),
    )
    again = DerivationForm(as_before(derivation), cast.engineer.user)
    assert again.is_valid()
    assert again.start(cast.engineer).options == derivation.options


def test_a_stronger_species_joins_a_published_group_at_the_groups_values(cast):
    group = published(cast, derived(cast, stored(cast, one_cell(moe=1_400_000))))
    start(cast, stored(cast, one_cell(5990, moe=1_800_000), "Larch"), joins=group.pk)
    joined = Derivation.objects.get(joins=group)
    assert joined.design_values == group.design_values
    assert joined.result.found.characteristic["No.2"]["mor"].basis == "existing group"


def test_joining_a_group_cant_bring_back_values_that_were_replaced(cast):
    old = published(cast, derived(cast, stored(cast, one_cell())))
    larch = stored(cast, one_cell(5990), "Larch")
    start(cast, larch, joins=old.pk)
    draft = Derivation.objects.get(joins=old)
    lower = published(cast, derived(cast, stored(cast, one_cell(2990), "Retest")))
    with pytest.raises(Refused, match="replaced or withdrawn"):
        published(cast, draft)
    assert "newest published values" in start(cast, larch, joins=old.pk).text
    again = DerivationForm(as_before(draft), cast.engineer.user)
    assert again.is_valid()
    assert again.cleaned_data["joins"] == lower


def test_bad_options_are_named(cast):
    client, given = browser_of(cast.engineer), DEFAULTS | {"data_sets": stored(cast, one_cell()).pk}
    for fields, message in [
        ({"meter_a": "1"}, "both a and b"),
        ({"meter_a": "nan", "meter_b": "0"}, "Enter a number"),
        ({"group_ss_moe": "1.8"}, "mean and median"),
        ({"group_ss_mor": "4.5"}, "unusual"),
        ({"added_species": "Fir"}, "Choose the group"),
    ]:
        assert message in client.post(START, given | fields).text, fields
    assert not Derivation.objects.exists()


def test_the_page_follows_the_job_and_says_when_no_worker_comes(cast):
    data_set, client = stored(cast, one_cell()[:20]), browser_of(cast.engineer)
    derivation = start_derivation(cast.engineer, cast.agency, [data_set], name="A", species="B")
    url = derivation.get_absolute_url()
    assert "Waiting for its turn" in client.get(url).text
    Job.objects.update(created_at=timezone.now() - timedelta(minutes=1))
    assert "No worker" in client.get(f"{url}progress/").text
    run_jobs()
    assert client.get(f"{url}progress/")["HX-Refresh"] == "true"
    assert "needs 28 pieces, 8 more" in client.get(url).text
    assert client.get(f"{url}report.pdf").status_code == 404


def test_a_value_opens_to_its_steps_and_its_distance_to_the_next_step(cast):
    client, url = (
        browser_of(cast.engineer),
        derived(cast, stored(cast, one_cell())).get_absolute_url(),
    )
    text = client.get(f"{url}values/No.2/2x4/fb/").text.replace("\xa0", " ")
    assert "No.2 2x4 Fb: 1,700 psi" in text
    assert "set by the No.2 MOR tolerance limit (D1990 9.1)" in text
    # 1,683.07 psi lies between the steps at 1,675 and 1,725.
    assert "a drop of 0.5 %, and rises with a gain of 2.5 %" in text
    assert "D1990 12.7" in text
    for unclaimed in ("No.2/2x12/fb", "SS/2x4/fb", "No.2/2x4/e", "Prime/2x4/fb"):
        assert client.get(f"{url}values/{unclaimed}/").status_code == 404


def test_from_failed_checks_to_published_values(cast):
    derivation = derived(cast, stored(cast, one_cell()))
    url = derivation.get_absolute_url()
    author, reviewer = browser_of(cast.engineer), browser_of(reviewer_of(cast))
    day = {"effective_on": "2024-02-29"}
    assert "Review its failed checks" in author.get("/").text
    assert "nobody has overridden" in reviewer.post(f"{url}approve/", day).text
    failed = {"checks": [check.number for check in checks_of(derivation, Outcome.FAILED)]}
    assert author.post(f"{url}checks/", failed | {"reason": "One region"}).status_code == 302
    late = author.post(f"{url}checks/", failed | {"reason": "From another tab"}).text
    assert "meanwhile" in late
    assert "From another tab" in late
    assert "Review and approve it" in reviewer.get("/").text
    assert "second engineer must" in author.post(f"{url}approve/", day).text
    assert "1,700" not in author.get("/design-values/").text
    reviewer.post(f"{url}approve/", day)
    assert "1,700" in author.get("/design-values/?on=2024-02-29").text
    assert "1,700" not in author.get("/design-values/?on=2024-02-28").text


def test_replaced_and_outdated_values_say_so(cast):
    data_set, client = stored(cast, one_cell()), browser_of(cast.engineer)
    old = published(cast, derived(cast, data_set))
    exclude_piece(cast.engineer, data_set, 1, "Damaged")
    assert "excluded or put back" in client.get("/design-values/").text
    assert f"?like={old.pk}" in client.get(Alert.objects.get().get_absolute_url()).text
    options = d1990.DerivationOptions(no1_as_no2=True)
    new = published(cast, derived(cast, stored(cast, one_cell(2990), "New"), options=options))
    assert "replaced from 2020-01-01" in client.get(f"{old.get_absolute_url()}sizes/").text
    page = client.get(f"{new.get_absolute_url()}compare/?with={old.pk}", follow=True)
    assert page.context["values"].rows[0] == [
        "No.2 2x4 Fb",
        *(text.replace("_", "\xa0") for text in ("1,700_psi", "1,250_psi", "▼ 26.5_%")),
    ]
    assert page.context["options"].rows == [("An untested No.1", "By the grade model", "As No.2")]


def test_a_withdrawn_draft_leaves_the_home_page(cast):
    derivation, client = derived(cast, stored(cast, one_cell())), browser_of(cast.engineer)
    client.post(f"{derivation.get_absolute_url()}withdraw/", {"reason": "A trial"})
    assert fresh(derivation).state == "withdrawn"
    assert "No derivation awaits you" in client.get("/").text
