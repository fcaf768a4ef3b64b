"""The example house, and how two models are compared."""

STUDIO = "3cUpAvDxfP2x9dxW_6Jhf7"
WC = "2oS_ocaOvNhvoIXdlnpo85"
PARTITION = "136MivYVvVBxBMGVm_s9Bg"
FAMILIES = ["door.family", "window.family"]


def records(file):
    return {instance.id(): instance.to_string() for instance in file}


def named(project, name):
    return next(element for element in project.configure() if element.name == name)


def assert_same(found, wanted):
    numbers = [number for number in sorted(found.keys() | wanted.keys()) if found.get(number) != wanted.get(number)]
    assert not numbers, [(found.get(number), wanted.get(number)) for number in numbers[:5]]
