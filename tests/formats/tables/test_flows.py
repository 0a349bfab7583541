import pytest

from multibay import InputError
from tests.formats.plants import CHART, FLOWS, PAIRS, flows_of, read_plant

BODY = CHART.partition("\n")[2]
LIST = PAIRS.partition("\n")[2]
SAME = {
    "chart": CHART,
    "corner": "From \\ To" + CHART,
    "no corner": CHART[1:],
    "titles": "From-to chart, pallets\nFrom,To,,,\n\n" + CHART,
    "shuffled": 'x,007,NA,WELDING,cutting\nNA,7,x,\u2013,\n7,-,,,3\nCutting,,,"1,500",\\\nWelding,,2.5\n',
    "totals": "from,Cutting,Welding,NA,007,Total out\nCutting,,1500,,,1500\nWelding,,,2.5,,2.5\nNA,,,,7,7\n007,3,,,,3\n"
    "Total in,3,1500,2.5,7,1512.5\n",
    "bare totals": ",Cutting,Welding,NA,007,\nCutting,,1500,,,1500\nWelding,,,2.5,,2.5\nNA,,,,7,7\n007,3,,,,3\n"
    ",3,1500,2.5,7,1512.5\n",
    "from and to in the margins": ",,To\n,,Cutting,Welding,NA,007\nFrom," + BODY.replace("\n", "\n,"),
    "numbered": ",,1,2,3,4\n,,Cutting,Welding,NA,007\n" + "".join(f"{i},{r}\n" for i, r in enumerate(BODY.split(), 1)),
    "headed by numbers alone": "No,Name,1,2,3,4\n" + "".join(f"{i},{r}\n" for i, r in enumerate(BODY.split(), 1)),
    "units": PAIRS.replace("amount\n", "amount\n,,pallets\n"),
    "a title with from and to": "Flows from May,to June,by Kim\nunit: pallets\n" + CHART,
    "family and part": "family,part,dept,qty\nF,1,Cutting,1500\n,,Welding,\n,2,Welding,2.5\n,,NA,\n"
    "G,1,NA,7\n,,007,\nG,2,007,3\n,,Cutting,\n",
    "german": "von/nach;Cutting;Welding;NA;007\nCutting;;1.500;;\nWelding;;;2,5;\nNA;;;;7\n007;3;;;\n",
    "notes": CHART.replace("007\n", "007,Notes\n", 1).replace("2.5,0", "2.5,0,by hand") + "\nPallets a week\n",
    "pairs": PAIRS,
    "pairs, no header": LIST,
    "pairs, title only": "Weekly moves\n" + LIST,
    "pairs, unknown words": "Skąd,Dokąd,Ile\n" + LIST,
    "pairs, long words": "From Department,To Department,Trips per week\n" + LIST,
    "pairs, other order": "#,Qty,Distance,TO,FROM\n1,1500,9,Welding,Cutting\n2,2.5,9,NA,Welding\n3,7,9,007,NA\n"
    "4,3,9,Cutting,007\n",
    "pairs, by product": "Product,From,To,Volume\nP,Cutting,Welding,1000\nQ,Cutting,Welding,500\nP,Welding,NA,2.5\n"
    "P,NA,007,7\nP,007,Cutting,3\n",
    "pairs, total and blanks": PAIRS + "NA,Cutting,-\nNA,Welding,\nTotal,,1512.5\n",
    "wide": "Product,Volume,Step 1,Step 2,Step 3\nP,1500,Cutting,Welding,\nQ,2.5,Welding,NA,-\nR,7,NA,NA,007\n"
    "S,3,007,Cutting\n",
    "wide, ragged": "product,volume,route\nP,1500,Cutting,Welding\nQ,2.5,Welding,NA\nR,7,NA,NA,007\nS,3,007,Cutting\n",
    "wide, volume last": "Part,1,2,Demand\nP,Cutting,Welding,1500\nQ,Welding,NA,2.5\nR,NA,007,7\nS,007,Cutting,3\n"
    "Total,,,1512.5\n",
    "cell": "Part;Routing;Volume\nP;Cutting -> Welding;1500\nQ;Welding-NA;2,5\nR;NA → 007;7\nS;007, Cutting;3\n",
    "in commas": "product,volume,route\nP,1500,Cutting;Welding\nQ,2.5,Welding;NA\nR,7,NA;007\nS,3,007;Cutting\n",
    "one cell, no product": "volume,sequence\n1500,Cutting Welding\n2.5,Welding NA\n7,NA 007\n3,007 Cutting\n",
    "long": "Part No,Op No,Work Center,Run time,Qty\nP,100,Welding,4,1500\nQ,10,Welding,1,2.5\nP,20,Cutting,2,1500\n"
    "Q,20,NA,1,2.5\nR,1,NA,1,7\nR,2,007,1,7\nS,1,007,1,3\nS,2,Cutting,1,3\n",
    "long, said once": "product,volume,operation\nP,1500,Cutting\n,,Welding\nQ,2.5,Welding\n,,NA\nR,7,NA\n,,007\n"
    "S,3,007\n,,Cutting\n",
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_every_shape_gives_the_same_flows(tmp_path, content):
    assert flows_of(read_plant(tmp_path, flows=content)) == FLOWS


@pytest.mark.parametrize(
    "content",
    [
        ",1,2,3\n1,0,3,0\n2,0,0,1\n3,0,0,0\n",
        "from,3,2\n2,1,\n1,,3\n",
        "1,2,3\n2,3,1\n",
        "from,to,flow\n1,2,3\n2,3,1\n",
        "a,b,c\n1,2,3\n2,3,1\n",
        "product,volume,route\n1,3,1-2\n2,1,2-3\n",
        "product,volume,1,2\n1,3,1,2\n2,1,2,3\n",
        "product,volume,step 1,step 2\n1,3,1,2\n2,1,2,3\n",
        "product,step,department,volume\n1,1,1,3\n1,2,2,3\n2,1,2,1\n2,2,3,1\n",
    ],
)
def test_numbered_departments_are_not_taken_for_amounts(tmp_path, content):
    assert flows_of(read_plant(tmp_path, "dept,area\n1,3\n2,1\n3,2\n", content)) == {("1", "2"): 3, ("2", "3"): 1}


@pytest.mark.parametrize(
    "content",
    [
        ",A,B,C\nA,,1,2\nB,,,3\nC,,,\n",
        ",A,B,C\nA,x,1,2\nB,x,x,3\nC,x,x,x\n",
        ",A,B\nB,1\nC,2,3\n",
        ",B,C\nA,1,2\nB,,3\n",
    ],
)
def test_a_triangle_counts_each_pair_once(tmp_path, content):
    instance = read_plant(tmp_path, "A,1\nB,1\nC,1\n", content)
    assert instance.pair_flows == {(0, 1): 1, (0, 2): 2, (1, 2): 3}
    assert "triangular" in instance.notes[-1]


def test_a_symmetric_chart_counts_both_directions_and_says_so(tmp_path):
    areas, chart = "A,1\nB,1\n", ",A,B\nA,0,4\nB,4,0\n"
    both = read_plant(tmp_path, areas, chart)
    assert both.pair_flows == {(0, 1): 8}
    assert "symmetric, and both directions count" in both.notes[-1]
    assert read_plant(tmp_path, areas, chart, flow_keys="symmetric: once").pair_flows == {(0, 1): 4}


def test_one_table_may_hold_the_areas_and_the_chart(tmp_path):
    both = ",Area,Machine,Storage area\nMachine,10,,4\nStorage area,20,,\n"
    instance = read_plant(tmp_path, both, both)
    assert (instance.areas, flows_of(instance)) == ((10, 20), {("Machine", "Storage area"): 4})


def test_the_areas_show_the_decimal_mark_of_flows_that_were_saved_alike(tmp_path):
    flows = "A;B;1.200\n"
    assert read_plant(tmp_path, "A;1,5\nB;2\n", flows).pair_flows == {(0, 1): 1200}
    with pytest.raises(InputError, match=r"cell C1.*ambiguous"):
        read_plant(tmp_path, "A,1.5\nB,2\n", flows)


def test_a_total_that_disagrees_is_reported(tmp_path):
    notes = read_plant(tmp_path, "A,1\nB,1\n", ",A,B,Total\nA,0,4,9\nB,1,0,1\n").notes
    assert any("'A' do not match" in note for note in notes)


def test_volumes_may_have_their_own_table_and_waits_are_skipped(tmp_path):
    (tmp_path / "volumes.csv").write_text("Product,Demand\nq,2\nP,5\n")
    routes = "product,step,department\nP,1,NA\nP,2,Cool down\nP,3,007\nQ,1,NA\nQ,2,007\n"
    instance = read_plant(tmp_path, flows=routes, flow_keys="volumes: volumes.csv, skip: [Cool down]")
    assert flows_of(instance) == {("NA", "007"): 7}


def test_sampling_and_rework_columns(tmp_path):
    routes = "product,volume,step,department,sampling %,rework to,rework %\nP,80,1,Cutting\nP,80,2,NA,25\n"
    routes += "P,80,3,007,,1,20%\n"
    assert flows_of(read_plant(tmp_path, flows=routes)) == pytest.approx(
        {("Cutting", "NA"): 25, ("Cutting", "007"): 75, ("NA", "007"): 25, ("007", "Cutting"): 20}
    )


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CHART.replace(",Welding,", ",Weldng,"), "cell C1.*unknown.*Did you mean 'Welding'"),
        (CHART.replace("\nWelding", "\nWeldng"), "cell A3.*Did you mean 'Welding'"),
        (CHART.replace("2.5", "lots"), "cell D3.*finite number"),
        (CHART.replace("2.5", "-2"), "cell D3.*0 or more"),
        (CHART.replace("2.5", "#REF!"), "cell D3"),
        (CHART.replace("1500", "1,500").replace("500,0,0", "500,0,9"), "cell F2.*no department heads"),
        (CHART.replace("1500", "1,500"), "cell F2.*no department heads"),
        (CHART + "NA,1,1,1,1\n", "cell A6.*repeated"),
        (CHART.replace(",007\n", ",NA\n", 1), "cell E1.*repeated"),
        (CHART[:-19], "line 4.*stops in the middle"),
        (CHART[:-11], "line 5.*stops in the middle"),
        ("part,dept,qty\nP,NA,5\nP,Cutting+007,5\nP,NA,5\n", "cell B3.*unknown"),
        ("part,qty,first,second,third\nP,1,NA,Cutting,Weldng\n", "cell E2.*Did you mean"),
        ("item,dept,qty\n1,NA,5\n2,007,5\n", "no product has more than one step"),
        (CHART.replace("2.5", "x"), "cell D3"),
        (CHART[:-7], "line 5.*stops in the middle"),
        (",Cutting,Welding,NA,007\nCutting,1,2,3\nWelding,4,5\nNA,6\n", "cell B3.*upper triangle"),
        (PAIRS + "Cuting,NA,1\n", "cell A6.*Did you mean 'Cutting'"),
        ("Cuting,NA,1\n" + LIST, "cell A1.*Did you mean 'Cutting'"),
        (PAIRS + "NA,007,1,500\n", "cell C6.*1,500"),
        (PAIRS + "NA,007\n", "cell C6.*ends before"),
        (PAIRS + ",007,4\n", "cell A6.*missing"),
        (PAIRS + "NA,007,inf\n", "cell C6.*finite"),
        ("from,to,trips,weight\nNA,007,1,2\n", r"cell D1.*columns: \{amount"),
        ("from,to,distance\nNA,007,1\n", "no column holds the amount"),
        ("product,volume,route\nP,1,NA > Weldng\n", "cell C2.*Did you mean 'Welding'"),
        ("product,volume,route\nP,,NA > 007\nQ,1,NA > 007\n", "cell B2.*volume is missing"),
        ("product,step,dept,qty\nP,1,NA,5\nP,2,007,4\n", "cell D3.*one volume"),
        ("product,step,dept,qty\nP,1,NA,5\nP,1,007,5\n", "cell B3.*repeated"),
        ("product,step,dept,lot size\nP,1,NA,5\nP,2,007,5\n", "no volumes"),
        ("product,step,dept,qty,share\nP,1,NA,5,1\nP,2,007,5,0.5\n", "fraction or a percent"),
        ("product,volume,route\nP,1,ABC\nQ,2,CBA\n", "cell C2.*unknown department 'ABC'"),
        ("just,some\nother,words\n", "found no flows"),
    ],
    ids=lambda value: value[-24:],
)
def test_faults_name_the_file_and_the_place(tmp_path, content, message):
    with pytest.raises(InputError, match=f"flows.csv.*{message}"):
        read_plant(tmp_path, flows=content)


def test_names_may_hold_the_mark_that_parts_the_steps(tmp_path):
    plant = read_plant(tmp_path, "Saw,1\nX-Ray,1\nPaint Shop,1\n", "P,2,Saw-X-Ray-Paint Shop\nQ,3,Paint Shop Saw\n")
    assert flows_of(plant) == {("Saw", "X-Ray"): 2, ("X-Ray", "Paint Shop"): 2, ("Paint Shop", "Saw"): 3}


def test_a_period_in_its_header_does_not_lose_a_column_the_choice(tmp_path):
    with pytest.raises(InputError, match="could be in any of the columns 'Trips per week', 'Weight"):
        read_plant(tmp_path, flows="from,to,Trips per week,Weight (kg)\nNA,007,1,2\n")
    plant = read_plant(tmp_path, flows="part,route,Annual demand,Unit weight\nP,NA-007,9,2\n")
    assert flows_of(plant) == {("NA", "007"): 9}


@pytest.mark.parametrize(
    "content",
    [
        *(f"Part,{step},Work Center,Qty\nP,20,NA,8\nP,10,Cutting,8\n" for step in ("Oper", "OprNum", "Vorgang", "Pos")),
        "Material,Op No,Work Center,Run (min),Annual Qty\nP,0010,Cutting,1,8\nP,0020,NA,2,8\n",
        "Work order,Work Center,Qty\n1,Cutting,5\n1,NA,5\n2,Cutting,3\n2,NA,3\n",
        "Work order,Part,Op,Work Center,Qty\n1,P,10,Cutting,5\n1,P,20,NA,5\n2,P,10,Cutting,3\n2,P,20,NA,3\n",
        "Part,Material,Work Center,Qty\nP,Steel,Cutting,8\nP,Paint,NA,8\n",
        *(f"{corner},Cutting,NA,Total trips\nCutting,,8,8\nNA,,,0\n" for corner in ("Activity", "Process")),
        "Dept A,Dept B,Material flow\nCutting,NA,8\n",
    ],
)
def test_the_words_of_planning_systems(tmp_path, content):
    assert flows_of(read_plant(tmp_path, flows=content)) == {("Cutting", "NA"): 8}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Order,From,To\n1001,Cutting,NA\n", "no column holds the amount"),
        ("Part,Drawing,Route\nP,4711,Cutting > NA\n", "no volumes"),
        ("From,To,Trips,,From,To,Trips\nCutting,NA,1,,NA,007,2\n", "the tables at 'A1', 'E1' could each hold"),
    ],
)
def test_numbers_that_are_not_the_flows_are_not_taken_for_them(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read_plant(tmp_path, flows=content)


def test_guesses_are_owned_up_to(tmp_path):
    notes = " ".join(read_plant(tmp_path, flows="Part,Zeile,Work Center,Qty\nP,2,NA,8\nP,1,Cutting,8\n").notes)
    assert "in the order of the rows" in notes
    assert "check that column 'Jan'" in " ".join(read_plant(tmp_path, flows="From,To,Jan\nCutting,NA,8\n").notes)


PIVOT = (
    "From,To,Sum of Trips\nCutting,Welding,5\n,NA,3\n,007,1\nCutting Total,,9\nNA,007,2\n,Welding,4\nGrand Total,,15\n"
)


def test_a_pivot_table_names_each_source_once(tmp_path):
    plant = read_plant(tmp_path, flows=PIVOT)
    cutting = {("Cutting", "Welding"): 5, ("Cutting", "NA"): 3, ("Cutting", "007"): 1}
    assert flows_of(plant) == cutting | {("NA", "007"): 2, ("NA", "Welding"): 4}
    assert "from the department above" in " ".join(plant.notes)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (PIVOT.replace(",007,1", "Cutting,007,1"), "cell A3.*missing"),
        (PIVOT.replace("NA,007,2", ",007,2"), "cell A6.*missing"),
        (PIVOT.replace("NA,007,2", "NAA,007,2"), "cell A6.*Did you mean"),
    ],
    ids=["among repeats", "below a total", "below an unknown name"],
)
def test_other_blank_sources_are_refused(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read_plant(tmp_path, flows=content)
