//! Rows of numbers in text.
//!
//! A [`Preview`] of the first rows settles the [`Layout`] once. From then on the text is cut into
//! chunks, which threads read independently.

mod cells;
mod chunks;
mod labels;
mod layout;
mod lists;
mod notes;
mod points;
mod preview;
mod semblance;
mod sink;
mod spelling;
mod table;
mod tally;
mod terms;

use std::array;

use bimeval::fastpoly::unstable::{memory, threads};

pub use self::semblance::{Semblance, semblance};
use self::{
    cells::Separator,
    chunks::{Chunks, MAX_ROW_BYTES, after_blank, lines_in},
    layout::Layout,
    notes::Notes,
    preview::{FEWEST_ROWS, Preview},
    sink::{Elements, Sink},
    terms::Placement,
};
use super::{Batch, Cells, Format, Selection, Source, Table, reserve, too_many_coefficients};
use crate::{CellRing, Error, Result, error::Fault};

/// The chunks that are held at once. It is fixed, so that batches do not depend on the threads.
const CHUNKS_AT_ONCE: usize = 16;

/// The bytes of an element from which fewer are held: a cell as short as `-1` may take them all.
const SMALL_ELEMENT: f64 = 512.0;

/// A file of rows, read up to some row.
pub struct Rows {
    name: String,
    chunks: Chunks,
    buffers: Vec<Vec<u8>>,
    layout: Layout,
    /// The line that the next chunk starts at.
    line: usize,
    rows_read: u64,
    bytes_read: u64,
    len: Option<u64>,
    /// Those of a list of terms, row by row.
    exponents: Vec<usize>,
    notes: Notes,
}

impl Rows {
    pub(super) fn of_points(source: Source, cells: &Cells, selection: &Selection) -> Result<Self> {
        Self::open(source, cells, None, &|preview| points::layout(preview, selection))
    }

    /// A table or a list of terms. With no `format`, only the form `[2,1] 5` makes it a list.
    pub(super) fn of_polynomial(
        source: Source,
        cells: &Cells,
        format: Option<Format>,
    ) -> Result<Self> {
        match format {
            None => Self::open(source, cells, Some(2), &|preview| match preview.separator {
                Separator::Exponents => terms::layout(preview),
                _ => table::layout(preview, false),
            }),
            Some(Format::Terms | Format::SymmetricTerms) => {
                Self::open(source, cells, Some(1), &terms::layout)
            }
            Some(_) => Self::open(source, cells, None, &|preview| table::layout(preview, true)),
        }
    }

    fn open(
        source: Source,
        cells: &Cells,
        exponents: Option<usize>,
        find_layout: &dyn Fn(&Preview) -> Result<Layout, Fault>,
    ) -> Result<Self> {
        let (mut name, len) = (source.name.clone(), source.len);
        let (text, was_wrapped) =
            lists::unwrapped(source.into_text()?).map_err(|error| Error::at(&name, error))?;
        name.extend(was_wrapped.then_some(" (taken as one row a line)"));
        let mut chunks = Chunks::new(text);
        let head = read_head(&mut chunks).map_err(|fault| fault.in_file(&name))?;
        let lines = preview::lines(&head);
        let layout = Preview::new(&lines, cells, exponents).and_then(|preview| {
            let mut layout = labels::explain(&preview, find_layout(&preview))?;
            if preview.rows.is_empty() {
                layout.start = lines.last().map_or((0, 0), |last| last.end);
            }
            Ok(layout)
        });
        let layout = layout.map_err(|fault| fault.in_file(&name))?;
        let (mut line, mut rest) = (layout.start.0, &head[layout.start.1..]);
        while let Some(next) = after_blank(rest) {
            (line, rest) = (line + 1, next);
        }
        chunks.unread(rest);
        let buffers = vec![Vec::new(); CHUNKS_AT_ONCE];
        let (exponents, notes) = Default::default();
        Ok(Self {
            name,
            chunks,
            buffers,
            layout,
            line,
            rows_read: 0,
            bytes_read: 0,
            len,
            exponents,
            notes,
        })
    }

    pub fn take_warnings(&mut self) -> Vec<String> {
        let faults = self.layout.warnings.drain(..).chain(self.notes.take(self.rows_read));
        faults.map(|fault| fault.describe(&self.name)).collect()
    }

    /// The number of all rows, if the rest of the file is like the part read.
    pub fn expected(&self) -> Option<u64> {
        let bytes_a_row = self.bytes_read.max(1) as f64 / self.rows_read as f64;
        self.len.map(|len| (len as f64 / bytes_a_row) as u64)
    }

    /// The next `rows` rows or somewhat more; fewer only at the end.
    pub fn read<R: CellRing>(&mut self, ring: &R, rows: usize) -> Result<Batch<R::Elem>> {
        let mut batch = Batch::new(&self.layout.slots);
        self.fill(ring, &mut batch, rows)?;
        Ok(batch)
    }

    /// The same, but it also stops once the numbers take `room` bytes on the heap. Tells whether the
    /// file has ended.
    pub fn read_within<R: CellRing>(
        &mut self,
        ring: &R,
        rows: usize,
        room: f64,
    ) -> Result<(Batch<R::Elem>, bool)> {
        let digits = |xs: &Vec<_>| memory::bytes_of(ring, xs) - size_of_val(&xs[..]) as f64;
        let mut batch = Batch::new(&self.layout.slots);
        loop {
            let wanted = batch.rows + 1;
            self.fill(ring, &mut batch, wanted)?;
            let has_ended = batch.rows < wanted;
            if has_ended
                || batch.rows >= rows
                || batch.coordinates.iter().map(digits).sum::<f64>() >= room
            {
                return Ok((batch, has_ended));
            }
        }
    }

    /// Appends to `batch` until it has `rows` rows or somewhat more; fewer only at the end.
    fn fill<R: CellRing>(
        &mut self,
        ring: &R,
        batch: &mut Batch<R::Elem>,
        rows: usize,
    ) -> Result<()> {
        let element = memory::Footprint::of(ring).elements(1.0, 0.0);
        let chunks = (CHUNKS_AT_ONCE as f64 * (SMALL_ELEMENT / element).min(1.0)).ceil() as usize;
        while batch.rows < rows {
            let mut parts: [_; CHUNKS_AT_ONCE] = array::from_fn(|_| Elements::new(ring));
            let sinks = &mut parts.each_mut().map(|part| part as &mut dyn Sink);
            let Some(more_rows) = self.read_chunks(&mut sinks[..chunks])? else { break };
            batch.rows += more_rows;
            for part in &mut parts {
                for (all, more) in batch.coordinates.iter_mut().zip(&mut part.coordinates) {
                    reserve(all, more.len(), &self.name)?;
                    all.append(more);
                }
                part.coordinates.clear();
            }
        }
        Ok(())
    }

    /// The table of all rows, unless it has more than `limit` coefficients.
    pub fn read_polynomial<R: CellRing>(
        &mut self,
        ring: &R,
        format: Option<Format>,
        limit: usize,
    ) -> Result<Table<R::Elem>> {
        let most_rows =
            if self.layout.lists_terms { usize::MAX } else { limit / self.layout.width };
        let Batch { rows, mut coordinates } = self.read(ring, most_rows.saturating_add(1))?;
        if rows > most_rows {
            return Err(too_many_coefficients(&self.name, limit));
        }
        let numbers = coordinates.remove(0);
        if !self.layout.lists_terms {
            return Ok(Table { shape: vec![rows, self.layout.width], coeffs: numbers });
        }
        let zero_bytes = memory::bytes_of(ring, &[ring.zero()]);
        let (placement, size) = self.place_terms(format, limit, zero_bytes)?;
        let mut coeffs = vec![ring.zero(); size];
        for (k, c) in numbers.iter().enumerate() {
            for place in placement.places(k).into_iter().flatten() {
                coeffs[place] = ring.add(&coeffs[place], c);
            }
        }
        Ok(Table { shape: placement.shape, coeffs })
    }

    /// Where the terms that were read go, and the size of their table.
    fn place_terms(
        &self,
        format: Option<Format>,
        limit: usize,
        bytes_each: f64,
    ) -> Result<(Placement<'_>, usize)> {
        let placement = Placement::new(&self.exponents, self.layout.width - 1, format);
        let placement = placement.map_err(|cause| {
            Error::at(format!("{}, line {}", self.name, self.layout.model_line + 1), cause)
        })?;
        let size = placement.shape.iter().try_fold(1, |size: usize, &len| size.checked_mul(len));
        let size = size.filter(|&size| size <= limit);
        let size = size.ok_or_else(|| too_many_coefficients(&self.name, limit))?;
        if let Some(shortage) = memory::shortage(size as f64 * bytes_each) {
            let cause = format!("with every coefficient stored, this {shortage}: lower the degree");
            return Err(Error::at(&self.name, cause));
        }
        Ok((placement, size))
    }

    /// Reads the next chunks on threads, one into each of the `sinks`. Returns the number of their
    /// rows, or `None` at the end of the file.
    fn read_chunks(&mut self, sinks: &mut [&mut dyn Sink]) -> Result<Option<usize>> {
        let (count, failure) = self.fill_buffers(sinks.len());
        let outcomes = threads::map_chunks(&mut sinks[..count], 1, f64::INFINITY, &|k, sink| {
            tally::read(&self.layout, &self.buffers[k], sink[0])
        });
        let mut all_rows = 0;
        for outcome in outcomes {
            let tally = outcome.map_err(|fault| self.locate(fault))?;
            self.notes.append(tally.notes, self.line, self.rows_read);
            reserve(&mut self.exponents, tally.exponents.len(), &self.name)?;
            self.exponents.extend(tally.exponents);
            all_rows += tally.rows;
            self.rows_read += tally.rows as u64;
            self.line += tally.lines;
        }
        match failure {
            Some(fault) => Err(self.locate(fault)),
            None => Ok((count > 0).then_some(all_rows)),
        }
    }

    /// The number of buffers that got a chunk, and the failure that came after them.
    fn fill_buffers(&mut self, most: usize) -> (usize, Option<Fault>) {
        let mut bytes = 0;
        for (count, buffer) in self.buffers[..most].iter_mut().enumerate() {
            if bytes > MAX_ROW_BYTES {
                return (count, None);
            }
            let failure = self.chunks.fill(buffer).err();
            if failure.is_some() || buffer.is_empty() {
                return (count, failure.map(|error| Fault::new(0, 0, error.to_string())));
            }
            bytes += buffer.len();
            self.bytes_read += buffer.len() as u64;
        }
        (most, None)
    }

    /// The error for a `fault` in the next chunk.
    fn locate(&self, fault: Fault) -> Error {
        Fault { line: self.line + fault.line, ..fault }.in_file(&self.name)
    }
}

/// Whole chunks, until they hold the fewest rows that make a preview.
fn read_head(chunks: &mut Chunks) -> Result<Vec<u8>, Fault> {
    let (mut head, mut chunk, mut rows) = (Vec::new(), Vec::new(), 0);
    while rows < FEWEST_ROWS && (rows == 0 || head.len() < MAX_ROW_BYTES) {
        let fault = |cause: String| Fault::new(lines_in(&head) - 1, 0, cause);
        if head.len() > MAX_ROW_BYTES {
            return Err(fault("no row of data within the limit of 64 MiB".into()));
        }
        chunks.fill(&mut chunk).map_err(|error| fault(error.to_string()))?;
        if chunk.is_empty() {
            break;
        }
        rows += preview::lines(&chunk).iter().filter(|line| !line.is_comment()).count();
        head.append(&mut chunk);
    }
    Ok(head)
}
