use super::source::{Source, Version};
use crate::io::builder::Builder;
use crate::io::error::Result;

/// The nodes of MSH 1 and 2.
pub fn list(source: &mut Source, builder: &mut Builder, parametric: bool) -> Result<()> {
    for _ in 0..source.text_count("nodes")? {
        let start = source.start_record();
        let tag = source.tag("a node number")?;
        builder.node(tag, source.vector("a coordinate")?, start)?;
        if parametric {
            let dimension = source.short_tag("a dimension")?;
            source.int("an entity")?;
            source.skip_reals(dimension % 3)?;
        }
        source.end_record(start)?;
    }
    Ok(())
}

/// The nodes of MSH 4. In 4.1 a block lists all its tags first.
pub fn blocks(source: &mut Source, builder: &mut Builder) -> Result<()> {
    let mut tags = Vec::new();
    for _ in 0..source.block_count("nodes")? {
        let (dimension, _) = source.entity()?;
        let parametric = source.int("0 or 1 for parametric nodes")? != 0;
        let count = source.count("nodes")?;
        tags.clear();
        if source.version == Version::V41 {
            for _ in 0..count {
                tags.push(source.tag("a node number")?);
            }
        }
        for node in 0..count {
            let start = source.start_record();
            let tag = tags.get(node).map_or_else(|| source.tag("a node number"), |&tag| Ok(tag))?;
            builder.node(tag, source.vector("a coordinate")?, start)?;
            if parametric {
                source.skip_reals(dimension.unsigned_abs())?;
            }
            source.end_record(start)?;
        }
    }
    Ok(())
}
