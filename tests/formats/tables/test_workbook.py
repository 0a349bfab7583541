import io
import zipfile
from pathlib import Path

import odfdo
import pytest

from multibay import InputError
from multibay.formats import limits
from tests.formats.plants import AREAS, FLOWS, areas_of, flows_of, read_plant, workbook

DEPARTMENTS = [["Plant areas"], [], [None, "Department", "Area"], *([None, *row] for row in AREAS.items())]
PAIRS = [["From", "To", "Flow"], *([*pair, amount] for pair, amount in FLOWS.items())]
CHART = [[None, *AREAS], *([one, *(FLOWS.get((one, other)) for other in AREAS)] for one in AREAS)]


@pytest.mark.parametrize("flows", [PAIRS, CHART], ids=["pairs", "chart"])
@pytest.mark.parametrize("titles", [("Areas", "From-To"), ("Sheet1", "Sheet2")])
def test_one_workbook_serves_for_both_tables(tmp_path, flows, titles):
    book = workbook({"Read me": [["Ask Kim"]], titles[1]: flows, titles[0]: DEPARTMENTS, "Empty": []})
    instance = read_plant(tmp_path, book, book)
    assert (areas_of(instance), flows_of(instance)) == (AREAS, FLOWS)


def test_two_sheets_of_flows_need_a_choice_even_if_one_has_a_typo(tmp_path):
    book = workbook({"2023": PAIRS, "2024": [*PAIRS, ["NA", "Weldng", 1]]})
    with pytest.raises(InputError, match=r"'2023', '2024'.*sheet: "):
        read_plant(tmp_path, flows=book)
    assert flows_of(read_plant(tmp_path, flows=book, flow_keys="sheet: 2023")) == FLOWS
    with pytest.raises(InputError, match="sheet '2024', cell B6"):
        read_plant(tmp_path, flows=book, flow_keys="sheet: 2024")


def test_stored_numbers_are_never_ambiguous_and_zeros_are_shown(tmp_path):
    def pad(book):
        book["A"]["A2"].number_format = "000"

    book = workbook({"A": [["name", "area"], [7, 1.125], [12.0, "2,5"]]}, pad)
    assert areas_of(read_plant(tmp_path, book, "007,12,1\n")) == {"007": 1.125, "12": 2.5}


def test_a_merged_name_holds_for_its_rows(tmp_path):
    rows = [["From", "To", "Flow"], ["NA", "007", 1], [None, "Welding", 2]]
    book = workbook({"A": rows}, lambda book: book["A"].merge_cells("A2:A3"))
    assert flows_of(read_plant(tmp_path, flows=book)) == {("NA", "007"): 1, ("NA", "Welding"): 2}


def test_a_formula_with_no_value_is_no_zero_but_may_be_a_total(tmp_path):
    totals = [[*row, "=SUM(B2:E2)" if row[0] else "Total"] for row in CHART] + [["Total", "=SUM(B2:B5)"]]
    assert flows_of(read_plant(tmp_path, flows=workbook({"A": totals}))) == FLOWS
    with pytest.raises(InputError, match=r"cell C2.*formula with no saved value"):
        read_plant(tmp_path, flows=workbook({"A": [CHART[0], ["Cutting", None, "=2*750"], *CHART[2:]]}))


def test_a_workbook_that_is_cut_short_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"flows.csv is not a whole xlsx"):
        read_plant(tmp_path, flows=workbook({"A": PAIRS})[:-200])


def test_inflation_is_refused_before_unpacking(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "WORKBOOK_BYTES", 10**6)
    file = io.BytesIO(workbook({"A": PAIRS}))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * 10**6)
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        read_plant(tmp_path, flows=file.getvalue())


def test_routings_and_a_layout_on_other_sheets_are_not_taken_for_areas(tmp_path):
    book = workbook(
        {
            "Sheet1": [["name", "area"], ["A", 1], ["B", 2]],
            "Sheet2": [["product", "volume", "route"], ["P", 5, "A > B"]],
            "Sheet3": [["department", "side", "bay"], ["A", 1, 1], ["B", 1, 2]],
        }
    )
    assert flows_of(read_plant(tmp_path, book, book)) == {("A", "B"): 5}


def ods(cells):
    """An .ods file of one sheet, from the XML of each row's cells. It ends in empty rows, as LibreOffice's do."""
    rows = "".join(f"<table:table-row>{row}</table:table-row>" for row in cells)
    rest = '<table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row>'
    document, file = odfdo.Document("spreadsheet"), io.BytesIO()
    document.body.clear()
    document.body.append(odfdo.Element.from_tag(f'<table:table table:name="A">{rows}{rest}</table:table>'))
    document.save(file)
    return file.getvalue()


def cell(shown="", attributes=""):
    return f"<table:table-cell {attributes}>{shown and f'<text:p>{shown}</text:p>'}</table:table-cell>"


def number(shown, value, kind="float"):
    return cell(shown, f'office:value-type="{kind}" office:value="{value}"')


def test_ods_keeps_merged_names_zeros_and_stored_numbers(tmp_path):
    rows = [
        cell("From") + cell("To") + cell("Flow") + cell("", 'table:number-columns-repeated="16000"'),
        cell("NA", 'table:number-rows-spanned="2"') + number("007", 7) + number("1,125", 1.125),
        "<table:covered-table-cell/>" + cell("Welding") + number("1.200", 1200),
    ]
    assert flows_of(read_plant(tmp_path, flows=ods(rows))) == {("NA", "007"): 1.125, ("NA", "Welding"): 1200}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (cell("#REF!", 'office:value-type="string" office:string-value=""'), "not '#REF!'"),
        (number("#DIV/0!", 0), "not '#DIV/0!'"),
        (cell("", 'table:formula="of:=2*3"'), "formula with no saved value"),
        (number("5%", 0.05, "percentage"), "not '5%'"),
    ],
)
def test_what_is_no_number_in_an_ods_is_no_zero(tmp_path, content, message):
    with pytest.raises(InputError, match=f"cell C2.*{message}"):
        read_plant(tmp_path, flows=ods([cell("From") + cell("To") + cell("Flow"), cell("NA") + cell("007") + content]))


def test_xls_keeps_merged_names_zeros_percents_and_errors(tmp_path):
    """The file is synthetic. Its sheets are areas, pairs, routings with a step of 25%, and a chart with a #REF!."""
    book = (Path(__file__).parents[2] / "fixtures/plant.xls").read_bytes()
    plant = read_plant(tmp_path, book, book, flow_keys="sheet: Pairs")
    assert (areas_of(plant), flows_of(plant)) == (AREAS, {("NA", "007"): 1.125, ("NA", "Welding"): 2})
    assert flows_of(read_plant(tmp_path, book, book, flow_keys="sheet: Routes")) == {("Cutting", "NA"): 20}
    with pytest.raises(InputError, match=r"cell C2.*#REF!"):
        read_plant(tmp_path, book, book, flow_keys="sheet: Chart")
    with pytest.raises(InputError, match=r"not a whole old \.xls"):
        read_plant(tmp_path, book[:900])
