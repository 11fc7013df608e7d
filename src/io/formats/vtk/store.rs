use std::ops::Range;

use glam::DMat3;

use super::dataset::{Dataset, check_length};
use super::encoding::{Encoding, from_base64};
use crate::io::builder::DataArray;
use crate::io::error::Result;
use crate::io::limits::{self, MAX_FILE_BYTES};
use crate::io::number::{Binary, Kind};
use crate::io::scanner::{Scanner, find, keyword};
use crate::mesh::Vec3;

/// An array as its element describes it. Its numbers may come only after the XML.
pub struct Entry {
    /// The element around it, in lower case.
    pub section: String,
    pub piece: usize,
    pub array: DataArray,
    pub kind: Kind,
    pub size: usize,
    pub storage: Storage,
}

pub enum Storage {
    Text(Range<usize>),
    Base64(Range<usize>),
    Appended(usize),
}

pub enum Piece {
    Listed {
        points: usize,
        cells: usize,
    },
    /// The lowest and highest index along each axis.
    Extent([f64; 6]),
}

/// How many there are along each axis of an extent.
pub fn nodes_of([x0, x1, y0, y1, z0, z1]: [f64; 6]) -> [usize; 3] {
    [x1 - x0, y1 - y0, z1 - z0].map(|cells| (cells + 1.0) as usize)
}

/// Where the arrays' numbers are.
pub struct Store<'a> {
    text: &'a [u8],
    appended: &'a [u8],
    /// The offsets of appended arrays, if they are base64.
    starts: Option<Vec<usize>>,
    base64_read: usize,
    encoding: Encoding,
}

impl<'a> Store<'a> {
    pub fn new(text: &'a str, tail: &'a [u8], encoding: Encoding, entries: &[Entry]) -> Self {
        let (tag, mut appended) = tail.split_at(find(tail, "_").map_or(tail.len(), |at| at + 1));
        let starts = find(tag, "base64").map(|_| {
            appended = &appended[..find(appended, "<").unwrap_or(appended.len())];
            let start = |entry: &Entry| match entry.storage {
                Storage::Appended(start) => Some(start),
                _ => None,
            };
            entries.iter().filter_map(start).collect()
        });
        Self { text: text.as_bytes(), appended, starts, base64_read: 0, encoding }
    }

    fn scanner(&self, entry: &Entry) -> Option<Scanner<'a>> {
        let Storage::Text(range) = &entry.storage else { return None };
        Some(Scanner::new(self.text).part(range.clone()))
    }

    pub fn load(&mut self, entry: &Entry) -> Result<DataArray> {
        let mut array = entry.array.clone();
        let (decoded, offset) = (|text| from_base64(text, entry.array.offset), array.offset);
        let stored: std::borrow::Cow<[u8]> = match (&entry.storage, &self.starts) {
            (Storage::Text(range), _) => {
                let mut scan = Scanner::new(self.text).part(range.clone());
                let count = scan.words().count();
                return array.read(&mut scan, count).map(|()| array);
            }
            (Storage::Base64(range), _) if range.is_empty() => return Ok(array),
            (Storage::Base64(range), _) => decoded(&self.text[range.clone()])?.into(),
            (&Storage::Appended(start), None) => self.appended.get(start..).unwrap_or(&[]).into(),
            (&Storage::Appended(start), Some(starts)) => {
                let later = starts.iter().copied().filter(|&next| next > start);
                let text = self
                    .appended
                    .get(start..later.fold(self.appended.len(), usize::min))
                    .unwrap_or(&[]);
                self.base64_read += text.len();
                limits::check(self.base64_read, MAX_FILE_BYTES, "bytes")?;
                decoded(text)?.into()
            }
        };
        let layout = Binary { kind: entry.kind, size: entry.size, ..self.encoding.header };
        array.values = self.encoding.numbers(&stored, layout, offset)?;
        Ok(array)
    }

    pub fn dataset<'e>(
        &mut self,
        piece: &Piece,
        image: Option<(Vec3, DMat3)>,
        entries: impl Iterator<Item = &'e Entry>,
    ) -> Result<Dataset<'a>> {
        let file_size = self.text.len() + self.appended.len();
        let mut dataset = Dataset { file_size, ..Dataset::default() };
        let mut offsets = DataArray::new("offsets".into(), 1, 0);
        (dataset.points.name, dataset.types.name) = ("Points".into(), "types".into());
        let mut axes = Vec::new();
        for entry in entries {
            let useful = matches!(entry.array.components, 1 | 3);
            match (entry.section.as_str(), keyword(entry.array.name.as_bytes()).as_str()) {
                ("points", _) => dataset.points = self.load(entry)?,
                ("coordinates", _) => axes.push(self.load(entry)?),
                ("cells", "connectivity") => {
                    dataset.connectivity = self.load(entry)?;
                    dataset.connectivity_text = self.scanner(entry);
                }
                ("cells", "offsets") => offsets = self.load(entry)?,
                ("cells", "types") => dataset.types = self.load(entry)?,
                ("pointdata", _) if useful => dataset.point_data.push(self.load(entry)?),
                ("celldata", _) if useful => dataset.cell_data.push(self.load(entry)?),
                _ => {}
            }
        }
        match *piece {
            Piece::Listed { points, cells } => {
                if dataset.points.components == 2 {
                    let (pairs, _) = dataset.points.values.as_chunks();
                    dataset.points.values = pairs.iter().flat_map(|&[x, y]| [x, y, 0.0]).collect();
                }
                check_length(&dataset.points, 3, points, "points")?;
                check_length(&offsets, 1, cells, "cells")?;
                dataset.set_cell_ends(&offsets.values, offsets.offset)?;
            }
            Piece::Extent(extent) => {
                let low = Vec3::new(extent[0], extent[2], extent[4]);
                dataset.grid = Some(nodes_of(extent));
                if let Some((origin, axes)) = image {
                    dataset.set_grid_points(&|at| {
                        origin + axes * (low + Vec3::from(at.map(|i| i as f64)))
                    })?;
                } else if !axes.is_empty() {
                    dataset.set_grid_axes(&axes)?;
                }
            }
        }
        Ok(dataset)
    }
}
