"""Every kind of page that each role of the demo can reach, on a tablet."""

import pytest

from ingrade.accounts.actors import Actor
from ingrade.accounts.models import User
from tests.cast import browser_of
from tests.crawl import pages_of

TABLET = {"width": 768, "height": 1024}
_TOO_WIDE = "document.documentElement.scrollWidth - document.documentElement.clientWidth"
# Summed up in the page: carrying axe's whole result out takes longer than finding it.
_SERIOUS = """async () => (await axe.run({resultTypes: ["violations"]})).violations
    .filter(({impact}) => ["serious", "critical"].includes(impact))
    .map(({id, nodes}) => `${id} in ${nodes[0].html.slice(0, 120)}`)"""


@pytest.fixture
def demo(transactional_db, ingrade):
    assert ingrade("demo").code == 0


def test_each_roles_pages_are_accessible_and_fit_a_tablet(demo, visit):
    from axe_playwright_python.base import AXE_SCRIPT

    looked_at, faults, roles = set(), [], set()
    for user in User.objects.order_by("pk"):
        own = {post.role for post in user.posts}
        if own <= roles:
            continue
        roles |= own
        page = visit(Actor(user), viewport=TABLET)
        page.add_init_script(AXE_SCRIPT)
        for route, url, answer in pages_of(browser_of(Actor(user))):
            looks = (route, answer.templates[0].name, user if route == "home" else None)
            if looks in looked_at:
                continue
            looked_at.add(looks)
            page.goto(url)
            page.locator(".htmx-request").first.wait_for(state="detached")  # dimmed until then
            if over := page.evaluate(_TOO_WIDE):
                faults.append(f"{user} at {url}: {over} px too wide")
            faults += [f"{user} at {url}: {found}" for found in page.evaluate(_SERIOUS)]
        page.evaluate("document.body.append(document.createElement('button'))")
        assert "button-name in <button></button>" in page.evaluate(_SERIOUS)  # axe does look
        page.context.close()

    assert not faults, "\n".join(faults)
    assert len(roles) == 6
    assert len(looked_at) > 80
