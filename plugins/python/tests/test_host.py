"""The package as a guest in somebody else's process."""

import multiprocessing
import signal
import subprocess
import sys
import threading

import pytest

import mortise

HOLES = 14
# No SAT solver finds in a lifetime that the pigeons have no room.
PIGEONS = "family Pigeons {{ {}\n {} }}".format(
    "\n".join(f"attribute p{a} : 1..{HOLES}" for a in range(HOLES + 1)),
    "\n".join(f'rule "{a} {b}": p{a} != p{b}' for a in range(HOLES + 1) for b in range(a)),
)


def test_control_c_stops_a_search():
    with pytest.raises(KeyboardInterrupt), mortise.Budget(progress=lambda *_: signal.raise_signal(signal.SIGINT)):
        mortise.parse(PIGEONS).solve()
    assert mortise.load("door.family").solve(width=900, height=2100).optimal


def test_another_thread_runs_meanwhile_and_cancels():
    family, has_begun = mortise.parse(PIGEONS), threading.Event()
    budget = mortise.Budget(progress=lambda *_: has_begun.set())
    threading.Thread(target=lambda: has_begun.wait() and budget.cancel()).start()
    with pytest.raises(mortise.Interrupted), budget:
        family.solve()


def test_a_time_limit_is_never_a_refusal():
    family = mortise.parse(PIGEONS)
    with pytest.raises(mortise.Interrupted), mortise.Budget(seconds=0.1):
        family.solve()


def test_the_deepest_family_fits_a_small_stack():
    script = """if True:
        import threading, mortise
        def work():
            for depth in range(10, 100000, 10):
                rule = "not (" * depth + "a > 1" + ")" * depth
                try:
                    family = mortise.parse('family F { attribute a : 1..3\\n rule "r": %s }' % rule)
                except mortise.InputError:
                    return print("refused", depth > 10)
                assert family.count() == 2 and family.session().solve()["a"] == 2
        threading.stack_size(256 * 1024)
        threading.Thread(target=work).start()"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "refused True\n"


def count_elements():
    return len(mortise.Project("house.ifc", "door.family").configure())


def test_a_forked_process_works_too():
    wanted = count_elements()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(count_elements).get(120) == wanted


def test_it_does_not_import_ifcopenshell():
    script = "import sys, mortise, mortise._addon; sys.exit('ifcopenshell' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_all_that_is_public_has_a_docstring():
    for name in set(mortise.__all__) - {"Value"}:
        item = getattr(mortise, name)
        members = [it for key, it in vars(item).items() if not key.startswith("_") and isinstance(item, type)]
        for each in [item, *(it for it in members if callable(it) or isinstance(it, property))]:
            assert each.__doc__ and not each.__doc__.startswith(f"{name}("), (name, each)
