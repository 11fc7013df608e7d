use std::collections::BTreeMap;

use super::finish::Tets;
use crate::io::error::Result;
use crate::io::limits::{self, MAX_MEMBERS, MAX_REGIONS};
use crate::mesh::Region;

/// Sets of cells, by number or by name. Sets that end up with the same name are one region.
#[derive(Default)]
pub struct Regions {
    numbered: BTreeMap<i64, Vec<u32>>,
    names: BTreeMap<i64, String>,
    named: Vec<(String, Vec<u32>)>,
    members: usize,
}

impl Regions {
    pub fn is_empty(&self) -> bool {
        self.members == 0
    }

    /// Puts a cell in the region with this number.
    pub fn label(&mut self, cell: usize, number: i64) -> Result<()> {
        self.numbered.entry(number).or_default().push(cell as u32);
        self.count(1)
    }

    /// Names a number, before or after it is used.
    pub fn name(&mut self, number: i64, name: String) {
        if !name.is_empty() {
            self.names.insert(number, name);
        }
    }

    /// Drops the names given to numbers, and says whether there were any.
    pub fn forget_names(&mut self) -> bool {
        !std::mem::take(&mut self.names).is_empty()
    }

    pub fn add(&mut self, name: &str, cells: impl IntoIterator<Item = usize>) -> Result<()> {
        let cells: Vec<u32> = cells.into_iter().map(|cell| cell as u32).collect();
        let count = cells.len();
        if count > 0 {
            self.named.push((name.to_owned(), cells));
        }
        self.count(count)
    }

    /// The cells that have this number.
    pub fn labelled(&self, number: i64) -> Vec<usize> {
        self.numbered.get(&number).into_iter().flatten().map(|&cell| cell as usize).collect()
    }

    fn count(&mut self, members: usize) -> Result<()> {
        self.members += members;
        limits::check(self.members, MAX_MEMBERS, "elements in all regions together")
    }

    pub(super) fn finish(self, tets: &Tets, notices: &mut Vec<String>) -> Vec<Region> {
        if self.numbered.len() + self.named.len() > MAX_REGIONS {
            notices.push(format!("The regions were dropped: there are more than {MAX_REGIONS}."));
            return Vec::new();
        }
        let numbered = self.numbered.into_iter().map(|(number, cells)| {
            (self.names.get(&number).cloned().unwrap_or_else(|| number.to_string()), cells)
        });
        let mut regions = Vec::new();
        let mut by_name = BTreeMap::new();
        for (name, cells) in numbered.chain(self.named) {
            let index = *by_name.entry(name.clone()).or_insert(regions.len());
            if index == regions.len() {
                regions.push(Region { name, tets: Vec::new() });
            }
            regions[index].tets.extend(cells.iter().flat_map(|&cell| tets.of_cell(cell as usize)));
        }
        for region in &mut regions {
            region.tets.sort_unstable();
            region.tets.dedup();
        }
        regions.retain(|region| !region.tets.is_empty());
        regions
    }
}
