import io

from openpyxl import Workbook
from playwright.sync_api import expect

from tests.browser.pages import press, serious_faults
from tests.railtrainer.imports.feeds import NATIONAL_LIST


def choose_file(page, name, content):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    page.get_by_label("Timetable file").set_input_files(file)


def choose(page, label, option):
    with page.expect_response("**/timetables/import/"):
        page.get_by_label(label, exact=True).select_option(option)
    expect(page.locator(".htmx-request, .htmx-settling")).to_have_count(0)


def trains(page):
    return page.get_by_role("region", name="Trains").get_by_role("rowheader")


def test_a_refused_sheet_is_put_right_in_the_preview(cast, visit):
    page = visit(cast.student, "/timetables/import/")
    text = "Odjazdy\nPociąg;Name;Direction;Przyjazd;Uwagi\n5310;Łużyce;up;8:05;rowery\n"
    choose_file(page, "rozklad.csv", text.encode("cp1250"))
    expect(page.get_by_role("alert")).to_contain_text("No row of headings was found")
    choose(page, "What column A is taken for", "Train number")
    choose(page, "What column D is taken for", "Arrival time")
    expect(trains(page)).to_have_text(["5310"])
    expect(page.locator(".warnings")).to_contain_text("The column “Uwagi” was not used.")
    other = page.get_by_label("Encoding").locator("option[value$='1251']").get_attribute("value")
    choose(page, "Encoding", other)
    expect(page.get_by_role("region", name="Trains")).not_to_contain_text("Łużyce")
    choose(page, "Encoding", other.replace("1251", "1250"))
    assert serious_faults(page) == []
    press(page, "Store these trains")
    expect(page.get_by_text("Imported 1 train.")).to_be_visible()
    assert [each.title for each in cast.student.timetables.get().trains()] == ["5310 Łużyce"]


def test_another_sheet_of_a_workbook_is_chosen(cast, visit):
    book, content = Workbook(), io.BytesIO()
    for sheet, number in ((book.active, "1up"), (book.create_sheet("Sunday"), "2dn")):
        sheet.append(["Number", "Arrival"])
        sheet.append([number, "9:00"])
    book.save(content)
    page = visit(cast.student, "/timetables/import/")
    choose_file(page, "week.xlsx", content.getvalue())
    expect(trains(page)).to_have_text(["1up"])
    choose(page, "Sheet", "Sunday")
    expect(trains(page)).to_have_text(["2dn"])


def test_a_station_of_a_national_list_is_found_and_picked_on_a_phone(cast, visit):
    page = visit(cast.student, "/timetables/import/", width=390, height=844)
    others = "".join(f"9,HALTS,{n},H{n},MRDALE {n},8:{n},8:{n},1\n" for n in range(10, 22))
    choose_file(page, "all.csv", (NATIONAL_LIST + others).encode())
    choose(page, "Station", "NEWTOWN (NTS), next to LAKESIDE")
    expect(trains(page)).to_have_text(["00950"])
    find = page.get_by_label("Find by name or code")
    find.fill("nowhere")
    expect(page.get_by_text("No station matches")).to_be_visible()
    expect(page.get_by_role("button", name="Store these trains")).to_have_count(0)
    find.fill("mrd")
    find.press("Enter")
    expect(trains(page)).to_have_text(["00711", "00801", "00712", "00802"])
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert serious_faults(page) == []
    page.get_by_label("Swap up and down").check()
    press(page, "Store these trains")
    expect(page.get_by_text("Imported 4 trains.")).to_be_visible()
    assert cast.student.timetables.get(name="MILL ROAD").trains()[0].direction == "down"
