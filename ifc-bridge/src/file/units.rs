//! The file's units, and measures to and from the model's quantities.

use std::sync::LazyLock;

use mortise_model::{Number, Quantity, Unit};
use rustc_hash::FxHashMap;

use crate::file::entity::Entity;
use crate::file::flaws::Flaw;

const CELSIUS_ZERO: f64 = 273.15;
/// How many units one may be made of. In a faulty file it is made of itself.
const MOST_PARTS: usize = 32;

/// A measure, the kind of unit that a file assigns to it, and the unit in which it is shown.
/// Of several with one dimension, the first is written unless a standard property set asks for another.
const MEASURE_TABLE: &[(&str, &str, &str)] = &[
    ("LENGTH", "LENGTH", "mm"),
    ("AREA", "AREA", "m2"),
    ("VOLUME", "VOLUME", "m3"),
    ("MASS", "MASS", "kg"),
    ("TIME", "TIME", "s"),
    ("PLANEANGLE", "PLANEANGLE", "deg"),
    ("THERMODYNAMICTEMPERATURE", "THERMODYNAMICTEMPERATURE", "K"),
    ("POWER", "POWER", "W"),
    ("ENERGY", "ENERGY", "J"),
    ("TORQUE", "TORQUE", "Nm"),
    ("FORCE", "FORCE", "N"),
    ("PRESSURE", "PRESSURE", "Pa"),
    ("PLANARFORCE", "PLANARFORCE", "Pa"),
    ("MODULUSOFELASTICITY", "MODULUSOFELASTICITY", "Pa"),
    ("LINEARFORCE", "LINEARFORCE", "N/m"),
    ("FREQUENCY", "FREQUENCY", "Hz"),
    ("ROTATIONALFREQUENCY", "ROTATIONALFREQUENCY", "Hz"),
    ("ELECTRICCURRENT", "ELECTRICCURRENT", "A"),
    ("ELECTRICVOLTAGE", "ELECTRICVOLTAGE", "V"),
    ("ELECTRICRESISTANCE", "ELECTRICRESISTANCE", "V/A"),
    ("LINEARVELOCITY", "LINEARVELOCITY", "m/s"),
    ("VOLUMETRICFLOWRATE", "VOLUMETRICFLOWRATE", "m3/s"),
    ("MASSFLOWRATE", "MASSFLOWRATE", "kg/s"),
    ("MASSDENSITY", "MASSDENSITY", "kg/m3"),
    ("AREADENSITY", "AREADENSITY", "kg/m2"),
    ("MASSPERLENGTH", "MASSPERLENGTH", "kg/m"),
    ("THERMALTRANSMITTANCE", "THERMALTRANSMITTANCE", "W/m2K"),
    ("THERMALCONDUCTIVITY", "THERMALCONDUCTANCE", "W/mK"),
    ("THERMALRESISTANCE", "THERMALRESISTANCE", "m2K/W"),
    ("HEATFLUXDENSITY", "HEATFLUXDENSITY", "W/m2"),
    ("SPECIFICHEATCAPACITY", "SPECIFICHEATCAPACITY", "J/kg*K"),
    // Levels are logarithmic, so no unit of the file scales them. IFC2X3 lacks them, so they are only read.
    ("SOUNDPOWERLEVEL", "", "dB"),
    ("SOUNDPRESSURELEVEL", "", "dB"),
];

static MEASURES: LazyLock<Vec<Measure>> = LazyLock::new(|| {
    let measure = |&(name, kind, symbol): &(&'static str, &'static str, &str)| {
        let unit = Unit::parse(symbol)?;
        let size = if symbol == "deg" { 1_f64.to_radians() } else { unit.factor().to_f64() };
        Some(Measure { name, kind, unit, size })
    };
    MEASURE_TABLE.iter().filter_map(measure).collect()
});
static KELVIN: LazyLock<Unit> = LazyLock::new(|| Unit::parse("K").unwrap_or(Unit::NONE));
static CELSIUS: LazyLock<Unit> = LazyLock::new(|| Unit::parse("degC").unwrap_or(Unit::NONE));

/// A type of value that has a unit.
#[derive(Debug)]
pub(crate) struct Measure {
    name: &'static str,
    kind: &'static str,
    unit: Unit,
    /// Of `unit`, in SI units.
    size: f64,
}

impl Measure {
    /// The measure of a type such as `IFCPOSITIVELENGTHMEASURE`.
    pub(crate) fn named(type_name: &str) -> Option<&'static Self> {
        let name = measure_name(type_name)?;
        MEASURES.iter().find(|measure| measure.name == name)
    }

    /// The usual measure for a quantity.
    pub(crate) fn of(quantity: &Quantity) -> Option<&'static Self> {
        MEASURES.iter().find(|measure| !measure.kind.is_empty() && measure.in_si(quantity).is_some())
    }

    /// Its type without any limit on the sign.
    pub(crate) fn type_name(&self) -> String {
        format!("IFC{}MEASURE", self.name)
    }

    pub(crate) fn in_si(&self, quantity: &Quantity) -> Option<f64> {
        if self.name == "THERMODYNAMICTEMPERATURE" && quantity.unit.dimension() == CELSIUS.dimension() {
            return Some(quantity.number.to_f64() + CELSIUS_ZERO);
        }
        let fits = quantity.unit.dimension() == self.unit.dimension();
        Some(fits.then(|| quantity.to(&self.unit))??.to_f64() * self.size)
    }
}

/// The size of one of the file's units.
#[derive(Clone, Copy, Debug)]
struct Scale {
    factor: f64,
    /// In kelvin, where a scale of temperature has its zero.
    zero: f64,
}

impl Scale {
    const SI: Self = Self { factor: 1.0, zero: 0.0 };

    fn of(unit: &Entity<'_>) -> Option<Self> {
        let scale = Self::within(unit, &mut { MOST_PARTS });
        if scale.is_none() {
            unit.flawed(Flaw::UnusableUnit);
        }
        scale
    }

    fn within(unit: &Entity<'_>, room: &mut usize) -> Option<Self> {
        *room = room.checked_sub(1)?;
        let mut inner = |of: &Entity<'_>, attribute| Some(Self::within(&of.follow(attribute)?, room)?.factor);
        let scale = if unit.is_a("IfcSIUnit") {
            Self::metric(unit.get("Prefix").as_enumeration(), unit.get("Name").as_enumeration()?)?
        } else if let Some(conversion) = unit.follow("ConversionFactor") {
            let factor = conversion.real("ValueComponent")? * inner(&conversion, "UnitComponent")?;
            let is_fahrenheit = unit.text("Name").is_some_and(|name| name.to_lowercase().contains("fahrenheit"));
            if is_fahrenheit {
                Self { factor: 5.0 / 9.0, zero: 459.67 * 5.0 / 9.0 }
            } else {
                Self { factor, zero: 0.0 }
            }
        } else {
            let power = |element: Entity<'_>| Some(inner(&element, "Unit")?.powf(element.real("Exponent")?));
            Self { factor: unit.follow_all("Elements").map(power).product::<Option<f64>>()?, zero: 0.0 }
        };
        (scale.factor.is_normal() && scale.factor > 0.0).then_some(scale)
    }

    fn metric(prefix: Option<&str>, name: &str) -> Option<Self> {
        const LARGER: [&str; 8] = ["DECA", "HECTO", "KILO", "MEGA", "GIGA", "TERA", "PETA", "EXA"];
        const SMALLER: [&str; 8] = ["DECI", "CENTI", "MILLI", "MICRO", "NANO", "PICO", "FEMTO", "ATTO"];
        const EXPONENTS: [i32; 8] = [1, 2, 3, 6, 9, 12, 15, 18];
        let among = |names: [&str; 8]| names.iter().position(|name| Some(*name) == prefix).map(|at| EXPONENTS[at]);
        let exponent = if prefix.is_none() { 0 } else { among(LARGER).or(among(SMALLER).map(|exponent| -exponent))? };
        let exponent = match name {
            "SQUARE_METRE" => 2 * exponent,
            "CUBIC_METRE" => 3 * exponent,
            "GRAM" => exponent - 3,
            _ => exponent,
        };
        Some(Self { factor: 10_f64.powi(exponent), zero: if name == "DEGREE_CELSIUS" { CELSIUS_ZERO } else { 0.0 } })
    }
}

/// The units that the project assigns. Those that it leaves out are SI units.
#[derive(Debug, Default)]
pub(crate) struct Units {
    by_kind: FxHashMap<String, Scale>,
    pub(crate) currency: Option<String>,
}

impl Units {
    pub(crate) fn new(project: Option<&Entity<'_>>) -> Self {
        let mut units = Self::default();
        let Some(assignment) = project.and_then(|project| project.follow("UnitsInContext")) else { return units };
        for unit in assignment.follow_all("Units") {
            let kind = unit.get("UnitType").as_enumeration().and_then(|kind| kind.strip_suffix("UNIT"));
            if let Some((kind, scale)) = kind.and_then(|kind| Some((kind, Scale::of(&unit)?))) {
                units.by_kind.entry(kind.to_owned()).or_insert(scale);
            } else if let Some(code) = unit.text("Currency").or(unit.get("Currency").as_enumeration()) {
                units.currency = Some(code.to_owned());
            }
        }
        units
    }

    fn scale(&self, kind: &str) -> Scale {
        self.by_kind.get(kind).copied().unwrap_or(Scale::SI)
    }

    pub(crate) fn has(&self, kind: &str) -> bool {
        self.by_kind.contains_key(kind)
    }

    /// The length unit in metres.
    pub(crate) fn length(&self) -> f64 {
        self.scale("LENGTH").factor
    }

    /// The angle unit in radians.
    pub(crate) fn angle(&self) -> f64 {
        self.scale("PLANEANGLE").factor
    }

    /// A number of the file as a quantity. `own_unit` overrides the project's.
    pub(crate) fn read(&self, type_name: &str, number: f64, own_unit: Option<&Entity<'_>>) -> Option<Quantity> {
        let Some(measure) = Measure::named(type_name) else {
            let currency = self.currency.as_deref().filter(|_| type_name == "IFCMONETARYMEASURE").and_then(Unit::parse);
            return Some(Quantity::new(Number::from_f64(number)?, currency.unwrap_or(Unit::NONE)));
        };
        let own = own_unit.filter(|_| !measure.kind.is_empty());
        let Scale { factor, zero } = own.map_or_else(|| Some(self.scale(measure.kind)), Scale::of)?;
        Some(if zero == 0.0 {
            Quantity::new(Number::from_f64(number * factor / measure.size)?, measure.unit.clone())
        } else {
            Quantity::new(Number::from_f64(number * factor + zero - CELSIUS_ZERO)?, CELSIUS.clone())
        })
    }

    /// A number of the file in SI units, whatever its measure. `own_unit` overrides the project's.
    pub(crate) fn in_si(&self, type_name: &str, number: f64, own_unit: Option<&Entity<'_>>) -> f64 {
        let Some(name) = measure_name(type_name).filter(|name| !name.ends_with("LEVEL")) else { return number };
        let kind = match Measure::named(type_name) {
            Some(measure) => measure.kind,
            None if name == "SECTIONALAREAINTEGRAL" => "SECTIONAREAINTEGRAL",
            None => name,
        };
        let scale = own_unit.map_or_else(|| Some(self.scale(kind)), Scale::of);
        let Some(Scale { factor, zero }) = scale else { return f64::NAN };
        if (factor, zero) == (1.0, 0.0) { number } else { without_noise(number * factor + zero) }
    }

    pub(crate) fn counts_in_kelvin(&self) -> bool {
        let Scale { factor, zero } = self.scale("THERMODYNAMICTEMPERATURE");
        (factor, zero) == (1.0, 0.0)
    }

    /// A quantity as a number of the file, if `measure` can hold it. One in kelvin stays in kelvin.
    pub(crate) fn write(&self, measure: &Measure, quantity: &Quantity) -> Option<f64> {
        let Scale { factor, zero } = if is_kelvin(&quantity.unit) { Scale::SI } else { self.scale(measure.kind) };
        Some(tidy((measure.in_si(quantity)? - zero) / factor))
    }
}

pub(crate) fn is_kelvin(unit: &Unit) -> bool {
    unit.dimension() == KELVIN.dimension()
}

fn measure_name(type_name: &str) -> Option<&str> {
    let name = type_name.strip_prefix("IFC")?.strip_suffix("MEASURE")?;
    Some(name.trim_start_matches("POSITIVE").trim_start_matches("NONNEGATIVE"))
}

/// A quantity in SI units, or in its base unit if SI has none for it.
pub(crate) fn in_si(quantity: &Quantity) -> f64 {
    let measured = Measure::of(quantity).and_then(|measure| measure.in_si(quantity));
    without_noise(measured.unwrap_or_else(|| quantity.number.to_f64() * quantity.unit.factor().to_f64()))
}

/// Ten significant digits, so that a converted number does not fall on the wrong side of a limit that it equals.
fn without_noise(number: f64) -> f64 {
    format!("{number:.9e}").parse().unwrap_or(number)
}

/// Twelve significant digits and no more than ten decimals, which hides the noise of floating point.
pub(crate) fn tidy(number: f64) -> f64 {
    let decimals = (11.0 - number.abs().log10().floor()).clamp(0.0, 10.0);
    let shift = 10_f64.powi(decimals as i32);
    // Adding zero takes the sign from a negative one.
    (number * shift).round() / shift + 0.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_model_knows_the_unit_of_every_measure() {
        assert_eq!(MEASURES.len(), MEASURE_TABLE.len());
    }
}
