//! The header of an `.npy` file. Nothing that it claims is trusted with an allocation.

use std::io::Read;

use super::{MAGIC, scalar::ScalarType};

/// numpy's own limit.
const MAX_HEADER_BYTES: u32 = 10_000;

const DAMAGED: &str = "the .npy header is damaged";

pub struct Header {
    pub scalar: ScalarType,
    pub shape: Vec<usize>,
    /// Whether the first axis is contiguous, not the last.
    pub is_fortran: bool,
    /// The bytes before the data.
    pub len: u64,
}

impl Header {
    pub fn read(bytes: &mut dyn Read) -> Result<Self, String> {
        let mut read = |buffer: &mut [u8]| bytes.read_exact(buffer).map_err(|_| DAMAGED);
        let mut start = [0; MAGIC.len() + 2];
        read(&mut start)?;
        let len_bytes = match start[MAGIC.len()] {
            1 => 2,
            2 | 3 => 4,
            version => return Err(format!("version {version} of the .npy format is unknown")),
        };
        let mut len = [0; 4];
        read(&mut len[..len_bytes])?;
        let len = u32::from_le_bytes(len);
        if len > MAX_HEADER_BYTES {
            return Err(format!("the .npy header exceeds the limit of {MAX_HEADER_BYTES} bytes"));
        }
        let mut text = vec![0; len as usize];
        read(&mut text)?;
        if text.contains(&b'[') {
            return Err("the array holds records or dates: save a plain array of numbers".into());
        }
        let (name, is_fortran, shape) = fields(&text).ok_or(DAMAGED)?;
        let len = (start.len() + len_bytes + text.len()) as u64;
        Ok(Self { scalar: name.parse()?, shape, is_fortran, len })
    }

    /// The number of entries, saturating.
    pub fn size(&self) -> usize {
        self.shape.iter().fold(1, |size, &len| size.saturating_mul(len))
    }
}

/// The type, the order and the shape in `{'descr': '<f8', 'fortran_order': False, 'shape': (3,)}`.
fn fields(text: &[u8]) -> Option<(String, bool, Vec<usize>)> {
    let text = str::from_utf8(text).ok()?.replace(char::is_whitespace, "").replace('"', "'");
    let field = |before: &str, end: &[char]| Some(text.split_once(before)?.1.split_once(end)?.0);
    let is_fortran = match field("'fortran_order':", &[',', '}'])? {
        "True" => true,
        "False" => false,
        _ => return None,
    };
    let lengths = field("'shape':(", &[')'])?.split_terminator(',');
    // Python 2 wrote an `L` after a long integer.
    let shape = lengths.map(|len| len.trim_end_matches('L').parse().ok()).collect::<Option<_>>()?;
    Some((field("'descr':'", &['\''])?.into(), is_fortran, shape))
}
