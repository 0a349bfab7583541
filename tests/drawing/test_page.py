"""layout.html in a real browser."""

import pytest

from multibay.drawing.folder import write_plan
from multibay.problem.travel import Units
from tests.browser import opened
from tests.drawing.plans import layout_of, plan_of, plant_of

NAMES = (
    "</script><script>window.ran=1</script>",
    "<img src=x onerror=window.ran=1>",
    "\"'&amp; {{7*7}} <!-- ]]>",
    "__proto__",
    "자재 창고 </style>",
)
LABEL = "<b>West</b>"


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    plant = plant_of(
        dict(zip(NAMES, (60, 40, 55, 45, 70), strict=True)),
        [(NAMES[0], NAMES[2], 10), (NAMES[2], NAMES[0], 5), (NAMES[0], NAMES[4], 3), (NAMES[1], NAMES[3], 7)],
        rules=[{"apart": [[NAMES[0]], [NAMES[4]]]}],
        units=Units("m", "week", 1, "<i>"),
        notes=("<u>note</u>",),
    )
    present = layout_of((1, 0, NAMES[:2], LABEL), (1, 30, NAMES[2:4]), (2, 30, [NAMES[4], "<s>gone"]))
    folder = tmp_path_factory.mktemp("page")
    write_plan(plan_of(plant, layout_of((1, 0, NAMES[:2]), (2, 0, NAMES[2:4]), (2, 30, NAMES[4:])), present), folder)
    with opened(folder / "layout.html") as driver:
        yield driver


def point_at(page, panel, department):
    from selenium.webdriver import ActionChains

    target = page.find_element("css selector", f'[data-panel="{panel}"][data-department="{department}"]')
    page.execute_script("arguments[0].scrollIntoView({block: 'center'})", target)
    ActionChains(page, duration=0).move_to_element(target).perform()
    return target


def text_of(page, selector):
    return page.find_element("css selector", selector).text


def test_the_page_has_the_saving_and_the_moves_and_loads_nothing(page):
    assert text_of(page, "h1") == "Saves 88.0%, from 750 to 90; 2 of 5 departments move"
    assert all(name in text_of(page, "#moves") for name in (*NAMES[2:4], "<s>gone"))
    assert "as <i> a year" in text_of(page, "#travel")
    assert page.execute_script("return performance.getEntriesByType('resource').length") == 0


def test_pointing_shows_name_area_and_flows_and_names_stay_text(page):
    for index, name in enumerate(NAMES):
        point_at(page, 1, index)
        assert text_of(page, "#tip strong") == name
    point_at(page, 0, 0)
    tip = text_of(page, "#tip")
    assert "Area 60 m²" in tip and f"Stays in side 1 bay {LABEL}" in tip and "Flows before: 18 a week" in tip
    assert f"{NAMES[2]} 15 a week 35.8 m" in tip
    assert len(page.find_elements("css selector", "#shown .flow")) == 4
    assert page.execute_script("return window.ran") is None
    assert not page.find_elements("css selector", "img, b, i, u, s")
    assert not page.get_log("browser")


def test_each_target_lies_on_its_departments_name(page):
    names = page.find_elements("xpath", "//*[local-name()='text'][.='__proto__']")
    assert len(names) == 2
    for panel, name in enumerate(names):
        box, text = point_at(page, panel, 3).rect, name.rect
        assert box["x"] < text["x"] < text["x"] + text["width"] < box["x"] + box["width"]
        assert box["y"] < text["y"] < text["y"] + text["height"] < box["y"] + box["height"]


def test_a_department_is_found_by_a_part_of_its_name_and_the_drawing_zooms(page):
    page.find_element("id", "find").send_keys("창고")
    assert text_of(page, "#tip strong") == NAMES[4]
    page.find_element("id", "find").send_keys("\N{SNOWMAN}")
    assert not page.find_element("id", "tip").is_displayed()
    width = page.find_element("id", "overlay").rect["width"]
    page.find_element("id", "zoom-in").click()
    assert page.find_element("id", "overlay").rect["width"] > 1.3 * width
    page.find_element("id", "zoom-out").click()
