use mortise_ifc_bridge::PortMismatch;

use crate::support::{Text, model};

const PUMP: &str = r##"family Pump {
    fits IfcPump
    requirement span : one of { 180, 250 } mm from element.span
    shape {
      material iron colour "#a8322d"
      port inlet at (0, 0, 50 mm) flow in
      port outlet at (span, 0, 50 mm) flow out
      box body at (0, -50 mm, 0) size (span, 100 mm, 300 mm) material iron
    }
}"##;

/// Water flows downwards from z = 250 to 0, and the motor stands out towards +x.
fn pump() -> Text {
    model(
        "#35=
         #50=IFCPUMP('0pump00000000000000000',$,'Pump',$,$,#9,#51,$,$);
         #53=IFCBLOCK(#54,300.,100.,250.);
         #54=IFCAXIS2PLACEMENT3D(#55,$,$);
         #55=IFCCARTESIANPOINT((-50.,-50.,0.));
         #60=IFCDISTRIBUTIONPORT('0inlet0000000000000000',$,$,$,$,#61,$,.SINK.,.PIPE.,$);
         #61=IFCLOCALPLACEMENT(#9,#62);
         #62=IFCAXIS2PLACEMENT3D(#63,$,$);
         #63=IFCCARTESIANPOINT((0.,0.,250.));
         #64=IFCDISTRIBUTIONPORT('0outlet000000000000000',$,$,$,$,#9,$,.SOURCE.,.PIPE.,$);
         #65=IFCDISTRIBUTIONPORT('0power0000000000000000',$,$,$,$,#9,$,.SINK.,.CABLE.,$);
         #66=IFCRELNESTS('0nests0000000000000000',$,$,$,#50,(#60,#64,#65));",
    )
}

fn mismatch(source: &str) -> Option<PortMismatch> {
    pump().fitting(source, |building, fitting| building.port_mismatch(&fitting))
}

#[test]
fn a_pump_is_turned_so_that_its_inlet_meets_the_inlet() {
    assert_eq!((pump().asks(PUMP), mismatch(PUMP)), ("span = 250 mm".into(), None));
    let after = pump().configure(PUMP, &[50]);
    assert_eq!(after.seat(), "(-50.,0.,250.) (0.,0.,-1.) (1.,0.,0.)");
    assert!((60..=66).all(|number| after.line(number) == pump().line(number)));
}

#[test]
fn ports_that_cannot_meet_are_reported() {
    assert_eq!(mismatch(&PUMP.replace(" from element.span", "")), Some(PortMismatch::Distance(35.0)));
    assert_eq!(mismatch(&PUMP.replace("flow out", "flow in")), Some(PortMismatch::Flow));
    let one_port = PUMP.replace("port outlet at (span, 0, 50 mm) flow out", "");
    assert_eq!(mismatch(&one_port), Some(PortMismatch::Count { wanted: 2, declared: 1 }));
}
