//! Numbers as files spell them, in text and in binary.

/// A whole number, with an optional sign.
#[inline]
pub fn integer(word: &[u8]) -> Option<i64> {
    let (sign, digits) = match word {
        [b'-', digits @ ..] => (-1, digits),
        [b'+', digits @ ..] => (1, digits),
        digits => (1, digits),
    };
    if digits.is_empty() || digits.len() > 18 {
        return None;
    }
    let mut value = 0;
    for &digit in digits {
        if !digit.is_ascii_digit() {
            return None;
        }
        value = 10 * value + i64::from(digit - b'0');
    }
    Some(sign * value)
}

/// A real number, which may be NaN or infinite.
#[inline]
pub fn real(word: &[u8]) -> Option<f64> {
    // Connectivity often comes as untyped numbers. A sign is left to the full parser, for -0.
    if let (Some(b'0'..=b'9'), Some(value)) = (word.first(), integer(word)) {
        return Some(value as f64);
    }
    let word = str::from_utf8(word).ok()?;
    word.parse().ok().or_else(|| unusual_real(word))
}

/// Fortran's `1D-9` and `1.0-100`, a decimal comma, a typeset minus, and Windows' NaNs.
fn unusual_real(word: &str) -> Option<f64> {
    if ["#IND", "#QNAN", "#INF", "nan("].iter().any(|mark| word.contains(mark)) {
        return Some(f64::NAN);
    }
    // meshio writes NumPy 2's repr into Gmsh files.
    if let Some(call) = word.strip_prefix("np.float") {
        return call.split_once('(')?.1.strip_suffix(')')?.parse().ok();
    }
    let (mut plain, mut length) = ([0; 64], 0);
    for letter in word.chars() {
        let byte = match letter {
            'd' | 'D' | 'q' | 'Q' => b'e',
            ',' => b'.',
            '\u{2212}' => b'-',
            _ => u8::try_from(letter).ok()?,
        };
        // Fortran drops the letter only to make room for a third digit.
        let before = &plain[..length];
        if matches!(byte, b'+' | b'-')
            && before.last().is_some_and(u8::is_ascii_digit)
            && before.contains(&b'.')
            && word.len() == length + 4
        {
            *plain.get_mut(length)? = b'e';
            length += 1;
        }
        *plain.get_mut(length)? = byte;
        length += 1;
    }
    str::from_utf8(&plain[..length]).ok()?.parse().ok()
}

/// The value as an index or tag, if it is one.
#[inline]
pub fn whole(value: f64) -> Option<u64> {
    (value as u64 as f64 == value).then_some(value as u64)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Signed,
    Unsigned,
    Real,
}

/// How a binary number is stored.
#[derive(Clone, Copy)]
pub struct Binary {
    pub kind: Kind,
    /// In bytes: 1, 2, 4 or 8.
    pub size: usize,
    pub big_endian: bool,
}

impl Binary {
    /// Decodes `size` bytes. Integers are exact up to 2^53, far beyond any count or tag.
    #[inline]
    pub fn decode(self, bytes: &[u8]) -> f64 {
        let push = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits =
            if self.big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rfold(0, push) };
        let spare = 64 - 8 * self.size;
        match self.kind {
            Kind::Unsigned => bits as f64,
            Kind::Signed => ((bits << spare) as i64 >> spare) as f64,
            Kind::Real if self.size == 4 => f32::from_bits(bits as u32).into(),
            Kind::Real => f64::from_bits(bits),
        }
    }

    pub fn decode_all(self, bytes: &[u8]) -> Vec<f64> {
        bytes.chunks_exact(self.size).map(|number| self.decode(number)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reals_are_read_in_every_spelling() {
        for word in ["-1.5e-100", "-1.5D-100", "-1.5-100", "-1,5E-100", "\u{2212}.15d-099"] {
            assert_eq!(real(word.as_bytes()), Some(-1.5e-100), "{word}");
        }
        assert_eq!(real(b"np.float64(0.5)"), Some(0.5));
        for word in ["", "1-2", "1.0-2.0", "1,2,3", "1.5x", "e5", "1,234.5"] {
            assert_eq!(real(word.as_bytes()), None, "{word}");
        }
    }
}
