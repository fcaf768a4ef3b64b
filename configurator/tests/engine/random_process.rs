//! Seeded random families with parts and a process, small enough to try every plan.

use fastrand::Rng;
use mortise_model::{Extent, Family, Relation};

struct Generator(Rng);

pub(crate) fn random_process(seed: u64) -> (Family, String) {
    let mut generator = Generator(Rng::with_seed(seed));
    let lines = [generator.product(), generator.process(), generator.rules()];
    let source = format!("family Process{seed} {{\n{}\n}}", lines.join("\n"));
    (Family::parse(&source, "random.family").unwrap_or_else(|faults| panic!("{faults}\n{source}")), source)
}

impl Generator {
    fn pick(&mut self, choices: &[impl ToString]) -> String {
        choices[self.0.usize(..choices.len())].to_string()
    }

    fn product(&mut self) -> String {
        let rule = self.pick(&[
            "",
            "rule different(bays.size)",
            "rule sum(bays.size) <= 3",
            "rule any(bays.size == 1) or flag",
        ]);
        let default = self.pick(&["", "", "default true"]);
        format!(
            "attribute flag : bool {default}\npart bays : Bay[1..2]\ncomponent Bay {{ attribute size : 1..2 }}\n{rule}"
        )
    }

    fn amount(&mut self) -> String {
        self.pick(&[
            "1",
            "1",
            "2",
            "2",
            "0",
            "count(bays)",
            "max(bays.size)",
            "if flag then 1 else 2",
            "3 / sum(bays.size)",
            "bays[1].size - 2",
        ])
    }

    fn effects(&mut self, least: u8) -> String {
        let each = (0..self.0.u8(least..2)).map(|_| {
            let extent = if self.0.bool() { Extent::During } else { Extent::ALL[self.0.usize(..6)] };
            format!(
                "\n{} r {}: {}",
                self.pick(&["uses", "uses", "uses", "produces"]),
                extent.name().replace('_', " "),
                self.amount()
            )
        });
        each.collect()
    }

    fn atomic(&mut self, name: &str, forms: &[&str]) -> String {
        format!("activity {name}{} {{\nlasts {}{}\n}}", self.pick(forms), self.amount(), self.effects(1))
    }

    fn process(&mut self) -> String {
        let level = format!(
            "{}{}",
            self.pick(&["2", "2", "3", "3", "count(bays) + 1"]),
            self.pick(&["", "", "", " at most 4"])
        );
        let first = self.atomic("a", &["", "", " when flag", " optional"]);
        let rest = match self.0.u8(..3) {
            0 => self.atomic("b", &["[1..2]"]),
            _ => {
                let inner = [self.atomic("x", &["", " when not flag"]), self.atomic("y", &["", "", " optional"])];
                let order = self.pick(&["", "", "rule x precedes y", "rule x not_with y"]);
                format!("activity b {{{}\n{}\n{order}\n}}", self.effects(0), inner.join("\n"))
            }
        };
        format!("time step 1 until 4\nresource r : {level}\n{first}\n{rest}")
    }

    fn condition(&mut self) -> String {
        let (a, b) = if self.0.bool() { ("a", "b") } else { ("b", "a") };
        match self.0.u8(..10) {
            0 => format!("makespan {} {} + 2", self.pick(&["<=", "<", ">"]), self.pick(&["1", "count(bays)"])),
            1 => format!("start({a}) >= end({b}) - 1"),
            2 => format!("duration(b) * 2 != start({a}) + 2"),
            3 => format!("{a} {} {b}", self.pick(&["succeeded_by", "not_with", "precedes"])),
            _ => format!("{a} {} {b}", Relation::ALL[self.0.usize(..Relation::ALL.len())].name()),
        }
    }

    fn rules(&mut self) -> String {
        let (a, b) = (self.condition(), self.condition());
        let rule = self.pick(&[
            a.clone(),
            format!("{a} or {b}"),
            format!("flag => {a}"),
            format!("flag <=> {a}"),
            format!("{a} and {b}"),
        ]);
        let deadline = self.pick(&["", "rule makespan <= 3", "rule makespan <= 4"]);
        let objective = self.pick(&[
            "",
            "",
            "plan maximize start(a)",
            "plan minimize sum(end(b)) - count(bays)",
            "maximize sum(bays.size)",
        ]);
        format!("rule {rule}\n{deadline}\n{objective}")
    }
}
