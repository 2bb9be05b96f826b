//! Files and standard input: what kind they are, and their encoding.

use std::{
    fs::File,
    io::{self, Cursor, Read},
    path::Path,
};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::npy;
use crate::{Error, Result};

/// The bytes from which the kind and the encoding are told.
const START_LEN: u64 = 512;

/// How the files start that are often taken for text.
const FOREIGN: [(&[u8], &str); 6] = [
    (b"PK\x03\x04", "a zip archive, such as .xlsx or .npz: save the data as .csv or .npy"),
    (b"\xd0\xcf\x11\xe0", "an .xls workbook: save the sheet as .csv"),
    (b"\x1f\x8b", "compressed by gzip: pipe it through `zcat`"),
    (b"\x28\xb5\x2f\xfd", "compressed by zstd: pipe it through `zstdcat`"),
    (b"\xff\xfe\0\0", "in UTF-32: save it as UTF-8"),
    (b"\0\0\xfe\xff", "in UTF-32: save it as UTF-8"),
];

const MATRIX_MARKET: &str = "in MatrixMarket format: load it by `scipy.io.mmread`, and save the \
    dense array as .npy or .csv";

/// An input, with the name that messages give it.
pub struct Source {
    pub name: String,
    /// The size in bytes, if it is a regular file.
    pub(super) len: Option<u64>,
    start: Vec<u8>,
    rest: Box<dyn Read>,
}

impl Source {
    /// The file at `path`, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self> {
        let name = display_name(path);
        if path == "-" {
            return Self::new(name, None, Box::new(io::stdin()));
        }
        let file = File::open(path).map_err(|error| cannot_open(&name, &error))?;
        let len = file.metadata().ok().filter(|file| file.is_file()).map(|file| file.len());
        Self::new(name, len.filter(|&len| len > 0), Box::new(file))
    }

    /// A stream of these `bytes`.
    pub fn from_bytes(name: &str, bytes: impl Into<Vec<u8>>) -> Result<Self> {
        Self::new(name.into(), None, Box::new(Cursor::new(bytes.into())))
    }

    fn new(name: String, len: Option<u64>, mut rest: Box<dyn Read>) -> Result<Self> {
        let mut start = Vec::new();
        let outcome = rest.by_ref().take(START_LEN).read_to_end(&mut start);
        outcome.map_err(|error| Error::at(&name, error))?;
        if let Some(kind) = foreign_kind(&start) {
            return Err(Error::at(name, format!("the file is {kind}")));
        }
        if (start.len() as u64) < START_LEN {
            // A terminal would wait for a second end of input.
            rest = Box::new(io::empty());
        }
        Ok(Self { name, len, start, rest })
    }

    /// Whether it starts as an `.npy` array, whatever its name.
    pub fn is_npy(&self) -> bool {
        self.start.starts_with(npy::MAGIC)
    }

    /// All of it, as text.
    pub fn read_to_string(self) -> Result<String> {
        let (name, mut bytes) = (self.name.clone(), Vec::new());
        self.into_text()?.read_to_end(&mut bytes).map_err(|error| Error::at(&name, error))?;
        Ok(String::from_utf8(bytes).unwrap_or_else(|error| {
            error.as_bytes().split_inclusive(|&byte| byte == b'\n').map(decode_line).collect()
        }))
    }

    pub(super) fn into_bytes(self) -> Box<dyn Read> {
        Box::new(Cursor::new(self.start).chain(self.rest))
    }

    /// The bytes without a byte-order mark, and in UTF-8 if they were in UTF-16. Their lines may
    /// still be in a legacy code page: see [`decode_line`].
    pub(super) fn into_text(self) -> Result<Box<dyn Read>> {
        let utf16 = self.utf16();
        if utf16.is_none() && self.start.contains(&0) {
            return Err(Error::at(self.name, "the file is neither text nor an .npy array"));
        }
        let mut decoder = DecodeReaderBytesBuilder::new();
        decoder.encoding(utf16).utf8_passthru(true).strip_bom(true);
        Ok(Box::new(decoder.build(self.into_bytes())))
    }

    /// Without a byte-order mark, UTF-16 shows by the zero half of each ASCII character.
    fn utf16(&self) -> Option<&'static Encoding> {
        let units = self.start.as_chunks::<2>().0;
        let is_zero_half = |half: usize| {
            2 * units.iter().filter(|unit| unit[half] == 0 && unit[1 - half] != 0).count()
                > units.len()
        };
        match self.start[..] {
            [0xff, 0xfe, ..] => Some(UTF_16LE),
            [0xfe, 0xff, ..] => Some(UTF_16BE),
            _ if is_zero_half(1) => Some(UTF_16LE),
            _ => is_zero_half(0).then_some(UTF_16BE),
        }
    }
}

/// What a file with this `start` is, if it is none that can be read.
fn foreign_kind(start: &[u8]) -> Option<&'static str> {
    // The banner would pass for a title, and the sizes below it for data. Its letters alone are
    // the same in every encoding.
    let is_banner = |line: &[u8]| {
        let signs = line.iter().filter(|byte| byte.is_ascii_graphic() && **byte != b'"');
        let line: String = signs.map(|byte| char::from(byte.to_ascii_lowercase())).collect();
        line.starts_with('%') && line.trim_start_matches('%').starts_with("matrixmarket")
    };
    let has_banner = || start.split(|byte| b"\r\n".contains(byte)).any(is_banner);
    let binary = FOREIGN.iter().find(|(magic, _)| start.starts_with(magic));
    let is_text = !start.starts_with(npy::MAGIC);
    binary.map(|(_, kind)| *kind).or_else(|| (is_text && has_banner()).then_some(MATRIX_MARKET))
}

/// The failure for a file that does not open, whose `name` may be meant as its content.
fn cannot_open(name: &str, error: &io::Error) -> Error {
    use io::ErrorKind::{InvalidFilename, NotADirectory, NotFound};

    let has_word = name.split(|c: char| !c.is_alphabetic()).any(|word| word.chars().count() > 2);
    let is_formula = name.contains(['^', '*', '+']) || !has_word;
    match error.kind() {
        NotFound | InvalidFilename | NotADirectory if is_formula => Error::at(
            name,
            "no such file. This argument names a file, and is no expression or point itself: to \
             give text, pipe it in and name the file `-`, as in `echo 'x^2 + y' | bimeval eval \
             --ring Q - points.csv`",
        ),
        _ => Error::at(name, error),
    }
}

/// What messages call the input at `path`.
pub fn display_name(path: &Path) -> String {
    if path == "-" { "standard input".into() } else { path.display().to_string() }
}

/// A line in UTF-8, or else in Windows-1252. The other legacy code pages agree with that one on
/// digits and separators, so taking them for it garbles only titles and names.
pub(super) fn decode_line(line: &[u8]) -> std::borrow::Cow<'_, str> {
    str::from_utf8(line)
        .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(line).0, Into::into)
}
