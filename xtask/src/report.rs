//! Results as Markdown and JSON.

use std::{fmt, fs, path::Path};

use anyhow::Result;
use bimeval::Simd;
use serde_json::{Value, json};

/// One entry of a table.
#[derive(Clone, Debug)]
pub enum Cell {
    /// A label or a remark.
    Text(String),
    /// A time in seconds.
    Time(f64),
    /// A ratio or another plain number.
    Number(f64),
}

/// Measurements, with the method behind them.
#[derive(Clone, Debug)]
pub struct Table {
    title: String,
    method: String,
    columns: Vec<String>,
    rows: Vec<Vec<Cell>>,
}

/// The tables of one run.
#[derive(Debug)]
pub(crate) struct Report {
    processor: String,
    tables: Vec<Table>,
}

/// A cell of text.
pub fn text(label: impl ToString) -> Cell {
    Cell::Text(label.to_string())
}

impl Table {
    /// A table without rows.
    pub fn new(title: &str, method: &str, columns: &[&str]) -> Self {
        let columns = columns.iter().map(ToString::to_string).collect();
        Self { title: title.into(), method: method.into(), columns, rows: Vec::new() }
    }

    /// Adds a row, and shows it as progress.
    pub fn row(&mut self, cells: impl IntoIterator<Item = Cell>) {
        let cells: Vec<_> = cells.into_iter().collect();
        assert_eq!(cells.len(), self.columns.len());
        eprintln!("    {}", joined(&cells));
        self.rows.push(cells);
    }

    fn json(&self) -> Value {
        let cell = |cell: &Cell| match cell {
            Cell::Text(text) => json!(text),
            Cell::Time(seconds) => json!({ "seconds": seconds }),
            Cell::Number(number) => json!(number),
        };
        let rows: Vec<Vec<_>> =
            self.rows.iter().map(|row| row.iter().map(cell).collect()).collect();
        json!({ "title": self.title, "method": self.method, "columns": self.columns, "rows": rows })
    }
}

impl Report {
    pub(crate) fn new() -> Self {
        let info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
        let field = |name: &str| {
            let mut fields = info.lines().filter_map(|line| line.split_once(':'));
            fields.find(|field| field.0.trim() == name).map(|field| field.1.trim())
        };
        let processor = match (field("model name"), field("cpu family"), field("model")) {
            (Some(name), Some(family), Some(model)) => {
                format!("{name} (family {family}, model {model})")
            }
            _ => std::env::consts::ARCH.into(),
        };
        Self { processor, tables: Vec::new() }
    }

    pub(crate) fn machine(&self) -> String {
        format!("Processor: {}. Back end: {}.", self.processor, Simd::best())
    }

    pub(crate) fn add(&mut self, table: Table) {
        self.tables.push(table);
    }

    /// Writes `stem`.md and `stem`.json.
    pub(crate) fn write(&self, stem: &Path) -> Result<()> {
        let markdown: Vec<_> = self.tables.iter().map(Table::to_string).collect();
        fs::write(
            stem.with_extension("md"),
            format!("{}\n\n{}", self.machine(), markdown.join("\n")),
        )?;
        let tables: Vec<_> = self.tables.iter().map(Table::json).collect();
        let simd = Simd::best().to_string();
        let all = json!({ "processor": self.processor, "simd": simd, "tables": tables });
        Ok(fs::write(stem.with_extension("json"), format!("{all:#}\n"))?)
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Text(ref text) => f.write_str(text),
            Self::Number(number) => f.write_str(&three_digits(number)),
            Self::Time(seconds) => {
                let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
                let (scale, unit) =
                    units.into_iter().find(|u| seconds >= u.0).unwrap_or((1e-9, "ns"));
                write!(f, "{} {unit}", three_digits(seconds / scale))
            }
        }
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "### {}\n\n{}\n", self.title, self.method)?;
        writeln!(f, "{}\n|{}", joined(&self.columns), "---|".repeat(self.columns.len()))?;
        self.rows.iter().try_for_each(|row| writeln!(f, "{}", joined(row)))
    }
}

fn joined(cells: &[impl ToString]) -> String {
    format!("| {} |", cells.iter().map(ToString::to_string).collect::<Vec<_>>().join(" | "))
}

fn three_digits(number: f64) -> String {
    let decimals = (2.0 - number.abs().log10().floor()).clamp(0.0, 3.0) as usize;
    format!("{number:.decimals$}")
}
