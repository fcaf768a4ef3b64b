//! `<relation>`: tuples of integers, with `|` between them.

use mortise_model::{Cell, Datum, Pattern, Row, shortened};
use roxmltree::Node;
use rustc_hash::FxHashMap;

use super::document::{Reader, subject};

pub(super) struct Relation {
    pub(super) arity: usize,
    pub(super) allowed: bool,
    pub(super) rows: Vec<Row>,
}

/// One cell for each integer, shared by all tables.
pub(super) type Cells = FxHashMap<i64, Cell>;

pub(super) fn read(reader: &mut Reader, node: Node, cells: &mut Cells) -> Option<Relation> {
    let allowed = match reader.required(node, "semantics")? {
        "supports" if !node.has_attribute("defaultCost") => true,
        "conflicts" if !node.has_attribute("defaultCost") => false,
        "soft" | "supports" | "conflicts" => {
            reader.refuse(node, &format!("{}, which is soft (weighted),", subject(node)));
            return None;
        }
        other => {
            reader.refuse(node, &format!("the semantics `{other}` of {}", subject(node)));
            return None;
        }
    };
    reader.required(node, "arity")?;
    let arity = reader.count(node, "arity")?;
    let rows = tuples(reader, node, cells)?;
    for row in rows.iter().filter(|row| row.cells.len() != arity) {
        let message = format!("{} has arity {arity}, but this tuple has {} values", subject(node), row.cells.len());
        reader.fault_on(row.place.line, message);
    }
    reader.check_count(node, "nbTuples", rows.len());
    Some(Relation { arity, allowed, rows })
}

fn tuples(reader: &mut Reader, node: Node, cells: &mut Cells) -> Option<Vec<Row>> {
    let (mut rows, mut tuple, mut first_line, mut sound) = (Vec::new(), Vec::new(), 0, true);
    for (line, word) in reader.words(node)?.chain([(0, "|")]) {
        if tuple.is_empty() {
            first_line = line;
        }
        if let Ok(value) = word.parse() {
            let cell = cells.entry(value).or_insert_with(|| Cell::Of([Pattern::Is(Datum::whole(value))].into()));
            tuple.push(cell.clone());
        } else if word.contains(':') {
            reader.refuse(node, &format!("{}, which has weighted tuples,", subject(node)));
            return None;
        } else if word != "|" {
            reader.fault_on(line, format!("`{}` in {} is not an integer", shortened(word, 40), subject(node)));
            sound = false;
        } else if !tuple.is_empty() {
            let next = Vec::with_capacity(tuple.len());
            rows.push(Row::new(std::mem::replace(&mut tuple, next), reader.line(first_line)));
        }
    }
    sound.then_some(rows)
}
