//! From a file as it was saved to the bytes that readers expect.

use std::borrow::Cow;
use std::io::Read;

use super::error::{ReadError, Result};
use super::limits::{self, MAX_FILE_BYTES, MAX_NAME};

/// Undoes gzip, UTF-16, UTF-32, a byte-order mark and lone carriage returns.
///
/// Single-byte encodings stay as they are, because text and binary data may share a file.
pub fn unpack(bytes: &[u8]) -> Result<Cow<'_, [u8]>> {
    limits::check(bytes.len(), MAX_FILE_BYTES, "bytes")?;
    let limit = limits::unpacked(bytes.len());
    let mut bytes = Cow::Borrowed(bytes);
    // Twice, for a .gz that a server or a user packed again.
    for _ in 0..2 {
        if bytes.starts_with(&[0x1f, 0x8b]) {
            bytes = gunzip(&bytes, limit)?.into();
        }
    }
    if let Some(text) = from_wide_text(&bytes) {
        bytes = text.into_bytes().into();
    }
    const MARK: &[u8] = "\u{feff}".as_bytes();
    let marks = bytes.chunks(MARK.len()).take_while(|&chunk| chunk == MARK).count();
    match &mut bytes {
        Cow::Borrowed(bytes) => *bytes = &bytes[marks * MARK.len()..],
        Cow::Owned(bytes) => drop(bytes.drain(..marks * MARK.len())),
    }
    let head = &bytes[..bytes.len().min(4096)];
    if head.contains(&b'\r') && !head.contains(&b'\n') && !bytes.contains(&0) {
        bytes.to_mut().iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
    }
    Ok(bytes)
}

fn gunzip(packed: &[u8], limit: usize) -> Result<Vec<u8>> {
    let unpacked = || flate2::bufread::MultiGzDecoder::new(packed).take(limit as u64 + 1);
    let broken =
        |_| ReadError::new("the gzip archive is truncated or damaged: copy or download it again");
    // The size that an archive states may be false. Meshes pack to about a quarter, so anything
    // that goes on far beyond that is measured first, without keeping what comes out.
    let usual = packed.len().saturating_mul(16).min(limit / 4);
    let (mut stream, mut bytes) = (unpacked(), Vec::new());
    stream.by_ref().take(usual as u64).read_to_end(&mut bytes).map_err(broken)?;
    let rest = std::io::copy(&mut stream, &mut std::io::sink()).map_err(broken)? as usize;
    if rest > 0 {
        let size = bytes.len() + rest;
        limits::check(size, limit, "bytes once unpacked")?;
        bytes = Vec::with_capacity(size);
        unpacked().read_to_end(&mut bytes).map_err(broken)?;
    }
    Ok(bytes)
}

/// UTF-16 or UTF-32, known by its mark, or by the zero bytes of ASCII at its start.
fn from_wide_text(bytes: &[u8]) -> Option<String> {
    let is_ascii = |unit: u32| matches!(unit, 9 | 10 | 13 | 32..127);
    [(4, false), (4, true), (2, false), (2, true)].into_iter().find_map(|(width, big_endian)| {
        let units = bytes.chunks_exact(width).map(|unit| {
            let push = |value: u32, &byte: &u8| value << 8 | u32::from(byte);
            if big_endian { unit.iter().fold(0, push) } else { unit.iter().rfold(0, push) }
        });
        let marked = units.clone().next() == Some(0xfeff);
        if !marked && units.clone().take(8).filter(|&unit| is_ascii(unit)).count() < 8 {
            return None;
        }
        let unknown = char::REPLACEMENT_CHARACTER;
        Some(if width == 4 {
            units.map(|unit| char::from_u32(unit).unwrap_or(unknown)).collect()
        } else {
            char::decode_utf16(units.map(|unit| unit as u16))
                .map(|c| c.unwrap_or(unknown))
                .collect()
        })
    })
}

/// UTF-8 where the bytes are valid as that, else Windows-1252, which includes Latin-1.
pub fn text(bytes: &[u8]) -> Cow<'_, str> {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let letter = |&byte: &u8| match byte {
        0x80..0xa0 => FROM_0X80.chars().nth(usize::from(byte - 0x80)).unwrap_or('?'),
        _ => char::from(byte),
    };
    str::from_utf8(bytes).map_or_else(|_| bytes.iter().map(letter).collect(), Cow::Borrowed)
}

/// The name of a region or field: without its quotes, and safe to print on a terminal.
pub fn name(bytes: &[u8]) -> String {
    let bytes = match bytes.trim_ascii() {
        [b'"', inner @ .., b'"'] => inner.trim_ascii(),
        bare => bare,
    };
    text(bytes).chars().take(MAX_NAME).map(|c| if c.is_control() { ' ' } else { c }).collect()
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn an_archive_may_unpack_to_the_limit_and_no_further() {
        let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        packer.write_all(&[b' '; 100_000]).unwrap();
        let packed = packer.finish().unwrap();
        assert_eq!(gunzip(&packed, 100_000).unwrap(), [b' '; 100_000]);
        let message = gunzip(&packed, 99_999).unwrap_err().to_string();
        assert!(message.contains("99999 bytes once unpacked"), "{message}");
    }
}
