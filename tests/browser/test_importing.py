"""A company's own sheet, imported in real Chromium."""

from playwright.sync_api import expect

from tests.browser.dashboard import NEW
from tests.support import newest


def test_own_headings_are_asked_once_and_a_doubt_stands_above_the_plan(mill, stored, tmp_path):
    def upload(volume):
        text = f"Участок;Запас;Аренда;Заметки\r\nЮжный;{volume};€500;сыро\r\n"
        (path := tmp_path / f"{volume}.csv").write_bytes(text.encode("cp1251"))
        app.press("Import")
        app.upload(path)

    app = mill("sites")
    dialog = app.page.get_by_role("dialog")
    upload(900)
    expect(dialog).to_contain_text("read as Windows-1251 (Cyrillic)")
    expect(dialog.get_by_role("combobox", name="Encoding")).to_be_visible()
    for heading, field in {"Участок": "Name", "Запас": "Volume", "Аренда": "Lease cost"}.items():
        with app.answered():
            app.choose(heading, field)
    expect(dialog).to_contain_text("1 row read: 1 added")
    with app.saving():
        app.press("Import these rows")
    upload(950)
    expect(dialog).to_contain_text("1 row read: 0 added, 1 changed")
    with app.saving():
        app.press("Import these rows")
    site = newest(stored, NEW).scenario.sites[1]
    assert (site.id, site.volume, site.lease_cost) == ("Южный", 950, 500)

    app.go("Plan")
    doubt = app.main.get_by_text("950.csv, cell C2: The unit here is €, but lease_cost is read in USD")
    expect(doubt).to_be_in_viewport()
    expect(app.main.get_by_text("No lane leaves this site.")).to_be_in_viewport()
    app.press("Mark as checked")
    expect(doubt).to_have_count(0)
