"""Print, as JSON, what IfcOpenShell makes of an IFC file: its findings, and its work schedules with their tasks."""

import json
import sys

import ifcopenshell
import ifcopenshell.util.date
import ifcopenshell.util.sequence
import ifcopenshell.validate


def describe_task(task):
    time = task.TaskTime
    start, finish, duration = (
        ifcopenshell.util.date.ifc2datetime(text)
        for text in (time.ScheduleStart, time.ScheduleFinish, time.ScheduleDuration)
    )
    return {
        "name": task.Name,
        "identification": task.Identification,
        "time": [time.ScheduleStart, time.ScheduleFinish, time.ScheduleDuration],
        "adds_up": start + duration == finish,
        "products": [it.RelatingProduct.GlobalId for it in task.HasAssignments if it.is_a("IfcRelAssignsToProduct")],
        "successors": [f"{it.SequenceType} {it.RelatedProcess.Identification}" for it in task.IsPredecessorTo],
        "tasks": [describe_task(part) for part in ifcopenshell.util.sequence.get_nested_tasks(task)],
    }


def describe_schedule(schedule):
    return {
        "name": schedule.Name,
        "context": [it.RelatingContext.is_a() for it in schedule.HasContext],
        "time": [schedule.StartTime, schedule.FinishTime, schedule.Duration],
        "tasks": [describe_task(task) for task in ifcopenshell.util.sequence.get_root_tasks(schedule)],
    }


def main(path):
    model, log = ifcopenshell.open(path), ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(model, log, express_rules=True)
    report = {
        "findings": [f"{finding.get('attribute')}: {finding['message']}" for finding in log.statements],
        "schedules": [describe_schedule(schedule) for schedule in model.by_type("IfcWorkSchedule")],
        "counts": [len(model.by_type(name)) for name in ("IfcTask", "IfcTaskTime", "IfcRelSequence")],
    }
    json.dump(report, sys.stdout)


if __name__ == "__main__":
    main(sys.argv[1])
