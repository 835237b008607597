import pytest
from django.contrib.auth import authenticate

from ingrade.accounts.models import User
from ingrade.alerts.models import Alert
from qc.models import Line
from qc.oversight.aids.keeping import look_through
from qc.oversight.models import ReviewAid


@pytest.mark.slow
def test_the_demo_tells_its_stories_and_fills_only_an_empty_database(transactional_db, ingrade, rf):
    printed = ingrade("demo").out

    logins = dict(row.split()[:2] for row in printed.splitlines()[3:])
    assert {"operator", "manager", "inspector", "outsider", "admin"} <= logins.keys()
    assert authenticate(rf.get("/"), username="operator", password=logins["operator"])
    new, caught, drifting = (Line.objects.get(code=f"demo-{code}") for code in ("new", 1650, 2100))
    assert (new.status, new.pending, new.sample_count) == ("in_control", False, 0)
    assert (caught.status, drifting.status) == ("in_control", "suspect")
    assert min(caught.sample_count, drifting.sample_count) > 2 * 360
    states = [Alert.objects.get(topic=line.topic).state for line in (caught, drifting)]
    assert states == ["closed", "open"]
    assert new not in Line.objects.visible_to(User.objects.get(username="outsider"))
    for pk in Line.objects.values_list("pk", flat=True):
        look_through(pk)
    assert sorted(ReviewAid.objects.recent().values_list("kind", "line__code")) == [
        ("repeated", "demo-east"),
        ("turned", "demo-mel"),
        ("uniform", "demo-east"),
    ]
    verified = ingrade("verify")
    assert (verified.code, "Not recomputed" in verified.out) == (0, False), verified.out
    lvl, lsl = (Line.objects.get(code=f"demo-{kind}").evaluations.get() for kind in ("lvl", "lsl"))
    assert (lvl.is_conclusive, lvl.findings["reduction"]) == (True, None)
    bending = lsl.findings["values"][0]
    assert (bending["verdict"], bending["kept"]["new_m"]) == ("reduce", 8)

    again = ingrade("demo")
    assert (again.code, "isn't empty" in again.err) == (2, True)
