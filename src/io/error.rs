use std::fmt;

pub(super) type Result<T> = std::result::Result<T, ReadError>;

/// Why a file could not be read. Displays as "file, place: cause: remedy".
#[derive(Clone, Debug, PartialEq)]
pub struct ReadError(Box<Details>);

#[derive(Clone, Debug, PartialEq)]
struct Details {
    message: String,
    /// Readers know only a byte offset. Lines are counted once, when the error leaves them.
    offset: Option<usize>,
    place: Option<String>,
}

impl ReadError {
    #[cold]
    pub(super) fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Details { message: message.into(), offset: None, place: None }))
    }

    #[cold]
    pub(super) fn at(offset: usize, message: impl Into<String>) -> Self {
        Self(Box::new(Details { message: message.into(), offset: Some(offset), place: None }))
    }

    #[cold]
    pub(super) fn damaged(offset: usize, cause: &str) -> Self {
        Self::at(offset, format!("{cause}: correct the file, or export it again"))
    }

    #[cold]
    pub(super) fn cut_short(offset: usize, cause: &str) -> Self {
        let remedy = "copy or export it again";
        Self::at(offset, format!("{cause}, so it is truncated or damaged: {remedy}"))
    }

    #[cold]
    pub(super) fn unsupported(offset: usize, what: &str, remedy: &str) -> Self {
        Self::at(offset, format!("{what} is not supported: {remedy}"))
    }

    /// Names the file, unless one is named already, and the line or (in binary data) the offset.
    pub(super) fn in_file(mut self, name: &str, bytes: &[u8]) -> Self {
        let before = self.0.offset.map(|offset| &bytes[..offset.min(bytes.len())]);
        self.0.place.get_or_insert_with(|| match before {
            None => name.to_owned(),
            Some(before) if before.contains(&0) => format!("{name}, byte offset {}", before.len()),
            Some(before) => {
                let line = 1 + before.iter().filter(|&&byte| byte == b'\n').count();
                format!("{name}, line {line}")
            }
        });
        self
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0.place {
            Some(place) => write!(f, "{place}: {}", self.0.message),
            None => f.write_str(&self.0.message),
        }
    }
}

impl std::error::Error for ReadError {}

/// A piece of a file, quoted and short enough for a message.
pub(super) fn quote(bytes: &[u8]) -> String {
    const LONGEST: usize = 40;
    let more = if bytes.len() > LONGEST { "…" } else { "" };
    format!("\"{}{more}\"", super::decode::name(&bytes[..bytes.len().min(LONGEST)]))
}
