//! A cursor over a file's words, lines and binary numbers. It copies nothing.

use super::error::{ReadError, Result, quote};
use super::number::{self, Binary};
use crate::mesh::Vec3;

/// Every method that can fail takes `what` it expects, for the message.
#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    /// The file from its start to the end of what may be read, so that offsets are the file's.
    bytes: &'a [u8],
    file_size: usize,
    at: usize,
    /// Where the last word, line or number began.
    last: usize,
    separator: u8,
    comment: u8,
}

impl<'a> Scanner<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, file_size: bytes.len(), at: 0, last: 0, separator: b' ', comment: b' ' }
    }

    /// Skips from `mark` to the end of the line, wherever a word could begin.
    pub fn with_comments(self, mark: u8) -> Self {
        Self { comment: mark, ..self }
    }

    /// Takes commas as white space.
    pub fn with_commas(self) -> Self {
        Self { separator: b',', ..self }
    }

    pub fn without_commas(self) -> Self {
        Self { separator: b' ', ..self }
    }

    /// A scanner over a part of the same file.
    pub fn part(self, range: std::ops::Range<usize>) -> Self {
        Self { bytes: &self.bytes[..range.end], at: range.start, last: range.start, ..self }
    }

    pub fn offset(&self) -> usize {
        self.at
    }

    pub fn last_offset(&self) -> usize {
        self.last
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.bytes[self.at..]
    }

    /// An error at what was read last.
    pub fn damaged(&self, cause: &str) -> ReadError {
        ReadError::damaged(self.last, cause)
    }

    #[cold]
    pub fn expected(&self, what: &str, found: &[u8]) -> ReadError {
        let ends = self.bytes.len() == self.file_size && self.at == self.file_size;
        if !found.is_empty() {
            let cut = if ends { ", where the file ends as if truncated" } else { "" };
            self.damaged(&format!("expected {what}, but found {}{cut}", quote(found)))
        } else if ends {
            let end = self.bytes.trim_ascii_end().len();
            ReadError::cut_short(end, &format!("the file ends where {what} should be"))
        } else {
            self.damaged(&format!("{what} is missing"))
        }
    }

    #[inline]
    fn is_gap(&self, byte: u8) -> bool {
        byte <= b' ' || byte == self.separator
    }

    /// Moves to the next word, and returns its first byte.
    #[inline]
    pub fn next_byte(&mut self) -> Option<u8> {
        loop {
            let byte = *self.bytes.get(self.at)?;
            if self.is_gap(byte) {
                self.at += 1;
            } else if byte == self.comment {
                self.at = self.line_end();
            } else {
                return Some(byte);
            }
        }
    }

    pub fn is_done(&mut self) -> bool {
        self.next_byte().is_none()
    }

    /// The next word, which is empty at the end.
    #[inline]
    pub fn word(&mut self) -> &'a [u8] {
        self.next_byte();
        let rest = self.rest();
        let length = rest.iter().position(|&byte| self.is_gap(byte)).unwrap_or(rest.len());
        self.last = self.at;
        self.at += length;
        &rest[..length]
    }

    /// The words that are left.
    pub fn words(mut self) -> impl Iterator<Item = &'a [u8]> {
        std::iter::from_fn(move || Some(self.word()).filter(|word| !word.is_empty()))
    }

    /// Passes the next word if it is `keyword`, in any letter case.
    pub fn accept(&mut self, keyword: &str) -> bool {
        let mut ahead = *self;
        let found = ahead.word().eq_ignore_ascii_case(keyword.as_bytes());
        if found {
            *self = ahead;
        }
        found
    }

    pub fn expect(&mut self, keyword: &str) -> Result<()> {
        if self.accept(keyword) {
            return Ok(());
        }
        let found = self.word();
        Err(self.expected(keyword, found))
    }

    fn line_end(&self) -> usize {
        self.rest().iter().position(|&byte| byte == b'\n').map_or(self.bytes.len(), |n| self.at + n)
    }

    /// The rest of this line, trimmed. Binary data starts where this leaves off.
    pub fn line(&mut self) -> &'a [u8] {
        let end = self.line_end();
        self.last = self.at;
        self.at = self.bytes.len().min(end + 1);
        self.bytes[self.last..end].trim_ascii()
    }

    /// A scanner over the next line that is not blank.
    pub fn row(&mut self) -> Self {
        self.next_byte();
        let row = self.part(self.at..self.line_end());
        self.last = self.at;
        self.at = row.bytes.len();
        row
    }

    /// The next row, without passing it.
    pub fn peek_row(mut self) -> Self {
        self.row()
    }

    /// The number of words in the next row.
    pub fn row_width(self) -> usize {
        self.peek_row().words().count()
    }

    /// Checks that a row holds no more values.
    pub fn end_row(&mut self) -> Result<()> {
        match self.word() {
            [] => Ok(()),
            extra => Err(self.expected("the end of the line", extra)),
        }
    }

    /// Where the next record starts.
    pub fn start_record(&mut self) -> usize {
        self.next_byte();
        self.at
    }

    /// In a format that may break its lines anywhere, catches a record that began at `start`
    /// and ran on into the middle of another line.
    pub fn end_record(&self, start: usize) -> Result<()> {
        let next = self.rest().iter().find(|&&byte| byte == b'\n' || !self.is_gap(byte));
        let mid_line = next.is_some_and(|&byte| byte != b'\n' && byte != self.comment);
        if mid_line && self.bytes[start..self.at].contains(&b'\n') {
            return Err(ReadError::damaged(start, "this line has too few or too many values"));
        }
        Ok(())
    }

    pub fn integer(&mut self, what: &str) -> Result<i64> {
        let word = self.word();
        number::integer(word).ok_or_else(|| self.expected(what, word))
    }

    /// A whole number that is not negative.
    pub fn tag(&mut self, what: &str) -> Result<u64> {
        let word = self.word();
        let tag = number::integer(word).and_then(|value| u64::try_from(value).ok());
        tag.ok_or_else(|| self.expected(what, word))
    }

    /// Replaces `tags` with the next `count` node numbers.
    pub fn node_tags(&mut self, count: usize, tags: &mut Vec<u64>) -> Result<()> {
        tags.clear();
        for _ in 0..count {
            tags.push(self.tag("a node number")?);
        }
        Ok(())
    }

    /// The number of `things` that follow. It is safe to allocate for.
    pub fn count(&mut self, things: &str) -> Result<usize> {
        let word = self.word();
        match number::integer(word) {
            Some(count @ 0..) => self.room_for(count as u64, 1, things),
            _ => Err(self.expected(&format!("the number of {things}"), word)),
        }
    }

    /// Checks that the rest of the file could hold `count` things of `size` bytes.
    pub fn room_for(&self, count: u64, size: usize, things: &str) -> Result<usize> {
        let left = self.file_size - self.at;
        if count.saturating_mul(size as u64) > left as u64 {
            let cause = format!("the file promises {count} {things}, but only {left} bytes follow");
            return Err(ReadError::cut_short(self.last, &cause));
        }
        Ok(count as usize)
    }

    pub fn real(&mut self, what: &str) -> Result<f64> {
        let word = self.word();
        number::real(word).ok_or_else(|| self.expected(what, word))
    }

    pub fn vector(&mut self, what: &str) -> Result<Vec3> {
        Ok(Vec3::new(self.real(what)?, self.real(what)?, self.real(what)?))
    }

    /// A point of two or three dimensions.
    pub fn point(&mut self, dimensions: usize) -> Result<Vec3> {
        let mut point = Vec3::ZERO;
        for axis in 0..dimensions.min(3) {
            point[axis] = self.real("a coordinate")?;
        }
        Ok(point)
    }

    /// The next `count` bytes, as they are.
    pub fn take(&mut self, count: usize, what: &str) -> Result<&'a [u8]> {
        let Some(bytes) = self.rest().get(..count) else {
            let cause = format!("the file ends where {what} should be");
            return Err(ReadError::cut_short(self.at, &cause));
        };
        self.last = self.at;
        self.at += count;
        Ok(bytes)
    }

    pub fn binary(&mut self, layout: Binary, what: &str) -> Result<f64> {
        Ok(layout.decode(self.take(layout.size, what)?))
    }
}

/// Where `needle` first occurs, in any letter case.
pub fn find(bytes: &[u8], needle: &str) -> Option<usize> {
    let needle = needle.as_bytes();
    let matches = |at: &[u8]| at[0] | 32 == needle[0] | 32 && at.eq_ignore_ascii_case(needle);
    bytes.windows(needle.len()).position(matches)
}

/// A keyword in lower case, to match on.
pub fn keyword(word: &[u8]) -> String {
    String::from_utf8_lossy(&word[..word.len().min(256)]).to_ascii_lowercase()
}
