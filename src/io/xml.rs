//! A walk over XML elements that keeps their places for messages.

use std::borrow::Cow;
use std::ops::Range;

use quick_xml::events::{BytesStart, Event};

use super::error::{ReadError, Result, quote};
use super::limits::{self, MAX_XML_DEPTH};
use super::{decode, number};

pub enum Node<'a> {
    Open(Element<'a>),
    /// Where a text stands, and how many elements are open around it.
    Text(Range<usize>, usize),
}

pub struct Element<'a> {
    pub name: &'a str,
    /// The number of elements around this one.
    pub depth: usize,
    pub offset: usize,
    attributes: Vec<(&'a str, Cow<'a, str>)>,
}

impl<'a> Element<'a> {
    fn new(start: &'a BytesStart, depth: usize, offset: usize) -> Result<Self> {
        let name = &start[..start.len() - start.attributes_raw().len()];
        let mut attributes = Vec::with_capacity(6);
        for attribute in start.attributes().with_checks(false) {
            let attribute = attribute.map_err(|_| {
                ReadError::damaged(offset, "an XML attribute lacks its value or its quotes")
            })?;
            attributes.push((attribute.key.0, attribute.value));
        }
        Ok(Self { name, depth, offset, attributes })
    }

    pub fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        let found = self.attributes.iter().find(|(name, _)| name.eq_ignore_ascii_case(key));
        found.map(|(_, value)| value.trim_ascii())
    }

    /// An attribute that holds a user's name for something. Empty if it is absent.
    pub fn label(&self, key: &str) -> String {
        let raw = self.get(key).unwrap_or("");
        decode::name(quick_xml::escape::unescape(raw).unwrap_or(raw.into()).as_bytes())
    }

    pub fn tag(&self, key: &str) -> Result<u64> {
        self.parse(key, |value| u64::try_from(number::integer(value)?).ok())
    }

    pub fn size(&self, key: &str) -> Result<usize> {
        Ok(usize::try_from(self.tag(key)?).unwrap_or(usize::MAX))
    }

    pub fn real(&self, key: &str) -> Result<f64> {
        self.parse(key, number::real)
    }

    /// An attribute that lists `N` numbers.
    pub fn reals<const N: usize>(&self, key: &str) -> Result<[f64; N]> {
        self.parse(key, |list| {
            let words = list.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
            words.map(number::real).collect::<Option<Vec<_>>>()?.try_into().ok()
        })
    }

    fn parse<T>(&self, key: &str, parse: impl Fn(&[u8]) -> Option<T>) -> Result<T> {
        self.get(key).and_then(|value| parse(value.as_bytes())).ok_or_else(|| self.invalid(key))
    }

    #[cold]
    pub fn invalid(&self, key: &str) -> ReadError {
        let fault = self
            .get(key)
            .map_or("is missing".into(), |value| format!("cannot be {}", quote(value.as_bytes())));
        ReadError::damaged(self.offset, &format!("the attribute {key} {fault}"))
    }
}

/// Visits every element and text. At the end, exactly `left_open` elements must still be open.
pub fn walk(text: &str, left_open: usize, visit: &mut dyn FnMut(Node) -> Result<()>) -> Result<()> {
    let mut reader = quick_xml::Reader::from_str(text);
    let mut depth = 0;
    loop {
        let offset = reader.buffer_position() as usize;
        let event = reader.read_event().map_err(|error| {
            let cause: String = error.to_string().chars().take(160).collect();
            let cause = decode::name(cause.as_bytes());
            ReadError::cut_short(offset, &format!("the XML is broken ({cause})"))
        })?;
        match event {
            Event::Start(start) => {
                visit(Node::Open(Element::new(&start, depth, offset)?))?;
                depth += 1;
                limits::check(depth, MAX_XML_DEPTH, "levels of nested XML")?;
            }
            Event::Empty(start) => visit(Node::Open(Element::new(&start, depth, offset)?))?,
            Event::End(_) => depth -= 1,
            Event::Text(_) => visit(Node::Text(offset..reader.buffer_position() as usize, depth))?,
            Event::Eof if depth == left_open => return Ok(()),
            Event::Eof => return Err(ReadError::cut_short(offset, "the XML ends too early")),
            _ => {}
        }
    }
}
