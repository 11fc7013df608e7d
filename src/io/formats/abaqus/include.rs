use super::blocks::{Block, split_blocks};
use crate::io::Source;
use crate::io::error::Result;
use crate::io::limits;

/// The file that a block names, without its folders.
fn input(block: &Block) -> Option<String> {
    let path = block
        .get("input")
        .filter(|_| ["include", "node", "element"].contains(&&block.keyword[..]))?;
    path.rsplit(['/', '\\']).next().map(Into::into)
}

pub fn included_names(bytes: &[u8]) -> Vec<String> {
    const MOST: usize = 50;
    if !bytes.trim_ascii_start().starts_with(b"*") {
        return Vec::new();
    }
    split_blocks(bytes).iter().filter_map(input).take(MOST).collect()
}

/// The text of `main`, with each of the `others` in the place that names it.
pub fn with_includes(main: &Source, others: &[Source]) -> Result<Vec<u8>> {
    let (mut text, room) =
        (Vec::new(), limits::unpacked(others.iter().map(|s| s.bytes.len()).sum()));
    append(main, others, (0, room), &mut text).map(|()| text)
}

fn append(
    source: &Source,
    others: &[Source],
    (depth, room): (usize, usize),
    text: &mut Vec<u8>,
) -> Result<()> {
    const DEEPEST: usize = 5;
    limits::check(depth, DEEPEST, "includes within includes")?;
    let mut copied = 0;
    for block in split_blocks(&source.bytes) {
        let named =
            |name: String| others.iter().find(|other| other.name.eq_ignore_ascii_case(&name));
        let Some(included) = input(&block).and_then(named) else { continue };
        text.extend(&source.bytes[copied..block.offset]);
        if block.keyword != "include" {
            let is_input =
                |part: &[u8]| part.trim_ascii().to_ascii_lowercase().starts_with(b"input");
            let kept = block.parameters.split(|&byte| byte == b',').filter(|part| !is_input(part));
            let kept: Vec<&[u8]> = kept.map(<[u8]>::trim_ascii).collect();
            text.extend([b"*", block.keyword.as_bytes(), &kept.join(&b','), b"\n"].concat());
        }
        append(included, others, (depth + 1, room), text)?;
        text.push(b'\n');
        copied = block.data.offset();
        limits::check(text.len(), room, "bytes with its includes")?;
    }
    text.extend(&source.bytes[copied..]);
    Ok(())
}
