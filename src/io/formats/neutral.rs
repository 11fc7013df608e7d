//! Netgen's neutral format, and Nmag's, which is the same but numbers its nodes from 0.

use super::netgen;
use crate::io::builder::Builder;
use crate::io::error::Result;
use crate::io::scanner::Scanner;

pub fn read_netgen(bytes: &[u8]) -> Result<Builder> {
    read(bytes, "Netgen neutral", 1)
}

pub fn read_nmag(bytes: &[u8]) -> Result<Builder> {
    read(bytes, "Nmag", 0)
}

fn read(bytes: &[u8], format: &'static str, first_node: u64) -> Result<Builder> {
    let mut scan = Scanner::new(bytes).with_comments(b'#');
    let mut builder = Builder::new(format);
    let dimensions = netgen::read_points(&mut scan, &mut builder, first_node)?;
    if dimensions < 3 {
        return Ok(builder);
    }
    let mut nodes = Vec::new();
    let mut order = None;
    for tag in 1..=scan.count("elements")? as u64 {
        let mut row = scan.row();
        let region = row.integer("a region")?;
        // Only the length of a row tells the element's type, and one file has one order.
        let count = row.words().count().max(4);
        let is_quadratic = count > 8;
        if *order.get_or_insert(is_quadratic) != is_quadratic {
            return Err(row.damaged("this line has too few or too many values"));
        }
        row.node_tags(count, &mut nodes)?;
        netgen::add_element(&mut builder, tag, region, &nodes, scan.last_offset())?;
    }
    if !scan.is_done() {
        let mut row = scan.row();
        builder.skipped = row.tag("the number of surface elements")? as usize;
        row.end_row()?;
    }
    Ok(builder)
}
