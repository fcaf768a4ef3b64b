//! The quotation as HTML. All text from users passes through [`escaped`].

use std::io::{self, Write};

use mortise_host::Price;
use mortise_model::Variant;

use super::facts::{Fact, PartLine, Wording};
use super::offer::{Answer, Line, Offer, Product};
use super::words::Words;
use crate::markup::escaped;
use crate::report::elevation::Elevation;
use crate::report::html::{META, table};
use crate::report::svg::{Drawing, Symbol};

/// In pixels: the most that a product's elevation and its plan symbol may each take on a data sheet.
const ROOM: [f64; 2] = [170.0, 290.0];

struct Page<'a> {
    offer: &'a Offer<'a>,
    wording: Wording<'a>,
    words: &'static Words,
}

pub(super) fn write(offer: &Offer<'_>, wording: Wording<'_>, out: &mut dyn Write) -> io::Result<()> {
    let page = Page { offer, wording, words: wording.words };
    page.opening(out)?;
    page.lines(out)?;
    page.remarks(out)?;
    writeln!(out, r#"<section class="sheets">"#)?;
    (0..offer.sheets.len()).try_for_each(|sheet| page.sheet(sheet, out))?;
    writeln!(out, "</section></body></html>")
}

impl Page<'_> {
    fn opening(&self, out: &mut dyn Write) -> io::Result<()> {
        let (words, subject) = (self.words, escaped(self.offer.subject));
        writeln!(out, "<!DOCTYPE html>\n<html lang=\"{}\"><head>{META}", words.code)?;
        writeln!(out, "<title>{} {subject}</title>", words.quotation)?;
        writeln!(out, "<style>\n{}</style></head><body><header>", include_str!("quotation.css"))?;
        write!(out, "<div><h1>{}</h1><p>{subject}</p></div><div>", words.quotation)?;
        for family in self.offer.families {
            let maker = escaped(family.manufacturer.as_deref().unwrap_or_default());
            write!(out, r#"<p><b class="maker">{maker}</b>{}"#, escaped(&self.wording.family_title(family)))?;
            if let Some(version) = &family.version {
                write!(out, "<br><small>{} {}</small>", words.version, escaped(version))?;
            }
            write!(out, "</p>")?;
        }
        writeln!(out, "</div></header>")?;
        // The end of a long list is pages away.
        if self.offer.lines.len() > 10 {
            let count = (words.orders, self.offer.lines.len().to_string());
            let sums = self.offer.sums().into_iter().map(|sum| (words.sum, self.money(&sum)));
            let unmet = self.offer.lines.iter().filter(|line| line.product().is_none()).count();
            let unmet = (unmet > 0).then(|| (words.not_offered, unmet.to_string()));
            write!(out, r#"<div class="figures">"#)?;
            for (caption, figure) in [count].into_iter().chain(unmet).chain(sums) {
                write!(out, "<div><small>{caption}</small><b>{figure}</b></div>")?;
            }
            writeln!(out, "</div>")?;
        }
        Ok(())
    }

    fn lines(&self, out: &mut dyn Write) -> io::Result<()> {
        let words = self.words;
        let [quantity, price, amount] = [words.quantity, words.unit_price, words.amount].map(|it| format!(">{it}"));
        let lines = self.offer.lines.iter().map(|line| self.line(line));
        let sums = self.offer.sums().into_iter().map(|sum| {
            let [caption, sum] = [words.sum, &self.money(&sum)].map(|it| format!(r#"<b class="sum">{it}</b>"#));
            [String::new(), String::new(), String::new(), caption, sum]
        });
        writeln!(out, r#"<section class="lines">"#)?;
        table([words.order, &quantity, words.product, &price, &amount], lines.chain(sums), out)?;
        writeln!(out, "</section>")
    }

    fn line(&self, line: &Line<'_>) -> [String; 5] {
        let name = line.name.map(|name| format!("<small>{}</small>", escaped(name))).unwrap_or_default();
        let order = format!("<b>{}</b>{name}", escaped(line.reference));
        let remarks: String = line.remarks.iter().map(|it| format!("<small>{}</small>", escaped(it))).collect();
        let refused = |verdict: &str| format!(r#"<div class="unmet"><b>{verdict}</b>{remarks}</div>"#);
        let (text, price) = match &line.answer {
            Answer::Product(product) => {
                let price = product.price.as_ref().map_or(self.words.on_request.to_owned(), |it| self.money(it));
                (self.product(product) + &remarks, price)
            }
            Answer::Unmet => (refused(self.words.not_offered), String::new()),
            Answer::Undecided => (refused(self.words.undecided), String::new()),
        };
        [order, line.quantity.to_string(), text, price, line.amount().map(|it| self.money(&it)).unwrap_or_default()]
    }

    fn product(&self, product: &Product<'_>) -> String {
        let (variant, words, sheet) = (product.variant, self.words, product.sheet + 1);
        let description = [vec![self.wording.family_title(variant.family())], self.wording.description(product)];
        let text = format!("<b>{}</b><p>{}</p>", escaped(variant.article()), listed(&description.concat()));
        let terms: String = self.wording.terms(variant).iter().map(|term| format!("{} · ", escaped(term))).collect();
        let link = format!(r##"<a href="#sheet-{sheet}">{}&nbsp;{sheet}</a>"##, words.data_sheet);
        format!(
            "{text}<small>{} {}</small><small>{terms}{link}</small>",
            words.part_number,
            escaped(&product.part_number)
        )
    }

    /// What the sums leave out.
    fn remarks(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.offer.has_alternatives {
            return writeln!(out, r#"<p class="remark">{}</p>"#, self.words.alternatives);
        }
        let lines = self.offer.lines.iter().filter(|line| line.amount().is_none());
        let (unpriced, unmet): (Vec<_>, Vec<_>) = lines.partition(|line| line.product().is_some());
        for (caption, lines) in [(self.words.unpriced, unpriced), (self.words.left_out, unmet)] {
            if !lines.is_empty() {
                writeln!(out, r#"<p class="remark"><b>{caption}:</b> {}</p>"#, self.references(&lines))?;
            }
        }
        Ok(())
    }

    fn sheet(&self, position: usize, out: &mut dyn Write) -> io::Result<()> {
        let lines: Vec<_> = self.offer.sheets[position].iter().map(|at| &self.offer.lines[*at]).collect();
        let Some(Product { variant, part_number, .. }) = lines.iter().find_map(|line| line.product()) else {
            return Ok(());
        };
        let (words, family, number) = (self.words, variant.family(), position + 1);
        write!(out, r#"<article id="sheet-{number}"><h2><span>{}&nbsp;{number}</span>"#, words.data_sheet)?;
        writeln!(out, "{}</h2>", escaped(variant.article()))?;
        let origin = [self.wording.family_title(family)].into_iter().chain(family.manufacturer.clone());
        write!(out, "<p>{}</p>", listed(&Vec::from_iter(origin)))?;
        write!(out, "<small>{} {} · {}</small>", words.part_number, escaped(part_number), self.references(&lines))?;
        write!(out, r#"<div class="body">"#)?;
        self.drawings(variant, number, out)?;
        write!(out, r#"<div class="facts">"#)?;
        let choices = self.wording.choices(variant);
        if !choices.is_empty() {
            writeln!(out, r#"<h3>{}</h3><div class="columns">{}</div>"#, words.choices, facts(&choices))?;
        }
        let sets = self.wording.properties(variant);
        if !sets.is_empty() {
            let sets = sets.iter().map(|(set, own)| format!("<div><h4>{}</h4>{}</div>", escaped(set), facts(own)));
            writeln!(
                out,
                r#"<h3>{}</h3><div class="columns sets">{}</div>"#,
                words.properties,
                String::from_iter(sets)
            )?;
        }
        self.parts(variant, out)?;
        writeln!(out, "</div></div></article>")
    }

    fn drawings(&self, variant: &Variant, number: usize, out: &mut dyn Write) -> io::Result<()> {
        let (elevation, symbol) = (Elevation::new(variant.solids()), Symbol::new(variant.symbol()));
        // One scale for both, so that the plan stands under the elevation.
        let sizes = elevation.iter().map(|it| it.size).chain(symbol.iter().map(Symbol::size));
        let Some(scale) = sizes.flat_map(|[x, y]| [ROOM[0] / x, ROOM[1] / y]).reduce(f64::min) else { return Ok(()) };
        let lefts = elevation.iter().map(|it| it.left).chain(symbol.iter().map(Symbol::left));
        let leftmost = lefts.fold(f64::INFINITY, f64::min);
        let indented = |left: f64| format!(r#"<div style="margin-left:{:.1}px">"#, (left - leftmost) * scale);
        write!(out, "<figure>")?;
        if let Some(elevation) = elevation {
            write!(out, "<h3>{}</h3>{}", self.words.elevation, indented(elevation.left))?;
            Drawing::at_scale(elevation, scale).show_once(number, out)?;
            write!(out, "</div>")?;
        }
        if let Some(symbol) = symbol {
            write!(out, "<h3>{}</h3>{}", self.words.plan, indented(symbol.left()))?;
            symbol.show(scale, out)?;
            write!(out, "</div>")?;
        }
        writeln!(out, "<small>{}</small></figure>", self.words.in_millimetres)
    }

    fn parts(&self, variant: &Variant, out: &mut dyn Write) -> io::Result<()> {
        let parts = self.wording.parts(variant);
        if parts.is_empty() {
            return Ok(());
        }
        let rows = parts.iter().map(|PartLine { depth, place, description, number, amount }| {
            let place = format!(r#"<div style="margin-left:{}em">{}</div>"#, depth.min(&6), escaped(place));
            [place, escaped(description), escaped(number), escaped(amount)]
        });
        write!(out, "<h3>{}</h3>", self.words.parts)?;
        let number = if parts.iter().all(|part| part.number.is_empty()) { "" } else { self.words.part_number };
        table(["", "", number, &format!(">{}", self.words.quantity)], rows, out)
    }

    fn references(&self, lines: &[&Line<'_>]) -> String {
        let orders = if lines.len() == 1 { self.words.order } else { self.words.orders };
        format!("{orders} {}", escaped(&Vec::from_iter(lines.iter().map(|line| line.reference)).join(", ")))
    }

    fn money(&self, price: &Price) -> String {
        escaped(&self.words.money(price))
    }
}

fn facts(facts: &[Fact]) -> String {
    let each =
        facts.iter().map(|it| format!("<dl><dt>{}</dt><dd>{}</dd></dl>", escaped(&it.label), escaped(&it.value)));
    each.collect()
}

fn listed(texts: &[String]) -> String {
    escaped(&texts.join(" · "))
}
