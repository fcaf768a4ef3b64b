# SPDX-License-Identifier: GPL-3.0-or-later
"""Bonsai keeps the parameters of its own doors and windows in a property set, and rebuilds their shape from that."""

from mortise import Applied

from . import model

PROPERTY_SETS = {"BBIM_Door": "BIMDoorProperties", "BBIM_Window": "BIMWindowProperties"}


def release(applied: Applied) -> int:
    """Takes that set from the elements that now have a product, and counts them.

    Otherwise the next edit in Bonsai's panel would put the old shape in the product's place.
    """
    from ifcopenshell.api.pset import remove_pset
    from ifcopenshell.util.element import get_pset

    file, count = model.file(), 0
    for supplied in (it for it in applied.run.elements if it.variant is not None):
        element = file.by_guid(supplied.global_id)
        for name, panel in PROPERTY_SETS.items():
            if found := get_pset(element, name, should_inherit=False):
                remove_pset(file, product=element, pset=file.by_id(found["id"]))
                count += 1
            if (shown := model.object_of(supplied.global_id)) and getattr(shown, panel).is_editing:
                getattr(shown, panel).is_editing = False
    return count
