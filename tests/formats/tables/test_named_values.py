import unicodedata

import pytest

from multibay import InputError
from tests.formats.plants import AREAS, DEPARTMENTS, FLOWS, areas_of, flows_of, read_plant

ROWS = DEPARTMENTS.partition("\n")[2]
SAME = {
    "no header": ROWS,
    "no header, a title": "Plant areas\n" + ROWS,
    "unknown words": "Oddział,Powierzchnia\n" + ROWS,
    "area is the name": "Area,Size\n" + ROWS,
    "name and unit": "NAME , Area (m²)\n" + ROWS,
    "title and facts": "Area plan, Ulsan\nYear,2024\n\n,\n" + DEPARTMENTS,
    "title that sounds like a header": "Department areas,by floor space\n\n" + DEPARTMENTS,
    "title with a year": "Departments, 2024\nOddział,Powierzchnia\n" + ROWS,
    "empty rows and spaces": 'department,area\n\n Cutting , "1,200" \n,\nWelding\u00a0,85.5\nNA,40\n="007",60',
    "semicolons": "Abteilung;Fläche\nCutting;1.200\nWelding;85,5\nNA;40\n007;60\n",
    "declared separator": "sep=;\nname;area\nCutting;1 200\nWelding;85,5\nNA;40\n007;60\n",
    "swiss": "name;area\nCutting;1'200\nWelding;85.5\nNA;40\n007;60\n",
    "tabs": "name\tarea, m2\r\nCutting\t1,200\r\nWelding\t85.5\r\nNA\t40\r\n007\t60\r\n",
    "quoted decimal commas": 'name,area\nCutting,"1.200,0"\nWelding,"85,5"\nNA,40\n007,60\n',
    "units": "name,area\nCutting,1200 m²\nWelding,85.5 m²\nNA,40 m²\n007,60 m²\n",
    "more columns": "No.,Area,Department,Staff,Note\n1,1200,Cutting,4,x\n2,85.5,Welding,2,\n3,40,NA,1,\n4,60,007,9,\n",
    "units row": "name,area\n,m2\n" + ROWS,
    "margin": ",,\n,name,area\n" + "".join(f",{row}\n" for row in ROWS.split()),
    "total": DEPARTMENTS + "Total,1385.5\n",
    "figures below the total": DEPARTMENTS + "Total,1385.5\n\nAvailable floor,2000\nUtilisation,0.69\n",
    "net and gross": DEPARTMENTS + "Net area,1385.5\nAisles 20%,277.1\nGross area,1662.6\n",
    "pivot table": "Row Labels,Sum of Area\nMetal,1285.5\nCutting,1200\nWelding,85.5\nRest,100\nNA,40\n007,60\n"
    "Grand Total,1385.5\n",
    "total on top": "name,area\nPlant total,1385.5\n" + ROWS,
    "bare total": DEPARTMENTS + ",1385.5\n",
    "stale total": DEPARTMENTS + "합 계,1500\n",
    "subtotals": "name,area\nCutting,1200\nWelding,85.5\nHall total,1285.5\nNA,40\n007,60\nSubtotal,100\nSum,1385.5\n",
    "total in other words": DEPARTMENTS + "Gesamtfläche,1385.5\n",
    "sections": "name,area\nMetal,\nCutting,1200\nWelding,85.5\nSubtotal,1285.5\nOther,\nNA,40\n007,60\n",
    "a section set apart": DEPARTMENTS.replace("NA,", "\nOther\nNA,"),
    "a section in capitals": DEPARTMENTS.replace("Cutting,", "METAL\nCutting,"),
    "across": "name,Cutting,Welding,NA,007\narea,1200,85.5,40,60\n",
    "numbered, no header": "".join(f"{i},{row}\n" for i, row in enumerate(ROWS.split(), 1)),
    "a count of machines": "Activity,Machines,Area\n" + ROWS.replace(",", ",2,"),
    "a hall first": "Hall,Activity,Area\n" + "".join(f"North,{row}\n" for row in ROWS.split()),
    "a share of the area": "Name,Area required,Space %\n" + ROWS.replace("\n", ",25\n"),
    "areas are numbered": "Area No.,Area Name,Area needed\n"
    + "".join(f"{i},{r}\n" for i, r in enumerate(ROWS.split())),
    "joined words": "Abteilung,Anzahl,Grundfläche\n" + ROWS.replace(",", ",2,"),
    "a manager's name": "Activity,Manager name,Area\n" + ROWS.replace(",", ",Kim,"),
    "a word of flows": "Name,Value\n" + ROWS,
    "footer": DEPARTMENTS + "\nJ. Kim\nSource: survey\n",
    "header again": DEPARTMENTS.replace("NA,", "department,area\nNA,"),
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_untidy_tables_give_the_same_areas(tmp_path, content):
    assert areas_of(read_plant(tmp_path, content)) == AREAS


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("utf-8-sig", ["절단", "Größe"]),
        ("utf-16", ["절단", "Größe"]),
        ("utf-16-le", ["절단", "Größe"]),
        ("utf-16-be", ["절단", "Größe"]),
        ("cp949", ["절단", "용접"]),
        ("cp949", ["가", "나"]),
        ("cp949", ["A동", "B동"]),
        ("cp949", ["CMP실", "B"]),
        ("cp949", ["검사1", "식각(㎡)"]),
        ("cp1252", ["Größe", "Prüfung"]),
        ("cp1252", ["PRODUÇÃO", "B"]),
        ("cp1252", ["Ätzen", "Öfen"]),
        ("cp1252", ["Qualité", "L\u2019entrée \u2013 nord"]),
    ],
)
def test_encodings_are_told_apart_from_two_names(tmp_path, encoding, names):
    areas = f"name,area\n{names[0]},1\n{names[1]},2\n".encode(encoding)
    instance = read_plant(tmp_path, areas, f"from,to,flow\n{names[0]},{names[1]},5\n")
    assert flows_of(instance) == {tuple(names): 5}


def test_decomposed_hangul_is_the_same_name(tmp_path):
    areas = unicodedata.normalize("NFD", "부서,면적\n절단,1\n용접,2\n")
    assert flows_of(read_plant(tmp_path, areas, "출발,도착,물동량\n절단,용접,5\n")) == {("절단", "용접"): 5}


def test_another_code_page_needs_its_key(tmp_path):
    areas, flows = "name,area\n溶接,1\n塗装,2\n".encode("cp932"), "from,to,flow\n溶接,塗装,1"
    with pytest.raises(InputError, match=r"areas.csv, line 2.*encoding: NAME"):
        read_plant(tmp_path, areas, flows)
    assert read_plant(tmp_path, areas, flows, "encoding: cp932").departments == ("溶接", "塗装")


def test_a_department_may_be_called_total(tmp_path):
    areas = areas_of(read_plant(tmp_path, DEPARTMENTS + "Total Assembly,70\nSUM,30\nNo,5\n"))
    assert areas == AREAS | {"Total Assembly": 70, "SUM": 30, "No": 5}


def test_flows_may_use_the_codes_beside_the_names(tmp_path):
    areas = "Code,Name,Area\nC,Cutting,1200\nW,Welding,85.5\nN,NA,40\nS,007,60\n"
    assert flows_of(read_plant(tmp_path, areas, "from,to,flow\nC,W,1500\nW,N,2.5\nN,S,7\nS,C,3\n")) == FLOWS


def test_an_ambiguous_number_names_its_cell_and_the_key_settles_it(tmp_path):
    areas = "name;area\nCutting;1.200\nWelding;85\nNA;40\n007;60\n"
    with pytest.raises(InputError, match=r"areas.csv, line 2, cell B2.*1\.2 with.*1200 with.*decimal"):
        read_plant(tmp_path, areas)
    assert read_plant(tmp_path, areas, department_keys='decimal: ","').areas[0] == 1200
    assert read_plant(tmp_path, areas, department_keys='decimal: "."').areas[0] == 1.2


def test_two_area_columns_need_a_choice(tmp_path):
    areas = "name,Present area,Planned area\nCutting,1,1200\nWelding,1,85.5\nNA,1,40\n007,1,60\n"
    with pytest.raises(InputError, match=r"cell C1.*columns: \{area"):
        read_plant(tmp_path, areas)
    assert areas_of(read_plant(tmp_path, areas, department_keys="columns: {area: planned area}")) == AREAS


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (DEPARTMENTS + "welding ,3\n", "cell A6.*repeated.*row 3"),
        (DEPARTMENTS + "Paint,\n", "cell B6.*'Paint' is missing"),
        (DEPARTMENTS.replace("NA,", "Paint,\nNA,"), "cell B4.*'Paint' is missing"),
        ("name,area\nMetal,\nCutting,1\nWelding,\nNA,4\n007,6\n", "cell B4.*'Welding' is missing.*flows.csv, line 2"),
        (DEPARTMENTS + "Pai", "cell B6.*missing"),
        (DEPARTMENTS + "Paint,0\n", "cell B6.*above 0"),
        (DEPARTMENTS + "Paint,-4\n", "cell B6.*above 0"),
        (DEPARTMENTS + "Paint,nan\n", "cell B6.*finite"),
        (DEPARTMENTS + "Paint,1e999\n", "cell B6.*finite"),
        (DEPARTMENTS + "Paint,1e200\n", "cell B6.*limits"),
        (DEPARTMENTS + "Paint,1,200\n", "cell B6.*1,200"),
        (DEPARTMENTS + "Paint,12,5\n", "cell B6.*12,5"),
        (DEPARTMENTS + ",12\n", "cell A6.*name is missing"),
        (DEPARTMENTS + '"Paint,12\n', "line 6.*not valid CSV"),
        ("Paint,tbd\n" + ROWS, "cell B1.*finite"),
        ("name,area\nA,1 m2\nB,2 sqft\n", "cell B2"),
        ("name,gross,net\nA,1,2\nB,3,4\n", "area could be in"),
        ("name,staff\nA,1\nB,3\n", "no column holds the area"),
        ("name,area\n", "no department follows"),
        ("", "empty"),
        ("a," * 1_000_001, "line 1 is longer than the limit"),
        ("name,area\nPrüfung,1\n".encode() + b"B\xe9,2\n", "line 3.*not wholly UTF-8"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "old .xls"),
        (DEPARTMENTS.encode("utf-16")[:-1], "cut short"),
        ("name,area\n" + "".join(f"D{i},1\n" for i in range(30_000)), "limit of 10,000"),
    ],
    ids=lambda value: value[-20:] if isinstance(value, str) else "bytes",
)
def test_faults_name_the_file_and_the_place(tmp_path, content, message):
    with pytest.raises(InputError, match=f"areas.csv.*{message}"):
        read_plant(tmp_path, content)


@pytest.mark.parametrize(
    "rows",
    [
        "A,10\nNet making,10\nSubtotal,20\nAisle shop,20\nB,1\n",
        "A,5\nB,5\nC,9\nD,9\nTotal,14\n",
        "A,5\nB,7\nSubtotal,12\nOffice,3\n",
    ],
)
def test_departments_that_only_look_like_sums_stay(tmp_path, rows):
    expected = [row.split(",")[0] for row in rows.splitlines() if "otal" not in row]
    assert (
        list(read_plant(tmp_path, "name,area\n" + rows, "from,to,amount\n{0},{0},1\n".format(*expected)).departments)
        == expected
    )


def test_areas_that_other_columns_put_in_doubt(tmp_path):
    flows, each = "from,to,amount\nA,B,1\n", "Department,Machines,Area per machine,Total\nA,2,50,100\nB,3,10,30\n"
    plant = read_plant(tmp_path, each, flows)
    assert plant.areas == (100, 30)
    assert "areas.csv: columns not used: 'Machines', 'Area per machine'." in plant.notes
    with pytest.raises(InputError, match="cell C3: some areas are in feet"):
        read_plant(tmp_path, "Department,Area,Unit\nA,100,m2\nB,200,ft2\n", flows)


@pytest.mark.parametrize(("head", "rival"), [("Current area", "Required"), ("Footprint (m²)", "Qty")])
def test_a_rival_of_the_area_column_needs_a_choice(tmp_path, head, rival):
    flows, content = "from,to,amount\nA,B,1\n", f"Department,{head},{rival}\nA,20,50\nB,30,10\n"
    with pytest.raises(InputError, match=rf"cell B1: beside the column '{rival}'.*columns: \{{area"):
        read_plant(tmp_path, content, flows)
    assert read_plant(tmp_path, content, flows, department_keys="columns: {area: B}").areas == (20, 30)


@pytest.mark.parametrize("heads", ["Area,Qty", "Total footprint,Qty", "Current area,Planned staff", "Area,Required"])
def test_other_figures_are_no_rivals_of_the_area(tmp_path, heads):
    assert read_plant(tmp_path, f"Department,{heads}\nA,20,5\nB,30,9\n", "from,to,amount\nA,B,1\n").areas == (20, 30)


def test_an_unquoted_thousand_does_not_pass_for_a_note(tmp_path):
    flows, content = "from,to,amount\nA,B,1\n", "department,area,note\nA,1,200\nB,30,by hand\n"
    with pytest.raises(InputError, match=r"cell B2.*If 1,200 is one number.*separator"):
        read_plant(tmp_path, content, flows)
    assert read_plant(tmp_path, content, flows, department_keys='separator: ","').areas == (1, 30)
    assert read_plant(tmp_path, content.replace("200", "2024"), flows).areas == (1, 30)
