use super::builder::Builder;
use super::error::{ReadError, Result};
use super::{Loaded, Source, csv, decode, foreign, formats};

pub enum Content {
    Mesh(fn(&[u8]) -> Result<Builder>),
    Part(Part),
    Table,
    Json,
}

pub enum Part {}

impl Part {
    pub fn alone(self, _: &str) -> ReadError {
        match self {}
    }
}

pub fn content(name: &str, bytes: &[u8]) -> Result<Content> {
    if let Some(refusal) = foreign::by_signature(bytes) {
        return Err(refusal);
    }
    let head = &bytes[..bytes.len().min(1 << 16)];
    match head.trim_ascii_start().first() {
        Some(b'$') => Ok(Content::Mesh(formats::gmsh::read)),
        Some(b'{') => Ok(Content::Json),
        _ if csv::is_table(&decode::text(head)) => Ok(Content::Table),
        _ => Err(foreign::by_guess(name, head)),
    }
}

pub fn together(_: &[Source]) -> Result<Loaded> {
    Err(ReadError::new("open one file at a time"))
}
