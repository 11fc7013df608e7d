//! The ways in which VTK's XML files store an array's bytes.

use std::borrow::Cow;
use std::io::Read;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_PAD_INDIFFERENT as BASE64;

use crate::io::error::{ReadError, Result, quote};
use crate::io::limits::{self, MAX_NUMBERS};
use crate::io::number::{Binary, Kind};
use crate::io::xml::Element;

#[derive(Clone, Copy)]
enum Compressor {
    Zlib,
    Lz4,
}

/// What a file's root element says of its binary arrays.
pub struct Encoding {
    pub header: Binary,
    /// An unknown compressor is an error only if an array needs it.
    compressor: Option<Result<Compressor>>,
    /// What the file's arrays have come to so far.
    bytes: usize,
    numbers: usize,
    most_bytes: usize,
}

impl Encoding {
    pub fn of(root: &Element, file_size: usize) -> Self {
        let is = |key, value| root.get(key).is_some_and(|v| v.eq_ignore_ascii_case(value));
        let size = if is("header_type", "UInt64") { 8 } else { 4 };
        let header =
            Binary { kind: Kind::Unsigned, size, big_endian: is("byte_order", "BigEndian") };
        let compressor = root.get("compressor").filter(|name| !name.is_empty()).map(|name| {
            if is("compressor", "vtkZLibDataCompressor") {
                Ok(Compressor::Zlib)
            } else if is("compressor", "vtkLZ4DataCompressor") {
                Ok(Compressor::Lz4)
            } else {
                let remedy = "save the file with zlib, LZ4 or no compression";
                Err(ReadError::unsupported(root.offset, &quote(name.as_bytes()), remedy))
            }
        });
        Self { header, compressor, bytes: 0, numbers: 0, most_bytes: limits::unpacked(file_size) }
    }

    /// The numbers of the array whose header starts `stored`, and which is defined at `offset`.
    pub fn numbers(&mut self, stored: &[u8], layout: Binary, offset: usize) -> Result<Vec<f64>> {
        let short =
            || ReadError::cut_short(offset, "an array has fewer bytes than its header says");
        let width = self.header.size;
        let word = |index: usize| {
            let bytes = stored.get(index.checked_mul(width)?..)?.get(..width)?;
            Some(self.header.decode(bytes) as usize)
        };
        let mut spend = |bytes: usize| {
            self.bytes = self.bytes.saturating_add(bytes);
            limits::check(self.bytes, self.most_bytes, "bytes once unpacked")?;
            self.numbers += bytes / layout.size;
            limits::check(self.numbers, MAX_NUMBERS, "numbers")
        };
        let first = word(0).ok_or_else(short)?;
        let Some(compressor) = self.compressor.clone().transpose()? else {
            let bytes = stored[width..].get(..first).ok_or_else(short)?;
            spend(first)?;
            return Ok(layout.decode_all(bytes));
        };
        // The number of blocks, their size, the last one's size, then each one's packed size.
        let (blocks, size, last) = (first, word(1).ok_or_else(short)?, word(2).ok_or_else(short)?);
        let mut packed =
            stored.get(blocks.saturating_add(3).saturating_mul(width)..).ok_or_else(short)?;
        let size_of = |block| if block + 1 == blocks && last != 0 { last } else { size };
        let total = (0..blocks).map(size_of).fold(0, usize::saturating_add);
        // Neither compressor packs tighter than this.
        const BEST_RATIO: usize = 1100;
        if total / BEST_RATIO > packed.len() {
            return Err(short());
        }
        spend(total)?;
        let mut bytes = vec![0; total];
        let mut rest = &mut bytes[..];
        for block in 0..blocks {
            let (source, target);
            (source, packed) =
                word(3 + block).and_then(|n| packed.split_at_checked(n)).ok_or_else(short)?;
            (target, rest) = rest.split_at_mut(size_of(block));
            if !inflate(compressor, source, target) {
                return Err(ReadError::cut_short(offset, "an array cannot be decompressed"));
            }
        }
        Ok(layout.decode_all(&bytes))
    }
}

fn inflate(compressor: Compressor, source: &[u8], target: &mut [u8]) -> bool {
    match compressor {
        Compressor::Lz4 => {
            lz4_flex::block::decompress_into(source, target).is_ok_and(|n| n == target.len())
        }
        Compressor::Zlib => {
            let mut stream = flate2::bufread::ZlibDecoder::new(source);
            // Reading on to the end verifies the checksum.
            stream.read_exact(target).is_ok() && stream.read(&mut [0]).is_ok_and(|more| more == 0)
        }
    }
}

/// Header and data may be encoded apart, so padding can stand in the middle.
pub fn from_base64(text: &[u8], offset: usize) -> Result<Vec<u8>> {
    let mut text = Cow::Borrowed(text.trim_ascii());
    if text.iter().any(u8::is_ascii_whitespace) {
        text.to_mut().retain(|byte| !byte.is_ascii_whitespace());
    }
    let mut bytes = Vec::new();
    for run in text.split(|&byte| byte == b'=') {
        let invalid = |_| ReadError::cut_short(offset, "an array is not valid base64");
        BASE64.decode_vec(run, &mut bytes).map_err(invalid)?;
    }
    Ok(bytes)
}
