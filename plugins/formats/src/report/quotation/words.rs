//! The document's own words, and how it writes numbers.

use mortise_host::Price;
use mortise_model::{Datum, Quantity, Unit};

pub(super) struct Words {
    pub(super) code: &'static str,
    pub(super) quotation: &'static str,
    pub(super) version: &'static str,
    pub(super) order: &'static str,
    pub(super) orders: &'static str,
    pub(super) quantity: &'static str,
    pub(super) product: &'static str,
    pub(super) unit_price: &'static str,
    pub(super) amount: &'static str,
    pub(super) sum: &'static str,
    pub(super) on_request: &'static str,
    pub(super) unpriced: &'static str,
    pub(super) alternatives: &'static str,
    pub(super) not_offered: &'static str,
    pub(super) undecided: &'static str,
    pub(super) left_out: &'static str,
    pub(super) data_sheet: &'static str,
    pub(super) part_number: &'static str,
    pub(super) choices: &'static str,
    pub(super) properties: &'static str,
    pub(super) parts: &'static str,
    pub(super) elevation: &'static str,
    pub(super) plan: &'static str,
    pub(super) in_millimetres: &'static str,
    pub(super) none: &'static str,
    yes: &'static str,
    no: &'static str,
    decimal_mark: &'static str,
    group_mark: char,
}

impl Words {
    pub(super) const ALL: [&'static Self; 2] = [&Self::ENGLISH, &Self::GERMAN];

    pub(super) const ENGLISH: Self = Self {
        code: "en",
        quotation: "Quotation",
        version: "Version",
        order: "Order",
        orders: "Orders",
        quantity: "Quantity",
        product: "Product",
        unit_price: "Unit price",
        amount: "Amount",
        sum: "Sum",
        on_request: "on request",
        unpriced: "Lines without a price, which are in no sum",
        alternatives: "These lines are alternatives, so they have no sum.",
        not_offered: "Not offered",
        undecided: "Not decided",
        left_out: "Orders without a product, which are in no sum",
        data_sheet: "Data sheet",
        part_number: "Part number",
        choices: "Specification",
        properties: "Properties",
        parts: "Parts",
        elevation: "Elevation",
        plan: "Plan",
        in_millimetres: "Sizes in mm, not to scale",
        none: "none",
        yes: "yes",
        no: "no",
        decimal_mark: ".",
        group_mark: ',',
    };

    const GERMAN: Self = Self {
        code: "de",
        quotation: "Angebot",
        version: "Version",
        order: "Position",
        orders: "Positionen",
        quantity: "Menge",
        product: "Produkt",
        unit_price: "Einzelpreis",
        amount: "Gesamtpreis",
        sum: "Summe",
        on_request: "auf Anfrage",
        unpriced: "Positionen ohne Preis, in keiner Summe enthalten",
        alternatives: "Diese Positionen sind Alternativen und werden nicht summiert.",
        not_offered: "Nicht angeboten",
        undecided: "Nicht entschieden",
        left_out: "Positionen ohne Produkt, in keiner Summe enthalten",
        data_sheet: "Datenblatt",
        part_number: "Teilenummer",
        choices: "Ausführung",
        properties: "Eigenschaften",
        parts: "Teile",
        elevation: "Ansicht",
        plan: "Grundriss",
        in_millimetres: "Maße in mm, nicht maßstäblich",
        none: "ohne",
        yes: "ja",
        no: "nein",
        decimal_mark: ",",
        group_mark: '.',
    };

    pub(super) fn of(language: &str) -> Option<&'static Self> {
        Self::ALL.into_iter().find(|words| words.code == language)
    }

    pub(super) fn money(&self, price: &Price) -> String {
        let cents = price.cents.unsigned_abs();
        let digits = (cents / 100).to_string();
        let mut text = String::from(if price.cents < 0 { "-" } else { "" });
        for (at, digit) in digits.char_indices() {
            if at > 0 && (digits.len() - at).is_multiple_of(3) {
                text.push(self.group_mark);
            }
            text.push(digit);
        }
        format!("{text}{}{:02} {}", self.decimal_mark, cents % 100, price.currency)
    }

    pub(super) fn measure(&self, quantity: &Quantity) -> String {
        let number = quantity.number.to_string().replace('.', self.decimal_mark);
        match quantity.as_date() {
            Some(date) => date,
            None if quantity.unit == Unit::NONE => number,
            None => format!("{number}\u{a0}{}", quantity.unit),
        }
    }

    pub(super) fn value(&self, value: &Datum) -> String {
        match value {
            Datum::Bool(true) => self.yes.to_owned(),
            Datum::Bool(false) => self.no.to_owned(),
            Datum::Text(text) => text.to_string(),
            Datum::Number(quantity) => self.measure(quantity),
        }
    }
}
