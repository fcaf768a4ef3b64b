//! The smallest model that has a door.

/// The door #50 has the operation type `operation`. `records` are added, and `units` are assigned beside millimetres.
pub(crate) fn one_door(operation: &str, units: &str, records: &str) -> String {
    format!(
        "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;
#1=IFCPROJECT('0project00000000000000',$,'P',$,$,$,$,(#5),#2);
#2=IFCUNITASSIGNMENT((#3{units}));
#3=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
#5=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,#8,$);
#7=IFCCARTESIANPOINT((0.,0.,0.));
#8=IFCAXIS2PLACEMENT3D(#7,$,$);
#9=IFCLOCALPLACEMENT($,#8);
#50=IFCDOOR('0door00000000000000000',$,'Door',$,$,#9,$,$,2100.,1000.,$,{operation},$);
{records}
ENDSEC;END-ISO-10303-21;"
    )
}

/// Records that give the door one property.
pub(crate) fn own_property(set: &str, name: &str, value: &str) -> String {
    format!(
        "#60=IFCPROPERTYSINGLEVALUE('{name}',$,{value},$);
#61=IFCPROPERTYSET('0set000000000000000000',$,'{set}',$,(#60));
#62=IFCRELDEFINESBYPROPERTIES('0rel000000000000000000',$,$,$,(#50),#61);"
    )
}

/// Records that give the door a type with one property.
pub(crate) fn type_property(set: &str, name: &str, value: &str) -> String {
    format!(
        "#70=IFCPROPERTYSINGLEVALUE('{name}',$,{value},$);
#71=IFCPROPERTYSET('0typeset00000000000000',$,'{set}',$,(#70));
#72=IFCDOORTYPE('0type00000000000000000',$,'Old',$,$,(#71),$,$,$,.DOOR.,.NOTDEFINED.,$,$);
#73=IFCRELDEFINESBYTYPE('0typed0000000000000000',$,$,$,(#50),#72);"
    )
}
