use super::entities::Groups;
use super::source::{Source, Version};
use crate::io::builder::{Builder, Shape};
use crate::io::error::{ReadError, Result};

/// Runs of element types: the first type, the shape if it has a volume, and the node counts.
const TYPES: &[(i64, Option<Shape>, &[u16])] = &[
    (1, None, &[2, 3, 4]),
    (4, Some(Shape::Tet), &[4]),
    (5, Some(Shape::Hex), &[8]),
    (6, Some(Shape::Prism), &[6]),
    (7, Some(Shape::Pyramid), &[5]),
    (8, None, &[3, 6, 9]),
    (11, Some(Shape::Tet), &[10]),
    (12, Some(Shape::Hex), &[27]),
    (13, Some(Shape::Prism), &[18]),
    (14, Some(Shape::Pyramid), &[14]),
    (15, None, &[1, 8]),
    (17, Some(Shape::Hex), &[20]),
    (18, Some(Shape::Prism), &[15]),
    (19, Some(Shape::Pyramid), &[13]),
    (20, None, &[9, 10, 12, 15, 15, 21, 4, 5, 6]),
    (29, Some(Shape::Tet), &[20, 35, 56, 22, 28]),
    (36, None, &[16, 25, 36, 12, 16, 20, 28, 36, 45, 55, 66, 49, 64, 81, 100, 121]),
    (52, None, &[18, 21, 24, 27, 30, 24, 28, 32, 36, 40, 7, 8, 9, 10, 11]),
    (71, Some(Shape::Tet), &[84, 120, 165, 220, 286]),
    (79, Some(Shape::Tet), &[34, 40, 46, 52, 58]),
    (90, Some(Shape::Prism), &[40, 75]),
    (92, Some(Shape::Hex), &[64, 125, 216, 343, 512, 729, 1000, 32, 44, 56, 68, 80, 92, 104]),
    (106, Some(Shape::Prism), &[126, 196, 288, 405, 550, 24, 33, 42, 51, 60, 69, 78]),
    (118, Some(Shape::Pyramid), &[30, 55, 91, 140, 204, 285, 385, 21, 29, 37, 45, 53, 61, 69]),
    (137, Some(Shape::Tet), &[16]),
    (140, None, &[4]),
];

type ElementType = (Option<Shape>, u16);

struct Reader<'r, 'a> {
    source: &'r mut Source<'a>,
    builder: &'r mut Builder,
    groups: &'r mut Groups,
    nodes: Vec<u64>,
}

pub fn read(source: &mut Source, builder: &mut Builder, groups: &mut Groups) -> Result<()> {
    let mut reader = Reader { source, builder, groups, nodes: Vec::new() };
    if reader.source.version >= Version::V40 { reader.blocks() } else { reader.list() }
}

impl Reader<'_, '_> {
    fn blocks(&mut self) -> Result<()> {
        for _ in 0..self.source.block_count("elements")? {
            let (_, entity) = self.source.entity()?;
            let kind = self.element_type()?;
            for _ in 0..self.source.count("elements")? {
                let start = self.source.start_record();
                let tag = self.source.tag("an element number")?;
                self.element(tag, kind, [0, entity], start)?;
            }
        }
        Ok(())
    }

    /// MSH 1 and 2. A binary file gives the type and the number of tags once for each run.
    fn list(&mut self) -> Result<()> {
        let mut run = ((None, 0), 0, 0);
        for _ in 0..self.source.text_count("elements")? {
            while self.source.binary && run.1 == 0 {
                let kind = self.element_type()?;
                run = (kind, self.source.short_tag("a count")?, self.source.short_tag("a count")?);
            }
            let start = self.source.start_record();
            let tag = self.source.tag("an element number")?;
            let (kind, labels) = if self.source.binary {
                run.1 -= 1;
                (run.0, run.2)
            } else if self.source.version == Version::V1 {
                // The physical group, the entity, and the number of nodes.
                (self.element_type()?, 3)
            } else {
                (self.element_type()?, self.source.short_tag("the number of tags")?)
            };
            let mut owners = [0, 0];
            for index in 0..labels {
                let label = self.source.int("an element's tag")?;
                if index < 2 {
                    owners[index as usize] = label;
                }
            }
            self.element(tag, kind, owners, start)?;
        }
        Ok(())
    }

    fn element_type(&mut self) -> Result<ElementType> {
        let number = self.source.int("an element type")?;
        let known = TYPES.iter().find_map(|&(first, shape, nodes)| {
            Some((shape, *nodes.get(usize::try_from(number - first).ok()?)?))
        });
        known.ok_or_else(|| {
            let remedy = "mesh with tetrahedra, or export the file again if it is damaged";
            let what = format!("element type {number}");
            ReadError::unsupported(self.source.scan.last_offset(), &what, remedy)
        })
    }

    fn element(
        &mut self,
        tag: u64,
        kind: ElementType,
        owners: [i64; 2],
        start: usize,
    ) -> Result<()> {
        self.nodes.clear();
        for _ in 0..kind.1 {
            self.nodes.push(self.source.tag("a node number")?);
        }
        self.source.end_record(start)?;
        match kind.0 {
            Some(_) if self.groups.is_ghost(owners[1]) => {
                self.builder
                    .notice("Ghost cells, which belong to other partitions, were left out.".into());
            }
            Some(shape) => {
                self.groups.add(self.builder.cell(tag, shape, &self.nodes, start)?, owners)
            }
            None => self.builder.skipped += 1,
        }
        Ok(())
    }
}
