use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::source::{Source, Version};
use crate::io::builder::Builder;
use crate::io::decode;
use crate::io::error::Result;
use crate::io::scanner::Scanner;

/// What decides each cell's regions: its physical groups, or else its elementary volume.
#[derive(Default)]
pub struct Groups {
    volumes: BTreeMap<i64, Volume>,
    /// Cells with one physical tag (0 in MSH 4, where volumes have them) and one volume.
    runs: Vec<(Range<usize>, [i64; 2])>,
    partitions: u64,
    /// The volumes that hold copies of other partitions' elements.
    ghosts: BTreeSet<i64>,
}

struct Volume {
    /// The volume of the model, of which this one may be a partition.
    parent: i64,
    physicals: Vec<i64>,
    partitions: Vec<i64>,
}

pub fn read_names(scan: &mut Scanner, builder: &mut Builder) -> Result<()> {
    for _ in 0..scan.count("physical names")? {
        let mut row = scan.row();
        let first = row.integer("a dimension")?;
        // MSH 2.0 gives no dimension.
        let has_dimension = row.next_byte() != Some(b'"');
        let number = if has_dimension { row.integer("a group's number")? } else { first };
        if first == 3 || !has_dimension {
            builder.regions.name(number.abs(), decode::name(row.rest()));
        }
    }
    Ok(())
}

fn read_list(source: &mut Source, things: &str) -> Result<Vec<i64>> {
    (0..source.count(things)?).map(|_| source.int("a tag")).collect()
}

impl Groups {
    pub fn read_entities(&mut self, source: &mut Source, partitioned: bool) -> Result<()> {
        if partitioned {
            self.partitions = source.size("the number of partitions")?;
            for _ in 0..source.count("ghost entities")? {
                self.ghosts.insert(source.int("a ghost entity")?);
                source.int("a partition")?;
            }
        }
        let mut counts = [0; 4];
        for count in &mut counts {
            *count = source.count("entities")?;
        }
        for (dimension, count) in counts.into_iter().enumerate() {
            for _ in 0..count {
                let tag = source.int("an entity's tag")?;
                let (mut parent, mut partitions) = (tag, Vec::new());
                if partitioned {
                    source.int("a dimension")?;
                    parent = source.int("an entity's tag")?;
                    partitions = read_list(source, "partitions")?;
                }
                let is_point = dimension == 0 && source.version == Version::V41;
                source.skip_reals(if is_point { 3 } else { 6 })?;
                let physicals = read_list(source, "physical tags")?;
                if dimension > 0 {
                    read_list(source, "bounding entities")?;
                }
                if dimension == 3 {
                    self.volumes.insert(tag, Volume { parent, physicals, partitions });
                }
            }
        }
        Ok(())
    }

    pub fn is_ghost(&self, volume: i64) -> bool {
        self.ghosts.contains(&volume) && !self.volumes.contains_key(&volume)
    }

    /// Notes the next cell's physical tag and volume.
    pub fn add(&mut self, cell: usize, owners: [i64; 2]) {
        match self.runs.last_mut() {
            Some((cells, last)) if *last == owners => cells.end = cell + 1,
            _ => self.runs.push((cell..cell + 1, owners)),
        }
    }

    fn physicals<'a>(&'a self, [physical, volume]: &'a [i64; 2]) -> &'a [i64] {
        if *physical != 0 {
            return std::slice::from_ref(physical);
        }
        let Some(own) = self.volumes.get(volume) else { return &[] };
        let parent = self.volumes.get(&own.parent).filter(|_| own.physicals.is_empty());
        &parent.unwrap_or(own).physicals
    }

    pub fn add_regions(&self, builder: &mut Builder) -> Result<()> {
        let volumes = self.runs.iter().filter_map(|(_, owners)| self.volumes.get(&owners[1]));
        let held: BTreeSet<_> = volumes.flat_map(|volume| &volume.partitions).collect();
        if (1..self.partitions).contains(&(held.len() as u64)) {
            builder.notice(format!(
                "This file holds {} of {} partitions, and so only a part of the body: save the mesh \
                 from Gmsh as one file.",
                held.len(),
                self.partitions
            ));
        }
        let grouped = self.runs.iter().any(|(_, owners)| !self.physicals(owners).is_empty());
        if !grouped && builder.regions.forget_names() {
            builder.notice(
                "The file names physical volumes but puts no element in them, as \"Save all\" \
                 does in MSH 2.2, so the regions are the elementary volumes. Save as 4.1 to keep \
                 the names."
                    .into(),
            );
        }
        for (cells, owners) in &self.runs {
            let volume = self.volumes.get(&owners[1]).map_or(owners[1], |volume| volume.parent);
            let numbers = match self.physicals(owners) {
                // Its bare number could be that of a physical group.
                [] if grouped => {
                    builder.regions.add(&format!("volume {volume}"), cells.clone())?;
                    continue;
                }
                [] => &[volume],
                physicals => physicals,
            };
            for number in numbers {
                // The sign of a physical tag is an orientation.
                cells.clone().try_for_each(|cell| builder.regions.label(cell, number.abs()))?;
            }
        }
        Ok(())
    }
}
