use crate::io::error::{ReadError, Result, quote};
use crate::io::number::{self, Binary, Kind};
use crate::io::scanner::Scanner;
use crate::mesh::Vec3;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Version {
    V1,
    V2,
    V40,
    V41,
}

/// Reads the specification's `int`, `size_t` and `double`, which text files spell alike.
pub struct Source<'a> {
    pub scan: Scanner<'a>,
    pub version: Version,
    pub binary: bool,
    big_endian: bool,
    size_bytes: usize,
}

impl<'a> Source<'a> {
    pub fn new(scan: Scanner<'a>) -> Self {
        Self { scan, version: Version::V1, binary: false, big_endian: false, size_bytes: 8 }
    }

    /// Reads `$MeshFormat`, and returns the format's name.
    pub fn read_format(&mut self) -> Result<&'static str> {
        let word = self.scan.word();
        let name;
        (self.version, name) = match number::real(word) {
            Some(2.0..3.0) => (Version::V2, "Gmsh 2.2"),
            Some(4.0) => (Version::V40, "Gmsh 4.0"),
            Some(4.1) => (Version::V41, "Gmsh 4.1"),
            Some(_) => {
                let remedy = "save the mesh from Gmsh as version 4.1 or 2.2";
                let what = format!("MSH version {}", quote(word));
                return Err(ReadError::unsupported(self.scan.last_offset(), &what, remedy));
            }
            None => return Err(self.scan.expected("the MSH version", word)),
        };
        self.binary = self.scan.tag("0 for text or 1 for binary")? != 0;
        let size = self.scan.tag("the size of a number")?;
        if self.binary {
            self.size_bytes = match (size, self.version) {
                (8, _) => 8,
                (4, Version::V41) => 4,
                _ => return Err(self.scan.damaged(&format!("numbers cannot have {size} bytes"))),
            };
            self.scan.line();
            self.big_endian = match self.scan.take(4, "the byte-order check")? {
                [1, 0, 0, 0] => false,
                [0, 0, 0, 1] => true,
                _ => return Err(self.scan.damaged("the byte-order check is not 1")),
            };
        }
        Ok(name)
    }

    fn number(&mut self, kind: Kind, size: usize, what: &str) -> Result<f64> {
        self.scan.binary(Binary { kind, size, big_endian: self.big_endian }, what)
    }

    pub fn int(&mut self, what: &str) -> Result<i64> {
        if self.binary {
            Ok(self.number(Kind::Signed, 4, what)? as i64)
        } else {
            self.scan.integer(what)
        }
    }

    /// An `int` that is not negative.
    pub fn short_tag(&mut self, what: &str) -> Result<u64> {
        if self.binary {
            Ok(self.number(Kind::Unsigned, 4, what)? as u64)
        } else {
            self.scan.tag(what)
        }
    }

    pub fn size(&mut self, what: &str) -> Result<u64> {
        if self.binary {
            Ok(self.number(Kind::Unsigned, self.size_bytes, what)? as u64)
        } else {
            self.scan.tag(what)
        }
    }

    /// The tag of a node or element in the mesh's own sections.
    pub fn tag(&mut self, what: &str) -> Result<u64> {
        if self.version == Version::V41 { self.size(what) } else { self.short_tag(what) }
    }

    pub fn count(&mut self, things: &str) -> Result<usize> {
        if !self.binary {
            return self.scan.count(things);
        }
        let count = self.size("a count")?;
        self.scan.room_for(count, 4, things)
    }

    /// A count that is text even in a binary file.
    pub fn text_count(&mut self, things: &str) -> Result<usize> {
        let count = self.scan.count(things)?;
        if self.binary {
            self.scan.line();
        }
        Ok(count)
    }

    pub fn real(&mut self, what: &str) -> Result<f64> {
        if self.binary { self.number(Kind::Real, 8, what) } else { self.scan.real(what) }
    }

    pub fn vector(&mut self, what: &str) -> Result<Vec3> {
        Ok(Vec3::new(self.real(what)?, self.real(what)?, self.real(what)?))
    }

    pub fn skip_reals(&mut self, count: u64) -> Result<()> {
        (0..count).try_for_each(|_| self.real("a number").map(drop))
    }

    /// Where the next record starts.
    pub fn start_record(&mut self) -> usize {
        if self.binary { self.scan.offset() } else { self.scan.start_record() }
    }

    pub fn end_record(&self, start: usize) -> Result<()> {
        if self.binary { Ok(()) } else { self.scan.end_record(start) }
    }

    /// Reads the line that opens `$Nodes` or `$Elements` in MSH 4, and counts its blocks.
    pub fn block_count(&mut self, things: &str) -> Result<usize> {
        let blocks = self.count("blocks")?;
        self.count(things)?;
        if self.version == Version::V41 {
            self.size("the lowest tag")?;
            self.size("the highest tag")?;
        }
        Ok(blocks)
    }

    /// The dimension and tag of a block's entity.
    pub fn entity(&mut self) -> Result<(i64, i64)> {
        let (first, second) = (self.int("a block's header")?, self.int("a block's header")?);
        Ok(if self.version == Version::V41 { (first, second) } else { (second, first) })
    }
}
