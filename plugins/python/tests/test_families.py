"""Families, sessions, order lists and the store."""

import pickle
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest

import mortise

SHELF = """family Shelf {
  requirement width : 0.4..1.2 m step 0.1 m
  attribute lit : optional default false
  working module board {
    instance Pine "Knotty pine" { span = 0.8 m, price = 25.10 EUR }
    instance Oak  { span = 1.2 m, price = 60 EUR }
  }
  auxiliary module lamp when lit { instance L1 { price = 9 EUR } }
  let third = width / 3
  rule "The board must not sag": width <= board.span
  minimize price
}"""


def test_answers_are_those_of_the_command(command):
    door = mortise.load("door.family")
    assert door.count(fire="EI60") == int(command("count", "door.family", "fire=EI60")["count"])
    found, wanted = door.solve(width=900, height=2100), command("solve", "door.family", "width=900", "height=2100")
    assert (found.article, found.optimal) == (wanted["article"], True)
    assert found.price == mortise.Price(round(Decimal(str(wanted["computed"]["price"])), 2), "EUR")
    assert found.bill[0].item == found["frame"]


@pytest.mark.parametrize("width", [0.7, Decimal("0.70"), Fraction(7, 10), "70 cm"])
def test_numbers_stay_exact(width):
    variant = mortise.parse(SHELF).solve(width=width)
    assert variant.values == {"width": Fraction(7, 10), "lit": False, "board": "Pine", "lamp": None}
    assert variant["third"] == Fraction(7, 30) and variant.units["width"] == "m"
    assert variant.price.amount == Decimal("25.10")


def test_values_are_collections():
    shelf = mortise.parse(SHELF)
    widths = shelf.options(board="Pine")["width"]
    assert list(widths) == [Fraction(tenths, 10) for tenths in range(4, 9)] and len(widths) == 5
    assert 0.8 in widths and 0.9 not in widths and 0.45 not in widths and None not in widths
    assert list(shelf.variables["lamp"].values) == [None, "L1"]
    assert shelf.variables["board"].titles == {"Pine": "Knotty pine"}


def test_a_refusal_has_reasons_and_repairs():
    with pytest.raises(mortise.NoVariant) as raised:
        mortise.parse(SHELF).solve(width=1, board="Pine", lit=True)
    refusal = pickle.loads(pickle.dumps(raised.value))
    assert refusal.choices == {"width": 1, "board": "Pine"} and "must not sag" in str(refusal)
    assert {"board": "Pine"} in refusal.repairs


def test_an_error_carries_its_place():
    Path("bad.family").write_text("family Bad {\n  requirement width : 1..2 parsecs\n}")
    with pytest.raises(mortise.InputError) as raised:
        mortise.load("bad.family")
    fault = pickle.loads(pickle.dumps(raised.value)).diagnostics[0]
    assert (fault.file, fault.line, fault.column) == ("bad.family", 2, 28)


@pytest.mark.parametrize(
    "value, error", [([1], TypeError), (float("nan"), ValueError), (10**60, ValueError), (9, mortise.InputError)]
)
def test_a_bad_value_raises(value, error):
    with pytest.raises(error):
        mortise.parse(SHELF).solve(width=value)


def test_a_session_refuses_repairs_and_withdraws():
    session = mortise.parse(SHELF).session()
    assert list(session.choose(width=1)["board"]) == ["Oak"]
    assert session.why("board", "Pine").kind == "excluded" and session.why("board", "Oak").kind == "forced"
    with pytest.raises(mortise.NoVariant) as raised:
        session.choose(board="Pine", lit=True)
    assert session.choices == {"width": 1}
    session.revise({"board": "Pine"}, raised.value.repairs[0])
    assert (session.choices, session.count(), session.solve()["board"]) == ({"board": "Pine"}, 10, "Pine")
    session.reset()
    assert session.count() == 28


def test_publishing_checking_and_planning():
    door = mortise.load("door.family")
    door.publish("door.step")
    assert mortise.load("door.step").solve(width=900, height=2100) == door.solve(width=900, height=2100)
    dead = mortise.parse(SHELF.replace("span = 0.8 m", "span = 0.1 m")).check()
    assert "Pine" in dead[0].message and dead[0].line
    assert mortise.load("building.family").plan()["makespan"] > 0


def test_orders_go_through_the_store_into_an_export():
    Path("orders.csv").write_text("order,quantity,width,height\nA,2,900,2100\nB,1,9000,2100\n")
    door, store = mortise.load("door.family"), mortise.Store("products.db")
    batch = door.solve_orders("orders.csv", settings={"finish": "oak"}, store="products.db", output="results.csv")
    assert [(order.id, order.status) for order in batch.orders] == [("A", "configured"), ("B", "unmet")]
    number = batch.orders[0].variant.part_number
    assert store.release(run=batch.stored_as)[0]["part_number"] == number
    assert [row["state"] for row in store.list("variants")] == ["released"]
    assert store.where_used("oak", "finish") and store.show("variant", number) and store.impact(door) == []
    exported = store.export("csv", "export", state="released")
    assert exported.products == 1 and any(number in Path("export", name).read_text() for name in exported.files)


def test_a_password_is_in_no_error():
    with pytest.raises(mortise.InputError) as raised:
        mortise.Store("postgres://me:secret@127.0.0.1:port/products").list("runs")
    assert "secret" not in f"{raised.value}{raised.value.diagnostics}"
