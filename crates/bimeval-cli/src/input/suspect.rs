//! Numbers that are elements of the ring, but perhaps not those that their writer meant.

use bimeval::BigUint;
use fastpoly_text::unstable::{self, rounded_at};

use crate::{CellRing, error::quoted};

/// What to look out for in the numbers of one ring.
#[derive(Clone, Default)]
pub struct Suspicions {
    pub is_exact: bool,
    /// In an extension whose elements could be packed, but are not: the base, and the most bits.
    packing: Option<(BigUint, u64)>,
}

impl Suspicions {
    pub fn of(ring: &impl CellRing) -> Self {
        let extension = ring.extension().filter(|_| !ring.is_packed());
        Self::new(ring.is_exact(), extension)
    }

    fn new(is_exact: bool, extension: Option<(BigUint, usize)>) -> Self {
        let packing = extension.filter(|(n, degree)| *n != BigUint::ZERO && *degree > 1);
        let with_bits = |(n, degree): (BigUint, usize)| {
            let bits = (&n - 1u8).bits() * degree as u64;
            (n, bits)
        };
        Self { is_exact, packing: packing.map(with_bits) }
    }

    /// What is suspect about the first such number in `text`, a cell or a line of an expression.
    pub fn in_text(&self, text: &str) -> Option<String> {
        if !self.is_exact || self.packing.is_none() && !text.as_bytes().contains(&b'.') {
            return None;
        }
        text.bytes().enumerate().find_map(|(at, byte)| match byte {
            b'.' => rounded_at(text, at).map(|number| looks_rounded(&quoted(number))),
            b'x' | b'X' => self.packed_at(text, at),
            _ => None,
        })
    }

    /// The warning if the letter `x` in `text` is that of a hexadecimal number that gets reduced.
    fn packed_at(&self, text: &str, x: usize) -> Option<String> {
        let (radix, _) = self.packing.as_ref().filter(|_| text[..x].ends_with('0'))?;
        let digits = text[x + 1..].bytes().take_while(u8::is_ascii_hexdigit).count();
        let number = &text[x - 1..=x + digits];
        let n = BigUint::parse_bytes(&number.as_bytes()[2..], 16)?;
        (n >= *radix).then(|| looks_packed(&quoted(number), radix))
    }

    /// If all `cells` could be packed elements, the first that would then be another element.
    pub fn among<P>(&self, cells: impl Iterator<Item = (P, String)>) -> Option<(P, String)> {
        let ((radix, bits), mut suspect) = (self.packing.as_ref()?, None);
        for (place, cell) in cells {
            let digits = cell
                .split_once('.')
                .map_or(Some(cell.clone()), |_| cell.parse::<f64>().ok().map(|x| x.to_string()));
            let n: BigUint = digits.filter(|digits| digits.len() as u64 <= *bits)?.parse().ok()?;
            if n.bits() > *bits {
                return None;
            }
            if suspect.is_none() && n >= *radix {
                suspect = Some((place, looks_packed(&quoted(&cell), radix)));
            }
        }
        suspect
    }
}

pub fn looks_rounded(number: &str) -> String {
    unstable::looks_rounded(number, "--ring f64")
}

fn looks_packed(number: &str, radix: &BigUint) -> String {
    format!(
        "{number} is reduced modulo {radix}; if its digits to that base are the coefficients of an \
         element, use --packed"
    )
}
