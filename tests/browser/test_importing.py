"""A company's own sheet, imported in real Chromium."""

from playwright.sync_api import expect

from engine.scenario import from_data, save
from engine.workspace.imported import doubts
from tests.browser.dashboard import NEW
from tests.support import newest, typed, write


def test_own_headings_are_asked_once_and_a_doubt_stands_above_the_plan(mill, stored, tmp_path):
    def upload(volume):
        text = f"Участок;Запас;Аренда;Заметки\r\nЮжный;{volume};€500;сыро\r\n"
        (path := tmp_path / f"{volume}.csv").write_bytes(text.encode("cp1251"))
        app.press("Import")
        app.upload(path)

    app = mill("sites")
    dialog = app.page.get_by_role("dialog")
    upload(900)
    expect(dialog).to_contain_text("Say which column is which")
    expect(dialog.get_by_role("alert")).to_have_count(0)
    expect(dialog.get_by_role("combobox", name="Encoding")).to_be_visible()
    for heading, field in {"Участок": "Name", "Запас": "Volume", "Аренда": "Lease cost"}.items():
        with app.answered():
            app.choose(heading, field)
    expect(dialog).to_contain_text("1 row read: 1 added")
    expect(dialog).to_contain_text("read as Windows-1251 (Cyrillic)")
    with app.saving():
        app.press("Import these rows")
    upload(950)
    expect(dialog).to_contain_text("1 row read: 0 added, 1 changed")
    expect(dialog.locator("tbody tr").first).to_have_text("ЮжныйVolume900950")
    stored.scenarios.change(NEW, typed("sites", 1, volume=920))
    app.press("Import these rows")
    expect(dialog).to_contain_text("Nothing is imported yet")
    expect(dialog.locator("tbody tr").first).to_have_text("ЮжныйVolume920950")
    app.settle()
    stored.scenarios.change(NEW, typed("sites", 0, volume=1234))
    with app.saving():
        app.press("Import these rows")
    other, site = newest(stored, NEW).scenario.sites
    assert other.volume == 1234
    assert (site.id, site.volume, site.lease_cost) == ("Южный", 950, 500)

    app.go("Plan")
    doubt = app.main.get_by_text("950.csv, cell C2: The unit here is €, but lease_cost is read in USD")
    expect(doubt).to_be_in_viewport()
    expect(app.main.get_by_text("No lane leaves this site.")).to_be_in_viewport()
    app.press("Mark as checked")
    expect(doubt).to_have_count(0)


def test_a_workbook_is_read_whole_shows_its_description_and_its_doubts_end_with_a_restore(mill, stored, tmp_path):
    app = mill("sites")
    app.press("Import")
    app.upload(write(tmp_path, "id,volume,lease_cost,Areal\nNorth,1000,5,12", "stands.csv"))
    with app.answered():
        app.choose("lease", "Not read")
    with app.saving():
        app.press("Import these rows")
    assert doubts(newest(stored, NEW).sheets)

    app.go("Import and export")
    save(from_data(newest(stored, NEW).scenario.to_data() | {"description": "For the board"}), tmp_path / "own.xlsx")
    app.upload(tmp_path / "own.xlsx")
    expect(app.main.locator("tbody tr", has_text="Description")).to_contain_text("For the board")
    expect(app.main.locator("tbody tr", has_text="Lease cost")).to_have_count(0)

    app.go("History")
    with app.saving():
        app.page.locator(".st-key-listed-version-1").get_by_role("button", name="Restore").click()
    assert doubts(newest(stored, NEW).sheets) == []
