//! Results, as text or as an `.npy` array.

mod destination;
mod replace;

use std::{
    fmt::Display,
    io::{self, BufWriter, Write},
    ops::Range,
    path::Path,
};

use bimeval::{
    fastpoly::unstable::{memory, threads},
    text::write_element,
};

use self::destination::Destination;
use crate::{CellRing, Error, Result};

/// The elements that one thread prints at a time.
const CHUNK_ELEMENTS: usize = 1 << 13;

/// The bytes that one thread prints at a time, if the elements are large.
const CHUNK_BYTES: f64 = (1 << 20) as f64;

/// The chunks that are held at once.
const CHUNKS_AT_ONCE: usize = 16;

/// numpy starts the data at a multiple of this many bytes.
const NPY_ALIGNMENT: usize = 64;

/// The endings of formats that are not written, but that a user may hope for.
const FOREIGN_ENDINGS: [&str; 20] = [
    "npz", "gz", "bz2", "xz", "zst", "zip", "xlsx", "xls", "ods", "json", "jsonl", "xml",
    "parquet", "feather", "h5", "hdf5", "mat", "pkl", "pickle", "rds",
];

/// Standard output, or the file of `-o`.
pub struct Output {
    name: String,
    destination: Destination,
    /// The type of the entries, if the output is an `.npy` array.
    npy_type: Option<&'static str>,
}

/// Whether the name of `path` has this `ending` after its last point, in either case.
pub fn has_ending(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(ending))
}

/// What stands between the cells of a row in the file at `path`, or on standard output.
pub fn separator(path: Option<&Path>) -> char {
    if path.is_some_and(|path| has_ending(path, "tsv")) { '\t' } else { ',' }
}

/// A warning if the ending of `path` promises another format than the plain text that it will get.
pub fn misleading_ending(path: &Path) -> Option<String> {
    let ending = FOREIGN_ENDINGS.iter().find(|ending| has_ending(path, ending))?;
    let formats = "the only other format is .npy";
    Some(format!(
        "{}: the file gets plain text, despite its ending .{ending}; {formats}",
        path.display()
    ))
}

impl Output {
    pub fn stdout() -> Self {
        Self { name: "standard output".into(), destination: Destination::stdout(), npy_type: None }
    }

    /// An output for a ring with this [`CellRing::npy_type`]. It fails now if it could not be
    /// written later.
    pub fn open(path: Option<&Path>, npy_type: Option<&'static str>) -> Result<Self> {
        let Some(path) = path.filter(|path| *path != "-") else {
            return Ok(Self::stdout());
        };
        let (name, is_npy) = (path.display().to_string(), has_ending(path, "npy"));
        let npy_type = npy_type.filter(|_| is_npy);
        if is_npy && npy_type.is_none() {
            let cause = "numpy has no type for the elements of this ring: write text instead";
            return Err(Error::at(name, cause));
        }
        let destination = Destination::open(path, is_npy).map_err(|e| failure(&name, e))?;
        Ok(Self { name, destination, npy_type })
    }

    /// Writes `elements` in rows of `width`, with `separator` between those of a row.
    pub fn write_rows<R: CellRing>(
        &mut self,
        ring: &R,
        elements: &[R::Elem],
        width: usize,
        separator: char,
    ) -> Result<()> {
        let is_npy = self.npy_type.is_some();
        let fitting = CHUNK_BYTES * elements.len() as f64 / memory::bytes_of(ring, elements);
        let step = (fitting as usize).clamp(1, CHUNK_ELEMENTS).next_multiple_of(width);
        self.write_chunks(elements.len(), step, &|range| match is_npy {
            true => npy_entries(ring, &elements[range]),
            false => Some(text_rows(ring, &elements[range], width, separator).into_bytes()),
        })
    }

    /// Writes `len` elements in chunks of `step`, which threads `encode`. The call is dynamic
    /// so that this is compiled once for all rings.
    fn write_chunks(
        &mut self,
        len: usize,
        step: usize,
        encode: &(dyn Fn(Range<usize>) -> Option<Vec<u8>> + Sync),
    ) -> Result<()> {
        let chunks: Vec<_> = (0..len).step_by(step).map(|at| at..len.min(at + step)).collect();
        for chunks in chunks.chunks(CHUNKS_AT_ONCE) {
            let encoded =
                threads::map_range(chunks.len(), f64::INFINITY, &|k| encode(chunks[k].clone()));
            for bytes in encoded {
                let cause = "a value does not fit numpy's int64: write text instead";
                let bytes = bytes.ok_or_else(|| Error::at(&self.name, cause))?;
                self.write_all(&bytes).map_err(|error| failure(&self.name, error))?;
            }
        }
        Ok(())
    }

    /// Writes `text` and a line end.
    pub fn write_line(&mut self, text: &dyn Display) -> Result<()> {
        let mut buffered = BufWriter::with_capacity(1 << 16, &mut *self);
        let outcome = writeln!(buffered, "{text}").and_then(|()| buffered.flush());
        drop(buffered);
        outcome.map_err(|error| failure(&self.name, error))
    }

    /// Ends the output, whose elements form an array of this `shape`. Without this call, a file
    /// stays as it was.
    pub fn finish(self, shape: &[usize]) -> Result<()> {
        let header = self.npy_type.map(|name| npy_header(name, shape)).unwrap_or_default();
        self.destination.finish(&header).map_err(|error| failure(&self.name, error))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.destination.write(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn failure(name: &str, error: io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Error::ClosedPipe,
        _ => Error::at(name, error),
    }
}

fn text_rows<R: CellRing>(ring: &R, elements: &[R::Elem], width: usize, separator: char) -> String {
    let mut text = String::new();
    for row in elements.chunks(width) {
        for (column, element) in row.iter().enumerate() {
            write_element(ring, element, &mut text);
            text.push(if column + 1 < width { separator } else { '\n' });
        }
    }
    text
}

fn npy_entries<R: CellRing>(ring: &R, elements: &[R::Elem]) -> Option<Vec<u8>> {
    let mut bytes = Vec::with_capacity(size_of_val(elements));
    elements.iter().try_for_each(|element| ring.write_npy(element, &mut bytes))?;
    Some(bytes)
}

fn npy_header(npy_type: &str, shape: &[usize]) -> Vec<u8> {
    const START: &[u8] = b"\x93NUMPY\x01\x00";
    let shape: String = shape.iter().map(|len| format!("{len},")).collect();
    let fields = format!("{{'descr': '{npy_type}', 'fortran_order': False, 'shape': ({shape}), }}");
    let before = START.len() + size_of::<u16>();
    let len = (before + fields.len() + 1).next_multiple_of(NPY_ALIGNMENT) - before;
    let text = format!("{fields:<0$}\n", len - 1);
    [START, &(len as u16).to_le_bytes(), text.as_bytes()].concat()
}
