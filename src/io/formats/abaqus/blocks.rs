use crate::io::decode;
use crate::io::scanner::{Scanner, keyword};

/// A keyword line, and the data lines up to the next one.
pub struct Block<'a> {
    /// In lower case, without spaces.
    pub keyword: String,
    pub parameters: &'a [u8],
    pub offset: usize,
    pub data: Scanner<'a>,
}

impl Block<'_> {
    /// Empty for a parameter that has no value.
    pub fn get(&self, key: &str) -> Option<String> {
        let mut quoted = false;
        let mut parameters = self.parameters.split(|&byte| {
            quoted ^= byte == b'"';
            byte == b',' && !quoted
        });
        parameters.find_map(|parameter| {
            let mut halves = parameter.splitn(2, |&byte| byte == b'=');
            let is_key = halves.next()?.trim_ascii().eq_ignore_ascii_case(key.as_bytes());
            is_key.then(|| decode::name(halves.next().unwrap_or(b"")))
        })
    }
}

pub fn split_blocks(bytes: &[u8]) -> Vec<Block<'_>> {
    let mut scan = Scanner::new(bytes);
    let mut blocks: Vec<Block> = Vec::new();
    while !scan.is_done() {
        let (offset, mut line) = (scan.offset(), scan.line());
        if !line.starts_with(b"*") || line.starts_with(b"**") {
            continue;
        }
        // A comma at the end continues a keyword line, though some writers just leave one there.
        while line.ends_with(b",")
            && scan.peek_row().rest().contains(&b'=')
            && scan.next_byte() != Some(b'*')
        {
            line = scan.line();
        }
        let text = &bytes[offset + 1..scan.offset()];
        let (name, parameters) =
            text.split_at(text.iter().position(|&b| b == b',').unwrap_or(text.len()));
        if let Some(last) = blocks.last_mut() {
            last.data = last.data.part(last.data.offset()..offset);
        }
        // Within a block's data, only comment lines start with an asterisk.
        let data = scan.with_commas().with_comments(b'*');
        let keyword = keyword(name).replace(char::is_whitespace, "");
        blocks.push(Block { keyword, parameters, offset, data });
    }
    blocks
}
