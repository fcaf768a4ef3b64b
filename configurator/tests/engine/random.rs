//! Seeded random families, small enough for brute force, that use every construct of the language.

use std::fmt::Write;

use fastrand::Rng;
use mortise_model::Family;

struct Generator {
    rng: Rng,
    source: String,
    flags: Vec<String>,
    lengths: Vec<String>,
    counts: Vec<String>,
    ratings: Vec<String>,
    modules: Vec<String>,
}

pub(crate) fn random_family(seed: u64) -> (Family, String) {
    let (flags, lengths, counts, ratings, modules) = Default::default();
    let mut generator =
        Generator { rng: Rng::with_seed(seed), source: String::new(), flags, lengths, counts, ratings, modules };
    generator.variables();
    generator.structure();
    generator.rules();
    generator.price_list();
    generator.bill();
    let source = format!("family Random{seed} version \"1\" {{\n{}}}", generator.source);
    (Family::parse(&source, "random.family").unwrap_or_else(|faults| panic!("{faults}\n{source}")), source)
}

impl Generator {
    fn line(&mut self, line: &str) {
        writeln!(self.source, "  {line}").expect("writing to a string");
    }

    fn pick(&mut self, choices: &[impl ToString]) -> String {
        choices[self.rng.usize(..choices.len())].to_string()
    }

    fn maybe(&mut self, text: &str) -> String {
        self.pick(&["", text])
    }

    fn variables(&mut self) {
        let default = self.maybe("default false");
        self.line(&format!("requirement flag : bool from Pset_X.Flag {default}"));
        let default = self.pick(&["", "default none", "default high"]);
        self.line(&format!("requirement grade : ordered {{ none, low aka \"L\", high }} {default}"));
        let domain =
            self.pick(&["1..4 mm", "-9..9 mm", "0.5..9 mm step 0.5 mm", "one of { 1..15, 20, 24..30 step 3 } mm"]);
        let when = self.pick(&["", "", "when flag"]);
        self.line(&format!("requirement width : {domain} from element.width {when}"));
        (self.flags, self.ratings, self.lengths) = (vec!["flag".into()], vec!["grade".into()], vec!["width".into()]);
        match self.rng.u8(..3) {
            0 => self.line("attribute n : 2..19"),
            1 => self.line("part n : Pin[0..2]\n  component Pin { price = 3 EUR }"),
            _ => {
                self.line("attribute n : one of { -2, 1, 3 } default if flag then 1 else 3\n  attribute extras : any of { p, q }");
                self.flags.extend(["extras.p".into(), "extras.q".into()]);
            }
        }
        self.counts.push("n".into());
    }

    fn structure(&mut self) {
        for (index, kind) in ["working", "auxiliary", "secondary"].into_iter().enumerate().take(self.rng.usize(1..=3)) {
            let (name, condition) = (format!("m{index}"), self.condition(1));
            let when = if kind == "auxiliary" { format!("when {condition}") } else { String::new() };
            self.line(&format!("{kind} module {name} {when} {{"));
            for instance in ["A", "B", "C"].iter().take(self.rng.usize(2..=3)) {
                let (size, rating) = (self.length(1), self.pick(&["none", "low", "high"]));
                let price = format!(
                    "{} EUR{}",
                    self.rng.u8(1..30),
                    self.pick(&["", "", " * n", " + (width otherwise 0) * 1.5 EUR/mm"])
                );
                self.line(&format!("  instance {instance} {{ size = {size}, rating = {rating}, price = {price} }}"));
            }
            self.line("}");
            if kind == "secondary" {
                let target = self.maybe(" is B");
                self.line(&format!("m1 is A includes m2{target}\n  rule {condition} includes m2"));
            }
            self.lengths.push(format!("{name}.size"));
            self.ratings.push(format!("{name}.rating"));
            self.modules.push(name);
        }
        let value = self.length(2);
        self.line(&format!("let reach = {value}"));
        self.lengths.push("reach".into());
    }

    fn rules(&mut self) {
        for index in 0..self.rng.u8(1..=4) {
            let (a, b) = (self.condition(2), self.condition(1));
            let rule = self.pick(&[
                format!("rule \"Rule {index}\": {a}"),
                format!("require {b} => {a}"),
                format!("rule {a} or {b}"),
            ]);
            self.line(&rule);
        }
        if self.rng.bool() {
            let (module, last) = (self.pick(&self.modules.clone()), self.pick(&["width", "reach"]));
            let mut rows = String::new();
            for _ in 0..self.rng.u8(1..6) {
                let cells =
                    [["A", "B", "A | C", "*"], ["none", "low | high", "L", "*"], ["2 mm", "1..3 mm", ">= 4 mm", "*"]];
                rows += &(cells.map(|choices| self.pick(&choices)).join(", ") + "; ");
            }
            let forbids = self.maybe("forbids");
            self.line(&format!("table ({module}, grade, {last}) {forbids} {{ {rows}}}"));
        }
        for _ in 0..self.rng.u8(..3) {
            let values = ["price".to_owned(), self.length(2), self.count(2)];
            let objective = format!("{} ({}) otherwise 0", self.pick(&["minimize", "maximize"]), self.pick(&values));
            self.line(&objective);
        }
        self.line("article \"R-{m0}-{width}\"\n  provides Pset_X.Reach = reach when flag");
    }

    /// At most one more variable, since each multiplies the work of brute force.
    fn price_list(&mut self) {
        let key = match self.rng.u8(..6) {
            0 => {
                self.line("order day \"Day\" de \"Tag\" : date 2027-06-30..2027-07-01 default 2027-07-01");
                self.line("working module lock { instance Old { validTo = 2027-06-30 } }");
                return;
            }
            1 => {
                self.line("order pieces : one of { 1, 10 } default 1");
                "pieces".to_owned()
            }
            2 => {
                let condition = self.condition(1);
                self.line(&format!("helper spare : 0..1\n  rule spare == 1 => {condition}"));
                "spare + n".to_owned()
            }
            3 => self.count(1),
            4 => {
                let (x, comparison, y) = (self.length(1), self.pick(&["<=", ">", "=="]), self.count(0));
                let negation = self.maybe("not");
                self.line("curve lift { -4 mm: 3; 1 mm: 0.5; 2 mm: 2; 0.8 cm: 11 }");
                return self.line(&format!("rule {negation} lift({x}) {comparison} {y}"));
            }
            _ => return,
        };
        let mut rows = "1, low: 5; ".to_owned();
        for bound in ["0", "2", "3.5", "10", "19"] {
            for grade in ["none", "low", "high"] {
                rows +=
                    &format!("{bound}, {grade}: {}; ", self.pick(&["1", "2", "2", "7.5", "\"on request\"", "\"-\""]));
            }
        }
        let (rounding, when) = (self.pick(&["up", "down", ""]), self.maybe("when flag"));
        self.line(&format!(
            "lookup listed : EUR ({key} {rounding}, grade) {when} {{ {rows}}}\n  minimize listed otherwise 0"
        ));
    }

    fn bill(&mut self) {
        if self.rng.bool() {
            return;
        }
        let (length, condition) = (self.length(1), self.condition(0));
        self.line(&format!("part cuts : Cut[2] quantity : cm = abs({length}) otherwise 1 mm"));
        self.line(&format!("working module pair quantity = count({condition}, flag) {{ part pins : Dowel[3] }}"));
        self.line("component Cut { partNo = \"C-1\", price = 2 EUR/mm }\n  component Dowel { price = 1 EUR }");
        self.line("numbered by partNo\n  test \"Too wide\" { width = 1 m } is refused");
        let wedge =
            ["v 0 0 0", "v 2 0 0", "v 0 3 0", "v 0 0 4", "f 1 3 2", "f 1 2 4", "f 2 3 4", "f 3 1 4"].join("\\u000a");
        let mirrored = self.maybe("mirrored");
        self.line(&format!("shape {{ material m colour \"#808080\"\n    mesh cuts at (0, 0, 0) data \"{wedge}\" in mm {mirrored} material m }}"));
    }

    fn condition(&mut self, depth: u8) -> String {
        let comparison = self.pick(&["==", "!=", "<", "<=", ">", ">="]);
        let below = depth.saturating_sub(1);
        match self.rng.u8(..if depth == 0 { 3 } else { 10 }) {
            1 => {
                let other = self.pick(&[self.ratings.clone(), vec!["low".into()]].concat());
                format!("grade {comparison} {other}")
            }
            2 if !self.modules.is_empty() => {
                let module = self.pick(&self.modules.clone());
                self.pick(&[format!("present({module})"), format!("{module} is B"), format!("{module} == A")])
            }
            0 | 2 => self.pick(&self.flags.clone()),
            3 | 4 => format!("{} {comparison} {}", self.length(depth), self.length(below)),
            5 => format!("{} {comparison} {}", self.count(depth), self.count(below)),
            6 => format!("{} in {{ 1 mm, 3..7 mm }}", self.length(below)),
            7 => format!(
                "not {}({}, {})",
                self.pick(&["alike", "impossible"]),
                self.condition(below),
                self.condition(below)
            ),
            _ => format!(
                "(({}) {} ({}))",
                self.condition(below),
                self.pick(&["and", "or", "xor", "=>", "<=>"]),
                self.condition(below)
            ),
        }
    }

    fn length(&mut self, depth: u8) -> String {
        let below = depth.saturating_sub(1);
        match self.rng.u8(..if depth == 0 { 3 } else { 11 }) {
            0 => self.pick(&["2 mm", "-3 mm", "0.7 cm", "4.5 mm"]),
            1 | 2 => self.pick(&self.lengths.clone()),
            3 | 4 => format!("({} {} {})", self.length(below), self.pick(&["+", "-", "otherwise"]), self.length(below)),
            5 | 6 => format!("({} * {})", self.length(below), self.count(below)),
            7 => format!("({} / {}(abs({}) + 1))", self.length(below), self.maybe("-"), self.count(0)),
            8 => format!("{}({}, {})", self.pick(&["min", "max"]), self.length(below), self.length(below)),
            9 => format!("{}({}, 2 mm)", self.pick(&["floor", "ceil", "round"]), self.length(below)),
            _ => format!("(if {} then {} else {})", self.condition(below), self.length(below), self.length(below)),
        }
    }

    fn count(&mut self, depth: u8) -> String {
        let below = depth.saturating_sub(1);
        match self.rng.u8(..if depth == 0 { 2 } else { 6 }) {
            0 => self.pick(&["1", "2", "-1.5"]),
            1 | 2 => self.pick(&self.counts.clone()),
            3 => format!("count({})", [(); 4].map(|()| self.condition(0)).join(", ")),
            4 => format!("({} mod (abs({}) + 2))", self.count(below), self.count(0)),
            _ => format!("({} / 1 mm)", self.length(below)),
        }
    }
}
