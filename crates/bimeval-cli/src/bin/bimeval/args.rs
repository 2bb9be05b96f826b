//! The arguments, and the text of `--help`.

use std::{num::NonZeroUsize, path::PathBuf};

use bimeval::{
    Algorithm, Basis, KernelChoice, Ties,
    text::DEFAULT_MAX_COEFFICIENTS,
    unstable::{self, runtime::AnyRing},
};
use bimeval_cli::{
    Error, Result,
    input::{Column, Format, MAX_VARIABLES},
};
use clap::{Args, Parser, Subcommand, value_parser};
use clap_complete::Shell;

use crate::values::{count, one_of, variable, weights};

const MAX_THREADS: i64 = 4096;

const EXAMPLES: &str = "\
Examples:
  bimeval eval --ring 998244353 poly.csv points.csv
  echo 'x^2 + y^2 - 1' | bimeval eval --ring Q - points.csv
  bimeval compose --ring 2^127-1 p.txt g.txt f.txt
  bimeval transform --ring Z poly.txt --to 'x + 2*y + 1' --to y
  bimeval interpolate --ring goldilocks samples.csv

A file named - is standard input. A polynomial in a .csv, .tsv or .npy file, or in rows of nothing
but numbers, is a table with the coefficient of x^i y^j in row i, column j. Any other text is an
expression. --format overrides this, and reads lists of terms.";

const EVAL_EXAMPLES: &str = "\
Examples:
  bimeval eval --ring 998244353 poly.csv points.csv
  bimeval eval --ring f64 poly.npy points.npy -o values.npy
  bimeval eval --ring f64 --basis chebyshev --domain 0,4096,0,2048 fit.npy pixels.npy
  bimeval eval --ring goldilocks --gradient f.txt g.txt points.csv
  bimeval eval --ring f64 --columns lon,lat surface.txt stations.csv
  bimeval eval --ring 2^127-1 --format symmetric-terms phi.txt points.csv
  echo 0x53,0x2 | bimeval eval --ring 2 --extension 't^8+t^4+t^3+t+1' --packed poly.txt -
  echo 't + 1, t^7' | bimeval eval --ring 2 --extension 't^8+t^4+t^3+t+1' poly.txt -";

const COMPOSE_EXAMPLES: &str = "\
Examples:
  bimeval compose --ring 2^127-1 p.txt g.txt f.txt
  echo 'x^1000' | bimeval compose --ring Q --table p.txt g.txt -";

const TRANSFORM_EXAMPLES: &str = "\
Examples:
  bimeval transform --ring Z poly.txt --to 'x + 2*y + 1' --to y
  bimeval transform --ring babybear poly.csv --to -y --to x -o rotated.csv";

const INTERPOLATE_EXAMPLES: &str = "\
Examples:
  bimeval interpolate --ring Q samples.csv
  bimeval interpolate --ring 998244353 --shape 64,64 scattered.csv
  bimeval interpolate --ring 101 --vars u,v --columns 2,3,5 --table samples.csv";

const VANISH_EXAMPLES: &str = "\
Examples:
  bimeval vanish --ring Z points.csv
  bimeval vanish --ring 257 --multiplicity 3 --weights 1,15 received.csv";

/// Evaluate, compose, transform and interpolate dense polynomials
#[derive(Parser)]
#[command(name = "bimeval", version, propagate_version = true, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    #[command(flatten)]
    Task(Box<Task>),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(bimeval completions bash)")]
    Completions {
        /// The shell that the script is for
        shell: Shell,
    },
}

#[derive(Subcommand)]
pub enum Task {
    /// Print the values of polynomials, a row for each point
    #[command(after_help = EVAL_EXAMPLES)]
    Eval(Eval),
    /// Print p(x, g(x)) rem f, or p(g(x)) rem f
    #[command(after_help = COMPOSE_EXAMPLES)]
    Compose(Compose),
    /// Put an affine expression in the place of each variable
    #[command(after_help = TRANSFORM_EXAMPLES)]
    Transform(Transform),
    /// Print the polynomial with given values on a Cartesian grid, or with --shape at any points
    #[command(after_help = INTERPOLATE_EXAMPLES, mut_arg("format", |format| format.hide(true)))]
    Interpolate(Interpolate),
    /// Print the polynomial in x and y of least degree that vanishes at the points
    #[command(after_help = VANISH_EXAMPLES, mut_arg("format", |format| format.hide(true)))]
    Vanish(Vanish),
}

#[derive(Args)]
pub struct Eval {
    /// The polynomials, each a table (.csv, .tsv, .npy) or an expression; a column for each
    #[arg(value_name = "POLY", required = true)]
    pub polys: Vec<PathBuf>,
    /// One point a row, or an N×d .npy array
    pub points: PathBuf,
    #[command(flatten)]
    pub common: Common,
    /// The columns that hold the coordinates, by name or from 1
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    pub columns: Vec<Column>,
    /// After each value, print the partial derivatives in the order of the variables
    #[arg(long)]
    pub gradient: bool,
    /// Over floats: the polynomials that the entries of a table multiply
    #[arg(long, value_name = "NAME", default_value = "monomial", value_parser = one_of(Basis::ALL))]
    pub basis: Basis,
    /// For chebyshev and legendre: the ends of each variable's interval [default: -1,1 for each]
    #[arg(long, value_name = "X0,X1,Y0,Y1", value_delimiter = ',', allow_hyphen_values = true)]
    pub domain: Vec<f64>,
    /// The algorithm; one that cannot apply is an error
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = one_of(unstable::ALGORITHMS))]
    pub algorithm: Algorithm,
    /// How `nz` treats points with the same x
    #[arg(long, value_name = "NAME", default_value = "spread", value_parser = one_of(Ties::ALL))]
    pub ties: Ties,
    /// The number of points in a block of `nz` [default: by cost]
    #[arg(long, value_name = "B")]
    pub block: Option<NonZeroUsize>,
}

#[derive(Args)]
pub struct Compose {
    /// p, in one or two variables: a table (.csv, .tsv, .npy) or an expression
    pub poly: PathBuf,
    /// What takes the place of p's last variable
    pub g: PathBuf,
    /// The modulus, whose leading coefficient must have an inverse
    pub f: PathBuf,
    #[command(flatten)]
    pub result: PolynomialResult,
}

#[derive(Args)]
pub struct Transform {
    /// The polynomial: a table (.csv, .tsv, .npy) or an expression
    pub poly: PathBuf,
    /// What takes the place of a variable; once for each, in their order
    #[arg(long, value_name = "E", required = true, allow_hyphen_values = true)]
    pub to: Vec<String>,
    #[command(flatten)]
    pub result: PolynomialResult,
}

#[derive(Args)]
pub struct Interpolate {
    /// Rows x,y,value in any order, or an N×3 .npy array
    pub samples: PathBuf,
    #[command(flatten)]
    pub result: PolynomialResult,
    /// The columns that hold the coordinates and the value, by name or from 1
    #[arg(long, value_name = "A,B,C", value_delimiter = ',')]
    pub columns: Vec<Column>,
    /// The number of coefficients in each variable; the points may then lie anywhere in the plane
    #[arg(long, value_name = "N,M", value_delimiter = ',')]
    pub shape: Vec<NonZeroUsize>,
}

#[derive(Args)]
pub struct Vanish {
    /// Rows x,y in any order, or an N×2 .npy array
    pub points: PathBuf,
    #[command(flatten)]
    pub result: PolynomialResult,
    /// The columns that hold the coordinates, by name or from 1
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    pub columns: Vec<Column>,
    /// The order to which it vanishes at each point
    #[arg(long, value_name = "S", default_value = "1")]
    pub multiplicity: NonZeroUsize,
    /// The degrees of x and y
    #[arg(long, value_name = "A,B", default_value = "1,1", value_parser = weights)]
    pub weights: [u32; 2],
}

#[derive(Args)]
pub struct PolynomialResult {
    #[command(flatten)]
    pub common: Common,
    /// Print a comma-separated coefficient table, not an expression
    #[arg(long)]
    pub table: bool,
}

#[derive(Args)]
pub struct Common {
    /// A modulus (998244353, 2^127-1, 0xffffffff00000001), GF(p), Z or ZZ, Q or QQ, f64 or RR,
    /// complex or CC, babybear, koalabear, mersenne31, goldilocks, bn254 or bls12-381
    #[arg(long, value_name = "R", allow_negative_numbers = true)]
    pub ring: AnyRing,
    /// Compute in R[t]/(H), for a monic H such as 't^8+t^4+t^3+t+1'
    #[arg(long, value_name = "H", allow_hyphen_values = true)]
    pub extension: Option<String>,
    /// Read and write the extension's elements as integers, whose digits to base R are their
    /// coefficients: 0x1b is t^4+t^3+t+1
    #[arg(long, requires = "extension")]
    pub packed: bool,
    /// How POLY is written, whatever its name
    #[arg(long, value_name = "NAME", value_parser = one_of(Format::ALL))]
    pub format: Option<Format>,
    /// The variables and their order
    #[arg(long, value_name = "U,V", value_delimiter = ',', value_parser = variable)]
    pub vars: Vec<String>,
    /// Write there, whole or not at all; .npy by its ending
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The matrix kernel
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = one_of(KernelChoice::ALL))]
    pub kernel: KernelChoice,
    /// The number of threads [default: all cores]
    #[arg(long, value_name = "T", value_parser = value_parser!(u16).range(1..=MAX_THREADS))]
    pub threads: Option<u16>,
    /// The seed of random choices; exact results never depend on it
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub seed: u64,
    /// Refuse a polynomial or a result with more coefficients, such as 2^30
    #[arg(long, value_name = "N", default_value_t = DEFAULT_MAX_COEFFICIENTS, value_parser = count)]
    pub max_coefficients: usize,
    /// Print the algorithm, the instruction set, sizes and times on standard error
    #[arg(long)]
    pub explain: bool,
    /// Show no progress bar
    #[arg(short, long)]
    pub quiet: bool,
}

impl Task {
    pub fn common(&self) -> &Common {
        match self {
            Self::Eval(Eval { common, .. }) => common,
            Self::Compose(Compose { result, .. })
            | Self::Transform(Transform { result, .. })
            | Self::Interpolate(Interpolate { result, .. })
            | Self::Vanish(Vanish { result, .. }) => &result.common,
        }
    }

    /// Refuses arguments that are sound one by one, but not together.
    pub fn check(&self) -> Result<()> {
        let inputs = match self {
            Self::Eval(args) => args.polys.iter().chain([&args.points]).collect(),
            Self::Compose(args) => vec![&args.poly, &args.g, &args.f],
            Self::Transform(_) | Self::Interpolate(_) | Self::Vanish(_) => vec![],
        };
        let vars = &self.common().vars;
        let complaint = if inputs.iter().filter(|path| **path == "-").count() > 1 {
            "only one file can be standard input"
        } else if matches!(self, Self::Interpolate(_) | Self::Vanish(_))
            && self.common().format.is_some()
        {
            "--format tells how POLY is read, and this subcommand reads none; --table prints a table"
        } else if matches!(self, Self::Vanish(_)) && ![0, 2].contains(&vars.len()) {
            "vanish takes two variables"
        } else if let Self::Interpolate(Interpolate { shape, .. }) = self
            && !(shape.is_empty() || vars.is_empty() || shape.len() == vars.len())
        {
            "--shape needs a length for each of --vars"
        } else if matches!(self, Self::Eval(args) if args.domain.len() % 2 == 1) {
            "--domain takes two ends for each variable"
        } else if vars.len() > MAX_VARIABLES {
            "--vars takes at most 64 variables"
        } else if (1..vars.len()).any(|k| vars[..k].contains(&vars[k])) {
            "--vars names a variable twice"
        } else {
            return Ok(());
        };
        Err(Error::Usage(complaint.into()))
    }
}
