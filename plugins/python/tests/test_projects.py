"""Projects, their forms and their files."""

from pathlib import Path

import ifcopenshell
import pytest
from house import FAMILIES, PARTITION, STUDIO, WC, named

import mortise


def test_a_path_bytes_and_a_live_model_give_the_result_of_the_command(command):
    arguments = ["--family", FAMILIES[0], "--family", FAMILIES[1], "--requirements", "house.ids"]
    wanted = command("configure", "house.ifc", *arguments, "-o", "wanted.ifc")["elements"]
    for model in [ifcopenshell.open("house.ifc"), Path("house.ifc").read_bytes(), "house.ifc"]:
        project = mortise.Project(model, families=FAMILIES, requirements=["house.ids"])
        found = [(it.global_id, it.status, it.article) for it in project.configure()]
        assert found == [(it["global_id"], it["status"], it["article"]) for it in wanted]
    run = project.write("out.ifc", reports="doors.html", issues="open.bcf")
    assert Path("out.ifc").read_bytes() == Path("wanted.ifc").read_bytes()
    assert [it.type_mark for it in run.elements] == [it["type_mark"] for it in wanted]
    assert run.totals[-1].prices[0].amount == sum(it.price.amount for it in run.elements if it.price)
    assert Path("doors.html").exists() and Path("open.bcf").exists()


def test_each_excluded_value_has_reasons_and_repairs_that_work():
    project = mortise.Project("house.ifc", FAMILIES)
    plant = named(project, "Plant room door")
    project.decide(plant, finish="steel")
    form, repaired = project.form(plant), 0
    for name in ["fire", "leaf", "closer", "lock", "glazed", "finish"]:
        assert all(form.why_not(name, value) is None for value in form[name].valid)
        for value in form[name].excluded:
            exclusion = form.why_not(name, value)
            assert exclusion.reasons
            for repair in exclusion.repairs:
                trial = project.copy()
                trial.repair(plant, repair)
                assert trial.element(plant).variant[name] == value
                repaired += 1
    assert repaired > 5


def test_a_repair_withdraws_the_decision_in_the_way():
    project = mortise.Project("house.ifc", FAMILIES)
    project.decide(STUDIO, closer=None)
    exclusion = project.form(STUDIO).why_not("fire", "EI30")
    assert any("your choice" in reason for reason in exclusion.reasons)
    assert mortise.Repair({"fire": "EI30"}, ["closer"]) in exclusion.repairs


def test_no_repair_overrules_a_binding_list():
    Path("fire.requirements").write_text('requirements "R" { binding list "Fire" for IfcDoor { fire >= EI30 } }')
    exclusion = mortise.Project("house.ifc", FAMILIES, "fire.requirements").form(STUDIO).why_not("fire", "none")
    assert "Fire" in exclusion.reasons[0] and exclusion.repairs == []


def test_a_slip_in_a_name_does_not_become_a_decision():
    project = mortise.Project("house.ifc", "door.family")
    with pytest.raises(mortise.InputError, match="did you mean `finish`"):
        project.decide(project.configure()[0], finsh="oak")
    assert not project.decisions


def test_an_unmet_door_is_repaired():
    project = mortise.Project("house.ifc", FAMILIES)
    assert project.element(WC).status == "unmet"
    (changed,) = project.repair(WC, project.form(WC).repairs[0])
    assert (changed.variant["width"], "opening" in [issue.kind for issue in changed.issues]) == (910, True)
    project.withdraw(WC)
    assert project.element(WC).status == "unmet" and project.decisions == {}


def test_decisions_outlast_the_project_file_and_a_fresh_export(command):
    families = ["door.family", "stock-door.family"]
    project = mortise.Project("house.ifc", families)
    loser = next(it.family for it in project.element(STUDIO).offers if it.family != project.element(STUDIO).family)
    project.choose_family(STUDIO, loser)
    project.exclude(WC, by_others=True)
    door = project.insert("Door", into=PARTITION, at="0.6 m", width=885, height=2010, mark="D99")
    project.save("house.mortise", output="out.ifc")

    opened = mortise.Project.open("house.mortise")
    assert opened.decisions == project.decisions and opened.element(door).mark == "D99"
    assert opened.element(STUDIO).family == loser
    opened.write()
    assert command("configure", "house.mortise", statuses=[0])["revision"]["differences"] == []
    assert mortise.Project("house.ifc", families, previous="out.ifc").element(STUDIO).family == loser


def test_saving_replaces_no_other_project_and_no_edit():
    project = mortise.Project("house.ifc", FAMILIES)
    project.save("house.mortise")
    with pytest.raises(mortise.InputError, match="another project"):
        mortise.Project("house.ifc", FAMILIES).save("house.mortise")
    Path("house.mortise").write_text(Path("house.mortise").read_text() + "# mine\n")
    project.decide(STUDIO, finish="oak")
    with pytest.raises(mortise.InputError, match="changed"):
        project.save()


def test_an_insertion_without_room_is_not_kept():
    project = mortise.Project("house.ifc", FAMILIES)
    door = project.insert("Door", into=PARTITION, at=90000, width=885, height=2010)
    assert door.status == "unmet" and "wall" in door.reasons[0] and project.decisions == {}
    with pytest.raises(mortise.InputError, match="no wall"):
        project.insert("Door", into=STUDIO, at=600, width=885, height=2010)


def test_an_audit_is_that_of_the_command(command):
    found, wanted = (
        mortise.audit(ifcopenshell.open("house.ifc"), "house.ids"),
        command("audit", "house.ifc", "--requirements", "house.ids"),
    )
    assert not found.passed
    assert [len(it.failing) for it in found.specifications] == [len(it["failing"]) for it in wanted["specifications"]]
