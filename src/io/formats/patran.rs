//! Patran neutral files, which MERRILL reads: packets of fixed-width cards.

use super::{MERRILL_UNIT, unsplittable};
use crate::io::builder::{Builder, Shape};
use crate::io::error::Result;
use crate::io::scanner::Scanner;
use crate::io::{decode, number};
use crate::mesh::Vec3;

const NODE: i64 = 1;
const ELEMENT: i64 = 2;
const COMPONENT: i64 = 21;
const TITLE: i64 = 25;
const SUMMARY: i64 = 26;
const END: i64 = 99;

/// A packet's type, its id, one more value, and how many cards follow.
fn header(card: Scanner) -> Option<[i64; 4]> {
    let mut values = card.words().map(number::integer);
    let header = [values.next()??, values.next()??, values.next()??, values.next()??];
    (values.all(|value| value.is_some()) && header[1] >= 0).then_some(header)
}

pub fn starts(head: &[u8]) -> bool {
    let card = Scanner::new(head).row();
    let is_first =
        |header: [i64; 4]| matches!(header, [TITLE | SUMMARY, 0, 0, 1] | [NODE, _, 0, 2]);
    header(card).is_some_and(is_first) && card.words().count() == 9
}

pub fn read(bytes: &[u8]) -> Result<Builder> {
    let mut scan = Scanner::new(bytes);
    let mut builder = Builder::new("Patran neutral");
    builder.unit = Some(MERRILL_UNIT);
    let mut components = Vec::new();
    let mut nodes = Vec::new();
    let (mut promised, mut ended) = (None, false);
    while !scan.is_done() {
        let card = scan.row();
        let Some([kind, id, value, cards]) = header(card) else {
            return Err(card.expected("the header of a packet", card.rest().trim_ascii()));
        };
        if kind == END {
            ended = true;
            break;
        }
        let start = scan.start_record();
        for _ in 0..cards {
            // A title may be blank, so that the next card is already a header.
            if matches!(kind, TITLE | SUMMARY) && header(scan.peek_row()).is_some() {
                break;
            }
            if scan.row().is_done() {
                return Err(scan.expected("the rest of a packet", b""));
            }
        }
        let mut body = scan.part(start..scan.offset());
        match kind {
            NODE => builder.node(id as u64, read_point(body.row())?, start)?,
            ELEMENT => read_element(body, &mut builder, id as u64, value, &mut nodes)?,
            COMPONENT => components.push((decode::name(body.row().rest()), body)),
            SUMMARY => promised = card.words().nth(5).and_then(number::integer),
            _ => {}
        }
    }
    let found = (builder.cell_count() + builder.skipped) as i64;
    if !ended && promised != Some(found) {
        return Err(scan.expected("the closing packet 99", b""));
    }
    let cells = builder.cells_by_tag(0);
    for (name, mut pairs) in components {
        let mut members = Vec::new();
        while !pairs.is_done() {
            let (kind, tag) = (pairs.tag("an entity type")?, pairs.tag("an entity number")?);
            // Tetrahedra to hexahedra, plus 100 for each higher order.
            members.extend(cells.index(tag).filter(|_| (9..=12).contains(&(kind % 100))));
        }
        builder.regions.add(&name, members)?;
    }
    Ok(builder)
}

/// Fields are 16 wide, and a minus sign may touch the number before it.
fn read_point(mut card: Scanner) -> Result<Vec3> {
    let text = card.rest().trim_ascii_end();
    card.point(3).or_else(|error| {
        let mut fields = text.rchunks(16).map(|field| number::real(field.trim_ascii()));
        let mut next = || fields.next().flatten().ok_or_else(|| error.clone());
        let (z, y, x) = (next()?, next()?, next()?);
        if text.len() <= 48 { Ok(Vec3::new(x, y, z)) } else { Err(error) }
    })
}

fn read_element(
    mut body: Scanner,
    builder: &mut Builder,
    tag: u64,
    shape: i64,
    nodes: &mut Vec<u64>,
) -> Result<()> {
    let start = body.offset();
    let shape = match shape {
        5 => Shape::Tet,
        6 => Shape::Pyramid,
        7 => Shape::Prism,
        8 => Shape::Hex,
        1..=4 => {
            builder.skipped += 1;
            return Ok(());
        }
        _ => return Err(unsplittable(start, format!("element shape {shape}"))),
    };
    let mut card = body.row();
    let count = card.count("nodes")?;
    card.integer("a configuration")?;
    let property = card.integer("a property number")?;
    body.node_tags(count, nodes)?;
    let cell = builder.cell(tag, shape, nodes, start)?;
    builder.regions.label(cell, property)
}
