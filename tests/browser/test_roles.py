"""Every kind of page that each role of the demo can reach, on a tablet."""

import pytest

from ingrade.accounts.actors import Actor
from ingrade.accounts.models import User
from tests.cast import browser_of
from tests.crawl import pages_of

TABLET = {"width": 768, "height": 1024}
_TOO_WIDE = "document.documentElement.scrollWidth - document.documentElement.clientWidth"


@pytest.fixture
def demo(transactional_db, ingrade):
    assert ingrade("demo").code == 0


def test_each_roles_pages_are_accessible_and_fit_a_tablet(demo, visit):
    from axe_playwright_python.sync_playwright import Axe

    axe, looked_at, faults, roles = Axe(), set(), [], set()
    for user in User.objects.order_by("pk"):
        own = {post.role for post in user.posts}
        if own <= roles:
            continue
        roles |= own
        page = visit(Actor(user), viewport=TABLET)
        for route, url, answer in pages_of(browser_of(Actor(user))):
            looks = (route, answer.templates[0].name, user if route == "home" else None)
            if looks in looked_at:
                continue
            looked_at.add(looks)
            page.goto(url)
            page.locator(".htmx-request").first.wait_for(state="detached")  # dimmed until then
            if over := page.evaluate(_TOO_WIDE):
                faults.append(f"{user} at {url}: {over} px too wide")
            faults += [
                f"{user} at {url}: {found['id']} in {found['nodes'][0]['html'][:120]}"
                for found in axe.run(page).response["violations"]
                if found["impact"] in ("serious", "critical")
            ]
        page.context.close()

    assert not faults, "\n".join(faults)
    assert len(roles) == 6
    assert len(looked_at) > 80
