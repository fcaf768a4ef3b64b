"""Exports the demo to copies of an empty Tryton database, and reads the result with SQL. `run` starts it.

usage: check_export.py MORTISE EMPTY.sqlite
"""

import json
import os
import shutil
import sqlite3
import subprocess
import sys
import tempfile
import unittest
from collections import Counter
from contextlib import closing
from pathlib import Path
from typing import Any

MORTISE, EMPTY = sys.argv[1:]
Finished = subprocess.CompletedProcess[str]
LINES = """
    select made.code, used.code, line.quantity
    from "product_product-production_bom" link
    join product_product made on made.id = link.product
    join production_bom_output output on output.bom = link.bom and output.product = made.id and output.quantity = 1
    join production_bom_input line on line.bom = link.bom
    join product_product used on used.id = line.product"""
MEASURED = """
    select used.code, line.quantity, unit.symbol, kept.symbol
    from production_bom_input line
    join product_uom unit on unit.id = line.unit
    join product_product used on used.id = line.product
    join product_template template on template.id = used.template
    join product_uom kept on kept.id = template.default_uom"""
HATCH = """family Hatch version "1" {
  numbered by partNo
  requirement width : 600..1200 mm
  component Seal { partNo = "S-1" }
  component Bar { partNo = "B-1" }
  component Screw { partNo = "M-1" }
  part seal : Seal quantity : m = 4 * width
  part bars : Bar[2] quantity : mm = width
  part screws : Screw[4]
  article "H-{width}"
}"""
STANDING = """
    select category.name, template.active, bom.active
    from product_template template
    join "product_template-product_category" member on member.template = template.id
    join product_category category on category.id = member.category
    join production_bom bom on bom.code = template.code
    where template.code = ?"""


class Export(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        shutil.copy(EMPTY, self.folder / "erp.sqlite")
        self.configure(f"path = {self.folder}")
        self.succeed(self.mortise("demo ."))
        self.succeed(self.mortise("export --store products.db --to json -o json"))
        self.catalogue = json.loads((self.folder / "json/catalogue.json").read_text())
        self.door = next(product for product in self.catalogue["products"] if product["family"] == "Door")

    def configure(self, line: str) -> None:
        (self.folder / "trytond.conf").write_text(f"[database]\n{line}\n")

    def start(self, command: list[str], given: str = "") -> Finished:
        environment = os.environ | {"TRYTOND_CONFIG": str(self.folder / "trytond.conf")}
        return subprocess.run(command, input=given, cwd=self.folder, env=environment, capture_output=True, text=True)

    def mortise(self, arguments: str) -> Finished:
        return self.start([MORTISE, *arguments.split()])

    def export(self, output: str) -> Finished:
        return self.mortise(f"export --store products.db --to tryton -o {output} --option database=erp")

    def plugin(self, **options: str) -> Finished:
        """Gives the plugin the catalogue as the test has edited it."""
        catalogue = self.catalogue | {"options": {"database": "erp"} | options}
        return self.start(["mortise-export-tryton", "."], json.dumps(catalogue))

    def succeed(self, finished: Finished) -> str:
        self.assertEqual(finished.returncode, 0, finished.stderr)
        return finished.stdout + finished.stderr

    def refuse(self, finished: Finished, cause: str) -> None:
        self.assertNotEqual(finished.returncode, 0)
        self.assertIn(cause, finished.stderr)

    def sql(self, statement: str, *values: str) -> list[Any]:
        with closing(sqlite3.connect(self.folder / "erp.sqlite")) as database, database:
            return database.execute(statement, values).fetchall()

    def contents(self) -> dict[str, list[Any]]:
        tables = self.sql("select name from sqlite_master where type = 'table' and name like 'product%'")
        return {name: self.sql(f'select * from "{name}"') for (name,) in tables}

    def test_the_demo_arrives_once(self) -> None:
        self.succeed(self.export("first"))
        first = self.contents()
        self.assertIn("0 products and 0 BOMs created", self.succeed(self.export("second")))
        self.assertEqual(self.contents(), first)

        parts = [(part["number"], part["name"]) for part in self.catalogue["parts"]]
        joined = "product_product product join product_template template on template.id = product.template"
        self.assertCountEqual(self.sql(f"select product.code, template.name from {joined}"), parts)
        expected: Counter[tuple[str, str]] = Counter()
        for line in self.catalogue["lines"]:
            expected[line["parent"], line["child"]] += line["quantity"]
        lines = self.sql(LINES)
        self.assertCountEqual(lines, [(*pair, quantity) for pair, quantity in expected.items()])

        # What the doors were configured with does not pass through the export's bill of materials.
        elements = json.loads(self.mortise("configure house.ifc --family door.family -o out.ifc --json").stdout)
        doors = {door["article"]: door["values"] for door in elements["elements"] if door["status"] == "configured"}
        hinges = {number for number, name in parts if "Butt hinge" in name}
        identified = "product_product product join product_identifier mark on mark.product = product.id"
        self.assertGreater(len({values["hinges"] for values in doors.values()}), 1)
        for article, values in doors.items():
            codes = self.sql(f"select product.code from {identified} where mark.code = ?", article)
            self.assertTrue(codes, article)
            for (code,) in codes:
                fitted = sum(quantity for made, used, quantity in lines if made == code and used in hinges)
                self.assertEqual(fitted, values["hinges"] * values["leaves"], article)
        print(f"{len(doors)} door articles among {len(parts)} products, with {len(lines)} BOM lines", file=sys.stderr)

    def test_amounts_arrive_with_their_units(self) -> None:
        (self.folder / "products.db").unlink()
        (self.folder / "hatch.csv").write_text("order,width\nA,900\nB,901\n")
        for output, family in [("first", HATCH), ("revised", HATCH.replace("S-1", "S-2").replace('"1"', '"2"'))]:
            (self.folder / "hatch.family").write_text(family)
            self.succeed(self.mortise("solve hatch.family --batch hatch.csv --store products.db"))
            self.assertNotIn("edited", self.succeed(self.export(output)))
        self.assertNotIn("edited", self.succeed(self.export("again")))
        others = [("B-1", 1800, "mm", "mm"), ("B-1", 1802, "mm", "mm"), *[("M-1", 4, "u", "u")] * 2]
        seals = [(number, metres, "m", "m") for number in ("S-1", "S-2") for metres in (3.6, 3.604)]
        self.assertCountEqual(self.sql(MEASURED), others * 2 + seals)
        revised = self.sql("select description from product_product where code like '%-r2'")
        self.assertEqual(["revision: 2\npredecessor: H-90" in text for (text,) in revised], [True, True])

    def test_a_unit_that_tryton_lacks_is_refused(self) -> None:
        self.catalogue["lines"][-1]["unit"] = "kPa"
        self.refuse(self.plugin(), "0 units with that symbol")
        self.catalogue["lines"][-1]["unit"] = "m"
        self.refuse(self.plugin(), "is used in m, but Tryton keeps it in Unit")

    def test_states_are_followed(self) -> None:
        self.succeed(self.plugin(drafts="inactive"))
        self.assertEqual(self.sql(STANDING, self.door["part"]), [("draft", False, False)])
        for command, state, active in [("release", "released", True), ("obsolete", "obsolete", False)]:
            self.succeed(self.mortise(f"store {command} --run 1 --store products.db"))
            self.succeed(self.export(state))
            self.assertEqual(self.sql(STANDING, self.door["part"]), [(state, active, active)])

    def test_what_is_not_ours_is_left_alone(self) -> None:
        self.succeed(self.plugin())
        self.sql("update production_bom_input set quantity = 77 where id = 1")
        before = self.contents()
        self.assertIn("was edited in Tryton", self.succeed(self.plugin()))
        self.door["fingerprint"] = "other"
        self.refuse(self.plugin(), "is a different variant")
        self.assertEqual(self.contents(), before)
        self.sql('delete from "product_template-product_category"')
        self.refuse(self.plugin(), "not in a category under Mortise")

    def test_a_late_failure_leaves_nothing(self) -> None:
        before = self.contents()
        self.catalogue["lines"][-1]["amount"] = -1
        self.refuse(self.plugin(), "Quantity")
        self.assertEqual(self.contents(), before)

    def test_mistakes_are_named_and_passwords_are_not(self) -> None:
        self.refuse(self.plugin(database=""), "--option database=NAME")
        self.refuse(self.plugin(password="x"), "no option `password`")
        self.refuse(self.plugin(config="missing.conf"), "cannot read")
        self.refuse(self.plugin(database="missing"), "doesn't exist")
        # SQLite takes no user, and quotes the one that it is given.
        for line, cause in [(f"path = {self.folder}\nuri = sqlite://erp:sesame@", "erp:***@"), ("sesame", "INI file")]:
            self.configure(line)
            failed = self.export("failed")
            self.refuse(failed, cause)
            self.assertNotIn("sesame", failed.stdout + failed.stderr)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1], verbosity=2)
