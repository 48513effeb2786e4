"""What stands at the top of every output: the beams sorted, what the verdict rests on, and what qualifies it."""

import csv
import html
import re
from functools import partial
from xml.etree import ElementTree

import openpyxl
import pytest

import slsbeta
from helpers import ROOT, SOUND, V204, check, load_json, run, table, write_csv, write_xlsx
from slsbeta.report import basis, display, output
from slsbeta.report import table as results_table
from slsbeta.report.summary import Summary

LIGHT = {"span": 4, "b": 200, "h": 500, "d_prime": 45, "As": 804, "bar": 16, "fck": 30, "Mg": 20, "Mq": 5, "Mw": 0}
ONE_OF_EACH = (
    LIGHT | {"beam": "yields", "As": 157, "bar": 10, "Mg": 50},  # some 800 MPa
    LIGHT | {"beam": "sags", "span": 10, "Mg": 70},  # L/d = 22
    V204 | {"beam": "unlikely"},
    LIGHT | {"beam": "good"},
    LIGHT | {"beam": "lost", "h": None},
)
RELEASED_TITLES = [
    "Floor", "Beam", "Zone", "Limit state", "Status", "β, 50 years", "β, 1 year", "fib MC2010 β ≥ 1.5", "JCSS β ≥ 1.7",
    "β, sustained load (milder)", "Pf, 50 years", "β, FORM alone", "Pf, Monte Carlo", "95 % low", "95 % high",
    "Nominal", "Limit", "Unit", "Ordinary check", "Driven by", "Row", "Notes",
]  # fmt: skip
RELEASED_CSV = (
    "floor,beam,zone,position,limit_state,status,beta,pf,beta_form,pf_mcs,pf_mcs_low,pf_mcs_high,samples,beta_annual,"
    "beta_annual_form,pf_annual_mcs,nominal,limit,sheet,row,verdict_mc2010,verdict_jcss,driven_by,notes,"
)


class Outputs:
    def __init__(self, folder, source, *arguments):
        self.status = run("check", source, "--format", ",".join(output.FORMATS), "--out", folder, *arguments)
        files = output.paths(folder, source.stem, output.FORMATS)
        self.page = files["html"].read_text(encoding="utf-8")
        self.screen = re.search('<section id="verdict">.*?</section>', self.page, re.DOTALL)[0]
        self.book, self.json = openpyxl.load_workbook(files["xlsx"]), load_json(files["json"])
        self.junit, self.markdown = ElementTree.parse(files["junit"]), files["md"].read_text(encoding="utf-8")
        with files["csv"].open(encoding="utf-8-sig", newline="") as file:
            self.csv = list(csv.DictReader(file))

    def tops(self):
        """For each format but CSV, the text that stands with the verdict."""
        summary = [row[0] or "" for row in self.book["Summary"].values]
        properties = [each.get("value") for each in self.junit.iter("property")]
        return {
            "html": words(self.screen),
            "xlsx": " ".join(summary[: summary.index("The beams, sorted")]),
            "md": self.markdown.split("| Floor")[0].replace("\\", ""),
            "junit": " ".join([*properties, self.junit.findtext(".//system-err", "")]),
            "json": str({name: self.json[name] for name in ("problems", "cautions")}),
        }


def words(markup):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", markup)).split())


def outputs(folder, *beams, arguments=()):
    return Outputs(folder, write_csv(folder / "a.csv", table(*beams)), *arguments)


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    return outputs(tmp_path_factory.mktemp("mixed"), *ONE_OF_EACH)


def test_the_beams_are_sorted_by_the_first_question_that_they_fail(mixed):
    sorted_table = re.search('<table class="sorted">.*?</table>', mixed.screen, re.DOTALL)[0]
    assert words(sorted_table) == (
        "1 Unsound yields 1 Fails its code sags 1 Meets its code but misses a target unlikely 1 Passes "
        "1 Not checked lost"
    )
    in_book = {row[0]: row[1:3] for row in mixed.book["Summary"].values}
    assert (in_book["Unsound"], in_book["Fails its code"]) == ((1, "yields on L1"), (1, "sags on L1"))
    assert list(mixed.json["outcomes"].values()) == [1, 1, 1, 1, 1, 0]
    assert "| L1 | ERROR | 5 | 1 | 1 | 1 | 1 | 1 |" in mixed.markdown
    assert [line["outcome"] for line in mixed.csv[::2]] == list(mixed.json["outcomes"])[:5]
    messages = [each.get("message").split(".")[0] for each in mixed.junit.iter("failure")]
    assert list(dict.fromkeys(messages)) == ["Unsound", "Fails its code", "Misses a target"]


def test_people_see_the_code_check_and_why_a_beam_is_unsound(mixed):
    stored = mixed.json["results"][2]["code_check"]
    shown = f"{stored['value']:.1f} > 40.0 mm"
    assert (stored["status"], stored["limit"]) == ("fail", 10_000 / 250)
    assert all(shown in text for text in (words(mixed.screen), html.unescape(mixed.markdown)))
    assert all(mixed.json["results"][0]["unsound"][0] in text for text in (words(mixed.screen), mixed.markdown))
    header, *lines = mixed.book["Results"].values
    sags = dict(zip(header, lines[2], strict=True))
    assert (sags["Code check"], sags["Code utilisation"]) == ("FAIL", pytest.approx(stored["value"] / 40))
    assert "Ordinary check" not in mixed.page + mixed.markdown


def test_released_columns_keep_their_places(mixed, tmp_path):
    assert list(next(mixed.book["Results"].values))[: len(RELEASED_TITLES)] == RELEASED_TITLES
    in_practice = outputs(tmp_path, LIGHT, arguments=("--set", "basis=practice"))
    for each in (mixed, in_practice):
        assert ",".join(each.csv[0]).startswith(RELEASED_CSV)
    assert [in_practice.csv[0][f"verdict_{name}"] for name in ("jcss", "reversible")] == ["not_binding", "pass"]


def test_defaults_are_named_as_defaults(mixed):
    for name, text in mixed.tops().items():
        assert "NBR 6118 and residential were assumed" in text, name
    assert "Basis nunes default, the source paper's model Code NBR 6118 default" in words(mixed.screen)
    assert mixed.csv[0]["defaults"] == "basis code occupancy"


def test_what_varies_by_row_is_counted():
    beams = (LIGHT | {"occupancy": "storage"}, LIGHT | {"occupancy": "storage", "code": "aci318"}, LIGHT)
    summary = Summary(check(*beams, code="ec2", basis="practice"))
    assert summary.beside_verdict[0] == (
        "Basis: practice (calibrated on measured beams). Code: EN 1992-1-1 (2 rows); ACI 318 (1 row). "
        "Occupancy: storage (2 rows); residential (default, 1 row)."
    )
    assert summary.cautions[-1].startswith("No occupancy was chosen for some rows, so residential was assumed.")


def test_the_basis_describes_each_code_apart_and_what_varies_within_one_once():
    beams = (LIGHT | {"code": "ec2", "w_lim": 0.2}, LIGHT | {"code": "ec2", "w_lim": 0.4}, LIGHT | {"code": "nbr6118"})
    described = dict(basis.models(check(*beams, limit_states="crack_width")))
    assert sorted(described) == ["Crack width, EN 1992-1-1", "Crack width, NBR 6118"]
    common, by_row = described["Crack width, EN 1992-1-1"].split("Depending on the row:")
    assert (common.count("Materials follow"), re.findall(r"(0\.\d) mm", by_row)) == (1, ["0.2", "0.4"])


def test_the_expected_number_lies_between_the_largest_and_the_sum_of_each_beams_probabilities():
    """V204 has β = -0.50 and 0.37 in reference-results.csv, so Pf = 0.69 and 0.36; the sum is cut to 1."""
    low, high, beams = Summary(check(V204, V204, LIGHT, LIGHT | {"h": None})).expected
    assert (low, high, beams) == (pytest.approx(2 * 0.69, abs=0.03), pytest.approx(2, abs=0.01), 3)


def test_with_no_basis_the_terminal_says_how_to_choose_and_the_report_gives_both(tmp_path, capsys):
    unchosen = outputs(tmp_path, V204, SOUND)
    assert "--set basis=practice" in capsys.readouterr().out
    in_practice = slsbeta.check(tmp_path / "a.csv", basis="practice")
    listing = unchosen.page.split('<section id="checks">')[1]
    beside = [words(cell) for cell in re.findall('<td class="n beside">(.*?)</td>', listing)]
    assert beside == [f"{display.index(r.beta)} {'✓ PASS' if r.status == 'pass' else '✗ FAIL'}" for r in in_practice]
    assert "sustained load" not in unchosen.page

    chosen = outputs(tmp_path, V204, SOUND, arguments=("--set", "basis=nunes"))
    assert "--set basis" not in capsys.readouterr().out
    assert "under practice" not in chosen.page


def test_a_pass_that_practice_would_fail_is_named(tmp_path):
    found = outputs(tmp_path, SOUND | {"damage": "irreversible", "Mg": 5})
    assert (found.status, check(SOUND | {"damage": "irreversible", "Mg": 5}, basis="practice").status) == (0, "fail")
    assert "These pass now, and then would not: B1 on L1." in words(found.screen)


def test_an_unsound_beam_that_meets_its_target_is_never_called_a_pass_on_the_summary_sheet(tmp_path):
    too_little_steel = LIGHT | {"As": 100, "bar": 8, "Mg": 3, "Mq": 1}
    found = outputs(tmp_path, too_little_steel, arguments=("--set", "basis=practice"))
    assert all(result["unsound"] and result["beta"] > 1.5 for result in found.json["results"])
    cells = [cell for row in found.book["Summary"].values for cell in row]
    assert ("PASS" in cells, cells.count("met")) == (False, 2)
    caveat = "A check that meets its targets still fails if it is unsound or fails its code."
    assert any(caveat in str(cell) for cell in cells)
    assert caveat in found.page


def test_targets_that_do_not_bind_keep_their_tables_and_judge_nothing(tmp_path):
    found = outputs(tmp_path, V204 | {"span": 3}, arguments=("--set", "basis=practice"))
    assert found.status == 0
    assert min(result["beta"] for result in found.json["results"]) < 1.5
    tables = words(re.search('<section id="targets">.*?</section>', found.page, re.DOTALL)[0])
    assert re.search("fib MC2010: β ≥ 1.5 in 50 years .* does not bind here .* JCSS: .* does not bind here", tables)
    assert ("missed" in tables, tables.count("not binding")) == (False, 4)
    assert "slsbeta's own reading" in words(found.screen)
    assert "FAIL" not in [cell for sheet in found.book for row in sheet.values for cell in row]


def test_a_failed_check_with_no_code_check_is_not_said_to_meet_its_code():
    summary = Summary(check(V204, limit_states="first_crack"))
    assert summary.sentence == "Of 1 beam, 1 misses a target."


def test_a_beam_that_fails_in_one_row_and_is_unread_in_another_does_not_comply():
    summary = Summary(check(V204 | {"beam": "B"}, V204 | {"beam": "B", "Mg": -5, "h": None}))
    assert summary.headline == "Does not comply, and the check is incomplete"


@pytest.mark.parametrize("kind", ["sheet", "row", "nothing applies"])
def test_the_cause_of_an_incomplete_run_stands_beside_the_verdict(tmp_path, capsys, kind):
    lacking = {name: value for name, value in LIGHT.items() if name != "Mq"}
    sheets, cause = {
        "sheet": ({"One": table(LIGHT), "Two": table(lacking)}, "no column Mq"),
        "row": ({"One": table(LIGHT, LIGHT | {"h": None})}, "h is blank"),
        "nothing applies": (
            {"One": table(LIGHT | {"Mg": -20, "Mq": -5, "support": "continuous", "limit_states": "deflection"})},
            None,
        ),
    }[kind]
    found = Outputs(tmp_path, write_xlsx(tmp_path / "a.xlsx", **sheets))
    cause = cause or found.json["problems"][0]["message"][:40]
    assert found.status == 2
    assert cause in capsys.readouterr().out.split("compliance is not shown")[1]
    assert [name for name, text in found.tops().items() if cause not in text] == []
    assert all(line["run_status"] == "error" and cause in line["run_cause"] for line in found.csv)
    assert "error" in [line["status"] for line in found.csv]


WIDE = {"span": 4, "b": 1500, "h": 300, "d_prime": 40, "As": "2T32", "fck": 30, "Mg": 62, "Mq": 10}


@pytest.mark.parametrize(
    ("beam", "caution", "in_csv"),
    [
        (LIGHT | {"support": "continuous"}, "supports of 1 continuous beam are not checked: B1", "supports are not"),
        (WIDE, "too far apart", "too far apart"),
    ],
)
def test_what_the_check_does_not_cover_is_said_beside_the_verdict(tmp_path, capsys, beam, caution, in_csv):
    found = outputs(tmp_path, beam)
    assert [name for name, text in found.tops().items() if caution not in text] == []
    assert caution in capsys.readouterr().out
    assert in_csv in found.csv[1]["cautions"]


def test_a_continuous_beam_with_a_support_row_needs_no_such_caution():
    span = LIGHT | {"beam": "B", "support": "continuous"}
    assert not any("supports" in each for each in Summary(check(span, span | {"Mg": -20, "Mq": -5})).cautions)


def test_a_blank_position_gets_every_output(tmp_path):
    hogging = LIGHT | {"beam": "B2", "position": "right", "Mg": -20, "Mq": -6}
    found = outputs(tmp_path, LIGHT | {"position": None}, LIGHT | {"beam": "B2", "position": "span"}, hogging)
    assert (found.status, len(found.csv)) == (0, 6)


def test_half_a_surrogate_pair_stops_no_writer(tmp_path):
    summary = Summary(check(V204, project="caf\udce9"))
    output.write(summary, output.paths(tmp_path, "a", output.FORMATS))
    assert load_json(tmp_path / "a.results.json")["settings"]["project"] == "caf\ufffd"
    assert "<h1>caf\ufffd</h1>" in (tmp_path / "a.report.html").read_text(encoding="utf-8")


def test_a_value_just_beyond_its_limit_never_prints_as_the_limit():
    beside = partial(display.against, limit=0.3, unit="mm")
    assert (beside(0.30004, within=False), beside(0.29996, within=True)) == ("0.30004 > 0.3 mm", "0.300 ≤ 0.300 mm")


def test_the_office_has_the_faults_that_its_remarks_name_and_no_others():
    summary = Summary(slsbeta.check(ROOT / "workbooks" / "office.xlsx"))
    failed = {beam.mark: beam.outcome for beam in summary.each_beam if beam.outcome != "pass"}
    assert failed == {"B107": "fails_code", "B206": "misses_target", "B210": "unsound", "B309": "fails_code"}
    with (ROOT / "workbooks" / "office.csv").open(encoding="utf-8") as file:
        assert {row["beam"] for row in csv.DictReader(file) if row["remarks"]} == set(failed)
    widths = [result.code_check["value"] for result in summary.results if result.limit_state == "crack_width"]
    assert sum(width > 0.1 for width in widths) > 0.8 * len(widths)
    assert "Reversible β ≥ 0" in [column.title for column in results_table.columns(summary)]
