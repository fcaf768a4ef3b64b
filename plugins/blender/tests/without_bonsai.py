# SPDX-License-Identifier: GPL-3.0-or-later
"""The extension in a plain Blender."""

import subprocess
import sys
import threading
import zipfile
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import Mock, patch

import bpy
import tomllib
from harness import ARCHIVE, EXTENSION, check, error_of, install, main, part
from layouts import drawn, sidebar, stand_in

sys.path.insert(0, str(Path(__file__).parents[1]))
from build import build  # noqa: E402


def validate(archive):
    validator = Path(bpy.utils.system_resource("SCRIPTS"), "addons_core/bl_pkg/cli/blender_ext.py")
    done = subprocess.run([sys.executable, validator, "validate", archive], capture_output=True, text=True)
    assert done.returncode == 0 and "Success" in done.stdout, done.stdout + done.stderr


def house_session():
    """The panels need no more of Bonsai than a session, and the editor also takes a model that is a path."""
    from mortise._addon import Editor

    editor = Editor("house.ifc")
    editor.add_files(["door.family", "window.family"], ["house.requirements"])
    editor.select(["3cUpAvDxfP2x9dxW_6Jhf7"])
    return SimpleNamespace(editor=editor, message=None, asked="width", page=0, is_behind=False)


@check
def the_archive_passes_blenders_validator():
    validate(ARCHIVE)
    assert "GNU GENERAL PUBLIC LICENSE" in zipfile.ZipFile(ARCHIVE).read("LICENSE").decode()


@check
def each_wheel_gives_its_platform():
    platforms = {
        "linux_x86_64": "linux-x64",
        "manylinux_2_17_x86_64.manylinux2014_x86_64": "linux-x64",
        "win_amd64": "windows-x64",
        "macosx_11_0_arm64": "macos-arm64",
        "macosx_10_12_x86_64": "macos-x64",
    }
    for tag, platform in platforms.items():
        wheel = Path(f"mortise_bim-1.2.3-cp310-abi3-{tag}.whl")
        zipfile.ZipFile(wheel, "w").close()
        archive = build(wheel, Path("made"))
        assert archive.name == f"mortise-blender-1.2.3-{platform}.zip"
        manifest = tomllib.loads(zipfile.ZipFile(archive).read("blender_manifest.toml").decode())
        assert manifest["platforms"] == [platform]
        validate(archive)


@check
def a_wheel_that_blender_cannot_use_is_refused():
    for name in ("house.ifc", "mortise_bim-1.2.3-cp310-abi3-win32.whl", "mortise_bim-1.2.3-cp310-abi3-win_arm64.whl"):
        script = Path(__file__).parents[1] / "build.py"
        done = subprocess.run([sys.executable, script, name, "refused"], capture_output=True, text=True)
        assert done.returncode == 2 and done.stderr.startswith("error:") and not Path("refused").exists()


@check
def it_installs_and_solves_with_its_own_wheel():
    install()
    import mortise

    assert Path(mortise.__file__).is_relative_to(bpy.utils.user_resource("EXTENSIONS"))
    mortise.examples(".")
    assert "885x2010" in mortise.load("door.family").solve(width=885, height=2010).article


@check
def the_panel_says_that_bonsai_is_missing():
    drawing = sidebar()
    assert "needs Bonsai" in drawing.text and not drawing.buttons
    assert "Open an IFC model" in error_of(bpy.ops.mortise.configure_all)
    assert part("watch").look() > 0


@check
def the_panels_use_only_what_blender_has():
    own, model = house_session(), part("host.model")
    own.editor.choose("width", "1010")
    own.editor.repair(own.editor.view.explanation.repairs[0][1])
    own.editor.choose("width", "910")
    with (
        patch.object(part("session"), "existing", lambda: own),
        patch.multiple(model, has_bonsai=lambda: True, file=object, selected_wall=lambda: SimpleNamespace(Name="W")),
        patch.object(part("panels.issues"), "PAGE_LENGTH", 1),
    ):
        drawing, narrow = sidebar(), sidebar(letters=20)
    assert len(narrow.buttons) == len(drawing.buttons) and len(narrow.labels) > len(drawing.labels)
    for name in ("remove_file", "apply", "discard", "withdraw", "repair", "type_value", "insert", "go_to", "turn_page"):
        assert drawing.all(name), name
    assert "ruled out" in drawing.text and own.editor.view.sheet.price in drawing.text

    menus, sheet = part("panels.menus"), own.editor.view.sheet
    assert len(drawn(menus.draw_families, sheet).buttons) == len(sheet.offers) + 1
    for row in sheet.rows:
        assert len(drawn(menus.draw_values, row, False).buttons) == len(row.valid)
        assert len(drawn(menus.draw_values, row, True).buttons) == len(row.excluded)
    width = next(row for row in sheet.rows if row.name == "width")
    assert width.valid_text in drawn(menus.draw_typed_value, bpy.ops.mortise.type_value.get_rna_type(), width).text


def wait_for(work):
    """Blender sends no events without a window, so the test sends them to the modal operator."""
    from mortise._addon import Task

    jobs, finish = part("jobs"), Mock()
    job = jobs.Job(SimpleNamespace(message=None), Task(work), finish)
    with patch.object(jobs, "bpy") as blender:
        jobs.run(job, Mock(), can_go_on_later=True)
    blender.ops.mortise.wait.assert_called_once()
    operator, context = stand_in(jobs.Wait, report=Mock()), Mock()
    assert operator.invoke(context, None) == {"RUNNING_MODAL"}
    return job, operator, context, lambda event: operator.modal(context, SimpleNamespace(type=event))


@check
def long_work_swallows_edits_and_is_finished_on_the_main_thread():
    gate = threading.Event()
    job, _, context, send = wait_for(gate.wait)
    assert send("G") == send("TIMER") == {"RUNNING_MODAL"} and not job.finish.called
    assert "Esc" in context.workspace.status_text_set.call_args.args[0]
    assert "Esc" in drawn(part("panels.project")._draw_status, None).text
    gate.set()
    job.task.wait()
    assert send("TIMER") == {"FINISHED"} and part("jobs").running is None
    job.finish.assert_called_once_with(True)
    context.window_manager.event_timer_remove.assert_called_once()


@check
def esc_cancels_long_work():
    import mortise

    gate = threading.Event()
    job, operator, _, send = wait_for(lambda: gate.wait() and mortise.Project("house.ifc", "door.family"))
    assert send("ESC") == {"RUNNING_MODAL"}
    gate.set()
    job.task.wait()
    assert send("TIMER") == {"CANCELLED"} and job.session.message.text == "Cancelled."
    assert not job.finish.called and not operator.report.called


@check
def it_disables_cleanly():
    look = part("watch").look
    assert bpy.app.timers.is_registered(look)
    bpy.ops.preferences.addon_disable(module=EXTENSION)
    assert not [name for name in dir(bpy.types) if name.startswith("MORTISE_")]
    assert not bpy.app.timers.is_registered(look)
    lists = [it for it in bpy.app.handlers if isinstance(it, list)]
    assert not [it for handlers in lists for it in handlers if it.__module__.startswith(EXTENSION)]
    bpy.ops.preferences.addon_enable(module=EXTENSION)
    assert "needs Bonsai" in sidebar().text


main()
