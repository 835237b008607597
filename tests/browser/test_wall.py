from django.utils import timezone

from tests.qc.mill import TWO_LOW, Mill


def test_the_wall_follows_the_line_and_says_when_it_has_lost_the_server(
    cast, visit, expect, page_faults
):
    mill = Mill(cast)
    page = visit(cast.reader, "/")
    page.clock.install()
    page.get_by_role("link", name="Wall display").click()
    in_control = page.get_by_role("heading", name="In control")
    lost = page.get_by_text("The server doesn't answer")
    expect(in_control).to_be_visible()

    page.context.set_offline(True)
    page.clock.fast_forward(11_000)
    expect(lost).to_be_visible()
    expect(in_control).to_be_hidden()

    mill.test(timezone.now(), TWO_LOW)
    page.context.set_offline(False)
    expect(page.get_by_role("heading", name="Suspect")).to_be_visible(timeout=30_000)
    expect(lost).to_be_hidden()
    assert all("htmx:" in fault or "DISCONNECTED" in fault for fault in page_faults)
    page_faults.clear()
