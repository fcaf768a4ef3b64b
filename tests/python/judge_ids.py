"""Print, as JSON, the GlobalIds of the objects that ifctester fails. Arguments: MODEL.ifc SPECIFICATION.ids"""

import json
import sys

import ifcopenshell
import ifctester.ids

if __name__ == "__main__":
    ids = ifctester.ids.open(sys.argv[2], validate=True)
    model = ifcopenshell.open(sys.argv[1])
    ids.validate(model)
    print(json.dumps(sorted({failed.GlobalId for one in ids.specifications for failed in one.failed_entities})))
