//! The report as one page. All text from users passes through [`escaped`].

use std::io::{self, Write};

use mortise_host::{Basis, Outcome, Price};
use mortise_model::{Datum, Domain};
use rustc_hash::FxHashMap;

use super::content::{Content, Line, Product, Value, article, changed_values, conditions, values};
use super::elevation::Elevation;
use super::svg::Drawing;
use crate::markup::escaped;
use crate::table::in_words;

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">"#;

/// The origins of values that nothing asked for, and what the page calls them.
const UNASKED: [(Basis, &str); 3] =
    [(Basis::Chosen, "Chosen"), (Basis::Earlier, "Kept from the earlier run"), (Basis::Default, "By default")];

struct Page<'a> {
    content: &'a Content<'a>,
    /// For each product.
    drawings: Vec<Option<Drawing<'a>>>,
}

type Section<'a> = fn(&Page<'a>, &mut dyn Write) -> io::Result<()>;

pub(super) fn write(content: &Content<'_>, out: &mut dyn Write) -> io::Result<()> {
    let drawings = content.products.iter().map(|product| Elevation::new(product.variant.solids()).map(Drawing::new));
    let page = Page { content, drawings: drawings.collect() };
    let sections: [(&str, &str, bool, Section); 6] = [
        ("schedule", "Schedule", content.lines.is_empty(), Page::schedule),
        ("order", "Order list", content.products.is_empty(), Page::order),
        ("unmet", "Not configured", content.unmet().is_empty(), Page::unmet),
        ("issues", "Open issues", content.run.open_issues().next().is_none(), Page::issues),
        ("changes", "Changes since the last run", content.changes().is_empty(), Page::changes),
        ("findings", "Findings of the specifications", content.run.findings.is_empty(), Page::findings),
    ];
    let sections = || sections.iter().filter(|(_, _, is_empty, _)| !is_empty);
    page.opening(out)?;
    let links: String = sections().map(|(id, title, ..)| format!(r##"<a href="#{id}">{title}</a>"##)).collect();
    writeln!(out, "<nav>{links}</nav>")?;
    for (id, title, _, section) in sections() {
        writeln!(out, r#"<h2 id="{id}">{title}</h2>"#)?;
        section(&page, out)?;
    }
    writeln!(out, "</body></html>")
}

impl Page<'_> {
    fn opening(&self, out: &mut dyn Write) -> io::Result<()> {
        let model = escaped(&self.content.run.model_name);
        writeln!(
            out,
            "{HEAD}\n<title>Products for {model}</title>\n<style>\n{}</style></head><body>",
            include_str!("report.css")
        )?;
        writeln!(out, r#"<svg class="definitions" width="0" height="0" aria-hidden="true"><defs>"#)?;
        for (number, drawing) in self.drawings.iter().enumerate() {
            drawing.iter().try_for_each(|drawing| drawing.define(number, out))?;
        }
        writeln!(out, r#"</defs></svg><h1>Products for {model}</h1><div class="figures">"#)?;
        let counts = self.content.summary().into_iter().map(|(caption, count)| (caption, count.to_string()));
        for (caption, figure) in counts.chain(self.content.totals().iter().map(|total| ("Total", money(Some(total))))) {
            writeln!(out, "<div><b>{figure}</b><small>{caption}</small></div>")?;
        }
        writeln!(out, "</div>")
    }

    fn schedule(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(
            out,
            r#"<p class="quiet">Sizes are in millimetres. Beside each value stands where it came from.</p>"#
        )?;
        for storey in self.content.lines.chunk_by(|a, b| a.outcome.storey == b.outcome.storey) {
            writeln!(out, "<h3>{}</h3>", escaped(storey[0].outcome.storey.as_deref().unwrap_or("No storey")))?;
            for lines in storey.chunk_by(|a, b| a.product == b.product) {
                match lines[0].product {
                    Some(product) => self.entry(product, lines, out)?,
                    None => {
                        let names = labels(lines.iter().map(|line| line.outcome));
                        writeln!(out, r##"<p class="open"><a href="#unmet">Not configured</a>: {names}</p>"##)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// The elements of one storey that have one product. Those that have it for the same reasons are told of once.
    fn entry(&self, number: usize, lines: &[Line<'_>], out: &mut dyn Write) -> io::Result<()> {
        let product = &self.content.products[number];
        write!(out, r#"<div class="entry"><div>"#)?;
        self.drawings[number].iter().try_for_each(|drawing| drawing.show(number, out))?;
        let each = product.price.as_ref().map_or("piece(s)".to_owned(), |price| format!("× {}", money(Some(price))));
        write!(
            out,
            "</div><div><h4>{}{}<span>{} {each}</span></h4>",
            mark(product),
            escaped(product.variant.article()),
            lines.len()
        )?;
        for (reasons, outcomes) in grouped(lines.iter().map(|line| line.outcome), provenance) {
            write!(out, "<p>{}</p>{reasons}", labels(outcomes))?;
        }
        writeln!(out, "</div></div>")
    }

    fn order(&self, out: &mut dyn Write) -> io::Result<()> {
        let rows = self.content.products.iter().map(|product| {
            let article =
                format!("{}<br><small>{}</small>", escaped(product.variant.article()), escaped(&product.description()));
            [
                mark(product),
                article,
                size(product.first),
                product.pieces.to_string(),
                money(product.price.as_ref()),
                money(product.total().as_ref()),
            ]
        });
        let totals = self.content.totals().into_iter().map(|total| {
            let mut row: [String; 6] = Default::default();
            (row[1], row[5]) =
                (format!("<b>Total in {}</b>", escaped(&total.currency)), format!("<b>{}</b>", money(Some(&total))));
            row
        });
        table(["Type", "Article", ">Size", ">Pieces", ">Each", ">Total"], rows.chain(totals), out)?;
        self.content.unpriced().iter().try_for_each(|remark| writeln!(out, "<p>{remark}</p>"))
    }

    fn unmet(&self, out: &mut dyn Write) -> io::Result<()> {
        let rows = self.content.unmet().into_iter().map(|outcome| {
            [located(outcome), size(outcome), format!("{}{}", lines(&outcome.reasons), remarks(outcome))]
        });
        table(["Element", ">Size", "Reasons"], rows, out)
    }

    fn changes(&self, out: &mut dyn Write) -> io::Result<()> {
        let rows = self.content.changes().into_iter().map(|(outcome, change)| {
            let articles = format!("<small>was {}</small><br>{}", escaped(&change.article), escaped(article(outcome)));
            [located(outcome), format!("{articles}<p>{}</p>", lines(&changed_values(change))), lines(&change.reasons)]
        });
        table(["Element", "Change", "Because"], rows, out)
    }

    fn issues(&self, out: &mut dyn Write) -> io::Result<()> {
        let rows = self.content.run.open_issues().map(|(outcome, issue)| {
            [outcome.map(located).unwrap_or_default(), issue.kind().to_owned(), escaped(&issue.to_string())]
        });
        table(["Element", "Kind", "Issue"], rows, out)
    }

    fn findings(&self, out: &mut dyn Write) -> io::Result<()> {
        let rows = self.content.run.findings.iter().map(|finding| {
            let object = label(finding.name.as_deref(), finding.global_id.as_deref().unwrap_or_default());
            [object, escaped(&finding.origin), escaped(&finding.sentence())]
        });
        table(["Object", "Specification", "Finding"], rows, out)
    }
}

/// Cells are HTML. A heading that begins with `>` is of a column of numbers.
fn table<const N: usize>(
    headings: [&str; N],
    rows: impl Iterator<Item = [String; N]>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let class = |heading: &str| if heading.starts_with('>') { r#" class="number""# } else { "" };
    let titles = headings.map(|heading| format!("<th{}>{}</th>", class(heading), heading.trim_start_matches('>')));
    writeln!(out, "<table><thead><tr>{}</tr></thead><tbody>", titles.concat())?;
    for row in rows {
        let cells: String =
            row.iter().zip(headings).map(|(cell, heading)| format!("<td{}>{cell}</td>", class(heading))).collect();
        writeln!(out, "<tr>{cells}</tr>")?;
    }
    writeln!(out, "</tbody></table>")
}

/// The elements with the same text, in the order of the first of each.
fn grouped<'a>(
    outcomes: impl Iterator<Item = &'a Outcome>,
    text: fn(&Outcome) -> String,
) -> Vec<(String, Vec<&'a Outcome>)> {
    let mut groups = FxHashMap::<String, (usize, Vec<_>)>::default();
    for (position, outcome) in outcomes.enumerate() {
        groups.entry(text(outcome)).or_insert((position, Vec::new())).1.push(outcome);
    }
    let mut groups: Vec<_> = groups.into_iter().collect();
    groups.sort_by_key(|(_, (position, _))| *position);
    groups.into_iter().map(|(text, (_, outcomes))| (text, outcomes)).collect()
}

/// Each value of the product, with where it came from.
fn provenance(outcome: &Outcome) -> String {
    let values = values(outcome);
    let name = |value: &Value| escaped(value.variable.title.as_ref().unwrap_or(&value.variable.name));
    let asked = values.iter().filter(|value| value.basis == Some(Basis::Asked));
    let asked = asked.map(|value| (name(value), worded(value), value.origin.as_str()));
    let asked = asked.chain(conditions(outcome).map(|(text, origin)| ("Required".to_owned(), escaped(text), origin)));
    let asked: String = asked
        .map(|(name, value, origin)| format!("<span>{name}</span><b>{value}</b><small>{}</small>", escaped(origin)))
        .collect();
    let others = UNASKED.map(|(basis, caption)| {
        let own = values.iter().filter(|value| value.basis == Some(basis) && value.datum.is_some());
        let own: Vec<_> = own.map(|value| format!("{} {}", name(value), worded(value))).collect();
        if own.is_empty() {
            String::new()
        } else {
            format!(r#"<p class="quiet"><b>{caption}:</b> {}</p>"#, own.join(" · "))
        }
    });
    format!(r#"<div class="asked">{asked}</div>{}{}"#, others.concat(), remarks(outcome))
}

fn worded(value: &Value<'_>) -> String {
    let title = match (&value.variable.domain, &value.datum) {
        (Domain::Symbols { symbols, .. }, Some(Datum::Text(name))) => {
            symbols.iter().find(|symbol| symbol.name == *name).and_then(|symbol| symbol.title.as_ref())
        }
        _ => None,
    };
    let words = value.datum.as_ref().map_or("none".to_owned(), in_words);
    escaped(&title.map_or(words.clone(), |title| format!("{words} ({title})")))
}

fn remarks(outcome: &Outcome) -> String {
    let clashes = outcome.clashes.iter().map(|clash| format!(r#"<p class="clash">Clash: {}</p>"#, escaped(clash)));
    clashes
        .chain(outcome.notes.iter().map(|note| format!(r#"<p class="quiet"><b>Note:</b> {}</p>"#, escaped(note))))
        .collect()
}

fn mark(product: &Product<'_>) -> String {
    format!(r#"<span class="mark">{}</span>"#, escaped(&product.mark))
}

fn label(name: Option<&str>, global_id: &str) -> String {
    format!("{} <small>{}</small>", escaped(name.unwrap_or_default()), escaped(global_id))
}

fn labels<'a>(outcomes: impl IntoIterator<Item = &'a Outcome>) -> String {
    outcomes
        .into_iter()
        .map(|outcome| label(outcome.name.as_deref(), &outcome.global_id))
        .collect::<Vec<_>>()
        .join(", ")
}

fn located(outcome: &Outcome) -> String {
    let [name, storey] = [&outcome.name, &outcome.storey].map(|text| escaped(text.as_deref().unwrap_or_default()));
    format!("{name}<br><small>{storey}<br>{}</small>", escaped(&outcome.global_id))
}

fn size(outcome: &Outcome) -> String {
    outcome
        .width_mm
        .zip(outcome.height_mm)
        .map_or_else(String::new, |(width, height)| format!("{width:.0} × {height:.0}"))
}

fn money(price: Option<&Price>) -> String {
    price.map_or_else(String::new, |price| escaped(&price.to_string()))
}

fn lines(texts: &[String]) -> String {
    texts.iter().map(|text| escaped(text)).collect::<Vec<_>>().join("<br>")
}
